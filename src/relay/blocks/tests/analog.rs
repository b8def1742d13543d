//! Comparators, filters, and analog inputs and outputs.

use super::block;
use crate::testing::passes;

/// The series of the manual's filter example.
const SERIES: [i32; 11] = [161, 120, 154, 160, 190, 169, 110, 121, 150, 198, 199];

fn fed(levels: &[i32]) -> String {
    levels.iter().map(|level| format!("set A01 {level}; scan; ")).collect()
}

#[test]
fn each_comparator_mode_includes_its_limits() {
    // X runs through these, with Y at 300 and the reference at 50.
    let levels = [49, 50, 51, 249, 250, 300, 350, 351];
    let expected =
        ["########", "____###_", "######__", "_____###", "##______", "_#######", "_#______", "#_######"];
    for (mode, contacts) in expected.into_iter().enumerate() {
        let step = |(level, contact)| {
            format!("set A01 {level}; scan; expect G01 {}; ", if contact == '#' { "on" } else { "off" })
        };
        let steps: String = levels.into_iter().zip(contacts.chars()).map(step).collect();
        block(
            &format!("G01 mode={mode} x=A01 y=300 ref=50"),
            &format!("{steps} set I08 off; set A01 50; scan; expect G01 off"),
        );
    }
}

#[test]
fn a_comparator_clamps_what_it_is_given() {
    block("G01 mode=6 x=DR01 ref=9999", "set DR01 20000; scan; expect G01 on");
}

#[test]
fn filter_mode_1_follows_the_manuals_series() {
    let steps = format!(
        "{} expect F01 off; {} expect F01 158; expect F01 on; {} expect F01 156",
        fed(&SERIES[..4]),
        fed(&SERIES[4..5]),
        fed(&SERIES[5..])
    );
    block(
        "F01 mode=1 input=A01 sampling=1",
        &format!("{steps}; set I08 off; scan; expect F01 0; expect F01 off"),
    );
}

#[test]
fn sampling_2_and_3_work_on_five_results_of_the_one_before() {
    // The first five results are 158, 161, 161, 150 and 146. Held at 150 from there on, the next are 140, 140, 150, 150, 150.
    let start = fed(&SERIES[..9]);
    block(
        "F01 mode=1 input=A01 sampling=2",
        &format!("{start} expect F01 155; scan 4; expect F01 155; scan; expect F01 146"),
    );
    block(
        "F01 mode=1 input=A01 sampling=3",
        &format!("{start} scan 19; expect F01 off; scan; expect F01 150"),
    );
}

#[test]
fn filter_mode_2_averages_over_its_time_and_rounds_down() {
    block(
        "F01 mode=2 input=A01 base=1s time=10",
        "scan; set A01 100; wait 4s; set A01 201; wait 5.99s; expect F01 off; scan; expect F01 on; expect F01 160;
         wait 9.99s; expect F01 160; scan; expect F01 201",
    );
}

#[test]
fn filter_modes_3_and_4_keep_the_extremes_until_disabled() {
    for (mode, extreme) in [(3, 199), (4, 110)] {
        let again = "set I08 off; scan; expect F01 off; set I08 on; set A01 150; scan; expect F01 150";
        block(
            &format!("F01 mode={mode} input=A01"),
            &format!("{} expect F01 {extreme}; expect F01 on; {again}", fed(&SERIES)),
        );
    }
    block("F01 mode=0", "scan; expect F01 on; set I08 off; scan; expect F01 off");
}

#[test]
fn an_analog_input_is_restated_in_v_and_in_the_special_registers() {
    let program = "expansion 4ai=1 4pt=1; analog A05 gain=999 offset=-50; setting dr=signed; ladder";
    passes(
        program,
        "set A01 123; expect V01 1230; expect DRE8 504; set A05 500; expect V05 499450; expect DRE4 2000; expect DREC 2047",
    );
    passes(
        program,
        "set AT01 -1000; expect DRCA -1480; set AT04 6000; expect DRCD 11120; stop; expect DRCD 11120",
    );
    passes(
        "model SMT-EA-R20-V4; ladder",
        "set DRE8 7; set DRCA 8; power-cycle; scan; expect DRE8 7; expect DRCA 8",
    );
}

#[test]
fn a_broken_sensor_raises_its_flag_and_freezes_its_value() {
    let steps =
        "set AT02 215; break AT02; set AT02 300; scan; expect M35 on; expect M34 off; expect AT02 215;
                 power-cycle; scan; expect M35 on; mend AT02; expect M35 off; expect AT02 300";
    passes("expansion 4pt=1; ladder", steps);
}

#[test]
fn analog_outputs_follow_the_manuals_table() {
    let program = "expansion 2ao=2; DRD1 preset=1; DRD2 preset=2; DRD3 preset=3;
                   AQ01 preset=3000; AQ02 preset=A01; AQ03 preset=V01; AQ04 preset=2047; ladder";
    passes(
        program,
        "set A01 40; scan; expect AQ01 732; expect AQ02 40; expect DRD5 164; expect AQ03 400; expect DRD6 1638; expect AQ04 500;
         set A01 900; scan; expect AQ02 500; expect DRD5 2047; expect AQ03 1000; expect DRD6 4095;
         stop; expect AQ01 0; expect AQ02 0; expect AQ03 1000; expect AQ04 500; run; scan; expect AQ01 732",
    );
}

#[test]
fn the_register_drives_an_output_with_a_constant_preset_but_not_one_that_follows() {
    let program = |preset| {
        format!("expansion 2ao=1; AQ01 preset={preset}; DRD4 preset=V01; ladder; M01 --- --- (DRD4)")
    };
    passes(&program("4000"), "set A01 100; scan; expect AQ01 977; set M01 on; scan; expect AQ01 244");
    passes(&program("A02"), "set A01 100; set A02 200; set M01 on; scan; expect AQ01 200; expect DRD4 819");
}

#[test]
fn stop_lets_go_of_a_forced_analog_output() {
    passes("expansion 2ao=1; ladder", "force AQ01 500; scan; expect AQ01 500; stop; expect AQ01 0");
}

#[test]
fn a_register_with_a_coil_of_its_own_waits_for_it() {
    let program = "expansion 2ao=1; AQ01 preset=4000; DRD4 preset=1000; ladder; M01 --- --- (DRD4)";
    passes(program, "scan; expect AQ01 977; set M01 on; scan; expect AQ01 244");
}

#[test]
fn what_the_relay_fills_does_not_keep_a_written_value() {
    passes("expansion 4pt=1; ladder", "set A01 200; set DRE8 7; expect DRE8 819; set M34 on; expect M34 off");
}

#[test]
fn a_scaled_input_is_never_below_0() {
    passes("analog A01 gain=10 offset=-50; ladder", "scan; expect V01 0; set A01 6; expect V01 10");
}

#[test]
fn a_stop_pulse_in_the_first_tenth_of_a_second_stops_the_ramp() {
    let ramp = "AR01 mode=1 level1=1000 level2=0 max=1000 start=100 rate=100 gain=100 offset=0 stop=I01";
    super::block(ramp, "scan 3; pulse I01; wait 150ms; expect AR01 100");
}

#[test]
fn idle_time_is_not_skipped_past_a_blink_that_dre0_notes() {
    passes(
        "setting last-on=M01-M3F; ladder; I01 --- --- (M1F)",
        "scan 5; set I01 on; scan 220; expect DRE0 0x32",
    );
}
