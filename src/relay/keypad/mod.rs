//! How the relay's display writes a program. The simulated front and the keypad-entry sheet share this.

mod entry;
mod form;
mod line;
mod menu;
mod pages;
pub mod setup;
mod sheet;
mod status;
pub mod values;

pub use entry::{Entry, Wheel, stepped};
pub use form::{Form, Slot, Target};
pub use line::{coil_sign, display_line};
pub use menu::{MenuItem, block_kinds, coil_kinds, contact_kinds};
pub use pages::BlockPages;
pub use sheet::{KeypadSheet, Step};
pub use status::StatusPage;
