//! The `never` rules, and what the prover says of them.

use egui::{Id, Ui};
use lucide_icons::Icon;

use super::test_run::{Proved, Run};
use crate::prove::{SCOPE, Verdict};
use crate::relay::Place;
use crate::ui::scene::action::Action;
use crate::ui::scene::{Request, Scene};
use crate::ui::widgets;
use crate::ui::widgets::fields::Field;
use crate::ui::widgets::theme::Colours;
use crate::ui::workspace::kinds::profile;

pub fn rules(ui: &mut Ui, scene: &mut Scene, proofs: &mut Option<Run<Proved>>) {
    widgets::section(ui, "Rules");
    widgets::note(ui, "What must never be true. Tests and the simulator check each rule after every scan.");
    let profile = profile(scene.project().kind());
    let present = scene.project().checks().rules.clone();
    let mut rules = Vec::new();
    // The empty row at the end takes a new rule.
    for (index, rule) in present.iter().map(String::as_str).chain([""]).enumerate() {
        ui.horizontal(|ui| {
            ui.label("never");
            let name = format!("Rule {}", index + 1);
            let field = Field::new(Id::unique(("rule", index)), &name)
                .hint(profile.rule_hint)
                .help("Bits, joined with &, |, ! and brackets");
            let text = field
                .width(ui.available_width() - 50.0)
                .text(ui, rule)
                .map_or_else(|| rule.to_owned(), |text| text.trim().to_owned());
            let removed = index < present.len()
                && widgets::icon_button(ui, Icon::X, &format!("Delete rule {}", index + 1)).clicked();
            if index == present.len()
                && !text.is_empty()
                && ui.input(|input| input.key_pressed(egui::Key::Enter))
            {
                crate::ui::widgets::fields::begin(ui.ctx(), Id::unique(("rule", index + 1)), "");
            }
            let was_emptied = text.is_empty() && (text != rule || index == present.len());
            rules.extend((!removed && !was_emptied).then_some(text));
        });
        widgets::findings(
            ui,
            scene.document.findings().iter().filter(|finding| finding.place == Place::Rule(index)),
        );
        proofs
            .as_ref()
            .and_then(|run| run.results.get(index))
            .into_iter()
            .for_each(|proved| verdict(ui, scene, index, proved));
    }
    if profile.own_actions.contains(&Action::Prove) {
        ui.horizontal(|ui| {
            scene.controls.button(ui, Action::Prove);
            if proofs.as_ref().is_some_and(|run| !run.is_done()) {
                ui.spinner();
                ui.button("Cancel")
                    .accessible_name("Cancel the proof")
                    .on_hover_text("End the search")
                    .clicked()
                    .then(|| proofs.take());
            }
        });
        proofs.is_some().then(|| widgets::note(ui, format!("{SCOPE}.")));
    }
    if rules != present {
        scene.document.edit(|project| project.checks_mut().rules = rules);
    }
}

fn verdict(ui: &mut Ui, scene: &mut Scene, index: usize, (verdict, timeline): &Proved) {
    let colours = Colours::of(ui);
    let look = match verdict {
        Verdict::Proved(_) => (Icon::ShieldCheck, colours.power),
        Verdict::Violated(..) => (Icon::ShieldX, colours.error),
        Verdict::Undecided(_) => (Icon::ShieldQuestionMark, colours.warning),
    };
    let remark = verdict.remark(scene.project()).map(|remark| format!(": {remark}")).unwrap_or_default();
    widgets::message(ui, look, &format!("{}{remark}.", widgets::capitalised(verdict.word())));
    if let (Verdict::Violated(test, _), Some(timeline)) = (verdict, timeline) {
        ui.horizontal(|ui| {
            let button = |ui: &mut Ui, label: &str, help| {
                ui.button(label)
                    .accessible_name(format!("{label}, rule {}", index + 1))
                    .on_hover_text(help)
                    .clicked()
            };
            button(ui, "Show how", "Open the simulator where the rule breaks, with the trace up to there")
                .then(|| scene.ask(Request::Replay(Box::new(timeline.clone()))));
            button(ui, "Add as a test", "Keep these steps in the project")
                .then(|| scene.document.edit(|project| project.checks_mut().tests.push(test.clone())));
        });
    }
}
