//! The text messages that the program's screens would send.

use egui::{Grid, ScrollArea, Ui};

use crate::ui::scene::RelayScene;

pub fn messages(ui: &mut Ui, scene: &RelayScene) {
    let messages = scene.live.snapshot.as_ref().map_or(&[][..], |snapshot| &snapshot.messages);
    if messages.is_empty() {
        return drop(ui.weak("While the program runs, the messages that a GSM module would send are listed here. Nothing is sent."));
    }
    ScrollArea::vertical().id_salt("messages").min_scrolled_height(0.0).auto_shrink(false).show(ui, |ui| {
        Grid::new("messages").spacing([18.0, 2.0]).show(ui, |ui| {
            for message in messages.iter().rev() {
                ui.weak(message.time.strftime("%Y-%m-%d %H:%M:%S").to_string());
                ui.label(format!("To {}", message.phone));
                ui.label(message.text.replace('\n', " / "));
                ui.end_row();
            }
        });
    });
}
