//! A soft relay with another relay as its terminals.

use super::Rig;
use crate::project::{Project, listing};
use crate::relay::{Command, Fault, Model};
use crate::serve::{FieldOptions, Role};
use crate::testing::{all_tests_pass, eventually, project};

const DIAGRAM: &str = "field SMT-CD-R20-V4 id=1 inputs=I01 outputs=Q01; fbd; Q01 = I02; Q08 = I0C";

fn bridge() -> Project {
    project(DIAGRAM).as_relay().bridges().remove(0).into()
}

fn master_of(far: &Rig) -> Rig {
    let field = FieldOptions { route: far.relay.endpoint().route.clone(), baud: None, format: None };
    let mut near =
        Rig::of(&Role { field: Some(field), ..Role::of(Model::standard()) }, tempfile::tempdir().unwrap());
    near.device
        .download(project(DIAGRAM).as_relay(), &mut |_| true)
        .and_then(|()| near.device.send(Command::Run))
        .unwrap();
    near
}

#[test]
fn the_ladder_drives_outputs_only_while_the_heart_beats() {
    let beat = "set M0F on; scan; set M0F off; scan";
    let tests = format!(
        "test off until the first beat; set M01 on; set M0F on; wait 0.5s; expect Q01 off; {beat}; expect Q01 on
         test a heart that stops low; set M08 on; {beat}; wait 1s; expect Q08 on; wait 0.05s; expect Q08 off; {beat}; expect Q08 on
         test a heart that stops high; set M08 on; {beat}; set M0F on; wait 0.95s; expect Q08 on; wait 0.05s; expect Q08 off
         test a power cut; set M01 on; {beat}; set M0F on; scan; power-cycle; scan; expect Q01 off; wait 2s; expect Q01 off"
    );
    // Somebody may well leave M KEEP on.
    let text = listing::format(&bridge()).replace("m-keep=off", "m-keep=on");
    all_tests_pass(&project(&format!("{text}\n{tests}")));
}

#[test]
fn the_ladder_fits_the_vendors_file_and_the_keypad_as_it_is() {
    let (bridge, model) = (bridge(), Model::named("SG2-20VR-D").unwrap());
    assert!(crate::exchange::vendor::export(bridge.as_relay(), model).ok().unwrap().redrawn.is_empty());
    assert!(crate::relay::keypad::KeypadSheet::of(&bridge.as_relay().program).unkeyable.is_empty());
}

#[test]
fn a_diagram_runs_on_the_relays_terminals_until_the_relay_stops() {
    let mut far = Rig::running(&listing::format(&bridge()));
    let mut near = master_of(&far);
    far.set("I02", "on");
    eventually(|| far.bit("Q01"));
    far.set("I0C", "on");
    far.set("I02", "off");
    eventually(|| far.read(0x0006, 1) == Ok(vec![0x8000]));
    far.device.send(Command::Stop).unwrap();
    eventually(|| near.snapshot().fault == Some(Fault::Expansion));
    far.device.send(Command::Run).unwrap();
    eventually(|| near.snapshot().fault.is_none());
    assert!(!near.snapshot().running && !far.bit("Q08"));
    near.device.send(Command::Run).unwrap();
    eventually(|| far.bit("Q08"));
    drop(near);
    assert!(!far.bit("Q08"));
}

#[test]
fn a_relay_with_another_program_or_with_more_than_the_bridge_is_never_written_to() {
    let witness = "M09 --- --- (S M20); M0A +; M0F +; M01 +";
    let own = listing::format(&bridge());
    let programs = [
        format!("ladder; {witness}"),
        format!("{}; {witness}", own.replace("preset=97", "preset=98")),
        format!("{own}; i01 --- --- (Q03); {witness}"),
    ];
    let mut rigs: Vec<_> =
        programs.iter().map(|program| Rig::running(program)).map(|far| (master_of(&far), far)).collect();
    for (near, far) in &mut rigs {
        eventually(|| near.snapshot().fault == Some(Fault::Expansion));
        assert!(!far.bit("M20"));
    }
}

#[test]
fn a_bridge_whose_timer_has_the_wrong_base_drives_nothing() {
    let mut far = Rig::running(&listing::format(&bridge()).replace("0.01s preset=103", "1s preset=103"));
    far.set("I02", "on");
    let mut near = master_of(&far);
    eventually(|| near.snapshot().fault == Some(Fault::Expansion));
    assert!(!far.bit("Q01"));
}

#[test]
fn outputs_that_were_worked_out_while_the_relay_was_lost_never_reach_it() {
    let mut far = Rig::running(&format!("{}; M01 --- --- (S M20)", listing::format(&bridge())));
    let mut near = master_of(&far);
    far.set("I01", "on");
    let inverter = project(
        "setting io-alarm=off; field SG2-20VR-D id=1 inputs=I01 outputs=Q01; ladder; i01 --- --- (Q01); I01 --- --- (Q02)",
    );
    far.device.send(Command::Stop).unwrap();
    near.device
        .download(inverter.as_relay(), &mut |_| true)
        .and_then(|()| near.device.send(Command::Run))
        .unwrap();
    eventually(|| near.bit("Q01"));
    far.device.send(Command::Run).unwrap();
    eventually(|| far.bit("Q02"));
    assert!(!far.bit("M20"));
}
