//! Findings and limits.

use crate::relay::fbd::Budget;
use crate::relay::{Kind, check};
use crate::testing::project;

fn findings(text: &str) -> Vec<String> {
    check(&project(text).as_relay().program).iter().map(ToString::to_string).collect()
}

#[test]
fn the_manuals_example_takes_6_blocks_and_55_bytes() {
    let text = "T01 mode=7 preset=1; T02 mode=7 preset=1; C01 mode=1 preset=5; MD01 v1=A01 v2=1 v3=1; DR01 preset=MD01;
                fbd; B001 = AND(I01, M01); B002 = T01(B001); B003 = C01(B002); B004 = NOT(I02); B005 = MD01(Hi); B006 = DR01(Hi); N01 = B003";
    let functions = [(Kind::T, 2), (Kind::C, 1), (Kind::MD, 1), (Kind::DR, 1)].into();
    assert_eq!(Budget::of(&project(text).as_relay().program), Budget { blocks: 6, bytes: 55, functions });
}

#[test]
fn each_mistake_is_found_at_its_place() {
    for (text, expected) in [
        ("fbd; B001 = AND()", "error: block B001: it has no input"),
        ("fbd; Q01 = Nop", "error: coil Q01: it has no input"),
        ("T01 base=1s preset=1; fbd; B007 = T01()", "error: block B007: nothing enables it"),
        (
            "fbd; B003 = NOT(B001); B002 = NOT(B003); B001 = OR(I01, B002)",
            "error: block B001: the wires run in a loop, B001 to B003 to B002 to B001",
        ),
        ("fbd; B001 = NOT(B001)", "error: block B001: the wires run in a loop, B001 to B001"),
        (
            "T01 base=1s preset=1; fbd; B001 = NOT(T01); B002 = T01(B001)",
            "error: block B001: the wires run in a loop",
        ),
        ("fbd; Q01 = B009", "error: coil Q01: there is no block B009"),
        (
            "T01 mode=2 base=1s preset=1 reset=B009; fbd; B001 = T01(I01)",
            "error: timer T01: `reset`: there is no block B009",
        ),
        ("fbd; B001 = AND(A01)", "error: block B001: A01, analog input, has no contact"),
        ("fbd; I01 = I02", "error: coil I01: I01 cannot be a coil"),
        ("fbd; B001 = T01(I01)", "error: block B001: T01 has no parameters"),
        ("T01 base=1s preset=1; fbd; T01 = I01", "error: coil T01: T01 is a function block"),
        (
            "T01 base=1s preset=1; fbd; B001 = T01(I01); B002 = T01(I02)",
            "error: block B002: block B001 is T01 already",
        ),
        ("model SG2-20HR-D; fbd; B261 = NOT(I01)", "error: block B261: the SG2-20HR-D has 260 blocks"),
        (
            "fbd; Q01 = I01; Q01 = I02",
            "warning: coil Q01, copy 2: coil Q01 is drawn too, and the last write wins",
        ),
        ("fbd; Q01 = M05", "warning: coil Q01: M05 is read but never written"),
        ("C20 mode=3 preset=1; fbd; B001 = C20(I01)", "warning: block B001: only C01 to C1F are retained"),
        (
            "T20 base=1s preset=1; ladder; I01 --- --- (T20)",
            "error: line 001, coil: a ladder has no T20. Use T01 to T1F",
        ),
        (
            "ladder; B001 --- --- (Q01)",
            "error: line 001, cell 1: B001 is a block of a function block diagram",
        ),
    ] {
        let found = findings(text);
        assert!(found.len() == 1 && found[0].starts_with(expected), "{text}: {found:#?}");
    }
}

#[test]
fn open_inputs_unused_outputs_and_loops_through_coils_or_parameters_are_legal() {
    let text = "T01 mode=2 base=1s preset=1 reset=B003; fbd; B001 = OR(Nop, Q01); B002 = T01(B001); B003 = AND(B002); B004 = NOT(I01); Q01 = B001";
    assert_eq!(findings(text), [""; 0]);
}

#[test]
fn an_sg2_is_warned_about_the_lower_of_its_manuals_two_limits() {
    // A multiplexer takes 17 bytes.
    let text = |model: &str, multiplexers: usize| {
        let declared: String =
            (1..=multiplexers).map(|n| format!("MX{n:02X} v0=1 v1=1 v2=1 v3=1; ")).collect();
        let drawn: String = (1..=multiplexers).map(|n| format!("B{n:03} = MX{n:02X}(Hi); ")).collect();
        format!("model {model}; {declared} fbd; {drawn}")
    };
    assert_eq!(findings(&text("SG2-20HR-D", 152)), [""; 0]);
    assert!(
        findings(&text("SG2-20HR-D", 153))[0].starts_with("warning: block B153: the blocks take 2601 bytes")
    );
    assert_eq!(findings(&text("SMT-CD-R20-V4", 250)), [""; 0]);
}
