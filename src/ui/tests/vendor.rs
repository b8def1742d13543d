//! Online with a relay that answers only the vendor's map.

use egui::Key;
use tempfile::TempDir;

use super::user::User;
use crate::modbus::{Endpoint, Request, Route};
use crate::online::{Connection, Device};
use crate::relay::{Command, Model};
use crate::serve::{Role, SoftRelay};
use crate::testing::{at, eventually, project};

const PRESS: &str = "T01 mode=1 base=0.1s preset=50; C01 mode=1 preset=4; ladder; M01 --- --- (Q01); M01 --- --- (N20); I02 --- --- (T01)";

fn emulator(listing: &str) -> (SoftRelay, TempDir) {
    let (state, role) = (tempfile::tempdir().unwrap(), Role::of(Model::standard()));
    let relay = SoftRelay::start_local(state.path(), &role).unwrap();
    let mut device = Device::connect(&Connection::to(relay.endpoint().clone())).unwrap();
    device
        .download(project(listing).as_relay(), &mut |_| true)
        .and_then(|()| device.send(Command::Run))
        .unwrap();
    drop(relay);
    let endpoint = Endpoint { route: Route::Tcp("127.0.0.1:0".to_owned()), unit: 3 };
    (
        SoftRelay::start(&endpoint, state.path(), &Role { is_vendor_only: true, ..role }, |_| ()).unwrap(),
        state,
    )
}

/// Its ID is found with Detect.
fn watching(listing: &str, relay: &SoftRelay) -> User {
    let (mut user, Route::Tcp(address)) = (User::editing(listing), &relay.endpoint().route) else {
        unreachable!()
    };
    user.click("Online");
    user.click_last("Network");
    user.click("Network address");
    user.keys(address);
    user.click("Detect");
    user.wait_for("ID 3.");
    user.click("Connect");
    user.wait_for("The logic in this relay cannot be verified");
    user
}

fn requests(user: &User) -> Vec<Request> {
    let link = user.window.state().live.link.as_ref().unwrap();
    link.traffic().log().exchanges.iter().filter_map(|exchange| exchange.request.clone()).collect()
}

#[test]
fn the_diagram_is_live_as_far_as_the_map_goes_and_only_what_is_in_view_is_asked_for() {
    let listing = format!("watch M01 DR01; {PRESS}; {} I03 --- --- (C01)", "...;".repeat(40));
    let (relay, _state) = emulator(&listing);
    let mut user = watching(&listing, &relay);
    user.wait_for("coil N20, off, inferred");
    user.expect("Value of DR01: unknown");
    assert!(!user.sees("Force on") && !user.can_use("Toggle M01"));
    assert!(
        requests(&user)
            .iter()
            .all(|request| matches!(request, Request::Read { start: ..0x0210 | 0x0220.., .. }))
    );
    user.click("Arm");
    user.click("Toggle M01");
    user.wait_for("coil Q01, on");
    eventually(|| {
        user.keys("↓");
        requests(&user).contains(&Request::read(0x0210, 2))
    });
    drop(relay);
    user.wait_for("Value of M01: on, as of");
}

#[test]
fn download_offers_parameters_which_are_written_after_arming_or_taken_over() {
    let (relay, _state) = emulator(PRESS);
    let mut user = watching(&PRESS.replace("preset=50", "preset=75"), &relay);
    user.wait_for("other presets than those drawn for T01");
    user.click("Download");
    user.click("Parameters only");
    user.wait_for("Take into the project");
    user.expect("Logic cannot be sent to this relay");
    user.click("Take into the project");
    assert_eq!(user.project().as_relay().program.blocks[&at("T01")].constant("preset"), Some(50));
    user.ctrl(Key::Z);
    user.click("Compare parameters");
    user.wait_for("Arm the link to write");
    user.click("Arm the link to write");
    user.click("Write to the relay");
    user.wait_for("1 parameter written and verified");
    assert!(requests(&user).contains(&Request::Write { start: 0x0400, values: vec![75] }));
}

#[test]
fn traffic_is_decoded_and_saved() {
    let (relay, _state) = emulator(PRESS);
    let mut user = watching(PRESS, &relay);
    let path = user.path("traffic.csv");
    ["Traffic", "Hold", "Faults only"].into_iter().for_each(|label| user.click(label));
    user.expect("refused with 51H: it has no such function");
    user.click("Save traffic");
    user.give_path(&path);
    user.wait_for("rote the traffic");
    assert!(std::fs::read_to_string(path).unwrap().contains(
        "\"read 4 registers from 0100H\",\"mode, model, settings, status\",\"0001 0000 0100 0000\""
    ));
}

#[test]
fn download_says_which_routes_are_open_and_bridge_mode_is_an_edit_that_leads_to_its_ladder() {
    let (relay, _state) = emulator(PRESS);
    let mut user = watching("fbd; Q01 = I01", &relay);
    user.click("Download");
    user.expect("Not possible. A function block diagram cannot be keyed in");
    assert!(!user.can_use("File for the vendor's editor"));
    user.click("Bridge mode");
    user.expect("SMT-CD-R20-V4 at ID 3, 38400 baud, 8N2");
    user.click("Keypad-entry sheet");
    user.give_path(&user.path("bridge"));
    user.wait_for("bridge.pdf");
    assert_eq!(user.project().as_relay().bridges().len(), 1);
    user.ctrl(Key::Z);
    assert!(user.project().as_relay().bridges().is_empty());
}
