//! The listing: a project as plain text. It is also what the clipboard holds.

mod clip;
mod declarations;
mod device_reader;
mod duration;
mod fbd;
mod fbd_clip;
mod network;
mod parts;
mod patch;
mod read;
mod reader;
mod relay;
mod statements;
mod stepper;
mod words;
mod write;

pub use clip::Clip;
pub use duration::{format_duration, parse_duration};
pub use fbd::{logic_line, node_line};
pub use fbd_clip::{copy_nodes, parse_nodes};
pub use network::{parse_scale, small};
pub(super) use patch::with_declarations_of;
pub(super) use read::outline;
pub use read::{has_comments, parse, parse_tests};
pub(super) use reader::Reader;
pub use stepper::{copy_rungs, parse_rungs, switch_lines};
pub use words::named_line;
pub use words::{CURLY_QUOTES, leading_tokens};
pub use words::{Token, replace_words, tokens, without_comment, word};
pub use write::{format, format_tests};
pub use write::{ladder_line, setup_lines, wiring_lines};
