//! Seal-in networks whose inputs a shift register stirs: as a ladder, and as native code.

use std::fmt::Write;
use std::hint::black_box;

use rungsmith::bench::Relay;

const STAGES: usize = 16;
const NETWORKS: usize = 240;
const BITS: usize = STAGES + NETWORKS;
pub const LINES: usize = STAGES + 1 + 2 * NETWORKS;
/// The two stages that are fed back.
const TAPS: [usize; 2] = [13, 14];

/// Every relay and output that a program may write, the shift register's first.
fn names() -> Vec<String> {
    let kind =
        |prefix: &'static str, count: u8| (1..=count).map(move |number| format!("{prefix}{number:02X}"));
    let ordinary = kind("M", 127).filter(|name| !("M31"..="M3F").contains(&name.as_str()));
    kind("N", 127).chain(ordinary).chain(kind("Q", 8)).chain(kind("Y", 12)).take(BITS).collect()
}

/// Start and stop of a network: a stage, and for every third one the coil of another network.
const fn inputs(network: usize) -> (usize, usize) {
    let start = network * 7 % STAGES;
    let stop = if network % 3 == 2 {
        STAGES + (network * 37 + 11) % NETWORKS
    } else {
        (start + 1 + network / STAGES) % STAGES
    };
    (start, stop)
}

pub fn listing() -> String {
    let (names, mut text) = (names(), "model SMT-CD-R20-V4\nexpansion digital=3\nladder\n".to_owned());
    let closed = |bit: usize| names[bit].to_lowercase();
    for stage in (1..STAGES).rev() {
        let _ = writeln!(text, "{} --- --- ({})", names[stage - 1], names[stage]);
    }
    // The taps have moved on by one. On while they are equal, so that it starts from all off.
    let [a, b] = TAPS.map(|tap| tap + 1);
    let _ = writeln!(text, "{} {} --- ({})\n{} {} +", names[a], names[b], names[0], closed(a), closed(b));
    for network in 0..NETWORKS {
        let ((start, stop), coil) = (inputs(network), &names[STAGES + network]);
        let _ = writeln!(text, "{} {} --- ({coil})\n{coil} +", names[start], closed(stop));
    }
    text
}

/// One byte a bit, as generated C would have it.
pub struct Native([u8; BITS]);

impl Default for Native {
    fn default() -> Self {
        Self([0; BITS])
    }
}

/// Writes out each network with its addresses as constants.
macro_rules! networks {
    ($bits:ident, $($sixteen:literal)*) => { $(networks!(@ $bits, $sixteen, 0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15);)* };
    (@ $bits:ident, $sixteen:literal, $($one:literal)*) => { $($bits.network::<$sixteen, $one>();)* };
}

impl Native {
    #[inline(always)]
    fn network<const SIXTEEN: usize, const ONE: usize>(&mut self) {
        let (coil, (start, stop)) = const { (STAGES + 16 * SIXTEEN + ONE, inputs(16 * SIXTEEN + ONE)) };
        self.0[coil] = (self.0[start] | self.0[coil]) & (self.0[stop] ^ 1);
    }

    #[inline(never)]
    pub fn scan(&mut self) {
        let native = black_box(self);
        for stage in (1..STAGES).rev() {
            native.0[stage] = native.0[stage - 1];
        }
        native.0[0] = native.0[TAPS[0] + 1] ^ native.0[TAPS[1] + 1] ^ 1;
        networks!(native, 0 1 2 3 4 5 6 7 8 9 10 11 12 13 14);
    }
}

/// Proves that both, having made the same number of scans, do the same and are not idle.
pub fn changes_a_scan_if_alike(relay: &mut Relay, native: &mut Native) -> Result<f64, String> {
    const SCANS: u32 = 1000;
    let (names, mut changes) = (names(), 0_u32);
    for _ in 0..SCANS {
        let before = native.0;
        native.scan();
        relay.scan();
        for ((name, now), before) in names.iter().zip(native.0).zip(before) {
            if relay.bit(name)? != (now == 1) {
                return Err(format!("the engine and the native code disagree on {name}"));
            }
            changes += u32::from(now != before);
        }
    }
    Ok(f64::from(changes) / f64::from(SCANS))
}
