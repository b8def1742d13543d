use std::collections::BTreeMap;

use proptest::collection::vec;
use proptest::prelude::*;

use super::{End, FbdDrawing, Placed, Sheet};
use crate::diagram::{Ink, Live, Shape};
use crate::project::{EXAMPLES, RelayProject};
use crate::relay::fbd::{Bounds, NodeId, Spot};
use crate::relay::{Snapshot, Value};
use crate::testing::{at, project, seeded};

/// Each wire runs at right angles from its pin to its own start, through nothing, and touches other wires only to cross.
#[track_caller]
fn assert_wires_are_true(sheet: &Sheet) {
    let mut taken = BTreeMap::new();
    for net in &sheet.nets {
        for (index, (pin, corners)) in net.branches.iter().enumerate() {
            let (first, last) = (corners[0], corners[corners.len() - 1]);
            assert_eq!((Some(first), sheet.links[pin].from), (sheet.tip(End::In(*pin)), Some(net.from)));
            let is_on_earlier = net
                .segments()
                .take_while(|(other, _)| other != pin)
                .any(|(_, wire)| wire.nearest(last) == last);
            assert!(if index == 0 { Some(last) == sheet.tip(End::Out(net.from)) } else { is_on_earlier });
        }
        for (pin, wire) in net.segments() {
            assert!(wire.min.x == wire.max.x || wire.min.y == wire.max.y);
            assert!(
                sheet.nodes.values().all(|node| !node.frame().touches(wire)),
                "the wire to {pin:?} touches a block"
            );
            for spot in (wire.min.x..=wire.max.x)
                .flat_map(|x| (wire.min.y..=wire.max.y).map(move |y| Spot::new(x, y)))
            {
                let is_end = spot == wire.min || spot == wire.max;
                for upright in [false, true]
                    .into_iter()
                    .filter(|&upright| is_end || upright == (wire.min.x == wire.max.x))
                {
                    assert_eq!(
                        *taken.entry((spot, upright)).or_insert(net.from),
                        net.from,
                        "two signals meet at {spot:?}"
                    );
                }
            }
        }
    }
    for pin in sheet.links.keys() {
        let wires = sheet.nets.iter().flat_map(|net| &net.branches).filter(|(end, _)| end == pin).count();
        assert_eq!(wires + sheet.labels.iter().filter(|label| label.end == End::In(*pin)).count(), 1);
    }
}

#[track_caller]
fn assert_is_tidy(project: &RelayProject) {
    let sheet = Sheet::new(project);
    assert_wires_are_true(&sheet);
    let frames: Vec<_> =
        sheet.nodes.values().map(Placed::frame).chain(sheet.labels.iter().map(|label| label.frame)).collect();
    for (index, frame) in frames.iter().enumerate() {
        assert!(frames[..index].iter().all(|other| !other.overlaps(*frame)), "{frame:?} overlaps");
    }
    for (_, wire) in sheet.nets.iter().flat_map(|net| net.segments()) {
        assert!(sheet.labels.iter().all(|label| !label.frame.overlaps(wire)));
    }
}

#[test]
fn every_example_is_tidy_as_a_diagram_and_draws_all_its_wires() {
    for example in EXAMPLES {
        let project = example.load().unwrap().project;
        let Some(own) = project.relay() else { continue };
        let project = own.converted_to_fbd().map_or(project, |(diagram, _)| diagram.into());
        assert_is_tidy(project.as_relay());
        let sheet = Sheet::new(project.as_relay());
        assert_eq!(
            sheet.nets.iter().map(|net| net.branches.len()).sum::<usize>(),
            sheet.links.values().filter_map(|link| link.wire()).count()
        );
    }
}

#[test]
fn a_wire_goes_round_a_block_and_a_branch_has_a_dot() {
    let sheet = Sheet::new(
        project("fbd; B001 = NOT(I01) @ 0,0; B002 = AND(I02) @ 30,-1; Q01 = B001 @ 50,2; Q02 = B001 @ 50,20")
            .as_relay(),
    );
    assert_wires_are_true(&sheet);
    assert_eq!((sheet.nets[0].branches.len(), sheet.nets[0].junctions().count()), (2, 1));
    assert!(sheet.nets[0].branches[0].1.len() > 2);
}

#[test]
fn a_cut_wire_is_a_pair_of_labels() {
    let sheet = Sheet::new(
        project("symbol B001 Ready; fbd; B001 = NOT(Hi) @ 0,0; Q01 = B001 @ 90,2 cut=1").as_relay(),
    );
    let labels: Vec<_> = sheet
        .labels
        .iter()
        .skip(1)
        .map(|label| format!("{} {} {}", label.end.node(), label.signal, label.name))
        .collect();
    assert_eq!(
        (labels, sheet.nets.len()),
        (vec!["coil Q01 B001 Ready".to_owned(), "block B001 B001 ".to_owned()], 0)
    );
}

#[test]
fn wires_follow_a_drag_and_make_way_for_it() {
    let sheet = Sheet::new(
        project("fbd; B001 = NOT(I01) @ 0,0; Q01 = B001 @ 70,2; B002 = NOT(I02) @ 30,20; Q02 = B002 @ 70,22")
            .as_relay(),
    );
    let moved = sheet.moved(&[NodeId::Block(at("B002"))].into(), Spot::new(5, -20));
    assert_wires_are_true(&moved);
    assert!(moved.nets.iter().all(|net| net.branches[0].1.len() > 2));
}

#[test]
fn wires_show_their_level_unless_another_program_runs() {
    let project = project("fbd; B001 = NOT(I01) @ 0,0; Q01 = B001 @ 20,2");
    let (sheet, mut snapshot) = (Sheet::new(project.as_relay()), Snapshot::unknown(true));
    snapshot.record(at("B001"), Value::Bit(true));
    let wire = |same_program| {
        let view = Bounds::between(Spot::new(-50, -50), Spot::new(50, 50));
        match FbdDrawing::draw(
            project.as_relay(),
            &sheet,
            view,
            Some(Live { snapshot: &snapshot, same_program, shown: &Default::default() }),
            true,
        )[0]
        {
            Shape::Path { ink, .. } => ink,
            _ => unreachable!(),
        }
    };
    assert_eq!([wire(true), wire(false)], [Ink::Powered, Ink::Unknown]);
}

/// Gates and timers that feed one another at random, loops included.
fn tangle(picks: &[(u8, u8, u8)], place: impl Fn(usize) -> String) -> RelayProject {
    let source = |pick: u8| {
        if pick > 170 { "I01".to_owned() } else { format!("B{:03}", usize::from(pick) % picks.len() + 1) }
    };
    let (mut declared, mut drawn) = (String::new(), String::new());
    for (number, &(kind, a, b)) in (1..).zip(picks) {
        if kind % 4 == 0 {
            declared += &format!(
                "T{number:02X} mode=2 preset=T{:02X} reset={}; ",
                usize::from(kind) % picks.len() + 1,
                source(b)
            );
            drawn += &format!("B{number:03} = T{number:02X}({}) {}; ", source(a), place(number));
        } else {
            drawn += &format!("B{number:03} = AND({}, {}) {}; ", source(a), source(b), place(number));
        }
    }
    crate::testing::relay(&format!("{declared} fbd; {drawn}"))
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn automatic_layout_is_tidy(picks in vec(any::<(u8, u8, u8)>(), 1..25)) {
        assert_is_tidy(&tangle(&picks, |_| String::new()));
    }

    #[test]
    fn wires_are_true_wherever_blocks_stand(picks in vec(any::<(u8, u8, u8)>(), 1..10), spots in vec((0..120, 0..60), 10)) {
        assert_wires_are_true(&Sheet::new(&tangle(&picks, |number| format!("@ {},{}", spots[number].0, spots[number].1))));
    }
}
