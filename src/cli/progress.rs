//! The progress bar of a transfer.

use indicatif::{ProgressBar, ProgressStyle};

use crate::online::Progress;

/// The bar shows only on a terminal.
pub fn with_bar<T>(transfer: impl FnOnce(&mut dyn FnMut(Progress) -> bool) -> T) -> T {
    let style = ProgressStyle::with_template("{msg:10} {wide_bar} {percent} %");
    let bar = ProgressBar::new(0).with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()));
    let result = transfer(&mut |progress| {
        bar.set_message(progress.stage.label());
        bar.set_length(progress.total as u64);
        bar.set_position(progress.done as u64);
        true
    });
    bar.finish_and_clear();
    result
}
