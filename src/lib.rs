//! Rungsmith draws, simulates, downloads and monitors ladder and FBD programs for smart relays.
//!
//! The library's public surface is [`main`]. Scripts should use the command line and the listing format.

// Editing is reached only from the window. The build that has one still refuses dead code.
#![cfg_attr(not(feature = "gui"), allow(dead_code, unused_imports))]

// Each module uses only those listed before it in `docs/architecture.md`.
#[cfg(feature = "bench")]
#[doc(hidden)]
pub mod bench;
mod cli;
mod diagram;
mod exchange;
mod grid;
mod modbus;
mod online;
mod project;
mod relay;
mod serve;
mod sim;
mod stepper;
#[cfg(test)]
mod testing;
#[cfg(feature = "gui")]
mod ui;

/// Runs the command line with the arguments of this process. With no command it opens the window.
pub fn main() -> std::process::ExitCode {
    #[cfg(feature = "gui")]
    let open_window = ui::open_window;
    #[cfg(not(feature = "gui"))]
    let open_window = |_| Err("this build has no window. Run `rungsmith --help` for its commands".to_owned());
    cli::run(open_window)
}
