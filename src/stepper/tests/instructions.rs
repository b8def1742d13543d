use std::collections::BTreeSet;

use super::{expecting, passes, steps};
use crate::stepper::table::{Action, Op, Output};

/// What is run once, and what holds afterwards.
const DATA: &[(&str, &str)] = &[
    ("MOV K-7 D0; MOV H8001 D1; MOV D0 D2", "D0 -7, D1 -32767, D2 -7"),
    ("DMOV K100000 D0", "D0 0x86A0, D1 1, D0:32 100000"),
    ("MOV K5 M0; MOV M1 D0", "M0 on, M1 off, M2 on, D0 2"),
    ("DMOV K100000 A0; DMOV K1@A0 D0", "B0 1, D0:32 100001"),
    ("MOV K3 A0; MOV K9 D10@A0; MOV K20@A0 D0", "D13 9, D0 23"),
    ("MOV K1 D0; MOV K2 D1; MOV K3 D2; BMOV D0 D1 K3", "D1 1, D2 2, D3 3"),
    ("DMOV K70000 D0; DMOV K-5 D2; DBMOV D0 D10 K2", "D10:32 70000, D12:32 -5"),
    ("FMOV K4 D1 K3", "D0 0, D1 4, D3 4, D4 0"),
    ("DFMOV K70000 D0 K2", "D0:32 70000, D2:32 70000, D4 0"),
    ("MOV K1 D0; MOV K2 D1; XCH D0 D1", "D0 2, D1 1"),
    ("DMOV K70000 D0; DXCH D0 D2", "D0:32 0, D2:32 70000"),
    ("CMP K5 K3 M0; CMP K3 K3 M3; CMP K-1 K3 M6", "M0 on, M1 off, M2 off, M4 on, M6 off, M8 on"),
    ("DCMP K65536 K1 M0", "M0 on, M2 off"),
    ("ZCP K2 K4 K1 M0; ZCP K2 K4 K4 M3; ZCP K2 K4 K5 M6", "M0 on, M1 off, M4 on, M5 off, M8 on"),
    ("DZCP K0 K70000 K65540 M0", "M1 on"),
    ("FMOV K1 D0 K4; ZRST D1 D2; SET M1; SET M3; ZRST M0 M2", "D0 1, D1 0, D2 0, D3 1, M1 off, M3 on"),
    ("ADD K32767 K1 D0; DADD K32767 K1 D2", "D0 -32768, D1 0, D2:32 32768"),
    ("SUB K3 K5 D0; DSUB K0 K70000 D2", "D0 -2, D2:32 -70000"),
    ("MUL K300 K300 D0; DMUL K300 K300 D2", "D0 24464, D1 0, D2:32 90000"),
    ("DIV K-7 K2 D0; DDIV K100000 K3 D2", "D0 -3, D1 0, D2:32 33333"),
    ("MOD K17 K5 D0; DMOD K100000 K7 D2", "D0 2, D2:32 5"),
    ("POW K3 K4 D0; DPOW K10 K6 D2", "D0 81, D2:32 1000000"),
    ("SQR K144 D0; DSQR K1000000 D2", "D0 12, D2:32 1000"),
    ("MOV K-1 D0; INC D0; DMOV K65535 D2; DINC D2", "D0 0, D1 0, D2:32 65536"),
    ("DEC D0; DMOV K65536 D2; DDEC D2", "D0 -1, D1 0, D2:32 65535"),
    ("MOV K9 D0; NEG D0; DMOV K70000 D2; DNEG D2", "D0 -9, D2:32 -70000"),
    ("MOV K-9 D0; ABS D0; DMOV K-70000 D2; DABS D2", "D0 9, D2:32 70000"),
    ("WAND H0FF0 H00FF D0; WOR H0FF0 H00FF D1; WXOR H0FF0 H00FF D2", "D0 0x00F0, D1 0x0FFF, D2 0x0F0F"),
    (
        "DAND H30001 H10003 D0; DOR H30000 H1 D2; DXOR H30000 H10000 D4",
        "D0:32 65537, D2:32 196609, D4:32 131072",
    ),
    ("MOV H1234 D0; ROR D0 K4; MOV H8001 D1; ROL D1 K1", "D0 0x4123, D1 3"),
    ("DMOV K1 D0; DROR D0 K4; DMOV H8000 D2; DROL D2 K1", "D0 0, D1 0x1000, D2:32 65536"),
    ("SET M0; DECO K13 M0 K3; DECO K3 D0 K4", "M0 off, M5 on, D0 8"),
    ("SET M6; ENCO M0 D0 K3; ENCO H0400 D1 K4", "D0 6, D1 10"),
    ("SUM K-1 D0; DSUM H70001 D2", "D0 16, D2:32 4"),
    ("BON K4 M0 K2; BON K4 M1 K1; DBON H100000 M2 K20", "M0 on, M1 off, M2 on"),
    // 3.0 is 40400000H, and 100000.0 is 47C35000H.
    ("FLT K3 D0; DFLT K100000 D2", "D0 0, D1 0x4040, D2 0x5000, D3 0x47C3"),
    ("DMOV F2.6 D0; INT D0 D4; DMOV F-70000.4 D2; DINT D2 D6", "D4 3, D6:32 -70000"),
    ("DECMP F1.5 F1.25 M0; DEZCP F1 F2 F2.5 M3", "M0 on, M2 off, M4 off, M5 on"),
    ("DEADD F1.5 F1.5 D0; DESUB F4 F1 D2; DEMUL F2 F1.5 D4", "D1 0x4040, D3 0x4040, D5 0x4040"),
    ("DEDIV F6 F2 D0; DEPOW F9 F0.5 D2; DESQR F9 D4", "D1 0x4040, D3 0x4040, D5 0x4040"),
    ("TRD D0; DRD D3", "D0 0, D1 0, D2 12, D3 5, D4 1, D5 26"),
    ("MOV K30 D0; MOV K15 D1; MOV K7 D2; TWR D0; TRD D10", "D10 30, D11 15, D12 7"),
    ("MOV K29 D0; MOV K2 D1; MOV K28 D2; DWR D0; DRD D10", "D10 29, D11 2, D12 28"),
    ("OUT Y0; SET Y1; SET Y2; RST Y2; MOV K4 D0; RST D0", "Y0 on, Y1 on, Y2 off, D0 0"),
];

#[test]
fn each_instruction_on_data_gives_its_value() {
    for (lines, values) in DATA {
        passes(&format!("LD M108; {lines}"), &format!("scan; {}", expecting(values)));
    }
}

#[test]
fn each_pulse_form_gives_the_same_value_and_then_keeps_still() {
    for (lines, values) in
        DATA.iter().filter(|(lines, _)| !["SET", "OUT"].iter().any(|op| lines.contains(op)))
    {
        let pulsed: Vec<_> = lines.split("; ").map(|line| line.replacen(' ', "P ", 1)).collect();
        passes(&format!("LD M108; {}", pulsed.join("; ")), &format!("scan 3; {}", expecting(values)));
    }
}

#[test]
fn the_table_of_values_leaves_out_no_instruction_on_data() {
    let tried: BTreeSet<_> =
        DATA.iter().flat_map(|(lines, _)| steps(lines)).map(|step| step.op().code).collect();
    let has_own_test = |output| {
        matches!(
            output,
            Output::Timer | Output::Counter | Output::Jump | Output::Call | Output::Pwm | Output::Motor(_)
        )
    };
    let untried: Vec<_> = Op::all()
        .iter()
        .filter(|op| matches!(op.action, Action::Output(output) if !has_own_test(output)))
        .filter(|op| !op.is_pulse && !tried.contains(&op.code))
        .map(|op| &op.name)
        .collect();
    assert!(untried.is_empty(), "{untried:?}");
}

#[test]
fn each_comparison_works_at_the_rail_in_series_and_in_parallel() {
    // Whether it is closed for 2 and 4, 4 and 4, 6 and 4, and 0 and 0.
    let truths = [
        ("&", "0110"),
        ("|", "1110"),
        ("^", "1010"),
        ("=", "0101"),
        (">", "0010"),
        ("<", "1000"),
        ("<>", "1010"),
        ("<=", "1101"),
        (">=", "0111"),
    ];
    for (sign, truth) in truths {
        for ((a, b), level) in [(2, 4), (4, 4), (6, 4), (0, 0)].into_iter().zip(truth.chars()) {
            for (d, shift) in [("", 0), ("D", 16)] {
                let (pair, level) = (
                    format!("{sign} K{} K{}", a << shift, b << shift),
                    if level == '1' { "on" } else { "off" },
                );
                passes(
                    &format!(
                        "{d}LD{pair}; OUT Y0; LD M108; {d}AND{pair}; OUT Y1; LDI M108; {d}OR{pair}; OUT Y2"
                    ),
                    &format!("scan; expect Y0 {level}; expect Y1 {level}; expect Y2 {level}"),
                );
            }
        }
    }
}

#[test]
fn contacts_blocks_and_branches_follow_their_truth_tables() {
    type Truth = fn(bool, bool, bool) -> bool;
    let rungs: [(&str, Truth); 8] = [
        ("LD X0; AND X1; ANI X2", |a, b, c| a && b && !c),
        ("LDI X0; OR X1; ORI X2", |a, b, c| !a || b || !c),
        ("LD X0; AND X1; INV; NOP; AND X2", |a, b, c| !(a && b) && c),
        ("LD X0; LD X1; OR X2; ANB", |a, b, c| a && (b || c)),
        ("LD X0; LD X1; AND X2; ORB", |a, b, c| a || (b && c)),
        ("LD X0; MPS; AND X1; OUT M0; MRD; ANI X1; OUT M1; MPP; AND X2", |a, _, c| a && c),
        ("LD X0; MPS; AND X2; OUT M0; MRD; AND X1; OUT M1; MPP; OUT M2; LD M1", |a, b, _| a && b),
        ("LD X0; OUT M0; AND X1", |a, b, _| a && b),
    ];
    let word = |level: bool| if level { "on" } else { "off" };
    for (rung, truth) in rungs {
        for [a, b, c] in (0..8).map(|bits| [bits & 1 != 0, bits & 2 != 0, bits & 4 != 0]) {
            let test = format!(
                "set X0 {}; set X1 {}; set X2 {}; scan; expect Y0 {}",
                word(a),
                word(b),
                word(c),
                word(truth(a, b, c))
            );
            passes(&format!("{rung}; OUT Y0"), &test);
        }
    }
}

#[test]
fn each_edge_contact_closes_for_one_scan() {
    passes(
        "LDP X0; INC D0; LD M108; ANDP X0; INC D1; LDI M108; ORP X0; INC D2; \
         LDF X0; INC D3; LD M108; ANDF X0; INC D4; LDI M108; ORF X0; INC D5",
        &format!(
            "set X0 on; scan 3; {}; set X0 off; scan 3; {}",
            expecting("D0 1, D1 1, D2 1, D3 0, D4 0, D5 0"),
            expecting("D0 1, D3 1, D4 1, D5 1")
        ),
    );
}

#[test]
fn timers_count_in_their_own_steps_and_four_of_them_add_up() {
    passes(
        "LD X0; TMR T0 K5; TMR T48 K20; TMR T46 K10",
        &[
            "set X0 on; scan; wait 0.19s; expect T48 off; scan; expect T48 on; expect T0 2",
            "wait 0.3s; expect T0 on; set X0 off; scan; expect T0 0; expect T0 off; expect T46 5",
            "set X0 on; scan; wait 0.5s; expect T46 on",
        ]
        .join("; "),
    );
}

#[test]
fn counters_count_arrivals_up_to_their_preset() {
    passes(
        "LD X0; CNT C0 K3; DCNT C1 K70000; LD X1; RST C0",
        "pulse X0 2; expect C0 off; pulse X0 3; expect C0 3; expect C0 on; expect C1 5; \
         set C1 69999; pulse X0; expect C1 on; pulse X1; expect C0 0; expect C0 off",
    );
}

#[test]
fn hardware_counters_count_once_m108_has_set_them_up() {
    let with = |setup| format!("LDI M0; SET M0; MOV K{setup} D355; RST M108");
    passes(&with(1), "scan; frequency X0 1000; wait 1s; expect C64 1000");
    passes(&with(3), "scan; frequency X0 1000; wait 1s; expect C64 2000");
    passes(&with(4), "scan; pulse X1 3; pulse X0; expect C65 3; expect C64 0");
    passes(&with(12), "scan; frequency X0 -100; wait 1s; expect C64 -400");
    passes("LD M108; MOV K1 D355", "scan; pulse X0; expect C64 0");
}

#[test]
fn pwm_needs_its_output_set_up() {
    passes("LD M108; PWM K25 K100 Y6", "scan; expect error 0x203E");
    let mut machine = crate::stepper::Machine::new(steps(
        "LD M0; PWM K25 K100 Y6; LDI M0; SET M0; MOV K1 D356; RST M108; END",
    ));
    machine.apply(crate::stepper::Command::Switch(true)).unwrap();
    (0..2).for_each(|_| machine.scan(crate::sim::SCAN_PERIOD, &Default::default()));
    assert_eq!(machine.snapshot().pwm, [Some([25, 100]), None]);
}
