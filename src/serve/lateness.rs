//! How late the scans have begun.

use std::time::Duration;

const STEP_MICROS: u32 = 50;

pub struct Lateness {
    /// The last takes all that are later.
    counts: Vec<u64>,
    worst: u32,
}

impl Default for Lateness {
    fn default() -> Self {
        Self { counts: vec![0; 1000], worst: 0 }
    }
}

impl Lateness {
    pub fn note(&mut self, late: Duration) {
        let (micros, last) = (late.as_micros().try_into().unwrap_or(u32::MAX), self.counts.len() - 1);
        self.counts[last.min((micros / STEP_MICROS) as usize)] += 1;
        self.worst = self.worst.max(micros);
    }

    /// In microseconds: what 99 in 100 kept within, and the worst.
    pub fn figures(&self) -> [u32; 2] {
        let mut left = self.counts.iter().sum::<u64>() / 100;
        let step =
            self.counts.iter().rposition(|&count| left.checked_sub(count).map(|rest| left = rest).is_none());
        let within = step
            .filter(|&step| step + 1 < self.counts.len())
            .map_or(self.worst, |step| (step as u32 + 1) * STEP_MICROS);
        [within.min(self.worst), self.worst]
    }
}
