//! Lists the earlier versions of the open file.

use egui::{Button, Context, Grid};

use super::{Answer, buttons, modal};
use crate::exchange;
use crate::project::{self, MOST_VERSIONS, Project, Version};
use crate::ui::widgets::{self, counted, date_and_time};

pub struct EarlierVersions {
    file_name: String,
    rows: Vec<Row>,
}

struct Row {
    saved: String,
    /// How it stands to the open document.
    summary: String,
    project: Option<Project>,
}

/// Each with a title for the version.
pub enum Choice {
    Compare(String, Project),
    Restore(String, Project),
}

impl EarlierVersions {
    pub fn new(file_name: String, versions: &[Version], present: &Project) -> Self {
        let row = |version: &Version| {
            let project = exchange::open(&version.path).map(|loaded| loaded.project);
            let summary = match &project {
                Ok(same) if same == present => "The same as now".to_owned(),
                Ok(other) => match project::station_differences([Some(other), Some(present)]).len() {
                    0 => "Differs in layout or simulator settings".to_owned(),
                    count => counted(count, "difference"),
                },
                Err(_) => format!("Cannot be opened. It is {}", version.path.display()),
            };
            Row { saved: date_and_time(version.saved), summary, project: project.ok() }
        };
        Self { file_name, rows: versions.iter().map(row).collect() }
    }

    /// Nothing is restored into a program that `is_running`.
    pub fn show(&self, ctx: &Context, is_running: bool) -> Answer<Choice> {
        modal(ctx, "Earlier versions", 560.0, |ui| {
            widgets::note(
                ui,
                if self.rows.is_empty() {
                    format!("There are none of \"{}\" yet. Each save adds one.", self.file_name)
                } else {
                    format!(
                        "The last {MOST_VERSIONS} versions of \"{}\" are kept. Restoring one changes the window, and not yet the file.",
                        self.file_name
                    )
                },
            );
            ui.add_space(6.0);
            let mut choice = None;
            Grid::new("versions").striped(true).spacing([16.0, 6.0]).max_col_width(240.0).show(ui, |ui| {
                for (number, Row { saved, summary, project }) in (1..).zip(&self.rows) {
                    ui.add(egui::Label::new(saved).extend());
                    ui.weak(summary);
                    if let Some(project) = project {
                        let title = format!("the version of {saved}");
                        if ui.button("Compare").accessible_name(format!("Compare version {number}")).clicked()
                        {
                            choice = Some(Choice::Compare(title.clone(), project.clone()));
                        }
                        let restore = ui.add_enabled(!is_running, Button::new("Restore"));
                        if restore
                            .accessible_name(format!("Restore version {number}"))
                            .on_disabled_hover_text("Go back to Edit first")
                            .clicked()
                        {
                            choice = Some(Choice::Restore(title, project.clone()));
                        }
                    }
                    ui.end_row();
                }
            });
            match (buttons::<()>(ui, false, &[]), choice) {
                (_, Some(choice)) => Answer::Given(choice),
                (Answer::Pending, None) => Answer::Pending,
                _ => Answer::Cancelled,
            }
        })
    }
}
