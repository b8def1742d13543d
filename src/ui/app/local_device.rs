//! A device inside the window.

use crate::online::Connection;
use crate::project::{DeviceKind, Project};
use crate::relay::Model;
use crate::serve::{EmulatedStepper, Role, SoftRelay};

/// A device inside the window. It keeps its program until the window closes.
pub struct LocalDevice {
    pub(super) device: Emulated,
    pub(super) state: tempfile::TempDir,
}

impl LocalDevice {
    pub(super) fn start(project: Option<&Project>) -> std::io::Result<Self> {
        let state = tempfile::Builder::new().prefix("rungsmith-device-").tempdir()?;
        let relay = |model| {
            SoftRelay::start_local(state.path(), &Role::of(model)).map(|relay| Emulated::Relay(relay, model))
        };
        let device = match project {
            None => relay(Model::standard())?,
            Some(Project::Relay(own)) => relay(own.program.model)?,
            Some(Project::Stepper(_)) => Emulated::Stepper(EmulatedStepper::start_local(state.path())?),
        };
        Ok(Self { device, state })
    }

    pub(super) fn suits(&self, project: &Project) -> bool {
        match self.device {
            Emulated::Relay(_, model) => project.relay().is_some_and(|own| own.program.model == model),
            Emulated::Stepper(_) => project.kind() == DeviceKind::Stepper,
        }
    }

    pub(super) fn connection(&self) -> Connection {
        match &self.device {
            Emulated::Relay(relay, _) => Connection::to(relay.endpoint().clone()),
            Emulated::Stepper(stepper) => {
                Connection { kind: DeviceKind::Stepper, ..Connection::to(stepper.listening.endpoint.clone()) }
            }
        }
    }
}

pub enum Emulated {
    Relay(SoftRelay, &'static Model),
    Stepper(EmulatedStepper),
}
