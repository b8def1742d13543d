//! What the window has for stepper controllers alone.

mod completion;
mod controller;
mod entry;
mod front;
mod inspector;
pub mod list;
mod motor;
mod settings;
mod symbols;
mod values;

pub use entry::{Entry, invert};
pub use front::front;
pub use inspector::{inspector, name_field};
pub use motor::MotorTab;
pub use settings::{choose_model, settings};
pub use symbols::{cross_reference, symbols};
pub use values::{described, watch};
