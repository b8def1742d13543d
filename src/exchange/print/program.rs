//! The ladder or the diagram. Nothing that fits on a page is split across two.

use std::ops::Range;

use super::Section;
use super::marks::of_shapes;
use super::printout::{Figure, MARGIN, Printout};
use crate::diagram::fbd::{FbdDrawing, STEP, Sheet, point};
use crate::diagram::{Layout, draw_ladder};
use crate::project::{Project, RelayProject};
use crate::relay::fbd::{Bounds, NodeId, Spot};

/// Points on paper for each one of the diagram.
const LADDER_SCALE: f32 = 0.58;
const FBD_SCALE: f32 = 0.62;
/// Below this its smallest text could not be read, so it goes over several pages.
const SMALLEST_FBD_SCALE: f32 = 0.42;

pub fn ladder(printout: &mut Printout, project: &Project) {
    printout.begin(Section::Program, false);
    let (ladder, scale) = (project.rungs(), LADDER_SCALE.min(printout.width() / Layout::narrowest(project)));
    let layout = Layout::new(project, ladder.len(), printout.width() / scale);
    let height = |lines: &Range<usize>| (layout.top(lines.end) - layout.top(lines.start)) * scale;
    for network in ladder.all_networks() {
        let mut lines = network.start..network.start;
        while lines.end < network.end {
            let fitting = (lines.end + 1..=network.end)
                .take_while(|&end| height(&(lines.end..end)) <= printout.height())
                .last();
            lines = lines.end..fitting.unwrap_or(lines.end + 1);
            let top = printout.take(height(&lines));
            let origin = [MARGIN, top - layout.top(lines.start) * scale];
            let marks =
                of_shapes(printout.fonts, draw_ladder(project, &layout, lines.clone()), origin, scale);
            let window = (lines != network)
                .then(|| [[MARGIN, top], [MARGIN + printout.width(), top + height(&lines)]]);
            printout.add_figure(Figure { marks, window });
        }
    }
}

pub fn diagram(printout: &mut Printout, project: &RelayProject) {
    let sheet = Sheet::new(project);
    // A comment keeps to what is just below it.
    let below = |id| Spot::new(0, if let NodeId::Comment(_) = id { 3 } else { 0 });
    let nodes = sheet
        .nodes
        .iter()
        .map(|(&id, node)| Bounds { max: node.frame().max + below(id), ..node.frame() }.grown(1, 0));
    let wires = sheet.nets.iter().filter_map(|net| net.bounds());
    let frames: Vec<_> = nodes.chain(sheet.labels.iter().map(|label| label.frame)).chain(wires).collect();
    let parts: Vec<_> = split(frames, |spot| spot.x, 2)
        .into_iter()
        .flat_map(|column| {
            let left = column.iter().map(|frame| frame.min.x).min().unwrap_or(0);
            let bands = split(column, |spot| spot.y, 0)
                .into_iter()
                .filter_map(|band| band.into_iter().reduce(Bounds::union));
            bands.map(move |band| Bounds { min: Spot::new(left, band.min.y), ..band })
        })
        .collect();
    let widest = parts.iter().map(|part| part.max.x - part.min.x).max().unwrap_or(0) as f32 * STEP;
    printout.begin(Section::Program, widest * FBD_SCALE * 0.85 > printout.width());
    for part in parts {
        let [width, height] = point(part.max - part.min + Spot::new(1, 3));
        let scale =
            (printout.width() / width).min(printout.height() / height).clamp(SMALLEST_FBD_SCALE, FBD_SCALE);
        let [across, down] =
            [printout.width(), printout.height()].map(|room| (room / scale / STEP + 0.01) as usize);
        let tiles = (part.min.y - 1..part.max.y + 2)
            .step_by(down)
            .flat_map(|y| (part.min.x..=part.max.x).step_by(across).map(move |x| Spot::new(x, y)));
        for min in tiles {
            let tile = Bounds {
                min,
                max: Spot::new(min.x + across as i32, (min.y + down as i32).min(part.max.y + 2)),
            };
            let shapes = FbdDrawing::draw(
                project,
                &sheet,
                Bounds::between(part.nearest(tile.min), part.nearest(tile.max)),
                None,
                true,
            );
            if shapes.is_empty() {
                continue;
            }
            let ([x, y], height) = (point(min), point(tile.max - min)[1] * scale);
            let top = printout.take(height);
            let marks = of_shapes(printout.fonts, shapes, [MARGIN - x * scale, top - y * scale], scale);
            printout.add_figure(Figure {
                marks,
                window: Some([[MARGIN - 1.0, top], [MARGIN + printout.width(), top + height]]),
            });
        }
    }
}

/// Into the groups that more than `gap` free steps part along one axis.
fn split(mut frames: Vec<Bounds>, along: fn(Spot) -> i32, gap: i32) -> Vec<Vec<Bounds>> {
    frames.sort_by_key(|frame| along(frame.min));
    let (mut groups, mut reach): (Vec<Vec<Bounds>>, _) = (Vec::new(), i32::MIN);
    for frame in frames {
        match groups.last_mut().filter(|_| along(frame.min) <= reach.saturating_add(gap)) {
            Some(group) => group.push(frame),
            None => groups.push(vec![frame]),
        }
        reach = reach.max(along(frame.max));
    }
    groups
}
