//! What the debugger marks in a stepper controller's program.

use egui::{Pos2, Rect, Stroke, StrokeKind, Ui};

use crate::relay::Place;
use crate::ui::live::Mode;
use crate::ui::scene::StepperScene;
use crate::ui::widgets::theme::Colours;

/// Frames the step that is next, or that failed, and puts a breakpoint's dot at `dot`. Returns whether there is one.
pub fn debugger(ui: &Ui, scene: &StepperScene, place: Place, rect: Rect, dot: Pos2) -> bool {
    let (colours, live) = (Colours::of(ui), scene.live);
    let is_here = |step: usize| scene.document.place_of_step(step) == Some(place);
    if let Some(snapshot) = live.stepper.as_ref().filter(|_| live.same_program) {
        let failed = snapshot.fault.filter(|fault| is_here(fault.step)).map(|_| colours.error);
        if let Some(colour) =
            failed.or(snapshot.suspended.filter(|&step| is_here(step)).map(|_| colours.online))
        {
            ui.painter().rect(
                rect,
                3,
                colour.gamma_multiply(0.2),
                Stroke::new(1.5, colour),
                StrokeKind::Inside,
            );
        }
    }
    let is_set = scene.document.breakpoints.contains(&place);
    // Hollow while the controller does not have it.
    let is_active = live.mode != Mode::Online
        || live
            .controller()
            .and_then(|controller_state| controller_state.debugger)
            .is_some_and(|debugger| debugger.breakpoints.iter().flatten().any(|&step| is_here(step.into())));
    is_set
        .then(|| {
            ui.painter().circle(
                dot,
                5.0,
                if is_active { colours.error } else { colours.canvas },
                Stroke::new(1.5, colours.error),
            )
        })
        .is_some()
}
