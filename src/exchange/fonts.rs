//! The fonts of printouts, and the computer's own for the letters that those lack.

use std::cell::{OnceCell, RefCell};
use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use ab_glyph::{Font, FontRef, PxScale, point};

use crate::relay::hmi::Glyph;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    Regular,
    Bold,
    Mono,
}

/// A font file, and which font in it.
#[derive(Clone)]
pub struct Face {
    pub name: String,
    pub data: Arc<dyn AsRef<[u8]> + Send + Sync>,
    pub index: u32,
}

impl Face {
    fn font(&self) -> Option<FontRef<'_>> {
        FontRef::try_from_slice_and_index((*self.data).as_ref(), self.index).ok()
    }

    pub fn has(&self, letter: char) -> bool {
        // Glyph 0 is the box that stands for a missing letter.
        self.font()
            .is_some_and(|font| font.glyph_id(letter).0 != 0 && font.outline(font.glyph_id(letter)).is_some())
    }

    /// The letter on 16 by 16 dots, in the middle, as a start for a user character.
    pub fn dots(&self, letter: char) -> Option<Glyph> {
        let font = self.font()?;
        let scale = PxScale::from(16.0 * font.height_unscaled() / font.units_per_em()?);
        let outline =
            font.outline_glyph(font.glyph_id(letter).with_scale_and_position(scale, point(0.0, 0.0)))?;
        let (mut glyph, bounds) = (Glyph::default(), outline.px_bounds());
        let [left, top] = [bounds.width(), bounds.height()].map(|size| ((16.0 - size) / 2.0).ceil() as i32);
        outline.draw(|x, y, cover| glyph.set(left + x as i32, top + y as i32, cover >= 0.42));
        Some(glyph)
    }
}

/// The usual face of each family on this computer, by name. The files are mapped, not read.
pub fn installed() -> Vec<Face> {
    let mut collection = fontique::Collection::new(fontique::CollectionOptions::default());
    let mut names: Vec<_> = collection.family_names().map(str::to_owned).collect();
    names.sort();
    let face = |name: String| {
        let family = collection.family_by_name(&name)?;
        let font = family.default_font()?;
        Some(Face { name, data: Arc::new(font.load(None)?), index: font.index() })
    };
    names.into_iter().filter_map(face).collect()
}

/// A face is named by its number: a [`Style`]'s, or one after those for each installed font.
pub struct Fonts {
    own: [Face; 3],
    others: OnceCell<Vec<Face>>,
    /// For each style and letter so far, its face and its width at size 1.
    measured: RefCell<BTreeMap<(u8, char), (usize, f32)>>,
}

impl Default for Fonts {
    fn default() -> Self {
        let files =
            [dejavu::sans_condensed::regular(), dejavu::sans_condensed::bold(), dejavu::sans_mono::regular()];
        let own = files.map(|data| Face { name: "DejaVu".to_owned(), data: Arc::new(data), index: 0 });
        Self { own, others: OnceCell::new(), measured: RefCell::default() }
    }
}

impl Fonts {
    pub fn face(&self, number: usize) -> &Face {
        self.own.get(number).unwrap_or_else(|| &self.others.get_or_init(installed)[number - self.own.len()])
    }

    fn measure(&self, style: Style, letter: char) -> (usize, f32) {
        *self.measured.borrow_mut().entry((style as u8, letter)).or_insert_with(|| {
            let is_lacking = !letter.is_whitespace() && !self.own[style as usize].has(letter);
            let other = is_lacking
                .then(|| self.others.get_or_init(installed).iter().position(|face| face.has(letter)))
                .flatten();
            let number = other.map_or(style as usize, |index| self.own.len() + index);
            let width =
                |font: FontRef| Some(font.h_advance_unscaled(font.glyph_id(letter)) / font.units_per_em()?);
            (number, self.face(number).font().and_then(width).unwrap_or(0.6))
        })
    }

    pub fn width(&self, style: Style, size: f32, text: &str) -> f32 {
        size * text.chars().map(|letter| self.measure(style, letter).1).sum::<f32>()
    }

    /// The parts of `text` that one face can write.
    pub fn runs(&self, style: Style, text: &str) -> Vec<(usize, String)> {
        let letters: Vec<_> = text.chars().map(|letter| (self.measure(style, letter).0, letter)).collect();
        letters
            .chunk_by(|a, b| a.0 == b.0)
            .map(|run| (run[0].0, run.iter().map(|&(_, letter)| letter).collect()))
            .collect()
    }

    /// The letters so far that no font has.
    pub fn lacking(&self) -> String {
        let measured = self.measured.borrow();
        let letters = measured
            .iter()
            .filter(|&(&(_, letter), &(face, _))| !letter.is_whitespace() && !self.face(face).has(letter));
        letters.map(|(&(_, letter), _)| letter).collect::<BTreeSet<_>>().into_iter().collect()
    }
}
