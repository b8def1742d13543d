use super::Rig;
use crate::modbus::words_of;
use crate::online::{Connection, Device, Error};
use crate::relay::{Command, Model, Value};
use crate::serve::Role;
use crate::testing::{at, project};

fn guarded() -> Rig {
    Rig::of(
        &Role { password: Some("open sesame".to_owned()), ..Role::of(Model::standard()) },
        tempfile::tempdir().unwrap(),
    )
}

fn presenting(rig: &Rig, password: &str) -> Result<Device, Error> {
    Device::connect(&Connection {
        password: Some(password.to_owned()),
        ..Connection::to(rig.relay.endpoint().clone())
    })
}

#[test]
fn transfer_forces_and_mode_changes_need_the_password_and_monitoring_does_not() {
    let (mut rig, lamp) = (guarded(), project("ladder; I01 --- --- (Q01)"));
    let mut owner = presenting(&rig, "open sesame").unwrap();
    owner.download(lamp.as_relay(), &mut |_| true).and_then(|()| owner.send(Command::Run)).unwrap();
    assert_eq!(owner.upload(&mut |_| true).unwrap().project, *lamp.as_relay());
    assert!(matches!(rig.device.send(Command::Stop), Err(Error::Locked)));
    for (register, words) in [
        (0x0100, &[0][..]),
        (0x0110, &[1]),
        (0x0400, &[1]),
        (0x8100, &[1]),
        (0x8100, &[4, 0x0301, 0, 0, 1]),
        (0x8100, &[12, 6, 0]),
        (0x8200, &[0, 0, 0]),
    ] {
        assert_eq!(rig.write(register, words), Err(0x53));
    }
    assert_eq!((rig.read(0x9000, 1), rig.read(0x0103, 1)), (Err(0x53), Ok(vec![0x0100])));
    rig.device.send(Command::Write(at("I01"), Value::Bit(true))).unwrap();
    assert!(rig.bit("Q01"));
}

#[test]
fn after_a_wrong_guess_even_the_right_one_has_to_wait_and_locking_ends_the_access() {
    let mut rig = guarded();
    let mut right = words_of(b"open sesame");
    right.resize(32, 0);
    assert!(matches!(presenting(&rig, "guess"), Err(Error::WrongPassword)));
    assert_eq!(rig.write(0x8110, &right), Err(0x06));
    presenting(&rig, "open sesame").unwrap();
    let outcomes = [(0x8110, &right[..]), (0x0100, &[0]), (0x8100, &[14]), (0x0100, &[0])]
        .map(|(register, words)| rig.write(register, words));
    assert_eq!(outcomes, [Ok(()), Ok(()), Ok(()), Err(0x53)]);
}
