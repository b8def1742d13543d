//! The commands that need no device.

use super::{Desk, MOTOR};

#[test]
fn check_exits_0_for_warnings_1_for_errors_and_2_for_an_unreadable_file() {
    let desk = Desk::new();
    desk.write("warning.lad", &MOTOR.replace("i02", "m02"));
    desk.write("error.lad", &MOTOR.replace("i02", "..."));
    assert!(
        desk.ok("check warning.lad")
            .starts_with("warning.lad:7: warning: line 001, cell 2: M02 is read but never written")
    );
    let error = desk.run("check motor.lad error.lad");
    assert!(error.status == 1 && error.out.starts_with("error.lad:7: error: line 001"));
    let missing = desk.run("check missing.lad");
    assert!(missing.status == 2 && missing.out.is_empty() && missing.err.contains("cannot read missing.lad"));
}

#[test]
fn test_names_the_line_of_a_failure_and_ends_with_the_counts() {
    let desk = Desk::new();
    assert!(desk.ok("test motor.lad").ends_with("\n1 passed, 0 failed\n"));
    desk.write("other.txt", "test <a> & \"b\"\nscan 3\nexpect Q01 on\n");
    let ran = desk.run("test motor.lad --scenario other.txt --junit out.xml");
    assert!(ran.status == 1 && ran.out.ends_with("\n0 passed, 1 failed\n"));
    assert!(ran.out.contains("other.txt:3: at 00:00:00.03: expected Q01 to be on, but it is off"));
    assert!(desk.read("out.xml").contains("name=\"&lt;a&gt; &amp; &quot;b&quot;\""));
}

#[test]
fn no_test_at_all_is_a_failure() {
    let desk = Desk::new();
    desk.write("bare.lad", "model SMT-CD-R20-V4\n");
    assert_eq!(desk.run("test bare.lad").status, 1);
}

#[test]
fn converting_there_and_back_gives_the_same_file() {
    let desk = Desk::new();
    ["convert motor.lad a.ron", "convert a.ron b.lad", "convert b.lad c.ron"]
        .into_iter()
        .for_each(|line| drop(desk.ok(line)));
    assert_eq!(desk.read("a.ron"), desk.read("c.ron"));
    assert!(desk.read("a.ron").lines().any(|line| line.trim() == "Line(\"I01     i02     ---     (Q01)\"),"));
}

#[test]
fn wrong_usage_exits_2() {
    let desk = Desk::new();
    for line in [
        "chek",
        "get Q01",
        "get Q99 --port none",
        "set T01=on --port none",
        "convert motor.lad a.doc",
        "mode fast --port none",
    ] {
        let ran = desk.run(line);
        assert!(ran.status == 2 && ran.out.is_empty() && !ran.err.is_empty(), "{line}");
    }
    assert_eq!(desk.run("get Q01 --port none").status, 1);
    desk.ok("ports");
}

#[test]
fn symbols_are_imported_into_a_listing_without_touching_the_rest() {
    let desk = Desk::new();
    desk.write("motor.lad", &format!("# Kept\n{MOTOR}"));
    desk.write("bad.csv", "Address;Name\ni1;Go\nQ99;Lamp\n");
    let refused = desk.run("symbols import motor.lad bad.csv");
    assert!(
        refused.status == 2 && refused.err.contains("bad.csv") && refused.err.contains('3'),
        "{}",
        refused.err
    );
    desk.write("good.csv", "Address;Name\ni1;Go\nQ01;Motor\n");
    desk.ok("symbols import motor.lad good.csv");
    let expected = MOTOR.replace("I01 Start", "I01 Go\nsymbol Q01 Motor").replace("pulse Start", "pulse Go");
    assert_eq!(desk.read("motor.lad"), format!("# Kept\n{expected}"));
    desk.ok("symbols export motor.lad out.csv");
    assert!(desk.read("out.csv").ends_with("\"I01\",\"Go\",\"\"\r\n\"Q01\",\"Motor\",\"\"\r\n"));
}

#[test]
fn a_counterexample_fails_as_a_test_and_leaves_a_trace() {
    let desk = Desk::new();
    desk.write("rules.lad", &MOTOR.replace("ladder\n", "never Q01 & I02\nnever T01 & !I01\nladder\n"));
    let proof = desk.run("prove rules.lad --counterexample how.lad");
    assert!(
        proof.status == 1 && proof.out.starts_with("proved ") && proof.out.contains("\nviolated "),
        "{}",
        proof.out
    );
    let replay = desk.run("test rules.lad --scenario how.lad --trace how.vcd");
    assert!(replay.status == 1 && replay.out.contains("is broken"), "{}", replay.out);
    assert!(desk.read("how.vcd").contains("Start_I01"));
    assert!(desk.run("prove motor.lad").err.contains("has no rules"));
}

#[test]
fn diff_exits_1_only_for_a_difference() {
    let desk = Desk::new();
    desk.ok("convert motor.lad motor.ron");
    assert_eq!(desk.ok("diff motor.lad motor.ron"), "");
    desk.write("other.lad", &MOTOR.replace("preset=5", "preset=6"));
    let differs = desk.run("diff motor.ron other.lad");
    assert!(
        differs.status == 1 && differs.out.contains("+ T01 mode=1 base=0.01s preset=6"),
        "{}",
        differs.out
    );
}

#[test]
fn a_program_passes_its_test_after_a_trip_through_plcopen() {
    let desk = Desk::new();
    assert!(desk.ok("convert motor.lad motor.xml").contains("no place for the tests"));
    assert!(desk.ok("test motor.xml --scenario motor.lad").ends_with("1 passed, 0 failed\n"));
}

#[test]
fn version_and_completions_are_printed() {
    let desk = Desk::new();
    assert_eq!(desk.ok("--version"), format!("rungsmith {}\n", env!("CARGO_PKG_VERSION")));
    assert!(desk.ok("completions bash").contains("--counterexample"));
}

#[test]
fn no_command_destroys_a_project_that_is_named_by_mistake() {
    let desk = Desk::new();
    let two =
        format!("station A\n{MOTOR}station B\n{MOTOR}").replace("ladder\n", "never Q01 & I02\nladder\n");
    let files = [("two.lad", &*two), ("noted.lad", &format!("# Mine\n{MOTOR}")), ("motor.lad", MOTOR)];
    files.iter().for_each(|(name, text)| desk.write(name, text));
    for line in [
        "test --junit two.lad motor.lad",
        "test motor.lad --junit same.csv --trace ./same.csv",
        "prove two.lad --counterexample two.lad",
        "prove two.lad --counterexample motor.lad",
        "convert two.lad ./two.lad --station A",
        "convert motor.lad motor.lad --fbd",
        "convert noted.lad noted.lad",
        "symbols export motor.lad noted.lad",
        "upload two.lad --port none",
    ] {
        let ran = desk.run(line);
        assert!(ran.status == 2 && ran.out.is_empty(), "{line}: {}", ran.err);
    }
    files.iter().for_each(|(name, text)| assert_eq!(desk.read(name), *text));
    desk.ok("convert motor.lad motor.lad");
}

#[test]
fn a_program_that_is_replaced_on_purpose_is_kept() {
    let desk = Desk::new();
    desk.write("other.lad", "model SMT-CD-R20-V4\n");
    let ran = desk.run("convert other.lad motor.lad");
    assert_eq!(desk.read(ran.err.trim().split_once("is kept in ").unwrap().1), MOTOR);
}

#[test]
fn the_rules_of_a_scenario_are_watched_too() {
    let desk = Desk::new();
    for head in ["model SMT-CD-R20-V4\n", ""] {
        desk.write("how.lad", &format!("{head}never Q01\ntest t\npulse Start\n"));
        let ran = desk.run("test motor.lad --scenario how.lad");
        assert!(ran.status == 1 && ran.out.contains("the rule `never Q01` is broken"), "{}", ran.out);
    }
    desk.write("how.lad", "never Motr\ntest t\nscan\n");
    assert!(desk.run("test motor.lad --scenario how.lad").out.contains("how.lad:1: error: rule 1"));
}

#[test]
fn a_result_is_printed_before_the_next_test_has_ended_and_a_long_test_shows_progress() {
    use std::io::{BufRead, BufReader, Read};
    let desk = Desk::new();
    desk.write(
        "long.lad",
        "model SMSD-1.5Modbus\nil\nLD M108\nDINC D0\nEND\ntest quick\nscan\ntest long\nwait 9999d\n",
    );
    let piped = std::process::Stdio::piped;
    let mut process = desk.command("test long.lad").stdout(piped()).stderr(piped()).spawn().unwrap();
    let streams: [Box<dyn Read>; 2] =
        [Box::new(process.stdout.take().unwrap()), Box::new(process.stderr.take().unwrap())];
    let [result, progress] = streams.map(|stream| BufReader::new(stream).lines().next().unwrap().unwrap());
    process.kill().and_then(|()| process.wait()).unwrap();
    assert_eq!(result, "ok      long.lad: quick");
    assert!(progress.contains("long.lad:9: `long` is still running"), "{progress}");
}

#[test]
fn a_current_above_the_models_limit_is_not_written() {
    let ran = Desk::new().run("set D256=1 D370=9000 --model SMSD-1.5Modbus --port none");
    assert!(
        ran.status == 2 && ran.err.contains("nothing was written") && ran.err.contains("150 to 1500 mA"),
        "{}",
        ran.err
    );
}
