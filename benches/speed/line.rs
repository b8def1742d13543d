//! Monitoring over two pseudo-terminals, between which bytes take as long as at 38400 baud 8N2.

use std::io::{Read, Write};
use std::time::{Duration, Instant};

use rungsmith::bench::Listing;
use serialport::{SerialPort, TTYPort};

use crate::{Outcome, report};

const BYTE: f64 = 11.0 / 38400.0;
const WATCHED: Duration = Duration::from_secs(10);

fn paced_cable() -> Result<[String; 2], serialport::Error> {
    let ((a, a_end), (b, b_end)) = (TTYPort::pair()?, TTYPort::pair()?);
    for (mut from, mut to) in [(a.try_clone_native()?, b.try_clone_native()?), (b, a)] {
        std::thread::spawn(move || {
            let mut buffer = [0; 512];
            loop {
                let Ok(len) = from.read(&mut buffer) else {
                    std::thread::sleep(Duration::from_millis(1));
                    continue;
                };
                let due = Instant::now() + Duration::from_secs_f64(BYTE * len as f64);
                std::thread::sleep(due.saturating_duration_since(Instant::now()));
                let _closed = to.write_all(&buffer[..len]);
            }
        });
    }
    Ok([a_end, b_end].map(|end| end.name().unwrap_or_default()))
}

fn names(kinds: &[(&str, u8)]) -> Vec<String> {
    kinds
        .iter()
        .flat_map(|&(kind, count)| (1..=count).map(move |number| format!("{kind}{number:02X}")))
        .collect()
}

/// All 31 timers run in hundredths, and all 31 counters count, so that every value changes between two polls.
fn restless() -> String {
    let blocks: String = (1..=31)
        .map(|n| format!("T{n:02X} mode=5 base=0.01s preset={}\nC{n:02X} mode=2 preset=9\n", 40 + n))
        .collect();
    let lines: String = (1..=31)
        .map(|n| format!("--- --- --- (T{n:02X})\nM01 --- --- (C{n:02X})\nT{n:02X} --- --- (N{n:02X})\n"))
        .collect();
    format!("model SMT-CD-R20-V4\n{blocks}ladder\nm01 --- --- (M01)\n{lines}")
}

pub fn refresh_rates() -> Outcome {
    let listing = Listing::parse(&restless())?;
    let period = |is_vendor, shown: Vec<String>, counted| -> Result<f64, Box<dyn std::error::Error>> {
        let rounds = listing.monitor(
            paced_cable()?,
            tempfile::tempdir()?.path(),
            is_vendor,
            &shown,
            (counted, WATCHED),
        )?;
        Ok(WATCHED.as_secs_f64() / rounds as f64)
    };
    let bits = names(&[
        ("I", 12),
        ("X", 12),
        ("Q", 8),
        ("Y", 12),
        ("M", 63),
        ("N", 63),
        ("T", 15),
        ("C", 15),
        ("R", 15),
        ("G", 15),
    ]);
    let vendor = period(true, bits, 0..1)?;
    // Words 0000H to 0008H and 0608H to 060FH. Each has 13 bytes around its data, 3.5 of silence before its reply,
    // and the manual's 10 ms after it.
    let fewest: f64 = [9.0, 8.0].map(|words| (13.0 + 2.0 * words + 3.5) * BYTE + 0.010).iter().sum();
    let soft = period(false, names(&[("I", 12), ("Q", 8), ("N", 12), ("T", 12), ("C", 12)]), 0x8400..0x8800)?;
    let met = [
        report("Refresh of all bits of a vendor's relay", vendor * 1e3, "ms", None),
        report("Wire time of the fewest requests", fewest * 1e3, "ms", None),
        report("Ratio", vendor / fewest, "x", Some(1.2)),
        report("Refresh of a soft relay's screen", soft * 1e3, "ms", Some(100.0)),
    ];
    Ok(!met.contains(&false))
}
