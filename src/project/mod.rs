//! The document: a program with its symbols and tests, its undo history, and its file formats.

mod atomic;
mod bridge;
mod checks;
mod compare;
mod examples;
mod fbd;
mod files;
mod history;
mod kind;
pub mod listing;
mod moving;
mod native;
mod output;
mod recovery;
mod relay;
mod source;
mod stamp;
mod stations;
mod stepper;
mod switch;
mod symbols;
#[cfg(test)]
mod tests;
mod text;
mod versions;

#[cfg(test)]
pub use atomic::FULL_FOLDERS;
pub use atomic::{sync_folder, write_atomically};
pub use checks::split_step;
pub use checks::{Checks, Test};
pub use compare::{Difference, differences, station_differences, step_differences};
pub use examples::{EXAMPLES, Example};
pub use files::{FileError, Format, data_folder, load, read_bytes, read_stored, read_text, text_of};
pub use history::History;
pub use kind::{DeviceKind, DeviceProject, Language, Project, ProjectKind};
pub use native::{from_ron, to_ron};
pub use output::{Content, Output, Written, is_same_file, save};
pub use recovery::{FileOrigin, Orphan, Recovery};
pub use relay::RelayProject;
pub use source::{Loaded, SourceMap, SyntaxError};
pub use stamp::Stamp;
pub use stations::MOST_STATIONS;
pub use stepper::{StepperProject, translated};
pub use switch::{Actuator, Switch, format_pattern};
pub use symbols::{Symbol, Symbols};
pub use text::{Text, decode};
pub use versions::{MOST_VERSIONS, Version, Versions};
