//! The IEC symbols for contacts and coils.

use super::{Anchor, Ink, Point, Shape};
use crate::relay::{CoilAction, Contact};

const HALF_HEIGHT: f32 = 10.0;
/// From the centre of a symbol to where its wires begin.
pub const CONTACT_REACH: f32 = 8.0;
pub const COIL_REACH: f32 = 13.0;

fn letter(at: Point, text: &str, ink: Ink) -> Shape {
    Shape::Text { at, anchor: Anchor::Centre, text: text.to_owned(), size: 13.0, max_width: 20.0, ink }
}

pub fn contact_symbol([x, y]: Point, contact: Contact, ink: Ink) -> Vec<Shape> {
    let path = |points: &[Point]| Shape::Path {
        points: points.iter().map(|[dx, dy]| [x + dx, y + dy]).collect(),
        ink,
    };
    let mut shapes: Vec<_> =
        [-CONTACT_REACH, CONTACT_REACH].map(|dx| path(&[[dx, -HALF_HEIGHT], [dx, HALF_HEIGHT]])).into();
    let arrow = |tip: f32| {
        [path(&[[0.0, -tip], [0.0, tip]]), path(&[[-3.5, tip * 0.35], [0.0, tip], [3.5, tip * 0.35]])]
    };
    match contact {
        Contact::Open(_) => {}
        Contact::Closed(_) => shapes.push(path(&[[-4.5, 8.0], [4.5, -8.0]])),
        Contact::Rising => shapes.extend(arrow(-7.0)),
        Contact::Falling => shapes.extend(arrow(7.0)),
    }
    shapes
}

pub fn coil_symbol([x, y]: Point, action: CoilAction, ink: Ink) -> Vec<Shape> {
    let bracket = |side: f32| {
        let point = |step: i8| {
            let (sin, cos) = (f32::from(step) * 0.15).sin_cos();
            [x + side * COIL_REACH * cos, y + COIL_REACH * sin]
        };
        Shape::Path { points: (-6..=6).map(point).collect(), ink }
    };
    let mut shapes = vec![bracket(-1.0), bracket(1.0)];
    shapes.extend((action != CoilAction::Output).then(|| letter([x, y], action.letter(), ink)));
    shapes
}

/// The box of a function block, with one line of text in it.
pub fn block_symbol([x, y]: Point, reach: f32, text: String, ink: Ink, text_ink: Ink) -> [Shape; 2] {
    let (left, right, top, bottom) = (x - reach, x + reach, y - HALF_HEIGHT - 1.0, y + HALF_HEIGHT + 1.0);
    [
        Shape::Path {
            points: vec![[left, y], [left, top], [right, top], [right, bottom], [left, bottom], [left, y]],
            ink,
        },
        Shape::Text {
            at: [x, y],
            anchor: Anchor::Centre,
            text,
            size: 13.0,
            max_width: 2.0 * reach - 6.0,
            ink: text_ink,
        },
    ]
}

pub fn glow([x, y]: Point, reach: f32) -> Shape {
    Shape::Glow { min: [x - reach, y - HALF_HEIGHT], max: [x + reach, y + HALF_HEIGHT] }
}
