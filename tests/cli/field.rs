//! A soft relay with two emulated modules on one line of pseudo-terminals.

use std::io::{BufRead, Write};
use std::time::{Duration, Instant};

use super::serial::Cable;
use super::{Desk, Relay};

fn module(desk: &Desk, options: &str) -> Relay {
    Relay::start_in(desk, &format!("module{}", options.len()), options)
}

fn next_line(module: &mut Relay) -> String {
    (&mut module.out).lines().next().unwrap().unwrap()
}

#[test]
fn a_key_closes_a_relay_until_stop_or_until_its_module_is_pulled() {
    let (desk, line, cable) = (Desk::new(), Cable::with_ends(3), Cable::new());
    desk.write("lamp.lad", "model SMT-CD-R20-V4\nfield SMART-IO-8R id=2 outputs=Q01\nfield SMART-IO-8K id=13 inputs=I01\nladder\nI03 --- --- (Q05)");
    let mut relays = module(&desk, &format!("{} --model SMART-IO-8R --id 2", line.links[1]));
    let mut keys = module(&desk, &format!("{} --model SMART-IO-8K --id 13", line.links[2]));
    let _relay =
        Relay::start(&desk, &format!("{} {}", cable.links[0], line.links[0].replace("--", "--field-")));
    let ok = |command: &str| desk.ok(&format!("{command} {}", cable.links[1]));
    ok("download lamp.lad --run");
    writeln!(keys.process.stdin.as_mut().unwrap(), "I03 on").unwrap();
    assert_eq!(next_line(&mut relays), "Q05 on");
    ok("mode stop");
    assert_eq!(next_line(&mut relays), "Q05 off");
    ok("mode run");
    assert_eq!(next_line(&mut relays), "Q05 on");
    drop(keys);
    assert_eq!(next_line(&mut relays), "Q05 off");
    let deadline = Instant::now() + Duration::from_secs(20);
    while !ok("status").contains("mode STOP\nerror expansion module") {
        assert!(Instant::now() < deadline);
    }
}

#[test]
fn a_module_is_operated_and_takes_a_new_id_after_a_power_cycle() {
    let (desk, cable) = (Desk::new(), Cable::new());
    let [far, near] = [0, 1].map(|end| format!("{} --model SMART-IO-COMBO", cable.links[end]));
    let mut combo = module(&desk, &far);
    desk.ok(&format!("configure --new-id 7 --new-baud 4800 {near}"));
    desk.ok(&format!("set Q02=on {near}"));
    assert_eq!(next_line(&mut combo), "Q02 on");
    assert_eq!(desk.run(&format!("set Q05=on {near}")).status, 2);
    drop(combo);
    let _combo = module(&desk, &far);
    assert_eq!(desk.ok(&format!("get I01 Q02 {near} --id 7 --baud 4800")), "I01 off\nQ02 unknown\n");
}

#[test]
fn a_station_must_be_named_and_the_status_page_needs_a_password() {
    let desk = Desk::new();
    desk.write("two.lad", include_str!("../frozen/network-1.lad"));
    assert!(desk.run("card export two.lad card.ini").err.contains("Hall, Yard"));
    desk.ok("card export two.lad card.ini --station yard");
    desk.ok("card import motor.lad card.ini");
    assert!(desk.read("motor.lad").contains("ethernet ip=192.168.0.4\n"));
    assert_eq!(desk.run("serve --state state --tcp 127.0.0.1:0 --web 127.0.0.1:0").status, 2);
}
