//! Virtual time in words.

use std::time::Duration;

/// `01:02:03.40`, or `2 d 01:02:03.40`.
pub fn format_time(time: Duration) -> String {
    let seconds = time.as_secs();
    let days = if seconds >= 86_400 { format!("{} d ", seconds / 86_400) } else { String::new() };
    format!(
        "{days}{:02}:{:02}:{:02}.{:02}",
        seconds / 3600 % 24,
        seconds / 60 % 60,
        seconds % 60,
        time.subsec_millis() / 10
    )
}

/// `12.40 s`, and from ten minutes on as [`format_time`] does.
pub fn format_moment(time: Duration) -> String {
    if time.as_secs() < 600 { format!("{:.2} s", time.as_secs_f64()) } else { format_time(time) }
}
