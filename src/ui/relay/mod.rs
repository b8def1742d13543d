//! What the window has for relays alone.

mod editors;

pub use editors::PROFILE;
