//! The search for a device, on a thread of its own.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver};

use egui::{Context, ProgressBar, Ui};

use crate::modbus::{Endpoint, NotFound, Trial};
use crate::online;
use crate::ui::widgets;

enum SearchEvent {
    Trying(Trial),
    Ended(Result<Endpoint, NotFound>),
}

/// Dropping it ends the search.
pub struct Detection {
    news: Receiver<SearchEvent>,
    trial: Option<Trial>,
    cancel: Arc<AtomicBool>,
}

impl Detection {
    pub fn begin(from: Endpoint, ctx: &Context) -> Self {
        let ((sender, news), cancel) = (mpsc::channel(), Arc::new(AtomicBool::new(false)));
        let (ctx, is_cancelled) = (ctx.clone(), Arc::clone(&cancel));
        std::thread::spawn(move || {
            let tell = |news| {
                let is_heard = sender.send(news).is_ok();
                ctx.request_repaint();
                is_heard
            };
            tell(SearchEvent::Ended(online::detect(&from, &mut |trial| {
                tell(SearchEvent::Trying(trial)) && !is_cancelled.load(Ordering::Relaxed)
            })));
        });
        Self { news, trial: None, cancel }
    }

    /// Returns the outcome once the port is free again.
    pub fn show(&mut self, ui: &mut Ui) -> Option<Result<Endpoint, NotFound>> {
        for news in self.news.try_iter() {
            match news {
                SearchEvent::Trying(trial) => self.trial = Some(trial),
                SearchEvent::Ended(outcome) => return Some(outcome),
            }
        }
        ui.horizontal(|ui| {
            let fraction = self.trial.as_ref().map_or(0.0, |trial| trial.done as f32 / trial.total as f32);
            ui.add(
                ProgressBar::new(fraction).desired_width(ui.available_width() - 130.0).desired_height(10.0),
            );
            if ui.button("Stop searching").clicked() {
                self.cancel.store(true, Ordering::Relaxed);
            }
        });
        widgets::note(
            ui,
            self.trial
                .as_ref()
                .map_or("Opening…".to_owned(), |trial| format!("Reading from {}", trial.endpoint)),
        );
        None
    }
}
