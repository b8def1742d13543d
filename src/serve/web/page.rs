//! The part of the status page that changes. Every text from the project is escaped.

use quick_xml::escape::escape;

use crate::online::FieldStatus;
use crate::project::RelayProject;
use crate::relay::hmi::{Lcd, SECOND_HALF};
use crate::relay::{Address, Item, Kind, Snapshot, Value};
use crate::serve::controller::Controller;

fn display(lcd: &Lcd) -> String {
    let row = |(cells, inverted): (&[char; 16], u16)| -> String {
        let cell = |(column, letter): (usize, &char)| {
            let class = if cells.get(column + 1) == Some(&SECOND_HALF) {
                "wide"
            } else if inverted >> column & 1 != 0 {
                "dark"
            } else {
                ""
            };
            format!("<span class=\"{class}\">{}</span>", escape(letter.to_string()))
        };
        cells.iter().enumerate().filter(|(_, letter)| **letter != SECOND_HALF).map(cell).collect()
    };
    format!(
        "<pre class=\"lcd\">{}</pre>",
        lcd.cells.iter().zip(lcd.inverted).map(row).collect::<Vec<_>>().join("\n")
    )
}

fn tile(project: &RelayProject, snapshot: &Snapshot, address: Address) -> String {
    let words = Item::all_of(address).filter_map(|item| snapshot.value(item)).map(|value| match value {
        Value::Number(raw) => project.scale(address).format(raw),
        bit => bit.to_string(),
    });
    let text =
        words.chain(snapshot.is_forced(address).then(|| "forced".to_owned())).collect::<Vec<_>>().join(", ");
    let class = if snapshot.bit(address) == Some(true) { "on" } else { "" };
    format!(
        "<li class=\"{class}\"><small>{address}</small> <span>{}</span> <b>{text}</b></li>",
        escape(project.symbols.name(address))
    )
}

pub fn state(controller: &Controller) -> String {
    let core = controller.core();
    let (snapshot, image, contacts) = (core.snapshot(), core.image.clone(), core.contacts.clone());
    drop(core);
    let blank = RelayProject::new(controller.model, 3);
    let project = image.as_ref().map_or(&blank, |image| &image.project);
    let (mode, title) = (
        if snapshot.running { "RUN" } else { "STOP" },
        if project.name.is_empty() { controller.model.name } else { &project.name },
    );
    let clock = snapshot.clock.map(|time| time.strftime("%Y-%m-%d %H:%M:%S").to_string()).unwrap_or_default();
    let mut html = format!(
        "<header><h1>{}</h1> <b class=\"mode {mode}\">{mode}</b> <time>{clock}</time></header>",
        escape(title)
    );
    let lost = contacts
        .iter()
        .filter(|(_, contact)| matches!(contact, FieldStatus::Lost(_)))
        .map(|(module, _)| format!("{} is lost", module.title()));
    let faults = snapshot
        .fault
        .map(|fault| fault.to_string())
        .into_iter()
        .chain(snapshot.storage_fault.map(|fault| format!("Storage fault: {fault}")))
        .chain(lost)
        .chain(image.is_none().then(|| "No program".to_owned()));
    html.extend(
        faults
            .map(|text| format!("<p class=\"fault\">{text}</p>"))
            .chain(snapshot.display.iter().map(display)),
    );

    let terminals =
        |kinds: &[Kind]| kinds.iter().flat_map(|&kind| project.program.available(kind)).collect::<Vec<_>>();
    let (inputs, outputs) =
        (terminals(&[Kind::I, Kind::X, Kind::A, Kind::AT]), terminals(&[Kind::Q, Kind::Y, Kind::AQ]));
    let is_other = |address: &Address| {
        !inputs.contains(address) && !outputs.contains(address) && Item::all_of(*address).next().is_some()
    };
    let named = project.symbols.iter().map(|(address, _)| address).filter(is_other).collect();
    for (heading, addresses) in [("Inputs", &inputs), ("Outputs", &outputs), ("Symbols", &named)]
        .into_iter()
        .filter(|(_, addresses)| !addresses.is_empty())
    {
        html += &format!(
            "<h2>{heading}</h2><ul>{}</ul>",
            addresses.iter().map(|&address| tile(project, &snapshot, address)).collect::<String>()
        );
    }
    html
}
