//! Stations, field modules and emulated devices.

use std::sync::atomic::Ordering;

use egui::Key;

use super::user::User;
use crate::modbus::{Endpoint, Route};
use crate::relay::network::smart_io::SmartIo;
use crate::serve::EmulatedModule;
use crate::testing::{eventually, project};

fn combo(user: &User) -> (EmulatedModule, String) {
    let endpoint = Endpoint { route: Route::Tcp("127.0.0.1:0".to_owned()), unit: 1 };
    let module =
        EmulatedModule::start(SmartIo::Combo, &endpoint, &user.path("module"), |_, _| (), |_| ()).unwrap();
    let Route::Tcp(address) = module.listening.endpoint.route.clone() else { unreachable!() };
    (module, address)
}

fn relays_become(user: &mut User, module: &EmulatedModule, levels: u16) {
    eventually(|| {
        user.frames(1);
        module.terminals.relays.load(Ordering::Relaxed) == levels
    });
}

fn choose_address(user: &mut User, address: &str) {
    user.click_last("Network");
    user.click("Network address");
    user.keys(address);
}

#[test]
fn the_tables_edit_the_project_and_undo_goes_back_to_the_station_that_changed() {
    let mut user = User::editing("ladder");
    user.ctrl(Key::Num7);
    user.click("Add: Module");
    user.fill("ID of module 1", "2");
    assert_eq!(user.project(), &project("field SMART-IO-8R id=2 outputs=Q01"));
    user.click("Add: Ladder station");
    user.fill("Name of station 2", "Yard");
    user.click("Show station Yard");
    user.click("Add: Link");
    assert_eq!(user.project().as_relay().program.network.links[0].peer, "Main");
    user.click("Show station Main");
    user.ctrl(Key::Z);
    assert_eq!((user.project().name(), user.project().as_relay().program.network.links.len()), ("Yard", 0));
    let path = user.path("two.ron");
    user.ctrl(Key::S);
    user.give_path(&path);
    assert_eq!(crate::project::load(&path).unwrap().project.stations().count(), 2);
}

#[test]
fn an_emulated_device_answers_and_the_log_shows_it() {
    let mut user = User::editing(
        "watch DR01; log DR01 when=I01; MU01 mode=1 id=2 address=3 data=DR01; ladder; --- --- --- (MU01)",
    );
    user.key(Key::F5);
    user.click("Devices");
    user.fill("register 3 of device 2", "-1");
    user.frames(10);
    user.click("Switch I01");
    user.click("Data log");
    user.expect("65535");
}

#[test]
fn the_simulator_switches_real_outputs_only_while_armed_and_running() {
    let mut user =
        User::editing("field SMART-IO-COMBO id=1 inputs=I01 outputs=Q01; ladder; i01 --- --- (Q02)");
    let (module, address) = combo(&user);
    user.key(Key::F5);
    user.click("Arm field I/O");
    choose_address(&mut user, &address);
    assert_eq!(module.terminals.relays.load(Ordering::Relaxed), 0);
    user.click("Arm and switch outputs");
    for (key, levels) in [(Key::F7, 0b10), (Key::F7, 0), (Key::F4, 0b10)] {
        relays_become(&mut user, &module, levels);
        user.key(key);
    }
    assert_eq!(module.terminals.relays.load(Ordering::Relaxed), 0);
}

#[test]
fn a_module_is_operated_by_hand_once_armed() {
    let mut user = User::at_start_screen();
    let (module, address) = combo(&user);
    module.terminals.keys.store(0b100, Ordering::Relaxed);
    ["Device menu", "SMART I/O module", "SMART-IO-COMBO"].into_iter().for_each(|label| user.click(label));
    choose_address(&mut user, &address);
    user.click("Connect");
    user.wait_for("Key 3\non");
    user.frames(5);
    assert!(!user.can_use("RL1"));
    ["Arm: allow", "RL1"].into_iter().for_each(|label| user.click(label));
    relays_become(&mut user, &module, 0b10);
    user.click("Write both");
    user.wait_for("It then has ID 1 and 9600 baud");
}
