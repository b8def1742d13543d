//! Presets to and from a vendor's relay.

use super::Rig;
use super::vendor::{connection, old_relay};
use crate::relay::registers::Setting;
use crate::testing::project;

const LOGIC: &str = "ladder; I03 --- --- (T01); I03 --- --- (T02); I03 --- --- (T10); I03 --- --- (C01); I03 --- --- (R01); I03 --- --- (G01); I03 --- --- (DR01)";
const FIXED: &str = "T02 mode=1 base=1s preset=A01; T10 mode=1 base=1s preset=4; DR01 preset=8";
const OLD: &str = "T01 mode=1 base=0.1s preset=50; C01 mode=1 preset=6; R01 mode=1 days=MO-FR on=08:00 off=17:00; G01 mode=5 x=V01 ref=250";
const NEW: &str = "T01 mode=1 base=0.1s preset=75; C01 mode=1 preset=70000; R01 mode=1 days=SA-MO on=22:00 off=06:30; G01 mode=5 x=V01 ref=250;
                   analog A01 gain=20 offset=-5; character Ω FFFF000000000000000000000000000000000000000000000000000000000001";

#[test]
fn presets_are_compared_written_and_read_back_and_the_rest_is_listed() {
    let [old, new] =
        [OLD, NEW].map(|presets| project(&format!("{presets}; {FIXED}; {LOGIC}")).as_relay().program.clone());
    let mut rig = Rig::stopped(&format!("{OLD}; {FIXED}; {LOGIC}")).into_vendor();
    let comparison = rig.device.compare_parameters(&new).unwrap();
    let rows: Vec<_> = comparison
        .changes
        .iter()
        .filter(|change| !matches!(change.setting, Setting::System(_)))
        .map(|change| format!("{}: {} > {}", change.setting, change.old_text, change.new_text))
        .collect();
    assert_eq!(
        rows,
        [
            "T01 preset: 5.0 s > 7.5 s",
            "C01 preset: 6 > 70000",
            "R01 preset: days MO-FR, on 08:00, off 17:00 > days SA-MO, on 22:00, off 06:30",
            "G01 preset: 250 > 250",
            "A01 gain and offset: gain 10, offset 0 > gain 20, offset -5",
            "user character 1: 0 dots > 17 dots",
        ]
    );
    assert_eq!(
        comparison.unreached.iter().map(|(what, _)| &**what).collect::<Vec<_>>(),
        ["T02 preset", "T10 time", "DR01 preset"]
    );
    comparison.changes.iter().for_each(|change| rig.device.write_parameter(change).unwrap());
    assert_eq!(
        (rig.read(0x0420, 3), rig.read(0x0104, 2)),
        (Ok(vec![0x0601, 0x1600, 0x061E]), Ok(vec![20, 0xFFFB]))
    );
    let changes = rig.device.compare_parameters(&old).unwrap().changes;
    assert_eq!(
        changes.iter().try_fold(old, |program, change| change.taken_into(&program)).unwrap().blocks,
        new.blocks
    );
}

#[test]
fn pwm_stages_are_one_record() {
    let program = project(
        "model SMT-CD-T20-V4; P01 s1=I01 width1=5 period1=10 width2=7 period2=20; ladder; I02 --- --- (P01)",
    )
    .as_relay()
    .program
    .clone();
    let (mut device, relay) = old_relay(&connection(), &[(0x0460, &[0; 16])]);
    let change = device.compare_parameters(&program).unwrap().changes.remove(0);
    device.write_parameter(&change).unwrap();
    assert_eq!(
        relay.lock().unwrap().registers.range(0x0460..0x0466).map(|(_, &word)| word).collect::<Vec<_>>(),
        [5, 10, 7, 20, 0, 1]
    );
}

#[test]
fn a_record_of_another_mode_or_a_refused_one_is_not_written() {
    let program = project("T01 mode=1 base=1s preset=1; C01 mode=1 preset=6; R01 mode=1 days=MO-FR on=08:00 off=17:00; ladder; I01 --- --- (C01); I01 --- --- (R01); I01 --- --- (T01)").as_relay().program.clone();
    let (mut device, _) =
        old_relay(&connection(), &[(0x0410, &[50, 9, 0, 3, 0]), (0x0420, &[0; 3]), (0x0220, &[0; 4])]);
    let comparison = device.compare_parameters(&program).unwrap();
    assert!(comparison.changes.len() == 7 && comparison.troubled.len() == 3);
    assert!(
        comparison
            .troubled
            .iter()
            .zip(["51H", "does not suit this mode", "valid date"])
            .all(|((_, why), part)| why.contains(part))
    );
}

#[test]
fn system_settings_are_compared_and_written_one_by_one_and_another_model_is_warned_of() {
    let program = project("model SG2-20VR-D; expansion digital=2; setting c-keep=on language=german; ladder")
        .as_relay()
        .program
        .clone();
    // The manual's example word: one module, Chinese, M not kept, C kept and the backlight on. Bit 14 is not ours.
    let (mut device, relay) = old_relay(&connection(), &[(0x0101, &[0x0134, 0x5770])]);
    let comparison = device.compare_parameters(&program).unwrap();
    assert!(comparison.warning.unwrap().contains("that of an SG2-20VT-D"));
    let differing: Vec<_> = comparison.changes.iter().filter(|change| change.differs()).collect();
    assert_eq!(
        differing
            .iter()
            .map(|change| format!("{}: {} > {}", change.setting, change.old_text, change.new_text))
            .collect::<Vec<_>>(),
        [
            "M keep: off > on",
            "backlight: on > off",
            "digital modules: 1 > 2",
            "menu language: Chinese > German"
        ]
    );
    assert_eq!(differing[3].taken_into(&program).unwrap().settings.language.name(), "Chinese");
    differing.iter().for_each(|change| device.write_parameter(change).unwrap());
    assert_eq!(relay.lock().unwrap().registers[&0x0102], 0x6520);
    relay.lock().unwrap().registers.insert(0x0101, 0x0130);
    assert_eq!(device.compare_parameters(&program).unwrap().warning, None);
}

#[test]
fn a_language_in_an_older_state_file_moves_into_the_project() {
    let rig = Rig::running("ladder; I01 --- --- (Q01)");
    let file = rig.state.path().join("state.ron");
    drop(rig.relay);
    std::fs::write(
        &file,
        std::fs::read_to_string(&file).unwrap().replace("panel_settings: 256", "panel_settings: 1280"),
    )
    .unwrap();
    assert_eq!(Rig::on(rig.state).restarted().read(0x0100, 3), Ok(vec![1, 0, 0x0500]));
}
