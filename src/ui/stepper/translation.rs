//! A stepper controller's program in its other language, to read and to watch.

use std::collections::BTreeSet;

use egui::{Panel, Ui};

use crate::project::{StepperProject, translated};
use crate::relay::{Finding, Place};
use crate::ui::panels::picture::{Picture, PictureStyle};
use crate::ui::scene::StepperScene;
use crate::ui::scene::action::Action;
use crate::ui::widgets;
use crate::ui::widgets::theme::Colours;

pub struct TranslationTab {
    revision: u64,
    picture: Picture,
    places: Vec<Place>,
    losses: Vec<Finding>,
    /// The step that was last brought into view.
    followed: Option<usize>,
}

pub fn translation(ui: &mut Ui, scene: &mut StepperScene, kept: &mut Option<TranslationTab>) {
    let (program, assembly, revision) =
        (&scene.project().program, scene.document.assembly(), scene.document.history().revision());
    kept.take_if(|tab| tab.revision != revision);
    let tab = kept.get_or_insert_with(|| {
        let made = translated(program, assembly);
        TranslationTab {
            revision,
            picture: Picture::of(StepperProject::new(made.program).into()),
            places: made.places,
            losses: made.losses,
            followed: None,
        }
    });
    Panel::top("translation").show(ui, |ui| {
        ui.horizontal(|ui| {
            scene.controls.button(ui, Action::Translate);
            match tab.losses.first() {
                Some(loss) => widgets::findings(
                    ui,
                    [&Finding {
                        message: format!("not all is shown. At {}: {}", loss.place, loss.message),
                        ..loss.clone()
                    }],
                ),
                None => {
                    widgets::note(ui, "This view only shows the program. It is changed in the Program tab.")
                }
            }
        });
    });
    let suspended = scene.live.stepper.as_ref().and_then(|snapshot| snapshot.suspended);
    let step = suspended.or(scene.document.step_at(scene.document.place_at(scene.document.cursor())));
    let place = step
        .and_then(|step| tab.places.get(step))
        .map(|&place| if let Place::Cell(pos) = place { Place::Coil(pos.line) } else { place });
    if std::mem::replace(&mut tab.followed, step) != step {
        tab.picture.reveal = place;
    }
    let (marked, colour): (BTreeSet<_>, _) = (
        place.into_iter().collect(),
        if suspended.is_some() { Colours::of(ui).online } else { Colours::of(ui).accent },
    );
    tab.picture.show(
        ui,
        &PictureStyle {
            name: "The program in its other language",
            marked: &marked,
            colour,
            live: scene.live.for_stepper(&tab.places),
            is_stale: scene.live.stale.is_some(),
        },
    );
}
