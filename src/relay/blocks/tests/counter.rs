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
