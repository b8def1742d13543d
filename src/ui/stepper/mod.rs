//! What the window has for stepper controllers alone.

mod completion;
mod controller;
mod editors;
mod entry;
mod front;
mod inspector;
mod ladder;
pub mod list;
pub mod marks;
mod motor;
mod settings;
mod symbols;
pub mod translation;
mod values;

pub use editors::PROFILE;
pub use settings::choose_model;
