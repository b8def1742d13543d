//! Talking to devices: a driver for each kind, and the worker that keeps a link alive.

mod device;
mod error;
mod explain;
mod field;
mod link;
pub mod parameters;
pub mod smart_io;
pub mod soft;
pub mod stepper;
mod vendor;
mod worker;

use crate::relay::registers::exception;
pub use device::{Connection, Device, DeviceInfo, Reading, Subscription, detect, load_map};
pub use error::Error;
pub use explain::{TRAFFIC_COLUMNS, traffic_row};
pub use field::{FieldPort, FieldStatus};
pub use link::{Event, Health, Job, Link, Status, StepperJob};
pub use soft::Progress;
pub use vendor::Condition;

/// Where a stepper controller's programs are kept before they are erased.
pub fn backup_folder(data: &std::path::Path) -> std::path::PathBuf {
    data.join("backups")
}
