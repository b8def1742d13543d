//! Stations on one clock: MU, IO Link, Remote I/O, network I/O and the data log. Frames are those of the manual.

use crate::checker::findings;
use crate::project::{from_ron, listing, to_ron};
use crate::relay::{Command, Machine, Value};
use crate::sim::SCAN_PERIOD;
use crate::testing::{all_tests_pass, at, passes, project};

const MODEL: &str = "model SMT-CD-R20-V4";
const SENDS: &str = "ladder; I01 D --- (MU01)";

#[test]
fn mu_sends_the_frames_of_the_manual() {
    for (block, registers, frame) in [
        ("mode=1 address=0x0003", [0; 4], &[0x03, 0x00, 0x03, 0x00, 0x01][..]),
        ("mode=1 address=DR03", [1, 2, 0, 0], &[0x03, 0x00, 0x01, 0x00, 0x02]),
        ("mode=2 address=0x0003", [0, 0, 1234, 0], &[0x06, 0x00, 0x03, 0x04, 0xD2]),
        ("mode=2 address=DR03", [1, 0, 1234, 0], &[0x06, 0x00, 0x01, 0x04, 0xD2]),
        ("mode=3 address=0x0003", [0, 0, 1234, 0], &[0x10, 0x00, 0x03, 0x00, 0x01, 0x02, 0x04, 0xD2]),
        (
            "mode=3 address=DR03",
            [1, 2, 1234, 5678],
            &[0x10, 0x00, 0x01, 0x00, 0x02, 0x04, 0x04, 0xD2, 0x16, 0x2E],
        ),
        ("mode=4 address=0x0020", [0; 4], &[0x01, 0x00, 0x20, 0x00, 0x10]),
        ("mode=4 address=DR03", [1, 15, 0, 0], &[0x01, 0x00, 0x01, 0x00, 0x0F]),
        ("mode=5 address=0x0003", [0, 0, 65280, 0], &[0x05, 0x00, 0x03, 0xFF, 0x00]),
        ("mode=5 address=DR03", [1, 0, 65280, 0], &[0x05, 0x00, 0x01, 0xFF, 0x00]),
    ] {
        for logic in ["ladder; --- --- --- (MU01)", "fbd; B001 = MU01(Hi)"] {
            let mut machine =
                Machine::new(&project(&format!("MU01 {block} id=1 data=DR10; {logic}")).as_relay().program)
                    .unwrap();
            machine.apply(Command::Run).unwrap();
            for (name, word) in ["DR03", "DR04", "DR10", "DR11"].into_iter().zip(registers) {
                machine.apply(Command::Write(at(name), Value::Number(word))).unwrap();
            }
            machine.scan(SCAN_PERIOD);
            let master_request = machine.runtime.take_master_request().unwrap();
            assert_eq!((master_request.unit, &master_request.request.encode()[..]), (1, frame), "{block}");
        }
    }
}

#[test]
fn mu_stores_its_reply_and_flags_refusals_and_silence() {
    passes(
        &format!("MU01 mode=1 id=2 address=DR03 data=DR10; {SENDS}"),
        "set DR03 7; set DR04 2; device 2 register 7 1234; device 2 register 8 5678; pulse I01; wait 30ms; \
         expect DR10 1234; expect DR11 5678; expect M3D on; expect M3E off; expect M3F off; \
         device 2 register 7 1; device 2 refuses; pulse I01; wait 30ms; expect M3E on; expect DR10 1234; \
         device 2 silent; pulse I01; wait 100ms; expect M3F off; wait 40ms; expect M3F on; expect M3E off; \
         set M3D off; scan; expect M3F off; \
         device 2 answers; set DR04 26; pulse I01; expect M3E on",
    );
}

#[test]
fn mu_packs_the_first_byte_of_coils_high() {
    passes(
        &format!("MU01 mode=4 id=2 address=32 data=DR10; {SENDS}"),
        "device 2 coil 32 on; device 2 coil 41 on; pulse I01; wait 30ms; expect DR10 0x0102",
    );
}

#[test]
fn mu_blocks_wait_for_one_another() {
    passes(
        "MU01 mode=1 id=2 address=0 data=DR01; MU02 mode=2 id=3 address=5 data=DR02; ladder; I01 D --- (MU01); I01 D --- (MU02)",
        "device 2 silent; set DR02 9; pulse I01; wait 100ms; expect device 3 register 5 0; wait 70ms; expect device 3 register 5 9",
    );
}

#[test]
fn mu_reaches_another_station_through_the_vendors_map() {
    all_tests_pass(&project(&format!(
        "station A; {MODEL}; MU01 mode=1 id=2 address=0x0005 data=DR01; {SENDS}; \
         test it; at B set I03 on; pulse I01; wait 30ms; expect DR01 4; station B; {MODEL}; rs485 id=2; ladder"
    )));
}

#[test]
fn the_manuals_io_link_examples() {
    all_tests_pass(&project(&format!(
        "station Zero; {MODEL}; rs485 id=0; L01 mode=2 count=5 first=M03 w=W17; ladder; --- --- --- (L01); \
         test send; at One set I03 on; at One set I07 on; at One set I08 on; scan 2; \
         expect W09 on; expect W10 off; expect W13 on; expect W14 off; \
         test receive; at Two set N01 on; at Two set N05 on; at Two set N06 on; scan 2; \
         expect M03 on; expect M04 off; expect M07 on; expect M08 off; \
         test an ID after a gap is not heard; at Four set N01 on; scan 3; at Four expect W33 on; expect W33 off; \
         station One; {MODEL}; L01 mode=1 count=5 first=I03; ladder; --- --- --- (L01); \
         station Two; {MODEL}; rs485 id=2; L01 mode=1 count=8 first=N01; ladder; --- --- --- (L01); \
         station Four; {MODEL}; rs485 id=4; L01 mode=1 count=8 first=N01; ladder; --- --- --- (L01)"
    )));
}

#[test]
fn the_manuals_remote_io_example() {
    all_tests_pass(&project(&format!(
        "station Master; {MODEL}; rs485 remote-io=master; ladder; X02 --- --- (Y01); X03 --- --- (Y02); \
         test it; at Slave set I02 on; at Slave set I03 on; scan 2; expect X02 on; expect Y02 on; \
         at Slave expect Q01 on; at Slave expect Q02 on; at Slave expect Q03 off; stop; scan 2; at Slave expect Q01 off; \
         station Slave; {MODEL}; rs485 remote-io=slave; ladder; I02 --- --- (Q03)"
    )));
}

#[test]
fn a_long_wait_carries_what_a_timer_in_another_station_does() {
    all_tests_pass(&project(&format!(
        "station A; {MODEL}; net J01 peer=B address=T01; T01 mode=1 base=1s preset=10; ladder; J01 --- --- (T01); \
         test it; wait 3609s; expect T01 off; wait 2s; expect T01 on; \
         station B; {MODEL}; T01 mode=1 base=1min preset=60; ladder; --- --- --- (T01)"
    )));
}

#[test]
fn the_log_records_each_edge_unless_it_comes_within_half_a_second() {
    passes(
        "log DR01 when=I01; ladder",
        "set DR01 1; pulse I01; expect log DR01 1; set DR01 2; pulse I01; expect log DR01 1; wait 500ms; set I01 on; scan; set DR01 3; wait 2s; expect log DR01 2",
    );
}

#[test]
fn the_frozen_stations_open_whole_from_either_format() {
    let listed = listing::parse(include_str!("../../../tests/frozen/network-1.lad")).unwrap().project;
    assert_eq!(from_ron(include_str!("../../../tests/frozen/network-1.ron")).unwrap().project, listed);
    assert_eq!(from_ron(&to_ron(&listed)).unwrap().project, listed);
    assert_eq!(listing::parse(&listing::format(&listed)).unwrap().project, listed);
    let network = &listed.as_relay().program.network;
    assert_eq!((network.id, network.modules.len(), network.links.len(), network.log.len()), (3, 2, 2, 1));
    all_tests_pass(&listed);
}

#[test]
fn new_names_and_addresses_reach_the_other_stations() {
    let text = |station: &str, name: &str, relay: &str| {
        format!(
            "station A; {MODEL}; net J01 peer={station} address={relay}; ladder; test it; at {station} set {name} on; station {station}; {MODEL}; symbol {relay} {name}"
        )
    };
    let mut whole = project(&text("B", "Old", "N01"));
    whole.edit_station(1, |station| {
        station.as_relay_mut().name = "Yard".to_owned();
        station.as_relay_mut().rename(at("N01"), "New");
        station.as_relay_mut().move_address(at("N01"), at("N05")).unwrap();
    });
    assert_eq!(whole, project(&text("Yard", "New", "N05")));
}

#[test]
fn a_faulty_network_is_named() {
    for (listing, expected) in [
        ("field SMART-IO-8R id=2 outputs=I01", "I01"),
        ("field SMART-IO-8K id=2 outputs=Q01", "has no outputs"),
        ("field SMART-IO-8K id=2 inputs=I01; field coils id=3 inputs=I02", "I02"),
        ("net J01 peer=B address=DR01", "DR01"),
        ("ladder; J02 --- --- (Q01)", "tied to no other relay"),
        (
            "L01 mode=1 first=M01; L02 mode=1 first=M01; ladder; --- --- --- (L01); --- --- --- (L02)",
            "only one L block sends",
        ),
        ("rs485 id=0; MU01 mode=1 id=2 data=DR01; ladder; I01 --- --- (MU01)", "sends nothing"),
        ("MU01 mode=1 id=2 data=DR01; ladder; I01 --- --- (MU01)", "does not answer over Modbus"),
        ("never K1 & K2", "neither an address nor a symbol"),
    ] {
        let found = findings(&project(listing), 0);
        assert!(found.iter().any(|finding| finding.message.contains(expected)), "{listing}: {found:?}");
    }
}
