use proptest::prelude::*;

use super::{Blank, Digits, Screen, ScreenLayout};
use crate::relay::blocks::Scale;
use crate::relay::{Place, check};
use crate::testing::{at, passes, project, seeded};

const PUMP: &str = "character 泵 FFFF000000000000000000000000000000000000000000000000000000000001";

/// What is found on H01, which has this first line.
fn findings(declarations: &str, line: &str) -> Vec<String> {
    let listing = format!(
        "{declarations}; C01 mode=1 preset=5; H01 mode=1 line1=\"{line}\"; ladder; I01 --- --- (C01)"
    );
    let found = check(&project(&listing).as_relay().program.clone())
        .into_iter()
        .filter(|finding| finding.place == Place::Block(at("H01")));
    found.map(|finding| finding.message).collect()
}

#[test]
fn fields_are_as_wide_as_their_range_and_never_show_part_of_a_number() {
    let (plain, signed) = (
        Digits { scale: Scale::PLAIN, range: 0..=9999 },
        Digits { scale: Scale::new(1, "°C"), range: -1000..=6000 },
    );
    assert_eq!([plain.text(37), plain.text(10_000), plain.text(-1)], ["0037", "####", "####"]);
    assert_eq!([signed.text(215), signed.text(-5)], [" 021.5", "-000.5"]);
    passes(
        "C01 mode=2 preset=5; H01 mode=2 line1=\"Bottles now {C01}\"; ladder; --- --- --- (H01); I01 --- --- (C01)",
        "scan; expect lcd 1 \"Bottles now ####\"",
    );
}

#[test]
fn a_screen_shows_bits_analog_values_the_clock_and_a_preset_that_follows_a_value() {
    passes(
        "T01 mode=1 base=1s preset=A01; H01 mode=2 line1=\"{I01} {T01.bit} {{x}\" line2=\"{A01.unit}\" line3=\"{day} {date}\" line4=\"{T01.preset} {time}\";
         ladder; --- --- --- (H01); I02 --- --- (T01)",
        "set I01 on; set A01 250; scan; expect lcd 1 \"ON  OFF {x}\"; expect lcd 2 \"2.50V\"; expect lcd 3 \"MO 26.01.05\"; expect lcd 4 \"0250 12:00\"",
    );
}

#[test]
fn overflow_overlap_and_lacking_characters_are_findings() {
    for (declarations, line, expected) in [
        ("", "Seventeen letters", "takes 17 columns"),
        ("", "Count{C01@4}", "overlaps something in column 4"),
        ("", "Насос", "Choose the Cyrillic set"),
        ("setting characters=cyrillic", "Çalış", "the display lacks `Çış`"),
        ("", "泵", "Draw it as a user character"),
        (PUMP, "123456789012345泵", "takes 17 columns"),
        ("", "{C01.size}", "is no field"),
        ("", "{X01}", "X01"),
    ] {
        let found = findings(declarations, line);
        assert!(found.len() == 1 && found[0].contains(expected), "{line}: {found:?}");
    }
    assert_eq!(
        [findings("setting characters=cyrillic", "Насос {C01}"), findings(PUMP, "泵 Grüße")],
        [[""; 0]; 2]
    );
}

#[test]
fn only_the_first_twenty_screens_take_a_telephone_number() {
    let errors = |screen| {
        check(&project(&format!("{screen} mode=1 phone=\"123\"; ladder")).as_relay().program.clone()).len()
    };
    assert_eq!([errors("H14"), errors("H15")], [0, 1]);
}

#[test]
fn a_user_character_takes_two_cells_of_dots() {
    let program = project(&format!("{PUMP}; H01 mode=1 line2=\" 泵\"; ladder")).as_relay().program.clone();
    let (.., screen) = program.screens().next().unwrap();
    let dots = ScreenLayout::of(&program, screen).show(&program, "", &Blank).dots(&program.characters);
    assert_eq!((dots[16], dots[17], dots[31]), (0xFFFF << 104, 0, 1 << 104));
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn a_layout_survives_being_written_as_text(line in "([a {}@泵]|\\{C01\\}|\\{I01@[1-9]\\}){0,8}") {
        let program = project(&format!("{PUMP}; C01 mode=1 preset=5; ladder")).as_relay().program.clone();
        let of = |lines| ScreenLayout::of(&program, &Screen { lines, phone: String::new() });
        let first = of([line, String::new(), String::new(), String::new()]);
        let second = of(first.lines());
        prop_assert_eq!(first.show(&program, "", &Blank), second.show(&program, "", &Blank));
        prop_assert_eq!(first.fields.len(), second.fields.len());
    }
}
