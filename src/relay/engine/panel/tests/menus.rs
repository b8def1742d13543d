//! The main menu and what it opens. The expected texts are from the manuals' chapter on the keypad.

use super::{DELAY, Front, keys};
use crate::relay::{Command, Fault, MenuLanguage, Refusal};
use crate::testing::{at, passes};

fn menu(front: &mut Front) -> String {
    let mut items = vec![front.rows("ESC")[0][1..].to_owned()];
    loop {
        let next = front.rows("DOWN").iter().find_map(|row| Some(row.strip_prefix('>')?.to_owned())).unwrap();
        if next == items[0] {
            return items.join(", ");
        }
        items.push(next);
    }
}

#[test]
fn the_menus_have_the_manuals_order() {
    assert_eq!(
        menu(&mut Front::holding("ladder")),
        "LADDER, FUN.BLOCK, PARAMETER, RUN, DATA REGISTER, CLEAR PROG., PLC->CARD, CARD->PLC, SET, RTC SET, ANALOG SET, \
         PASSWORD, LANGUAGE, INITIAL, OUTPUT RECORD, FORMAT Card, IP ADDRESS, SUBNET MASK, GATEWAY, MASTER IP, IAP SET"
    );
    assert_eq!(
        menu(&mut Front::holding("model SG2-20HR-D; fbd")),
        "FBD, PARAMETER, RUN, DATA REGISTER, CLEAR PROG., WRITE, READ, SET, RTC SET, ANALOG SET, PASSWORD, LANGUAGE, INITIAL"
    );
    assert_eq!(
        menu(&mut Front::running("model SG2-20HR-D; ladder")),
        "LADDER, FUN.BLOCK, PARAMETER, STOP, DATA REGISTER, WRITE, RTC SET, PASSWORD, LANGUAGE"
    );
}

#[test]
fn the_menu_stops_and_runs_after_asking() {
    let (refuse, agree) = (keys("ESC DOWN DOWN DOWN OK OK"), keys("OK UP OK"));
    passes(
        "ladder; --- --- --- (Q01)",
        &format!(
            "{refuse} expect Q01 on; expect lcd 4 \">STOP\"; {agree} expect Q01 off; expect lcd 4 \">RUN\"; {agree} expect Q01 on"
        ),
    );
}

#[test]
fn set_shows_the_factorys_values_and_takes_the_ports_two_digits() {
    let mut front = Front::holding("ladder");
    assert_eq!(
        front.open("SET"),
        ["ID SET        01", "REMOTE I/O     N", "BACK LIGHT     ×", "M KEEP         ✓"]
    );
    assert_eq!(
        front.rows("SEL UP*4 OK DOWN SEL UP OK SEL+DOWN"),
        ["I/O NUMBER     0", "I/O ALARM      ✓", "C KEEP         ×", "Z SET          ×"]
    );
    assert_eq!(front.rows("DOWN*3")[..2], ["RS485 SET     03", "DATA REG.      U"]);
    // There is no baud rate 6.
    assert!(front.press("SEL UP*3 OK").cursor.unwrap().is_editing);
    front.press("DOWN*5 LEFT UP OK");
    let network = &front.0.program().network;
    let (baud, format) = network.line_settings();
    assert_eq!(
        (network.id, network.remote_io.word(), baud, &*format.to_string()),
        (5, "master", 9600, "8E1")
    );
}

#[test]
fn in_run_parameter_changes_presets_and_nothing_changes_the_logic() {
    let mut front = Front::running("C01 mode=1 preset=20; ladder; I01 --- --- (C01)");
    let before = front.0.program().clone();
    assert_eq!(front.open("LADDER")[0], "I01─────────(C01");
    front.press("SEL UP OK DEL SEL+OK SEL+DEL OK ESC ESC");
    front.open("FUN.BLOCK");
    front.press("LEFT SEL UP OK ESC ESC");
    assert_eq!(*front.0.program(), before);
    front.0.apply(Command::Stop).and(front.0.apply(Command::Run)).unwrap();
    front.open("PARAMETER");
    assert_eq!(
        front.rows("LEFT SEL UP OK"),
        ["   ┌1───────┐", "Low┤000000  │", "   │000021  ├C01", "Low┴────────┘"]
    );
    front.press("ESC ESC SEL+OK DOWN SEL UP OK");
    assert_eq!(front.0.clock().now().strftime("%F %R").to_string(), "2026-01-05 12:01");
}

#[test]
fn a_half_keyed_program_does_not_start_until_it_is_whole() {
    let mut front = Front::holding("ladder");
    front.open("LADDER");
    front.press("SEL OK");
    assert_eq!(front.0.apply(Command::Run), Err(Refusal::Faulted(Fault::Program)));
    assert_eq!(front.rows("")[1], "  PROG ERROR");
    assert_eq!(front.rows("ESC SEL*3 OK SEL*3 OK SEL OK")[0], "I01─────────(Q01");
    front.0.apply(Command::Run).unwrap();
    front.0.apply(Command::Write(at("I01"), crate::relay::Value::Bit(true))).unwrap();
    front.press("OK");
    assert!(front.0.bit(at("Q01")));
}

#[test]
fn clear_and_a_change_of_initial_erase_the_program_and_language_keeps_it() {
    let mut front = Front::holding(DELAY);
    front.open("LANGUAGE");
    front.press("DOWN*4 OK ESC");
    assert_eq!(front.open("INITIAL")[1], ">LADDER       ✓");
    front.press("OK ESC");
    assert_eq!(front.open("CLEAR PROG."), ["CLEAR PROG.", " YES", ">NO", ""]);
    front.press("OK");
    assert_eq!(
        (front.0.program().ladder().len(), front.0.program().settings.language),
        (4, MenuLanguage::German)
    );
    front.press("OK UP OK");
    assert!(front.0.program().ladder().len() == 0 && front.0.program().blocks.is_empty());

    let mut front = Front::holding(DELAY);
    front.open("INITIAL");
    front.press("DOWN OK");
    assert!(front.0.program().ladder().len() == 0 && front.0.program().is_fbd());
}

#[test]
fn a_class_a_password_hides_the_program_and_class_b_shuts_the_menu_unless_a_screen_is_on() {
    let shut = |password, logic: &str| {
        let items =
            ["LADDER", "FUN.BLOCK", "PARAMETER", "STOP", "DATA REGISTER", "WRITE", "PASSWORD", "LANGUAGE"];
        let listing = format!("model SG2-20HR-D; setting password={password}; {logic}");
        items
            .into_iter()
            .filter(|item| Front::running(&listing).open(item)[1] == "  PASSWORD ON")
            .collect::<Vec<_>>()
    };
    assert_eq!(shut("0002", "ladder"), ["LADDER", "FUN.BLOCK", "WRITE"]);
    assert_eq!(
        shut("A000", "ladder"),
        ["LADDER", "FUN.BLOCK", "PARAMETER", "STOP", "DATA REGISTER", "WRITE", "LANGUAGE"]
    );
    assert_eq!(shut("A000", DELAY), ["LADDER", "FUN.BLOCK", "WRITE"]);

    let mut front = Front::running("setting password=0002; ladder");
    front.open("PASSWORD");
    assert_eq!(front.rows("SEL UP OK")[0], "PASSWORD ON");
    assert_eq!(front.rows("UP OK")[0], "PASSWORD OFF");
}

#[test]
fn status_pages_follow_the_family_the_mode_and_remote_io() {
    passes("model SG2-20HR-D; DRD8 preset=124; ladder", "scan; key DOWN; expect lcd 1 C0x");
    passes(
        "rs485 remote-io=master; ladder",
        "key DOWN; expect lcd 1 \"X.123456789ABC\"; expect lcd 2 \"Y.12345678\"",
    );
    let mut front = Front::holding(
        "expansion 2ao=2; DRD1 preset=1; DRD3 preset=1; AQ01 preset=4000; AQ02 preset=2047; AQ03 preset=A01; AQ04 preset=DR3F; ladder",
    );
    assert_eq!(front.rows("UP"), ["AQ01=09.77V", "AQ02=20.00mA", "AQ03= A01 V", "AQ04=DR3F mA"]);
}

#[test]
fn comparators_and_scaled_inputs_have_two_decimals_on_the_display() {
    passes(
        "G01 mode=5 x=C01 ref=430; H01 mode=2 line1=\"{G01.preset}\" line2=\"{V01}\"; ladder; --- --- --- (H01)",
        "set A01 123; scan; expect lcd 1 \"04.30\"; expect lcd 2 \"12.30\"",
    );
}
