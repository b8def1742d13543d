//! Asks for the model and the language of a new project.

use egui::Context;

use super::{Answer, buttons, modal};
use crate::project::Project;
use crate::relay::Model;
use crate::ui::panels::{choose_contacts, choose_model};
use crate::ui::widgets::{choice, row};

pub struct NewProject {
    model: &'static Model,
    is_fbd: bool,
    contacts: usize,
}

impl NewProject {
    pub fn new(is_fbd: bool) -> Self {
        Self { model: Model::standard(), is_fbd, contacts: 3 }
    }

    pub fn show(&mut self, ctx: &Context) -> Answer<Project> {
        modal(ctx, "New project", 480.0, |ui| {
            self.model = choose_model(ui, self.model).unwrap_or(self.model);
            let languages = [
                (false, "Ladder", "Contacts and coils between two rails"),
                (true, "FBD", "Gates and blocks joined by wires"),
            ];
            self.is_fbd =
                row(ui, "Language", "", |ui| choice(ui, self.is_fbd, &languages)).unwrap_or(self.is_fbd);
            if !self.is_fbd {
                self.contacts = choose_contacts(ui, self.model, self.contacts).unwrap_or(self.contacts);
            }
            let create = |()| {
                if self.is_fbd {
                    Project::new_fbd(self.model)
                } else {
                    Project::new(self.model, self.contacts)
                }
            };
            buttons(ui, true, &[((), "Create")]).map(create)
        })
    }
}
