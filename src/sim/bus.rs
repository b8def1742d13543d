//! The simulated RS-485 line that MU blocks talk on. Any ID that no station has is a device of plain registers and coils.

use std::collections::{BTreeMap, VecDeque};
use std::time::Duration;

use super::station::Station;
use crate::modbus::{COIL_ON, Exception, Reply, Request, Table};
use crate::relay::slave::{self, Slave};
use crate::relay::{Machine, MasterReply, MasterRequest};

const KEPT: usize = 50;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Behaviour {
    #[default]
    Answers,
    Silent,
    Refuses,
}

impl Behaviour {
    pub const ALL: [Self; 3] = [Self::Answers, Self::Silent, Self::Refuses];

    pub fn word(self) -> &'static str {
        ["answers", "silent", "refuses"][self as usize]
    }
}

/// What was never touched reads 0.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Emulated {
    pub behaviour: Behaviour,
    pub cells: BTreeMap<(Table, u16), u16>,
}

impl Emulated {
    fn answer(&mut self, request: &Request) -> Option<Reply> {
        let cells = |table, start: u16| (start..=u16::MAX).map(move |number| (table, number));
        match (self.behaviour, request) {
            (Behaviour::Silent, _) => return None,
            (Behaviour::Refuses, _) => return Some(Err(Exception::FAILURE)),
            (_, &Request::Read { table, start, count }) if start.checked_add(count - 1).is_some() => {
                return Some(Ok(cells(table, start)
                    .take(count.into())
                    .map(|cell| *self.cells.entry(cell).or_default())
                    .collect()));
            }
            (_, &Request::WriteCoil { coil, value: value @ (0 | COIL_ON) }) => {
                _ = self.cells.insert((Table::Coils, coil), (value != 0).into())
            }
            (_, &Request::WriteOne { register, value }) => {
                _ = self.cells.insert((Table::Holding, register), value)
            }
            (_, Request::Write { start, values }) => {
                self.cells.extend(cells(Table::Holding, *start).zip(values.iter().copied()))
            }
            _ => return Some(Err(Exception::VALUE)),
        }
        Some(Ok(Vec::new()))
    }
}

struct Simulated<'a>(&'a mut Machine);

impl Slave for Simulated<'_> {
    fn machine(&mut self) -> &mut Machine {
        self.0
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Bus {
    pub devices: BTreeMap<u8, Emulated>,
    /// The latest, oldest first.
    pub recent: VecDeque<(MasterRequest, MasterReply)>,
    /// The station whose port is a real one.
    pub lent: Option<usize>,
    /// For each station that waits, how its request ends and when.
    pending: BTreeMap<usize, (MasterReply, Duration)>,
}

impl Bus {
    pub fn is_idle(&self) -> bool {
        self.pending.is_empty()
    }

    pub fn keep_requests_of(&mut self, stations: usize) {
        self.pending.retain(|&station, _| station < stations);
    }

    pub fn forget_requests(&mut self) {
        self.pending.clear();
    }

    /// After each scan. A request is carried out at once, and its reply takes its time on the wire.
    pub fn carry(&mut self, stations: &mut [Station], now: Duration) {
        for index in 0..stations.len() {
            if let Some(&(_, due)) = self.pending.get(&index) {
                let ended = (due <= now).then(|| self.pending.remove(&index)).flatten();
                ended
                    .into_iter()
                    .for_each(|(outcome, _)| stations[index].machine.runtime.finish_errand(outcome));
            } else if Some(index) != self.lent
                && let Some(master_request) = stations[index].machine.runtime.take_master_request()
            {
                let reply = self.deliver(stations, index, &master_request);
                let network = &stations[index].machine.program().network;
                // 11 bits a byte, with three bytes around each frame and four of silence after it.
                let on_wire =
                    |len: usize| Duration::from_secs(11) * (len as u32 + 7) / network.line_settings().0;
                let (outcome, wait) = match reply {
                    None => (MasterReply::TimeOut, network.time_out()),
                    Some(reply) => (
                        reply.map_or(MasterReply::Error, MasterReply::Reply),
                        on_wire(master_request.request.reply_len()),
                    ),
                };
                self.pending.insert(
                    index,
                    (outcome.clone(), now + on_wire(master_request.request.encode().len()) + wait),
                );
                self.recent.drain(..self.recent.len().saturating_sub(KEPT - 1));
                self.recent.push_back((master_request, outcome));
            }
        }
    }

    fn deliver(
        &mut self,
        stations: &mut [Station],
        sender: usize,
        MasterRequest { unit, request }: &MasterRequest,
    ) -> Option<Reply> {
        let others = stations
            .iter_mut()
            .enumerate()
            .filter(|&(index, _)| index != sender)
            .map(|(_, station)| &mut station.machine);
        let mut hearers = others.filter(|machine| {
            machine.program().model.rs485 && [0, machine.program().network.id].contains(unit)
        });
        let answer = |machine: &mut Machine| {
            machine.runtime.note_request();
            machine.program().port_user().is_none().then(|| slave::answer(&mut Simulated(machine), request))
        };
        if *unit == 0 {
            hearers.for_each(|machine| _ = answer(machine));
            self.devices.values_mut().for_each(|device| _ = device.answer(request));
            return None;
        }
        hearers.next().map_or_else(|| self.devices.entry(*unit).or_default().answer(request), answer)
    }
}
