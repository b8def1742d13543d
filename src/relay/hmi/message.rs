//! A text message that a screen sends.

use jiff::civil::DateTime;

/// What a GSM module would be given to send. Nothing is sent.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Message {
    pub time: DateTime,
    pub phone: String,
    pub text: String,
}
