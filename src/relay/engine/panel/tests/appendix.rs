//! The key sequences and pictures of the SG2 manual's appendices A and B, on both families.

use super::Front;
use crate::testing::{at, lines};

const MODELS: [&str; 2] = ["model SG2-20HR-D; ladder", "model SMT-CD-R20-V4; ladder"];

/// Procedures 1 to 21.
fn keyed_example(listing: &str) -> Front {
    let mut front = Front::holding(listing);
    assert_eq!(front.rows("ESC"), [">LADDER", " FUN.BLOCK", " PARAMETER", " RUN"]);
    for (keys, first, second) in [
        ("OK", "", ""),
        ("SEL", "I01─", ""),
        ("UP*3", "Q01─", ""),
        ("SEL", "q01─", ""),
        ("RIGHT*2 UP*3", "q04─", ""),
        ("OK SEL UP*5 OK SEL RIGHT*2 UP*2 OK", "q04─M01─I03─", ""),
        ("SEL", "q04─M01─I03─(Q01", ""),
        ("OK RIGHT*3 RIGHT*3 SEL", "q04┬M01─I03─(Q01", "   ┴"),
        ("OK SEL DOWN*2", "q04┬M01─I03─(Q01", if listing.contains("SG2") { "   ┴R01─" } else { "   ┴G01─" }),
        (if listing.contains("SG2") { "" } else { "DOWN" }, "q04┬M01─I03─(Q01", "   ┴R01─"),
        ("SEL RIGHT*2 UP*2 OK SEL*3 OK", "q04┬M01─I03─(Q01", "   ┴r03─────"),
        ("SEL", "q04┬M01─I03─(Q01", "   ┴r03─────(Q01"),
        ("UP*5", "q04┬M01─I03─(Q01", "   ┴r03─────(C01"),
        ("RIGHT*2 UP*6", "q04┬M01─I03─(Q01", "   ┴r03─────(C07"),
    ] {
        assert_eq!(front.rows(keys)[..2], [first, second], "after {keys}");
    }
    assert_eq!(front.rows("OK"), ["   ┌1───────┐", "Low┤        │", "   │000000  ├C07", "Low┴────────┘"]);
    assert_eq!(front.rows("ESC")[1], "   ┴r03─────(C07");
    front
}

#[test]
fn appendix_a_gives_its_ladder() {
    for model in MODELS {
        let front = keyed_example(model);
        assert_eq!(lines(front.0.program().ladder()), "q04 M01 I03 (Q01); ... + r03 --- (C07)");
        assert_eq!(front.0.program().blocks[&at("C07")].to_string(), "mode=1 preset=0");
    }
}

#[test]
fn appendix_a_deletes_inserts_and_turns_pages() {
    let example = || keyed_example(MODELS[0]);
    assert_eq!(example().rows("DEL")[1], "   ┴r03─────");
    assert_eq!(example().rows("SEL+ESC")[3], "STOP    LINE 002");
    let mut front = example();
    assert_eq!(front.rows("SEL+DEL")[2..], ["CLEAR Ln 002", "ESC?         OK?"]);
    assert_eq!(front.rows("ESC")[1], "   ┴r03─────(C07");
    assert_eq!(front.rows("SEL+DEL OK")[..2], ["q04─M01─I03─(Q01", ""]);
    assert_eq!(example().rows("SEL+OK")[..3], ["q04┬M01─I03─(Q01", "   ┼", "   ┴r03─────(C07"]);
    assert_eq!(example().rows("SEL+DOWN SEL+ESC"), ["", "", "", "STOP    LINE 006"]);
    // ESC gives up what is being keyed in, and an address that does not exist stays open.
    assert_eq!(example().rows("SEL UP ESC")[1], "   ┴r03─────(C07");
    assert!(example().press("SEL LEFT UP*2 OK").cursor.unwrap().is_editing);
}

#[test]
fn appendix_b_sets_a_timer() {
    let mut front = Front::holding(MODELS[0]);
    assert_eq!(
        front.open("FUN.BLOCK"),
        ["   ┌1───────┐", "  1┤        │", "   │00.00Sec├T01", "   └────────┘"]
    );
    assert_eq!(front.rows("LEFT SEL UP*3 OK")[2], "   │00.03Sec├T01");
    front.press(&"LEFT SEL UP*3 OK ".repeat(3));
    front.press("SEL");
    for source in ["V01", "A01", "T01", "C01", "AT01", "AQ01", "DR01", "AS01", "MD01", "PI01", "MX01", "AR01"]
    {
        assert_eq!(front.rows("SEL")[2], format!("   │{source:5}Sec├T01"));
    }
    front.press("ESC UP SEL UP OK UP SEL UP*3 OK DOWN*3 RIGHT*2 SEL");
    for shown in ["I01", "i01", "Low", "I01"] {
        assert!(front.rows("SEL")[3].starts_with(shown));
    }
    assert_eq!(
        front.rows("UP*5 RIGHT*2 UP*3 OK"),
        ["   ┌4───────┐", "  2┤        │", "   │333.3Sec├T01", "M04┴────────┘"]
    );
    assert_eq!(front.0.program().blocks[&at("T01")].to_string(), "mode=4 base=0.1s preset=3333 reset=M04");
    assert_eq!(front.rows("SEL+UP")[2], "   │00.00Sec├T02");
    assert_eq!(front.rows("SEL+DOWN*2")[2], "   │00.00Sec├T1F");
    assert_eq!(front.rows("SEL RIGHT DOWN RIGHT UP*2 OK SEL+DEL")[2..], ["CLEAR BLOCK!", "ESC?         OK?"]);
    assert_eq!(front.rows("OK")[2], "   │00.00Sec├T01");
}

#[test]
fn appendix_b_steps_through_the_kinds_of_block() {
    let mut front = Front::holding(MODELS[0]);
    front.open("FUN.BLOCK");
    front.press("SEL");
    let words = |rows: [String; 4]| {
        rows.join(" ")
            .split(|letter| " ─│┌┐└┘├┤┴".contains(letter))
            .filter(|word| !word.is_empty())
            .collect::<Vec<_>>()
            .join(" ")
    };
    for page in [
        "1 Low 000000 C01 Low",
        "SU-SU 1 00:00 R01 00:00",
        "1 00.00 00.00 G01 00.00",
        "1 H01",
        "1 1 I01-I01 L01",
        "1 Low Low 00000ms P01 Low 00001ms 1",
        "1 Q01-Q01 S01 Low",
        "00000 Nop 00000 AS01 00000",
        "00000 Nop 00001 MD01 00001",
        "00000 Nop 00000 PI01 001.00 1",
        "00000 Low 00000 Low 00000 MX01 00000",
        "Low 00000 Nop Low 00000 AR01 1 20000 1",
        "1 00 0000 MU01 DR01",
    ] {
        assert_eq!(words(front.rows("SEL")), page);
    }
}
