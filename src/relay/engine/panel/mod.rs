//! The relay's front: what the display shows, and what the keys do.

mod blocks;
mod cell;
mod editor;
mod ladder;
mod menus;
mod screens;
mod status;
mod store;
#[cfg(test)]
mod tests;

use std::collections::VecDeque;

use super::Machine;
use crate::relay::hmi::Lcd;
use crate::relay::keypad::{self, MenuItem};
use crate::relay::{Address, Fault, Key, Keystroke};
use blocks::BlockView;
use editor::Editor;
use ladder::LadderView;

pub use crate::relay::hmi::message::Message;

/// The last line of a question.
const CONFIRM: &str = "ESC?         OK?";
const BACKLIGHT_MICROS: u64 = 10_000_000;

#[derive(Clone, Debug, Default)]
enum View {
    /// The screen in front if any is enabled, or else a status page.
    #[default]
    Home,
    /// SEL has called up a screen of mode 1.
    Browsing(Address),
    /// A screen's fields are being changed. Holds whether it was called up.
    Screen(Address, bool, Editor),
    Menu(usize),
    /// Says why this item does not open.
    Notice(MenuItem, &'static str),
    /// With the choice that the cursor is on.
    Choosing(MenuItem, usize),
    Item(MenuItem, Editor),
    Ladder(LadderView),
    Block(BlockView),
}

#[derive(Clone, Debug, Default)]
pub struct Panel {
    view: View,
    page: usize,
    /// Milliamps and Fahrenheit on the status pages.
    other_units: bool,
    /// The screens whose coil is on, H01 lowest.
    enabled: u32,
    front: Option<Address>,
    since_key: u64,

    /// ESC has put the message of the present fault away.
    fault_is_seen: bool,
    /// The latest, oldest first.
    pub messages: VecDeque<Message>,
}

impl Panel {
    /// The messages are the simulator's record, not the relay's.
    pub fn lose_power(&mut self) {
        *self = Self { messages: std::mem::take(&mut self.messages), ..Self::default() };
    }

    #[inline]
    pub fn pass_time(&mut self, micros: u64) {
        self.since_key = self.since_key.saturating_add(micros);
    }

    pub fn show_fault(&mut self) {
        self.fault_is_seen = false;
    }
}

/// One step up or down a ring of `count`.
fn stepped(index: usize, count: usize, key: Key) -> usize {
    keypad::stepped(index, count, key != Key::Up)
}

impl Machine {
    fn fault_message(&self) -> Option<Fault> {
        self.fault().filter(|_| !self.panel.fault_is_seen)
    }

    /// `None` on a model without one.
    pub fn display(&self) -> Option<Lcd> {
        let (panel, running) = (&self.panel, if self.is_running() { "RUN" } else { "STOP" });
        let lcd = match (&panel.view, self.fault_message()) {
            _ if !self.program.model.display => return None,
            (_, Some(fault)) => Lcd::of_lines(["", &format!("  {fault}"), "", running]),
            (View::Home, _) => panel.front.map_or_else(|| self.status_page(), |screen| self.screen(screen)),
            (&View::Browsing(screen), _) => self.screen(screen),
            (View::Screen(screen, _, editor), _) => {
                editor.show_over(&self.screen_form(*screen), self.screen(*screen))
            }
            (&View::Menu(chosen), _) => self.main_menu().show(chosen),
            (View::Notice(_, why), _) => Lcd::of_lines(["", &format!("  {why}")]),
            (&View::Choosing(item, chosen), _) => self.choices(item).show(chosen),
            (View::Item(item, editor), _) => editor.show(&self.form(*item)),
            (View::Ladder(ladder), _) => ladder.show(self),
            (View::Block(block), _) => block.show(self),
        };
        Some(Lcd { is_lit: self.program.settings.backlight || panel.since_key < BACKLIGHT_MICROS, ..lcd })
    }

    /// An arrow that is an input turns it on. Whoever pressed it turns it off again.
    pub(super) fn press(&mut self, stroke: Keystroke) {
        self.panel.since_key = 0;
        let is_input =
            self.program.settings.z_keys && !stroke.with_sel && matches!(self.panel.view, View::Home);
        if let Some(input) = stroke.key.input().filter(|_| is_input) {
            self.runtime.write_bit(input, true);
        }
        if self.fault_message().is_some() {
            self.panel.fault_is_seen = stroke.key == Key::Esc;
        } else if self.program.model.display {
            let view = std::mem::take(&mut self.panel.view);
            self.panel.view = self.next_view(view, stroke, is_input);
        }
    }

    fn next_view(&mut self, view: View, stroke: Keystroke, is_input: bool) -> View {
        let (key, menu) = (stroke.key, self.menu());
        match (view, key) {
            (View::Home, Key::Esc) => View::Menu(0),
            (View::Home, Key::Ok) if stroke.with_sel => {
                View::Item(MenuItem::Clock, Editor::on(&self.form(MenuItem::Clock)))
            }
            (View::Home, Key::Sel) => match self.panel.front {
                Some(screen) => self.begin_editing(screen, false).unwrap_or_default(),
                None => self.callable_screens().first().map_or(View::Home, |&screen| View::Browsing(screen)),
            },
            (View::Home, _) => {
                if self.panel.front.is_some() {
                    self.turn_screen(key);
                } else if !is_input {
                    self.turn_page(key);
                }
                View::Home
            }
            (View::Browsing(screen), Key::Sel) => {
                self.begin_editing(screen, true).unwrap_or(View::Browsing(screen))
            }
            (View::Browsing(screen), Key::Up | Key::Down) => {
                View::Browsing(screens::next(&self.callable_screens(), screen, key))
            }
            (View::Browsing(_) | View::Menu(_), Key::Esc) => View::Home,
            (View::Screen(screen, was_called, mut editor), _) => {
                let is_done = key == Key::Ok && !editor.is_editing();
                match self.edit(&mut editor, &self.screen_form(screen), stroke) && !is_done {
                    true => View::Screen(screen, was_called, editor),
                    false if was_called => View::Browsing(screen),
                    false => View::Home,
                }
            }
            (View::Menu(chosen), Key::Up | Key::Down) => View::Menu(stepped(chosen, menu.len(), key)),
            (View::Menu(chosen), Key::Ok) => self.open(menu[chosen.min(menu.len() - 1)]),
            (View::Choosing(item, chosen), Key::Up | Key::Down) => {
                View::Choosing(item, stepped(chosen, self.choices(item).names.len(), key))
            }
            (View::Choosing(item, chosen), Key::Ok) => {
                self.choose(item, chosen);
                let mode = if self.is_running() { MenuItem::Stop } else { MenuItem::Run };
                self.back_to(if matches!(item, MenuItem::Run | MenuItem::Stop) { mode } else { item })
            }
            (View::Choosing(item, _), Key::Esc) | (View::Notice(item, _), _) => self.back_to(item),
            (View::Item(item, mut editor), _) => match self.edit(&mut editor, &self.form(item), stroke) {
                true => View::Item(item, editor),
                false if self.is_locked(item) => View::Home,
                false => self.back_to(item),
            },
            (View::Ladder(ladder), _) => ladder.press(self, stroke),
            (View::Block(block), _) => block.press(self, stroke),
            (view, _) => view,
        }
    }

    /// RUN and STOP have menus of their own, and what was being entered may no longer be allowed.
    pub(super) fn note_mode_change(&mut self) {
        (self.panel.enabled, self.panel.front, self.panel.view) = (0, None, View::Home);
    }

    fn begin_editing(&self, screen: Address, was_called: bool) -> Option<View> {
        let form = self.screen_form(screen);
        (!form.slots.is_empty()).then(|| View::Screen(screen, was_called, Editor::on(&form)))
    }
}
