//! The blocks that give a number.

use super::block;
use crate::testing::passes;

#[test]
fn add_subtract_clamps_both_ways_and_keeps_its_value_while_disabled() {
    block(
        "AS01 v1=DR01 v2=DR02 v3=1 error=M01; setting dr=signed",
        "set DR01 32767; set DR02 1; scan; expect AS01 32767; expect M01 off; set DR02 2; scan; expect M01 on;
         set DR01 -32768; set DR02 0; scan; expect AS01 -32768; expect AS01 0x8000; expect M01 on;
         set I08 off; set DR01 5; scan; expect AS01 -32768; expect M01 off; stop; expect AS01 0",
    );
}

#[test]
fn multiply_divide_has_a_wide_product_and_rounds_towards_zero() {
    block("MD01 v1=30000 v2=30000 v3=32000 error=N01", "scan; expect MD01 28125; expect N01 off");
    block("MD01 v1=-7 v2=1 v3=2", "scan; expect MD01 -3");
    block("MD01 v1=-32768 v2=1 v3=-1 error=N01", "scan; expect MD01 32767; expect N01 on");
    block("MD01 v1=V01 v2=1 v3=2", "set A01 999; scan; expect MD01 4995");
    block("MD01 v1=DR01 v2=1 v3=2", "set DR01 65535; scan; expect MD01 16383; power-cycle; expect MD01 0");
}

#[test]
fn the_multiplexer_picks_each_of_its_values() {
    block(
        "MX01 v0=-1 v1=2 v2=3 v3=A01 s1=I01 s2=I02",
        "set A01 4; scan; expect MX01 -1; set I02 on; scan; expect MX01 2; set I01 on; scan; expect MX01 4;
         set I02 off; scan; expect MX01 3; set I08 off; scan; expect MX01 0",
    );
}

#[test]
fn a_register_clamps_to_its_sign_setting() {
    let source = "expansion 4pt=1; analog A01 gain=100";
    block(&format!("DR01 preset=AT01; {source}"), "set AT01 -5; scan; expect DR01 0");
    block(
        &format!("DR01 preset=AT01; {source}; setting dr=signed"),
        "set AT01 -5; scan; expect DR01 -5; expect DR01 0xFFFB",
    );
    block(&format!("DR01 preset=V01; {source}"), "set A01 999; scan; expect DR01 65535");
    block(&format!("DR01 preset=V01; {source}; setting dr=signed"), "set A01 999; scan; expect DR01 32767");
}

#[test]
fn registers_from_dr65_survive_stop_and_power_loss() {
    for loss in ["stop", "power-cycle"] {
        passes(
            "setting m-keep=off; ladder",
            &format!(
                "set DR64 1; set DR65 2; set DRF0 3; scan; {loss}; expect DR64 0; expect DR65 2; expect DRF0 3"
            ),
        );
    }
}

#[test]
fn a_status_register_is_ordinary_while_its_coil_is_on() {
    block("DRDD preset=77", "scan; expect DRDD 77; set I08 off; scan; expect DRDD 12");
}

#[test]
fn dre0_holds_the_relay_that_came_on_last() {
    let steps = "set M1F on; scan; expect DRE0 0x1F; set M12 on; set M20 on; scan; expect DRE0 0x12; set M12 off; scan; expect DRE0 0x12";
    passes("setting last-on=M10-M1F; ladder", steps);
}

#[test]
fn pid_follows_its_formula_sample_by_sample() {
    // Kp 2, Ts/Ti 0.25, Td/Ts 0.5. The changes are 2 x (100 + 25), 2 x (-20 + 20 - 10) and 2 x (0 + 20 + 10).
    block(
        "PI01 sv=500 pv=A01 ts=100 kp=200 ti=40 td=50",
        "set A01 400; wait 1s; expect PI01 0; scan; expect PI01 250; set A01 420; wait 1s; expect PI01 230; wait 1s; expect PI01 290;
         set I08 off; wait 5s; expect PI01 290; stop; expect PI01 0",
    );
}

#[test]
fn pid_fractions_accumulate_and_the_sum_stops_at_its_limit() {
    // 0.1 at first, then 0.01 a sample.
    block(
        "PI01 sv=1 pv=0 ts=10 kp=10 ti=10 td=1",
        "scan; wait 3.9s; expect PI01 0; wait 100ms; expect PI01 1",
    );
    block("PI01 sv=-32768 pv=32767 ts=1 kp=32767 ti=1 td=32767", "scan 50; expect PI01 -32768");
}

#[test]
fn pid_raises_its_error_coil_while_ts_or_kp_is_0() {
    block(
        "PI01 sv=100 pv=0 ts=A01 kp=A02 ti=100 td=1 error=M01",
        "set A01 1; scan 5; expect M01 on; set A01 0; set A02 100; scan 5; expect M01 on; expect PI01 0;
         set A01 1; scan 2; expect M01 off; expect PI01 100",
    );
}

#[test]
fn ramp_mode_1_dwells_ramps_and_stops() {
    block(
        "AR01 mode=1 level1=500 level2=2000 max=900 start=100 rate=1000 gain=200 offset=50 sel=I01 stop=I02",
        "scan; expect AR01 50; scan 10; expect AR01 50; scan 10; expect AR01 100; wait 1s; expect AR01 225;
         set I01 on; wait 1s; expect AR01 425; set I02 on; scan 41; expect AR01 225; scan 35; expect AR01 50;
         scan 9; expect AR01 50; scan; expect AR01 0; wait 5s; expect AR01 0;
         set I02 off; scan; expect AR01 50; set I08 off; scan; expect AR01 0",
    );
}

#[test]
fn ramp_mode_2_takes_ta_from_0_to_the_highest_level() {
    block(
        "AR01 mode=2 level0=100 level1=9000 level2=400 level3=0 max=1000 ta=30 s1=I01 s2=I02",
        "set I02 on; scan; wait 1.5s; expect AR01 500; wait 1.49s; expect AR01 996; scan; expect AR01 1000; wait 9s; expect AR01 1000;
         set I01 on; set I02 off; wait 1.8s; expect AR01 400; set I02 on; wait 9s; expect AR01 0",
    );
}

#[test]
fn a_ramp_raises_its_error_coil_while_its_gain_or_time_is_0() {
    for parameters in ["mode=1 level1=5 rate=1 gain=A01", "mode=2 level0=5 ta=A01"] {
        block(
            &format!("AR01 {parameters} error=N01"),
            "scan; expect N01 on; expect AR01 0; set A01 1; scan; expect N01 off",
        );
    }
}
