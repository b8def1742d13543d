//! A soft relay on a socket.

use std::process::Stdio;
use std::time::Instant;

use super::{Desk, MOTOR, Relay};

#[test]
fn scan_finds_the_id_through_a_gateway_and_the_clock_is_set() {
    let desk = Desk::new();
    let relay = Relay::start(&desk, "--rtu-tcp 127.0.0.1:0 --vendor-only --id 3");
    let found = desk.ok(&format!("scan --rtu-tcp {}", relay.address));
    let options = found.lines().last().unwrap();
    assert_eq!(options, format!("--rtu-tcp {} --id 3", relay.address));
    let set = desk.command(&format!("clock {options} --set")).arg("2030-06-21 04:00:00").output().unwrap();
    assert!(set.stdout.starts_with(b"2030-06-21 04:00:0"));
}

#[test]
fn a_relay_killed_at_any_moment_of_a_download_holds_one_program_whole() {
    let desk = Desk::new();
    let comments: String = (0..40_u64)
        .map(|line| format!("comment {:x}\n...\n", line.wrapping_mul(0x9E37_79B9_7F4A_7C15)))
        .collect();
    desk.write("other.lad", &MOTOR.replace("ladder\n", &format!("ladder\n{comments}")));
    let files = ["motor", "other"].map(|name| {
        desk.ok(&format!("convert {name}.lad {name}.ron"));
        desk.read(&format!("{name}.ron"))
    });
    let mut relay = Relay::start(&desk, "--tcp 127.0.0.1:0");
    let started = Instant::now();
    desk.ok(&format!("download motor.lad --tcp {}", relay.address));
    let takes = started.elapsed();
    for round in 0..24 {
        let name = ["other", "motor"][round as usize % 2];
        let mut download = desk.command(&format!("download {name}.lad --tcp {}", relay.address));
        let mut download = download.stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap();
        std::thread::sleep(takes * (round * 7 % 24) / 18);
        drop(relay);
        let is_done = download.wait().unwrap().success();
        relay = Relay::start(&desk, "--tcp 127.0.0.1:0");
        desk.ok(&format!("upload back.ron --tcp {}", relay.address));
        let held = desk.read("back.ron");
        assert!(
            if is_done { held == desk.read(&format!("{name}.ron")) } else { files.contains(&held) },
            "round {round}"
        );
    }
}
