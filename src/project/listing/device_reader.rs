//! What each kind of device must do to be read from a listing.

use crate::project::{Language, Project};
use crate::relay::Place;

/// The part that knows one kind of device.
pub(super) trait DeviceReader {
    /// Returns the place that it declares, if a finding can name that.
    fn declare(&mut self, text: &str) -> Result<Option<Place>, String>;
    fn takes(&self, language: Language) -> bool;
    /// From here on the program is in this language, even if no line follows. Until then it is a ladder.
    fn begin(&mut self, language: Language);
    fn program_line(&mut self, text: &str, comment: String) -> Result<Place, String>;
    /// `comment` is one that no line followed.
    fn finish(self: Box<Self>, comment: Option<String>) -> Project;

    /// Returns whether this kind can be a station.
    fn name_station(&mut self, _name: String) -> bool {
        false
    }
}
