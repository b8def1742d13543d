use std::time::Duration;

use proptest::prelude::*;

use super::Machine;
use crate::relay::{Command, Logic, Model, Program, Value};
use crate::sim::SCAN_PERIOD;
use crate::testing::naive::NaiveRelay;
use crate::testing::random::{self, INPUTS, RELAYS};
use crate::testing::{at, lines, passes, project, seeded};

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn random_grids_behave_as_the_naive_model(
        ladder in random::ladder(&[&INPUTS[..], &RELAYS].concat()),
        scans in prop::collection::vec(0..32_u8, 12),
    ) {
        let mut machine = Machine::unchecked(&Program { logic: Logic::Ladder(ladder.clone()), ..Program::new(Model::standard(), 3) });
        let mut naive = NaiveRelay::default();
        machine.apply(Command::Run).unwrap();
        for inputs in scans {
            for (bit, input) in INPUTS.map(at).into_iter().enumerate() {
                naive.set(input, inputs >> bit & 1 == 1);
                machine.apply(Command::Write(input, Value::Bit(inputs >> bit & 1 == 1))).unwrap();
            }
            naive.scan(&ladder);
            machine.scan(SCAN_PERIOD);
            for relay in RELAYS.map(at) {
                prop_assert_eq!(machine.bit(relay), naive.on.contains(&relay), "{} in {}", relay, lines(&ladder));
            }
        }
    }
}

#[test]
fn a_contact_that_resets_itself_still_sets_both_neighbours() {
    passes(
        "ladder; M01 --- --- (S Q01); ... + --- --- (R M01); ... + --- --- (S Q02)",
        "set M01 on; scan; expect Q01 on; expect Q02 on; expect M01 off",
    );
}

#[test]
fn a_second_block_in_a_network_sees_what_the_first_has_just_computed() {
    // Seeing the old count of 0 as its preset, C02 would not count at all.
    passes(
        "C01 mode=2 preset=9; C02 mode=1 preset=C01; ladder; I01 --- --- (C01); ... + --- --- (C02)",
        "set I01 on; scan; expect C01 1; expect C02 1",
    );
}

#[test]
fn an_on_delay_that_is_enabled_before_the_first_scan_takes_its_full_time() {
    passes(
        "T01 mode=1 base=0.1s preset=10; ladder; I01 --- --- (T01)",
        "set I01 on; scan 100; expect T01 off; expect T01 9; scan; expect T01 on; expect T01 10",
    );
}

#[test]
fn a_held_count_input_counts_once_in_either_direction() {
    passes(
        "C01 mode=5 preset=9 down=I02; ladder; I01 --- --- (C01)",
        "pulse I01 2; set I01 on; scan 9; expect C01 3; set I02 on; scan 9; expect C01 3;
         set I01 off; scan; expect C01 3; set I01 on; scan 9; expect C01 2",
    );
}

#[test]
fn timers_are_right_across_two_to_the_32_microseconds_and_milliseconds() {
    let program =
        "T01 mode=1 base=1s preset=10; T02 mode=5 base=1s preset=4; T03 mode=1 base=1min preset=9999;
                   ladder; I01 --- --- (T01); --- --- --- (T02); --- --- --- (T03)";
    // 2^32 us is 4294.97 s, and 2^32 ms is 4294967.3 s. The flasher repeats every 8 s.
    for (seconds, flashing) in [(4288, "expect T03 71"), (4_294_960, "expect T03 9999")] {
        let steps = format!(
            "period 1s; wait {seconds}s; set I01 on; scan 4; expect T02 on; scan; expect T02 off;
             scan 5; expect T01 9; expect T01 off; scan; expect T01 on; {flashing}"
        );
        passes(program, &steps);
    }
}

#[test]
fn a_late_scan_makes_a_timer_no_slower() {
    let mut machine = Machine::new(
        &project("T01 mode=1 base=0.01s preset=500; ladder; --- --- --- (T01)").as_relay().program,
    )
    .unwrap();
    machine.apply(Command::Run).unwrap();
    [10, 3, 250, 7].into_iter().for_each(|millis| machine.scan(Duration::from_millis(millis)));
    assert_eq!(machine.number(at("T01")), 26);
}

#[test]
fn a_forced_bit_reads_the_same_above_and_below_its_coil() {
    let program = "T01 mode=2 base=1s preset=0 reset=Q01;
                   ladder; Q01 --- --- (M01); I01 --- --- (Q01); Q01 --- --- (M02); --- --- --- (T01)";
    passes(
        program,
        "force Q01 on; scan; expect Q01 on; expect M01 on; expect M02 on; expect T01 off;
         set I01 on; force Q01 off; scan; expect Q01 off; expect M01 off; expect M02 off; expect T01 on;
         release Q01; expect Q01 on",
    );
}

#[test]
fn stop_turns_off_even_a_forced_output() {
    passes(
        "ladder; I01 --- --- (Q01)",
        "force Q01 on; scan; stop; expect Q01 off; run; scan; expect Q01 off",
    );
}

#[test]
fn what_survives_a_power_loss_and_a_stop() {
    let program = "T0D mode=2 base=1s preset=9; T0E mode=2 base=1s preset=9; C01 mode=1 preset=9; C02 mode=3 preset=9; ladder;
                   I01 --- --- (T0D); I01 --- --- (T0E); I01 --- --- (C01); I01 --- --- (C02)";
    let work = "set M01 on; set M40 on; set N01 on; set I01 on; wait 3.5s; set I01 off; scan";
    let gone = "expect M40 off; expect N01 off; expect T0D 0; expect C01 0";
    passes(program, &format!("{work}; power-cycle; scan; {gone}; expect M01 on; expect T0E 3; expect C02 1"));
    passes(program, &format!("{work}; stop; run; scan; {gone}; expect M01 off; expect T0E 0; expect C02 0"));
    let other = format!("setting m-keep=off c-keep=on; {program}");
    passes(&other, &format!("{work}; power-cycle; scan; expect M01 off; expect T0E 0; expect C02 1"));
    passes(&other, &format!("{work}; stop; run; scan; expect C01 0; expect C02 1"));
}

#[test]
fn the_last_inputs_of_a_dc_model_follow_their_analog_level() {
    passes("model SG2-12HR-D; ladder", "set A02 999; expect I0A on");
    passes(
        "ladder; I09 --- --- (Q01)",
        "set A01 997; expect I09 off; set A01 998; expect I09 on; set A01 501; expect I09 on; set A01 500; expect I09 off;
         set I09 on; expect I09 on",
    );
}

#[test]
fn arrow_keys_are_inputs_only_with_their_setting() {
    passes(
        "setting z-keys=on; ladder; Z01 --- --- (P Q01)",
        "key UP; expect Q01 on; key LEFT; expect Q01 on",
    );
    passes("ladder; Z01 --- --- (P Q01)", "key UP; expect Q01 off");
}

#[test]
fn behind_a_force_a_latch_keeps_its_own_state_and_a_seal_in_reads_the_held_one() {
    passes(
        "ladder; I01 --- --- (P Q01); I01 --- --- (Q02); Q02 +",
        "force Q01 off; force Q02 off; pulse I01 3; expect Q01 off; release; expect Q01 on; expect Q02 off",
    );
}
