//! A soft relay whose disk takes no more.

use std::fs;

use super::Rig;
use crate::project::FULL_FOLDERS;
use crate::relay::{Command, StorageFault};
use crate::testing::{at, eventually, project};

const LATCH: &str = "C01 mode=3 preset=5; H01 mode=2 line1=\"{C01.preset}\"; ladder; --- --- --- (H01); \
                     I01 --- --- (M01); M01 +; M01 --- --- (Q01); I02 --- --- (C01)";
/// That of C01.
const PRESET: u16 = 0x0410;

impl Rig {
    fn set_disk_full(&self, is_full: bool) {
        let (folder, mut full) = (self.state.path().canonicalize().unwrap(), FULL_FOLDERS.lock().unwrap());
        full.retain(|other| *other != folder);
        full.extend(is_full.then_some(folder));
    }
}

#[test]
fn stop_acts_and_survives_a_restart_and_clears_what_it_always_clears() {
    for can_rename in [true, false] {
        let mut rig = Rig::running(LATCH);
        [("I01", "on"), ("I01", "off"), ("DR70", "7")]
            .into_iter()
            .for_each(|(name, value)| rig.set(name, value));
        rig.set_disk_full(true);
        if !can_rename {
            fs::create_dir_all(rig.state.path().join("state-before-stop.ron/in the way")).unwrap();
        }
        assert!(rig.device.send(Command::Stop).unwrap().unwrap().contains("cannot write to its disk"));
        assert_eq!(rig.snapshot().storage_fault, Some(StorageFault::Unwritable));
        let mut rig = rig.restarted().restarted();
        assert_eq!((rig.snapshot().running, rig.snapshot().number(at("DR70"))), (false, Some(7)));
        rig.set_disk_full(false);
        rig.device.send(Command::Run).unwrap();
        assert!(!rig.bit("Q01"));
        assert!(rig.restarted().snapshot().running);
    }
}

#[test]
fn a_refused_preset_key_or_download_changes_nothing_and_the_fault_ends_with_its_cause() {
    let mut rig = Rig::running(LATCH);
    let before = rig.read(PRESET, 5);
    rig.set_disk_full(true);
    assert_eq!(rig.write(PRESET, &[9, 0, 0, 0, 0]), Err(0x57));
    let pressed =
        ["SEL", "SEL", "UP", "OK"].map(|key| rig.device.send(Command::Press(key.parse().unwrap())).is_ok());
    assert_eq!((pressed, rig.read(PRESET, 5)), ([true, true, true, false], before));
    assert!(rig.device.storage().unwrap().unwrap().is_err());
    assert_eq!(rig.write(0x0100, &[0]), Ok(()));
    let why = rig.device.download(project("ladder").as_relay(), &mut |_| true).unwrap_err().to_string();
    assert!(why.contains("holds its old program") && why.contains("cannot write to its disk"), "{why}");
    assert_eq!(rig.device.upload(&mut |_| true).unwrap().project, *project(LATCH).as_relay());
    rig.set_disk_full(false);
    eventually(|| rig.snapshot().storage_fault.is_none());
    assert_eq!(rig.write(PRESET, &[9, 0, 0, 0, 0]), Ok(()));
    assert_eq!(rig.restarted().read(PRESET, 5), Ok(vec![9, 0, 0, 0, 0]));
}
