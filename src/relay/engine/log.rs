//! The data log.

use std::collections::VecDeque;

use jiff::civil::DateTime;

use crate::relay::network::LogPoint;

pub(super) const KEPT: usize = 2000;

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
    pub(super) points: Vec<(bool, u64)>,
    /// The latest, oldest first.
    pub records: VecDeque<Record>,
}

impl Log {
    pub fn forget_edges(&mut self) {
        self.points.clear();
    }
}
