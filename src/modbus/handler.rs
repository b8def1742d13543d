//! What a server asks of the device behind it.

use std::time::Duration;

use super::framing::Frame;
use super::pdu::encode_reply;
use super::{Reply, Request, Undecodable};

/// Answers one client. Each TCP connection gets a handler of its own.
pub trait Handler {
    fn handle(&mut self, request: Result<Request, Undecodable>) -> Reply;
}

pub(super) fn answer(request: &Frame, handler: &mut impl Handler) -> Frame {
    let reply = handler.handle(Request::decode(&request.pdu));
    Frame { pdu: encode_reply(&request.pdu, &reply), ..*request }
}

/// A frame that has not gone on for this long is over. USB adapters pause far longer than 3.5 characters.
pub(super) const SILENCE: Duration = Duration::from_millis(100);
