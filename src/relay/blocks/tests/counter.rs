use crate::testing::passes;

/// I01 counts towards 3, I02 turns the direction down, and I03 resets.
#[track_caller]
fn counter(mode: u8, steps: &str) {
    passes(&format!("C01 mode={mode} preset=3 down=I02 reset=I03; ladder; I01 --- --- (C01)"), steps);
}

#[test]
fn mode_0_follows_its_coil() {
    counter(0, "set I01 on; scan; expect C01 on; expect C01 0; set I01 off; scan; expect C01 off");
}

#[test]
fn only_modes_1_and_3_stop_at_the_preset() {
    for (mode, count) in [(1, 3), (2, 5), (3, 3), (4, 5), (5, 5), (6, 5)] {
        counter(
            mode,
            &format!(
                "pulse I01 2; expect C01 off; pulse I01; expect C01 on; pulse I01 2; expect C01 {count}"
            ),
        );
    }
}

#[test]
fn modes_1_to_4_count_down_from_the_preset_and_are_on_at_0() {
    for mode in 1..=4 {
        counter(
            mode,
            "set I02 on; scan; expect C01 3; expect C01 off; pulse I01 4; expect C01 0; expect C01 on;
                       pulse I03; expect C01 3; set I02 off; pulse I03; expect C01 0",
        );
    }
}

#[test]
fn modes_5_and_6_always_start_from_0_and_are_on_above_the_preset() {
    for mode in [5, 6] {
        counter(
            mode,
            "pulse I01 4; set I02 on; pulse I01; expect C01 on; pulse I01; expect C01 off; pulse I03; expect C01 0",
        );
    }
}

#[test]
fn modes_3_4_and_6_keep_their_count_through_a_power_loss() {
    for (mode, count) in [(1, 0), (2, 0), (3, 2), (4, 2), (5, 0), (6, 2)] {
        counter(mode, &format!("pulse I01 2; power-cycle; scan; expect C01 {count}"));
    }
}

#[test]
fn a_count_ends_at_999999() {
    counter(2, "scan; set C01 999998; pulse I01 3; expect C01 999999");
}

#[test]
fn mode_7_counts_between_scans_as_far_as_its_preset() {
    let declaration = "C01 mode=7 input=I02 preset=250 reset=I03";
    super::block(
        declaration,
        "frequency I02 1000; scan 10; expect C01 90; set I08 off; scan 10; expect C01 90; set I08 on; wait 1s;
         expect C01 250; expect C01 on; set I03 on; scan; expect C01 0; expect C01 off",
    );
    super::block(declaration, "pulse I02 3; pulse I01; expect C01 3; power-cycle; scan; expect C01 0");
    super::block(declaration, "frequency I02 1000; force I02 off; scan 10; expect C01 0");
}

#[test]
fn mode_8_switches_on_the_pulses_in_each_interval_with_a_dead_band() {
    super::block(
        "C01 mode=8 input=I01 interval=10 on=20 off=10",
        "frequency I01 200; scan 10; expect C01 off; scan; expect C01 20; expect C01 on;
         frequency I01 100; scan 10; expect C01 10; expect C01 on; frequency I01 90; scan 10; expect C01 off;
         frequency I01 190; scan 10; expect C01 off; frequency I01 900; scan 10; expect C01 on;
         set I08 off; scan; expect C01 off; expect C01 0",
    );
}

#[test]
fn mode_9_takes_its_direction_from_the_phases() {
    let declaration = "C01 mode=9 preset=100 reset=I03";
    let leading = "set I01 on; scan; set I02 on; scan; set I01 off; scan; set I02 off; scan";
    let lagging = "set I02 on; scan; set I01 on; scan; set I02 off; scan; set I01 off; scan";
    super::block(
        declaration,
        &format!(
            "{leading}; expect C01 1; expect M3A off; {lagging}; expect M3A on; {lagging}; expect C01 999999; expect C01 off;
             {leading}; expect C01 0"
        ),
    );
    super::block(
        declaration,
        "scan; frequency I01 500; frequency I02 500; scan 10; expect C01 50; frequency I01 -200; scan 10; expect C01 30;
         frequency I01 500; wait 1s; expect C01 100; expect C01 on; pulse I03; expect C01 off",
    );
}

#[test]
fn mode_8_counts_exactly_whatever_the_scan_period() {
    for (period, interval, count) in [(7, 10, 100), (15, 100, 1000), (20, 1, 10)] {
        let reads = format!("wait 310ms; expect C01 {count}; ").repeat(12);
        super::block(
            &format!("C01 mode=8 input=I01 interval={interval} on=5 off=2"),
            &format!("period {period}ms; frequency I01 1000; wait 3s; {reads}"),
        );
    }
}

#[test]
fn a_down_counter_shows_its_preset_in_stop() {
    let program = "C01 mode=1 preset=5 down=Hi; ladder; I01 --- --- (C01)";
    crate::testing::passes(program, "pulse I01 2; expect C01 3; stop; scan; expect C01 5");
}

#[test]
fn a_power_cut_with_the_input_closed_adds_no_count() {
    crate::testing::passes(
        "C01 mode=4 preset=20; ladder; I01 --- --- (C01)",
        "set I01 on; scan 3; power-cycle; scan 3; expect C01 1; set I01 off; scan; pulse I01; expect C01 2",
    );
}
