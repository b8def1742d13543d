//! Which characters the display has, and their dots. The built-in shapes are a public-domain font, not the relay's own.

pub const MOST_USER_CHARACTERS: usize = 60;
pub(super) const POLISH: &str = "ĄĆĘŁŃŚŹŻąćęłńśźż";
pub(super) const TURKISH: &str = "ÇĞİÖŞÜçğıöşü";

/// Besides ASCII and the degree sign, which every set has.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum CharacterSet {
    #[default]
    Latin,
    Cyrillic,
    Turkish,
}

impl CharacterSet {
    pub const ALL: [Self; 3] = [Self::Latin, Self::Cyrillic, Self::Turkish];

    pub fn name(self) -> &'static str {
        match self {
            Self::Latin => "Latin",
            Self::Cyrillic => "Cyrillic",
            Self::Turkish => "Turkish",
        }
    }

    pub fn letters(self) -> Vec<char> {
        match self {
            Self::Latin => {
                "ÀÁÂÃÄÇÈÉÊËÌÍÎÏÑÒÓÔÕÖÙÚÛÜßàáâãäçèéêëìíîïñòóôõöùúûü¡¿".chars().chain(POLISH.chars()).collect()
            }
            Self::Cyrillic => ('А'..='я').chain(['Ё', 'ё']).collect(),
            Self::Turkish => TURKISH.chars().collect(),
        }
    }

    pub fn has(self, letter: char) -> bool {
        matches!(letter, ' '..='~' | '°') || self.letters().contains(&letter)
    }
}
