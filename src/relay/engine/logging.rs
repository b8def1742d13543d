//! When the relay takes a record for its data log.

use std::collections::VecDeque;

use super::Machine;
use super::log::{KEPT, Record};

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

/// The relay loses a record that comes sooner after the one before.
const SHORTEST_GAP: u64 = 500_000;
