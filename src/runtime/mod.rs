//! What runs a relay's program, and what speaks for it on a wire. It needs only `core` and `alloc`, so a microcontroller can run it too.

mod address;
pub mod blocks;
pub mod clock;
pub mod code;
mod command;
mod control;
mod fault;
mod forces;
pub mod image;
mod inputs;
mod key;
mod memory;
pub mod modbus;
mod port;
mod port_blocks;
mod retain;
mod retained;
mod scan;
mod special_addresses;
mod status;
mod terminals;
mod value;

#[cfg(not(target_has_atomic = "ptr"))]
use alloc::rc::Rc as Shared;
#[cfg(target_has_atomic = "ptr")]
use alloc::sync::Arc as Shared;

pub use address::{Address, Kind};
pub use clock::{Clock, Daylight, Sunday};
pub use command::{Command, Refusal};
pub use fault::{Fault, StorageFault};
pub use image::Image;
pub use key::{Key, Keystroke};
pub use memory::Slot;
pub use port::{MasterReply, MasterRequest};
pub use retained::Retained;
pub use scan::{Runtime, micros};
pub use value::{Value, parse_number, value_range};
