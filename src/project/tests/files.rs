//! Files: frozen samples, damage, and recovery.

use std::fs;

use proptest::prelude::*;

use crate::checker::findings;
use crate::project::{Actuator, FileOrigin, Recovery, Stamp, Switch, from_ron, listing, load, save};
use crate::testing::{all_tests_pass, at, lines, project, seeded};

const PROJECT_1: &str = include_str!("../../../tests/frozen/project-1.ron");
const LISTING_1: &str = include_str!("../../../tests/frozen/listing-1.lad");

fn refusal(name: &str, content: &[u8]) -> String {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join(name);
    fs::write(&path, content).unwrap();
    let message = load(&path).unwrap_err().to_string();
    assert_eq!(fs::read(&path).unwrap(), content);
    message
}

#[test]
fn the_frozen_samples_of_version_1_open_whole() {
    for project in [from_ron(PROJECT_1), listing::parse(LISTING_1)].map(|loaded| loaded.unwrap().project) {
        let program = &project.as_relay().program;
        assert_eq!(
            lines(program.ladder()),
            "I01 I02 --- --- --- (Q01); Q01 +; ...; Q01 --- --- --- --- (T01); T01 D --- --- --- (C01); \
             X01 d z01 --- --- (P Y01); C01 --- --- --- --- (S M01); I03 --- --- --- --- (R M01)"
        );
        assert_eq!(program.ladder().comment(0), "Seal-in # 1\nwith a \"second\" row");
        assert_eq!(program.blocks[&at("T01")].to_string(), "mode=2 base=0.1s preset=15 reset=q01");
        assert_eq!(program.blocks[&at("C01")].to_string(), "mode=3 preset=A01 down=Hi");
        let settings = program.settings;
        assert_eq!(
            [settings.m_keep, settings.c_keep, settings.z_keys, settings.signed_registers],
            [false, true, true, true]
        );
        assert_eq!(
            (program.model.name, program.expansion.digital, program.expansion.analog_out),
            ("SMT-ED-T20-V4", 1, 2)
        );
        assert_eq!(
            (
                settings.backlight,
                settings.io_alarm,
                settings.character_set.name(),
                settings.password.unwrap().to_string()
            ),
            (true, false, "Cyrillic", "A001".to_owned())
        );
        let screen = program.blocks[&at("H01")].screen().unwrap();
        assert_eq!(
            (&*screen.phone, &*screen.lines[1], program.characters[&'泵'].0[15]),
            ("+4412", "Насос 泵 {Q01}", 1)
        );
        assert_eq!((program.analog[0].gain, program.analog[0].offset), (20, -5));
        assert_eq!(
            (project.as_relay().symbols.name(at("Q01")), &*project.as_relay().symbols.get(at("I01")).comment),
            ("Pompe à eau 泵", "Green")
        );
        assert_eq!(
            project.as_relay().switch(at("I02")),
            Switch { actuator: Actuator::Momentary, normally_closed: true }
        );
        assert_eq!(
            (&project.as_relay().watch[..], &project.checks().rules[..]),
            (&[at("Q01"), at("T01")][..], &["Q01 & !I02".to_owned()][..])
        );
        let declared = [listing::setup_lines(program), listing::wiring_lines(project.as_relay())].concat();
        let blocks = program.blocks.iter().map(|(address, block)| format!("{address} {block}"));
        let declared: Vec<_> =
            declared.into_iter().chain(blocks).map(|line| line.replace(" normally-open", "")).collect();
        for line in [
            "setting last-on=M01-M1F",
            "daylight summer=10-1 winter=04-last hour=2",
            "switch I04 pattern=1s,2min",
            "switch I05 follows=Q01 after=1500ms",
            "switch I06 starts-there towards=Q01 away=Q02 travel=8s",
            "sensor A05 milliamps",
            "R01 mode=1 days=SA-MO on=22:00 off=06:00",
            "R02 mode=3 on=2026-03-01 off=2026-04-01",
            "R03 mode=4 day=TU at=03:00:20",
            "R04 mode=5 lon=-74 lat=41 offset=-15 zone=-500",
            "AQ01 preset=PI01",
            "PI01 sv=200 pv=AT01 ts=100 kp=625 ti=30 td=100 error=N01",
            "DRD0 preset=1",
            "P01 mode=1 s1=I03 width1=5 period1=10 width2=7 period2=20",
            "S01 count=3 input=I03 first=N02",
        ] {
            assert!(declared.iter().any(|found| found == line), "{line} among {declared:#?}");
        }
        all_tests_pass(&project);
    }
}

#[test]
fn a_damaged_file_is_refused_with_its_line_and_left_alone() {
    let line = PROJECT_1.lines().position(|line| line.contains("(P Y01)")).unwrap() + 1;
    for damage in ["(P Y01)\"]", "(P Y99)"] {
        let message = refusal("a.ron", PROJECT_1.replace("(P Y01)", damage).as_bytes());
        assert!(message.contains(&format!("a.ron: line {line}: ")), "{message}");
    }
    assert!(refusal("a.ron", b"").contains("line 1: the project file is damaged"));
    assert!(refusal("a.lad", b"model SMT-CD-R20-V4\nsymbol I01 T\0r").contains("line 2: this is not UTF-8"));
}

#[test]
fn a_newer_file_says_so_even_if_it_has_fields_of_its_own() {
    let newer = PROJECT_1.replace("format: 1,", "format: 99, screens: [Screen(rows: 4)],");
    assert!(refusal("a.ron", newer.as_bytes()).contains("line 2: this file has format version 99"));
}

#[test]
fn a_huge_or_deeply_nested_file_is_refused() {
    assert!(refusal("a.ron", &vec![b' '; (16 << 20) + 1]).contains("at most 16 MB"));
    assert!(refusal("a.ron", &vec![b'('; 1 << 20]).contains("nested too deeply"));
    let rule = project(&format!("never {}Q01; ladder", "(!".repeat(50_000)));
    assert!(findings(&rule, 0)[0].message.contains("nested too deeply"));
}

#[test]
fn a_listing_from_windows_reads_the_same() {
    let folder = tempfile::tempdir().unwrap();
    let (path, windows) =
        (folder.path().join("A.LAD"), format!("\u{feff}{}", LISTING_1.replace('\n', "\r\n")));
    for bytes in [windows.as_bytes().to_vec(), windows.encode_utf16().flat_map(u16::to_le_bytes).collect()] {
        fs::write(&path, bytes).unwrap();
        assert_eq!(load(&path).unwrap().project, listing::parse(LISTING_1).unwrap().project);
    }
}

#[test]
fn a_failed_save_leaves_the_old_file_and_no_litter() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.ron");
    fs::write(&path, "old").unwrap();
    let mut huge = project("");
    huge.as_relay_mut().describe(at("I01"), &"x".repeat(17 << 20));
    assert!(save(&huge, &path).is_err());
    assert!(save(&project(""), &folder.path().join("missing/a.ron")).is_err());
    assert_eq!(
        (fs::read_to_string(&path).unwrap().as_str(), fs::read_dir(&folder).unwrap().count()),
        ("old", 1)
    );
}

#[test]
fn only_the_work_of_a_window_that_has_ended_is_offered() {
    let folder = tempfile::tempdir().unwrap();
    let (mut window, other) =
        (Recovery::new(folder.path().to_owned()), Recovery::new(folder.path().to_owned()));
    let work = project("ladder; I01");
    let origin = FileOrigin { path: "pump.ron".into(), stamp: Some(Stamp::of(b"old")) };
    window.keep(&work, "Pump", Some(&origin)).unwrap();
    assert!(other.orphans().is_empty());
    drop(window);
    let orphan = other.orphans().remove(0);
    assert_eq!(
        (orphan.load().unwrap(), &*orphan.title, orphan.origin.as_ref()),
        (work, "Pump", Some(&origin))
    );
    orphan.discard();
    assert!(other.orphans().is_empty());
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn mangled_files_are_read_or_refused_with_a_line(cuts in prop::collection::vec((0..2000_usize, 0..12_usize, 0..2000_usize), 1..4)) {
        for (text, parse) in [(PROJECT_1, from_ron as fn(&str) -> _), (LISTING_1, listing::parse)] {
            let mut letters: Vec<_> = text.chars().collect();
            for &(from, len, to) in &cuts {
                let from = from % (letters.len() - len);
                let piece: Vec<_> = letters.drain(from..from + len).collect();
                let to = to % letters.len();
                letters.splice(to..to, piece);
            }
            match parse(&letters.into_iter().collect::<String>()) {
                Ok(loaded) => prop_assert!(findings(&loaded.project, 0).is_sorted()),
                Err(error) => prop_assert!((1..=text.lines().count() + 1).contains(&error.line)),
            }
        }
    }
}
