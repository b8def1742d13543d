//! The system settings, which share register 0102H.

use crate::relay::network::RemoteIo;
use crate::relay::{MenuLanguage, Program};

/// Remote I/O comes last, because a relay that has it no longer answers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum SystemSetting {
    MKeep,
    CKeep,
    Backlight,
    IoAlarm,
    Modules,
    Language,
    RemoteIo,
}

impl SystemSetting {
    pub const ALL: [Self; 7] = [
        Self::MKeep,
        Self::CKeep,
        Self::Backlight,
        Self::IoAlarm,
        Self::Modules,
        Self::Language,
        Self::RemoteIo,
    ];

    pub fn name(self) -> &'static str {
        ["M keep", "C keep", "backlight", "I/O alarm", "digital modules", "menu language", "Remote I/O"]
            [self as usize]
    }

    pub fn mask(self) -> u16 {
        [0x0040, 0x0020, 0x0010, 0x8000, 0x3000, 0x0F00, 0x0003][self as usize]
    }

    /// Its bits in their place. `None` where the manual has no code for the program's value.
    pub fn bits(self, program: &Program) -> Option<u16> {
        let settings = &program.settings;
        let code = match self {
            Self::MKeep => (!settings.m_keep).into(),
            Self::CKeep => settings.c_keep.into(),
            Self::Backlight => settings.backlight.into(),
            Self::IoAlarm => (!settings.io_alarm).into(),
            Self::Modules => program.expansion.digital.min(3).into(),
            Self::Language => settings.language.code()?,
            Self::RemoteIo => program.network.remote_io as u16,
        };
        Some(code << self.mask().trailing_zeros())
    }

    /// Takes its value from the whole `word`. `None` if that has no meaning.
    pub fn store(self, program: &mut Program, word: u16) -> Option<()> {
        let (code, settings) = ((word & self.mask()) >> self.mask().trailing_zeros(), &mut program.settings);
        match self {
            Self::MKeep => settings.m_keep = code == 0,
            Self::CKeep => settings.c_keep = code == 1,
            Self::Backlight => settings.backlight = code == 1,
            Self::IoAlarm => settings.io_alarm = code == 0,
            Self::Modules => program.expansion.digital = code as u8,
            Self::Language => settings.language = MenuLanguage::coded(code)?,
            Self::RemoteIo => program.network.remote_io = *RemoteIo::ALL.get(usize::from(code))?,
        }
        Some(())
    }

    pub fn in_words(self, program: &Program) -> String {
        let (settings, on) = (&program.settings, |on| if on { "on" } else { "off" }.to_owned());
        match self {
            Self::MKeep => on(settings.m_keep),
            Self::CKeep => on(settings.c_keep),
            Self::Backlight => on(settings.backlight),
            Self::IoAlarm => on(settings.io_alarm),
            Self::Modules => program.expansion.digital.to_string(),
            Self::Language => settings.language.name().to_owned(),
            Self::RemoteIo => program.network.remote_io.word().to_owned(),
        }
    }
}
