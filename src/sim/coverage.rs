//! Which contacts and coils tests have exercised. A contact is, once power has met it both closed and open;
//! a coil is, once it has had power.

use std::collections::BTreeSet;

use super::drive::Drive;
use super::{Channel, Timeline};
use crate::project::Project;
use crate::relay::Place;
use crate::stepper::table::Action;
use crate::stepper::{Assembly, Probe};

/// For each network. Later changes seldom show anything new.
const MOST_MOMENTS: usize = 2000;

/// Each place, with a level that it has been seen at.
#[derive(Clone, Debug, Default)]
pub struct Coverage(BTreeSet<(Place, bool)>);

impl Coverage {
    /// Adds a traced run of a test.
    pub fn add(&mut self, timeline: &Timeline) {
        let project = timeline.world.project.station(timeline.world.own);
        let levels = |channel| {
            timeline
                .trace
                .lane(channel)
                .into_iter()
                .flat_map(|lane| lane.changes(0..lane.len().min(2)))
                .filter_map(|(_, value)| Some(value? != 0))
        };
        if let Some((program, machine)) = project.stepper.as_ref().zip(timeline.stepper()) {
            let assembly = Assembly::of(program);
            for ((step, &place), had_power) in
                assembly.steps.iter().zip(&assembly.places).zip(machine.powered_steps())
            {
                match (step.action(), step.operands()) {
                    (Action::Contact(..), [bit]) => self.0.extend(
                        bit.fixed()
                            .into_iter()
                            .flat_map(|bit| levels(Channel::Stepper(Probe::bit(bit))))
                            .map(|level| (place, level)),
                    ),
                    (Action::Output(_), _) => _ = self.0.insert((place, had_power)),
                    _ => {}
                }
            }
        }
        for (id, node) in project.program.nodes() {
            let own = id.block().or(node.part.written().filter(|address| address.kind().has_contact()));
            let shown = own
                .filter(|_| node.part.written().is_none_or(|address| address.kind().has_contact()))
                .or(node.reads().next());
            self.0.extend(
                shown
                    .map_or(vec![true], |address| levels(Channel::Bit(address)).collect())
                    .into_iter()
                    .map(|level| (Place::Node(id), level)),
            );
        }
        project.program.ladder.networks().for_each(|network| self.add_network(timeline, project, network));
    }

    fn add_network(&mut self, timeline: &Timeline, project: &Project, network: std::ops::Range<usize>) {
        let Some(drive) = Drive::at(&project.program, Place::Coil(network.start)) else { return };
        let (trace, period) = (&timeline.trace, timeline.period());
        let changes = drive
            .reads
            .iter()
            .filter_map(|read| trace.lane(Channel::Bit(read.address)))
            .flat_map(|lane| lane.changes(0..lane.len().min(MOST_MOMENTS)));
        let moments: BTreeSet<_> = changes
            .flat_map(|(time, _)| [time, time + period])
            .chain([period])
            .filter(|time| (period..=trace.end).contains(time))
            .collect();
        for time in moments.into_iter().take(MOST_MOMENTS) {
            for (line, power) in network.clone().zip(drive.sweep(&drive.seen(trace, time, period))) {
                let met = power
                    .arriving
                    .iter()
                    .zip(&power.leaving)
                    .enumerate()
                    .filter(|(_, (arriving, _))| arriving[0] == Some(true));
                self.0.extend(met.filter_map(|(column, (_, leaving))| {
                    Some((Place::Cell(crate::grid::Pos::new(line, column)), leaving[0]?))
                }));
                self.0.extend(
                    power.arriving.last().and_then(|power| power[0]).map(|level| (Place::Coil(line), level)),
                );
            }
        }
    }

    /// What no test has exercised, each with what it has never done; and how many contacts and coils there are.
    pub fn gaps(&self, project: &Project) -> (Vec<(Place, String)>, usize) {
        let program = &project.program;
        let contacts = program
            .ladder
            .contacts()
            .filter_map(|(pos, contact)| Some((Place::Cell(pos), project.label(contact.address()?), true)));
        let coils = program
            .ladder
            .coils()
            .map(|(pos, coil)| (Place::Coil(pos.line), project.label(coil.address), false));
        let nodes = program
            .nodes()
            .filter(|(id, node)| id.has_logic() && node.part.inputs() > 0)
            .filter_map(|(id, _)| Some((Place::Node(id), project.label(program.address_of(id)?), false)));
        let mut all: Vec<_> = contacts.chain(coils).chain(nodes).collect();
        if let Some(stepper) = &project.stepper {
            let assembly = Assembly::of(stepper);
            let counted =
                assembly.stored().iter().zip(&assembly.places).filter_map(|(step, &place)| {
                    match (step.action(), step.operands()) {
                        (Action::Contact(..), [bit]) => {
                            Some((place, stepper.symbols.label(Probe::bit(bit.fixed()?)), true))
                        }
                        (Action::Output(_), _) => Some((place, step.to_string(), false)),
                        _ => None,
                    }
                });
            all.extend(counted.filter(|(_, name, _)| name != "M108"));
        }
        let gap = |(place, name, is_contact): &(Place, String, bool)| {
            let lack = match [true, false].map(|level| self.0.contains(&(*place, level))) {
                [false, _] if !is_contact => "never had power",
                [false, _] | [_, false] if *is_contact && project.stepper.is_some() => "never changed",
                [false, _] => "never passed power",
                [_, false] if *is_contact => "never blocked the power",
                _ => return None,
            };
            Some((*place, format!("{name} {lack}")))
        };
        let mut gaps: Vec<_> = all.iter().filter_map(gap).collect();
        gaps.sort_by_key(|&(place, _)| (place.pos(program), place));
        (gaps, all.len())
    }
}
