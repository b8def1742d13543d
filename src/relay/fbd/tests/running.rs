//! What gates do, and in which order.

use std::time::Duration;

use crate::relay::{Command, Machine, Value};
use crate::testing::{at, passes, project};

/// The output after each scan, for inputs that are given as `"101 001"`, I01 first.
fn outputs(gate: &str, scans: &str) -> String {
    let mut machine =
        Machine::new(&project(&format!("fbd; B001 = {gate}; Q01 = B001")).as_relay().program).unwrap();
    machine.apply(Command::Run).unwrap();
    let scan = |levels: &str| {
        for (input, level) in at("I01").onwards().zip(levels.chars()) {
            machine.apply(Command::Write(input, Value::Bit(level == '1'))).unwrap();
        }
        machine.scan(Duration::from_millis(10));
        if machine.bit(at("Q01")) { '1' } else { '0' }
    };
    scans.split(' ').map(scan).collect()
}

#[test]
fn each_gate_follows_its_table() {
    const ALL: &str = "000 100 010 110 001 101 011 111";
    for (gate, scans, expected) in [
        ("AND(I01, I02, I03)", ALL, "00000001"),
        ("NAND(I01, I02, I03)", ALL, "11111110"),
        ("OR(I01, I02, I03)", ALL, "01111111"),
        ("NOR(I01, I02, I03)", ALL, "10000000"),
        ("XOR(I01, I02)", ALL, "01100110"),
        ("NOT(I01)", "0 1", "10"),
        ("SR(I01, I02)", "00 10 00 11 00 10 01 00", "01100100"),
        ("PULSE(I01)", "1 1 0 1 0 1", "111001"),
        ("AND_EDGE(I01, I02, I03)", "111 111 110 111 011", "10010"),
        ("NAND_EDGE(I01, I02, I03)", "000 111 110 100 111 011", "001001"),
        (
            "BOOLEAN(15A8, I01, I02, I03, I04)",
            "0000 1000 0100 1100 0010 1010 0110 1110 0001 1001 0101 1101 0011 1011 0111 1111",
            "0001010110101000",
        ),
    ] {
        assert_eq!(outputs(gate, scans), expected, "{gate}");
    }
}

#[test]
fn an_open_input_is_hi_for_the_and_family_and_lo_for_the_rest() {
    for (gate, expected) in [
        ("AND(Nop, I01)", "0110"),
        ("NAND(I01)", "1001"),
        ("AND_EDGE(, , I01)", "0100"),
        ("NAND_EDGE(I01)", "0001"),
        ("OR(Nop, I01)", "0110"),
        ("NOR(I01)", "1001"),
        ("XOR(Nop, I01)", "0110"),
        ("SR(I01)", "0111"),
        ("BOOLEAN(0004, Nop, I01)", "0110"),
        ("AND(I01, Lo)", "0000"),
        ("OR(I01, Hi)", "1111"),
        ("BOOLEAN(0080, I01, I01, Hi)", "0110"),
    ] {
        assert_eq!(outputs(gate, "0 1 1 0"), expected, "{gate}");
    }
}

#[test]
fn coils_are_read_as_they_were_when_the_scan_began() {
    let chain = "fbd; M01 = I01; M02 = M01; B001 = AND(M02); Q01 = B001";
    passes(
        chain,
        "set I01 on; scan; expect M01 on; expect M02 off; scan; expect M02 on; expect Q01 off; scan; expect Q01 on",
    );
    passes(
        "fbd; M01 = M02; M02 = M01",
        "set M01 on; scan; expect M01 off; expect M02 on; scan; expect M01 on; expect M02 off",
    );
    let error_coil = "MD01 v1=1 v2=1 v3=0 error=N01; T01 mode=3 preset=5 reset=N01; fbd; B001 = MD01(I01); B002 = T01(B001); Q01 = N01";
    passes(
        error_coil,
        "set I01 on; scan; expect B001 on; expect T01 on; expect Q01 off; scan; expect T01 off; expect Q01 on",
    );
}

#[test]
fn a_value_flows_within_the_scan_whatever_the_numbers() {
    let program = "AS01 v1=MD01 v2=1 v3=0; MD01 v1=A01 v2=2 v3=1; fbd; B001 = AS01(Hi); B002 = MD01(Hi)";
    passes(program, "set A01 20; scan; expect AS01 41");
}

#[test]
fn a_loop_through_a_parameter_reads_the_scan_before() {
    let values = "AS01 v1=AS02 v2=1 v3=0; AS02 v1=AS01 v2=10 v3=0; fbd; B002 = AS01(Hi); B001 = AS02(Hi)";
    passes(values, "scan; expect AS02 10; expect AS01 11; scan; expect AS02 21; expect AS01 22");
    let reset = "C01 mode=1 preset=2 reset=B001; fbd; B001 = AND(B002); B002 = C01(I01)";
    passes(
        reset,
        "pulse I01; set I01 on; scan; expect B001 on; expect C01 2; scan; expect C01 0; expect B001 off",
    );
}

#[test]
fn a_block_that_only_follows_a_loop_waits_for_it() {
    let program = "AS01 v1=AS03 v2=0 v3=0; AS02 v1=AS03 v2=1 v3=0; AS03 v1=AS02 v2=0 v3=0;
                   fbd; B001 = AS01(Hi); B002 = AS02(Hi); B003 = AS03(Hi)";
    passes(program, "scan 3; expect AS03 3; expect AS01 3");
}

#[test]
fn stop_and_power_loss_clear_gates_and_keep_only_the_first_31_counters() {
    let program =
        "C1F mode=3 preset=1; C20 mode=3 preset=1; fbd; B001 = SR(I01); B002 = C1F(I01); B003 = C20(I01)";
    passes(
        program,
        "pulse I01; power-cycle; expect B002 on; scan; expect B001 off; expect C1F 1; expect C20 0",
    );
    passes(program, "pulse I01; stop; expect B001 off; run; scan; expect B001 off");
}

#[test]
fn a_forced_block_is_what_every_reader_sees() {
    let program = "TFA mode=1 base=1s preset=9; fbd; B499 = TFA(I01); B500 = SR(I02); Q01 = B499; Q02 = B500";
    passes(program, "force TFA on; scan; expect Q01 on; release TFA; scan; expect Q01 off");
    passes(program, "force B500 off; pulse I02; expect Q02 off; release B500; scan; expect Q02 on");
}

#[test]
fn pulse_shift_and_analog_outputs_are_coils() {
    let program = "model SMT-CD-T20-V4; expansion 2ao=1; AQ01 preset=A01; S01 count=2 input=B001 first=Q05;
                   P01 mode=2 frequency=10 pulses=3; fbd; B001 = NOT(I02); S01 = I01; P01 = I01";
    let steps = "set A01 321; set I02 on; set I01 on; scan; expect AQ01 321; expect Q05 on; set I02 off; scan; expect Q06 on; wait 1s; expect DRC9 3";
    passes(program, steps);
}

#[test]
fn a_new_wire_on_a_parameter_leaves_each_block_its_state() {
    let program = |reset| {
        let text = format!(
            "C01 mode=2 preset=9 reset={reset}; C02 mode=2 preset=9; fbd; B001 = C01(I01); B002 = C02(I02)"
        );
        Machine::new(&project(&text).as_relay().program).unwrap()
    };
    let (mut old, mut new) = (program("Lo"), program("B002"));
    [Command::Run, Command::Write(at("C01"), Value::Number(7))]
        .into_iter()
        .for_each(|order| old.apply(order).unwrap());
    assert!(new.take_over(&old));
    new.scan(Duration::from_millis(10));
    assert_eq!([new.number(at("C01")), new.number(at("C02"))], [7, 0]);
}
