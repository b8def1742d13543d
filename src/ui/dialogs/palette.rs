//! The command palette: every action, found by typing.

use egui::{Button, Context, Id, Key, Modifiers, ScrollArea, TextEdit};

use super::{Answer, modal};
use crate::ui::scene::action::{Action, ActionStates};

#[derive(Default)]
pub struct Palette {
    text: String,
    chosen: usize,
}

impl Palette {
    /// Actions whose name has the words come before those whose help has them.
    fn matches(&self, action_states: &ActionStates) -> Vec<Action> {
        let words = self.text.to_lowercase();
        let has_words = |text: &str| words.split_whitespace().all(|word| text.to_lowercase().contains(word));
        let possible =
            |action: &Action| *action != Action::Palette && action_states.of(*action).obstacle.is_none();
        let mut found: Vec<_> = Action::ALL.iter().copied().filter(possible).collect();
        found.retain(|action| has_words(action.label()) || has_words(action.help()));
        found.sort_by_key(|action| (action.label().to_lowercase() != words, !has_words(action.label())));
        found
    }

    pub fn show(&mut self, ctx: &Context, action_states: &ActionStates) -> Answer<Action> {
        modal(ctx, "Commands", 460.0, |ui| {
            let [up, down, enter] = [Key::ArrowUp, Key::ArrowDown, Key::Enter]
                .map(|key| ui.input_mut(|input| input.consume_key(Modifiers::NONE, key)));
            let id = Id::unique("command");
            ui.memory_mut(|memory| memory.request_focus(id));
            let field = TextEdit::singleline(&mut self.text)
                .id(id)
                .hint_text("Type a command")
                .desired_width(f32::INFINITY);
            if ui.add(field).accessible_name("Command").changed() {
                self.chosen = 0;
            }
            let found = self.matches(action_states);
            self.chosen = (self.chosen + usize::from(down))
                .saturating_sub(up.into())
                .min(found.len().saturating_sub(1));
            let mut answer = found
                .get(self.chosen)
                .filter(|_| enter)
                .map_or(Answer::Pending, |&action| Answer::Given(action));
            ScrollArea::vertical().max_height(260.0).auto_shrink(false).show(ui, |ui| {
                if found.is_empty() {
                    ui.weak("No command of that name can be used now.");
                }
                for (index, action) in found.into_iter().enumerate() {
                    let item = Button::selectable(index == self.chosen, action.label())
                        .shortcut_text(action.shortcut_text(ctx))
                        .min_size(egui::vec2(ui.available_width(), 0.0));
                    let item = ui.add(item).on_hover_text(action.help());
                    if index == self.chosen && (up || down) {
                        item.scroll_to_me(None);
                    }
                    if item.clicked() {
                        answer = Answer::Given(action);
                    }
                }
            });
            answer
        })
    }
}
