//! The vendor's registers. Addresses and bit positions are literal, from the Modbus manual.

use proptest::prelude::*;

use super::Rig;
use crate::modbus::{Handler, Request};
use crate::relay::Model;
use crate::serve::controller::Controller;
use crate::serve::session::Session;
use crate::testing::{at, seeded};

#[test]
fn coil_words_pack_their_bits_as_documented() {
    let mut rig = Rig::running(
        "expansion digital=3; T02 mode=0; C0F mode=0; ladder; I0C --- --- (Q01); X09 --- --- (Y0C); X01 --- --- (T02); X08 --- --- (C0F)",
    );
    ["I01", "I0C", "X01", "X08", "X09", "M0F", "N03"].into_iter().for_each(|name| rig.set(name, "on"));
    assert_eq!(rig.read(0x0002, 7), Ok(vec![0x0002, 0x4000, 0x4000, 0x1801, 0x0181, 0x2800, 0x0004]));
    assert_eq!(rig.read(0x0000, 0x13).map(|words| words.len()), Ok(0x13));
}

#[test]
fn a_write_to_a_coil_word_reaches_the_program() {
    let mut rig = Rig::running("ladder; M02 I03 --- (Q08)");
    assert_eq!(rig.write(0x0004, &[0x0002, 0x0004]), Ok(()));
    assert_eq!(rig.read(0x0006, 1), Ok(vec![0x8000]));
}

#[test]
fn counters_are_records_of_two_words_at_consecutive_addresses() {
    let mut rig = Rig::running(
        "C01 mode=2 preset=1; C02 mode=2 preset=1; T03 mode=2 base=1s preset=999; ladder; I01 --- --- (C01); I01 --- --- (C02); I01 --- --- (T03)",
    );
    [("C01", "999999"), ("C02", "7"), ("T03", "42"), ("A02", "250")]
        .into_iter()
        .for_each(|(name, value)| rig.set(name, value));
    assert_eq!((rig.read(0x0210, 2), rig.read(0x0211, 2)), (Ok(vec![0x423F, 0x000F]), Ok(vec![7, 0])));
    assert_eq!(rig.read(0x0210, 4), Err(0x51));
    assert_eq!((rig.read(0x0202, 1), rig.read(0x0230, 2)), (Ok(vec![42]), Ok(vec![0, 250])));
}

#[test]
fn control_registers_switch_the_mode_and_refuse_as_the_relay_does() {
    let mut rig = Rig::running("ladder; --- --- --- (Q01)");
    assert_eq!(rig.read(0x0100, 1), Ok(vec![1]));
    assert_eq!((rig.write(0x0102, &[0x1770]), rig.write(0x0110, &[1])), (Err(0x52), Err(0x52)));
    assert_eq!(
        (rig.write(0x0100, &[2]), rig.write(0x0200, &[1]), rig.read(0x0017, 1)),
        (Err(0x54), Err(0x51), Err(0x51))
    );
    assert_eq!(rig.write(0x0100, &[0]), Ok(()));
    assert!(!rig.bit("Q01"));
    assert_eq!((rig.write(0x0104, &[20, 0xFFFB]), rig.write(0x0104, &[1000])), (Ok(()), Err(0x54)));
    rig.set("A01", "100");
    assert_eq!(rig.device.snapshot().unwrap().0.number(at("V01")), Some(1995));
    assert_eq!(rig.write(0x0110, &[1]), Ok(()));
    assert!(rig.device.upload(&mut |_| true).is_err());
}

#[test]
fn the_clock_can_be_set_and_works_out_its_weekday() {
    let mut rig = Rig::stopped("ladder");
    // 2026-06-21 is a Sunday.
    assert_eq!(rig.write(0x0220, &[0x1A06, 0x1503, 0x040A, 0x0000]), Ok(()));
    assert_eq!(rig.read(0x0220, 3), Ok(vec![0x1A06, 0x1500, 0x040A]));
    assert_eq!(rig.write(0x0220, &[0x1A02, 0x1E00]), Err(0x54));
}

#[test]
fn time_switches_comparators_and_pwm_have_their_documented_bits() {
    let listing = "model SMT-CD-T20-V4; R02 mode=0; G0F mode=0; P01 s2=Hi width3=5 period3=10;
                   ladder; --- --- --- (R02); --- --- --- (G0F); --- --- --- (P01)";
    let state = tempfile::tempdir().unwrap();
    let mut rig = Rig::of(Model::named("SMT-CD-T20-V4").unwrap(), state);
    rig.device.download(&crate::testing::project(listing), &mut |_| true).unwrap();
    assert_eq!(rig.write(0x0100, &[1]), Ok(()));
    assert_eq!((rig.read(0x0000, 2), rig.read(0x000A, 1)), (Ok(vec![0x0002, 0x4000]), Ok(vec![0x0100])));
    assert_eq!(rig.read(0x0260, 3), Ok(vec![3, 5, 10]));
}

#[test]
fn a_clock_that_the_program_corrects_stays_corrected_across_a_restart() {
    let mut rig = Rig::running("R01 mode=4 day=SU at=04:10:31; ladder; --- --- --- (R01)");
    assert_eq!(rig.write(0x0220, &[0x1A06, 0x1500, 0x040A, 0x1E00]), Ok(()));
    crate::testing::eventually(|| rig.read(0x0222, 1) == Ok(vec![0x040B]));
    assert_eq!(rig.restarted().read(0x0222, 1), Ok(vec![0x040B]));
}

#[test]
fn a_request_turns_m38_on_for_a_scan() {
    let mut rig = Rig::running("ladder; M38 --- --- (S Q01)");
    crate::testing::eventually(|| rig.bit("Q01"));
}

proptest! {
    #![proptest_config(seeded(20))]

    #[test]
    fn any_read_gets_its_registers_or_an_exception(reads in prop::collection::vec((prop_oneof![0..0x500_u16, 0x8000..0x8500_u16, any::<u16>()], 0..130_u16), 200)) {
        let state = tempfile::tempdir().unwrap();
        let controller = Controller::open(state.path(), Model::standard(), |_| ()).unwrap();
        let mut session = Session::new(&controller);
        for (start, count) in reads {
            let reply = session.handle(Ok(Request::Read { start, count }));
            prop_assert!(reply.is_err() || reply.is_ok_and(|words| count > 0 && words.len() == usize::from(count)));
        }
    }
}
