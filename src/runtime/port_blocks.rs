//! The blocks that use the serial port.

use alloc::vec::Vec;

use super::image::{MasterJob, PortJob, Source};
use super::modbus::{Request, Table, pack_bits, words_of};
use super::port::{MasterReply, MasterRequest};
use super::{Address, Runtime};

impl Runtime {
    /// After each scan, if the program has an MU or L block.
    pub(super) fn serve_port(&mut self) {
        for (address, job) in &self.image.clone().port {
            match (job, self.bit(*address)) {
                (PortJob::Send(cells), is_on) => {
                    for &(cell, source) in cells {
                        self.write_bit(cell, is_on && source.is_some_and(|source| self.bit(source)));
                    }
                }
                (PortJob::Receive(pairs), true) => {
                    pairs.iter().for_each(|&(bit, cell)| self.write_bit(bit, self.bit(cell)))
                }
                (PortJob::Master(_), true)
                    if self.port.busy != Some(*address) && !self.port.waiting.contains(address) =>
                {
                    self.port.waiting.push_back(*address)
                }
                _ => {}
            }
        }
        if !self.bit(Address::REPLIED) {
            self.write_bit(Address::TIMED_OUT, false);
        }
    }

    pub fn has_errands(&self) -> bool {
        !self.port.is_idle()
    }

    /// The next request, unless one is on the line. [`Self::finish_errand`] must follow it.
    pub fn take_master_request(&mut self) -> Option<MasterRequest> {
        if self.port.busy.is_some() {
            return None;
        }
        self.port.busy = self.port.waiting.pop_front();
        let master_request = self.errand_of(self.master_job(self.port.busy?)?);
        if master_request.is_none() {
            self.finish_errand(MasterReply::Error);
        }
        master_request
    }

    fn master_job(&self, block: Address) -> Option<MasterJob> {
        self.image.port.iter().find_map(|(address, job)| match job {
            PortJob::Master(job) if *address == block => Some(*job),
            _ => None,
        })
    }

    /// `None` if its count is out of range, or runs past the last data register.
    fn errand_of(&self, job: MasterJob) -> Option<MasterRequest> {
        let (word, data) = (|address: Address| self.number(address) as u16, job.data?);
        let (start, count) = match job.address {
            Source::Number(register) => (word(register), register.plus(1).map_or(0, word)),
            constant => (self.read(constant) as u16, if job.mode == 4 { 16 } else { 1 }),
        };
        let fits = |most: u16, words: u16| {
            ((1..=most).contains(&count) && data.plus(words - 1).is_some()).then_some(())
        };
        let request = match job.mode {
            1 => fits(MOST_REGISTERS, count).map(|()| Request::read(start, count))?,
            2 => Request::WriteOne { register: start, value: word(data) },
            3 => fits(MOST_REGISTERS, count).map(|()| Request::Write {
                start,
                values: data.onwards().take(count.into()).map(word).collect(),
            })?,
            4 => fits(MOST_COILS, count.div_ceil(16)).map(|()| Request::Read {
                table: Table::Coils,
                start,
                count,
            })?,
            _ => Request::WriteCoil { coil: start, value: word(data) },
        };
        Some(MasterRequest { unit: job.unit, request })
    }

    /// Does nothing if the relay has been stopped meanwhile.
    pub fn finish_errand(&mut self, outcome: MasterReply) {
        let Some(job) = self.port.busy.take().and_then(|address| self.master_job(address)) else { return };
        for (flag, on) in [
            (Address::REPLIED, true),
            (Address::REPLY_ERROR, outcome == MasterReply::Error),
            (Address::TIMED_OUT, outcome == MasterReply::TimeOut),
        ] {
            self.write_bit(flag, on);
        }
        let (MasterReply::Reply(mut words), Some(data)) = (outcome, job.data) else {
            return;
        };
        if job.mode == 4 {
            words = words_of(&pack_bits(&words.iter().map(|&bit| bit != 0).collect::<Vec<_>>()));
        }
        for (register, word) in data.onwards().zip(words) {
            self.write_number(
                register,
                if self.image.setup.signed_registers { word.cast_signed().into() } else { word.into() },
            );
        }
    }
}

const MOST_REGISTERS: u16 = 25;

const MOST_COILS: u16 = 400;
