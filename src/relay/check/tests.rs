use super::check;
use crate::testing::project;

/// Asserts that the findings begin with these texts, and that there are no others.
#[track_caller]
fn finds(listing: &str, expected: &[&str]) {
    let found: Vec<_> = check(&project(listing).as_relay().program).iter().map(ToString::to_string).collect();
    let all_match = found.len() == expected.len()
        && found.iter().zip(expected).all(|(found, start)| found.starts_with(start));
    assert!(all_match, "{found:#?}");
}

#[test]
fn a_seal_in_has_no_findings() {
    finds("ladder; I01 i02 --- (Q01); Q01 +", &[]);
}

#[test]
fn an_address_that_the_model_lacks_is_an_error() {
    finds(
        "model SMT-EA-R10-V4; ladder; I07 X01 --- (Q05)",
        &[
            "error: line 001, cell 1: the SMT-EA-R10-V4 has no I07. Use I06 or lower",
            "error: line 001, cell 2: X01 is on digital expansion module 1",
            "error: line 001, coil: the SMT-EA-R10-V4 has no Q05",
        ],
    );
    finds("expansion digital=1; ladder; X04 --- --- (Y04)", &[]);
}

#[test]
fn an_open_circuit_is_an_error() {
    finds(
        "ladder; I01 --- ... (Q01)",
        &["error: line 001, cell 2: this leads to no coil", "error: line 001, coil: the circuit is open"],
    );
}

#[test]
fn a_block_needs_parameters_in_range() {
    finds("ladder; I01 --- --- (T01)", &["error: line 001, coil: T01 has no parameters"]);
    finds(
        "T01 mode=1 base=1s preset=10000; ladder; I01 --- --- (T01)",
        &["error: timer T01: `preset` is 10000. Use 0 to 9999"],
    );
    finds(
        "C01 mode=1 preset=I01; ladder; I01 --- --- (C01)",
        &["error: counter C01: `preset` needs a number"],
    );
    finds("T01 mode=12; ladder; I01 --- --- (T01)", &["error: timer T01: mode 12 is not available"]);
}

#[test]
fn inputs_have_no_coil_and_counters_cannot_be_set() {
    finds("ladder; I01 --- --- (I02)", &["error: line 001, coil: I02 cannot be a coil"]);
    finds("C01 mode=0; ladder; I01 --- --- (S C01)", &["error: line 001, coil: C01 has no set coil"]);
}

#[test]
fn doubtful_writes_and_reads_are_warnings() {
    finds(
        "ladder; I01 --- --- (Q01); I02 --- --- (Q01)",
        &["warning: line 002, coil: Q01 is written on lines 001 and 002"],
    );
    finds("ladder; M01 --- --- (Q01)", &["warning: line 001, cell 1: M01 is read but never written"]);
    finds("ladder; I01 --- --- (S Q01)", &["warning: line 001, coil: Q01 is set but never reset"]);
    finds("ladder; I01 --- --- (S Q01); I02 --- --- (R Q01)", &[]);
    finds("ladder; I01 --- --- (M31)", &["warning: line 001, coil: M31 is a special relay"]);
}

#[test]
fn only_lines_limit_a_program() {
    let long = |contacts: usize, lines: usize| {
        format!(
            "contacts {contacts}; ladder; {} I01 {} (Q01)",
            "...;".repeat(lines - 1),
            "--- ".repeat(contacts - 1)
        )
    };
    finds(&long(3, 600), &[]);
    finds(&long(3, 601), &["error: line 601, cell 1: the program has 601 lines and the relay holds 600"]);
    finds(&long(5, 201), &["error: line 201, cell 1: the program has 201 lines and the relay holds 200"]);
    assert_eq!(project("ladder; I01 i02 --- (Q01); Q01 +").as_relay().program.free_space(), 600 * 4 - 5);
}

#[test]
fn a_block_or_mode_that_the_model_lacks_is_an_error() {
    let on = |model: &str, block: &str| {
        format!("model {model}; {block}; ladder; I01 --- --- ({})", block.split(' ').next().unwrap())
    };
    finds(&on("SG2-20HR-D", "F01 mode=0"), &["error: line 001, coil: the SG2-20HR-D has no filters"]);
    finds(&on("SG2-20HR-D", "T01 mode=8 base=1s preset=1"), &["error: timer T01: mode 8 needs an iSmart V4"]);
    finds(
        &on("SMT-EA-R20-V4", "C01 mode=7 input=I01 preset=1"),
        &["error: counter C01: mode 7 needs a DC model"],
    );
    finds(
        &on("SMT-CD-R20-V4", "P01 width1=1 period1=2"),
        &["error: line 001, coil: the SMT-CD-R20-V4 has relay outputs"],
    );
    finds(
        &on("SG2-20HT-D", "P02 mode=2 frequency=1 pulses=1"),
        &["error: pulse output P02: only P01 has mode 2"],
    );
    finds(&on("SMT-CD-T20-V4", "P02 mode=2 frequency=1 pulses=1"), &[]);
    finds(
        "AQ03 preset=1; expansion 2ao=1; ladder",
        &["error: analog output AQ03: AQ03 is on analog output module 2"],
    );
}

#[test]
fn the_catalogue_knows_each_models_terminals_and_limits() {
    finds(
        "model SMT-ED-R12-V4; ladder; I07 I0A --- (Q04)",
        &["error: line 001, cell 1: the SMT-ED-R12-V4 has no I07"],
    );
    finds(
        "model SG2-12HR-24A; ladder; I0A --- --- (M40)",
        &["error: line 001, coil: the SG2-12HR-24A has no M40. Use M3F"],
    );
    finds(
        "model SG2-20CR-D; expansion digital=1; ladder",
        &["error: settings: the SG2-20CR-D takes no modules"],
    );
    finds(
        &format!("model SG2-20VR-D; ladder; {} I01 --- --- (Q08)", "...;".repeat(300)),
        &["error: line 301, cell 1: the program has 301"],
    );
    assert_eq!(project("model SG2-20VR-D; contacts 5; ladder").as_relay().program.free_space(), 1200);
    let summaries =
        ["smt-cd12-r20-v4", "SG2-12KT-D"].map(|name| crate::relay::Model::named(name).unwrap().summary());
    let expected = [
        "12 V DC, 12 inputs (4 analog), 8 relay outputs, display, RS-485",
        "24 V DC, 8 inputs (2 analog), 4 transistor outputs",
    ];
    assert_eq!(summaries, expected);
}

#[test]
fn the_partner_of_a_mode_7_timer_is_its_alone() {
    let timers = "T01 mode=7 base=1s preset=1; T02 mode=7 base=1s preset=1; ladder";
    finds(&format!("{timers}; I01 --- --- (P T01); T02 --- --- (Q01)"), &[]);
    finds(
        &format!("{timers}; I01 --- --- (T01)"),
        &["error: line 001, coil: a timer in mode 7 has a flip-flop coil"],
    );
    let used = "T01 mode=7 base=1s preset=1; T02 mode=1 base=1s preset=1; ladder; I01 --- --- (P T01)";
    finds(used, &["error: line 001, coil: mode 7 takes its second time from T02"]);
    finds(
        &format!("{used}; I02 --- --- (T02)"),
        &["error: line 001, coil: mode 7 needs T02 for its second time, but line 002"],
    );
    finds(
        "T1F mode=7 base=1s preset=1; ladder; I01 --- --- (P T1F)",
        &["error: line 001, coil: mode 7 needs the next timer"],
    );
}

#[test]
fn values_are_checked_against_settings_and_one_another() {
    finds(
        "DR01 preset=-1; ladder; I01 --- --- (DR01)",
        &["error: data register DR01: `preset` is -1. Use 0 to 65535"],
    );
    finds("setting dr=signed; DR01 preset=-1; ladder; I01 --- --- (DR01)", &[]);
    finds(
        "R01 mode=3 on=2026-01-01 off=02-01; ladder; I01 --- --- (R01)",
        &["error: time switch R01: one date has a year"],
    );
    finds(
        "R01 mode=1 days=MO-FR on=08:00; ladder; I01 --- --- (R01)",
        &["error: time switch R01: `off` is not given"],
    );
    finds(
        "S01 count=4 first=Q06; ladder; I01 --- --- (S01)",
        &["error: shift output S01: only 3 of its 4 bits exist"],
    );
    finds(
        "AS01 v1=1 v2=1 v3=1 error=Q01; ladder; I01 --- --- (AS01)",
        &["error: add-subtract AS01: `error` cannot be Q01"],
    );
    finds(
        "expansion 2ao=1; DRD0 preset=1; AQ01 preset=3000; ladder",
        &["error: analog output AQ01: `preset` is 3000"],
    );
}

#[test]
fn what_a_block_drives_counts_as_written_and_should_have_no_other_writer() {
    let pwm = "model SMT-CD-T20-V4; P01 width1=1 period1=2; ladder; I01 --- --- (P01)";
    finds(&format!("{pwm}; Q01 --- --- (M01)"), &[]);
    finds(
        &format!("{pwm}; I02 --- --- (Q01)"),
        &["warning: line 001, coil: P01 drives Q01, which line 002 writes too"],
    );
    finds(
        "DRDF preset=1; ladder; I01 --- --- (DRDF)",
        &["warning: line 001, coil: DRDF is a special register"],
    );
    finds(
        "G01 mode=5 x=DR01 ref=DRDD; ladder; I01 --- --- (G01)",
        &["warning: line 001, coil: DR01 is read but never written"],
    );
}

#[test]
fn what_the_model_lacks_but_a_soft_relay_has_is_a_warning() {
    let long = format!("ladder; {}", "I01 --- --- (S Q01);".repeat(301));
    for (listing, part) in [
        ("rs485 baud=1200; ladder", "4800 to 115200"),
        ("model SG2-10CR-A; log DR01 when=I02; ladder", "no data log"),
        ("model SG2-10CR-A; ethernet ip=192.168.0.3; ladder", "no Ethernet"),
        (&long, "1204 cells"),
    ] {
        let findings = super::check(&crate::testing::project(listing).as_relay().program);
        assert!(findings.iter().any(|finding| finding.message.contains(part)), "{findings:?}");
        assert!(!findings.iter().any(crate::relay::finding::Finding::is_error));
    }
    assert_eq!(
        super::check(&crate::testing::project(&"log A01 when=I02;".repeat(60)).as_relay().program),
        []
    );
}
