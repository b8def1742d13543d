use crate::testing::passes;

/// I01 enables a timer of five scans, and I02 resets it.
#[track_caller]
fn timer(mode: u8, steps: &str) {
    let reset = if [2, 3, 4, 6].contains(&mode) { "reset=I02" } else { "" };
    passes(&format!("T01 mode={mode} base=0.01s preset=5 {reset}; ladder; I01 --- --- (T01)"), steps);
}

#[test]
fn mode_0_follows_its_coil() {
    timer(0, "set I01 on; scan; expect T01 on; scan 9; expect T01 0; set I01 off; scan; expect T01 off");
}

#[test]
fn mode_1_starts_again_after_a_break_and_stops_at_its_preset() {
    timer(
        1,
        "set I01 on; scan 5; expect T01 4; set I01 off; scan; expect T01 0;
              set I01 on; scan 5; expect T01 off; scan; expect T01 on; scan 9; expect T01 5",
    );
}

#[test]
fn mode_2_adds_up_and_holds_until_reset() {
    timer(2, "set I01 on; scan 4; set I01 off; scan 9; expect T01 3; set I01 on; scan; expect T01 off; scan; expect T01 on;
              set I01 off; scan 9; expect T01 on; set I02 on; set I01 on; scan 9; expect T01 off; expect T01 0");
}

#[test]
fn mode_3_runs_on_after_its_coil() {
    timer(
        3,
        "scan 9; expect T01 off; set I01 on; scan; expect T01 on; set I01 off; scan 3; expect T01 2;
              set I01 on; scan; expect T01 0; set I01 off; scan 5; expect T01 on; scan; expect T01 off",
    );
    timer(3, "set I01 on; set I02 on; scan; expect T01 off");
}

#[test]
fn mode_4_is_on_only_after_its_coil() {
    timer(4, "set I01 on; scan 9; expect T01 off; set I01 off; scan 5; expect T01 on; scan; expect T01 off");
    timer(4, "pulse I01; expect T01 on; set I02 on; scan; set I02 off; scan; expect T01 off");
}

#[test]
fn modes_5_and_6_flash_starting_on() {
    for mode in [5, 6] {
        timer(mode, "set I01 on; scan 5; expect T01 on; scan; expect T01 off; scan 4; expect T01 off; scan; expect T01 on;
                     set I01 off; scan; expect T01 off; expect T01 0");
    }
    timer(6, "set I01 on; scan 2; set I02 on; scan; expect T01 off; set I02 off; scan 5; expect T01 on");
}

#[test]
fn each_time_base_counts_whole_steps() {
    for (base, steps) in [("0.01s", 9000), ("0.1s", 900), ("1s", 90), ("1min", 1)] {
        let program = format!("T01 mode=1 base={base} preset=9999; ladder; --- --- --- (T01)");
        passes(&program, &format!("scan; wait 90s; expect T01 {steps}"));
    }
}

#[test]
fn mode_7_alternates_its_two_times_and_pulses_the_next_contact() {
    let program = "T01 mode=7 base=0.01s preset=3; T02 mode=7 base=0.01s preset=2; ladder; I01 --- --- (P T01); T02 --- --- (P Q01)";
    passes(
        program,
        "set I01 on; scan 3; expect T01 off; scan; expect T01 on; expect T01 3; scan; expect T02 1; expect T02 off;
         scan; expect T01 off; expect T02 on; scan; expect T02 off; expect T01 1; expect Q01 on;
         scan 502; expect T01 on; set I01 off; scan; expect T01 off; expect T01 0",
    );
}

#[test]
fn mode_8_runs_on_behind_a_frozen_value() {
    super::block(
        "T01 mode=8 base=0.01s preset=10 pause=I01 reset=I02",
        "scan 4; set I01 on; scan 3; expect T01 3; set I01 off; scan; expect T01 7;
         set I01 on; scan 2; expect T01 off; scan; expect T01 on; expect T01 9999; set I01 off; scan 5; expect T01 10;
         set I02 on; scan; expect T01 off; expect T01 0",
    );
    super::block(
        "T0F mode=8 base=0.01s preset=10",
        "scan 4; power-cycle; scan 2; expect T0F 4; stop; expect T0F 0",
    );
}

#[test]
fn a_preset_from_another_block_is_clamped_at_both_ends() {
    let program = "T01 mode=1 base=0.01s preset=AT01; expansion 4pt=1";
    super::block(program, "set AT01 -1000; scan; expect T01 on");
    super::block(
        "T01 mode=1 base=0.01s preset=DR01",
        "set DR01 30000; wait 99.99s; expect T01 off; scan; expect T01 9999",
    );
}

#[test]
fn mode_2_loses_no_time_when_it_is_interrupted() {
    // Of 30 scans with the coil on, only the very first adds nothing.
    let program = "T01 mode=2 base=0.01s preset=500; ladder; I01 --- --- (T01)";
    crate::testing::passes(program, "pulse I01 30; expect T01 29");
}
