//! The data log.

use std::collections::VecDeque;

use jiff::civil::DateTime;

use super::Machine;
use crate::relay::network::LogPoint;

/// The relay loses a record that comes sooner after the one before.
const SHORTEST_GAP: u64 = 500_000;
const KEPT: usize = 2000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Record {
    pub time: DateTime,
    /// Which line of the log's table it is of, counted from 0.
    pub index: usize,
    pub point: LogPoint,
    pub value: i32,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Log {
    /// For each point, whether its bit was on, and how long it stays deaf.
    points: Vec<(bool, u64)>,
    /// The latest, oldest first.
    pub records: VecDeque<Record>,
}

impl Log {
    pub fn forget_edges(&mut self) {
        self.points.clear();
    }
}

impl Machine {
    pub(super) fn keep_log(&mut self, micros: u64) {
        let program = self.program.clone();
        self.log.points.resize(program.network.log.len(), (false, 0));
        for (index, &point) in program.network.log.iter().enumerate() {
            let ((was_on, deaf), is_on) = (self.log.points[index], self.bit(point.when));
            let is_due = is_on && !was_on && deaf <= micros;
            self.log.points[index] = (is_on, if is_due { SHORTEST_GAP } else { deaf.saturating_sub(micros) });
            if is_due {
                if self.log.records.len() == KEPT {
                    self.log.records.pop_front();
                }
                self.log.records.push_back(Record {
                    time: self.clock().now(),
                    index,
                    point,
                    value: self.number(point.value),
                });
            }
        }
    }

    pub fn records(&self) -> &VecDeque<Record> {
        &self.log.records
    }

    pub fn take_records(&mut self) -> VecDeque<Record> {
        std::mem::take(&mut self.log.records)
    }
}
