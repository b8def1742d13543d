//! Tests and proofs, each run on a thread of its own.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use egui::Context;

use crate::project::Project;
use crate::prove::{self, Verdict};
use crate::relay::{Finding, Place};
use crate::scenario::{Coverage, Failure, TestBench};
use crate::sim::Timeline;
use crate::ui::document::Document;

const PROVING_TIME: Duration = Duration::from_secs(120);

/// In the traces of all failed tests together, and in that of each once those are used up.
const MOST_CHANGES_KEPT: usize = 4_000_000;
const LEAST_CHANGES_KEPT: usize = 20_000;

/// Dropping it cancels the work.
pub struct Run<T> {
    /// The revision of the document that it is about.
    pub revision: u64,
    whole: Project,
    /// Those that have ended, in order.
    pub results: Vec<T>,
    total: usize,
    arriving: Receiver<T>,
    cancel: Arc<AtomicBool>,
}

pub struct Tested {
    /// With how it went up to there.
    pub failure: Option<(Failure, Timeline)>,
    /// Of the last test: what none has exercised, and how many contacts and coils there are.
    pub gaps: Option<(Vec<(Place, String)>, usize)>,
}

/// With how a violation comes about.
pub type Proved = (Verdict, Option<Timeline>);

impl<T: Send + 'static> Run<T> {
    /// `work` is called for each index in turn.
    fn start(
        document: &Document,
        ctx: &Context,
        total: usize,
        mut work: impl FnMut(&Project, &TestBench, usize, &AtomicBool) -> T + Send + 'static,
    ) -> Result<Self, Vec<Finding>> {
        let bench = TestBench::new(document.whole(), document.station())?.with_trace();
        let ((sender, arriving), cancel) = (mpsc::channel(), Arc::new(AtomicBool::new(false)));
        let (whole, cancelled, ctx) = (document.whole().clone(), Arc::clone(&cancel), ctx.clone());
        std::thread::spawn(move || {
            (0..total).try_for_each(|index| {
                sender.send(work(&whole, &bench, index, &cancelled)).map(|()| ctx.request_repaint()).ok()
            })
        });
        Ok(Self {
            revision: document.history().revision(),
            whole: document.whole().clone(),
            results: Vec::new(),
            total,
            arriving,
            cancel,
        })
    }

    /// Results of another revision say nothing about this one.
    pub fn collect(run: &mut Option<Self>, document: &Document) {
        run.take_if(|run| run.revision != document.history().revision());
        run.iter_mut().for_each(|run| run.results.extend(run.arriving.try_iter()));
    }

    pub fn is_done(&self) -> bool {
        self.results.len() == self.total
    }
}

impl Run<Tested> {
    pub fn of_tests(document: &Document, ctx: &Context) -> Result<Self, Vec<Finding>> {
        let (station, total, mut coverage) =
            (document.station(), document.project().checks().tests.len(), Coverage::default());
        let mut room = MOST_CHANGES_KEPT;
        Self::start(document, ctx, total, move |whole, bench, index, cancel| {
            let go_on = &mut |_| !cancel.load(Ordering::Relaxed);
            let (outcome, mut timeline) =
                bench.watch(&whole.station(station).checks().tests[index], Some(&mut coverage), go_on);
            if outcome.is_err() {
                // What led up to the failure is at the end.
                timeline.trace.shrink_to(room.max(LEAST_CHANGES_KEPT));
                room = room.saturating_sub(timeline.trace.size());
            }
            Tested {
                failure: outcome.err().map(|failure| (failure, timeline)),
                gaps: (index + 1 == total).then(|| coverage.gaps(whole.station(station))),
            }
        })
    }

    pub fn summary(&self) -> String {
        let failed = self.results.iter().filter(|result| result.failure.is_some()).count();
        let counts = format!("{} passed, {failed} failed", self.results.len() - failed);
        if self.is_done() { counts } else { format!("{counts}, {} to go", self.total - self.results.len()) }
    }
}

impl Run<Proved> {
    /// A verdict outlives an edit of the tests.
    pub fn follow(&mut self, document: &Document) {
        if self.revision != document.history().revision() {
            let tests = &document.project().checks().tests;
            self.whole.edit_station(document.station(), |own| own.checks_mut().tests.clone_from(tests));
            if self.whole == *document.whole() {
                self.revision = document.history().revision();
            }
        }
    }

    pub fn of_rules(document: &Document, ctx: &Context) -> Result<Self, Vec<Finding>> {
        let station = document.station();
        Self::start(
            document,
            ctx,
            document.project().checks().rules.len(),
            move |whole, bench, index, cancel| {
                let verdict = prove::prove(whole, station, index, PROVING_TIME, cancel)
                    .unwrap_or_else(|_| Verdict::Undecided("the program has errors".to_owned()));
                let timeline = if let Verdict::Violated(test, _) = &verdict {
                    Some(bench.play(test, cancel).1)
                } else {
                    None
                };
                (verdict, timeline)
            },
        )
    }
}

impl<T> Drop for Run<T> {
    fn drop(&mut self) {
        self.cancel.store(true, Ordering::Relaxed);
    }
}
