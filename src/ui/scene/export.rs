//! What can be written to a file, apart from the project.

use std::sync::Arc;

use super::notice::Notice;
use crate::channel::Channel;
use crate::exchange::print::{self, Paper, PrintJob, Section};
use crate::exchange::{addresses, card, log, plcopen, symbols, table, trace};
use crate::online::TRAFFIC_COLUMNS;
use crate::project::{Content, Output, Project, RelayProject};
use crate::relay::Record;
use crate::relay::registers::Map;
use crate::trace::Trace;
use crate::ui::dialogs::PrintChoice;
use crate::ui::widgets::counted;

pub enum Export {
    Pdf(PrintChoice),
    Svg,
    Symbols,
    Addresses(Arc<Map>),
    Traffic(Vec<[String; 7]>),
    Log(Vec<Record>),
    Card,
    Trace {
        trace: Box<Trace>,
        channels: Vec<Channel>,
        is_vcd: bool,
    },
    PlcOpen,
    Vendor(Vec<u8>),
    /// The keypad-entry sheet of a bridge ladder.
    BridgeSheet(Box<RelayProject>, Paper),
}

impl Export {
    /// The dialog's title, and the file's extension.
    pub fn wording(&self) -> (&'static str, &'static str) {
        match self {
            Self::Pdf(_) | Self::BridgeSheet(..) => ("Save the PDF", "pdf"),
            Self::Svg => ("Export the diagram", "svg"),
            Self::Symbols => ("Export the symbols", "csv"),
            Self::Addresses(_) => ("Export the Modbus addresses", "csv"),
            Self::Traffic(_) => ("Save the traffic", "csv"),
            Self::Log(_) => ("Save the data log", "csv"),
            Self::Trace { is_vcd, .. } => ("Save the trace", if *is_vcd { "vcd" } else { "csv" }),
            Self::PlcOpen => ("Export PLCopen XML", "xml"),
            Self::Vendor(_) => ("Export for the vendor's editor", "cli"),
            Self::Card => ("Export the network settings", "ini"),
        }
    }

    pub fn content(&self) -> Content {
        if matches!(self, Self::PlcOpen | Self::Vendor(_)) { Content::Program } else { Content::Report }
    }

    pub fn write(self, project: &Project, title: String, output: &Output) -> Result<Notice, String> {
        let relay = || project.relay().ok_or("only a relay has this");
        let (bytes, what, warning) = match self {
            Self::Vendor(bytes) => (bytes, "the ladder".to_owned(), None),
            Self::BridgeSheet(bridge, paper) => {
                let sheet = Self::Pdf(PrintChoice { paper, sections: [Section::KeypadEntry].into() });
                return sheet.write(&(*bridge).into(), format!("Bridge for {title}"), output);
            }
            Self::Svg => (print::svg(project, &title).into_bytes(), "the diagram".to_owned(), None),
            Self::Addresses(map) => {
                (addresses::export(project, &map), "the Modbus addresses".to_owned(), None)
            }
            Self::Traffic(rows) => (table::write(TRAFFIC_COLUMNS, rows), "the traffic".to_owned(), None),
            Self::Trace { trace, channels, is_vcd } => (
                (if is_vcd { trace::vcd } else { trace::csv })(project, &channels, &[(&title, &trace)]),
                "the trace".to_owned(),
                trace.warning().map(|warning| format!("saved, but {warning}")),
            ),
            Self::PlcOpen => {
                let (text, _shown_before) =
                    plcopen::export(relay()?, &title, jiff::ZonedDateTime::now().datetime())?;
                (text.into_bytes(), "the program".to_owned(), None)
            }
            Self::Log(records) => (log::export(relay()?, &records), counted(records.len(), "record"), None),
            Self::Card => (
                card::write(relay()?.program.network.ethernet)?.into_bytes(),
                "the network settings".to_owned(),
                None,
            ),
            Self::Symbols => (symbols::export(project), counted(project.symbol_rows().len(), "symbol"), None),
            Self::Pdf(PrintChoice { paper, sections }) => {
                let printed = print::pdf(
                    project,
                    &PrintJob { title, date: jiff::ZonedDateTime::now().date(), paper, sections },
                )?;
                let (what, warning) = (counted(printed.pages, "page"), printed.warning());
                (printed.bytes, what, warning)
            }
        };
        output.write(&bytes).map_err(|why| why.to_string())?;
        Ok(warning
            .map_or(Notice::news(format!("wrote {what} to {}", output.path().display())), Notice::fault))
    }
}
