//! Says in what two projects differ. Networks and steps are matched by what they say, so one that is put in moves nothing.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;
use std::ops::Range;
use std::time::{Duration, Instant};

use similar::{Algorithm, DiffTag, capture_diff_slices_deadline};

use super::{Project, listing};
use crate::grid::{Grid, Line};
use crate::relay::fbd::{Node, Part};
use crate::relay::{Place, Program};
use crate::stepper::{self, Assembly};

/// Past this the match is still right, but may mark more than it has to.
const PATIENCE: Duration = Duration::from_secs(2);

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Difference {
    pub what: String,
    /// As each project has it. Empty where one has nothing.
    pub texts: [String; 2],
    /// Where it is in each. A ladder's line goes by its coil.
    pub places: [Vec<Place>; 2],
}

impl fmt::Display for Difference {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:", self.what)?;
        ["-", "+"]
            .iter()
            .zip(&self.texts)
            .try_for_each(|(sign, text)| text.lines().try_for_each(|line| write!(f, "\n{sign} {line}")))
    }
}

#[derive(Default)]
struct Found(Vec<Difference>);

/// What is matched as a whole: a network, or a step.
struct Unit {
    logic: String,
    comment: String,
    lines: Range<usize>,
    place: fn(usize) -> Place,
}

/// The watch list, the simulator's switches and the places of blocks are working aids and do not count.
pub fn differences(first: &Project, second: &Project) -> Vec<Difference> {
    let (mut found, both) = (Found::default(), [first, second]);
    found.note("model", both.map(|project| project.model_name().to_owned()), None);
    found.note("language", both.map(|project| project.language().name().to_owned()), None);
    let relays = both.map(|project| project.relay().map(|own| &own.program));
    found.note(
        "settings",
        relays.map(|own| own.map(listing::setup_lines).unwrap_or_default().join("\n")),
        Some(Place::Settings),
    );
    if relays.iter().all(|own| own.is_some_and(|own| !own.is_fbd())) {
        found.note(
            "contacts",
            both.map(|project| project.rungs().columns().to_string()),
            Some(Place::Settings),
        );
    }
    let has_list = both.iter().any(|project| project.has_list());
    found.program(both.map(|project| {
        match project {
            Project::Relay(own) => networks(own.program.ladder(), listing::ladder_line),
            Project::Stepper(own) => own
                .program
                .ladder()
                .filter(|_| !has_list)
                .map_or_else(|| steps(&own.program), |ladder| networks(ladder, stepper::ladder::format_line)),
        }
    }));
    found.blocks(relays);
    found.keyed("symbol of", both.map(symbols));
    let rules = both.map(|project| {
        project.checks().rules.iter().map(|rule| format!("never {rule}")).collect::<Vec<_>>().join("\n")
    });
    found.note("rules", rules, None);
    found.keyed(
        "test",
        both.map(|project| {
            let mut tests = BTreeMap::<_, String>::new();
            project.checks().tests.iter().for_each(|test| {
                *tests.entry(test.name.clone()).or_default() +=
                    &format!("test {}\n{}\n", test.name, test.steps.join("\n"))
            });
            tests
        }),
    );
    found.0
}

/// Station by station, each matched by its name. `None` is a project that does not exist.
pub fn station_differences(wholes: [Option<&Project>; 2]) -> Vec<Difference> {
    let stations = || wholes.into_iter().flatten().flat_map(Project::stations);
    let has_several = wholes.into_iter().flatten().any(|whole| whole.stations().count() > 1);
    let mut names = BTreeSet::new();
    let compared = |station: &Project| {
        let name = station.station_name();
        let found = match wholes.map(|whole| {
            whole.and_then(|whole| {
                if has_several {
                    whole.station_named(name).map(|index| whole.station(index))
                } else {
                    Some(whole)
                }
            })
        }) {
            [Some(first), Some(second)] => differences(first, second),
            sides => vec![Difference {
                what: "everything".to_owned(),
                texts: sides.map(|side| side.map(|own| listing::format(&own.alone())).unwrap_or_default()),
                places: Default::default(),
            }],
        };
        let owner = if has_several { format!("station {name}, ") } else { String::new() };
        found
            .into_iter()
            .map(move |difference| Difference { what: format!("{owner}{}", difference.what), ..difference })
    };
    stations()
        .filter(|station| names.insert(has_several.then(|| station.station_name().to_lowercase())))
        .flat_map(compared)
        .collect()
}

/// In the program alone, which is all that a stepper controller keeps.
pub fn step_differences(programs: [&stepper::Program; 2]) -> Vec<Difference> {
    let mut found = Found::default();
    found.program(programs.map(steps));
    found.0
}

fn symbols(project: &Project) -> BTreeMap<String, String> {
    let line =
        |[address, name, note]: [String; 3]| (address.clone(), listing::named_line(address, &name, &note));
    project.symbol_rows().into_iter().map(line).collect()
}

fn networks<C: Copy, K: Copy>(ladder: &Grid<C, K>, text: fn(&Line<C, K>) -> String) -> Vec<Unit> {
    let unit = |lines: Range<usize>| {
        let own = || lines.clone().filter_map(|line| ladder.line(line));
        let logic = own().filter(|line| line.has_logic()).map(text).collect::<Vec<_>>().join("\n");
        let comment = own()
            .flat_map(|line| line.comment.lines())
            .map(|text| format!("comment {text}"))
            .collect::<Vec<_>>()
            .join("\n");
        let (logic, comment) = if logic.is_empty() { (comment, logic) } else { (logic, comment) };
        Unit { logic, comment, lines, place: Place::Coil }
    };
    ladder.networks().map(unit).filter(|unit| !unit.logic.is_empty()).collect()
}

/// A line that cannot be read counts as it is written.
fn steps(program: &stepper::Program) -> Vec<Unit> {
    let (assembly, place): (_, fn(usize) -> Place) =
        (Assembly::of(program), if program.ladder().is_some() { Place::Coil } else { Place::Line });
    let unit = |logic: String, at: Place| {
        let line = at.pos_in_grid(0).map_or(0, |pos| pos.line);
        Unit { logic, comment: String::new(), lines: line..line + 1, place }
    };
    let mut units: Vec<_> = assembly
        .stored()
        .iter()
        .zip(&assembly.places)
        .map(|(step, &at)| unit(step.to_string(), at))
        .collect();
    for finding in &assembly.unreadable {
        let text = finding.place.pos_in_grid(0).and_then(|pos| program.lines()?.get(pos.line));
        units.push(unit(
            text.map_or_else(|| finding.to_string(), |text| text.trim().to_owned()),
            finding.place,
        ));
    }
    if program.lines().is_some() {
        units.sort_by_key(|unit| unit.lines.start);
        units.dedup_by_key(|unit| unit.lines.start);
    }
    units
}

impl Found {
    fn add(&mut self, difference: Difference) {
        self.0.extend((difference.texts[0] != difference.texts[1]).then_some(difference));
    }

    fn note(&mut self, what: impl ToString, texts: [String; 2], place: Option<Place>) {
        let places = texts.each_ref().map(|text| place.filter(|_| !text.is_empty()).into_iter().collect());
        self.add(Difference { what: what.to_string(), texts, places });
    }

    fn keyed(&mut self, noun: &str, tables: [BTreeMap<String, String>; 2]) {
        for key in tables.iter().flat_map(BTreeMap::keys).collect::<BTreeSet<_>>() {
            self.note(
                format!("{noun} {key}"),
                tables.each_ref().map(|table| table.get(key).cloned().unwrap_or_default()),
                None,
            );
        }
    }

    /// Of relays: the nodes of their diagrams, and their parameters.
    fn blocks(&mut self, programs: [Option<&Program>; 2]) {
        let all = || programs.into_iter().flatten();
        for id in all().flat_map(Program::nodes).map(|(id, _)| id).collect::<BTreeSet<_>>() {
            let text = |program: Option<&Program>| match program.and_then(|program| program.node(id)) {
                Some(Node { part: Part::Comment(text), .. }) => text.to_string(),
                Some(node) if id.has_logic() => listing::logic_line(id, node),
                _ => String::new(),
            };
            self.note(id, programs.map(text), Some(Place::Node(id)));
        }
        for &address in all().flat_map(|program| program.blocks.keys()).collect::<BTreeSet<_>>() {
            let text =
                |program: Option<&Program>| Some(format!("{address} {}", program?.blocks.get(&address)?));
            let coils = |program: Option<&Program>| {
                let own =
                    program.into_iter().flat_map(Program::coils).filter(|(_, coil)| coil.address == address);
                own.map(|(place, _)| place).collect()
            };
            let texts = programs.map(|program| text(program).unwrap_or_default());
            self.add(Difference {
                what: Place::Block(address).to_string(),
                texts,
                places: programs.map(coils),
            });
        }
    }

    fn program(&mut self, units: [Vec<Unit>; 2]) {
        let [first, second] =
            units.each_ref().map(|units| units.iter().map(|unit| &*unit.logic).collect::<Vec<_>>());
        for change in
            capture_diff_slices_deadline(Algorithm::Myers, &first, &second, Some(Instant::now() + PATIENCE))
        {
            let [old, new] = [&units[0][change.old_range()], &units[1][change.new_range()]];
            if change.tag() == DiffTag::Equal {
                old.chunks(1)
                    .zip(new.chunks(1))
                    .filter(|(old, new)| old[0].comment != new[0].comment)
                    .for_each(|(old, new)| {
                        self.units("comment of ", [old, new], |unit| unit.comment.clone())
                    });
            } else {
                self.units("", [old, new], |unit| {
                    [&*unit.comment, &*unit.logic].join("\n").trim_start().to_owned()
                });
            }
        }
    }

    fn units(&mut self, prefix: &str, sides: [&[Unit]; 2], text: impl Fn(&Unit) -> String) {
        let span = |units: &[Unit]| {
            let (start, end) = (
                units.iter().map(|unit| unit.lines.start).min()? + 1,
                units.iter().map(|unit| unit.lines.end).max()?,
            );
            Some(if start == end { format!("line {start}") } else { format!("lines {start} to {end}") })
        };
        let what = match sides.map(span) {
            [Some(old), Some(new)] if old == new => old,
            [Some(old), Some(new)] => format!("{old}, now {new}"),
            [Some(old), None] => format!("{old}, removed"),
            [_, new] => format!("{}, added", new.unwrap_or_default()),
        };
        self.add(Difference {
            what: format!("{prefix}{what}"),
            texts: sides.map(|units| units.iter().map(&text).collect::<Vec<_>>().join("\n")),
            places: sides
                .map(|units| units.iter().flat_map(|unit| unit.lines.clone().map(unit.place)).collect()),
        });
    }
}
