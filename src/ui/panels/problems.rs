//! The list of findings. A click goes to the place.

use egui::{AtomExt, Button, RichText, ScrollArea, Ui};

use crate::ui::scene::{Request, Scene};
use crate::ui::widgets::theme::{self, Colours};
use crate::ui::widgets::{capitalised, sentence};

pub fn problems(ui: &mut Ui, scene: &mut Scene) {
    let findings = scene.document.findings();
    ui.spacing_mut().item_spacing.y = 0.0;
    let list = ScrollArea::vertical().id_salt("problems").min_scrolled_height(0.0).auto_shrink(false);
    list.show_rows(ui, ui.spacing().interact_size.y, findings.len(), |ui, rows| {
        if findings.is_empty() {
            ui.weak("No problems.");
        }
        for finding in &findings[rows] {
            let (icon, colour) = Colours::of(ui).severity(finding.severity);
            let (place, message) = (capitalised(&finding.place.to_string()), sentence(&finding.message));
            let row = Button::new((
                theme::icon(icon).color(colour),
                RichText::new(place).weak(),
                message.as_str().atom_shrink(true),
            ));
            let row = ui.add(row.truncate().frame_when_inactive(false)).accessible_name(finding.to_string());
            if row.on_hover_text(format!("{message}\nClick to go there.")).clicked() {
                scene.ask(Request::GoTo(finding.place));
            }
        }
    });
}
