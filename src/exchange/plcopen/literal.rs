//! The constants of IEC 61131-3.

use std::time::Duration;

/// Without a type before it, such as `INT#`.
fn bare(text: &str) -> String {
    let text = text.trim().replace('_', "").to_ascii_lowercase();
    text.split_once('#')
        .filter(|(kind, _)| kind.starts_with(char::is_alphabetic))
        .map_or(&*text, |(_, rest)| rest)
        .to_owned()
}

pub fn boolean(text: &str) -> Option<bool> {
    match &*bare(text) {
        "true" | "1" => Some(true),
        "false" | "0" => Some(false),
        _ => None,
    }
}

pub fn whole(text: &str) -> Option<i64> {
    let text = bare(text);
    let (radix, digits) = text.split_once('#').unwrap_or(("10", &text));
    i64::from_str_radix(digits, radix.parse().ok().filter(|radix| [2, 8, 10, 16].contains(radix))?).ok()
}

/// Such as `T#1m30s` or `TIME#0.5s`.
pub fn time(text: &str) -> Option<Duration> {
    const UNITS: [(&str, f64); 6] =
        [("d", 864e8), ("h", 36e8), ("m", 6e7), ("s", 1e6), ("ms", 1e3), ("us", 1.0)];
    let (kind, _) = text.trim().split_once('#')?;
    let (text, mut micros) =
        (["t", "time"].contains(&&*kind.to_ascii_lowercase()).then(|| bare(text))?, None);
    let mut rest = text.as_str();
    while !rest.is_empty() {
        let (number, after) = rest.split_at(rest.find(char::is_alphabetic)?);
        let (unit, after) =
            after.split_at(after.find(|letter: char| !letter.is_alphabetic()).unwrap_or(after.len()));
        let number = number.parse::<f64>().ok().filter(|number| *number >= 0.0)?;
        *micros.get_or_insert(0.0) += number * UNITS.iter().find(|(name, _)| *name == unit)?.1;
        rest = after;
    }
    micros.map(|micros: f64| Duration::from_micros(micros.round() as u64))
}
