use std::collections::BTreeSet;

use proptest::prelude::*;

use super::{Ink, LadderDrawing, Layout, Live, Point, Shape};
use crate::grid::Pos;
use crate::project::Project;
use crate::relay::{Coil, CoilAction, Command, Kind, Logic, Machine, Snapshot, Value};
use crate::sim::SCAN_PERIOD;
use crate::testing::random::{self, INPUTS};
use crate::testing::{at, lines, project, seeded};

fn draw(project: &Project, live: Option<Live>) -> (Layout, Vec<Shape>) {
    let ladder = project.as_relay().program.ladder();
    let layout = Layout::new(project, ladder.len().max(2), 900.0);
    let shapes = LadderDrawing::draw(project.as_relay(), &layout, 0..layout.rows(), live);
    (layout, shapes)
}

/// The ink of the straight line that starts at `from` and heads right or down.
fn ink_from(shapes: &[Shape], from: Point, downwards: bool) -> Option<Ink> {
    shapes.iter().find_map(|shape| match shape {
        Shape::Path { points, ink } if points.len() == 2 && points[0] == from => {
            ((points[1][0] == from[0]) == downwards).then_some(*ink)
        }
        _ => None,
    })
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn the_links_drawn_are_the_links_executed(ladder in random::ladder(&INPUTS), scans in prop::collection::vec(0..32_u8, 3)) {
        let mut project = project("");
        project.as_relay_mut().program.logic = Logic::Ladder(ladder.clone());
        // An output of its own on each line tells what power the engine brought there.
        let outputs: Vec<_> = Kind::Q.addresses().take(ladder.len()).enumerate().collect();
        for &(line, address) in &outputs {
            project.as_relay_mut().set_coil(line, Coil { action: CoilAction::Output, address });
        }
        let mut machine = Machine::unchecked(&project.as_relay().program);
        machine.apply(Command::Run).unwrap();
        for inputs in scans {
            for (bit, input) in INPUTS.map(at).into_iter().enumerate() {
                machine.apply(Command::Write(input, Value::Bit(inputs >> bit & 1 == 1))).unwrap();
            }
            machine.scan(SCAN_PERIOD);
            let (layout, shapes) = draw(&project, Some(Live { snapshot: &machine.snapshot(), same_program: true, shown: &Default::default() }));
            for &(line, output) in &outputs {
                let lead = ink_from(&shapes, [layout.left(ladder.columns()), layout.wire(line)], false);
                prop_assert_eq!(lead, Some(if machine.bit(output) { Ink::Powered } else { Ink::Unpowered }), "{}", lines(&ladder));
                for column in 0..ladder.columns() {
                    let drawn = ink_from(&shapes, [layout.left(column + 1), layout.wire(line)], true).is_some();
                    prop_assert_eq!(drawn, ladder.cell(Pos::new(line + 1, column)).link);
                }
            }
        }
    }
}

#[test]
fn what_was_not_reported_is_drawn_as_unknown() {
    let project = project("ladder; I01 I02 --- (Q01)");
    let mut snapshot = Snapshot::unknown(true);
    snapshot.record(at("I01"), Value::Bit(true));
    let inks = |same_program| {
        let (layout, shapes) =
            draw(&project, Some(Live { snapshot: &snapshot, same_program, shown: &Default::default() }));
        [1, 2].map(|column| ink_from(&shapes, [layout.left(column), layout.wire(0)], false).unwrap())
    };
    assert_eq!(inks(true), [Ink::Powered, Ink::Unknown]);
    assert_eq!(inks(false), [Ink::Unknown, Ink::Unknown]);
}

#[test]
fn only_the_lines_asked_for_are_laid_out() {
    let project = project(&format!("ladder; {}", "I01 --- --- (Q01);".repeat(600)));
    let layout = Layout::new(&project, 600, 900.0);
    let number = |shape| match shape {
        Shape::Text { text, .. } => text.parse::<usize>().ok(),
        _ => None,
    };
    let numbers: BTreeSet<_> = LadderDrawing::draw(project.as_relay(), &layout, 300..303, None)
        .into_iter()
        .filter_map(number)
        .collect();
    assert_eq!(numbers, [301, 302, 303].into());
}
