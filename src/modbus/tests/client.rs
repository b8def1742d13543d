use std::sync::{Arc, Mutex};

use super::{answer, rtu};
use crate::modbus::simulated::{client, faulty, serial};
use crate::modbus::{Error, Exception, Repeat, SerialSettings, bytes_of};

fn with_echo(echo: bool) -> SerialSettings {
    SerialSettings { echo, ..serial() }
}

#[test]
fn a_refusal_is_not_a_broken_link() {
    let mut client = client(serial(), |_| vec![(0, vec![1, 0x83, 0x52, 0xC0, 0xCD])]);
    assert!(matches!(client.read(0, 1), Err(Error::Refused(Exception(0x52)))));
}

#[test]
fn an_adapter_that_echoes_works_with_the_setting_and_suggests_it_without() {
    let echoing = |request: &[u8]| vec![(0, request.to_vec()), (1, answer(request))];
    assert_eq!(client(with_echo(true), echoing).read(7, 2).unwrap(), [7, 8]);
    client(with_echo(true), echoing).write(7, vec![1], Repeat::Never).unwrap();
    assert!(
        client(serial(), echoing)
            .read(7, 2)
            .unwrap_err()
            .to_string()
            .contains("Turn on the echo setting (`--echo`)")
    );
}

#[test]
fn with_no_device_a_write_never_takes_its_echo_for_the_reply() {
    let write = |echo| {
        client(with_echo(echo), |request| vec![(0, request.to_vec())]).write(7, vec![1], Repeat::Never)
    };
    assert!(matches!(write(true), Err(Error::Silence)));
    assert!(matches!(write(false), Err(Error::Echo)));
}

#[test]
fn a_reply_split_at_any_byte_is_accepted_without_a_retry() {
    for split in 1..9 {
        let mut asked = false;
        let mut client = client(serial(), move |request| {
            assert!(!std::mem::replace(&mut asked, true));
            let reply = answer(request);
            vec![(0, reply[..split].to_vec()), (50, reply[split..].to_vec())]
        });
        assert_eq!(client.read(7, 2).unwrap(), [7, 8]);
    }
}

#[test]
fn a_long_reply_at_1200_baud_arrives_whole() {
    // 8 bytes out and 61 back, at 11 bits each, take 633 ms. The adapter hands them over at the end.
    let mut asked = false;
    let mut client = client(SerialSettings { baud: 1200, ..serial() }, move |request| {
        assert!(!std::mem::replace(&mut asked, true));
        vec![(633, answer(request))]
    });
    assert_eq!(client.read(0, 28).unwrap(), (0..28).collect::<Vec<_>>());
}

#[test]
fn after_a_late_reply_no_value_belongs_to_another_address_and_polling_recovers() {
    for lateness in [410, 500, 820, 900, 1300, 1700, 2600] {
        let mut pauses = std::iter::once(lateness).chain(std::iter::repeat(5));
        let mut client = client(serial(), move |request| vec![(pauses.next().unwrap(), answer(request))]);
        let answers: Vec<_> = (0..8).map(|register| client.read(register, 1).ok()).collect();
        assert!(
            (0..)
                .zip(&answers)
                .all(|(register, answer)| answer.as_ref().is_none_or(|words| *words == [register])),
            "{answers:?}"
        );
        assert_eq!(answers[7], Some(vec![7]));
    }
}

#[test]
fn a_write_that_could_act_twice_is_sent_once() {
    let sent = Arc::new(Mutex::new(0));
    let counter = Arc::clone(&sent);
    let mut client = client(serial(), move |_| {
        *counter.lock().unwrap() += 1;
        Vec::new()
    });
    assert!(client.write(7, vec![1], Repeat::Never).is_err());
    assert_eq!(*sent.lock().unwrap(), 1);
}

#[test]
fn data_that_looks_like_a_refusal_is_not_taken_for_one() {
    let reply = rtu([vec![3, 8], bytes_of(&[0x0183, 0x52C0, 0xCD00, 0])].concat());
    let mut client = client(serial(), move |_| vec![(0, reply[..9].to_vec()), (20, reply[9..].to_vec())]);
    assert_eq!(client.read(0, 4).unwrap(), [0x0183, 0x52C0, 0xCD00, 0]);
}

#[test]
fn a_gateway_that_reaches_nothing_is_silence_and_a_bad_crc_is_named() {
    assert!(matches!(client(serial(), |_| vec![(0, rtu(vec![0x83, 0x0B]))]).read(0, 1), Err(Error::Silence)));
    let mut client = client(serial(), |_| vec![(0, vec![1, 3, 2, 0, 0, 0, 0])]);
    assert!(client.read(0, 1).unwrap_err().to_string().contains("bad CRC"));
    let counts = client.traffic.log().counts;
    assert_eq!((counts.requests, counts.repeats, counts.garbled), (3, 2, 3));
}

#[test]
fn a_device_that_ignores_the_loop_back_is_reached_again_after_a_lost_reply() {
    let mut heard = 0;
    let mut client = client(serial(), move |request| {
        heard += 1;
        if heard == 1 || request[1] == 8 { Vec::new() } else { vec![(5, answer(request))] }
    });
    assert_eq!([7, 8].map(|register| client.read(register, 1).unwrap()), [[7], [8]]);
}

#[test]
fn on_a_faulty_line_no_reply_is_taken_for_another_registers() {
    for (seed, (ascii, echo)) in (0..).zip([(false, false), (false, true), (true, false), (true, true)]) {
        let mut client = client(SerialSettings { ascii, echo, ..serial() }, faulty(seed, echo, answer));
        client.distrust_line();
        let answered: Vec<_> =
            (0..10_000).filter_map(|register| Some((register, client.read(register, 1).ok()?))).collect();
        assert!(answered.iter().all(|(register, words)| *words == [*register]), "seed {seed}");
        assert!(
            answered.len() > 9700 && answered.windows(2).all(|pair| pair[1].0 - pair[0].0 <= 4),
            "{}",
            answered.len()
        );
    }
}
