use crate::exchange::print::{self, Paper, PrintJob, Section};
use crate::project::{EXAMPLES, Project};
use crate::testing::{at, project};

const MOTOR: &str = "symbol I01 Пуск comment=\"Grüner Taster\"; T01 mode=1 base=0.1s preset=50; H01 mode=1 line1=\"Hi\";
                     ladder; comment Seal-in; I01 i02 --- (Q01); Q01 +; Q01 --- --- (T01); T01 --- --- (S Q02)";

fn order(sections: &[Section], paper: Paper) -> PrintJob {
    PrintJob {
        title: "Press".to_owned(),
        date: jiff::civil::date(2026, 3, 1),
        paper,
        sections: sections.iter().copied().collect(),
    }
}

fn pages(project: &Project, sections: &[Section]) -> Vec<Vec<String>> {
    print::texts(project, &order(sections, Paper::A4))
}

#[test]
fn the_documentation_has_every_part_and_a_title_block_on_each_page() {
    let pages = pages(&project(MOTOR), &Section::DOCUMENTATION);
    let all = pages.concat().join("\n");
    let titles = Section::DOCUMENTATION.map(Section::title);
    for text in titles.into_iter().chain(["Seal-in", "Пуск", "Grüner Taster", "5.0 s", "H01"]) {
        assert!(all.contains(text), "no `{text}` in {all}");
    }
    for (index, page) in pages.iter().enumerate() {
        let block = ["Press", "SMT-CD-R20-V4", "2026-03-01", &format!("{} of {}", index + 1, pages.len())];
        assert!(block.iter().all(|text| page.iter().any(|other| other == text)));
    }
}

#[test]
fn a_network_that_fits_on_a_page_is_not_split_and_a_longer_one_loses_no_line() {
    let networks = "I01 --- --- (Q01); I02 +; I03 +; I04 +; I05 +; I06 +; I07 +;".repeat(20);
    let count = |page: &Vec<String>, text: &str| page.iter().filter(|other| *other == text).count();
    let printed = pages(&project(&format!("ladder; {networks}")), &[Section::Program]);
    assert!(printed.len() > 3 && printed.iter().all(|page| count(page, "I01") == count(page, "I07")));
    assert_eq!(printed.iter().map(|page| count(page, "I04")).sum::<usize>(), 20);

    let tall =
        pages(&project(&format!("ladder; I01 --- --- (Q01); {}", "I02 +;".repeat(90))), &[Section::Program]);
    assert_eq!(tall.iter().map(|page| count(page, "I02")).sum::<usize>(), 90);
}

#[test]
fn the_keypad_sheet_writes_lines_as_the_display_does() {
    let project = project(MOTOR);
    let all = pages(&project, &[Section::KeypadEntry]).concat().join("\n");
    let places = ["I01┬i02─────(Q01", "Q01┴", "T01─────────^Q02"].map(|text| all.find(text));
    assert!(places.iter().all(Option::is_some) && places.is_sorted(), "{all}");
    let diagram = project.as_relay().converted_to_fbd().unwrap().0;
    assert!(print::pdf(&diagram.clone().into(), &order(&[Section::KeypadEntry], Paper::A4)).is_err());
}

#[test]
fn each_example_prints_on_both_papers() {
    for (example, (paper, size)) in
        EXAMPLES.iter().zip([(Paper::A4, "595.28"), (Paper::Letter, "612")].into_iter().cycle())
    {
        let printed =
            print::pdf(&example.load().unwrap().project, &order(&Section::DOCUMENTATION, paper)).unwrap();
        assert!(
            String::from_utf8_lossy(&printed.bytes).contains(&format!("0 0 {size} ")),
            "{}",
            example.title
        );
        assert_eq!(printed.lacking, "");
    }
}

#[test]
fn a_users_text_stays_text_in_svg() {
    let mut ladder = project(MOTOR);
    ladder.as_relay_mut().rename(at("I02"), "<a>&\u{1}");
    for project in [ladder.as_relay().converted_to_fbd().unwrap().0.into(), ladder] {
        let svg = print::svg(&project, "</title><b>");
        let mut reader = quick_xml::Reader::from_str(&svg);
        while reader.read_event().unwrap() != quick_xml::events::Event::Eof {}
        assert!(svg.contains("&lt;a&gt;&amp;") && svg.contains("Пуск"));
        assert!(!svg.contains("<b>") && !svg.contains('\u{1}'));
    }
}

#[test]
fn a_letter_that_no_font_has_is_reported() {
    let printed =
        print::pdf(&project("ladder; comment Ж\u{10FFF0}; I01"), &order(&[Section::Program], Paper::A4));
    assert_eq!(printed.unwrap().lacking, "\u{10FFF0}");
}

#[test]
fn the_keypad_sheet_gives_values_as_the_relay_takes_them_and_says_what_it_cannot_take() {
    let listing = "expansion 2ao=1; rs485 id=5 remote-io=master baud=9600 format=8E1; ethernet ip=192.168.0.3;
                   AQ01 preset=A01; AQ02 preset=4000; MU01 mode=4 id=17 address=32 data=DR01; ladder; I01 D --- (MU01)";
    let all = pages(&project(listing), &[Section::KeypadEntry]).concat().join("\n");
    for text in [
        "SET: ID SET 05",
        "SET: REMOTE I/O M",
        "SET: RS485 SET 11",
        "IP ADDRESS: 192.168.000.003",
        "DATA REGISTER: DRD5 04000",
        "the preset A01 of AQ01",
        "│11     │",
        "│0020   ├MU01",
        "erases the program",
    ] {
        assert!(all.contains(text), "no `{text}` in {all}");
    }
    assert!(!all.contains("DRD4"));
}
