//! Times such as `2.5s`.

use std::time::Duration;

/// In microseconds, longest first.
const UNITS: [(&str, u128); 5] =
    [("d", 86_400_000_000), ("h", 3_600_000_000), ("min", 60_000_000), ("s", 1_000_000), ("ms", 1_000)];

/// Exact decimal arithmetic: `4.9s` must be 490 scans, which floating point would not promise.
pub fn parse_duration(text: &str) -> Result<Duration, String> {
    let micros = || {
        let (number, unit) = text.split_at(text.find(char::is_alphabetic)?);
        let (_, unit) = UNITS.into_iter().find(|(name, _)| name.eq_ignore_ascii_case(unit.trim()))?;
        let (whole, fraction) = number.trim().split_once(['.', ',']).unwrap_or((number.trim(), ""));
        // `1,500s` may be one and a half seconds, or fifteen hundred.
        if number.contains(',') && fraction.len() == 3 && whole != "0" {
            return None;
        }
        let digits: u64 = format!("{whole}{fraction}").parse().ok()?;
        u64::try_from(u128::from(digits) * unit / 10_u128.checked_pow(u32::try_from(fraction.len()).ok()?)?)
            .ok()
    };
    micros()
        .map(Duration::from_micros)
        .ok_or_else(|| format!("`{text}` is not a time. Write one like 2.5s, in ms, s, min, h or d"))
}

pub fn is_unit_of_time(word: &str) -> bool {
    UNITS.iter().any(|(name, _)| name.eq_ignore_ascii_case(word))
}

/// In the longest unit that makes it a whole number.
pub fn format_duration(time: Duration) -> String {
    let micros = time.as_micros();
    match UNITS.into_iter().find(|(_, unit)| micros.is_multiple_of(*unit)) {
        _ if micros == 0 => "0s".to_owned(),
        Some((name, unit)) => format!("{}{name}", micros / unit),
        None => format!("{}.{:03}ms", micros / 1000, micros % 1000),
    }
}
