//! The blocks that drive outputs.

use super::block;

/// Steps that expect `#` for on and `_` for off, one scan each, on every output named.
fn traces(outputs: &[(&str, &str)]) -> String {
    let expect = |scan: usize| {
        outputs.iter().map(move |(output, trace)| {
            format!("expect {output} {}; ", if &trace[scan..=scan] == "#" { "on" } else { "off" })
        })
    };
    (0..outputs[0].1.len()).map(|scan| format!("scan; {}", expect(scan).collect::<String>())).collect()
}

#[test]
fn the_shift_output_walks_wraps_and_starts_again() {
    block(
        "S01 count=3 input=I01 first=M09",
        "set I01 on; scan 5; expect M09 on; set I01 off; scan; pulse I01 2; expect M09 off; expect M0B on; pulse I01; expect M09 on;
         expect M0C off; pulse I01; set I08 off; scan; expect M0A off; set I08 on; scan; expect M09 on",
    );
}

#[test]
fn pwm_sends_the_stage_that_its_select_bits_choose() {
    let declaration =
        "P02 mode=1 s1=I01 s2=I02 s3=I03 width1=10 period1=40 width3=30 period3=50 width8=99 period8=20";
    block(declaration, &traces(&[("Q02", "#___#___#"), ("Q01", "_________")]));
    block(declaration, &format!("set I02 on; {}", traces(&[("Q02", "###__###_")])));
    block(
        declaration,
        &format!(
            "set I01 on; set I02 on; set I03 on; {} set I08 off; scan; expect Q02 off",
            traces(&[("Q02", "#####")])
        ),
    );
    block("P01 mode=3 width1=20 period1=30", &traces(&[("Q01", "##_##_"), ("Q02", "##_##_")]));
}

#[test]
fn a_pulse_train_ends_after_its_count_and_starts_afresh() {
    let again = "set I08 off; scan; set I08 on";
    block(
        "P01 mode=2 frequency=25 pulses=2",
        &format!("{} expect DRC9 2; {again}; scan; expect DRC9 1", traces(&[("Q01", "##__##______")])),
    );
    block(
        "P01 mode=2 frequency=500 pulses=5",
        "scan 2; expect DRC9 5; wait 1s; expect DRC9 5; expect Q01 off",
    );
    block("P01 mode=2 frequency=DR01 pulses=0", "set DR01 5000; scan; wait 3s; expect DRC9 3001");
}

#[test]
fn modes_4_and_5_use_both_outputs_and_count_on() {
    let again = "expect DRC9 2; set I08 off; scan; set I08 on; wait 1s; expect DRC9 4";
    block(
        "P01 mode=4 frequency=25 pulses=2",
        &(traces(&[("Q01", "##__##____"), ("Q02", "##__##____")]) + again),
    );
    block(
        "P01 mode=5 frequency=25 pulses=2",
        &(traces(&[("Q01", "##__##____"), ("Q02", "_##__##___")]) + again),
    );
}

#[test]
fn stop_turns_driven_outputs_off() {
    block("P01 mode=1 width1=500 period1=1000", "scan; expect Q01 on; stop; wait 2s; expect Q01 off");
}

#[test]
fn mode_4_counts_on_from_what_its_register_holds() {
    let train = "set I08 on; wait 1s; set I08 off; scan";
    super::block(
        "P01 mode=4 frequency=100 pulses=10",
        &format!(
            "{train}; {train}; expect DRC9 20; stop; run; {train}; expect DRC9 30; set DRC9 0; {train}; expect DRC9 10"
        ),
    );
}
