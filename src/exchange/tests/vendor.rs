//! The vendor's ladder file. These are built here, byte by byte.

use crate::checker::findings;
use crate::project::{Project, from_ron, listing, to_ron};
use crate::testing::{SeededRandom, at, lines};

struct File(Vec<u8>);

impl File {
    fn blank() -> Self {
        let mut file = Self(vec![0; 25_136]).with(0, b" PC03 Ver:3.28\xB0").with(0x44E2, &[b' '; 31 * 64]);
        (0..300).for_each(|line| file.put_line(line, [("   ", 0); 3], (0x20, "   ")));
        file
    }

    fn with(mut self, offset: usize, bytes: &[u8]) -> Self {
        self.0[offset..offset + bytes.len()].copy_from_slice(bytes);
        self
    }

    fn put_line(&mut self, line: usize, cells: [(&str, u16); 3], (kind, coil): (u16, &str)) {
        let words = cells
            .into_iter()
            .flat_map(|(text, junction)| text.encode_utf16().chain([junction]))
            .chain([kind])
            .chain(coil.encode_utf16());
        self.0.splice(0x1E + 32 * line..0x3E + 32 * line, words.flat_map(u16::to_be_bytes));
    }

    fn line(mut self, line: usize, cells: [(&str, u16); 3], coil: (u16, &str)) -> Self {
        self.put_line(line, cells, coil);
        self
    }

    fn opened_as(&self, name: &str) -> Result<Project, String> {
        let folder = tempfile::tempdir().unwrap();
        std::fs::write(folder.path().join(name), &self.0).unwrap();
        crate::exchange::open(&folder.path().join(name))
            .map(|loaded| loaded.project)
            .map_err(|why| why.to_string())
    }
}

fn sample() -> File {
    const WIRE: (&str, u16) = ("---", 0x2D);
    File::blank()
        .line(0, [("I01", 0), ("i02", 3), WIRE], (7, "Q01"))
        .line(1, [("Q01", 0x030D), ("   ", 0x20), ("   ", 0)], (0x20, "   "))
        .line(2, [("R01", 0x2D), ("D--", 0x2D), WIRE], (7, "T02"))
        .line(3, [("C01", 0x2D), ("x05", 0x2D), WIRE], (0xE2, "M01"))
        .with(0x28BF + 10, b"\x81\x11\0\0LoM\x1A\x56\0\0")
        .with(0x28BF + 31, b"\x81\x10\x01\x05\x09\x30\x17\x05\0\0")
        .with(0x28BF + 71, b"\x82\x32\x01\x25I\x0A\0\0\0\0")
}

/// A kind, and its names, each with its index.
type Group<'a> = (u32, &'a [(u32, &'a [u8])]);

fn symbols(groups: &[Group]) -> Vec<u8> {
    let numbers =
        |numbers: &[u32]| numbers.iter().flat_map(|number| number.to_le_bytes()).collect::<Vec<_>>();
    let group = |&(kind, names): &Group| {
        let entries =
            names.iter().flat_map(|&(index, name)| [&numbers(&[index, name.len() as u32]), name].concat());
        numbers(&[names.len() as u32, kind]).into_iter().chain(entries).collect::<Vec<_>>()
    };
    numbers(&[groups.len() as u32]).into_iter().chain(groups.iter().flat_map(group)).collect()
}

fn mentions(project: &Project, words: &str) -> bool {
    findings(project, 0).iter().any(|finding| !finding.is_error() && finding.message.contains(words))
}

#[test]
fn lines_and_parameters_are_read_and_each_inference_is_a_warning_that_survives_saving() {
    let project = sample().opened_as("any.bin").unwrap();
    assert_eq!(
        lines(project.as_relay().program.ladder()),
        "I01 i02 --- (Q01); Q01 +; R01 D --- (T02); C01 x05 --- (S M01)"
    );
    assert_eq!(
        (project.as_relay().program.model.name, project.as_relay().program.expansion.digital),
        ("SG2-20VR-D", 2)
    );
    let blocks = ["T02", "C01", "R01"].map(|name| project.as_relay().program.blocks[&at(name)].to_string());
    assert_eq!(
        blocks,
        [
            "mode=3 base=0.1s preset=125 reset=I0A",
            "mode=1 preset=56 reset=M1A",
            "mode=1 days=MO-FR on=09:30 off=17:05"
        ]
    );
    for kept in [from_ron(&to_ron(&project)), listing::parse(&listing::format(&project))]
        .map(|loaded| loaded.unwrap().project)
    {
        assert_eq!(kept, project);
        for words in ["counter C01", "R01", "system settings", "digital modules"] {
            assert!(mentions(&kept, words), "{words}");
        }
        assert_eq!(kept.checks().unconfirmed.len(), 4, "{:#?}", kept.checks().unconfirmed);
    }
}

#[test]
fn names_comments_and_models_are_read() {
    let names = symbols(&[
        (1, &[(0, b"Bot\xE3o")]),
        (0x19_F969, &[(1, b"Twin")]),
        (6, &[(9, b"Busy")]),
        (7, &[(0, b"Step")]),
    ]);
    let file = sample()
        .with(14, &[0x90])
        .with(0x259E + 3, &[1])
        .with(0x4CA2, &[&names[..], b"\x03one\x00\x03two\x00"].concat());
    let project = file.opened_as("a.cli").unwrap();
    let named: Vec<_> = project
        .as_relay()
        .symbols
        .iter()
        .map(|(address, symbol)| format!("{address} {}", symbol.name))
        .collect();
    assert_eq!(
        (named.join(", ").as_str(), project.as_relay().program.model.name),
        ("I01 Botão, M0A Busy, N01 Step", "SG2-20HR-D")
    );
    assert_eq!(project.as_relay().program.ladder().comment(2), "one\ntwo");
    assert!(
        ["is unsure", "names of N01", "model SG2-20HR-D is inferred"]
            .iter()
            .all(|words| mentions(&project, words))
    );
}

#[test]
fn a_project_imported_with_swapped_times_asks_to_be_imported_again() {
    let stored = crate::testing::project(
        "unconfirmed timer T01 is read as `mode=1 base=1s preset=1500` (1500 s), of which the mode, time base, time and reset are inferred. Compare it with the original; ladder",
    );
    assert!(mentions(&stored, "timer T01") && mentions(&stored, "Import the vendor's file again"));
}

#[test]
fn what_is_not_understood_is_named_and_never_guessed() {
    let file = sample()
        .line(5, [("?7!", 0), ("G01", 0), ("---", 0)], (0xE9, "Q02"))
        .with(0x28BF + 71, b"\x82\x32\x2F\x01Lo")
        .with(0x44E2 + 16, b"Tank {full}")
        .with(0x28BF + 10, b"\x81\x10\x01\0LoLo\x56")
        .with(0x4CA2, &symbols(&[(3, &[(2, b"Bot\xE3o")])]));
    let project = file.opened_as("a.gen").unwrap();
    assert!(
        !project.as_relay().program.blocks.contains_key(&at("T02"))
            && project.as_relay().program.ladder().coil(5).is_none()
    );
    for words in [
        "line 006, cell 1: `?7!`",
        "`Q02` of type 00E9H",
        "T02: its parameters",
        "G01: its parameters",
        "screen H01",
        "C01: its parameters",
        "`Botão` (kind 3, index 2)",
    ] {
        assert!(mentions(&project, words), "{words}: {:#?}", project.checks().unconfirmed);
    }
    assert!(project.as_relay().program.blocks[&at("H01")].to_string().contains("line2=\"Tank {{full}\""));
}

#[test]
fn other_versions_modes_and_files_are_refused_by_name() {
    let five: Vec<_> = ["I01\0---\0---\0---\0---\0\x07Q01"; 200]
        .concat()
        .encode_utf16()
        .flat_map(u16::to_be_bytes)
        .collect();
    let refused = [
        (sample().with(10, b"4.10"), "`PC03 Ver:4.10`"),
        (sample().with(0x1E, &five), "in 5-contact mode"),
        (sample().with(0x1E, &[0xFF; 9600]), "FBD"),
        (File(b"PK\x03\x04".to_vec()), "not a ladder file"),
        (File(sample().0[..9000].to_vec()), "cut short: it has 9000 bytes"),
        (File(Vec::new()), "cut short"),
    ];
    for (file, words) in refused {
        let why = file.opened_as("a.CLI").unwrap_err();
        assert!(why.contains(words), "{why}");
    }
}

#[test]
fn no_damage_makes_it_panic() {
    let mut dice = SeededRandom::new(10);
    for _ in 0..150 {
        let mut file = sample();
        for start in [14, 0x28BF, 0x44E2, 0x4CA2].repeat(4) {
            file.0[start + dice.below(150)] = dice.below(256) as u8;
        }
        let project = file.opened_as("a.cli").unwrap();
        findings(&project, 0);
        assert_eq!(from_ron(&to_ron(&project)).unwrap().project, project);
    }
}
