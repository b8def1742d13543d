//! Which letters a program's display can show.

use crate::relay::Program;

impl Program {
    pub fn can_show(&self, letter: char) -> bool {
        self.characters.contains_key(&letter) || self.settings.character_set.has(letter)
    }
}
