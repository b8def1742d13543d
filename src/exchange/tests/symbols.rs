use proptest::prelude::*;

use crate::exchange::symbols::{export, import};
use crate::project::{Project, SyntaxError, decode};
use crate::testing::{at, project, seeded};

fn take(project: &mut Project, bytes: &[u8]) -> Result<usize, SyntaxError> {
    Ok(import(project, &decode(bytes, None)?.text)?.changed)
}

fn imported(bytes: &[u8]) -> Vec<String> {
    let mut project = project("ladder");
    take(&mut project, bytes).unwrap();
    project
        .as_relay()
        .symbols
        .iter()
        .map(|(address, symbol)| format!("{address}|{}|{}", symbol.name, symbol.comment))
        .collect()
}

#[test]
fn tables_are_read_however_they_are_laid_out() {
    for text in [
        "Address,Symbol,Comment\nI01,Start,\"Green, left\"\nQ01,Motor,\n",
        "\u{FEFF}address;symbol;comment\r\ni1;Start;Green, left\r\n;;\r\n\r\n q1 ; Motor \r\n",
        "Line 3, rev. B\n\nCOMMENT\tName\tCabinet\tADDRESS\nGreen, left\tStart\tA\tI01\n\tMotor\tB\tQ01",
        "sep=;\nAddress;Symbol;Comment\rI01;Start;Green, left\rQ01;Motor;\r",
        "I01\tStart\tGreen, left\nQ01\tMotor\n",
    ] {
        assert_eq!(imported(text.as_bytes()), ["I01|Start|Green, left", "Q01|Motor|"], "{text}");
    }
}

#[test]
fn unicode_and_windows_code_pages_are_recognised() {
    let table = |name: &str| format!("Address;Symbol\r\nI01;{name}\r\n");
    let units = || table("Пуск").encode_utf16().collect::<Vec<_>>().into_iter();
    let little: Vec<_> = [0xFEFF].into_iter().chain(units()).flat_map(u16::to_le_bytes).collect();
    let big: Vec<_> = units().flat_map(u16::to_be_bytes).collect();
    assert_eq!([imported(&little), imported(&big)], [["I01|Пуск|"]; 2]);
    for (page, name) in [
        (encoding_rs::WINDOWS_1251, "Пуск насоса охлаждения"),
        (encoding_rs::WINDOWS_1252, "Tür geöffnet"),
        (encoding_rs::WINDOWS_1254, "Çalıştır düğmesi"),
    ] {
        assert_eq!(imported(&page.encode(&table(name)).0), [format!("I01|{name}|")]);
    }
}

#[test]
fn a_bad_row_is_named_and_nothing_is_imported() {
    for (rows, expected) in [
        ("I02,Stop\n\nI99,Lamp", "line 5: "),
        (",Lamp", "line 3: this row has no address"),
        ("i1,Other", "line 3: I01 is on line 2 too"),
        ("I02,Start", "line 3: I01 is called `Start` too"),
        ("I02,Stop,red", "line 3: this row has more cells"),
        ("I02,\"Stop\nI03,Lamp\n", "line 3: a quotation mark is not closed"),
    ] {
        let mut project = project("symbol I01 Old; ladder");
        let why = take(&mut project, format!("Address,Symbol\nI01,Start\n{rows}").as_bytes()).unwrap_err();
        assert!(why.to_string().starts_with(expected), "{why}");
        assert_eq!(project.as_relay().symbols.name(at("I01")), "Old");
    }
}

#[test]
fn an_import_keeps_what_the_table_leaves_out_and_renames_in_tests() {
    let mut project = project(
        "symbol I01 A comment=\"kept\"; symbol I02 B; symbol I03 C; ladder; test t; pulse A; pulse B",
    );
    assert_eq!(take(&mut project, b"Address,Name\nI01,B\nI02,A\n"), Ok(2));
    assert_eq!(
        (&*project.as_relay().symbols.get(at("I01")).comment, project.as_relay().symbols.name(at("I03"))),
        ("kept", "C")
    );
    let pulsed = |step: &String| project.as_relay().symbols.resolve(&step["pulse ".len()..]).unwrap();
    assert_eq!(
        project.checks().tests[0].steps.iter().map(pulsed).collect::<Vec<_>>(),
        [at("I01"), at("I02")]
    );
}

#[test]
fn exported_text_is_never_a_formula() {
    let project = project("symbol I01 \"=1+1\" comment=\"-S1, \\\"red\\\"\"; ladder");
    let expected = "\u{FEFF}Address,Symbol,Comment\r\n\"I01\",\"'=1+1\",\"'-S1, \"\"red\"\"\"\r\n";
    assert_eq!(String::from_utf8(export(&project)).unwrap(), expected);
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn any_text_survives_the_round_trip(name in "[-=+@' \t,;\"aéЖ泵]{1,6}", comment in "[-=+@' \t\n,;\"aéЖ泵]{0,8}") {
        let (mut written, mut read) = (project("ladder"), project("ladder"));
        written.as_relay_mut().rename(at("I01"), &name);
        written.as_relay_mut().describe(at("I01"), &comment);
        prop_assert_eq!(take(&mut read, &export(&written)), Ok(1));
        prop_assert_eq!(read, written);
    }

    #[test]
    fn any_bytes_are_taken_or_refused(bytes in prop::collection::vec(prop::sample::select(&b"I01,;\t\"\r\n\0\xFF\xFEa"[..]), 0..40)) {
        let mut project = project("ladder");
        prop_assert!(take(&mut project, &bytes).is_ok() || project.as_relay().symbols.iter().count() == 0);
    }
}

#[test]
fn a_damaged_byte_in_utf_8_is_refused_with_its_line() {
    let bytes = ["Address,Symbol\nI01,Türöffner\nI02,St".as_bytes(), b"\xFFop"].concat();
    assert!(decode(&bytes, None).unwrap_err().to_string().starts_with("line 3: this is not UTF-8"));
}
