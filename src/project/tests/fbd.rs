//! Diagrams as text, and their edits.

use std::collections::BTreeSet;

use proptest::prelude::*;

use crate::project::{Project, differences, from_ron, listing, to_ron};
use crate::relay::fbd::{ExecutionOrder, Gate, NodeId, Outlet, Part, Port, Side, Signal, Spot};
use crate::relay::{Kind, Model};
use crate::testing::{all_tests_pass, at, logic, project, random, seeded};

fn block(number: &str) -> NodeId {
    NodeId::Block(at(number))
}

fn blocks(numbers: &[&str]) -> BTreeSet<NodeId> {
    numbers.iter().copied().map(block).collect()
}

#[test]
fn a_mistake_is_named_with_its_line_and_remedy() {
    for (text, expected) in [
        ("B001 = AND(i01)", "`i01` would be a closed contact"),
        ("B001 = XOR(I01, I02, I03)", "this has 3 inputs and takes 2"),
        ("B001 = UND(I01)", "`UND` is not a gate"),
        ("B001 = AND(NOT(I01))", "a block is one gate or function"),
        ("B001 = BOOLEAN(I01)", "BOOLEAN begins with its table"),
        ("B501 = NOT(I01)", "there is no B501"),
        ("B001 = Q01(I01)", "Q01 is not a function block"),
        ("Q01 = NOT(I01)", "a coil takes one signal"),
        ("AQ01 = A01", "AQ01 takes its value in a declaration"),
        ("T01 mode=1", "declarations come first"),
        ("Q01 = I01 @ 5", "a place is two whole numbers"),
        ("Q01 = I01 @ 5,5 cut=2", "this has no pin `2`"),
    ] {
        let message = listing::parse(&format!("model SMT-CD-R20-V4\nfbd\n{text}")).unwrap_err().to_string();
        assert!(message.starts_with(&format!("line 3: {expected}")), "{message}");
    }
}

#[test]
fn the_frozen_diagram_of_version_1_opens_whole() {
    let files = [
        from_ron(include_str!("../../../tests/frozen/diagram-1.ron")),
        listing::parse(include_str!("../../../tests/frozen/diagram-1.lad")),
    ];
    for project in files.map(|loaded| loaded.unwrap().project) {
        assert_eq!(
            logic(&project),
            "B001 = OR(I01, Nop, Q01); B002 = BOOLEAN(0002, B001, I02); B260 = TFA(B002); Q01 = B002; Q02 = B260; AQ01"
        );
        let links = project.as_relay().program.links();
        let drawn: Vec<_> = links
            .iter()
            .map(|link| {
                link.from.map_or("-".to_owned(), |from| {
                    format!("{}{}", from.node, if link.is_cut { " cut" } else { "" })
                })
            })
            .collect();
        assert_eq!(
            drawn,
            [
                "input flag 3",
                "coil Q01",
                "block B001",
                "-",
                "block B002",
                "block B001 cut",
                "block B002",
                "block B260",
                "block B260"
            ]
        );
        let comment = project.as_relay().program.node(NodeId::Comment(0)).unwrap();
        assert_eq!(
            (&comment.part, comment.at),
            (&Part::Comment("Seal-in # 1\nsecond row".to_owned()), Spot::new(-3, -6))
        );
        all_tests_pass(&project);
    }
}

#[test]
fn deleting_a_block_takes_its_wires_and_parameters_along() {
    let mut project = project(
        "T01 mode=1 preset=1 reset=B001; G01 mode=4 x=C01 ref=1; C01 preset=2; fbd; B001 = C01(I01); B002 = T01(B001); B003 = G01(Hi)",
    );
    project.as_relay_mut().program.remove(&blocks(&["B001"]));
    assert_eq!(logic(&project), "B002 = T01(); B003 = G01(Hi)");
    let params: Vec<_> = project.as_relay().program.blocks.values().map(ToString::to_string).collect();
    assert_eq!(params, ["mode=1 preset=1", "mode=4 ref=1"]);
}

#[test]
fn a_new_mode_leaves_wires_on_their_pins_and_pushes_others_down() {
    let mut project =
        project("T01 mode=2 preset=A01 reset=I02; fbd; B001 = T01(I01) @ 0,0; Q01 = B001 @ 0,11");
    let (before, mut timer) =
        (project.as_relay().program.links(), project.as_relay().program.blocks[&at("T01")].clone());
    timer.set_mode(8);
    project.as_relay_mut().set_block(at("T01"), timer);
    assert_eq!(project.as_relay().program.links(), before);
    assert_eq!(project.as_relay().program.node(NodeId::Coil(at("Q01"), 0)).unwrap().at, Spot::new(0, 13));
}

#[test]
fn a_new_address_takes_parameters_and_readers_along() {
    let mut project = project(
        "T01 preset=7; G01 mode=4 x=T01 ref=1; fbd; B001 = T01(I01); B002 = G01(T01); in1 = I05 @ 0,50; Q01 = I05 @ 30,50 1=in1",
    );
    project.as_relay_mut().program.readdress(block("B001"), at("T20")).unwrap();
    project.as_relay_mut().program.readdress(NodeId::Input(1), at("I06")).unwrap();
    assert_eq!(logic(&project), "B001 = T20(I01); B002 = G01(T20); Q01 = I06");
    assert_eq!(project.as_relay().program.blocks[&at("G01")].to_string(), "mode=4 x=T20 ref=1");
    assert!(
        project
            .as_relay_mut()
            .program
            .readdress(block("B001"), at("C01"))
            .unwrap_err()
            .contains("another kind")
    );
    assert!(
        project
            .as_relay_mut()
            .program
            .readdress(NodeId::Input(1), at("A01"))
            .unwrap_err()
            .contains("is a number")
    );
}

#[test]
fn a_paste_takes_free_numbers_and_never_a_strangers_wire() {
    let source = project(
        "symbol T01 Delay; T01 mode=2 base=1s preset=7 reset=B002; fbd; B001 = NOT(I01); B002 = AND(B001, I02); B003 = T01(B002)",
    );
    let text = listing::copy_nodes(source.as_relay(), &blocks(&["B002", "B003"]));
    let mut target = project("T01 preset=1; fbd; B001 = T01(I05); B002 = NOT(I06)");
    let inserted =
        target.as_relay_mut().paste(&listing::parse_nodes(&text).unwrap(), Spot::default()).unwrap();
    assert_eq!(logic(&target), "B001 = T01(I05); B002 = NOT(I06); B003 = AND(Nop, I02); B004 = T02(B003)");
    assert_eq!(
        target.as_relay().program.blocks[&at("T02")].to_string(),
        "mode=2 base=1s preset=7 reset=B003"
    );
    assert_eq!(
        (
            inserted.dropped_wires,
            target.as_relay().symbols.name(at("T02")),
            target.as_relay().symbols.name(at("T01"))
        ),
        (1, "Delay", "")
    );
}

#[test]
fn moving_a_block_is_no_difference_but_a_wire_is() {
    let here = project("fbd; B001 = NOT(I01) @ 0,0; Q01 = B001 @ 20,0");
    let moved = project("fbd; B001 = NOT(I01) @ 5,5; Q01 = B001 @ 60,0 cut=1");
    assert!(
        differences(&here, &moved).is_empty()
            && here.as_relay().program.same_logic(&moved.as_relay().program)
    );
    let rewired = project("fbd; B001 = NOT(I02) @ 0,0; Q01 = B001 @ 20,0");
    assert_eq!(
        differences(&here, &rewired).iter().map(ToString::to_string).collect::<Vec<_>>(),
        ["block B001:\n- B001 = NOT(I01)\n+ B001 = NOT(I02)"]
    );
    assert!(!here.as_relay().program.same_logic(&rewired.as_relay().program));
}

#[test]
fn a_lamp_may_be_called_red_although_that_is_a_time_switch() {
    let project = project("symbol Q01 Red; fbd");
    assert_eq!(
        (project.as_relay().symbols.resolve("red"), project.as_relay().symbols.check()),
        (Ok(at("Q01")), vec![])
    );
}

fn apply(project: &mut Project, (what, a, b, text): (u8, usize, usize, String)) {
    let ids: Vec<_> = project.as_relay().program.nodes().map(|(id, _)| id).collect();
    let (spot, pick) =
        (Spot::new(a as i32 - 30, b as i32 - 30), |n: usize| ids.get(n % ids.len().max(1)).copied());
    let addresses = ["I01", "A01", "Q01", "M01", "T01", "T02", "G01", "AS01", "AQ01", "S01"].map(at);
    let (address, some): (_, BTreeSet<_>) =
        (addresses[a % addresses.len()], pick(a).into_iter().chain(pick(b)).collect());
    let pin = pick(b).and_then(|id| {
        let ports: Vec<_> = project.as_relay().program.outline(id)?.inlets().map(|(port, ..)| port).collect();
        Some(id.pin(*ports.get(a % ports.len().max(1))?))
    });
    match (what, pick(a), pin) {
        (0 | 1, ..) => drop(project.as_relay_mut().add_node(
            Part::Gate(if b % 9 == 0 { Gate::Boolean(a as u16) } else { Gate::ALL[b % 11] }),
            spot,
        )),
        (2, ..) => drop(project.as_relay_mut().add_node(Part::Input(Signal::of(address)), spot)),
        (3 | 4, ..) if address.kind().has_coil() || address.kind() == Kind::AQ => {
            drop(project.as_relay_mut().add_node(Part::running(address), spot))
        }
        (5, ..) => drop(project.as_relay_mut().add_node(Part::Comment(text), spot)),
        (6..=9, Some(node), Some(pin)) => {
            let from = Outlet { node, is_value: what == 9 };
            if let Some(signal) =
                project.as_relay().program.signal_from(from).filter(|_| {
                    project.as_relay().program.outline(node).unwrap().outlet(from.is_value).is_some()
                })
            {
                let lit = [
                    project.as_relay().program.takers(signal).contains(&pin),
                    project.as_relay().program.givers(pin).contains(&from),
                ];
                assert_eq!([project.as_relay_mut().program.connect(from, pin).is_ok(); 2], lit);
            }
        }
        (10, _, Some(pin)) => project.as_relay_mut().program.set_cut(pin, true),
        (11, ..) => project.as_relay_mut().program.remove(&some),
        (12, ..) => project.as_relay_mut().program.shift(&some, spot),
        (13, ..) => project.as_relay_mut().program.align(&some, Side::Left),
        (14, ..) => drop(project.as_relay_mut().duplicate(&some, spot)),
        (15, Some(_), _) => drop({
            let clip = listing::parse_nodes(&listing::copy_nodes(project.as_relay(), &some)).unwrap();
            project.as_relay_mut().paste(&clip, spot)
        }),
        (16, Some(id), _) => {
            drop(project.as_relay_mut().program.readdress(id, addresses[b % addresses.len()]))
        }
        (17, ..) => {
            let captions = project.as_relay().program.captions();
            project.as_relay_mut().program.arrange(&ids.iter().copied().collect(), spot, &captions);
        }
        (18, ..) => {
            if let Some(mut timer) = project.as_relay().program.blocks.get(&at("T01")).cloned() {
                timer.set_mode(b as u8 % 9);
                project.as_relay_mut().set_block(at("T01"), timer);
            }
        }
        (19, _, Some(pin)) if pin.port == Port::FIRST => {
            drop(project.as_relay_mut().program.feed(pin, Signal::Hi))
        }
        _ => {}
    }
}

proptest! {
    #![proptest_config(seeded(120))]

    #[test]
    fn every_edited_diagram_survives_both_formats(edits in prop::collection::vec((0..20_u8, 0..60_usize, 0..60_usize, random::text()), 1..50)) {
        let mut project = Project::from(crate::project::RelayProject::new_fbd(Model::standard()));
        for edit in edits {
            apply(&mut project, edit);
            prop_assert_eq!(&from_ron(&to_ron(&project)).unwrap().project, &project);
            let text = listing::format(&project);
            prop_assert_eq!(&listing::parse(&text).unwrap().project, &project, "{}", text);
            prop_assert!(ExecutionOrder::of(&project.as_relay().program).loops.is_empty(), "{}", text);
            let mut read = project.as_relay().program.read_addresses().into_iter().filter(|address| address.kind() == Kind::B);
            prop_assert!(read.all(|number| project.as_relay().program.has(number)), "{}", text);
        }
    }
}
