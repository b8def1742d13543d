//! The listing as a file and as the clipboard's text.

use crate::grid::{Area, Pos};
use crate::project::differences;
use crate::project::listing::{self, Clip};
use crate::testing::{at, lines, project};

#[test]
fn a_mistake_is_named_with_its_line_and_remedy() {
    for (text, expected) in [
        ("ladder\nI01 --- (Q01)", "line 3: a line with a coil spells out all 3 cells"),
        ("ladder\nI01 I02 I03 I04", "line 3: this line has 4 cells and only 3 fit. Declare `contacts 5`"),
        ("ladder\nI13 --- --- (Q01)", "line 3: there is no I13. Use I01 to I0C"),
        ("ladder\nI01 -- --- (Q01)", "line 3: `--` is not a cell"),
        ("T01 mode=1 time=5", "line 2: `time` is not a parameter"),
        ("T01 preset=5.0", "line 2: `preset=5.0` needs a whole number"),
        ("I01 --- --- (Q01)", "line 2: "),
        ("ladder\nT01 mode=1", "line 3: declarations come first"),
    ] {
        let message = listing::parse(&format!("model SMT-CD-R20-V4\n{text}")).unwrap_err().to_string();
        assert!(message.starts_with(expected), "{message}");
    }
}

#[test]
fn copied_rungs_bring_their_names_parameters_and_comments() {
    let source = project(
        "symbol I01 Start; symbol I05 Other; T01 mode=3 base=1s preset=7; ladder; comment Run on; I01 --- --- (T01)",
    );
    let text = Clip::copy(source.as_relay(), &Area { lines: 0..1, columns: 0..4 });
    assert_eq!(
        text,
        "symbol I01 Start\nT01 mode=3 base=1s preset=7\nladder\ncomment Run on\nI01     ---     ---     (T01)\n"
    );
    let mut target = project("contacts 5");
    Clip::parse(&text).unwrap().paste(target.as_relay_mut(), Pos::default()).unwrap();
    let expected = "contacts 5; symbol I01 Start; T01 mode=3 base=1s preset=7; ladder; comment Run on; I01 --- --- --- --- (T01)";
    assert_eq!(target, project(expected));
}

#[test]
fn pasting_overwrites_no_name_and_no_block_in_use() {
    let mut target = project("symbol I01 Mine; T01 mode=1 base=1s preset=2; ladder; I02 --- --- (T01)");
    let clip = Clip::parse("symbol I01 Theirs\nT01 mode=3 base=1s preset=7\nI01 --- --- (T01)").unwrap();
    assert_eq!(clip.paste(target.as_relay_mut(), Pos::new(1, 0)).unwrap().1, [at("T01")]);
    assert_eq!(
        (target.as_relay().symbols.name(at("I01")), target.as_relay().program.blocks[&at("T01")].mode()),
        ("Mine", 1)
    );
}

#[test]
fn rungs_survive_an_e_mail() {
    let mut target = project("");
    let mailed = "\r\n  I01\u{a0}\u{a0}i02   ---  (Q01)\r\n\r\n… + Q01 +\r\n";
    Clip::parse(mailed).unwrap().paste(target.as_relay_mut(), Pos::default()).unwrap();
    assert_eq!(lines(target.as_relay().program.ladder()), "I01 i02 --- (Q01); ... + Q01 +");
}

#[test]
fn differences_name_their_place() {
    let here = project("symbol I01 Start; T01 preset=5; ladder; I01 --- --- (T01)");
    let there = project("watch Q01; T01 preset=6; ladder; i01 --- --- (T01)");
    let expected = [
        "line 1:\n- I01     ---     ---     (T01)\n+ i01     ---     ---     (T01)",
        "timer T01:\n- T01 mode=1 preset=5\n+ T01 mode=1 preset=6",
        "symbol of I01:\n- symbol I01 Start",
    ];
    assert_eq!(differences(&here, &there).iter().map(ToString::to_string).collect::<Vec<_>>(), expected);
}

#[test]
fn a_line_that_is_put_in_marks_nothing_after_it() {
    let rungs = "I01 --- --- (Q01); I02 --- --- (Q02); Q02 +; I03 --- --- (Q03)";
    let found = differences(
        &project(&format!("ladder; {rungs}")),
        &project(&format!("ladder; I04 --- --- (M01); ...; {rungs}")),
    );
    assert_eq!(
        found.iter().map(|found| (&*found.what, found.places.each_ref().map(Vec::len))).collect::<Vec<_>>(),
        [("line 1, added", [0, 1])]
    );
}
