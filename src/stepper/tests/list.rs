use proptest::collection::vec;
use proptest::prelude::*;

use super::{list, written};
use crate::project::{self, Project, ProjectKind, StepperProject, from_ron, listing, to_ron};
use crate::stepper::{Assembly, Model, Program, Source};
use crate::testing::{all_tests_pass, project, random, seeded};

fn opened(bytes: &[u8]) -> Program {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("a.IL"), bytes).unwrap();
    project::load(&folder.path().join("a.IL")).unwrap().project.stepper().unwrap().program.clone()
}

fn findings(lines: &str) -> Vec<String> {
    Assembly::of(&list(lines)).findings(Model::Small).iter().map(ToString::to_string).collect()
}

#[test]
fn a_list_opens_as_people_write_it() {
    let text = "; model smsd-4.2modbus\r\n0\tld\tx010 ; Пуск двигателя вперёд\r\n00001 And= d0, k5\r\n2: cj p1\r\nP1\r\nP 2\r\n\r\nldd>= D0 H1f\r\nMOV\tК3\tD0 // и стоп\r\nend";
    let utf16: Vec<_> =
        "\u{feff}".encode_utf16().chain(text.encode_utf16()).flat_map(u16::to_le_bytes).collect();
    for bytes in [text.as_bytes(), &utf16, &encoding_rs::WINDOWS_1251.encode(text).0] {
        let program = opened(bytes);
        assert_eq!(
            written(&Assembly::of(&program).steps),
            "LD X10; AND= D0 K5; CJ P1; P 1; P 2; DLD>= D0 H1F; MOV K3 D0; END"
        );
        assert!(
            program.model == Model::Medium && program.lines().unwrap()[0].ends_with("Пуск двигателя вперёд")
        );
    }
}

#[test]
fn all_that_another_makers_program_needs_is_named() {
    let found = findings("LD M8000; PLS M0; OUT T0 K10; MOV K4X0 D8013; LD S20; LD X8; END");
    for (finding, word) in found.iter().zip(["M8000", "PLS", "TMR", "K4X0", "D8013", "S20", "X8"]) {
        assert!(finding.contains(word), "{word}: {found:#?}");
    }
    assert_eq!(found.len(), 7, "{found:#?}");
}

#[test]
fn the_checker_names_each_fault_at_its_line() {
    let faults = [
        ("LD X0; OUT Y0", "line 2: the program has no END"),
        ("LD X0; ANB; OUT Y0; END", "line 2: the controller would stop with error 200F"),
        ("LD X0; CJ P1; END", "line 2: there is no label P1"),
        ("P 1; P 1; END", "line 2: P1 is there twice"),
        ("LD X0; ORB; ORB; ANB; OUT Y0; END", "line 2: the controller would stop with error 2011"),
        ("LD X0; DMOV K1 B2; END", "Name A2"),
        ("FOR K2; END", "line 1: this FOR has no NEXT"),
        ("LD X0; MOV K40000 D0; END", "line 2: K40000 does not fit"),
        ("LD X0; OUT X1; END", "line 2: X1 cannot be the bit of OUT"),
        ("LD X0; OUT Y0; LD X1; OUT Y0; END", "line 4: Y0 has a coil at line 2 too"),
        ("LD X0; MOV K2000 D369; END", "gives 150 to 1500 mA"),
        ("LD X0; MOV K100 D357; END", "D357 has 32 bits"),
        ("LD X0; MOV K7 D375; END", "Add `I 1007`"),
        ("FEND; I 5; IRET; END", "without EI"),
    ];
    for (lines, words) in faults {
        let found = findings(lines);
        assert!(found.len() == 1 && found[0].contains(words), "{lines}: {found:?}");
    }
}

#[test]
fn a_name_follows_its_operand_and_is_spelt_out_in_an_il_file() {
    let mut project = project(
        "model SMSD-1.5Modbus; symbol X0 Go; il; LD Go; OUT Y0; END; test t; pulse Go; expect Y0 off",
    );
    StepperProject::of_mut(&mut project).unwrap().name_operand("X0".parse().unwrap(), "Start", "").unwrap();
    assert!(
        listing::format(&project).contains("LD Start") && project.checks().tests[0].steps[0] == "pulse Start"
    );
    assert!(
        StepperProject::of_mut(&mut project)
            .unwrap()
            .name_operand("X1".parse().unwrap(), "D5", "")
            .unwrap_err()
            .contains("itself an operand")
    );
    let folder = tempfile::tempdir().unwrap();
    project::save(&project, &folder.path().join("a.il")).unwrap();
    assert!(std::fs::read_to_string(folder.path().join("a.il")).unwrap().contains("LD X0"));
}

#[test]
fn the_frozen_samples_open_whole() {
    let samples = [
        [
            include_str!("../../../tests/frozen/stepper-list-1.lad"),
            include_str!("../../../tests/frozen/stepper-list-1.ron"),
        ],
        [
            include_str!("../../../tests/frozen/stepper-ladder-1.lad"),
            include_str!("../../../tests/frozen/stepper-ladder-1.ron"),
        ],
    ];
    for [text, native] in samples {
        let project = from_ron(native).unwrap().project;
        assert_eq!(project, listing::parse(text).unwrap().project);
        let program = &project.stepper().unwrap().program;
        assert_eq!(program.symbols.note("X0".parse().unwrap()), "Push button");
        assert_eq!((program.watch.len(), program.switches.len() >= 3), (2, true));
        all_tests_pass(&project);
    }
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn any_lines_survive_both_formats(lines in vec(random::text(), 1..5)) {
        let lines = lines.iter().map(|line| line.replace('\n', ""));
        let project = Project::from(StepperProject::new(Program::new(Model::Large, Source::list(lines))));
        prop_assert_eq!(&listing::parse(&listing::format(&project)).unwrap().project, &project);
        prop_assert_eq!(&from_ron(&to_ron(&project)).unwrap().project, &project);
        crate::checker::findings(&project, 0);
    }
}

#[test]
fn the_cross_reference_has_every_address_of_a_run() {
    let uses = Assembly::of(&list("DFMOV K0 D10 K2; ZRST C1 C3; DECO X0 M4 K2")).uses();
    let used: Vec<_> = uses.keys().map(ToString::to_string).collect();
    assert_eq!(used.join(" "), "C1 C2 C3 D10 D11 D12 D13 M4 M5 M6 M7 X0 X1");
}
