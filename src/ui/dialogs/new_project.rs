//! Asks for the model and the grid of a new project.

use egui::Context;

use super::{Answer, buttons, modal};
use crate::project::Project;
use crate::relay::Model;
use crate::ui::panels::{choose_contacts, choose_model};

pub struct NewProject {
    model: &'static Model,
    contacts: usize,
}

impl Default for NewProject {
    fn default() -> Self {
        Self { model: Model::standard(), contacts: 3 }
    }
}

impl NewProject {
    pub fn show(&mut self, ctx: &Context) -> Answer<Project> {
        modal(ctx, "New project", 480.0, |ui| {
            self.model = choose_model(ui, self.model).unwrap_or(self.model);
            self.contacts = choose_contacts(ui, self.model, self.contacts).unwrap_or(self.contacts);
            buttons(ui, true, &[((), "Create")]).map(|()| Project::new(self.model, self.contacts))
        })
    }
}
