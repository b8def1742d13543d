//! What the window has for stepper controllers alone.

mod completion;
mod controller;
mod editors;
mod entry;
mod front;
mod inspector;
mod ladder;
pub mod list;
mod motor;
mod settings;
mod symbols;
mod values;

pub use editors::PROFILE;
pub use settings::choose_model;
