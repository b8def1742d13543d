//! The data log as a table.

use super::table;
use crate::project::RelayProject;
use crate::relay::Record;

pub const COLUMNS: [&str; 7] = ["Time", "Number", "Trigger", "Address", "Symbol", "Value", "Unit"];

pub fn row(project: &RelayProject, &Record { time, index, point, value }: &Record) -> [String; 7] {
    let scale = project.scale(point.value);
    [
        time.strftime("%Y-%m-%d %H:%M:%S").to_string(),
        (index + 1).to_string(),
        point.when.to_string(),
        point.value.to_string(),
        project.symbols.name(point.value).to_owned(),
        scale.digits(value),
        scale.unit.to_owned(),
    ]
}

pub fn export(project: &RelayProject, records: &[Record]) -> Vec<u8> {
    table::write(COLUMNS, records.iter().map(|record| row(project, record)))
}
