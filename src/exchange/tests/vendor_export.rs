//! Writing the vendor's ladder file.

use crate::exchange::vendor::{Exported, export, import};
use crate::relay::{Finding, Model, check};
use crate::testing::{SeededRandom, lines, passes, project};

fn exported(listing: &str) -> Result<Exported, Vec<Finding>> {
    let project = project(&format!("model SG2-20VR-D; {listing}"));
    export(project.as_relay(), project.as_relay().program.model)
}

fn words(bytes: &[u8]) -> Vec<u16> {
    bytes.as_chunks().0.iter().map(|&pair| u16::from_be_bytes(pair)).collect()
}

#[test]
fn each_part_is_at_its_place_in_the_file() {
    let listing = "symbol M0A Tür; T02 mode=3 base=1s preset=1215 reset=I0A; C01 mode=2 preset=47 down=M01 reset=I02; \
                   R01 mode=1 days=MO-SU on=09:30 off=17:05; ladder; I01 i02 D (S Q01); M0A +; I03 + --- --- (T02); \
                   I04 --- --- (C01); I05 --- --- (R01)";
    let bytes = exported(listing).ok().unwrap().bytes;
    assert_eq!(&bytes[..0x1E], b" PC03 Ver:3.28\xB0\0\xB0\xB0\xB0\xB0\x00000\x01\0\0\x01\0\0");
    let expected =
        ["I01\u{3}i02-D---\u{E2}Q01", "M0A\u{305}   \0   \0    ", "I03\u{30D}--------\u{7}T02"].concat();
    assert_eq!(words(&bytes[0x1E..0x1E + 96]), expected.encode_utf16().collect::<Vec<_>>());
    assert_eq!(&bytes[0x28BF + 71..][..10], b"\x82\x33\x12\x15I\x0A\0\0\0\0");
    assert_eq!(&bytes[0x28BF + 10..][..11], b"\x81\x20\0\0M\x01I\x02\x47\0\0");
    assert_eq!(&bytes[0x28BF + 31..][..10], b"\x81\x10\x01\x07\x09\x30\x17\x05\0\0");
    // Each table begins with its first record's number.
    assert!(
        [0x3158, 0x33C4, 0x3630, 0x375C, 0x391E, 0x3AE0, 0x3B50, 0x44B0, 0x44D8]
            .iter()
            .all(|&at| bytes[at] == 0x81)
    );
    assert_eq!(&bytes[0x4CA2 + 12..][..19], b"\x01\0\0\0\x06\0\0\0\x09\0\0\0\x03\0\0\0T\xFCr");
    assert_eq!(bytes.len(), 0x4CA2 + 39 + 5292 + 150 + 24);
    let (back, original) = (import(&bytes).unwrap(), project(&format!("model SG2-20VR-D; {listing}")));
    assert_eq!((&back.program, &back.symbols), (&original.as_relay().program, &original.as_relay().symbols));
}

#[test]
fn what_stands_in_the_way_is_listed_by_line() {
    let listing = "G01 mode=5 x=A01 ref=1; C01 mode=1 preset=100; T01 mode=1 base=1s preset=A01; R01 mode=2 days=MO-FR on=08:00 off=09:00; \
                   ladder; I01 --- --- (G01); I01 --- --- (C01); I01 --- --- (T01); G01 --- --- (R01)";
    let found: Vec<_> = exported(listing).err().unwrap().iter().map(ToString::to_string).collect();
    let expected = [
        "001, coil: the comparator G01",
        "002, coil: C01: a preset above 99",
        "003, coil: T01: a preset that follows",
        "004, cell 1",
        "004, coil: R01: only mode 1",
    ];
    assert!(
        found.len() == 5 && found.iter().zip(expected).all(|(found, words)| found.contains(words)),
        "{found:#?}"
    );
    assert!(exported("fbd; Q01 = I01").is_err());
}

#[test]
fn another_model_is_written_only_on_request_and_only_if_the_program_fits_it() {
    let (fits, sg2) = (
        project("setting c-keep=on; rs485 id=7; ladder; I01 --- --- (Q01)"),
        Model::named("SG2-20VR-D").unwrap(),
    );
    assert!(
        export(fits.as_relay(), fits.as_relay().program.model).err().unwrap()[0]
            .message
            .contains("--model SG2-20VR-D")
    );
    let settings = export(fits.as_relay(), sg2).ok().unwrap().settings.join("; ");
    assert!(settings.contains("C keep on") && settings.contains("ID 7"), "{settings}");
    assert!(export(project("ladder; I01 --- --- (M70)").as_relay(), sg2).is_err());
}

/// The listing of what the file holds.
fn through_file(listing: &str) -> String {
    crate::project::listing::format(&import(&exported(listing).ok().unwrap().bytes).unwrap().clone().into())
}

#[test]
fn a_flip_flop_a_falling_edge_and_five_contacts_are_redrawn() {
    let toggle = through_file("ladder; I01 d --- (P Q01)");
    assert!(!toggle.contains("(P ") && !toggle.contains(" d "), "{toggle}");
    passes(
        &toggle,
        "set I01 on; scan; expect Q01 off; set I01 off; scan; expect Q01 on; scan 3; expect Q01 on; pulse I01; expect Q01 off",
    );
    passes(
        &through_file("contacts 5; ladder; I01 I02 I03 I04 i05 (Q01)"),
        "set I01 on; set I02 on; set I03 on; scan; expect Q01 off; set I04 on; scan; expect Q01 on; set I05 on; scan; expect Q01 off",
    );
    let narrow = exported("contacts 5; ladder; I01 --- i02 --- --- (Q01); Q01 +").ok().unwrap();
    assert_eq!(
        (lines(import(&narrow.bytes).unwrap().program.ladder()).as_str(), narrow.redrawn.len()),
        ("I01 --- i02 (Q01); Q01 +", 0)
    );
}

/// The export itself refuses a file that differs from the original in any scan of its trial.
#[test]
fn random_wide_ladders_are_redrawn_scan_for_scan() {
    let (mut dice, mut written) = (SeededRandom::new(15), 0);
    let cells = ["I01", "i02", "I03", "Q01", "q02", "M01", "m02", "T01", "c01", "D", "d", "---", "---"];
    let coils = ["Q01", "Q02", "S M01", "R M01", "P M02", "P Q02", "T01", "C01"];
    for _ in 0..25 {
        let mut listing = "contacts 5; T01 mode=3 base=0.01s preset=3 reset=q01; C01 mode=2 preset=2 down=Hi reset=m02; ladder".to_owned();
        for line in 0..5 {
            listing += ";";
            for _ in 0..5 {
                listing += &format!(
                    " {}{}",
                    cells[dice.below(cells.len())],
                    if line > 0 && dice.below(6) == 0 { " +" } else { "" }
                );
            }
            listing += &format!(" ({})", coils[dice.below(coils.len())]);
        }
        if !check(&project(&format!("model SG2-20VR-D; {listing}")).as_relay().program)
            .iter()
            .any(Finding::is_error)
        {
            assert_eq!(exported(&listing).err(), None, "{listing}");
            written += 1;
        }
    }
    assert!(written >= 15, "{written}");
}
