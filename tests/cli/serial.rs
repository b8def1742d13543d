//! A soft relay at the far end of a pseudo-terminal.

use std::io::{Read, Write};
use std::time::{Duration, Instant};

use serialport::{SerialPort, TTYPort};

use super::{Desk, MOTOR, Relay};

/// Pseudo-terminals, each of which hears what the others send. It carries bytes until the tests end.
pub struct Cable {
    pub links: Vec<String>,
}

impl Cable {
    pub fn new() -> Self {
        Self::with_ends(2)
    }

    pub fn with_ends(count: usize) -> Self {
        let (inner, ends): (Vec<_>, Vec<_>) = (0..count).map(|_| TTYPort::pair().unwrap()).unzip();
        for index in 0..count {
            let mut others: Vec<_> = inner.iter().map(|port| port.try_clone_native().unwrap()).collect();
            let mut from = others.remove(index);
            std::thread::spawn(move || {
                let mut buffer = [0; 256];
                loop {
                    // An end that nobody has open gives errors, and loses what is sent to it.
                    match from.read(&mut buffer) {
                        Ok(len) => others.iter_mut().for_each(|to| _ = to.write_all(&buffer[..len])),
                        Err(_) => std::thread::sleep(Duration::from_millis(2)),
                    }
                }
            });
        }
        Self { links: ends.iter().map(|end| format!("--port {}", end.name().unwrap())).collect() }
    }
}

#[test]
fn download_operate_force_and_upload_over_a_serial_line() {
    let (desk, cable) = (Desk::new(), Cable::new());
    let relay = Relay::start(&desk, &cable.links[0]);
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
    let _relay = Relay::start(&desk, &cable.links[0]);
    ok("set I01=on");
    assert_eq!(ok("get Q01 C01"), "Q01 on\nC01 off 2\n");
    ok("mode stop");
    assert_eq!(ok("get Q01"), "Q01 off\n");
    assert!(run("get Q01 --id 2").err.contains("does not answer"));
}

#[test]
fn a_vendors_relay_is_found_takes_parameters_and_refuses_logic() {
    let (desk, cable) = (Desk::new(), Cable::new());
    let _relay = Relay::start(&desk, &format!("{} --vendor-only --id 4", cable.links[0]));
    let link = format!("{} --id 4", cable.links[1]);
    let (run, ok) =
        (|line: &str| desk.run(&format!("{line} {link}")), |line: &str| desk.ok(&format!("{line} {link}")));
    assert!(desk.ok(&format!("scan {}", cable.links[1])).ends_with("--baud 38400 --format 8N2 --id 4\n"));

    let refused = run("download motor.lad");
    assert!(
        refused.status == 1
            && refused.err.contains("--parameters")
            && refused.err.contains("keypad-entry sheet")
    );
    assert_eq!(run("compare motor.lad --parameters").status, 1);
    assert!(
        ok("download motor.lad --parameters --run")
            .starts_with("T01 preset: 0.00 s -> 0.05 s, verified\nC01 preset: 0 -> 9, verified\n")
    );
    ok("compare motor.lad --parameters");
    desk.write("other.lad", &MOTOR.replace("preset=5", "preset=6 # Kept"));
    ok("upload other.lad --parameters");
    assert_eq!(desk.read("other.lad"), MOTOR.replace("preset=5", "preset=5 # Kept"));

    ok("set M02=on");
    assert_eq!(ok("get M02 DR01"), "M02 on\nDR01 unknown\n");
    assert!(run("force Q01=on").err.contains("cannot hold a force"));
    assert!(ok("status").contains("mode RUN\nerror none\npassword off\n"));
    assert!(desk.run(&format!("get Q01 {}", cable.links[0])).err.contains("busy"));
}

#[test]
fn over_ascii_the_password_is_needed_again_by_each_command() {
    let (desk, cable) = (Desk::new(), Cable::new());
    let _relay = Relay::start(&desk, &format!("{} --ascii --format 7E1 --password sesame", cable.links[0]));
    let run = |line: &str| desk.run(&format!("{line} {} --ascii --format 7E1", cable.links[1]));
    assert_eq!(run("download motor.lad --run --password sesame").status, 0);
    assert!(run("mode stop").err.contains("53H") && run("upload back.ron").status == 1);
    assert_eq!(run("get Q01").out, "Q01 off\n");
}

#[test]
fn a_stepper_controller_takes_and_returns_its_program_in_both_framings() {
    for framing in ["", "--ascii"] {
        let (desk, cable) = (Desk::new(), Cable::new());
        let program = "; model SMSD-4.2Modbus\nLD X10\nOUT Y0\nDMOV K-70000 D192\nEND\n";
        desk.write("axis.il", program);
        let [far, near] = [0, 1].map(|end| format!("{} {framing} --model SMSD-4.2Modbus", cable.links[end]));
        let mut controller = Relay::start(&desk, &far);
        let (run, ok) = (
            |line: &str| desk.run(&format!("{line} {near}")),
            |line: &str| desk.ok(&format!("{line} {near}")),
        );

        let downloaded = run("download axis.il --run");
        assert!(
            downloaded.out.contains("verified")
                && downloaded.status == 1
                && downloaded.err.contains("Move the switch")
        );
        ok("upload back.il --by-line");
        assert_eq!(desk.read("back.il"), program);
        ok("compare axis.il");
        desk.write("other.il", &program.replace("Y0", "Y1"));
        assert_eq!(run("compare other.il").status, 1);

        writeln!(controller.process.stdin.as_mut().unwrap(), "run").unwrap();
        std::io::BufRead::read_line(&mut controller.out, &mut String::new()).unwrap();
        ok("set X10=on");
        let deadline = Instant::now() + Duration::from_secs(20);
        while ok("get Y0 D192:32 T0") != "Y0 on\nD192:32 -70000\nT0 off 0\n" {
            assert!(Instant::now() < deadline);
        }
        let refused = run("download other.il");
        assert!(refused.status == 1 && refused.err.contains("STOP"), "{}", refused.err);
    }
}
