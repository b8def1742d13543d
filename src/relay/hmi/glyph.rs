//! The dots of one character.

use std::convert::Infallible;
use std::fmt;
use std::str::FromStr;

use embedded_graphics::Drawable;
use embedded_graphics::mono_font::{MonoTextStyle, iso_8859_1, iso_8859_2, iso_8859_5, iso_8859_9};
use embedded_graphics::pixelcolor::BinaryColor;
use embedded_graphics::prelude::{DrawTarget, OriginDimensions, Pixel, Point, Size};
use embedded_graphics::text::{Baseline, Text};

use super::characters::{POLISH, TURKISH};

/// 16 rows of 16 dots, the leftmost highest. A built-in character uses the left half.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Glyph(pub [u16; 16]);

impl Glyph {
    pub fn built_in(letter: char) -> Self {
        let line = |left: &str, right: &str, up: &str, down: &str| {
            let [left, right, up, down] =
                [left, right, up, down].map(|those| u16::from(those.contains(letter)));
            Self(std::array::from_fn(|y| match y {
                8 => (left * 0xF000) | (right * 0x1F00) | 0x1000,
                _ => (if y < 8 { up } else { down }) << 12,
            }))
        };
        let font = match letter {
            ' ' | SECOND_HALF => return Self::default(),
            '─'..='┼' => return line("─┬┴┼┐┘┤", "─┬┴┼┌└├", "│┴┼└┘├┤", "│┬┼┌┐├┤"),
            '✓' => {
                return Self(
                    [0, 0, 0, 0, 1, 1, 2, 2, 4, 0x44, 0x28, 0x28, 0x10, 0, 0, 0].map(|row| row << 8),
                );
            }
            '\u{0}'..='ÿ' => &iso_8859_1::FONT_8X13,
            _ if POLISH.contains(letter) => &iso_8859_2::FONT_8X13,
            _ if TURKISH.contains(letter) => &iso_8859_9::FONT_8X13,
            _ => &iso_8859_5::FONT_8X13,
        };
        let (mut glyph, text) = (Self::default(), letter.to_string());
        let Ok(_) = Text::with_baseline(
            &text,
            Point::new(0, 2),
            MonoTextStyle::new(font, BinaryColor::On),
            Baseline::Top,
        )
        .draw(&mut glyph);
        glyph
    }

    pub fn get(&self, x: usize, y: usize) -> bool {
        self.0[y] << x & 0x8000 != 0
    }

    /// Dots outside it are ignored.
    pub fn set(&mut self, x: i32, y: i32, on: bool) {
        if (0..16).contains(&x) && (0..16).contains(&y) {
            let row = &mut self.0[y as usize];
            *row = *row & !(0x8000 >> x) | u16::from(on) << (15 - x);
        }
    }
}

impl OriginDimensions for Glyph {
    fn size(&self) -> Size {
        Size::new(16, 16)
    }
}

impl DrawTarget for Glyph {
    type Color = BinaryColor;
    type Error = Infallible;

    fn draw_iter<I: IntoIterator<Item = Pixel<BinaryColor>>>(&mut self, pixels: I) -> Result<(), Infallible> {
        pixels.into_iter().for_each(|Pixel(at, colour)| self.set(at.x, at.y, colour.is_on()));
        Ok(())
    }
}

impl fmt::Display for Glyph {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.iter().try_for_each(|row| write!(f, "{row:04X}"))
    }
}

impl FromStr for Glyph {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        if text.len() != 64 || !text.bytes().all(|digit| digit.is_ascii_hexdigit()) {
            return Err("a character's dots are 64 hexadecimal digits, four for each row".to_owned());
        }
        Ok(Self(std::array::from_fn(|row| u16::from_str_radix(&text[4 * row..][..4], 16).unwrap_or(0))))
    }
}

/// In the cell after a user character, which takes two.
pub const SECOND_HALF: char = '\0';
