//! What the window has for relays alone.

mod editors;
pub mod fbd;
pub mod front;
pub mod inspector;
pub mod ladder;
pub mod lcd;
pub mod panels;
pub mod screens;
pub mod signals;
pub mod symbols;

pub use editors::PROFILE;
