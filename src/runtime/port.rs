//! The relay's RS-485 port: the queue of MU blocks, and IO Link.

use alloc::collections::VecDeque;
use alloc::vec::Vec;

use super::Address;
use super::modbus::Request;

/// What an MU block wants sent.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct MasterRequest {
    pub unit: u8,
    pub request: Request,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum MasterReply {
    Reply(Vec<u16>),
    /// A refusal, or a garbled reply.
    Error,
    TimeOut,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Port {
    pub(super) waiting: VecDeque<Address>,
    /// The block whose request is on the line.
    pub(super) busy: Option<Address>,
}

impl Port {
    pub fn is_idle(&self) -> bool {
        self.waiting.is_empty() && self.busy.is_none()
    }
}
