use std::sync::atomic::AtomicBool;

use super::{passes, steps};
use crate::scenario::TestBench;
use crate::sim::SCAN_PERIOD;
use crate::stepper::{Command, Debugger, Machine, Probe};
use crate::testing::project;

#[test]
fn jumps_calls_and_loops_run_as_often_as_they_say() {
    passes("LD X0; CJ P3; LD M108; INC D0; P 3", "scan 2; set X0 on; scan 2; expect D0 2");
    passes("LD X0; CJP P3; LD M108; INC D0; P 3", "set X0 on; scan 3; expect D0 2");
    passes(
        "FOR K3; FOR K4; LD M108; INC D0; NEXT; NEXT; FOR K0; LD M108; INC D1; NEXT",
        "scan; expect D0 12; expect D1 1",
    );
    passes(
        "LD M108; MOV K1 A0; CALL P0@A0; CALLP P0; FEND; P 0; LD M108; INC D0; SRET; P 1; LD M108; INC D1; SRET",
        "scan 3; expect D0 1; expect D1 3",
    );
}

#[test]
fn interrupts_come_from_the_clock_the_inputs_and_the_driver() {
    passes("EI; FEND; I 5; LD M108; INC D0; IRET", "wait 1s; expect D0 20");
    passes(
        "EI; FEND; I 1002; LD M102; INC D0; LDI M102; INC D1; IRET",
        "scan; set X2 on; set X2 off; set X2 on; scan; expect D0 2; expect D1 1",
    );
    passes("EI; LDP X0; SPIN; FEND; I 2000; LD M108; INC D0; IRET", "pulse X0; scan; expect D0 1");
    passes("EI; LDP X0; HSTOP; FEND; I 2001; LD M108; MOV D371 D0; IRET", "pulse X0; expect D0 2");
}

#[test]
fn an_interrupt_that_is_kept_out_waits_once() {
    passes(
        "DI; LDI X0; CJ P0; EI; P 0; FEND; I 1; LD M108; INC D0; IRET",
        "wait 1s; expect D0 0; set X0 on; scan; expect D0 1",
    );
}

#[test]
fn an_edge_lives_until_the_program_comes_back_to_where_it_began() {
    passes(
        "LDP M5; INC D0; LD X0; OUT M5; LDP M5; INC D1",
        "set X0 on; scan; expect D0 0; expect D1 1; scan 3; expect D0 1; expect D1 1",
    );
    // Jumping over that place keeps the edge to the end of the second scan.
    passes("LDP M5; CJ P2; LD X0; OUT M5; P 2; LDP M5; INC D0", "set X0 on; scan 4; expect D0 2");
    passes("LD X0; OUT Y1; CALL P2; FEND; P 2; LDP Y1; INC D0; SRET", "set X0 on; scan 4; expect D0 1");
}

#[test]
fn each_run_time_error_has_its_code_and_lights_err() {
    let faults = [
        ("LD M108; DIV K1 D0 D1".to_owned(), 0x2036),
        ("LD M108; MOD K1 D0 D1".to_owned(), 0x205B),
        ("LD M108; DEDIV F1 D0 D2".to_owned(), 0x204D),
        ("LD M108; SQR K-1 D0".to_owned(), 0x204A),
        ("LD M108; DESQR F-1 D0".to_owned(), 0x2051),
        ("LD M108; MOV K99 D2; TWR D0".to_owned(), 0x205A),
        ("LD M108; DWR D0".to_owned(), 0x205C),
        ("LD M108; MOV K400 A0; INC D0@A0".to_owned(), 0x300A),
        ("LD M108; CJ P4".to_owned(), 0x201B),
        ("LD M108; CALL P0; FEND; P 0; LD M108; CALL P0; SRET".to_owned(), 0x2021),
        ("LD X0; ORB; OUT Y0".to_owned(), 0x2011),
        ("MPP; OUT Y0".to_owned(), 0x2016),
        ("OUT Y0".to_owned(), 0x3000),
        ("LD X0".to_owned(), 0x2056),
        ("SRET".to_owned(), 0x2025),
        (["LD X0"; 9].join("; "), 0x2002),
        (format!("LD X0; {}", ["MPS"; 9].join("; ")), 0x2013),
        (["FOR K1"; 9].join("; "), 0x2017),
    ];
    for (lines, code) in faults {
        passes(&lines, &format!("scan; expect error {code:#06X}; expect M109 on"));
    }
    passes("LD M108; INC D5; DIV K1 D0 D1", "scan 5; expect error 0x2036; expect D5 1");
}

#[test]
fn an_endless_loop_and_an_unexpected_error_fail_a_test() {
    for (lines, words) in [
        ("P 0; LD M108; CJ P0", "endless loop"),
        ("LD M108; DIV K1 D0 D1", "2036H at step 1: division by zero"),
    ] {
        let project = project(&format!("model SMSD-1.5Modbus; il; {lines}; END; test t; wait 1h"));
        let failure = TestBench::new(&project, 0)
            .unwrap()
            .run(&project.checks().tests[0], &AtomicBool::new(false))
            .unwrap_err();
        assert!(failure.message.contains(words), "{failure}");
    }
}

#[test]
fn only_the_retained_registers_outlive_stop_and_power_loss() {
    for interruption in ["power-cycle", "stop; run"] {
        passes(
            "LDP X0; FMOV K7 D319 K33; SET Y0",
            &format!("pulse X0; {interruption}; expect D319 0; expect D320 7; expect D351 7; expect Y0 off"),
        );
    }
}

#[test]
fn the_debugger_suspends_before_a_step_and_goes_on_from_it() {
    let mut machine = Machine::new(steps("LD M108; INC D0; INC D1; END"));
    machine.apply(Command::Switch(true)).unwrap();
    let mut scan = |debugger| {
        machine.scan(SCAN_PERIOD, &debugger);
        let [first, second] = ["D0", "D1"].map(|name| machine.value(Probe::of(name.parse().unwrap())));
        (machine.snapshot().suspended, first, second)
    };
    let halting = Debugger { breakpoints: [None, Some(2), None, None], is_stepping: false };
    assert_eq!(scan(halting), (Some(2), 1, 0));
    assert_eq!(scan(Debugger { is_stepping: true, ..halting }), (Some(3), 1, 1));
    assert_eq!(scan(halting), (None, 1, 1));
    assert_eq!(scan(halting), (Some(2), 2, 1));
}

#[test]
fn a_handler_sees_an_input_edge_once_and_each_driver_error_that_was_cleared() {
    passes("EI; FEND; I 1; LDP X0; INC D0; IRET", "scan; set X0 on; scan 5; expect D0 1");
    passes("EI; LDP X0; MOV K0 D381; SPIN; FEND; I 2000; LD M108; INC D0; IRET", "pulse X0 3; expect D0 3");
}

#[test]
fn a_timer_loses_no_time_to_interruptions_and_gains_none_while_it_is_jumped_over() {
    passes("LD X0; TMR T62 K100", "pulse X0 50; expect T62 50; pulse X0 50; expect T62 on");
    passes(
        "LD X0; CJ P0; LD M108; TMR T0 K100; P 0",
        "wait 1s; set X0 on; wait 20s; set X0 off; scan; expect T0 10",
    );
}

#[test]
fn time_goes_on_for_a_suspended_program_but_its_interrupts_do_not_pile_up() {
    passes(
        "EI; LDP M108; FMOV K20000 D361 K2; DMOV K1000 D357; MOV K1 D374; SPIN; FEND; I 1; LD M108; INC D0; IRET",
        "scan; suspend; wait 2s; expect D0 1; expect D363:32 1900..2000; resume; scan; expect D0 2..3",
    );
}
