//! Field modules, peers and the data log of the soft relay.

use std::io::Write;
use std::net::TcpStream;
use std::sync::atomic::Ordering;
use std::sync::{Arc, Mutex};

use super::Rig;
use crate::modbus::simulated::{client, serial};
use crate::modbus::{Client, Endpoint, Repeat, Request, Route};
use crate::online::smart_io::Module;
use crate::relay::network::smart_io::SmartIo;
use crate::relay::network::{Flow, LogPoint};
use crate::relay::{Command, Fault, Model, Record, Value};
use crate::serve::log::LogFiles;
use crate::serve::{EmulatedModule, FieldOptions, Role};
use crate::testing::{at, eventually, project};

fn module(model: SmartIo, state: &std::path::Path) -> EmulatedModule {
    EmulatedModule::start(
        model,
        &Endpoint { route: Route::Tcp("127.0.0.1:0".to_owned()), unit: 1 },
        state,
        |_, _| (),
        |_| (),
    )
    .unwrap()
}

fn running(role: &Role, listing: &str) -> Rig {
    let mut rig = Rig::of(role, tempfile::tempdir().unwrap());
    rig.device
        .download(project(listing).as_relay(), &mut |_| true)
        .and_then(|()| rig.device.send(Command::Run))
        .unwrap();
    rig
}

fn address(endpoint: &Endpoint) -> String {
    let Route::Tcp(address) = &endpoint.route else { unreachable!() };
    address.clone()
}

#[test]
fn the_driver_sends_the_frames_of_the_manual() {
    let heard = Arc::new(Mutex::new(Vec::new()));
    let far = Arc::clone(&heard);
    let line = client(serial(), move |request| {
        far.lock().unwrap().push(request.to_vec());
        vec![(
            5,
            if request[1] == 4 { vec![0x01, 0x04, 0x02, 0xFF, 0xFE, 0x79, 0x40] } else { request.to_vec() },
        )]
    });
    let mut module = Module::over(SmartIo::Combo, line);
    assert_eq!(module.keys().unwrap(), [true, false, false, false]);
    module.switch(3, true).and_then(|()| module.configure(2, 19200)).unwrap();
    let expected = [
        [0x01, 0x04, 0x10, 0x03, 0x00, 0x01, 0xC5, 0x0A],
        [0x01, 0x05, 0x10, 0x07, 0x00, 0x01, 0xB9, 0x0B],
        [0x01, 0x06, 0x10, 0x01, 0x00, 0x02, 0x5D, 0x0B],
        [0x01, 0x06, 0x10, 0x02, 0x00, 0xF0, 0x2C, 0x8E],
    ];
    assert_eq!(*heard.lock().unwrap(), expected);
    let relays = project("field SMART-IO-8R id=1 outputs=Q01").as_relay().program.network.modules[0];
    assert_eq!(
        relays.write_request(|output| (output.number() <= 3).into()).unwrap().encode(),
        [0x06, 0x10, 0x00, 0x00, 0x07]
    );
}

#[test]
fn the_emulator_has_the_quirks_of_the_module() {
    let state = tempfile::tempdir().unwrap();
    let first = module(SmartIo::Combo, state.path());
    let mut client = Client::open(&first.listening.endpoint).unwrap();
    let mut ask = |request| client.request(&request, Repeat::Never).map_err(super::code);
    assert_eq!(ask(Request::WriteCoil { coil: 0x1004, value: 0xFF00 }), Err(3));
    assert_eq!(ask(Request::WriteCoil { coil: 0x1008, value: 1 }), Err(2));
    assert_eq!(ask(Request::read(0x1000, 1)), Err(1));
    ask(Request::WriteOne { register: 0x1001, value: 9 })
        .and_then(|_| ask(Request::WriteCoil { coil: 0x1005, value: 1 }))
        .unwrap();
    assert_eq!(first.terminals.relays.load(Ordering::Relaxed), 0b10);
    drop(first);
    assert_eq!(module(SmartIo::Combo, state.path()).listening.endpoint.unit, 9);
}

#[test]
fn analog_words_are_scaled_both_ways() {
    let module = project("field registers id=1 start=8 count=1 scale=1000/4095 inputs=A01 outputs=DR01")
        .as_relay()
        .program
        .network
        .modules[0];
    assert_eq!(module.inputs(&[2048], false), [(at("A01"), Value::Number(500))]);
    assert_eq!(module.write_request(|_| 200), Some(Request::WriteOne { register: 8, value: 819 }));
    assert_eq!(module.addresses(Flow::Out).count(), 1);
}

#[test]
fn outputs_go_off_on_a_fault_and_on_shutdown_and_mu_uses_the_field_port() {
    let state = tempfile::tempdir().unwrap();
    let module = module(SmartIo::Combo, state.path());
    let field = FieldOptions { route: module.listening.endpoint.route.clone(), baud: None, format: None };
    let role = Role { field: Some(field), ..Role::of(Model::standard()) };
    let relays_are = |levels| eventually(|| module.terminals.relays.load(Ordering::Relaxed) == levels);
    let mut rig =
        running(&role, "field SMART-IO-COMBO id=1 inputs=I01 outputs=Q01; ladder; I02 --- --- (Q03)");
    module.terminals.keys.store(0b10, Ordering::Relaxed);
    relays_are(0b100);
    rig.device.send(Command::Fail(Some(Fault::Rom))).unwrap();
    relays_are(0);
    [Command::Fail(None), Command::Run].into_iter().for_each(|command| _ = rig.device.send(command).unwrap());
    relays_are(0b100);
    drop(rig);
    assert_eq!(module.terminals.relays.load(Ordering::Relaxed), 0);

    let mut rig = running(
        &role,
        "DR01 preset=9; MU01 mode=2 id=1 address=0x1000 data=DR01; ladder; --- --- --- (DR01); --- --- --- (MU01)",
    );
    relays_are(9);
    eventually(|| rig.bit("M3D") && !rig.bit("M3E"));
}

#[test]
fn network_io_joins_two_soft_relays_and_a_lost_peer_reads_off() {
    let mut far = Rig::running("ladder; I01 --- --- (N01)");
    let peer = address(far.relay.endpoint());
    let listing = format!(
        "net J01 peer={peer} address=N01; net K01 peer={peer} address=M05; net NQ01 peer={peer} address=DR01; NQ01 preset=77; ladder; J01 --- --- (K01)"
    );
    let mut near = running(&Role { has_network: true, ..Role::of(Model::standard()) }, &listing);
    far.set("I01", "on");
    eventually(|| far.bit("M05") && far.snapshot().number(at("DR01")) == Some(77));
    drop(far);
    eventually(|| !near.bit("J01") && near.snapshot().fault == Some(Fault::Communication));
}

#[test]
fn a_stalled_and_a_babbling_client_harm_no_other() {
    let mut rig = Rig::running("ladder; I01 --- --- (Q01)");
    let connect = || TcpStream::connect(address(rig.relay.endpoint())).unwrap();
    let (mut halted, mut deaf, mut babbler) = (connect(), connect(), connect());
    halted.write_all(&[0, 1, 0]).unwrap();
    deaf.set_nonblocking(true).unwrap();
    let read = [0, 1, 0, 0, 0, 6, 1, 3, 0, 0, 0, 0x16].repeat(1000);
    (0..1000).take_while(|_| deaf.write_all(&read).is_ok()).count();
    let _cut_off = babbler.write_all(&[0xA5; 50_000]);
    rig.set("I01", "on");
    assert!(rig.bit("Q01"));
}

#[test]
fn the_log_has_a_file_a_day_and_the_oldest_makes_room() {
    let (folder, project) = (tempfile::tempdir().unwrap(), project("symbol A01 \"=Level\""));
    let files = LogFiles { folder: folder.path().to_owned(), cap: 250 };
    let record = |day| Record {
        time: jiff::civil::datetime(2026, 3, day, 8, 0, 0, 0),
        index: 0,
        point: LogPoint { value: at("A01"), when: at("M11") },
        value: 250,
    };
    let day = |day: u8| std::fs::read_to_string(folder.path().join(format!("2026-03-0{day}.csv")));
    files
        .append(project.as_relay(), &[record(1), record(2)])
        .and_then(|()| files.append(project.as_relay(), &[record(2)]))
        .unwrap();
    assert_eq!(
        day(2).unwrap().lines().nth(2),
        Some("\"2026-03-02 08:00:00\",\"1\",\"M11\",\"A01\",\"'=Level\",\"2.50\",\"V\"")
    );
    assert!(day(1).is_err());
    assert!(files.append(project.as_relay(), &[record(2); 3]).is_err() && day(2).unwrap().len() <= 250);

    let mut rig = Rig::running("log DR01 when=I01; ladder");
    rig.set("I01", "on");
    drop(rig.relay);
    assert_eq!(std::fs::read_dir(rig.state.path().join("log")).unwrap().count(), 1);
}
