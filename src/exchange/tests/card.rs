use crate::exchange::card;
use crate::testing::project;

#[test]
fn the_card_file_is_read_with_its_notes_and_written_back() {
    let text = "#SET IP ADDR\r\nIP_ADDR0 = 192; /note\r\nIP_ADDR1 = 168;\r\nIP_ADDR2 = 000;\r\nIP_ADDR3 = 300;\r\n\
                #SET MASTER IP ADDR\r\nIP_ADDR0 = 10;\r\nIP_ADDR1 = 0;\r\nIP_ADDR2 = 0;\r\nIP_ADDR3 = 010;\r\n";
    let expected = project("ethernet ip=192.168.0.255 master=10.0.0.10").as_relay().program.network.ethernet;
    assert_eq!(card::read(text), Ok(expected));
    let written = card::write(expected).unwrap();
    assert!(written.contains("IP_ADDR2 = 000;\r\n"));
    assert_eq!(card::read(&written), Ok(expected));
}

#[test]
fn a_faulty_card_file_is_refused_with_its_line() {
    for (text, line) in [
        ("", 1),
        ("\nIP_ADDR0 = 1", 2),
        ("\n\nIP_ADDR9 = 1;", 3),
        ("GATE_ADDR0 = x;", 1),
        ("\nSUB_ADDR0 = 255;", 2),
    ] {
        assert_eq!(card::read(text).unwrap_err().line, line, "{text}");
    }
}
