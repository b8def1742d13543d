//! Rungsmith draws, simulates, downloads and monitors ladder and FBD programs for smart relays.
//!
//! The library's public surface is [`main`]. Scripts should use the command line and the listing format.

// Editing is reached only from the window. The build that has one still refuses dead code.
#![cfg_attr(not(feature = "gui"), allow(dead_code, unused_imports))]
#![cfg_attr(target_os = "none", no_std)]

extern crate alloc;

/// Without an operating system, the library is the run-time alone, for firmware. That is no stable interface.
#[cfg(target_os = "none")]
pub mod runtime;

// Each module uses only those listed before it in `docs/architecture.md`.
#[cfg(all(feature = "bench", not(target_os = "none")))]
#[doc(hidden)]
pub mod bench;
#[cfg(not(target_os = "none"))]
mod channel;
#[cfg(not(target_os = "none"))]
mod checker;
#[cfg(not(target_os = "none"))]
mod cli;
#[cfg(not(target_os = "none"))]
mod diagram;
#[cfg(not(target_os = "none"))]
mod exchange;
#[cfg(not(target_os = "none"))]
mod grid;
#[cfg(not(target_os = "none"))]
mod modbus;
#[cfg(not(target_os = "none"))]
mod online;
#[cfg(not(target_os = "none"))]
mod project;
#[cfg(not(target_os = "none"))]
mod prove;
#[cfg(not(target_os = "none"))]
mod relay;
#[cfg(not(target_os = "none"))]
mod rule;
#[cfg(not(target_os = "none"))]
mod runtime;
#[cfg(not(target_os = "none"))]
mod scenario;
#[cfg(not(target_os = "none"))]
mod serve;
#[cfg(not(target_os = "none"))]
mod sim;
#[cfg(not(target_os = "none"))]
mod stepper;
#[cfg(test)]
mod testing;
#[cfg(not(target_os = "none"))]
mod trace;
#[cfg(feature = "gui")]
mod ui;
#[cfg(not(target_os = "none"))]
mod why;

/// Runs the command line with the arguments of this process. With no command it opens the window.
#[cfg(not(target_os = "none"))]
pub fn main() -> std::process::ExitCode {
    #[cfg(feature = "gui")]
    let open_window = ui::open_window;
    #[cfg(not(feature = "gui"))]
    let open_window = |_| Err("this build has no window. Run `rungsmith --help` for its commands".to_owned());
    cli::run(open_window)
}
