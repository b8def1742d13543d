//! The bars around the editors.

mod menu;
pub mod start;
mod status;
mod stepper_strip;
mod strip;
mod strip_text;
mod toast;
mod toolbar;

pub use menu::menu_bar;
pub use status::status_bar;
pub use strip::mode_strip;
pub use toast::Toast;
pub use toolbar::{halt_button, toolbar};
