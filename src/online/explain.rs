//! Frames in words, for the traffic panel and its file.

use super::exception;
use crate::modbus::{Exchange, Outcome, Request, Table};
use crate::relay::registers::{Cell, Map};
use crate::runtime::modbus::soft_registers;

pub const TRAFFIC_COLUMNS: [&str; 7] = ["Time", "Request", "Meaning", "Reply", "Took", "Sent", "Received"];

fn meaning(request: &Request, map: Option<&Map>) -> Option<String> {
    let (table, number, count) = match *request {
        Request::Read { table, start, count } => (table, start, count),
        Request::WriteCoil { coil, .. } => (Table::Coils, coil, 1),
        Request::WriteCoils { start, ref values } => (Table::Coils, start, values.len() as u16),
        Request::WriteOne { register, .. } => (Table::Holding, register, 1),
        Request::Write { start, ref values } => (Table::Holding, start, values.len() as u16),
        Request::Mask { .. } | Request::WriteAndRead { .. } => return None,
        Request::Diagnostic { .. } => return Some("waits out late replies".to_owned()),
    };
    let Some(map) = map else { return crate::stepper::registers::describe(table, number) };
    let own = || soft_registers::name_of(number).filter(|_| table == Table::Holding).map(str::to_owned);
    map.describe(Cell { table, number }, count).or_else(own)
}

/// `map` is a relay's. Without one, the device is a stepper controller.
pub fn traffic_row(exchange: &Exchange, map: Option<&Map>) -> [String; 7] {
    let hex = |bytes: &[u8]| bytes.iter().map(|byte| format!("{byte:02X}")).collect::<Vec<_>>().join(" ");
    let reply = match &exchange.outcome {
        Outcome::Replied(Ok(words)) if words.is_empty() => "done".to_owned(),
        Outcome::Replied(Ok(words)) => {
            words.iter().map(|word| format!("{word:04X}")).collect::<Vec<_>>().join(" ")
        }
        Outcome::Replied(Err(code)) => format!("refused with {:02X}H: {}", code.0, exception::meaning(*code)),
        Outcome::Silence => "no answer".to_owned(),
        Outcome::Garbled => "garbled: bad CRC".to_owned(),
        Outcome::Broken(why) => why.clone(),
    };
    let request = exchange.request.as_ref().map_or("present the password".to_owned(), Request::to_string);
    [
        exchange.time.strftime("%H:%M:%S%.3f").to_string(),
        if exchange.is_repeat { format!("again: {request}") } else { request },
        exchange.request.as_ref().and_then(|request| meaning(request, map)).unwrap_or_default(),
        reply,
        format!("{:.1} ms", exchange.took.as_secs_f64() * 1e3),
        hex(&exchange.sent),
        hex(&exchange.received),
    ]
}
