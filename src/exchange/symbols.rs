//! The symbol table as CSV, read the way spreadsheets and people save it.

use std::collections::BTreeMap;
use std::fmt::Display;
use std::str::FromStr;
use std::sync::Arc;

use super::table::{self, unguarded};
use crate::project::{Project, RelayProject, StepperProject, SyntaxError};
use crate::relay::Address;
use crate::stepper;

/// What a column may be called, in lower case: for the address, the name and the comment.
const HEADINGS: [&[&str]; 3] = [
    &["address", "addr", "operand", "adresse", "адрес", "adres"],
    &["symbol", "name", "symbol name", "tag", "символ", "имя"],
    &["comment", "comments", "note", "description", "remark", "kommentar", "комментарий"],
];

pub fn export(project: &Project) -> Vec<u8> {
    table::write(["Address", "Symbol", "Comment"], project.symbol_rows())
}

/// One line of a table. What the table has no column for is left as it is.
#[derive(Clone, Debug, PartialEq, Eq)]
struct Row<A> {
    line: usize,
    address: A,
    name: Option<String>,
    comment: Option<String>,
}

type Record = (usize, Vec<String>);

fn records(text: &str, delimiter: u8) -> Vec<Record> {
    let reader = csv::ReaderBuilder::new()
        .has_headers(false)
        .flexible(true)
        .delimiter(delimiter)
        .from_reader(text.as_bytes());
    // The reader counts a record from the end of the one before, and so from above any empty lines.
    let line = |at: &csv::Position| {
        at.line() as usize + text[at.byte() as usize..].bytes().take_while(|&byte| byte == b'\n').count()
    };
    let records =
        reader.into_records().flatten().filter(|record| record.iter().any(|cell| !cell.trim().is_empty()));
    records
        .map(|record| (record.position().map_or(1, line), record.iter().map(str::to_owned).collect()))
        .collect()
}

/// The column of the address, the name and the comment, if this is the row of headings.
fn headings(cells: &[String]) -> Option<[Option<usize>; 3]> {
    let tidy = |cell: &String| cell.trim().trim_matches(['"', ':']).to_lowercase();
    let columns =
        HEADINGS.map(|names| names.iter().find_map(|name| cells.iter().position(|cell| tidy(cell) == *name)));
    matches!(columns, [Some(_), Some(_), _] | [Some(_), _, Some(_)]).then_some(columns)
}

/// Without headings, the columns are address, name and comment.
fn parse<A: FromStr<Err = String> + Display + Ord + Copy>(text: &str) -> Result<Vec<Row<A>>, SyntaxError> {
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    let tables = [b'\t', b';', b','].map(|delimiter| records(&text, delimiter));
    let headed = tables.iter().find_map(|table| {
        let (at, columns) =
            table.iter().enumerate().find_map(|(at, (_, cells))| Some((at, headings(cells)?)))?;
        Some((&table[at + 1..], columns, table[at].1.len()))
    });
    let bare = || {
        let table = tables.iter().find(|table| {
            table.first().is_some_and(|(_, cells)| cells.len() > 1 && cells[0].trim().parse::<A>().is_ok())
        })?;
        let has_comments = table.iter().any(|(_, cells)| cells.len() > 2);
        Some((&table[..], [Some(0), Some(1), has_comments.then_some(2)], 3))
    };
    let (table, columns, width) = headed.or_else(bare).ok_or_else(|| {
        SyntaxError::new(1, "no table of symbols was found. Give it the headings Address, Symbol and Comment")
    })?;
    if let Some((line, _)) = table.last().filter(|(_, cells)| {
        cells.last().is_some_and(|cell| cell.contains('\n')) && text.matches('"').count() % 2 == 1
    }) {
        return Err(SyntaxError::new(*line, "a quotation mark is not closed. Add one, or double it"));
    }
    let mut rows: BTreeMap<A, Row<A>> = BTreeMap::new();
    for (line, cells) in table.iter().filter(|(_, cells)| headings(cells) != Some(columns)) {
        let refuse = |why: String| SyntaxError::new(*line, why);
        if cells.iter().skip(width).any(|cell| !cell.trim().is_empty()) {
            return Err(refuse(
                "this row has more cells than the table has columns. Put a text with a separator in quotes"
                    .to_owned(),
            ));
        }
        let [address, name, comment] =
            columns.map(|column| column.and_then(|at| cells.get(at)).map(|cell| unguarded(cell)));
        let address = address
            .filter(|text| !text.is_empty())
            .ok_or("this row has no address. Fill it in, or remove the row".to_owned());
        let row = Row {
            line: *line,
            address: address.and_then(|text| text.parse()).map_err(refuse)?,
            name,
            comment,
        };
        match rows.insert(row.address, row.clone()) {
            Some(first) if (&first.name, &first.comment) != (&row.name, &row.comment) => {
                return Err(refuse(format!(
                    "{} is on line {} too. Remove one of the rows",
                    row.address, first.line
                )));
            }
            _ => {}
        }
    }
    let mut rows: Vec<_> = rows.into_values().collect();
    rows.sort_by_key(|row| row.line);
    Ok(rows)
}

#[derive(Debug)]
pub struct Imported {
    /// Address, name and comment.
    pub rows: Vec<[String; 3]>,
    pub changed: usize,
}

/// Changes all of the table's addresses or none. Other addresses keep their symbols.
pub fn import(project: &mut Project, text: &str) -> Result<Imported, SyntaxError> {
    fn imported<A: Display>(changed: usize, rows: Vec<Row<A>>) -> Imported {
        Imported {
            changed,
            rows: rows
                .into_iter()
                .map(|row| {
                    [row.address.to_string(), row.name.unwrap_or_default(), row.comment.unwrap_or_default()]
                })
                .collect(),
        }
    }
    match project {
        Project::Relay(own) => {
            parse(text).and_then(|rows| Ok(imported(name_addresses(Arc::make_mut(own), &rows)?, rows)))
        }
        Project::Stepper(own) => {
            parse(text).and_then(|rows| Ok(imported(name_operands(Arc::make_mut(own), &rows)?, rows)))
        }
    }
}

fn name_operands(project: &mut StepperProject, rows: &[Row<stepper::Address>]) -> Result<usize, SyntaxError> {
    let (mut changed, old, mut count) = (project.clone(), &project.program.symbols, 0);
    for row in rows {
        let before = (old.name(row.address), old.note(row.address));
        let (name, note) =
            (row.name.as_deref().unwrap_or(before.0), row.comment.as_deref().unwrap_or(before.1));
        changed.name_operand(row.address, name, note).map_err(|why| SyntaxError::new(row.line, why))?;
        count += usize::from((name, note) != before);
    }
    *project = changed;
    Ok(count)
}

fn name_addresses(project: &mut RelayProject, rows: &[Row<Address>]) -> Result<usize, SyntaxError> {
    let mut changed = project.clone();
    for row in rows {
        row.name.iter().for_each(|name| changed.rename(row.address, name));
        row.comment.iter().for_each(|comment| changed.describe(row.address, comment));
    }
    let renamed = rows
        .iter()
        .rev()
        .filter(|row| changed.symbols.name(row.address) != project.symbols.name(row.address));
    for row in renamed {
        let name = changed.symbols.name(row.address);
        if let Some(other) = changed.symbols.named(name).find(|&other| other != row.address) {
            return Err(SyntaxError::new(
                row.line,
                format!("{other} is called `{name}` too. Give one of them another name"),
            ));
        }
    }
    let count = rows
        .iter()
        .filter(|row| changed.symbols.get(row.address) != project.symbols.get(row.address))
        .count();
    *project = changed;
    Ok(count)
}
