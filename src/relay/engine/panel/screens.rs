//! Which of the program's screens is in front, and the text messages that they send.

use jiff::civil::DateTime;

use super::{Machine, View, stepped};
use crate::relay::blocks::Block;
use crate::relay::hmi::message::Message;
use crate::relay::hmi::{Lcd, ROWS, ScreenLayout, Source, Values};
use crate::relay::keypad::{Entry, Form, Slot, Target, values};
use crate::relay::{Address, Key, Kind};

const MESSAGES_KEPT: usize = 100;

impl Values for Machine {
    fn bit(&self, address: Address) -> bool {
        self.bit(address)
    }

    fn number(&self, address: Address) -> i32 {
        self.number(address)
    }

    fn now(&self) -> DateTime {
        self.clock().now()
    }
}

pub fn next(screens: &[Address], present: Address, key: Key) -> Address {
    screens
        .iter()
        .position(|&screen| screen == present)
        .map_or(present, |at| screens[stepped(at, screens.len(), key)])
}

fn screens_in(mask: u32) -> impl Iterator<Item = Address> {
    Kind::H.addresses().filter(move |screen| mask >> screen.offset() & 1 != 0)
}

impl Machine {
    /// After each scan. A screen that comes on takes the front only from a higher number.
    #[inline]
    pub(in super::super) fn follow_screens(&mut self) {
        let enabled = self
            .layout
            .screens
            .iter()
            .fold(0, |mask, &screen| mask | u32::from(self.bit(screen)) << screen.offset());
        if enabled != self.panel.enabled {
            let new = enabled & !std::mem::replace(&mut self.panel.enabled, enabled);
            let stays = self.panel.front.filter(|&screen| self.bit(screen));
            self.panel.front =
                stays.map(|front| screens_in(new).fold(front, Address::min)).or(screens_in(enabled).next());
            if matches!(self.panel.view, View::Screen(screen, false, _) if !self.bit(screen)) {
                self.panel.view = View::Home;
            }
            screens_in(new).for_each(|screen| self.send_message(screen));
        }
    }

    fn send_message(&mut self, address: Address) {
        let Some(screen) = self
            .program
            .blocks
            .get(&address)
            .and_then(Block::screen)
            .filter(|screen| !screen.phone.is_empty())
        else {
            return;
        };
        let lcd = self.screen(address);
        let lines: Vec<_> = (1..ROWS).map(|row| lcd.text(row).trim_end().to_owned()).collect();
        let message = Message {
            time: self.clock().now(),
            phone: screen.phone.clone(),
            text: lines.join("\n").trim_end().to_owned(),
        };
        if self.panel.messages.len() == MESSAGES_KEPT {
            self.panel.messages.pop_front();
        }
        self.panel.messages.push_back(message);
    }

    pub(super) fn screen(&self, address: Address) -> Lcd {
        let screen = self.program.blocks.get(&address).and_then(Block::screen);
        screen
            .map(|screen| ScreenLayout::of(&self.program, screen).show(&self.program, &screen.phone, self))
            .unwrap_or_default()
    }

    pub(super) fn callable_screens(&self) -> Vec<Address> {
        self.program
            .screens()
            .filter(|(_, block, _)| block.mode() == 1)
            .map(|(address, ..)| address)
            .collect()
    }

    pub(super) fn turn_screen(&mut self, key: Key) {
        if matches!(key, Key::Up | Key::Down) {
            self.panel.front = self
                .panel
                .front
                .map(|front| next(&screens_in(self.panel.enabled).collect::<Vec<_>>(), front, key));
        }
    }

    /// The fields that the keypad can change.
    pub(super) fn screen_form(&self, address: Address) -> Form {
        let Some(screen) = self.program.blocks.get(&address).and_then(Block::screen) else {
            return Form::default();
        };
        let layout = ScreenLayout::of(&self.program, screen);
        let shown = layout
            .fields
            .iter()
            .filter(|placed| !layout.is_spoilt(placed) && (placed.row > 0 || screen.phone.is_empty()));
        let slots = shown.filter(|placed| placed.field.is_editable()).filter_map(|placed| {
            let (target, entry, width) = match placed.field.source {
                Source::Bit(relay) => {
                    (Target::Relay(relay), Entry::word(&["OFF", "ON"], self.bit(relay).into()), 3)
                }
                Source::Param(address, key) => {
                    let block = self.program.blocks.get(&address)?;
                    let param = block.param(key)?;
                    let (entry, width, _) = values::param_entry(&self.program, address, block, param);
                    (Target::Param(address, param), entry, width)
                }
                _ => return None,
            };
            Some(Slot { row: placed.row, column: placed.column, width, target, entry })
        });
        Form { lines: Vec::new(), slots: slots.collect() }
    }
}
