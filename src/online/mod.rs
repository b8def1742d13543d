//! Talking to devices: a driver for each kind, and the worker that keeps a link alive.

mod device;
mod error;
mod explain;
mod link;
pub mod parameters;
pub mod soft;
mod vendor;
mod worker;

pub use device::{Connection, Device, Nature, Reading, Wanted, detect, load_map};
pub use error::{Error, exception};
pub use explain::{TRAFFIC_COLUMNS, traffic_row};
pub use link::{Event, Health, Job, Link, Status};
pub use soft::Progress;
pub use vendor::Condition;
