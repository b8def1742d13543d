//! Programs that assemble, and would still let a machine down. The ranges are those of the manual's section 8.

use super::list;
use crate::stepper::{Assembly, Model};
use crate::testing::{passes, project};

#[track_caller]
fn finds(lines: &str, expected: &[&str]) {
    let found = Assembly::of(&list(&format!("{lines}; END"))).findings(Model::Small);
    let found: Vec<_> = found.iter().map(ToString::to_string).collect();
    let is_as_expected = found.len() == expected.len()
        && found.iter().zip(expected).all(|(found, words)| found.contains(words));
    assert!(is_as_expected, "{lines}: {found:#?}");
}

#[test]
fn a_handler_that_can_never_run_is_a_warning() {
    for source in [1003, 2000, 2001, 5] {
        finds(&format!("FEND; I {source}; LD M103; HSTOP; IRET"), &["warning: line 2: without EI"]);
    }
    finds("FEND; I 1003; EI; LD M103; HSTOP; IRET", &["without EI"]);
    finds("LD X0; CALL P0; FEND; P 0; EI; SRET; I 1003; LD M103; HSTOP; IRET", &[]);
    finds("LD X0; MOV K3 D375; FEND; I 1003; IRET", &[]);
}

#[test]
fn a_missing_return_is_an_error_only_where_it_always_stops_the_program() {
    finds("EI; FEND; I 1003; LD M103; SET Y0", &["error: line 3: this handler runs into END at line 6"]);
    finds("LD X0; CALL P0; FEND; P 0; LD X0; OUT Y0", &["error: line 4: this subroutine runs into END"]);
    finds("EI; FEND; I 1003; LD M103; SET Y0; SRET", &["error: line 3: this handler runs into SRET"]);
    finds("FEND; I 1003", &["warning: line 2: this handler runs into END"]);
    finds("EI; FEND; I 1003; LD M103; CJ P1; IRET; P 1", &["warning: line 3: this handler runs into END"]);
    finds(
        "EI; FEND; I 1002; LD M102; SET Y0; I 1003; IRET",
        &["warning: line 3: this handler runs on into I 1003"],
    );
    finds("EI; FEND; I 1002; I 1003; LD M108; HSTOP; IRET", &[]);
    finds("FEND; P 0; LD X0; OUT Y0", &[]);
}

#[test]
fn a_jump_that_leaves_something_open_is_a_warning() {
    finds(
        "LD X0; MPS; AND X1; CJ P1; MPP; OUT Y0; P 1",
        &["warning: line 4: this jump leaves a branch open"],
    );
    finds("FOR K3; LD X0; CJ P1; NEXT; P 1", &["warning: line 3: this jump leads into or out of a FOR loop"]);
    finds("LD X0; CJ P1; FEND; P 1; SRET", &["warning: line 5: the main program can jump to this SRET"]);
    finds("FOR K3; LD X0; CJ P1; LD X1; INC D0; P 1; NEXT", &[]);
}

#[test]
fn a_jump_in_a_ladders_branch_is_taken_and_skips_what_is_below_it() {
    let ladder = |first: &str| {
        format!(
            "model SMSD-1.5Modbus; contacts 3; ladder; X0 --- --- ({first}); ... + X1 --- (CJ P1); ... + X2 --- (Y0); (P 1); X3 --- --- (Y1)"
        )
    };
    passes(
        &ladder("INC D0"),
        "set X0 on; set X1 on; set X2 on; set X3 on; scan 2; expect Y1 on; expect Y0 off; expect D0 2; \
         set X1 off; scan; expect Y0 on; expect D0 3; set X0 off; scan; expect Y0 off",
    );
    assert_eq!(crate::checker::findings(&project(&ladder("INC D0")), 0), []);
    // Reading M0 again would find it reset, so this rung stays whole.
    let whole = ladder("RST M0").replace("X0 ---", "M0 ---");
    passes(&whole, "set X2 on; set M0 on; scan; expect Y0 on");
    assert!(crate::checker::findings(&project(&whole), 0)[0].message.contains("leaves a branch open"));
}

#[test]
fn every_way_of_writing_a_constant_is_held_to_the_registers_range() {
    for (line, words) in [
        ("FMOV K1600 D365 K1", "D365 shows"),
        ("FMOV K1600 D367 K4", "150 to 1500 mA in D367"),
        ("ZRST D369 D370", "150 to 1500 mA in D369"),
        ("RST D370", "150 to 1500 mA in D370"),
        ("MOV K6 D366", "0 to 5, 7 or 8"),
        ("MOV K11 D376", "0 to 10"),
        ("MOV K9 D375", "0 to 7"),
        ("MOV K13 D355", "0 to 12"),
        ("MOV K2 D374", "0 or 1"),
        ("MOV K0 D362", "above 0"),
        ("DMOV K120001 D357", "8 to 120000"),
        ("MOV K7 D385", "D385 has 32 bits"),
        ("DMOV K40000 D361", "overwrites D362 too"),
        ("DADD D0 K1 D369", "overwrites D370 too"),
        ("MOV K40000 D361", "D361 has only 16 bits too"),
        ("ZRST M0 M127", "also writes M108"),
        ("MOV K0 M100", "also writes M108"),
        ("OUT M108", "also writes M108"),
    ] {
        finds(&format!("LD X0; {line}"), &[words]);
    }
    finds(
        "LD X0; FMOV K1500 D367 K4; FMOV K0 D363 K2; MOV K1 D379; DMOV K120001 D357; ZRST M0 M99; RST M108",
        &[],
    );
}

#[test]
fn pwm_needs_its_setup_and_a_pulse_within_its_period() {
    finds("LD X0; PWM K9 K3 Y6", &["longer than its period", "Y6 is never set up"]);
    let setup = "LD X1; MOV K3 D356; RST M108; LD X0";
    finds(&format!("{setup}; PWM K3 K9 Y6"), &["Y6 is never set up"]);
    finds(&format!("{setup}; PWM K3 K9 Y7"), &[]);
}

#[test]
fn another_makers_operand_is_named_with_what_to_use() {
    for (line, words) in [
        ("LD M8013", "the 1 s clock"),
        ("LD M1002", "Use `LDP M108`"),
        ("LD= D0Z K1", "as in D0A0"),
        ("LD= D10E1 K1", "as in D10A0"),
        ("LD= K5V K1", "as in K5@A0"),
        ("DLD= E1.5 D0", "Write F1.5"),
        ("LD= Z K1", "an index register"),
        ("LD= K4M10 K1", "Write M10 alone"),
        ("LD= D8013 K1", "a special register"),
        ("LD D0.3", "a bit of a register"),
        ("LD C235", "C64"),
        ("I101", "I1000 to I1007"),
    ] {
        finds(line, &[words]);
    }
    finds("EI; FEND; I001; IRET", &["warning: line 3: on a Delta or FX, I001 is the interrupt of an input"]);
    finds("EI; FEND; I 1; IRET; I100; IRET", &[]);
}
