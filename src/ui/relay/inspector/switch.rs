//! What is wired to an input.

use std::mem::discriminant;
use std::time::Duration;

use egui::{Id, Ui};

use crate::project::listing::{format_duration, parse_duration};
use crate::project::{Actuator, RelayProject, format_pattern};
use crate::relay::{Address, Kind};
use crate::ui::scene::RelayScene;
use crate::ui::widgets::fields::{Field, parse_address};
use crate::ui::widgets::{self, choice, drop_down, row};

pub fn show(ui: &mut Ui, scene: &mut RelayScene, input: Address) {
    widgets::section(ui, "Wired to this input");
    let mut switch = scene.project().switch(input);
    let ([first, second], a_second) = (Address::PULSE_OUTPUTS, Duration::from_secs(1));
    let kinds = [
        (Actuator::Latching, "Switch", "Stays where it is put"),
        (Actuator::Momentary, "Push button", "Springs back when it is let go"),
        (
            Actuator::Pattern(vec![a_second; 2]),
            "Timed pattern",
            "Operates by itself in the simulator, over and over",
        ),
        (
            Actuator::Follows { output: first, delay: a_second },
            "Feedback contact",
            "Follows an output after a delay, in the simulator",
        ),
        (
            Actuator::Limit { towards: first, away: second, travel: 5 * a_second, starts_there: false },
            "Limit switch",
            "In the simulator, one output drives a load onto it and another drives it back",
        ),
    ];
    let present =
        kinds.iter().position(|(kind, ..)| discriminant(kind) == discriminant(&switch.actuator)).unwrap_or(0);
    let options = kinds
        .iter()
        .enumerate()
        .map(|(index, (_, name, help))| (index, (*name).to_owned(), (*help).to_owned()));
    if let Some(index) = row(ui, "Device", "How it is operated", |ui| {
        drop_down(ui, "Device on the input", ui.available_width(), (present, kinds[present].1), options)
    }) {
        switch.actuator = kinds[index].0.clone();
    }
    details(ui, scene.project(), input, &mut switch.actuator);
    let rests = [
        (false, "Off (NO)", "The input is on while it is operated"),
        (true, "On (NC)", "The input is off while it is operated"),
    ];
    let rest = row(ui, "At rest", "The input when nothing operates it", |ui| {
        choice(ui, switch.normally_closed, &rests)
    });
    switch.normally_closed = rest.unwrap_or(switch.normally_closed);
    if switch != scene.project().switch(input) {
        scene.document.edit(|project| project.set_switch(input, switch));
    }
}

fn details(ui: &mut Ui, project: &RelayProject, input: Address, actuator: &mut Actuator) {
    let bit = |ui: &mut Ui, label: &str, help: &str, bit: &mut Address| {
        let (name, parse) =
            (format!("{label} of {input}"), |text: &str| parse_address(project, text, Kind::has_contact));
        let field = Field::new(Id::unique((input, label)), &name).help(help);
        *bit = row(ui, label, help, |ui| {
            field.value_or_address(ui, &bit.to_string(), (project, Kind::can_latch), parse)
        })
        .unwrap_or(*bit);
    };
    let time = |ui: &mut Ui, label: &str, help: &str, time: &mut Duration| {
        let name = format!("{label} of {input}");
        let field = Field::new(Id::unique((input, label)), &name).help(help);
        *time = row(ui, label, help, |ui| field.value(ui, &format_duration(*time), parse_duration))
            .unwrap_or(*time);
    };
    match actuator {
        Actuator::Latching | Actuator::Momentary => {}
        Actuator::Pattern(times) => {
            let (name, help) =
                (format!("Times of {input}"), "At rest, operated, at rest, and so on, such as 3s,500ms");
            let field = Field::new(Id::unique((input, "pattern")), &name).help(help);
            if let Some(pattern) =
                row(ui, "Times", help, |ui| field.value(ui, &format_pattern(times), Actuator::pattern))
            {
                *actuator = pattern;
            }
        }
        Actuator::Follows { output, delay } => {
            bit(ui, "Follows", "The output that operates it", output);
            time(ui, "Delay", "How long it takes to follow, either way", delay);
        }
        Actuator::Limit { towards, away, travel, starts_there } => {
            bit(ui, "Towards", "The output that drives the load onto it", towards);
            bit(ui, "Away", "The output that drives the load back", away);
            time(ui, "Travel", "From one end to the other", travel);
            let starts = [
                (false, "Far end", "It is not operated at first"),
                (true, "On it", "It is operated at first"),
            ];
            *starts_there =
                row(ui, "Load starts", "", |ui| choice(ui, *starts_there, &starts)).unwrap_or(*starts_there);
        }
    }
}
