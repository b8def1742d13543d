//! What the strip says of a stepper controller.

use super::strip_text::{StripText, fault, is_running, plain};
use crate::online::stepper::ControllerState;
use crate::stepper::registers::Mode;
use crate::ui::live::LiveView;

pub(super) fn stepper_news(live: &LiveView) -> Option<StripText> {
    let snapshot = live.stepper.as_ref()?;
    let goes_on = match live.controller() {
        Some(controller_state) if controller_state.debugger.is_none() => {
            "The debugger does not hold the motor."
        }
        Some(_) => "The motor goes on. F10 makes one step, and F7 goes on.",
        None => "F10 makes one step, and F7 goes on.",
    };
    let suspended = snapshot.suspended.map(|step| match snapshot.is_halted {
        true => fault(
            "Motor stopped and program suspended. Outputs stay as they are. This is no emergency stop."
                .to_owned(),
        ),
        false => plain(&format!("Suspended before step {step}, which is marked. {goes_on}")),
    });
    snapshot
        .fault
        .map(|error| fault(format!("The program has stopped with {error}. STOP and RUN start it again.")))
        .or(suspended)
}

/// `arm` begins a sentence that asks for a button to be pressed.
pub(super) fn controller_news(live: &LiveView, controller_state: &ControllerState, arm: &str) -> StripText {
    stepper_news(live).unwrap_or_else(|| match (controller_state.setup.mode, &controller_state.held) {
            (Some(Mode::Driver), _) => plain("The controller follows step and direction pulses, and runs no program. Settings changes that."),
            (Some(Mode::Service), _) if !live.same_program => fault("The controller is in speed mode: RUN starts its service program, which can turn the motor. Settings changes that.".to_owned()),
            _ if !live.same_program => fault("The controller runs a different program, so power flow is unknown. Download this one, or upload that one.".to_owned()),
            _ if !is_running(live) => plain(&format!("The controller is in STOP. {arm} Download, or move the switch to RUN{}.", if live.is_local_device { " with Run" } else { "" })),
            (_, None) => fault("The controller's program cannot be read in RUN, and may not be this one. Compare it in STOP.".to_owned()),
            _ if controller_state.debugger.is_none() => plain("Live. Relays, timers and most registers show only while the debugger is on."),
            _ => plain("Live, with the debugger on. Breakpoints suspend the program, but not the motor."),
        })
}
