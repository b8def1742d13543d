//! The few things that are asked in a modal dialog.

pub mod conflict;
pub mod connect;
pub mod connect_form;
pub mod convert;
pub mod detect;
pub mod device_kind;
pub mod field;
pub mod file;
pub mod import;
pub mod link_purpose;
pub mod module;
pub mod new_project;
pub mod palette;
pub mod parameters;
pub mod parts;
pub mod port;
pub mod print;
pub mod reference;
pub mod report;
pub mod routes;
pub mod shortcuts;
pub mod transfer;
pub mod vendor_file;
pub mod versions;

pub use super::scene::ConfirmedTask;
pub use conflict::{Conflict, Resolution};

use super::scene::PendingAction;
use crate::online::stepper::Transfer;
use crate::project::{DeviceKind, RelayProject};
use connect::Connect;
use device_kind::choose_device;
use link_purpose::LinkPurpose;
use module::ModulePanel;
use new_project::NewProject;
use palette::Palette;
use parameters::Parameters;
use parts::{buttons, modal, question};

pub use connect_form::ConnectForm;
pub use convert::Converted;
pub use file::{FileChoice, Purpose};
pub use import::Import;
pub use parts::Answer;
pub use port::{PortForm, line as line_fields};
pub use print::PrintChoice;
pub use reference::Reference;
pub use routes::{DownloadRoute, Routes, bridge_row};
pub use vendor_file::VendorFile;
pub use versions::EarlierVersions;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum DisconnectScope {
    Device,
    Window,
}

pub enum Dialog {
    NewProject(NewProject),
    Connect(Box<Connect>, LinkPurpose),
    File(FileChoice),
    Palette(Palette),
    /// Holds the document's title.
    Unsaved(String, PendingAction),
    Conflict(Conflict),
    VendorFile(Box<VendorFile>),
    Routes(Box<Routes>),
    Bridges(Vec<RelayProject>),
    Versions(EarlierVersions),
    /// The file just opened has unsaved work, at this index. It `is_outdated` if the file has changed since.
    Recover {
        index: usize,
        is_outdated: bool,
    },
    Download {
        stops: bool,
        replaces_another: bool,
    },
    /// The device still holds forces.
    Forces(DisconnectScope),
    Message(&'static str, String),
    Shortcuts,
    /// Of an import.
    Report,
    /// What an export as PLCopen XML leaves out.
    Losses(String),
    Reference(Reference),
    /// Of a stepper controller's program, with what that is read for.
    Transfer(Transfer, Option<LinkPurpose>),
    Confirm(ConfirmedTask),
    Convert(Box<Converted>),
    Print(PrintChoice),
    Import(Box<Import>),
    Parameters(Box<Parameters>),
    Module(Box<ModulePanel>),
    FieldPort,
}

impl Dialog {
    pub fn new_project(kind: DeviceKind, is_ladder: bool) -> Self {
        Self::NewProject(NewProject::new(kind, is_ladder))
    }

    /// An open project settles the kind of device.
    pub fn connect(form: ConnectForm, kind: Option<DeviceKind>, link_purpose: LinkPurpose) -> Self {
        Self::Connect(
            Box::new(Connect::new(form, kind.filter(|_| link_purpose != LinkPurpose::Upload), kind)),
            link_purpose,
        )
    }

    pub fn module(port: PortForm) -> Self {
        Self::Module(Box::new(ModulePanel::new(port)))
    }

    pub fn palette() -> Self {
        Self::Palette(Palette::default())
    }

    pub fn about() -> Self {
        let text = format!(
            "Version {}\n\nThe simulator follows the devices' manuals. Nothing was tested on vendor hardware, \
             and the soft relay is not a safety controller.",
            env!("CARGO_PKG_VERSION")
        );
        Self::Message("Rungsmith", text)
    }
}
