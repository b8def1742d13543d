//! Program transfer and the state folder.

use std::fs;
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};

use super::Rig;
use crate::modbus::{Endpoint, Exception, Handler, Reply, Request, Route, Server, Undecodable, words_of};
use crate::online::soft::image::ProjectImage;
use crate::online::{Connection, Device, Error};
use crate::project::Project;
use crate::relay::{Command, Model, Value};
use crate::serve::{Role, SoftRelay};
use crate::testing::{at, project};

const OLD: &str = "symbol I01 Old; ladder; I01 --- --- (Q01)";

/// A project whose image is about `bytes` long, because its comment cannot be compressed.
fn bulky(bytes: usize) -> Project {
    let noise = std::iter::successors(Some(1_u64), |seed| {
        Some(seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1))
    });
    let mut project = project("ladder; I02 --- --- (Q02)");
    project.as_relay_mut().describe(
        at("I02"),
        &noise.take(bytes / 4).map(|seed| format!("{:08x}", seed >> 32)).collect::<String>(),
    );
    project
}

fn uploaded(rig: &mut Rig) -> Project {
    rig.device.upload(&mut |_| true).unwrap().project.into()
}

#[test]
fn a_project_of_several_pages_comes_back_whole() {
    let mut rig = Rig::running(OLD);
    rig.device.download(bulky(40_000).as_relay(), &mut |_| true).unwrap();
    assert_eq!(uploaded(&mut rig), bulky(40_000));
    assert!(!rig.snapshot().running);
}

#[test]
fn a_download_that_is_cut_or_corrupted_leaves_the_old_program() {
    let mut rig = Rig::stopped(OLD);
    let image = ProjectImage::of(bulky(300).as_relay().clone());
    let commit = [8, (image.checksum >> 16) as u16, image.checksum as u16];
    let words = words_of(&image.bytes);
    for sent in (0..words.len() - 2).step_by(37) {
        assert_eq!(rig.write(0x8100, &[7, 0, image.bytes.len() as u16]), Ok(()));
        for (offset, chunk) in (0..).step_by(200).zip(words[..sent].chunks(100)) {
            assert_eq!(rig.write(0x8200, &[&[0, offset], chunk].concat()), Ok(()));
        }
        assert_eq!(rig.write(0x8100, &commit), Err(0x54));
    }
    let cancelled = rig.device.download(bulky(2000).as_relay(), &mut |progress| progress.done == 0);
    assert!(matches!(cancelled, Err(Error::Cut(_, why)) if matches!(*why, Error::Cancelled)));
    assert_eq!(uploaded(&mut rig.restarted()), project(OLD));
}

#[test]
fn transfer_is_refused_in_run() {
    assert_eq!(Rig::running(OLD).write(0x8100, &[7, 0, 100]), Err(0x52));
}

#[test]
fn a_program_with_errors_is_refused_before_the_device_is_stopped() {
    let mut rig = Rig::running(OLD);
    assert!(matches!(
        rig.device.download(project("ladder; I01").as_relay(), &mut |_| true),
        Err(Error::Unfit(_))
    ));
    assert!(rig.snapshot().running);
}

#[test]
fn a_restart_keeps_the_mode_and_retained_values_but_no_force() {
    let mut rig = Rig::running("C01 mode=3 preset=9; ladder; I01 --- --- (C01)");
    [("M01", "on"), ("N01", "on"), ("I01", "on"), ("I01", "off")]
        .into_iter()
        .for_each(|(name, value)| rig.set(name, value));
    rig.device.send(Command::Force(at("M02"), Value::Bit(true))).unwrap();
    let snapshot = rig.restarted().snapshot();
    assert_eq!(["M01", "N01", "M02"].map(|name| snapshot.bit(at(name)).unwrap()), [true, false, false]);
    assert_eq!((snapshot.running, snapshot.number(at("C01")), snapshot.forces.len()), (true, Some(1), 0));
}

fn frozen_state() -> tempfile::TempDir {
    let (state, frozen) = (
        tempfile::tempdir().unwrap(),
        Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/frozen/soft-relay-1"),
    );
    for name in ["program.ron", "state.ron"] {
        fs::copy(frozen.join(name), state.path().join(name)).unwrap();
    }
    state
}

#[test]
fn the_frozen_state_of_version_1_starts_whole() {
    let mut rig = Rig::on(frozen_state());
    let snapshot = rig.snapshot();
    assert_eq!((snapshot.running, snapshot.bit(at("M01"))), (true, Some(true)));
    assert_eq!(["T0E", "C01", "DR70"].map(|name| snapshot.number(at(name))), [Some(42), Some(7), Some(1234)]);
    // Its clock was set four years ahead.
    assert!(snapshot.clock.unwrap().year() >= jiff::ZonedDateTime::now().year() + 4);
    assert_eq!(uploaded(&mut rig).as_relay().symbols.name(at("C01")), "Cartons");
}

#[test]
fn a_damaged_or_busy_state_folder_stops_the_start_and_is_left_alone() {
    let state = frozen_state();
    let refusal = |folder: &Path| {
        SoftRelay::start_local(folder, &Role::of(Model::standard())).err().unwrap().to_string()
    };
    fs::write(state.path().join("state.ron"), "(format").unwrap();
    assert!(refusal(state.path()).contains("state.ron"));
    assert_eq!(fs::read_to_string(state.path().join("state.ron")).unwrap(), "(format");
    let rig = Rig::stopped(OLD);
    assert!(refusal(rig.state.path()).contains("another soft relay is using it"));
}

/// Some other device, which reads 0 everywhere.
struct Stranger<'a>(&'a AtomicBool);

impl Handler for Stranger<'_> {
    fn handle(&mut self, request: Result<Request, Undecodable>) -> Reply {
        let Ok(Request::Read { count, .. }) = request else {
            self.0.store(true, Ordering::Relaxed);
            return Err(Exception(1));
        };
        Ok(vec![0; count.into()])
    }
}

#[test]
fn a_device_without_the_signature_is_never_written_to() {
    let server = Server::bind(&Endpoint { route: Route::Tcp("127.0.0.1:0".to_owned()), unit: 1 }).unwrap();
    let endpoint = server.endpoint.clone();
    let (stop, written) = (AtomicBool::new(false), AtomicBool::new(false));
    let outcome = std::thread::scope(|scope| {
        scope.spawn(|| server.run(&stop, &|| Stranger(&written), |_| ()));
        let outcome = Device::connect(&Connection::to(endpoint))
            .and_then(|mut device| device.download(project(OLD).as_relay(), &mut |_| true));
        stop.store(true, Ordering::Relaxed);
        outcome
    });
    assert!(matches!(outcome, Err(Error::NoLogicTransfer)) && !written.into_inner());
}

#[test]
fn a_preset_from_the_keypad_is_uploaded_and_survives_a_restart() {
    let listing = "C01 mode=3 preset=5; H01 mode=2 line1=\"{C01.preset}\"; ladder; --- --- --- (H01); I01 --- --- (C01)";
    let mut rig = Rig::running(listing);
    rig.set("I01", "on");
    for key in ["SEL", "SEL", "UP", "OK"] {
        rig.device.send(Command::Press(key.parse().unwrap())).unwrap();
    }
    let mut rig = rig.restarted();
    assert_eq!(uploaded(&mut rig), project(&listing.replace("preset=5", "preset=6")));
    crate::testing::eventually(|| rig.snapshot().display.unwrap().text(0).trim() == "000006");
    assert_eq!(rig.snapshot().number(at("C01")), Some(1));
}

#[test]
fn a_half_keyed_ladder_survives_a_restart_and_does_not_start() {
    let mut rig = Rig::stopped("ladder");
    for key in ["ESC", "OK", "SEL", "OK"] {
        rig.device.send(Command::Press(key.parse().unwrap())).unwrap();
    }
    let mut rig = rig.restarted();
    assert_eq!(uploaded(&mut rig), project("ladder; I01"));
    assert!(rig.device.send(Command::Run).is_err());
    rig.device
        .download(project(OLD).as_relay(), &mut |_| true)
        .and_then(|()| rig.device.send(Command::Run))
        .unwrap();
}
