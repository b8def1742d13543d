//! The front, operated as a test in a listing operates it.

mod appendix;
mod menus;
mod typist;

use std::time::Duration;

use proptest::prelude::*;

use crate::relay::hmi::{Cursor, Lcd};
use crate::relay::{Command, Finding, Key, Keystroke, Machine, check};
use crate::testing::{at, passes, project, seeded};

const DELAY: &str =
    "T01 mode=1 base=0.1s preset=50; H01 mode=2 line1=\"Delay {T01.preset.unit}\" line2=\"Pump {M01}\";
                     ladder; I01 --- --- (T01); T01 --- --- (Q01); --- --- --- (H01); M01 --- --- (Q02)";

fn keys(names: &str) -> String {
    names.split(' ').map(|name| format!("key {name}; ")).collect()
}

struct Front(Machine);

impl Front {
    fn running(listing: &str) -> Self {
        let mut machine = Machine::new(&project(listing).as_relay().program).unwrap();
        machine.apply(Command::Run).unwrap();
        machine.scan(Duration::from_millis(10));
        Self(machine)
    }

    /// In STOP.
    fn holding(listing: &str) -> Self {
        Self(Machine::new(&project(listing).as_relay().program).unwrap())
    }

    /// Opens an item of the main menu, from a status page.
    fn open(&mut self, item: &str) -> [String; 4] {
        self.press("ESC");
        let is_found = (0..25).any(|_| {
            self.rows("").contains(&format!(">{item}")) || self.rows("DOWN").contains(&format!(">{item}"))
        });
        assert!(is_found, "the menu has no {item}");
        self.rows("OK")
    }

    /// A name may end in a count, as `UP*3` does.
    fn press(&mut self, names: &str) -> Lcd {
        let repeated = |word| match str::split_once(word, '*') {
            Some((name, count)) => vec![name; count.parse().unwrap()],
            None => vec![word],
        };
        for name in names.split_whitespace().flat_map(repeated) {
            self.0.apply(Command::Press(name.parse().unwrap())).unwrap();
            self.0.scan(Duration::from_millis(10));
        }
        self.0.display().unwrap()
    }

    fn rows(&mut self, names: &str) -> [String; 4] {
        let lcd = self.press(names);
        std::array::from_fn(|row| lcd.text(row).trim_end().to_owned())
    }
}

#[test]
fn a_timer_obeys_a_preset_that_was_keyed_in() {
    let edit = keys("SEL SEL UP LEFT DOWN DOWN DOWN OK OK");
    passes(
        DELAY,
        &format!(
            "scan; expect lcd 1 \"Delay 005.0Sec\"; {edit} expect lcd 1 \"Delay 002.1Sec\";
             set I01 on; wait 2.1s; expect Q01 off; scan; expect Q01 on;
             power-cycle; scan; expect lcd 1 \"002.1\""
        ),
    );
}

#[test]
fn a_screen_goes_through_the_four_states_and_stores_only_on_ok() {
    let mut front = Front::running(DELAY);
    let cursor = |column, is_editing| Some(Cursor { row: 0, column, is_editing });
    assert_eq!(front.press("").cursor, None);
    assert_eq!(front.press("SEL").cursor, cursor(10, false));
    assert_eq!(front.press("SEL").cursor, cursor(10, true));
    assert_eq!(front.rows("DOWN")[0], "Delay 005.9Sec");
    assert_eq!(front.0.program().blocks[&at("T01")].to_string(), "mode=1 base=0.1s preset=50");
    assert_eq!(front.rows("ESC")[0], "Delay 005.0Sec");
    assert_eq!(front.press("ESC").cursor, None);
    // SEL in the third state makes the preset follow a value.
    assert_eq!(front.rows("SEL SEL SEL UP")[0], "Delay V02  Sec");
    front.press("OK");
    assert_eq!(front.0.program().blocks[&at("T01")].to_string(), "mode=1 base=0.1s preset=V02");
}

#[test]
fn a_running_timer_keeps_its_time_when_its_preset_changes() {
    let edit = keys("SEL SEL LEFT UP OK OK");
    passes(
        DELAY,
        &format!(
            "set I01 on; wait 3s; {edit} expect T01 31; wait 2.8s; expect Q01 off; wait 0.1s; expect Q01 on"
        ),
    );
}

#[test]
fn the_keys_switch_a_relay_on_a_screen() {
    let edit = keys("SEL DOWN SEL UP");
    passes(DELAY, &format!("scan; {edit} expect lcd 2 \"Pump ON\"; expect Q02 off; key OK; expect Q02 on"));
}

#[test]
fn a_value_out_of_range_stays_open_and_changes_nothing() {
    let mut front = Front::running(
        "R01 mode=1 days=MO-FR on=08:00 off=17:00; H01 mode=2 line1=\"{R01.on}\"; ladder; --- --- --- (H01); --- --- --- (R01)",
    );
    let lcd = front.press("SEL SEL LEFT LEFT LEFT UP UP OK");
    assert!(lcd.text(0).starts_with("28:00") && lcd.cursor.unwrap().is_editing);
    assert_eq!(front.rows("ESC")[0], "08:00");
}

#[test]
fn the_arrows_page_through_enabled_screens_and_sel_calls_those_of_mode_1() {
    let screens = "H01 mode=2 line1=\"one\"; H02 mode=1 line1=\"two\"; H03 mode=2 line1=\"three\"; H04 mode=1 line1=\"four\";
                   ladder; I01 --- --- (H01); I03 --- --- (H03)";
    passes(
        screens,
        "set I03 on; scan; expect lcd 1 three; set I01 on; scan; expect lcd 1 one; key DOWN; expect lcd 1 three;
         key DOWN; expect lcd 1 one; set I01 off; set I03 off; scan; expect lcd 4 RUN;
         key SEL; expect lcd 1 two; key DOWN; expect lcd 1 four; key DOWN; expect lcd 1 two; key ESC; expect lcd 4 RUN;
         set I01 on; scan; stop; expect lcd 4 STOP",
    );
}

#[test]
fn the_status_page_inverts_what_is_on_and_drd8_hides_pages() {
    let mut front = Front::running("ladder; --- --- --- (Q03); --- --- --- (M11)");
    assert_eq!(front.rows(""), ["I.123456789ABC", "Q.12345678", "", "RUN     MO 12:00"]);
    assert_eq!(front.press("").inverted, [0, 1 << 4, 0, 0]);
    assert_eq!(front.rows("DOWN"), ["M0x", " 123456789ABCDEF", "M1x", "0123456789ABCDEF"]);
    assert_eq!(front.press("").inverted, [0, 0, 0, 1 << 1]);
    // Bits 2 to 5 are the four pages of M.
    passes("ladder", "set DRD8 60; key DOWN; expect lcd 1 N0x");
    passes("ladder", "set DRD8 16383; set A02 250; key DOWN; expect lcd 2 \"A02=2.50V\"");
}

#[test]
fn temperatures_can_be_read_in_fahrenheit() {
    passes(
        "expansion 4pt=1; ladder",
        "set DRD8 16383; set AT01 1000; set AT02 -400; key DOWN; key DOWN; expect lcd 1 \"100.0°C\";
         key RIGHT; expect lcd 1 \"212.0°F\"; expect lcd 2 \"-0040.0°F\"",
    );
}

#[test]
fn an_error_is_shown_and_stops_the_program_unless_it_is_a_warning() {
    let lamp = "ladder; --- --- --- (Q01)";
    passes(
        lamp,
        "error EXT; scan; expect lcd 2 \"EXT. ERROR\"; expect Q01 off; error none; run; scan; expect Q01 on",
    );
    passes(
        lamp,
        "error RTC; scan; expect lcd 2 \"RTC ERROR\"; expect Q01 on; key ESC; expect lcd 4 \"MO 12:00\"",
    );
    passes(&format!("setting io-alarm=off; {lamp}"), "error EXT; scan; expect Q01 on");
}

#[test]
fn the_backlight_goes_out_ten_seconds_after_a_key_unless_it_is_set_on() {
    for (setting, stays) in [("off", false), ("on", true)] {
        let mut front = Front::running(&format!("setting backlight={setting}; ladder"));
        front.press("OK");
        front.0.scan(Duration::from_secs(9));
        assert!(front.press("").is_lit);
        front.0.scan(Duration::from_secs(1));
        assert_eq!(front.press("").is_lit, stays);
    }
}

#[test]
fn a_screen_with_a_number_records_one_message_each_time_it_comes_on() {
    let listing = "C01 mode=2 preset=9; H01 mode=2 phone=\"+441234\" line2=\"Trip {C01}\"; ladder; I01 --- --- (C01); I01 --- --- (H01)";
    passes(listing, "pulse I01 2; expect sms \"Trip 000002\"");
    let mut front = Front::running(&listing.replace("I01", "i01"));
    assert_eq!(front.rows("OK OK")[0], "+441234");
    assert_eq!(front.0.snapshot().messages.iter().map(|sent| &*sent.phone).collect::<Vec<_>>(), ["+441234"]);
}

#[test]
fn the_arrows_are_inputs_only_with_z_keys_and_outside_the_menu() {
    let toggle = "ladder; Z03 --- --- (P Q01)";
    passes(
        &format!("setting z-keys=on; {toggle}"),
        "key DOWN; expect Q01 on; key ESC; key DOWN; expect Q01 on",
    );
    passes("ladder", "key DOWN; expect lcd 1 M0x");
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn whatever_the_keys_do_a_program_with_errors_never_runs(item in 0..13_usize, is_running: bool, strokes in prop::collection::vec((0..12_usize, prop::bool::weighted(0.1)), 300)) {
        let blocks = "expansion digital=1 4ai=1 4pt=1; R01 mode=1 days=MO-FR on=08:00 off=17:00; AS01 v1=-5 v2=T01 v3=0";
        let mut front = Front::running(&format!("{blocks}; {DELAY}; I02 --- --- (R01); X01 --- --- (AS01)"));
        if !is_running {
            front.0.apply(Command::Stop).unwrap();
        }
        front.press(&format!("ESC DOWN*{} OK", item.saturating_sub(4)));
        for (key, with_sel) in strokes {
            let key = [&Key::ALL[..], &[Key::Sel, Key::Ok, Key::Down, Key::Up]].concat()[key];
            front.0.apply(Command::Press(Keystroke { key, with_sel })).unwrap();
            front.press("");
            front.0.scan(Duration::from_millis(10));
        }
        prop_assert!(!front.0.is_running() || !check(front.0.program()).iter().any(Finding::is_error));
    }
}
