//! The simulator that a user operates: real time goes in, scans come out.

use std::collections::BTreeMap;
use std::sync::Arc;
use std::time::{Duration, Instant};

use jiff::civil::DateTime;

use super::sim_state::SimState;
use super::wiring::Wiring;
use super::{Bus, Stimulus, Timeline, record};
use crate::channel::Channel;
use crate::project::{Project, RelayProject};
use crate::relay::{Command, Finding, Keystroke, Machine, Snapshot};
use crate::rule::Expression;
use crate::stepper::{self, Debugger};

/// How long one call may compute. Past it, virtual time falls behind rather than the window freezing.
const BUDGET: Duration = Duration::from_millis(12);
/// What one call is given when it runs flat out. An idle program would otherwise run through centuries.
const LONGEST_STRIDE: Duration = Duration::from_secs(24 * 3600);

pub struct Simulator {
    timeline: Timeline,
    /// Virtual time that has passed but does not yet fill a scan.
    owed: Duration,
    /// Buttons that went down since the last scan, each with its release if that came already.
    presses: BTreeMap<Channel, Option<Stimulus>>,
    /// It pauses when this comes true.
    condition: Option<(String, Expression)>,
    pub debugger: Debugger,
    pub paused: bool,
    /// Virtual seconds for each real one. Infinite is flat out.
    pub speed: f64,
}

impl Simulator {
    /// Starts in RUN, with each switch at rest and the clocks at `now`.
    pub fn new(whole: &Project, own: usize, now: DateTime) -> Result<Self, Vec<Finding>> {
        let mut timeline = Timeline::new(SimState::new(whole, own)?, []);
        let now = now.with().subsec_nanosecond(0).build().unwrap_or(now);
        let clock = match whole {
            Project::Relay(_) => Stimulus::Relay(crate::relay::Command::SetClock(now)),
            Project::Stepper(_) => Stimulus::Stepper(crate::stepper::Command::SetClock(now)),
        };
        for station in 0..whole.stations().count() {
            let _computers_clock_is_absurd =
                timeline.stimulate(station, Stimulus::Wire).and(timeline.stimulate(station, clock));
        }
        timeline.follow(Channel::recorded(whole.station(own)));
        Ok(Self { paused: false, ..Self::after(timeline) })
    }

    /// Paused where a test has left off.
    pub fn after(timeline: Timeline) -> Self {
        Self {
            timeline,
            owed: Duration::ZERO,
            presses: BTreeMap::new(),
            condition: None,
            debugger: Debugger::default(),
            paused: true,
            speed: 1.0,
        }
    }

    /// Follows an edit. The past stays, unless the edit changes what the devices do.
    pub fn update(&mut self, whole: &Project, own: usize) -> Result<(), Vec<Finding>> {
        if self.rekey(whole, own) {
            return Ok(());
        }
        let (old, channels) = (&self.timeline.sim_state, Channel::recorded(whole.station(own)));
        if old.own == own
            && old.project.stations().count() == whole.stations().count()
            && old.project.stations().zip(whole.stations()).all(|(old, new)| old.runs_like(new))
        {
            self.timeline.sim_state.project = Arc::new(whole.clone());
        } else {
            let mut sim_state = SimState::new(whole, own)?;
            sim_state.take_over(old);
            if (old.own, old.time()) == (own, sim_state.time()) {
                self.timeline.sim_state = sim_state;
            } else {
                self.timeline = Timeline::new(sim_state, []);
                self.timeline.trace.start = self.timeline.time();
            }
            self.timeline.forget_past();
        }
        self.timeline.follow(channels);
        self.condition.take().into_iter().for_each(|(text, _)| _ = self.pause_when(&text));
        Ok(())
    }

    pub fn timeline(&self) -> &Timeline {
        &self.timeline
    }

    /// The relay on the screen.
    pub fn machine(&self) -> Option<&Machine> {
        self.timeline.sim_state.relay(self.timeline.sim_state.own)
    }

    /// For joining that relay to a real port, or parting it from one. What it has done there cannot be gone back to.
    pub fn with_port<T>(&mut self, is_lent: bool, exchange: impl FnOnce(&mut Machine) -> T) -> Option<T> {
        let own = self.timeline.sim_state.own;
        let rig = self.timeline.sim_state.rig_mut()?;
        rig.bus.lent = is_lent.then_some(own);
        let outcome = exchange(&mut rig.stations[own].machine);
        self.timeline.forget_past();
        Some(outcome)
    }

    pub fn bus(&self) -> Option<&Bus> {
        self.timeline.sim_state.bus()
    }

    pub fn time(&self) -> Duration {
        self.timeline.time()
    }

    /// Of a stepper controller, only the mode.
    pub fn snapshot(&self) -> Snapshot {
        self.machine().map_or_else(
            || Snapshot::unknown(self.timeline.stepper().is_some_and(stepper::Machine::is_running)),
            Machine::snapshot,
        )
    }

    /// The rule that is broken now. The scan that breaks one pauses the simulator.
    pub fn broken_rule(&self) -> Option<&str> {
        self.timeline.sim_state.broken_rule()
    }

    pub fn stimulate(&mut self, stimulus: Stimulus) -> Result<(), String> {
        self.timeline.stimulate(self.timeline.sim_state.own, stimulus)
    }

    /// Holds a push button down, or lets it go. However short the press, one scan sees it.
    pub fn push(&mut self, input: Channel, level: bool, down: bool) {
        let write = Stimulus::write(input, level.into());
        match self.presses.get_mut(&input) {
            Some(release) if !down => *release = Some(write),
            _ => {
                self.presses.extend(down.then_some((input, None)));
                self.obey(write);
            }
        }
    }

    /// Presses a key. The input of an arrow is let go like a push button.
    pub fn press(&mut self, stroke: Keystroke) {
        self.presses.extend(stroke.key.input().map(|input| (Channel::Bit(input), None)));
        self.obey(Stimulus::Relay(Command::Press(stroke)));
    }

    /// For when the keys have changed the program, and the project has taken that over.
    pub fn adopt(&mut self, whole: &Project) {
        self.timeline.sim_state.project = Arc::new(whole.clone());
        self.timeline
            .sim_state
            .rig_mut()
            .into_iter()
            .for_each(|rig| rig.wiring = Arc::new(Wiring::of(whole)));
        self.timeline.forget_past();
        self.timeline.follow(Channel::recorded(whole.station(self.timeline.sim_state.own)));
    }

    /// Follows an edit of nothing but the stopped relay's program as the keys would, so that their work can be undone
    /// step by step. Returns whether it was such an edit.
    fn rekey(&mut self, whole: &Project, own: usize) -> bool {
        let Some(RelayProject { program, .. }) = whole.station(own).relay() else { return false };
        let mut expected = (*self.timeline.sim_state.project).clone();
        let is_held = |machine: &Machine| {
            !machine.is_running() && machine.program().model == program.model && machine.program() != program
        };
        if own != self.timeline.sim_state.own || !self.machine().is_some_and(is_held) {
            return false;
        }
        expected.edit_as(own, |station: &mut RelayProject| station.program = program.clone());
        let rig = self.timeline.sim_state.rig_mut().filter(|_| expected == *whole);
        rig.map(|rig| rig.stations[own].machine.hold(program.clone())).map(|()| self.adopt(whole)).is_some()
    }

    /// Such as `Q01 & T01 > 25`. An empty text ends it.
    pub fn pause_when(&mut self, text: &str) -> Result<(), String> {
        let sim_state = &self.timeline.sim_state;
        self.condition = (!text.is_empty())
            .then(|| Expression::condition(text, sim_state.project.station(sim_state.own)))
            .transpose()?
            .map(|parsed| (text.to_owned(), parsed));
        self.timeline
            .follow(self.condition.iter().flat_map(|(_, parsed)| parsed.channels()).collect::<Vec<_>>());
        Ok(())
    }

    /// With whether it is true now.
    pub fn condition(&self) -> Option<(&str, bool)> {
        self.condition.as_ref().map(|(text, parsed)| {
            (text.as_str(), parsed.is_true(&|channel| self.timeline.sim_state.sample(channel)))
        })
    }

    /// Goes back, or forward again, and pauses. Whatever happens next replaces what came after that moment.
    pub fn seek(&mut self, time: Duration) {
        self.presses.clear();
        self.timeline.seek(time);
        self.paused = true;
    }

    /// The steps of a test that does all that was done up to now, and expects what the outputs did.
    pub fn recording(&self) -> Result<Vec<String>, String> {
        record::steps(&self.timeline)
    }

    /// Lets `real` time pass, unless paused.
    pub fn advance(&mut self, real: Duration) {
        if self.paused {
            return;
        }
        let period = self.timeline.period();
        self.owed += Duration::try_from_secs_f64(real.as_secs_f64() * self.speed)
            .unwrap_or(LONGEST_STRIDE)
            .min(LONGEST_STRIDE);
        let scans = (self.owed.as_nanos() / period.as_nanos()).min(u32::MAX.into()) as u32;
        self.owed -= period * scans;
        if scans > 0 {
            self.scan();
        }
        if scans > 1 && !self.paused {
            self.run((scans - 1).into(), self.debugger);
        }
    }

    pub fn scan(&mut self) {
        self.run(1, self.debugger);
    }

    /// Lets a stepper controller's program go on after [`Act::Suspend`].
    pub fn resume(&mut self) {
        if self.timeline.stepper().is_some_and(stepper::Machine::is_halted) {
            self.obey(Stimulus::Suspend(false));
        }
    }

    /// One instruction of a stepper controller.
    pub fn step(&mut self) {
        self.resume();
        // The second begins the next scan, after END.
        for _ in 0..2 {
            self.run(1, Debugger { is_stepping: true, ..self.debugger });
            if self.timeline.sim_state.is_suspended() {
                break;
            }
        }
        self.paused = true;
    }

    fn run(&mut self, scans: u64, debugger: Debugger) {
        let (started, mut was_true, mut came_true) =
            (Instant::now(), self.condition().is_some_and(|(_, is_true)| is_true), false);
        let is_halted = self.timeline.run(scans, &debugger, &mut |_, value| {
            let is_true = self.condition.as_ref().is_some_and(|(_, parsed)| parsed.is_true(value));
            came_true = !std::mem::replace(&mut was_true, is_true) && is_true;
            !came_true && started.elapsed() < BUDGET
        });
        self.paused |= is_halted || came_true;
        std::mem::take(&mut self.presses).into_values().flatten().for_each(|release| self.obey(release));
    }

    /// For what can be refused only when a file calls something a switch that is none.
    fn obey(&mut self, stimulus: Stimulus) {
        let _ = self.stimulate(stimulus);
    }
}
