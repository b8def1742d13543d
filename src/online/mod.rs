//! Talking to devices: the soft relay's protocol, its driver, and the worker that keeps a link alive.

mod driver;
mod error;
pub mod image;
mod link;
pub mod snapshot;
pub mod window;

pub use driver::{Device, Progress};
pub use error::{Error, exception};
pub use link::{Event, Health, Job, Link, Status};
