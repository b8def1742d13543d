//! A project's Modbus addresses as CSV, for setting up an HMI or SCADA.

use std::collections::BTreeSet;

use super::table;
use crate::modbus::Table;
use crate::project::{Project, RelayProject};
use crate::relay::blocks::Scale;
use crate::relay::registers::{self, Access, Cell, Content, Map, Setting};
use crate::relay::{Address, Command, Item, Kind, Value};
use crate::stepper;

const HEADINGS: [&str; 12] = [
    "Address", "Symbol", "Holds", "Table", "Hex", "Decimal", "Bit", "Type", "One step", "Access", "Standing",
    "Comment",
];

/// The columns from Table to Standing.
fn place(
    map: &Map,
    cell: Cell,
    bit: Option<u8>,
    form: &str,
    scale: Option<Scale>,
    can_write: bool,
) -> Option<[String; 8]> {
    let (entry, _) = map.find(cell)?;
    let form = match (entry.record_len(), &entry.holds) {
        (Some(_), Content::Records(_)) => "32 bits, low word first; read alone".to_owned(),
        (Some(len), _) => format!("record of {len} words; read alone"),
        (None, _) => form.to_owned(),
    };
    let access = match entry.access {
        Access::Any if can_write => "read, write",
        Access::ReadAndWriteMany if can_write => "read, write with 10H",
        _ => "read",
    };
    Some([
        if cell.table == Table::Coils { "coil" } else { "holding register" }.to_owned(),
        format!("0x{:04X}", cell.number),
        cell.number.to_string(),
        bit.filter(|_| cell.table != Table::Coils).map(|bit| bit.to_string()).unwrap_or_default(),
        form,
        scale.map(|scale| scale.format(1)).unwrap_or_default(),
        access.to_owned(),
        entry.provenance.words().to_owned(),
    ])
}

/// What an address holds, each with the best place in each table; with none if the map has none.
fn places(project: &RelayProject, map: &Map, address: Address) -> Vec<(&'static str, Option<[String; 8]>)> {
    let (program, mut found) = (&project.program, Vec::new());
    for item in Item::all_of(address) {
        let in_table = |table| map.sources(item).iter().find(|source| source.cell.table == table);
        let is_bit = matches!(item, Item::Bit(_));
        let can_write = !is_bit || Command::Write(address, Value::Bit(true)).validate().is_ok();
        let number = if registers::is_signed(address.kind(), program.settings.signed_registers) {
            "16 bits, signed"
        } else {
            "16 bits"
        };
        let mut rows: Vec<_> = [Table::Holding, Table::Coils]
            .into_iter()
            .filter_map(in_table)
            .map(|source| match is_bit {
                true => place(map, source.cell, Some(source.bit), "bit", None, can_write),
                false => place(map, source.cell, None, number, Some(project.scale(address)), can_write),
            })
            .collect();
        rows.resize(rows.len().max(1), None);
        found.extend(rows.into_iter().map(|row| (if is_bit { "contact" } else { "current value" }, row)));
    }
    if let Some(block) = program.blocks.get(&address).filter(|block| !Setting::keys(block).is_empty()) {
        let scale = match address.kind() {
            Kind::T => Some(program.scale(address)),
            Kind::G => block.active("x").and_then(|x| x.source()).map(|source| program.scale(source)),
            _ => None,
        };
        let at = map.place_of(Setting::Preset(address));
        found.push((
            "preset",
            at.and_then(|(register, _)| place(map, Cell::register(register), None, "16 bits", scale, true)),
        ));
    }
    found
}

/// Every address that is used or named. Register numbers count from 0, as on the wire.
/// Most operands of a stepper controller have no address of their own.
fn of_stepper(program: &stepper::Program) -> Vec<u8> {
    let addresses: BTreeSet<_> = stepper::Assembly::of(program)
        .uses()
        .into_keys()
        .chain(program.symbols.iter().map(|(address, ..)| address))
        .collect();
    let row = |address: stepper::Address| {
        let cell = stepper::registers::RUNS
            .iter()
            .find_map(|run| Some((run.table, run.start + run.offset_of(address)?)));
        let [table, hex, decimal, access] = cell
            .map(|(table, number)| {
                [
                    table.noun(),
                    &format!("0x{number:04X}"),
                    &number.to_string(),
                    if matches!(table, Table::Coils | Table::Holding) { "read, write" } else { "read" },
                ]
                .map(str::to_owned)
            })
            .unwrap_or_default();
        let form = match stepper::special::usual_probe(address).width {
            stepper::Width::Bit => "bit",
            stepper::Width::Word => "16 bits",
            _ => "32 bits, low word first",
        };
        let (symbols, provenance) =
            (&program.symbols, if cell.is_some() { "documented" } else { "not in the map" });
        [
            &*address.to_string(),
            symbols.name(address),
            stepper::special::description(address),
            &table,
            &hex,
            &decimal,
            "",
            form,
            "",
            &access,
            provenance,
            symbols.note(address),
        ]
        .map(str::to_owned)
    };
    table::write(HEADINGS, addresses.into_iter().map(row))
}

pub fn export(project: &Project, map: &Map) -> Vec<u8> {
    match project {
        Project::Relay(own) => of_relay(own, map),
        Project::Stepper(own) => of_stepper(&own.program),
    }
}

fn of_relay(project: &RelayProject, map: &Map) -> Vec<u8> {
    let addresses: BTreeSet<_> = project
        .program
        .used()
        .into_iter()
        .chain(project.symbols.iter().map(|(address, _)| address))
        .collect();
    let rows = addresses.into_iter().flat_map(|address| {
        places(project, map, address).into_iter().map(move |(holds, place)| {
            let symbol = project.symbols.get(address);
            let [table, hex, decimal, bit, form, step, access, provenance] =
                place.unwrap_or_else(|| ["", "", "", "", "", "", "", "not in the map"].map(str::to_owned));
            [
                address.to_string(),
                symbol.name,
                holds.to_owned(),
                table,
                hex,
                decimal,
                bit,
                form,
                step,
                access,
                provenance,
                symbol.comment,
            ]
        })
    });
    table::write(HEADINGS, rows)
}
