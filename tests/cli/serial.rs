//! A soft relay at the far end of a pseudo-terminal.

use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, Stdio};
use std::time::{Duration, Instant};

use serialport::{SerialPort, TTYPort};

use super::{Desk, MOTOR};

/// Two pseudo-terminals joined back to back. It carries bytes until the tests end.
struct Cable {
    links: [String; 2],
}

impl Cable {
    fn new() -> Self {
        let [(a, a_end), (b, b_end)] = [(); 2].map(|()| TTYPort::pair().unwrap());
        for (mut from, mut to) in [(a.try_clone_native().unwrap(), b.try_clone_native().unwrap()), (b, a)] {
            std::thread::spawn(move || {
                let mut buffer = [0; 256];
                loop {
                    // An end that nobody has open gives errors, and loses what is sent to it.
                    if from.read(&mut buffer).and_then(|len| to.write_all(&buffer[..len])).is_err() {
                        std::thread::sleep(Duration::from_millis(2));
                    }
                }
            });
        }
        Self { links: [a_end, b_end].map(|end| format!("--port {}", end.name().unwrap())) }
    }
}

/// Dropping it kills the process, as a power cut would.
struct Relay(Child);

impl Relay {
    fn start(desk: &Desk, cable: &Cable) -> Self {
        let command =
            desk.command(&format!("serve --state state {}", cable.links[0])).stdout(Stdio::piped()).spawn();
        let (mut relay, mut line) = (Self(command.unwrap()), String::new());
        BufReader::new(relay.0.stdout.take().unwrap()).read_line(&mut line).unwrap();
        assert!(line.contains("ready"), "{line}");
        relay
    }
}

impl Drop for Relay {
    fn drop(&mut self) {
        self.0.kill().and_then(|()| self.0.wait()).unwrap();
    }
}

#[test]
fn download_operate_force_and_upload_over_a_serial_line() {
    let (desk, cable) = (Desk::new(), Cable::new());
    let relay = Relay::start(&desk, &cable);
    let link = &cable.links[1];
    let run = |line: &str| desk.run(&format!("{line} {link}"));
    let ok = |line: &str| desk.ok(&format!("{line} {link}"));

    assert!(run("mode run").err.contains("holds no program"));
    ok("download motor.lad --run");
    assert_eq!(ok("get Q01 T01"), "Q01 off\nT01 off 0\n");
    ok("set I01=on I01=off");
    let deadline = Instant::now() + Duration::from_secs(20);
    while ok("get Q01 T01") != "Q01 on\nT01 on 5\n" {
        assert!(Instant::now() < deadline);
    }
    ok("force Q01=off Q02=on");
    assert_eq!(
        ok("get Q02 C01 --json"),
        "{\"Q02\":{\"on\":true,\"forced\":true},\"C01\":{\"on\":false,\"value\":1,\"forced\":false}}\n"
    );
    ok("release Q02");
    assert_eq!(ok("get Q01 Q02"), "Q01 off\nQ02 off\n");

    ok("upload back.ron");
    desk.ok("convert motor.lad motor.ron");
    assert_eq!(desk.read("back.ron"), desk.read("motor.ron"));
    ok("compare motor.lad");
    desk.write("other.lad", &MOTOR.replace("preset=5", "preset=6"));
    let compared = run("compare other.lad");
    assert!(compared.status == 1 && compared.out.contains("preset=6"));

    drop(relay);
    let _relay = Relay::start(&desk, &cable);
    ok("set I01=on");
    assert_eq!(ok("get Q01 C01"), "Q01 on\nC01 off 2\n");
    ok("mode stop");
    assert_eq!(ok("get Q01"), "Q01 off\n");
    assert!(run("get Q01 --id 2").err.contains("does not answer"));
}
