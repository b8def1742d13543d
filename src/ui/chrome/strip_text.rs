//! What the strip above a running program says.

use crate::ui::live::LiveView;

pub struct StripText {
    pub(super) text: String,
    pub(super) is_fault: bool,
}

pub(super) fn plain(text: &str) -> StripText {
    StripText { text: text.to_owned(), is_fault: false }
}

pub(super) fn fault(text: String) -> StripText {
    StripText { text, is_fault: true }
}

pub(super) fn is_running(live: &LiveView) -> bool {
    live.snapshot.as_ref().is_some_and(|snapshot| snapshot.running)
}
