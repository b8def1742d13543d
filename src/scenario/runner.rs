//! Runs tests.

use std::fmt;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use super::coverage::Tally;
use super::expectation::Expectation;
use super::step::Step;
use super::{Coverage, parse};
use crate::channel::Channel;
use crate::project::{Project, Test};
use crate::relay::{Command, Finding};
use crate::sim::sim_state::SimState;
use crate::sim::{Stimulus, Timeline};
use crate::stepper::{Debugger, Fault};
use crate::trace::format_time;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Failure {
    /// Counted from 0.
    pub step: usize,
    pub time: Duration,
    pub message: String,
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "at {}: {}", format_time(self.time), self.message)
    }
}

/// How far a test is.
#[derive(Clone, Copy)]
pub struct Progress {
    pub step: usize,
    pub time: Duration,
}

/// A compiled project, on which each test starts from a factory-fresh device.
pub struct TestBench {
    fresh: SimState,
    traced: Vec<Channel>,
}

impl TestBench {
    /// For the tests of station `own`.
    pub fn new(project: &Project, own: usize) -> Result<Self, Vec<Finding>> {
        let fresh = SimState::new(project, own)?;
        crate::rule::require_all(project, own).map(|()| Self { fresh, traced: Vec::new() })
    }

    pub fn with_trace(self) -> Self {
        Self {
            traced: Channel::recorded(self.fresh.project.station(self.fresh.own)).into_iter().collect(),
            ..self
        }
    }

    /// Setting `cancel` ends a long wait with a failure.
    pub fn run(&self, test: &Test, cancel: &AtomicBool) -> Result<(), Failure> {
        self.play(test, cancel).0
    }

    /// Also returns how it went, up to its end or its failure.
    pub fn play(&self, test: &Test, cancel: &AtomicBool) -> (Result<(), Failure>, Timeline) {
        self.watch(test, None, &mut |_| !cancel.load(Ordering::Relaxed))
    }

    /// Likewise, and adds what it exercises to `coverage`. `go_on` is asked after each scan.
    pub fn watch(
        &self,
        test: &Test,
        coverage: Option<&mut Coverage>,
        go_on: &mut dyn FnMut(Progress) -> bool,
    ) -> (Result<(), Failure>, Timeline) {
        let mut run = Run {
            timeline: Timeline::new(self.fresh.clone(), self.traced.iter().copied()),
            tally: coverage.map(|coverage| Tally::new(coverage, &self.fresh)),
            go_on,
            step: 0,
            unexpected: None,
        };
        let outcome = test.steps.iter().enumerate().try_for_each(|(index, text)| {
            run.step = index;
            let before = run.timeline.sim_state.fault();
            let done = parse::parse(text, &self.fresh.project, self.fresh.own)
                .and_then(|(station, step)| run.step(station, step));
            let failure = |message| Failure { step: index, time: run.timeline.time(), message };
            if let (None, Some(fault), None) = (before, run.timeline.sim_state.fault(), &run.unexpected) {
                run.unexpected = Some(failure(format!("the program stopped with {fault}")));
            }
            done.map_err(failure)
        });
        run.tally.into_iter().for_each(|tally| tally.finish(&run.timeline.sim_state));
        (outcome.and(run.unexpected.map_or(Ok(()), Err)), run.timeline)
    }
}

struct Run<'a> {
    timeline: Timeline,
    tally: Option<Tally<'a>>,
    go_on: &'a mut dyn FnMut(Progress) -> bool,
    step: usize,
    /// A run-time error fails the test, unless a later step expects it.
    unexpected: Option<Failure>,
}

impl Run<'_> {
    fn step(&mut self, station: usize, step: Step) -> Result<(), String> {
        match step {
            Step::Act(stimulus) => self.timeline.stimulate(station, stimulus),
            Step::Scan(times) => self.scan(times),
            Step::Wait(time) => self.scan((time.as_micros() / self.timeline.period().as_micros()) as u64),
            Step::Pulse(channel, times) => (0..times)
                .flat_map(|_| [1, 0])
                .try_for_each(|level| self.act_and_scan(station, Some(Stimulus::write(channel, level)))),
            Step::Key(stroke) => {
                self.act_and_scan(station, Some(Stimulus::Relay(Command::Press(stroke))))?;
                self.act_and_scan(
                    station,
                    stroke.key.input().map(|input| Stimulus::write(Channel::Bit(input), 0)),
                )
            }
            Step::Expect(expectation) => {
                self.unexpected.take_if(|_| matches!(expectation, Expectation::Fault(_)));
                expectation.check(&self.timeline.sim_state, station)
            }
        }
    }

    fn act_and_scan(&mut self, station: usize, stimulus: Option<Stimulus>) -> Result<(), String> {
        stimulus
            .map_or(Ok(()), |stimulus| self.timeline.stimulate(station, stimulus))
            .and_then(|()| self.scan(1))
    }

    fn scan(&mut self, times: u64) -> Result<(), String> {
        let (mut is_cancelled, start) = (false, self.timeline.time());
        let is_halted = self.timeline.run(times, &Debugger::default(), &mut |time, value| {
            self.tally.iter_mut().for_each(|tally| tally.after_scan(value));
            is_cancelled = !(self.go_on)(Progress { step: self.step, time });
            !is_cancelled
        });
        match (self.timeline.sim_state.broken_rule(), self.timeline.sim_state.fault()) {
            (Some(rule), _) => Err(format!("the rule `never {rule}` is broken")),
            (_, Some(fault @ Fault { code: None, .. })) => Err(format!("the program was stopped in {fault}")),
            _ if is_cancelled => Err("cancelled".to_owned()),
            // Time goes on after a run-time error.
            _ if is_halted => self.scan(
                times
                    - ((self.timeline.time() - start).as_micros() / self.timeline.period().as_micros())
                        as u64,
            ),
            _ => Ok(()),
        }
    }
}
