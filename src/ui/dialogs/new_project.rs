//! Asks for the model and the language of a new project.

use egui::{Context, Ui};

use super::{Answer, buttons, modal};
use crate::project::Project;
use crate::relay::Model;
use crate::stepper::{self, Program};
use crate::ui::panels::{choose_contacts, choose_model};
use crate::ui::widgets::{choice, row};

pub struct NewProject {
    is_stepper: bool,
    /// Or else FBD on a relay, and an instruction list on a stepper controller.
    is_ladder: bool,
    relay: &'static Model,
    stepper: stepper::Model,
    contacts: usize,
}

impl NewProject {
    pub fn new(is_stepper: bool, is_ladder: bool) -> Self {
        Self { is_stepper, is_ladder, relay: Model::standard(), stepper: stepper::Model::Small, contacts: 3 }
    }

    pub fn show(&mut self, ctx: &Context) -> Answer<Project> {
        modal(ctx, "New project", 480.0, |ui| {
            self.fields(ui);
            buttons(ui, true, &[((), "Create")]).map(|()| match (self.is_stepper, self.is_ladder) {
                (true, is_ladder) => Project::of_stepper(Program::blank(self.stepper, is_ladder)),
                (_, true) => Project::new(self.relay, self.contacts),
                _ => Project::new_fbd(self.relay),
            })
        })
    }

    fn fields(&mut self, ui: &mut Ui) {
        self.is_stepper = super::choose_device(ui, self.is_stepper).unwrap_or(self.is_stepper);
        let other = if self.is_stepper {
            self.stepper = crate::ui::stepper::choose_model(ui, self.stepper).unwrap_or(self.stepper);
            (false, "Instruction list", "One instruction on each line")
        } else {
            self.relay = choose_model(ui, self.relay).unwrap_or(self.relay);
            (false, "FBD", "Gates and blocks joined by wires")
        };
        let languages = [(true, "Ladder", "Contacts and coils between two rails"), other];
        self.is_ladder =
            row(ui, "Language", "", |ui| choice(ui, self.is_ladder, &languages)).unwrap_or(self.is_ladder);
        if self.is_ladder && !self.is_stepper {
            self.contacts = choose_contacts(ui, self.relay, self.contacts).unwrap_or(self.contacts);
        }
    }
}
