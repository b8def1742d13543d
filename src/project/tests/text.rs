//! Files as people save and type them.

use crate::project::{Loaded, listing};
use crate::testing::{at, passes, project};

fn opened(name: &str, bytes: &[u8]) -> Loaded {
    crate::exchange::read(name.as_ref(), bytes).unwrap()
}

fn warned_lines(loaded: &Loaded) -> Vec<usize> {
    loaded.warnings.iter().map(|warning| warning.line).collect()
}

#[test]
fn a_code_page_is_read_in_every_format_and_the_guess_is_named() {
    let listing = opened("a.lad", b"model SMT-CD-R20-V4\nsymbol I01 Gr\xf6\xdfe\n");
    let as_project = crate::project::to_ron(&listing.project);
    for loaded in [&listing, &opened("a.ron", &encoding_rs::WINDOWS_1252.encode(&as_project).0)] {
        assert_eq!(loaded.project.as_relay().symbols.name(at("I01")), "Größe");
        assert!(loaded.warnings[0].message.contains("read as windows-1252"));
    }
    assert_eq!(warned_lines(&listing), [2]);
    assert_eq!(warned_lines(&opened("a.il", b"LD X0\nOUT Y0 ; \xcf\xf3\xf1\xea\nEND\n")), [2]);
    assert_eq!(warned_lines(&opened("a.il", "LD X0\nOUT Y0 ; Пуск\nEND\n".as_bytes())), [0; 0]);
}

#[test]
fn an_xml_file_is_read_in_the_encoding_that_it_declares() {
    let project = project("symbol I01 Start comment=Пуск; ladder; I01 --- --- (Q01)");
    let (xml, _) = crate::exchange::plcopen::export(project.as_relay(), "x", Default::default()).unwrap();
    let declaring = |name: &str| xml.replacen("UTF-8", name, 1).replacen("utf-8", name, 1);
    let cyrillic = opened("a.xml", &encoding_rs::WINDOWS_1251.encode(&declaring("windows-1251")).0);
    // Programs that hold their text in UTF-16 declare that, whatever they then write.
    for loaded in [cyrillic, opened("a.xml", declaring("utf-16").as_bytes())] {
        assert_eq!(
            (&*loaded.project.as_relay().symbols.get(at("I01")).comment, loaded.warnings.len()),
            ("Пуск %IX0.0", 0)
        );
    }
    assert_eq!(opened("a.xml", declaring("windows-1251").as_bytes()).warnings.len(), 1);
}

#[test]
fn a_hash_that_touches_a_name_or_a_title_is_warned_of() {
    let text = "model SMT-CD-R20-V4 #mine\nsymbol Q01 Pump#1\nsymbol Q02 \"Pump#2\" # the second\nladder\n\
                comment Pump #1 seals in\nI01 --- --- (Q01) #1\ntest pump #1 runs\nexpect lcd 1 No#1";
    assert_eq!(warned_lines(&listing::parse(text).unwrap()), [2, 5, 7, 8]);
    let list = "model SMSD-1.5Modbus\nil\nLD X0 ; pump#1\nEND\ntest a#1";
    assert_eq!(warned_lines(&listing::parse(list).unwrap()), [5]);
}

#[test]
fn curly_quotes_enclose_a_text_as_straight_ones_do() {
    let typed = project("symbol I01 „Taster #1“ comment=“Green button” # mine; symbol I02 3”-Ventil");
    let symbol = typed.as_relay().symbols.get(at("I01"));
    assert_eq!([&*symbol.name, &*symbol.comment], ["Taster #1", "Green button"]);
    assert_eq!(typed.as_relay().symbols.name(at("I02")), "3”-Ventil");
    let mut stored = project("ladder; I01 --- --- (Q01)");
    stored.as_relay_mut().rename(at("Q01"), "“Pump”");
    let text = listing::format(&stored);
    assert_eq!(listing::parse(&text).unwrap().project, stored);
    passes(&text, "set I01 on; scan; expect “Pump” on");
}

#[test]
fn numbers_take_a_decimal_comma_and_a_space_before_their_unit() {
    passes(
        "T01 mode=1 base=0,1 s preset=25; switch I02 pattern=1,5s,1s; ladder; --- --- --- (T01)",
        "wire; set A01 2.5 V; wait 2,4s; expect A01 250; expect A01 2,4 V .. 2,6 V; expect T01 off; \
         expect I02 on; wait 0,2 s; expect T01 on; expect I02 off",
    );
    passes("model SMSD-1.5Modbus; il; END", "set D0:f 1,5; expect D0:32 0x3FC00000");
}

#[test]
fn a_number_that_can_be_read_in_two_ways_is_refused() {
    for step in ["wait 1,500s", "set A01 2 5", "set A01 2 ,5V", "set A01 1,000 V"] {
        assert!(
            crate::checker::findings(&project(&format!("test t; {step}")), 0)
                .iter()
                .any(|found| found.is_error()),
            "{step}"
        );
    }
}
