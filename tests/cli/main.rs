//! The real binary, run as a script runs it.

#![cfg(test)]

#[cfg(unix)]
mod field;
mod files;
mod network;
#[cfg(unix)]
mod serial;

use std::fs;
use std::io::{BufRead, BufReader};
use std::process::{Child, ChildStdout, Command, Stdio};

use tempfile::TempDir;

const MOTOR: &str = "model SMT-CD-R20-V4
symbol I01 Start
T01 mode=1 base=0.01s preset=5
C01 mode=3 preset=9
ladder
comment Seal-in
I01 i02 --- (Q01)
Q01 +
Q01 --- --- (T01)
Q01 --- --- (C01)
test it seals in
pulse Start
expect Q01 on
";

/// A folder to work in, with `motor.lad`.
struct Desk(TempDir);

struct Ran {
    status: i32,
    out: String,
    err: String,
}

impl Desk {
    fn new() -> Self {
        let desk = Self(tempfile::tempdir().unwrap());
        desk.write("motor.lad", MOTOR);
        desk
    }

    fn write(&self, name: &str, text: &str) {
        fs::write(self.0.path().join(name), text).unwrap();
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.0.path().join(name)).unwrap()
    }

    fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_rungsmith"));
        command.current_dir(&self.0).env_remove("RUNGSMITH_PASSWORD").args(arguments.split_whitespace());
        // Backups stay out of the user's own data folder.
        command.env("XDG_DATA_HOME", self.0.path()).env("HOME", self.0.path());
        command
    }

    fn run(&self, arguments: &str) -> Ran {
        let output = self.command(arguments).output().unwrap();
        let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Ran { status: output.status.code().unwrap(), out, err }
    }

    /// Returns what was printed.
    #[track_caller]
    fn ok(&self, arguments: &str) -> String {
        let ran = self.run(arguments);
        assert_eq!(ran.status, 0, "{}{}", ran.out, ran.err);
        ran.out
    }
}

/// Dropping it kills the process, as a power cut would.
struct Relay {
    process: Child,
    out: BufReader<ChildStdout>,
    /// Where it said that it listens.
    address: String,
}

impl Relay {
    fn start(desk: &Desk, options: &str) -> Self {
        Self::start_in(desk, "state", options)
    }

    fn start_in(desk: &Desk, state: &str, options: &str) -> Self {
        let mut process = desk
            .command(&format!("serve --state {state} {options}"))
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let out = BufReader::new(process.stdout.take().unwrap());
        let (mut relay, mut line) = (Self { process, out, address: String::new() }, String::new());
        relay.out.read_line(&mut line).unwrap();
        assert!(line.contains("ready"), "{line}");
        line.rsplit_once(',')
            .and_then(|(place, _)| place.split(' ').next_back())
            .unwrap()
            .clone_into(&mut relay.address);
        relay
    }
}

impl Drop for Relay {
    fn drop(&mut self) {
        self.process.kill().and_then(|()| self.process.wait()).unwrap();
    }
}
