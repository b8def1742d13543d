//! The command line. Results go to standard output and messages to standard error.

/// Prints a result. A reader that has gone away, as `head` does, is no reason to panic.
macro_rules! say {
    ($($text:tt)*) => {{
        use std::io::Write;
        let _ = writeln!(std::io::stdout(), $($text)*);
    }};
}

mod card;
mod check;
mod controller;
mod convert;
mod diff;
mod discover;
mod files;
mod junit;
mod link;
mod make;
mod module;
mod operate;
mod parameters;
mod progress;
mod prove;
mod runs;
mod serve;
mod station;
mod stepper;
mod symbols;
mod test;
mod transfer;

use std::io::Write;
use std::path::PathBuf;
use std::process::ExitCode;

use clap::{Parser, Subcommand};

use crate::project::FileError;
use files::open;

#[derive(Parser)]
#[command(version, about, args_conflicts_with_subcommands = true)]
#[command(after_help = "Exit status: 0 success; 1 a failed test, an error, a difference or a device fault; \
                        2 wrong usage or an unreadable file.")]
struct Arguments {
    /// A project (.ron), listing (.lad), instruction list (.il), vendor's ladder (.cli, .gen) or PLCopen file (.xml) to open in the window
    file: Option<PathBuf>,
    #[command(subcommand)]
    command: Option<Command>,
}

#[derive(Subcommand)]
enum Command {
    /// Print the errors and warnings of programs
    Check(check::Check),
    /// Run the tests of programs in the simulator
    Test(test::Test),
    /// Check the `never` rules for every sequence of inputs
    Prove(prove::Prove),
    /// Print how two programs differ
    Diff(diff::Diff),
    /// Convert between formats, by their extensions, or print to PDF or SVG
    Convert(convert::Convert),
    /// Move the symbol table to and from CSV
    #[command(subcommand)]
    Symbols(symbols::Symbols),
    /// Move the network settings to and from a memory card's .ini file
    #[command(subcommand)]
    Card(card::Card),
    /// Run a soft relay, or emulate another device
    Serve(serve::Serve),
    /// Write a program to a soft relay or a stepper controller, or parameters to any relay, and verify it
    Download(transfer::Download),
    /// Read the program out of a soft relay or a stepper controller, or the parameters out of any relay
    Upload(transfer::Upload),
    /// Compare a file with what a device holds
    Compare(transfer::Compare),
    /// Print present values
    Get(operate::Get),
    /// Write values once
    Set(operate::Assign),
    /// Hold values until they are released
    Force(operate::Assign),
    /// Let go of forced values
    Release(operate::Release),
    /// Start or stop the program
    Mode(operate::Mode),
    /// List the serial ports
    Ports,
    /// Find a device's ID, baud rate and format, by reading only
    Scan(link::RouteOptions),
    /// Print a device's kind, mode, error, password state and clock
    Status(link::LinkOptions),
    /// Read or set a device's clock
    Clock(discover::Clock),
    /// Give a SMART I/O module its ID and baud rate
    Configure(module::Configure),
    /// Print the script that completes commands in a shell
    Completions { shell: clap_complete::Shell },
    /// Halt, resume, set up, protect, erase or restore a stepper controller
    Controller(controller::Manage),
}

enum Failure {
    /// A failed test, an error finding or a difference, which is already printed.
    Shown,
    Fault(String),
    Usage(String),
    /// An unreadable file, which is already named.
    ShownUsage,
}

type Outcome = Result<(), Failure>;

impl From<FileError> for Failure {
    fn from(error: FileError) -> Self {
        Self::Usage(error.to_string())
    }
}

impl From<crate::online::Error> for Failure {
    fn from(error: crate::online::Error) -> Self {
        Self::Fault(error.to_string())
    }
}

impl From<crate::modbus::Error> for Failure {
    fn from(error: crate::modbus::Error) -> Self {
        Self::Fault(error.to_string())
    }
}

fn tell(message: &str) {
    let _ = writeln!(std::io::stderr(), "rungsmith: {message}");
}

/// Hands each line to an emulator's `operate`, on a thread of its own.
fn obey_standard_input<T>(operate: impl Fn(String) -> Result<T, String> + Send + 'static) {
    let refusals =
        move || std::io::stdin().lines().map_while(Result::ok).filter_map(move |line| operate(line).err());
    std::thread::spawn(move || refusals().for_each(|why| tell(&why)));
}

pub fn run(open_window: fn(Option<PathBuf>) -> Result<(), String>) -> ExitCode {
    let arguments = Arguments::parse();
    let outcome = match arguments.command {
        None => window(arguments.file, open_window),
        Some(Command::Check(command)) => command.run(),
        Some(Command::Test(command)) => command.run(),
        Some(Command::Convert(command)) => command.run(),
        Some(Command::Symbols(command)) => command.run(),
        Some(Command::Serve(command)) => command.run(),
        Some(Command::Download(command)) => command.run(),
        Some(Command::Upload(command)) => command.run(),
        Some(Command::Compare(command)) => command.run(),
        Some(Command::Get(command)) => command.run(),
        Some(Command::Set(command)) => command.set(),
        Some(Command::Force(command)) => command.force(),
        Some(Command::Release(command)) => command.run(),
        Some(Command::Mode(command)) => command.run(),
        Some(Command::Card(command)) => command.run(),
        Some(Command::Configure(command)) => command.run(),
        Some(Command::Controller(command)) => command.run(),
        Some(Command::Prove(command)) => command.run(),
        Some(Command::Diff(command)) => command.run(),
        Some(Command::Completions { shell }) => {
            let mut script = Vec::new();
            clap_complete::generate(
                shell,
                &mut <Arguments as clap::CommandFactory>::command(),
                "rungsmith",
                &mut script,
            );
            say!("{}", String::from_utf8_lossy(&script));
            Ok(())
        }
        Some(Command::Ports) => discover::ports(),
        Some(Command::Scan(route)) => discover::scan(&route),
        Some(Command::Status(link)) => discover::status(&link),
        Some(Command::Clock(command)) => command.run(),
    };
    if let Err(Failure::Fault(message) | Failure::Usage(message)) = &outcome {
        tell(message);
    }
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        Err(Failure::Shown | Failure::Fault(_)) => ExitCode::from(1),
        Err(Failure::Usage(_) | Failure::ShownUsage) => ExitCode::from(2),
    }
}

fn window(file: Option<PathBuf>, open_window: fn(Option<PathBuf>) -> Result<(), String>) -> Outcome {
    // A mistyped command arrives here as a file name.
    if let Some(file) = file.as_ref().filter(|file| !file.exists()) {
        let name = file.display();
        return Err(Failure::Usage(format!(
            "`{name}` is neither a command nor a file. Run `rungsmith --help`"
        )));
    }
    open_window(file).map_err(Failure::Usage)
}
