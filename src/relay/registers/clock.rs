//! Dates and times in the relay's registers. The manuals do not say how they are coded.

use jiff::civil::DateTime;
use serde::{Deserialize, Serialize};

use crate::modbus::{bytes_of, words_of};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, clap::ValueEnum)]
pub enum ClockFormat {
    /// Sunday is 0
    #[default]
    Binary,
    Bcd,
    /// Monday is 0
    BinaryMonday,
    BcdMonday,
}

impl ClockFormat {
    pub const ALL: [Self; 4] = [Self::Binary, Self::Bcd, Self::BinaryMonday, Self::BcdMonday];

    pub fn words(self) -> &'static str {
        ["Binary, Sunday is 0", "BCD, Sunday is 0", "Binary, Monday is 0", "BCD, Monday is 0"][self as usize]
    }

    fn is_bcd(self) -> bool {
        matches!(self, Self::Bcd | Self::BcdMonday)
    }

    /// The relay's number for Monday.
    fn monday(self) -> u8 {
        matches!(self, Self::Binary | Self::Bcd).into()
    }

    /// `day` is 0 for Monday.
    pub(super) fn weekday_code(self, day: u8) -> u8 {
        (day + self.monday()) % 7
    }

    pub(super) fn weekday_of(self, code: u8) -> Option<u8> {
        (0..7).find(|&day| self.weekday_code(day) == code)
    }

    /// Numbers below 100, a byte each.
    pub(super) fn pack(self, fields: &[u8]) -> Vec<u16> {
        words_of(
            &fields
                .iter()
                .map(|&field| if self.is_bcd() { field / 10 * 16 + field % 10 } else { field })
                .collect::<Vec<_>>(),
        )
    }

    pub(super) fn unpack(self, words: &[u16]) -> Option<Vec<u8>> {
        let field = |byte: u8| {
            if self.is_bcd() { (byte % 16 < 10).then_some(byte / 16 * 10 + byte % 16) } else { Some(byte) }
        };
        bytes_of(words).into_iter().map(|byte| field(byte).filter(|&field| field < 100)).collect()
    }

    pub fn encode(self, time: DateTime) -> Vec<u16> {
        let weekday = self.weekday_code(time.weekday().to_monday_zero_offset().cast_unsigned()).cast_signed();
        let fields = [
            time.year().rem_euclid(100) as i8,
            time.month(),
            time.day(),
            weekday,
            time.hour(),
            time.minute(),
            time.second(),
            0,
        ];
        self.pack(&fields.map(i8::cast_unsigned))
    }

    /// Whatever the weekday says.
    pub fn date_of(self, words: &[u16]) -> Option<DateTime> {
        let [year, month, day, _, hour, minute, second, _] =
            <[u8; 8]>::try_from(self.unpack(words)?).ok()?.map(u8::cast_signed);
        DateTime::new(2000 + i16::from(year), month, day, hour, minute, second, 0).ok()
    }

    /// Many a BCD date is a binary one too. So the weekday must be that of the date,
    /// and the other coding must not give one that is nearer to `today`.
    pub fn decode(self, words: &[u16], today: DateTime) -> Option<DateTime> {
        let read = |format: Self| format.date_of(words).filter(|&time| format.encode(time)[1] == words[1]);
        let years_off = |time: DateTime| (time.year() - today.year()).abs();
        let other = read(Self::ALL[self as usize ^ 1]);
        read(self).filter(|&time| other.is_none_or(|other| years_off(time) <= years_off(other)))
    }
}
