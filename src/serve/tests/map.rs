//! The vendor's registers. Addresses and bit positions are literal, from the Modbus manual.

use proptest::prelude::*;

use super::Rig;
use crate::modbus::{self, Client, Endpoint, Handler, Repeat, Request, Route, Table};
use crate::relay::Model;
use crate::serve::controller::Controller;
use crate::serve::session::Session;
use crate::serve::{Role, SoftRelay};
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
    assert_eq!(rig.snapshot().number(at("V01")), Some(1995));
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
    let mut rig = Rig::of(&Role::of(Model::named("SMT-CD-T20-V4").unwrap()), state);
    rig.device.download(crate::testing::project(listing).as_relay(), &mut |_| true).unwrap();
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
        let controller = Controller::open(state.path(), &Role::of(Model::standard()), |_| ()).unwrap();
        let mut session = Session::new(&controller);
        for (start, count) in reads {
            let reply = session.handle(Ok(Request::read(start, count)));
            prop_assert!(reply.is_err() || reply.is_ok_and(|words| count > 0 && words.len() == usize::from(count)));
        }
    }
}

#[test]
fn presets_have_the_layout_of_the_manuals_notes() {
    let mut rig = Rig::running(
        "T02 mode=1 base=1s preset=300; C01 mode=1 preset=999999; C02 mode=8 input=I01 interval=50 on=70000 off=3; G03 mode=5 x=A01 ref=250;
         R01 mode=1 days=MO-SU on=08:30 off=17:45; R02 mode=3 on=2026-03-01 off=2027-12-31;
         ladder; I03 --- --- (T02); I03 --- --- (C01); I03 --- --- (C02); I03 --- --- (G03); I03 --- --- (R01); I03 --- --- (R02)",
    );
    for (register, words) in [
        (0x0400, &[0, 300][..]),
        (0x0410, &[0x423F, 0x000F, 0, 0, 0]),
        (0x0411, &[50, 0x1170, 1, 3, 0]),
        (0x0420, &[0x0100, 0x081E, 0x112D]),
        (0x0421, &[0x1A1B, 0x0301, 0x0C1F]),
        (0x0432, &[250]),
    ] {
        assert_eq!(rig.read(register, words.len()).as_deref(), Ok(words), "{register:04X}");
    }
    assert_eq!(
        (rig.write(0x0401, &[10_000]), rig.write(0x0420, &[0x0700, 0, 0]), rig.read(0x0410, 10)),
        (Err(0x54), Err(0x54), Err(0x51))
    );
    assert_eq!((rig.write(0x0401, &[7]), rig.write(0x0302, &[0x8001; 16])), (Ok(()), Ok(())));
    let mut rig = rig.restarted();
    assert_eq!(
        (rig.read(0x0401, 1), rig.read(0x0302, 16), rig.read(0x0100, 1)),
        (Ok(vec![7]), Ok(vec![0x8001; 16]), Ok(vec![1]))
    );
}

#[test]
fn the_v3_words_and_coils_hold_the_same_bits() {
    let mut rig = Rig::running("ladder; M10 --- --- (Q02); M10 --- --- (N11); M10 --- --- (M21)");
    let mut ask = |request| rig.client.request(&request, Repeat::Never).map_err(super::code);
    assert_eq!(ask(Request::WriteCoil { coil: 0x054F, value: 0xFF00 }), Ok(vec![]));
    assert_eq!(ask(Request::read(0x0608, 3)), Ok(vec![0x8000, 0, 1]));
    assert_eq!(ask(Request::read(0x060C, 8)), Ok(vec![0, 1, 0, 0, 0, 0, 0, 2]));
    assert_eq!(ask(Request::Read { table: Table::Coils, start: 0x2C30, count: 3 }), Ok(vec![0, 1, 0]));
    for (request, code) in [
        (Request::WriteCoil { coil: 0x0540, value: 1 }, 0x54),
        (Request::WriteCoil { coil: 0x2C30, value: 0xFF00 }, 0x51),
        (Request::Read { table: Table::InputRegisters, start: 0, count: 1 }, 0x51),
        (Request::WriteOne { register: 0x0400, value: 1 }, 0x51),
        (Request::read(0x0010, 1), 0x58),
        (Request::Diagnostic { check_code: 1, data: 0 }, 0x20),
    ] {
        assert_eq!(ask(request), Err(code));
    }
}

#[test]
fn a_broadcast_is_obeyed_and_not_answered() {
    let state = tempfile::tempdir().unwrap();
    let endpoint = Endpoint { route: Route::RtuTcp("127.0.0.1:0".to_owned()), unit: 1 };
    let relay = SoftRelay::start(&endpoint, state.path(), &Role::of(Model::standard()), |_| ()).unwrap();
    let mut client = Client::open(&Endpoint { unit: 0, ..relay.endpoint().clone() }).unwrap();
    assert!(matches!(client.write(0x0004, vec![5], Repeat::Never), Err(modbus::Error::Silence)));
    client.unit = 1;
    assert_eq!(client.read(0x0004, 1).unwrap(), [5]);
}

#[test]
fn to_the_emulator_a_write_to_an_input_is_a_press() {
    let mut rig = Rig::running("ladder; I01 --- --- (P Q01)").into_vendor();
    for lamp in [0x0100, 0, 0x0100] {
        rig.client.request(&Request::WriteCoil { coil: 0x0550, value: 0xFF00 }, Repeat::Never).unwrap();
        assert_eq!(rig.read(0x0005, 2), Ok(vec![0, lamp]));
    }
}

#[test]
fn the_emulator_takes_the_listed_ranges_and_whatever_was_just_read() {
    let listing = "T01 mode=1 base=0.1s preset=50; T02 mode=0; T03 mode=1 base=1s preset=A01; G01 mode=2 x=A01 y=A02; G02 mode=4 x=A01 ref=250;
                   ladder; I03 --- --- (T01); I03 --- --- (T02); I03 --- --- (T03); I03 --- --- (G01); I03 --- --- (G02)";
    let mut rig = Rig::stopped(listing).into_vendor();
    for (start, count) in [
        (0x0000, 0x10),
        (0x0100, 0x30),
        (0x0200, 0x10),
        (0x0400, 0x10),
        (0x0430, 15),
        (0x0600, 0x31),
        (0x0700, 0x30),
        (0x2700, 4),
    ] {
        let words = rig.read(start, count).unwrap();
        assert_eq!(rig.write(start, &words), Ok(()), "{start:04X}");
    }
    for (register, word) in [(0x0102, 0x0101), (0x0009, 0x0002), (0x0002, 0x0010), (0x0701, 7)] {
        rig.client.request(&Request::WriteOne { register, value: word }, Repeat::Never).unwrap();
        assert_eq!(rig.read(register, 1), Ok(vec![word]), "{register:04X}");
    }
    assert_eq!((rig.write(0x0400, &[60, 0]), rig.read(0x0400, 2)), (Ok(()), Ok(vec![60, 0])));
    let coils = Request::Read { table: Table::Coils, start: 0x0500, count: 256 };
    assert_eq!(rig.client.request(&coils, Repeat::Never).unwrap().len(), 256);
    assert_eq!((rig.read(0x0130, 1), rig.write(0x0800, &[1])), (Err(0x51), Err(0x51)));
}
