//! The whole ladder or diagram as one SVG picture.

use quick_xml::escape::escape;

use super::marks::{Colour, Mark, of_shapes, printable};
use crate::diagram::fbd::{FbdDrawing, Sheet, point};
use crate::diagram::{Layout, draw_ladder};
use crate::exchange::fonts::Fonts;
use crate::project::{Language, Project, StepperProject, translated};
use crate::stepper::Assembly;

pub fn svg(project: &Project, title: &str) -> String {
    // A list is drawn as the ladder that it stands for.
    let listed = project.stepper().filter(|_| project.has_list()).map(|own| &own.program);
    let drawn = listed.map(|list| StepperProject::new(translated(list, &Assembly::of(list)).program).into());
    let project = drawn.as_ref().unwrap_or(project);
    let ladder = project.rungs();
    let (shapes, [left, top], [width, height]) =
        if let Some(project) = project.relay().filter(|_| project.language() == Language::Fbd) {
            let sheet = Sheet::new(project);
            let all = sheet.bounds().unwrap_or_default().grown(3, 2);
            (FbdDrawing::draw(project, &sheet, all, None, true), point(all.min), point(all.max - all.min))
        } else {
            let layout = Layout::new(project, ladder.len(), 300.0 + 170.0 * ladder.columns() as f32);
            (draw_ladder(project, &layout, 0..ladder.len()), [0.0; 2], layout.size())
        };
    let elements: String =
        of_shapes(&Fonts::default(), shapes, [-left, -top], 1.0).iter().map(element).collect();
    format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n\
         <svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\" \
         font-family=\"'DejaVu Sans Condensed', Arial, sans-serif\" font-stretch=\"semi-condensed\" stroke-linecap=\"square\" xml:space=\"preserve\">\n\
         <title>{}</title>\n<rect width=\"100%\" height=\"100%\" fill=\"#ffffff\"/>\n{elements}</svg>\n",
        escape(printable(title))
    )
}

fn element(mark: &Mark) -> String {
    let hex = |[red, green, blue]: Colour| format!("#{red:02x}{green:02x}{blue:02x}");
    let list = |points: &[[f32; 2]]| {
        points.iter().map(|[x, y]| format!("{x:.1},{y:.1}")).collect::<Vec<_>>().join(" ")
    };
    match mark {
        Mark::Line { points, width, colour } => format!(
            "<polyline points=\"{}\" fill=\"none\" stroke=\"{}\" stroke-width=\"{width}\"/>\n",
            list(points),
            hex(*colour)
        ),
        Mark::Fill { points, colour } => {
            format!("<polygon points=\"{}\" fill=\"{}\"/>\n", list(points), hex(*colour))
        }
        Mark::Text { at: [x, y], text, size, colour, .. } => format!(
            "<text x=\"{x:.1}\" y=\"{y:.1}\" font-size=\"{size:.1}\" fill=\"{}\">{}</text>\n",
            hex(*colour),
            escape(text)
        ),
    }
}
