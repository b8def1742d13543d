//! Hands the window one key press a frame.
//!
//! A key may open a field or a dialog that exists only from the next frame. On a slow computer the keys
//! that follow would otherwise arrive in the same frame and go to the wrong place.

use std::collections::VecDeque;

use egui::Event;

#[derive(Default)]
pub struct KeyPacer {
    waiting: VecDeque<Event>,
}

impl KeyPacer {
    /// Holds back the second key press and what follows it. Returns whether anything is held back.
    pub fn pace(&mut self, events: &mut Vec<Event>) -> bool {
        for event in events.drain(..) {
            // A held key must stop acting when it is let go, so its repeats never pile up.
            let last_key = self.waiting.iter().rfind(|waiting| matches!(waiting, Event::Key { .. }));
            if !(is_press(&event) && last_key == Some(&event)) {
                self.waiting.push_back(event);
            }
        }
        let second_press = self.waiting.iter().enumerate().filter(|(_, event)| is_press(event)).nth(1);
        let count = second_press.map_or(self.waiting.len(), |(at, _)| at);
        events.extend(self.waiting.drain(..count));
        !self.waiting.is_empty()
    }
}

fn is_press(event: &Event) -> bool {
    matches!(event, Event::Key { pressed: true, .. })
}
