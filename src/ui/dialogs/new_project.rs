//! Asks for the model and the language of a new project.

use egui::{Context, Ui};

use super::{Answer, buttons, modal};
use crate::project::{DeviceKind, Project, RelayProject, StepperProject};
use crate::relay::Model;
use crate::stepper::{self, Program};
use crate::ui::relay::panels::{choose_contacts, choose_model};
use crate::ui::widgets::{choice, row};

pub struct NewProject {
    kind: DeviceKind,
    /// Or else FBD on a relay, and an instruction list on a stepper controller.
    is_ladder: bool,
    relay: &'static Model,
    stepper: stepper::Model,
    contacts: usize,
}

impl NewProject {
    pub fn new(kind: DeviceKind, is_ladder: bool) -> Self {
        Self { kind, is_ladder, relay: Model::standard(), stepper: stepper::Model::Small, contacts: 3 }
    }

    pub fn show(&mut self, ctx: &Context) -> Answer<Project> {
        modal(ctx, "New project", 480.0, |ui| {
            self.fields(ui);
            buttons(ui, true, &[((), "Create")]).map(|()| match (self.kind, self.is_ladder) {
                (DeviceKind::Stepper, is_ladder) => {
                    StepperProject::new(Program::blank(self.stepper, is_ladder)).into()
                }
                (DeviceKind::Relay, true) => RelayProject::new(self.relay, self.contacts).into(),
                (DeviceKind::Relay, false) => RelayProject::new_fbd(self.relay).into(),
            })
        })
    }

    fn fields(&mut self, ui: &mut Ui) {
        self.kind = super::choose_device(ui, self.kind).unwrap_or(self.kind);
        let other = match self.kind {
            DeviceKind::Stepper => {
                self.stepper = crate::ui::stepper::choose_model(ui, self.stepper).unwrap_or(self.stepper);
                (false, "Instruction list", "One instruction on each line")
            }
            DeviceKind::Relay => {
                self.relay = choose_model(ui, self.relay).unwrap_or(self.relay);
                (false, "FBD", "Gates and blocks joined by wires")
            }
        };
        let languages = [(true, "Ladder", "Contacts and coils between two rails"), other];
        self.is_ladder =
            row(ui, "Language", "", |ui| choice(ui, self.is_ladder, &languages)).unwrap_or(self.is_ladder);
        if self.is_ladder && self.kind == DeviceKind::Relay {
            self.contacts = choose_contacts(ui, self.relay, self.contacts).unwrap_or(self.contacts);
        }
    }
}
