//! Writes pages as PDF, with the fonts inside and a bookmark for each section.

use std::collections::{BTreeMap, BTreeSet};

use krilla::color::rgb;
use krilla::destination::XyzDestination;
use krilla::geom::{Path, PathBuilder, Point};
use krilla::metadata::Metadata;
use krilla::outline::{Outline, OutlineNode};
use krilla::page::PageSettings;
use krilla::paint::{Fill, FillRule, LineCap, Stroke};
use krilla::surface::Surface;
use krilla::text::{Font, TextDirection};

use super::marks::{Colour, Mark, corners, printable};
use super::printout::Page;
use crate::exchange::fonts::Fonts;

pub fn write(pages: &[Page], fonts: &Fonts, title: &str) -> Result<Vec<u8>, String> {
    let (mut document, mut outline) = (krilla::Document::new(), Outline::new());
    let (mut embedded, mut begun) = (BTreeMap::new(), BTreeSet::new());
    for (index, content) in pages.iter().enumerate() {
        let mut page = document
            .start_page_with(PageSettings::from_wh(content.size[0], content.size[1]).unwrap_or_default());
        let mut surface = page.surface();
        for figure in &content.figures {
            let window = figure.window.and_then(|[min, max]| path(&corners(min, max)));
            window.iter().for_each(|window| surface.push_clip_path(window, &FillRule::NonZero));
            figure.marks.iter().for_each(|mark| draw(&mut surface, mark, fonts, &mut embedded));
            window.iter().for_each(|_| surface.pop());
        }
        for section in content.sections.iter().filter(|&&section| begun.insert(section)) {
            outline.push_child(OutlineNode::new(
                section.title().to_owned(),
                XyzDestination::new(index, Point::from_xy(0.0, 0.0)),
            ));
        }
    }
    document.set_outline(outline);
    document.set_metadata(Metadata::new().title(printable(title)).creator("Rungsmith".to_owned()));
    document.finish().map_err(|why| format!("the PDF cannot be made: {why:?}"))
}

fn path(points: &[[f32; 2]]) -> Option<Path> {
    let (mut builder, (&[x, y], rest)) = (PathBuilder::new(), points.split_first()?);
    builder.move_to(x, y);
    rest.iter().for_each(|&[x, y]| builder.line_to(x, y));
    builder.finish()
}

fn draw(surface: &mut Surface, mark: &Mark, fonts: &Fonts, embedded: &mut BTreeMap<usize, Option<Font>>) {
    let paint = |[red, green, blue]: Colour| rgb::Color::new(red, green, blue).into();
    let (fill, stroke) = match *mark {
        Mark::Line { width, colour, .. } => (
            None,
            Some(Stroke { paint: paint(colour), width, line_cap: LineCap::Square, ..Stroke::default() }),
        ),
        Mark::Fill { colour, .. } | Mark::Text { colour, .. } => {
            (Some(Fill { paint: paint(colour), ..Fill::default() }), None)
        }
    };
    surface.set_fill(fill);
    surface.set_stroke(stroke);
    match mark {
        Mark::Line { points, .. } | Mark::Fill { points, .. } => {
            path(points).iter().for_each(|path| surface.draw_path(path))
        }
        &Mark::Text { at: [mut x, y], ref text, size, style, .. } => {
            for (number, run) in fonts.runs(style, text) {
                let face = fonts.face(number);
                if let Some(font) =
                    embedded.entry(number).or_insert_with(|| Font::new(face.data.clone().into(), face.index))
                {
                    surface.draw_text(
                        Point::from_xy(x, y),
                        font.clone(),
                        size,
                        &run,
                        false,
                        TextDirection::Auto,
                    );
                }
                x += fonts.width(style, size, &run);
            }
        }
    }
}
