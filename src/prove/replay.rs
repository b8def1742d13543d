//! Follows a path of the circuit on the real engine, waiting and pulsing where the circuit only chose.

use std::time::Duration;

use super::model::CircuitModel;
use crate::channel::Channel;
use crate::project::listing::format_duration;
use crate::relay::{Address, Command, Kind, Value, value_range};
use crate::sim::Stimulus;
use crate::sim::sim_state::SimState;
use crate::stepper::Debugger;

/// Longer than any timer, and than a year's calendar.
const LONGEST_WAIT: u64 = 100 * 86_400 * 370;
/// Scans that are really made in one wait, or in one run of pulses.
const MOST_WORK: u32 = 400_000;
const MOST_STEPS: usize = 20_000;

#[derive(Clone)]
pub struct Replay {
    sim_state: SimState,
    pub steps: Vec<String>,
    /// Scans that are not yet written as a step.
    owed: u64,
}

type Inputs = Vec<(Channel, i32)>;

impl Replay {
    pub fn new(sim_state: SimState) -> Self {
        Self { sim_state, steps: Vec::new(), owed: 0 }
    }

    pub fn is_broken(&self) -> bool {
        self.sim_state.broken_rule().is_some()
    }

    pub fn time(&self) -> Duration {
        self.sim_state.time()
    }

    pub fn finished(mut self) -> Vec<String> {
        self.write_wait();
        self.steps
    }

    fn write_wait(&mut self) {
        self.steps.extend(match std::mem::take(&mut self.owed) {
            0 => None,
            1 => Some("scan".to_owned()),
            scans @ ..10 => Some(format!("scan {scans}")),
            scans => Some(format!(
                "wait {}",
                format_duration(Duration::from_micros(self.sim_state.period.as_micros() as u64 * scans))
            )),
        });
    }

    pub fn stimulate(&mut self, stimulus: Stimulus) {
        if !self.is_broken() && self.sim_state.stimulate(self.sim_state.own, stimulus).is_ok() {
            self.write_wait();
            self.steps.push(stimulus.step(self.sim_state.project.station(self.sim_state.own)));
        }
    }

    pub fn set(&mut self, inputs: &[(Channel, i32)]) {
        for &(channel, raw) in inputs {
            if self.sim_state.sample(channel) != raw {
                self.stimulate(Stimulus::write(channel, raw));
            }
        }
    }

    /// Ends early when the rule breaks, or when all `goals` are met. Returns how many scans it made.
    pub fn wait(&mut self, scans: u64, goals: &[(Address, bool)]) -> u64 {
        let (start, mut work) = (self.time(), 0);
        if !self.is_broken() {
            self.sim_state.observe(goals.iter().map(|&(address, _)| Channel::Bit(address)));
            self.sim_state.run(scans, &Debugger::default(), &mut |_, value| {
                work += 1;
                work < MOST_WORK
                    && (goals.is_empty()
                        || goals
                            .iter()
                            .any(|&(address, level)| value(Channel::Bit(address)) != i32::from(level)))
            });
        }
        let made = ((self.time() - start).as_micros() / self.sim_state.period.as_micros()) as u64;
        self.owed += made;
        made
    }

    fn has_met(&self, goals: &[(Address, bool)]) -> bool {
        self.is_broken()
            || goals
                .iter()
                .all(|&(address, level)| self.sim_state.sample(Channel::Bit(address)) == i32::from(level))
    }

    /// One scan of the path, in which the inputs go from `before` to `now` and the `goals` come about.
    fn scan(&mut self, before: &Inputs, now: &Inputs, goals: &[(Address, bool)]) {
        let directly = |mut replay: Self| {
            replay.set(now);
            replay.wait(1, &[]);
            replay
        };
        let waiting_first = |mut replay: Self| {
            let scans = replay.clone().wait(LONGEST_WAIT, goals);
            replay.wait(scans.saturating_sub(1), &[]);
            directly(replay)
        };
        let waiting_after = |replay: Self| {
            let mut replay = directly(replay);
            replay.wait(LONGEST_WAIT, goals);
            replay
        };
        let pulsing = |replay: Self| directly(replay).pulsed(before, now, goals);
        let ways: [&dyn Fn(Self) -> Self; 4] = [&directly, &waiting_first, &waiting_after, &pulsing];
        *self = ways
            .iter()
            .map(|way| way(self.clone()))
            .find(|replay| replay.has_met(goals))
            .unwrap_or_else(|| directly(self.clone()));
    }

    /// Goes back and forth between two sets of inputs, which is how a counter gets to its preset.
    fn pulsed(mut self, before: &Inputs, now: &Inputs, goals: &[(Address, bool)]) -> Self {
        let changed: Vec<_> =
            now.iter().zip(before).filter(|(now, before)| now != before).map(|(now, _)| *now).collect();
        let (mut rounds, start) = (0, self.clone());
        while !self.has_met(goals)
            && !changed.is_empty()
            && rounds < if changed.len() == 1 { 1_000_000 } else { MOST_STEPS / 8 }
        {
            for inputs in [before, now] {
                self.set(inputs);
                self.wait(1, &[]);
            }
            rounds += 1;
            self.steps.truncate(if changed.len() == 1 { start.steps.len() } else { usize::MAX });
        }
        if let [(channel, level)] = changed[..] {
            let name = channel.word(self.sim_state.project.station(self.sim_state.own));
            let mut written = start;
            written.write_wait();
            let state = |level| Value::Bit(level != 0);
            // A pulse is on and then off, so the run is cut out of the alternation where it begins with on.
            let (lead, trail) = if level == 0 {
                (None, None)
            } else {
                (Some(format!("set {name} {}", state(0))), Some(format!("set {name} {}", state(1))))
            };
            let pulses = rounds - usize::from(level != 0 && rounds > 0);
            written.steps.extend(
                lead.into_iter()
                    .flat_map(|step| [step, "scan".to_owned()])
                    .chain((pulses > 0).then(|| format!("pulse {name} {pulses}")))
                    .chain(trail.into_iter().flat_map(|step| [step, "scan".to_owned()])),
            );
            (self.steps, self.owed) = (written.steps, 0);
        }
        self
    }

    /// `levels` are those of the circuit's nodes in each scan.
    pub fn follow(
        mut self,
        model: &CircuitModel,
        cone: &[bool],
        levels: &[Vec<bool>],
        go_on: &dyn Fn() -> bool,
    ) -> Self {
        let inputs_at = |nodes: &[bool]| -> Inputs {
            let analog = model
                .levels
                .iter()
                .filter(|(_, bits)| bits.iter().any(|bit| cone[bit.node()]))
                .filter_map(|(&address, bits)| {
                    let number =
                        (0..).zip(bits).map(|(place, bit)| i32::from(bit.level(nodes)) << place).sum::<i32>();
                    let scale =
                        model.program.analog.get(address.offset()).filter(|_| address.kind() == Kind::V);
                    let (input, number) = scale.map_or(Some((address, number)), |scale| {
                        Some((
                            Address::new(Kind::A, address.number())?,
                            (number - scale.offset).checked_div(scale.gain)?,
                        ))
                    })?;
                    Some((Channel::Number(input), number.clamp(0, *value_range(input.kind())?.end())))
                });
            analog
                .chain(
                    model
                        .inputs
                        .iter()
                        .filter(|(_, wire)| cone[wire.node()])
                        .map(|(&address, wire)| (Channel::Bit(address), wire.level(nodes).into())),
                )
                .collect()
        };
        let mut before = inputs_at(&vec![false; cone.len()]);
        for nodes in levels.iter().take_while(|_| go_on()) {
            [Command::Stop, Command::Run]
                .into_iter()
                .filter(|_| model.stop.level(nodes))
                .for_each(|command| self.stimulate(Stimulus::Relay(command)));
            model.power_loss.level(nodes).then(|| self.stimulate(Stimulus::PowerCycle));
            let goals = model
                .guessed
                .iter()
                .filter(|(_, _, choice)| cone[choice.node()])
                .map(|&(address, contact, choice)| (address, contact.level(nodes), choice.level(nodes)));
            let goals: Vec<_> = goals
                .filter(|&(address, _, is_chosen)| is_chosen || !matches!(address.kind(), Kind::T | Kind::C))
                .map(|(address, level, _)| (address, level))
                .collect();
            let now = inputs_at(nodes);
            self.scan(&before, &now, &goals);
            before = now;
        }
        self
    }
}
