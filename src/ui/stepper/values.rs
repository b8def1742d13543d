//! Live values of operands: in words, as controls, and in the watch list.

use egui::{Button, Id, Label, RichText, ScrollArea, Ui};
use lucide_icons::Icon;

use crate::online::stepper::ControllerCommand;
use crate::stepper::{Command, Instruction, Probe, Width, special};
use crate::ui::live::{LiveView, Mode};
use crate::ui::scene::{Request, StepperScene};
use crate::ui::widgets;
use crate::ui::widgets::fields::Field;
use crate::ui::widgets::theme::Colours;

pub fn value(live: &LiveView, probe: Probe) -> String {
    let age = live.stale.map(|age| format!(", as of {} s ago", age.as_secs())).unwrap_or_default();
    live.operand(probe).map_or("unknown".to_owned(), |raw| probe.format(raw) + &age)
}

pub fn label(scene: &StepperScene, probe: Probe) -> String {
    scene.project().program.symbols.label(probe)
}

/// Such as `LD X0. Start (X0), input: on`.
pub fn described(scene: &StepperScene, instruction: &Instruction) -> String {
    instruction.probes().fold(instruction.to_string(), |text, probe| {
        let state = if scene.live.mode == Mode::Edit {
            String::new()
        } else {
            format!(": {}", value(scene.live, probe))
        };
        format!("{text}\n{}, {}{state}", label(scene, probe), special::description(probe.address))
    })
}

pub fn write(probe: Probe, raw: i32) -> Request {
    Request::Order(ControllerCommand::Command(Command::Write(probe, raw)))
}

/// Its value, and the means to write it once.
pub fn controls(ui: &mut Ui, scene: &mut StepperScene, probe: Probe) {
    let (colours, live, raw) = (Colours::of(ui), scene.live, scene.live.operand(probe));
    let colour = if !live.is_current() || raw.is_none() {
        colours.unpowered
    } else if probe.width == Width::Bit && raw == Some(1) {
        colours.power
    } else {
        colours.text
    };
    let shown = widgets::fixed_width(ui, 90.0, |ui| {
        ui.add(Label::new(RichText::new(value(live, probe)).color(colour)).truncate())
    });
    shown.accessible_name(format!("Value of {probe}: {}", value(live, probe)));
    if special::is_read_only(probe.address) {
        return;
    }
    let added = ui.add_enabled_ui(live.can_write(), |ui| match probe.width {
        Width::Bit => {
            let button = ui
                .add_enabled(raw.is_some(), Button::new("Toggle"))
                .accessible_name(format!("Toggle {probe}"));
            button
                .on_hover_text("Change it over once. The program may change it back")
                .clicked()
                .then(|| (probe, i32::from(raw == Some(0))))
        }
        _ => Field::new(ui.scope_id().with(probe.to_string()), &format!("New value of {probe}"))
            .hint("Set value")
            .help("Type a value and press Enter")
            .width(72.0)
            .order(ui, "", |text| probe.read_value(text)),
    });
    added.inner.into_iter().for_each(|(probe, raw)| scene.ask(write(probe, raw)));
}

pub fn set_watched(scene: &mut StepperScene, probe: Probe, is_watched: bool) {
    scene.document.edit(|project| {
        project.program.watch.retain(|&other| other != probe);
        project.program.watch.extend(is_watched.then_some(probe));
    });
}

pub fn watch(ui: &mut Ui, scene: &mut StepperScene) {
    let program = scene.project().program.clone();
    ScrollArea::both().id_salt("watch").min_scrolled_height(0.0).auto_shrink(false).show(ui, |ui| {
        ui.spacing_mut().item_spacing.y = 2.0;
        for &probe in &program.watch {
            ui.horizontal(|ui| {
                if widgets::icon_button(ui, Icon::X, &format!("Remove {probe} from the list")).clicked() {
                    set_watched(scene, probe, false);
                }
                let name = Some(program.symbols.name(probe.address))
                    .filter(|name| !name.is_empty())
                    .unwrap_or(special::description(probe.address));
                widgets::fixed_width(ui, 220.0, |ui| {
                    ui.add(Label::new(format!("{probe}  {name}")).truncate())
                });
                (scene.live.mode != Mode::Edit).then(|| controls(ui, scene, probe));
            });
        }
        let field = Field::new(Id::unique("add to watch"), "Add to the watch list")
            .hint("Watch M0, D10, D10:32, D10:f or a name")
            .width(260.0);
        field
            .value(ui, "", |text| Probe::parse(text, |word| program.symbols.resolve(word)))
            .into_iter()
            .for_each(|probe| set_watched(scene, probe, true));
    });
}
