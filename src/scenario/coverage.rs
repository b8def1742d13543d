//! Which contacts and coils tests have exercised. A contact is, once power has met it both closed and open;
//! a coil is, once it has had power.

use std::collections::{BTreeSet, HashSet};
use std::ops::Range;

use super::vocabulary::{self, Exercisable};
use crate::channel::Channel;
use crate::grid::Pos;
use crate::project::Project;
use crate::relay::{Address, Place};
use crate::sim::sim_state::SimState;
use crate::stepper::table::Action;
use crate::stepper::{Assembly, Probe};
use crate::why::drive::Drive;

/// For each network. Forgetting them costs only time.
const MOST_PATTERNS: usize = 1024;
/// A bit's levels in the last three scans, the newest lowest.
type Recent = u8;
const STEADY: [Recent; 2] = [0, 0b111];

/// Each place, with a level that it has been seen at.
#[derive(Clone, Debug, Default)]
pub struct Coverage(BTreeSet<(Place, bool)>);

/// Takes down what one test exercises, scan by scan, so that nothing depends on how much a trace can keep.
pub(super) struct Tally<'a> {
    coverage: &'a mut Coverage,
    project: &'a Project,
    /// In order.
    channels: Vec<Channel>,
    recent: Vec<Recent>,
    /// Whether each has been off, and on.
    levels: Vec<[bool; 2]>,
    networks: Vec<Network<'a>>,
    is_first_scan: bool,
}

struct Network<'a> {
    lines: Range<usize>,
    drive: Drive<'a>,
    /// Where each of its reads is among the channels.
    reads: Vec<usize>,
    /// The recent levels of its reads that have been worked out already.
    patterns: HashSet<Vec<Recent>>,
}

impl<'a> Tally<'a> {
    pub fn new(coverage: &'a mut Coverage, sim_state: &'a SimState) -> Self {
        let project = sim_state.project.station(sim_state.own);
        let channels: Vec<_> =
            Channel::recorded(project).into_iter().filter(|channel| channel.is_bit()).collect();
        let relay = project.relay().map(|own| &own.program);
        let network = |lines: Range<usize>| {
            let drive = Drive::at(relay?, Place::Coil(lines.start))?;
            let reads =
                drive.reads.iter().map(|read| channels.binary_search(&Channel::Bit(read.address)).ok());
            Some(Network { lines, reads: reads.collect::<Option<_>>()?, drive, patterns: HashSet::new() })
        };
        let first = || channels.iter().map(|&channel| sim_state.sample(channel) != 0);
        Self {
            coverage,
            project,
            recent: first().map(|on| STEADY[usize::from(on)]).collect(),
            levels: first().map(|on| [!on, on]).collect(),
            networks: relay
                .into_iter()
                .flat_map(|program| program.ladder().networks())
                .filter_map(network)
                .collect(),
            channels,
            is_first_scan: true,
        }
    }

    pub fn after_scan(&mut self, value: &dyn Fn(Channel) -> i32) {
        for ((&channel, recent), levels) in self.channels.iter().zip(&mut self.recent).zip(&mut self.levels) {
            let on = value(channel) != 0;
            *recent = (*recent << 1 | Recent::from(on)) & STEADY[1];
            levels[usize::from(on)] = true;
        }
        let (is_first, mut pattern) = (std::mem::take(&mut self.is_first_scan), Vec::new());
        for network in &mut self.networks {
            let recent = network.reads.iter().map(|&at| self.recent[at]);
            if is_first || recent.clone().any(|recent| !STEADY.contains(&recent)) {
                pattern.clear();
                pattern.extend(recent);
                network.sweep(&pattern, self.coverage);
            }
        }
    }

    /// `sim_state` is where the test has ended.
    pub fn finish(self, sim_state: &SimState) {
        let (found, project) = (&mut self.coverage.0, self.project);
        let levels = |channel| {
            let seen = self.channels.binary_search(&channel).map_or([false; 2], |at| self.levels[at]);
            [false, true].into_iter().filter(move |&level| seen[usize::from(level)])
        };
        if let Some((own, machine)) = project.stepper().zip(sim_state.stepper()) {
            let assembly = Assembly::of(&own.program);
            for ((step, &place), had_power) in
                assembly.steps.iter().zip(&assembly.places).zip(machine.powered_steps())
            {
                match (step.action(), step.operands()) {
                    (Action::Contact(..), [bit]) => found.extend(
                        bit.fixed()
                            .into_iter()
                            .flat_map(|bit| levels(Channel::Stepper(Probe::bit(bit))))
                            .map(|level| (place, level)),
                    ),
                    (Action::Output(_), _) => _ = found.insert((place, had_power)),
                    _ => {}
                }
            }
        }
        for (id, node) in project.relay().into_iter().flat_map(|own| own.program.nodes()) {
            let own = id.block().or(node.part.written().filter(|address| address.kind().has_contact()));
            let shown = own
                .filter(|_| node.part.written().is_none_or(|address| address.kind().has_contact()))
                .or(node.reads().next());
            found.extend(
                shown
                    .map_or(vec![true], |address| levels(Channel::Bit(address)).collect())
                    .into_iter()
                    .map(|level| (Place::Node(id), level)),
            );
        }
    }
}

impl Network<'_> {
    fn sweep(&mut self, pattern: &[Recent], coverage: &mut Coverage) {
        if self.patterns.contains(pattern) {
            return;
        }
        if self.patterns.len() == MOST_PATTERNS {
            self.patterns.clear();
        }
        self.patterns.insert(pattern.to_vec());
        let level = |address: Address, scans_back: u32| {
            let at = self.drive.reads.iter().position(|read| read.address == address)?;
            Some(pattern[at] >> scans_back & 1 != 0)
        };
        for (line, power) in self.lines.clone().zip(self.drive.sweep(&self.drive.seen_through(level))) {
            let met = power.arriving.iter().zip(&power.leaving).enumerate();
            let met = met.filter(|(_, (arriving, _))| arriving[0] == Some(true));
            coverage.0.extend(met.filter_map(|(column, (_, leaving))| {
                Some((Place::Cell(Pos::new(line, column)), leaving[0]?))
            }));
            coverage.0.extend(
                power.arriving.last().and_then(|power| power[0]).map(|level| (Place::Coil(line), level)),
            );
        }
    }
}

impl Coverage {
    /// What no test has exercised, each with what it has never done; and how many contacts and coils there are.
    pub fn gaps(&self, project: &Project) -> (Vec<(Place, String)>, usize) {
        let all = vocabulary::of(project).exercisables();
        let gap = |Exercisable { place, name, lacks: (never_on, never_off) }: &Exercisable| {
            let lack = if self.0.contains(&(*place, true)) {
                never_off.filter(|_| !self.0.contains(&(*place, false)))?
            } else {
                never_on
            };
            Some((*place, format!("{name} {lack}")))
        };
        (all.iter().filter_map(gap).collect(), all.len())
    }
}
