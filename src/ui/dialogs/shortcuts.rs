//! The sheet of keys.

use egui::{Context, Grid, RichText, Ui};

use super::{Answer, buttons, modal};
use crate::project::Language;
use crate::ui::ladder::DRAWING_KEYS;
use crate::ui::relay::fbd::FBD_KEYS;
use crate::ui::scene::action::Action;
use crate::ui::widgets;
use crate::ui::workspace::kinds::profile;

pub fn show(ctx: &Context, project: Option<&crate::project::Project>) -> Answer<()> {
    modal(ctx, "Keyboard shortcuts", 900.0, |ui| {
        let commands = Action::ALL.iter().filter(|action| action.shortcut().is_some());
        let commands: Vec<_> = commands
            .map(|action| (action.shortcut_text(ctx), action.label().trim_end_matches('…')))
            .collect();
        let (first, second) = commands.split_at(commands.len().div_ceil(2));
        let drawing = match project {
            Some(project) => match project.language() {
                Language::List => &crate::ui::stepper::list::LIST_KEYS[..],
                Language::Fbd => &FBD_KEYS,
                Language::Ladder => profile(project.kind()).ladder_keys,
            },
            None => &DRAWING_KEYS,
        };
        let drawing: Vec<_> = drawing.iter().map(|&(keys, meaning)| (keys.to_owned(), meaning)).collect();
        let tables = |ui: &mut Ui| {
            for (index, (title, rows)) in
                [("Drawing", &drawing[..]), ("Commands", first), ("", second)].into_iter().enumerate()
            {
                ui.vertical(|ui| {
                    widgets::section(ui, title);
                    Grid::new(index).spacing([12.0, 3.0]).min_row_height(17.0).show(ui, |ui| {
                        for (keys, meaning) in rows {
                            ui.label(RichText::new(keys).monospace().size(12.0));
                            ui.label(*meaning);
                            ui.end_row();
                        }
                    });
                });
                ui.add_space(34.0);
            }
        };
        if ui.available_width() < 880.0 {
            ui.vertical(tables)
        } else {
            ui.horizontal_top(tables)
        };
        buttons(ui, true, &[])
    })
}
