//! The comment on a line, as the inspector shows it.

use egui::{Id, Ui};

use crate::relay::Place;
use crate::ui::document::Document;
use crate::ui::widgets;
use crate::ui::widgets::fields::Field;

pub fn comment_field(place: Place) -> Id {
    Id::unique(("comment", place.to_string()))
}

pub fn line_comment(ui: &mut Ui, document: &mut Document, line: usize) {
    widgets::section(ui, &format!("Comment on line {:03}", line + 1));
    let field = Field::new(comment_field(Place::Coil(line)), "Line comment")
        .rows(2)
        .help("Shown above the line. Shift+Enter starts a new row");
    if let Some(text) = field.text(ui, document.project().rungs().comment(line)) {
        document.edit_rungs(|rungs, _| rungs.set_comment(line, text.trim().to_owned()));
    }
}
