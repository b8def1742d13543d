use super::check;
use crate::testing::project;

/// Asserts that the findings begin with these texts, and that there are no others.
#[track_caller]
fn finds(listing: &str, expected: &[&str]) {
    let found: Vec<_> = check(&project(listing).program).iter().map(ToString::to_string).collect();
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
    finds("C01 mode=0; ladder; I01 --- --- (S C01)", &["error: line 001, coil: a counter has no set coil"]);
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
    assert_eq!(project("ladder; I01 i02 --- (Q01); Q01 +").program.free_space(), 600 * 4 - 5);
}
