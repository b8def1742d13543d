//! The driver for a vendor's relay, against tables of literal values and against the emulator.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex};

use super::{Rig, everything, wanted};
use crate::modbus::simulated::{client, reply, serial};
use crate::modbus::{Endpoint, Exception, Handler, Reply, Request, Route, Table, Undecodable};
use crate::online::{Connection, Device, DeviceInfo, Error};
use crate::relay::registers::{ClockFormat, Map};
use crate::relay::{Command, Item, Value};
use crate::testing::{at, project};

/// A relay that is nothing but numbers at addresses.
#[derive(Default)]
pub struct Literal {
    pub registers: BTreeMap<u16, u16>,
    pub heard: Vec<Request>,
    /// It carries writes out, and their replies are lost.
    pub loses_replies: bool,
}

impl Handler for Literal {
    fn handle(&mut self, request: Result<Request, Undecodable>) -> Reply {
        let request = request.unwrap();
        self.heard
            .extend(Some(request.clone()).filter(|request| !matches!(request, Request::Diagnostic { .. })));
        match request {
            Request::Read { table: Table::Holding, start, count } => (start..start + count)
                .map(|at| self.registers.get(&at).copied().ok_or(Exception(0x51)))
                .collect(),
            Request::WriteOne { register, value } => {
                Ok(self.registers.insert(register, value).into_iter().take(0).collect())
            }
            Request::Write { start, values } => {
                self.registers.extend((start..).zip(values));
                Ok(Vec::new())
            }
            Request::Diagnostic { .. } => Ok(Vec::new()),
            _ => Err(Exception(0x51)),
        }
    }
}

pub fn connection() -> Connection {
    Connection::to(Endpoint { route: Route::Serial(serial()), unit: 1 })
}

/// A relay from before V3, in RUN, with these values and 0 in its other coil and control words.
pub fn old_relay(connection: &Connection, values: &[(u16, &[u16])]) -> (Device, Arc<Mutex<Literal>>) {
    let blank = (0..=0x16).chain(0x0101..=0x0103).map(|at| (at, 0)).chain([(0x0100, 1)]);
    let registers =
        blank.chain(values.iter().flat_map(|&(start, words)| (start..).zip(words.iter().copied()))).collect();
    let relay = Arc::new(Mutex::new(Literal { registers, ..Literal::default() }));
    let far = Arc::clone(&relay);
    let line = client(serial(), move |request| {
        let mut relay = far.lock().unwrap();
        let answer = reply(&mut *relay, request);
        if relay.loses_replies && request[1] == 6 { Vec::new() } else { vec![(5, answer)] }
    });
    let device = Device::over(line, connection).unwrap();
    relay.lock().unwrap().heard.clear();
    (device, relay)
}

#[test]
fn only_what_is_wanted_is_asked_for_with_neighbours_merged_and_records_alone() {
    let values = [
        (0x0002, &[0x0002, 0, 0, 0x1001, 0x8000][..]),
        (0x0200, &[0, 25, 0, 7]),
        (0x0210, &[0x423F, 0x000F, 0]),
    ];
    let (mut device, relay) = old_relay(&connection(), &values);
    let snapshot = device.read(&wanted("I01 X09 Q08 T02 T04 C01 C02 DR01 T10")).unwrap();
    assert_eq!(
        ["I01", "X09", "Q08", "T02", "T04", "T10", "I02"].map(|name| snapshot.bit(at(name))),
        [Some(true), Some(true), Some(true), Some(true), Some(false), None, None]
    );
    assert_eq!(
        ["T02", "T04", "C01", "DR01"].map(|name| snapshot.number(at(name))),
        [Some(25), Some(7), Some(999_999), None]
    );
    let expected = [(0x0100, 4), (0x0002, 5), (0x0201, 3), (0x0210, 2), (0x0211, 2)]
        .map(|(start, count)| Request::read(start, count));
    assert_eq!(relay.lock().unwrap().heard, expected);
}

#[test]
fn a_relay_that_refuses_the_v3_ranges_is_monitored_and_written_through_the_rest() {
    let (mut device, relay) = old_relay(&connection(), &[(0x0004, &[0x0001])]);
    let snapshot = device.read(&everything()).unwrap();
    assert_eq!(["M01", "M10", "N20"].map(|name| snapshot.bit(at(name))), [Some(true), None, None]);
    assert_eq!(device.send(Command::Write(at("M03"), Value::Bit(true))).unwrap(), None);
    assert_eq!(relay.lock().unwrap().registers[&0x0004], 0x0005);
    assert!(relay.lock().unwrap().heard.iter().all(|request| request.reply_len() + 3 <= 64));
}

#[test]
fn a_write_whose_reply_is_lost_is_read_back_and_not_sent_again() {
    let (mut device, relay) = old_relay(&connection(), &[(0x0100, &[0])]);
    relay.lock().unwrap().loses_replies = true;
    for command in [Command::Write(at("Q01"), Value::Bit(true)), Command::Run] {
        assert_eq!(device.send(command).unwrap(), None);
    }
    assert_eq!(
        relay
            .lock()
            .unwrap()
            .heard
            .iter()
            .filter(|request| matches!(request, Request::WriteOne { .. }))
            .count(),
        2
    );
}

#[test]
fn status_and_clock_are_read_and_a_clock_in_another_format_is_never_set() {
    // Friday, 6 February 2026, 08:30:15, in BCD. As binary it would be a Saturday in 2038.
    let values = [(0x0103, &[0x0106][..]), (0x0220, &[0x2602, 0x0605, 0x0830, 0x1500])];
    let time = jiff::civil::datetime(2026, 6, 21, 4, 0, 0, 0);
    let (mut device, relay) = old_relay(&connection(), &values);
    let DeviceInfo::Vendor(condition) = device.condition().unwrap().device_info else { unreachable!() };
    assert_eq!((&*condition.error_text(), condition.has_password), ("expansion module", Some(true)));
    assert!(matches!(device.send(Command::SetClock(time)), Err(Error::UnreadableClock)));
    assert!(relay.lock().unwrap().heard.iter().all(|request| matches!(request, Request::Read { .. })));

    let (mut device, relay) = old_relay(&Connection { clock: ClockFormat::Bcd, ..connection() }, &values);
    assert_eq!(
        device.read(&[Item::Clock].into_iter().collect()).unwrap().clock,
        Some(jiff::civil::datetime(2026, 2, 6, 8, 30, 15, 0))
    );
    device.send(Command::SetClock(time)).unwrap();
    assert_eq!(
        relay.lock().unwrap().registers.range(0x0220..).map(|(_, &word)| word).collect::<Vec<_>>(),
        [0x2606, 0x2100, 0x0400, 0]
    );
}

#[test]
fn a_bcd_date_that_is_a_binary_one_with_the_same_weekday_is_not_taken_for_it() {
    // 13 February 2026 and 19 February 2038 are both Fridays.
    let (words, today) = ([0x2602, 0x1305, 0x0830, 0x1500], jiff::civil::datetime(2026, 2, 13, 8, 30, 15, 0));
    assert_eq!(
        [ClockFormat::Binary, ClockFormat::Bcd].map(|format| format.decode(&words, today)),
        [None, Some(today)]
    );
}

#[test]
fn a_map_file_adds_registers_and_a_bad_one_is_refused_with_its_place() {
    let map =
        Arc::new(Map::extended("[(at: 0x1000, count: 4, access: Any, holds: Words(\"DR01\"))]").unwrap());
    let (mut device, relay) = old_relay(&Connection { map, ..connection() }, &[(0x1000, &[1, 0xFFFE])]);
    assert_eq!(device.read(&wanted("DR02")).unwrap().number(at("DR02")), Some(65534));
    assert_eq!(device.send(Command::Write(at("DR01"), Value::Number(-3))).unwrap(), None);
    assert_eq!(relay.lock().unwrap().registers[&0x1000], 0xFFFD);
    for (text, why) in [
        ("[\n(at: 1, hold: Zero)]", "line 2"),
        ("[(at: 0x0200, holds: Words(\"DR01\"))]", "overlaps a documented entry"),
        ("[(at: 0x1000, count: 241, holds: Words(\"DR01\"))]", "does not fit"),
        ("[(at: 0x1000, holds: Bits([(\"M01\", 9, 8)]))]", "does not fit"),
        ("[(at: 0xFFFF, count: 9, holds: Coils(\"M01\"))]", "goes past"),
        ("[(at: 0x1000, access: Any, holds: ClearProgram)]", "only the built-in map"),
    ] {
        assert!(Map::extended(text).unwrap_err().contains(why), "{text}");
    }
}

#[test]
fn the_emulator_shows_inferred_bits_as_such_and_tells_when_the_program_overwrites_a_write() {
    let mut rig = Rig::running("ladder; M01 --- --- (Q01); M01 --- --- (N20)").into_vendor();
    assert!(!rig.device.is_soft() && rig.read(0x8000, 4) == Err(0x51));
    assert!(
        rig.device
            .send(Command::Write(at("Q01"), Value::Bit(true)))
            .unwrap()
            .unwrap()
            .contains("overwritten")
    );
    assert!(
        rig.device
            .send(Command::Force(at("M01"), Value::Bit(true)))
            .unwrap()
            .unwrap()
            .ends_with("written once")
    );
    let snapshot = rig.device.read(&wanted("Q01 N20")).unwrap();
    assert_eq!(
        (snapshot.bit(at("Q01")), snapshot.bit(at("N20")), snapshot.inferred),
        (Some(true), Some(true), [at("N20")].into())
    );
    assert!(matches!(
        rig.device.send(Command::Write(at("N20"), Value::Bit(false))),
        Err(Error::OutOfReach(_))
    ));
    assert!(matches!(
        rig.device.download(project("ladder").as_relay(), &mut |_| true),
        Err(Error::NoLogicTransfer)
    ));
    assert!(rig.snapshot().running);
}

#[test]
fn blocks_are_unknown_unless_the_relay_runs_a_diagram() {
    for (listing, expected) in [("ladder", None), ("fbd; B017 = NOT(I01); Q01 = B017", Some(true))] {
        let mut rig = Rig::running(listing).into_vendor();
        rig.set("M01", "on");
        assert_eq!(rig.device.read(&wanted("Q01 B017")).unwrap().bit(at("B017")), expected);
    }
}

#[test]
fn a_relay_that_ignores_what_it_lacks_is_monitored_and_written_all_the_same() {
    let relay = old_relay(&connection(), &[]).1;
    let far = Arc::clone(&relay);
    let line = client(serial(), move |request| {
        let answer = reply(&mut *far.lock().unwrap(), request);
        if answer[1] >= 0x80 { Vec::new() } else { vec![(5, answer)] }
    });
    let mut device = Device::over(line, &connection()).unwrap();
    assert_eq!(device.read(&wanted("M01 N20")).unwrap().bit(at("M01")), Some(false));
    assert_eq!(device.send(Command::Write(at("N02"), Value::Bit(true))).unwrap(), None);
    assert!(
        !relay
            .lock()
            .unwrap()
            .heard
            .iter()
            .any(|request| matches!(request, Request::WriteCoil { coil: 0x0500.., .. }))
    );
}

#[test]
fn a_word_that_was_read_late_is_read_again_before_it_is_written_back() {
    let (relay, mut is_first) = (old_relay(&connection(), &[]).1, true);
    let far = Arc::clone(&relay);
    let line = client(serial(), move |request| {
        let mut relay = far.lock().unwrap();
        let (answer, is_late) =
            (reply(&mut *relay, request), request[1..4] == [3, 0, 6] && std::mem::take(&mut is_first));
        // The program turns Q02 on while the reply is under way.
        *relay.registers.get_mut(&6).unwrap() |= u16::from(is_late) << 9;
        vec![(if is_late { 350 } else { 5 }, answer)]
    });
    Device::over(line, &connection()).unwrap().send(Command::Write(at("Q01"), Value::Bit(true))).unwrap();
    assert_eq!(relay.lock().unwrap().registers[&6], 0x0300);
}
