//! What is put on paper, and how a diagram's shapes become that.

use crate::diagram::{Anchor, Ink, Point, Shape};
use crate::exchange::fonts::{Fonts, Style};

pub type Colour = [u8; 3];
pub const BLACK: Colour = [0; 3];
pub const GREY: Colour = [0x55; 3];
pub const FAINT: Colour = [0xB8; 3];
pub const SHADE: Colour = [0xEC; 3];
const WHITE: Colour = [0xFF; 3];
const BLUE: Colour = [0x1C, 0x4A, 0x80];
/// A text that is too wide shrinks this far before it is cut short.
const SMALLEST_FIT: f32 = 0.7;

#[derive(Clone, Debug)]
pub enum Mark {
    Line {
        points: Vec<Point>,
        width: f32,
        colour: Colour,
    },
    Fill {
        points: Vec<Point>,
        colour: Colour,
    },
    /// From the left end of its baseline.
    Text {
        at: Point,
        text: String,
        size: f32,
        style: Style,
        colour: Colour,
    },
}

impl Mark {
    pub fn rule(from: Point, to: Point, colour: Colour) -> Self {
        Self::Line { points: vec![from, to], width: 0.5, colour }
    }

    pub fn frame(min: Point, max: Point) -> Self {
        Self::Line { points: [&corners(min, max)[..], &[min]].concat(), width: 0.6, colour: BLACK }
    }

    pub fn block(min: Point, max: Point, colour: Colour) -> Self {
        Self::Fill { points: corners(min, max).into(), colour }
    }

    pub fn text(at: Point, text: &str, size: f32, style: Style, colour: Colour) -> Self {
        Self::Text { at, text: printable(text), size, style, colour }
    }
}

pub fn corners(min: Point, max: Point) -> [Point; 4] {
    [min, [max[0], min[1]], max, [min[0], max[1]]]
}

/// Neither format can hold a control character.
pub fn printable(text: &str) -> String {
    text.chars()
        .map(
            |letter| {
                if letter.is_control() || matches!(letter, '\u{FFFE}' | '\u{FFFF}') { ' ' } else { letter }
            },
        )
        .collect()
}

/// The text, and the size at which it fits `width`.
pub fn fitted(fonts: &Fonts, text: &str, style: Style, size: f32, width: f32) -> (String, f32) {
    let text = printable(text);
    let needed = fonts.width(style, size, &text);
    if needed * SMALLEST_FIT <= width {
        return (text, size * (width / needed).min(1.0));
    }
    let (size, mut used) = (size * SMALLEST_FIT, fonts.width(style, size * SMALLEST_FIT, "…"));
    let fits = |letter: &char| {
        used += fonts.width(style, size, letter.encode_utf8(&mut [0; 4]));
        used <= width
    };
    (text.chars().take_while(fits).chain(['…']).collect(), size)
}

/// A diagram's point `p` goes to `origin + p * scale`.
pub fn of_shapes(fonts: &Fonts, shapes: Vec<Shape>, origin: Point, scale: f32) -> Vec<Mark> {
    let place = |[x, y]: Point| [origin[0] + x * scale, origin[1] + y * scale];
    let line = |points: &[Point], width: f32, colour| Mark::Line {
        points: points.iter().copied().map(place).collect(),
        width: width * scale,
        colour,
    };
    let fill =
        |points: &[Point], colour| Mark::Fill { points: points.iter().copied().map(place).collect(), colour };
    let circle = |[x, y]: Point, radius: f32| -> Vec<_> {
        (0..=16_u8)
            .map(|step| (f32::from(step) * std::f32::consts::FRAC_PI_8).sin_cos())
            .map(|(sin, cos)| [x + radius * cos, y + radius * sin])
            .collect()
    };
    let colour = |ink| match ink {
        Ink::Detail => GREY,
        Ink::Comment | Ink::Value => BLUE,
        Ink::Rule => FAINT,
        _ => BLACK,
    };
    let marks = |shape| match shape {
        Shape::Path { points, ink: Ink::Value } => vec![line(&points, 3.0, BLUE), line(&points, 1.2, WHITE)],
        Shape::Path { points, ink } => vec![line(&points, 1.1, colour(ink))],
        Shape::Body { points, ink } => {
            vec![fill(&points, WHITE), line(&[&points[..], &points[..1]].concat(), 1.1, colour(ink))]
        }
        Shape::Dot { centre, ink } => vec![fill(&circle(centre, 3.0), colour(ink))],
        Shape::Ring { centre, ink } => {
            vec![fill(&circle(centre, 3.0), WHITE), line(&circle(centre, 3.0), 1.1, colour(ink))]
        }
        Shape::Socket { centre: [x, y], is_square: true, ink } => {
            vec![fill(&corners([x - 2.5, y - 2.5], [x + 2.5, y + 2.5]), colour(ink))]
        }
        Shape::Text { at, anchor, text, size, max_width, ink } => {
            let (text, size) = fitted(fonts, &text, Style::Regular, 0.92 * size * scale, max_width * scale);
            let ([x, y], width) = (place(at), fonts.width(Style::Regular, size, &text));
            let left = match anchor {
                Anchor::Left => x,
                Anchor::Centre => x - width / 2.0,
                Anchor::Right => x - width,
            };
            vec![Mark::Text {
                at: [left, y + 0.35 * size],
                text,
                size,
                style: Style::Regular,
                colour: colour(ink),
            }]
        }
        // These are for editing or for live values.
        Shape::Socket { .. } | Shape::Glow { .. } | Shape::Badge { .. } => Vec::new(),
    };
    shapes.into_iter().flat_map(marks).collect()
}
