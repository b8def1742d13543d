//! Why a bit is on or off: the contacts that decide it, followed back to the inputs.

mod cause;
pub mod drive;

use std::collections::BTreeSet;
use std::time::Duration;

use crate::project::RelayProject;
use crate::relay::{Address, Item, Kind, Place, Snapshot, Value};
use crate::sim::Timeline;
use crate::trace::format_moment;
use cause::{Cause, CauseKind, Witness};

const LONGEST_CHAIN: usize = 12;
const MOST_NAMED: usize = 3;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Explanation {
    pub text: String,
    /// The contacts, coils and blocks on the way.
    pub places: BTreeSet<Place>,
}

/// What is known of a running relay. Without a `timeline`, only the present is.
pub struct Case<'a> {
    pub project: &'a RelayProject,
    pub snapshot: &'a Snapshot,
    pub timeline: Option<&'a Timeline>,
    /// Is told of each value that is looked at.
    pub wants: &'a dyn Fn(Item),
}

fn state(level: bool) -> Value {
    Value::Bit(level)
}

impl Case<'_> {
    pub fn explain(&self, address: Address) -> Explanation {
        let mut places = BTreeSet::new();
        let name = Some(self.project.symbols.name(address))
            .filter(|name| !name.is_empty())
            .map_or(address.to_string(), str::to_owned);
        let text = match self.bit(address) {
            None => format!("The state of {name} is not known."),
            Some(level) => {
                format!("{name} is {} because {}.", state(level), self.reason(address, level, &mut places))
            }
        };
        Explanation { text, places }
    }

    fn reason(&self, address: Address, level: bool, places: &mut BTreeSet<Place>) -> String {
        if let Some(plain) = self.plain_reason(address, level) {
            places.extend(
                self.project
                    .program
                    .coils()
                    .filter(|(_, coil)| coil.address == address)
                    .map(|(place, _)| place),
            );
            return plain;
        }
        let present = self
            .cause(address, level, None)
            .map(|cause| self.conditions(address, &cause, places, &mut BTreeSet::from([address])));
        let past = self.changed(address, None).and_then(|time| self.cause(address, level, Some(time)));
        match (past.as_ref().and_then(|cause| Some((cause, cause.trigger(address)?))), present) {
            (Some((cause, trigger)), present) => {
                let (story, is_over) = self.story(address, level, cause, places);
                let has_passed = self.bit(trigger.read.address) != Some(trigger.level);
                present
                    .filter(|now| (if level { is_over } else { has_passed }) && !now.is_empty())
                    .map_or(story.clone(), |now| format!("{story}. Now {now}"))
            }
            (_, Some(now)) if !now.is_empty() => now,
            (_, Some(_)) => "its wiring alone decides that".to_owned(),
            (_, None) if self.timeline.is_none() => {
                "of an earlier scan, or of values that are not known here".to_owned()
            }
            (_, None) => self.changed(address, None).map_or(
                "no coil has changed it since the start".to_owned(),
                |time| {
                    format!(
                        "it was changed at {}, by a write, a restart or a pulse within one scan",
                        format_moment(time)
                    )
                },
            ),
        }
    }

    /// Where no contact has a part in it.
    fn plain_reason(&self, address: Address, level: bool) -> Option<String> {
        let since = self
            .changed(address, None)
            .map(|time| format!(", since {}", format_moment(time)))
            .unwrap_or_default();
        Some(match address.kind() {
            _ if self.snapshot.is_forced(address) => "it is forced".to_owned(),
            kind if kind.is_input() => format!("its terminal is{since}"),
            _ if !self.snapshot.running => "the relay is in STOP".to_owned(),
            _ if self.project.program.writes().any(|(_, written)| written == address) => {
                return self.block_reason(address, level);
            }
            _ if address.is_special() => format!("the relay drives it: {}", address.description()),
            _ => {
                format!("no coil writes it{}", if level { ", and it was turned on from outside" } else { "" })
            }
        })
    }

    /// What a block that has power is waiting for, or has found.
    fn block_reason(&self, address: Address, level: bool) -> Option<String> {
        let (program, address) = (&self.project.program, self.function_of(address));
        let block = program
            .blocks
            .get(&address)
            .filter(|block| block.mode() != 0 && self.reset_of(address).is_none())?;
        let value = |source: Address| Some(self.project.scale(source).format(self.number(source)?));
        let preset = || {
            block
                .constant("preset")
                .map(|preset| program.scale(address).format(preset))
                .or_else(|| value(block.active("preset")?.source()?))
        };
        let has_power = self.has_power(address) == Some(true);
        Some(match (address.kind(), block.mode()) {
            (Kind::T, 1 | 2 | 8) if has_power && !level => {
                format!("it is still timing, at {} of {}", value(address)?, preset()?)
            }
            (Kind::T, 5..=7) if has_power => "it is flashing".to_owned(),
            (Kind::C, 1..=7 | 9) => {
                format!("its count is {}, with a preset of {}", value(address)?, preset()?)
            }
            (Kind::G, _) if has_power => block
                .followed()
                .map(|source| Some(format!("{} is {}", self.project.label(source), value(source)?)))
                .collect::<Option<Vec<_>>>()
                .filter(|found| !found.is_empty())?
                .join(" and "),
            (Kind::R, _) if has_power => {
                format!("the clock is {} its times", if level { "within" } else { "outside" })
            }
            _ => return None,
        })
    }

    /// `Start (I01) is off and …`. Gates are looked through, and relays are followed.
    fn conditions(
        &self,
        own: Address,
        cause: &Cause,
        places: &mut BTreeSet<Place>,
        met: &mut BTreeSet<Address>,
    ) -> String {
        places.insert(cause.place);
        let mut clauses = Vec::new();
        for &Witness { read, level, .. } in &cause.witnesses {
            places.insert(read.place);
            if met.len() > LONGEST_CHAIN * MOST_NAMED || !met.insert(read.address) {
                clauses.extend(
                    (read.address == own && level && cause.witnesses.len() == 1)
                        .then(|| "it holds itself".to_owned()),
                );
                continue;
            }
            let plain = self.plain_reason(read.address, level).filter(|_| !read.address.kind().is_input());
            let further = plain
                .or_else(|| {
                    Some(self.conditions(read.address, &self.cause(read.address, level, None)?, places, met))
                })
                .filter(|text| !text.is_empty());
            let (named, is_first) = (self.function_of(read.address), clauses.is_empty());
            clauses.push(match further {
                Some(further) if named.kind() == Kind::B => further,
                Some(further) if is_first && cause.witnesses.len() <= 2 => {
                    format!("{} is {}, as {further}", self.project.label(named), state(level))
                }
                _ => format!("{} is {}", self.project.label(named), state(level)),
            });
        }
        clauses.truncate(MOST_NAMED);
        clauses.join(if clauses.iter().any(|clause| clause.contains(", as ")) { "; and " } else { " and " })
    }

    /// The last change, and those that led to it. With whether the first that is named has gone again, and nothing said explains the rest.
    fn story(
        &self,
        address: Address,
        level: bool,
        first: &Cause,
        places: &mut BTreeSet<Place>,
    ) -> (String, bool) {
        let mut has_gone = None;
        let (mut events, mut own, mut cause, mut kind) = (Vec::new(), address, first.clone(), first.kind);
        for _ in 0..LONGEST_CHAIN {
            places.insert(cause.place);
            let Some(&Witness { read, level, changed: Some(time) }) = cause.trigger(own) else { break };
            places.insert(read.place);
            let named = self.function_of(read.address);
            has_gone = has_gone.or((named.kind() != Kind::B).then(|| self.bit(read.address) != Some(level)));
            events.extend((named.kind() != Kind::B).then(|| {
                format!(
                    "{} {} at {}",
                    self.project.label(named),
                    self.verb(named, level, read.place, read.is_inverted, time),
                    format_moment(time)
                )
            }));
            let Some(earlier) = self
                .cause(read.address, level, Some(time))
                .filter(|_| !self.snapshot.is_forced(read.address))
            else {
                break;
            };
            kind = if events.is_empty() && kind == CauseKind::Follows { earlier.kind } else { kind };
            (own, cause) = (read.address, earlier);
        }
        let effect = match (kind, level) {
            (CauseKind::Follows, _) => "",
            (CauseKind::Sealed, true) => " and sealed it in",
            (CauseKind::Sealed, false) => " and broke the seal-in",
            (CauseKind::Latched, true) => " and set it",
            (CauseKind::Latched, false) => " and reset it",
            (CauseKind::Flipped, _) => " and flipped it",
            (CauseKind::Timed, _) => " and its time has run out",
        };
        let story = match &events[..] {
            [] => "of a change within its gates".to_owned(),
            [only] => format!("{only}{effect}"),
            [last, earlier @ ..] => format!("{last}{effect}. That was after {}", earlier.join(", after ")),
        };
        (story, kind == CauseKind::Follows && has_gone == Some(true))
    }

    fn verb(
        &self,
        address: Address,
        level: bool,
        place: Place,
        is_inverted: bool,
        time: Duration,
    ) -> &'static str {
        match (address.kind(), place, level) {
            (kind, Place::Cell(_), _) if kind.is_input() => {
                if level == is_inverted {
                    "opened"
                } else {
                    "closed"
                }
            }
            (Kind::T, ..)
                if self
                    .cause(address, level, Some(time))
                    .is_some_and(|cause| cause.kind == CauseKind::Timed) =>
            {
                "ran out"
            }
            (Kind::C, _, true) => "reached its count",
            (.., true) => "came on",
            (.., false) => "went off",
        }
    }
}
