//! The one place in which the window chooses among the kinds of device.

use super::Profile;
use crate::project::DeviceKind;
use crate::ui::scene::action::Action;
use crate::ui::{relay, stepper};

pub fn profile(kind: DeviceKind) -> &'static Profile {
    match kind {
        DeviceKind::Relay => &relay::PROFILE,
        DeviceKind::Stepper => &stepper::PROFILE,
    }
}

/// The kind that alone has this action.
pub fn owner_of(action: Action) -> Option<DeviceKind> {
    DeviceKind::ALL.into_iter().find(|&kind| profile(kind).own_actions.contains(&action))
}
