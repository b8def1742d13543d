//! The project's tests: their list, their steps and their results.

use egui::{Button, Context, Id, ScrollArea, Ui, vec2};
use lucide_icons::Icon;

use super::rules::rules;
use super::test_run::{Proved, Run, Tested};
use crate::project::Test;
use crate::relay::{Finding, Place};
use crate::ui::document::Document;
use crate::ui::scene::action::Action;
use crate::ui::scene::{Request, Scene};
use crate::ui::widgets::fields::Field;
use crate::ui::widgets::theme::{self, Colours};
use crate::ui::widgets::{self, section, sentence};

#[derive(Default)]
pub struct TestsTab {
    chosen: usize,
    run: Option<Run<Tested>>,
    proofs: Option<Run<Proved>>,
}

impl TestsTab {
    pub fn choose(&mut self, test: usize) {
        self.chosen = test;
    }

    pub fn start(&mut self, proves: bool, document: &Document, ctx: &Context) -> Result<(), Vec<Finding>> {
        if proves {
            Run::of_rules(document, ctx).map(|run| self.proofs = Some(run))
        } else {
            Run::of_tests(document, ctx).map(|run| self.run = Some(run))
        }
    }

    fn result(&self, test: usize) -> Option<&Tested> {
        self.run.as_ref()?.results.get(test)
    }

    pub fn show(&mut self, ui: &mut Ui, scene: &mut Scene) {
        Run::collect(&mut self.run, scene.document);
        self.proofs.iter_mut().for_each(|proofs| proofs.follow(scene.document));
        Run::collect(&mut self.proofs, scene.document);
        self.chosen = self.chosen.min(scene.project().checks().tests.len().saturating_sub(1));
        ui.spacing_mut().item_spacing.x = 18.0;
        ui.columns_const(|[left, right]| {
            // The editor comes first, so that its fields hand over their text before another test is chosen.
            for (ui, is_list) in [(right, false), (left, true)] {
                ui.spacing_mut().item_spacing.x = 6.0;
                ScrollArea::vertical().id_salt(is_list).auto_shrink(false).show(ui, |ui| {
                    ui.with_layout(egui::Layout::top_down(egui::Align::Min), |ui| {
                        if is_list {
                            self.list(ui, scene);
                            rules(ui, scene, &mut self.proofs);
                            self.coverage(ui, scene);
                        } else {
                            self.editor(ui, scene);
                        }
                    });
                });
            }
        });
    }

    fn list(&mut self, ui: &mut Ui, scene: &mut Scene) {
        let colours = Colours::of(ui);
        section(ui, "Tests");
        ui.horizontal_wrapped(|ui| {
            let run = Button::new((theme::icon(Icon::ListChecks), "Run all"));
            if scene
                .controls
                .action_states
                .add(ui, Action::RunTests, run)
                .accessible_name("Run all tests")
                .clicked()
            {
                scene.ask(Request::Do(Action::RunTests));
            }
            if ui
                .button((theme::icon(Icon::Plus), "Add"))
                .accessible_name("Add a test")
                .on_hover_text("Add a test")
                .clicked()
            {
                self.chosen = scene.project().checks().tests.len();
                let test = Test { name: format!("test {}", self.chosen + 1), steps: [].into() };
                scene.document.edit(|project| project.checks_mut().tests.push(test));
            }
            scene.controls.button(ui, Action::RecordTest);
            if let Some(run) = &self.run {
                ui.label(run.summary());
                if !run.is_done() && ui.button("Cancel").on_hover_text("End the run").clicked() {
                    self.run = None;
                }
            }
        });
        if scene.project().checks().tests.is_empty() {
            widgets::note(
                ui,
                "A test operates the inputs, lets time pass and says what it expects. It is saved with the project.",
            );
        }
        for (index, test) in scene.project().checks().tests.iter().enumerate() {
            let (icon, colour, state) = match self.result(index) {
                None => (Icon::CircleDashed, colours.weak, "not run"),
                Some(Tested { failure: None, .. }) => (Icon::CircleCheck, colours.power, "passed"),
                Some(_) => (Icon::CircleX, colours.error, "failed"),
            };
            let row = Button::selectable(
                index == self.chosen,
                (theme::icon(icon).color(colour), &test.name, egui::Atom::grow()),
            );
            let row = ui.add(row.truncate().min_size(vec2(ui.available_width(), 0.0)));
            if row
                .accessible_name(format!("{}: {state}", test.name))
                .on_hover_text(widgets::capitalised(state))
                .clicked()
            {
                self.chosen = index;
            }
        }
    }

    fn coverage(&self, ui: &mut Ui, scene: &mut Scene) {
        const MOST_SHOWN: usize = 100;
        let Some((gaps, count)) = self.run.as_ref().and_then(|run| run.results.last()?.gaps.as_ref()) else {
            return;
        };
        section(ui, "Coverage");
        ui.label(format!("The tests exercise {} of {count} contacts and coils.", count - gaps.len()));
        for (place, lack) in gaps.iter().take(MOST_SHOWN) {
            let row =
                Button::new((egui::RichText::new(widgets::capitalised(&place.to_string())).weak(), lack))
                    .frame_when_inactive(false)
                    .truncate();
            ui.add(row)
                .accessible_name(format!("{place}: {lack}"))
                .on_hover_text("Go there")
                .clicked()
                .then(|| scene.ask(Request::GoTo(*place)));
        }
    }

    fn editor(&mut self, ui: &mut Ui, scene: &mut Scene) {
        let (index, colours) = (self.chosen, Colours::of(ui));
        let Some(mut test) = scene.project().checks().tests.get(index).cloned() else { return };
        section(ui, &format!("Test {}", index + 1));
        let deleted = ui.horizontal(|ui| {
            let field = Field::new(Id::unique(("test name", index)), "Name of the test")
                .width(ui.available_width() - 50.0);
            if let Some(name) = field.text(ui, &test.name) {
                name.trim().clone_into(&mut test.name);
            }
            widgets::icon_button(ui, Icon::Trash2, "Delete this test").clicked()
        });
        if let Some((failure, timeline)) = self.result(index).and_then(|result| result.failure.as_ref()) {
            let step = test.steps.get(failure.step).map_or("", String::as_str);
            widgets::message(
                ui,
                (Icon::CircleX, colours.error),
                &sentence(&format!("step {}, `{step}`, failed {failure}", failure.step + 1)),
            );
            let button = ui
                .button("Show that moment")
                .on_hover_text("Open the simulator there, with the test's trace");
            button.clicked().then(|| scene.ask(Request::Replay(Box::new(timeline.clone()))));
        }
        let field = Field::new(Id::unique(("test steps", index)), "Steps of the test")
            .hint("One step on each line")
            .code(8);
        if let Some(text) = field.text(ui, &test.steps.join("\n")) {
            test.steps =
                text.lines().map(str::trim).filter(|step| !step.is_empty()).map(str::to_owned).collect();
        }
        for finding in scene.document.findings().iter() {
            if let Place::Step { test: owner, step } = finding.place
                && owner == index
            {
                widgets::message(
                    ui,
                    colours.severity(finding.severity),
                    &sentence(&format!(
                        "step {}, `{}`: {}",
                        step + 1,
                        test.steps.get(step).map_or("", String::as_str),
                        finding.message
                    )),
                );
            }
        }
        section(ui, "Steps look like this");
        widgets::note(ui, crate::scenario::example_steps(scene.project()).join("  ·  "));
        if deleted.inner {
            scene.document.edit(|project| drop(project.checks_mut().tests.remove(index)));
        } else if scene.project().checks().tests[index] != test {
            scene.document.edit(|project| project.checks_mut().tests[index] = test);
        }
    }
}
