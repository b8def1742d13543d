//! A run of the project's tests, on a thread of its own.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver};

use egui::Context;

use crate::relay::Finding;
use crate::sim::{Bench, Failure};
use crate::ui::document::Document;

/// Dropping it cancels the run.
pub struct TestRun {
    /// The revision of the document that is tested.
    pub revision: u64,
    /// Of the tests that have ended, in order.
    pub results: Vec<Result<(), Failure>>,
    total: usize,
    arriving: Receiver<Result<(), Failure>>,
    cancel: Arc<AtomicBool>,
}

impl TestRun {
    pub fn start(document: &Document, ctx: &Context) -> Result<Self, Vec<Finding>> {
        let station = document.station();
        Bench::new(document.whole(), station)?;
        let (sender, arriving) = mpsc::channel();
        let cancel = Arc::new(AtomicBool::new(false));
        let (project, cancelled, ctx) = (document.whole().clone(), Arc::clone(&cancel), ctx.clone());
        std::thread::spawn(move || {
            let Ok(bench) = Bench::new(&project, station) else { return };
            for test in &project.station(station).tests {
                if sender.send(bench.run(test, &cancelled)).is_err() {
                    break;
                }
                ctx.request_repaint();
            }
        });
        Ok(Self {
            revision: document.history().revision(),
            results: Vec::new(),
            total: document.project().tests.len(),
            arriving,
            cancel,
        })
    }

    pub fn collect(&mut self) {
        self.results.extend(self.arriving.try_iter());
    }

    pub fn is_done(&self) -> bool {
        self.results.len() == self.total
    }

    pub fn summary(&self) -> String {
        let failed = self.results.iter().filter(|result| result.is_err()).count();
        let counts = format!("{} passed, {failed} failed", self.results.len() - failed);
        if self.is_done() { counts } else { format!("{counts}, {} to go", self.total - self.results.len()) }
    }
}

impl Drop for TestRun {
    fn drop(&mut self) {
        self.cancel.store(true, Ordering::Relaxed);
    }
}
