//! The `never` rules.

use egui::{Id, Ui};
use lucide_icons::Icon;

use crate::relay::Place;
use crate::ui::fields::Field;
use crate::ui::scene::Scene;
use crate::ui::widgets;

pub fn rules(ui: &mut Ui, scene: &mut Scene) {
    widgets::section(ui, "Rules");
    widgets::note(ui, "What must never be true. Tests and the simulator check each rule after every scan.");
    let present = scene.project().rules.clone();
    let mut rules = Vec::new();
    // The empty row at the end takes a new rule.
    for (index, rule) in present.iter().map(String::as_str).chain([""]).enumerate() {
        ui.horizontal(|ui| {
            ui.label("never");
            let name = format!("Rule {}", index + 1);
            let field = Field::new(Id::unique(("rule", index)), &name)
                .hint("Add a rule, such as Q01 & Q02")
                .help("Bits, joined with &, |, ! and brackets");
            let text = field
                .width(ui.available_width() - 50.0)
                .text(ui, rule)
                .map_or_else(|| rule.to_owned(), |text| text.trim().to_owned());
            let removed = index < present.len()
                && widgets::icon_button(ui, Icon::X, &format!("Delete rule {}", index + 1)).clicked();
            let was_emptied = text.is_empty() && (text != rule || index == present.len());
            rules.extend((!removed && !was_emptied).then_some(text));
        });
        widgets::findings(
            ui,
            scene.document.findings().iter().filter(|finding| finding.place == Place::Rule(index)),
        );
    }
    if rules != present {
        scene.document.edit(|project| project.rules = rules);
    }
}
