//! Both drivers on a simulated line that goes wrong.

use std::sync::atomic::AtomicBool;

use tempfile::TempDir;

use super::vendor::connection;
use super::wanted;
use crate::modbus::SerialSettings;
use crate::modbus::simulated::{client, faulty, reply, serial};
use crate::online::Device;
use crate::online::soft::image::ProjectImage;
use crate::relay::{Address, Command, Item, Kind, Model, Value};
use crate::serve::Role;
use crate::serve::controller::Controller;
use crate::serve::scanner::scan_until;
use crate::serve::session::Session;
use crate::testing::{SeededRandom, at, project};

/// It lives as long as the tests, since the line's far end has to.
fn controller(state: &TempDir, is_vendor_only: bool) -> &'static Controller {
    Box::leak(Box::new(
        Controller::open(state.path(), &Role { is_vendor_only, ..Role::of(Model::standard()) }, |_| ())
            .unwrap(),
    ))
}

/// Each counter holds its own number and the round in which it was set, so a value that is of another
/// address, or is older than the reading says, cannot pass. Their replies all have the same length.
fn monitor(is_vendor_only: bool, echo: bool) {
    let state = tempfile::tempdir().unwrap();
    let relay = controller(&state, is_vendor_only);
    let mut session = Session::new(relay);
    let line = client(
        SerialSettings { echo, ..serial() },
        faulty(7, echo, move |request| reply(&mut session, request)),
    );
    let (traffic, wanted) = (line.traffic.clone(), wanted("C01 C02 C03 C0F"));
    let mut device = Device::over(line, &connection()).unwrap();
    let counters = || {
        wanted
            .items
            .iter()
            .filter_map(|item| if let &Item::Number(address) = item { Some(address) } else { None })
    };
    let value = |address: Address, round: i32| 16 * round + i32::from(address.number());
    let (mut round, mut failures, mut last_shown) = (0, 0, [0; 16]);
    while traffic.log().counts.requests < 10_000 {
        round += 1;
        counters().for_each(|address| {
            relay.core().apply(Command::Write(address, Value::Number(value(address, round)))).unwrap()
        });
        let Ok(reading) = device.poll(&wanted) else {
            failures += 1;
            continue;
        };
        for (address, shown) in reading.iter().flat_map(|reading| {
            counters().filter_map(|address| Some((address, reading.snapshot.number(address)?)))
        }) {
            let last = std::mem::replace(&mut last_shown[address.offset()], shown);
            assert!(
                shown == last || shown == value(address, round),
                "{address} shows {shown} in round {round}"
            );
        }
        assert!(
            round < 50 || counters().all(|address| last_shown[address.offset()] > value(address, round - 50)),
            "polling is stuck"
        );
    }
    let counts = traffic.log().counts;
    assert!(
        counts.silences > 200 && counts.garbled > 100 && failures < 200,
        "{counts:?}, {failures} failures"
    );
    assert_eq!(
        Kind::C
            .addresses()
            .filter(|address| last_shown.get(address.offset()).is_some_and(|&shown| shown > 0))
            .count(),
        4
    );
}

#[test]
fn a_vendors_relay_shows_no_wrong_value_in_10_000_transactions() {
    [false, true].into_iter().for_each(|echo| monitor(true, echo));
}

#[test]
fn a_soft_relay_shows_no_wrong_value_in_10_000_transactions() {
    monitor(false, false);
}

#[test]
fn a_download_cut_at_any_frame_leaves_the_old_or_the_new_program_on_the_disk() {
    let (old, mut new, mut dice) =
        (project("ladder; I01 --- --- (Q01)"), project("ladder; I02 --- --- (Q02)"), SeededRandom::new(1));
    new.as_relay_mut()
        .describe(at("I02"), &(0..600).map(|_| char::from(b'a' + dice.below(26) as u8)).collect::<String>());
    let state = tempfile::tempdir().unwrap();
    let relay = controller(&state, false);
    std::thread::spawn(|| scan_until(relay, &Role::of(Model::standard()), &AtomicBool::new(false)));
    let (mut stored, mut stages) = (Vec::new(), Vec::new());
    // Each frame is a request or its reply.
    for frames in 0.. {
        relay.core().apply(Command::Stop).unwrap();
        relay.install(Some(ProjectImage::of(old.as_relay().clone()))).unwrap();
        relay.core().apply(Command::Run).unwrap();
        let (mut session, mut left) = (Session::new(relay), frames);
        let mut passes = move || {
            left -= 1;
            left >= 0
        };
        let line = client(serial(), move |request| {
            passes().then(|| (5, reply(&mut session, request))).into_iter().filter(|_| passes()).collect()
        });
        let outcome =
            Device::over(line, &connection()).map_err(|why| why.leaving(crate::online::soft::UNTOUCHED));
        let outcome = outcome.and_then(|mut device| {
            device.download(new.as_relay(), &mut |_| true).and_then(|()| device.start_downloaded())
        });
        let on_disk = crate::project::load(&state.path().join("program.ron")).unwrap().project;
        assert!(on_disk == new || (on_disk == old && outcome.is_err()));
        stored.push(on_disk == new);
        if let Err(why) = outcome.as_ref().map_err(ToString::to_string) {
            let (is_new, is_running) = (on_disk == new, relay.core().machine.is_running());
            let claims = [
                ("untouched", !is_new && is_running),
                ("not known whether it has stopped", !is_new),
                ("in STOP, and holds its old program", !is_new && !is_running),
                ("the old or the new one", !is_running),
                ("in STOP, and holds the new program", is_new && !is_running),
                ("verified, but it was not started", is_new && !is_running),
                ("It may be running now", is_new),
            ];
            let (stage, (_, is_true)) =
                claims.into_iter().enumerate().find(|(_, (words, _))| why.contains(words)).expect(&why);
            assert!(is_true && !why.contains("nothing was sent"), "{why}");
            stages.push(stage);
        }
        if outcome.is_ok() {
            break;
        }
    }
    assert!(stored.len() > 20 && stored.is_sorted() && !stored[10]);
    stages.dedup();
    assert_eq!(stages, [0, 1, 2, 3, 4, 5, 6]);
}
