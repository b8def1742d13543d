//! Why a bit is on or off, in a strip above the program.

use std::collections::BTreeSet;

use egui::{Frame, Label, Panel, Ui};
use lucide_icons::Icon;

use crate::relay::Address;
use crate::ui::scene::RelayScene;
use crate::ui::widgets::icon_button;
use crate::ui::widgets::theme::Colours;
use crate::ui::workspace::find::Site;
use crate::why::{Case, Explanation};

/// Returns what to highlight. Closing the strip clears `asked`.
pub fn why(ui: &mut Ui, scene: &RelayScene, asked: &mut Option<Address>) -> BTreeSet<Site> {
    let (live, project, colours) = (scene.live, scene.project(), Colours::of(ui));
    asked.take_if(|_| live.snapshot.is_none());
    let Some((address, snapshot)) = asked.zip(live.snapshot.as_deref()) else { return BTreeSet::new() };
    let plain = |text: &str| Explanation { text: text.to_owned(), places: BTreeSet::new() };
    let explanation = match (live.is_current(), live.same_program) {
        (false, _) => plain("The values are not current, so nothing can be said."),
        (_, false) => plain("The device does not hold this program, so nothing can be said."),
        _ => Case {
            project,
            snapshot,
            timeline: scene.recording.timeline,
            wants: &|item| _ = live.shown.borrow_mut().insert(item),
        }
        .explain(address),
    };
    let caveat = if live.is_vendor() { "If the relay holds this program: " } else { "" };
    // Its height is fixed, so the diagram never moves under the pointer.
    Panel::top("why")
        .frame(Frame::new().fill(colours.wash(colours.warning)).inner_margin(6))
        .exact_size(50.0)
        .show(ui, |ui| {
            ui.horizontal_top(|ui| {
                icon_button(ui, Icon::X, "Close the explanation").clicked().then(|| asked.take());
                egui::ScrollArea::vertical()
                    .min_scrolled_height(0.0)
                    .auto_shrink(false)
                    .show(ui, |ui| ui.add(Label::new(format!("{caveat}{}", explanation.text)).wrap()));
            });
        });
    explanation.places.into_iter().filter_map(|place| Site::of(&project.program, place)).collect()
}
