//! Talking to devices: a driver for each kind, and the worker that keeps a link alive.

mod connection;
mod device;
mod error;
mod explain;
mod field;
mod job;
mod link;
pub mod parameters;
mod reading;
pub mod smart_io;
pub mod soft;
mod status;
pub mod stepper;
mod vendor;
mod worker;

use crate::relay::registers::exception;

pub use connection::{Connection, load_map};
pub use device::{Device, detect};
pub use error::Error;
pub use explain::{TRAFFIC_COLUMNS, traffic_row};
pub use field::{FieldPort, FieldStatus};
pub use job::{Event, Job, StepperJob};
pub use link::Link;
pub use reading::{DeviceInfo, Reading, Subscription};
pub use soft::Progress;
pub use status::{Health, Status};
pub use vendor::condition::Condition;

/// Where a stepper controller's programs are kept before they are erased.
pub fn backup_folder(data: &std::path::Path) -> std::path::PathBuf {
    data.join("backups")
}
