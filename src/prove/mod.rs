//! Checks a `never` rule for every sequence of inputs.
//!
//! The program becomes a circuit that can do all that the relay can. If that cannot break the rule, the rule is proved.
//! If it can, its path is replayed on the real engine, and only a replay that breaks the rule counts.

mod blocks;
mod circuit;
mod model;
mod pairs;
mod replay;
mod search;
mod solver;
#[cfg(test)]
mod tests;
mod timers;

use std::collections::BTreeSet;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use crate::channel::Channel;
use crate::project::{Project, Test};
use crate::relay::{Address, Finding, Kind};
use crate::rule;
use crate::scenario::TestBench;
use crate::sim::sim_state::SimState;
use circuit::{Circuit, Wire};
use model::{CircuitModel, Precision};
use replay::Replay;
use search::Outcome;

pub const SCOPE: &str = "A proof covers the simulator's rules at a scan of 10 ms: every sequence of inputs, analog levels and times, STOP and power loss. \
                         It does not cover wiring, the delay of contactors, forces, the keypad or writes over Modbus";

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// With the relays that it takes to stay off, since nothing writes them.
    Proved(Vec<Address>),
    /// The test breaks the rule at that time.
    Violated(Test, Duration),
    Undecided(String),
}

impl Verdict {
    pub fn word(&self) -> &'static str {
        match self {
            Self::Proved(_) => "proved",
            Self::Violated(..) => "violated",
            Self::Undecided(_) => "undecided",
        }
    }

    pub fn remark(&self, project: &Project) -> Option<String> {
        match self {
            Self::Proved(unwritten) if unwritten.is_empty() => None,
            Self::Proved(unwritten) => {
                Some(format!("as long as nothing writes {}", labels(project, unwritten.iter().copied())))
            }
            Self::Violated(test, time) => Some(format!(
                "a test of {} steps breaks it at {}",
                test.steps.len(),
                crate::trace::format_moment(*time)
            )),
            Self::Undecided(why) => Some(why.clone()),
        }
    }
}

fn labels(project: &Project, addresses: impl Iterator<Item = Address>) -> String {
    addresses.map(|address| Channel::Bit(address).label(project)).collect::<Vec<_>>().join(", ")
}

/// Rule number `index` of `station`. It gives up after `limit`, or once `cancel` is set.
pub fn prove(
    whole: &Project,
    station: usize,
    index: usize,
    limit: Duration,
    cancel: &AtomicBool,
) -> Result<Verdict, Vec<Finding>> {
    TestBench::new(whole, station)?;
    let mut alone = whole.clone();
    (0..whole.stations().count()).for_each(|other| {
        alone.edit_station(other, |own| {
            own.checks_mut().rules =
                own.checks().rules.get(index).filter(|_| other == station).into_iter().cloned().collect()
        })
    });
    let (sim_state, rules) = (SimState::new(&alone, station)?, rule::compile(alone.station(station)).0);
    let (Some(machine), Some((text, rule))) = (sim_state.relay(station), rules.parsed.first()) else {
        return Ok(Verdict::Undecided(
            "only the programs of relays are proved. Tests and the simulator still watch this rule"
                .to_owned(),
        ));
    };
    let (started, mut precision, mut guessed) = (Instant::now(), Precision::default(), BTreeSet::new());
    let go_on = || started.elapsed() < limit && !cancel.load(Ordering::Relaxed);
    for round in 0..4 {
        let (model, bad) = CircuitModel::new(&alone, station, machine, rule, &precision);
        let cone = model.circuit.cone(bad);
        match search::search(&model.circuit, bad, &[model.stop, model.power_loss], &go_on) {
            Outcome::Unreachable if precision.is_patient => {}
            Outcome::Unreachable => {
                return Ok(Verdict::Proved(
                    model
                        .unwritten
                        .iter()
                        .filter(|(_, latch)| cone[latch.node()])
                        .map(|(&address, _)| address)
                        .collect(),
                ));
            }
            Outcome::GivenUp if cancel.load(Ordering::Relaxed) => {
                return Ok(Verdict::Undecided("cancelled".to_owned()));
            }
            Outcome::GivenUp => {
                return Ok(Verdict::Undecided(format!(
                    "the search did not end within {} s",
                    limit.as_secs()
                )));
            }
            Outcome::Reached(scans) => {
                let replay = Replay::new(sim_state.clone()).follow(
                    &model,
                    &cone,
                    &model.circuit.simulate(&tidied(&model.circuit, bad, scans)),
                    &go_on,
                );
                let test = Test { name: format!("never {text}"), steps: replay.finished().into() };
                if let Some(failure) = TestBench::new(&alone, station)?
                    .run(&test, cancel)
                    .err()
                    .filter(|failure| failure.message.starts_with("the rule"))
                {
                    return Ok(Verdict::Violated(
                        Test { steps: test.steps[..=failure.step].into(), ..test },
                        failure.time,
                    ));
                }
            }
        }
        guessed.extend(
            model
                .guessed
                .iter()
                .filter(|(.., choice)| cone[choice.node()] && round == 0)
                .map(|&(address, ..)| address),
        );
        // Patience first, since waiting out a time is what a test can do.
        let timers = guessed.iter().copied().filter(|address| address.kind() == Kind::T);
        precision = Precision { refined: (round > 0).then(|| timers.collect()), is_patient: round != 1 };
    }
    let blocks = if guessed.is_empty() {
        "what comes from outside the program".to_owned()
    } else {
        labels(whole.station(station), guessed.into_iter())
    };
    Ok(Verdict::Undecided(format!(
        "it depends on the exact times or values of {blocks}, and no way to break it could be replayed"
    )))
}

/// Turns each choice off wherever the path still leads to `bad`.
fn tidied(circuit: &Circuit, bad: Wire, mut scans: Vec<Vec<usize>>) -> Vec<Vec<usize>> {
    const MOST_WORK: usize = 50_000_000;
    let mut tries = MOST_WORK / (circuit.nodes.len() * (scans.len() + 1));
    for scan in 0..scans.len() {
        for choice in scans[scan].clone() {
            let mut trial = scans.clone();
            trial[scan].retain(|&other| other != choice);
            trial.push(Vec::new());
            tries = tries.saturating_sub(1);
            if tries > 0 && circuit.simulate(&trial).last().is_some_and(|nodes| bad.level(nodes)) {
                scans[scan] = trial.swap_remove(scan);
            }
        }
    }
    scans
}
