//! The ways in which a project can reach an iSmart or SG2, and the bridge ladder that one of them needs.

use egui::{Button, Context, Label, RichText, Ui};

use super::{Answer, buttons, modal};
use crate::exchange::print::Section;
use crate::exchange::vendor;
use crate::project::RelayProject;
use crate::relay::keypad::KeypadSheet;
use crate::relay::network::{FieldDevice, FieldModule};
use crate::relay::{Address, Finding, Kind, Model, check};
use crate::ui::widgets::theme::Colours;
use crate::ui::widgets::{counted, fixed_width, sentence};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum DownloadRoute {
    VendorFile,
    Keypad,
    Bridge,
    Parameters,
}

/// What a route means for this project, or what stands in its way.
type Feasibility = Result<String, String>;

pub struct Routes([(DownloadRoute, &'static str, Feasibility); 4]);

/// The row that makes the relay with this ID the project's terminals.
pub fn bridge_row(model: &'static Model, id: u8) -> FieldModule {
    let first = [Kind::I, Kind::Q].map(|kind| Some(Address::fixed(kind, 1)));
    FieldModule { device: FieldDevice::Bridge(model), id, first }
}

fn first_of(obstacles: &[Finding]) -> String {
    let more =
        if obstacles.len() > 1 { format!(". There are {} more", obstacles.len() - 1) } else { String::new() };
    obstacles.first().map(|first| format!("{}: {}{more}", first.place, first.message)).unwrap_or_default()
}

fn through_the_editor(project: &RelayProject) -> Feasibility {
    let exported = vendor::export(project, vendor::nearest_model(project.program.model))
        .map_err(|found| first_of(&found))?;
    let redrawn = if exported.redrawn.is_empty() { "" } else { " Some rungs are redrawn for it." };
    Ok(format!("Open the file in the vendor's free editor, and download from there.{redrawn}"))
}

fn through_the_keypad(project: &RelayProject) -> Feasibility {
    Section::KeypadEntry.obstacle(&project.clone().into()).map_or(Ok(()), Err)?;
    let lines = counted(project.program.ladder().len(), "line");
    let left = KeypadSheet::of(&project.program)
        .unkeyable
        .into_iter()
        .filter_map(|point| Some(point.split('.').next()?.to_owned()));
    Ok(match left.collect::<Vec<_>>().join("; ") {
        left if left.is_empty() => format!("Key in {lines} and the settings from a printed checklist."),
        left => format!("Key in {lines} from a printed checklist. The keypad cannot enter {left}."),
    })
}

fn as_terminals(project: &RelayProject) -> Feasibility {
    let (model, modules) = (project.program.model, &project.program.network.modules);
    let step = match modules.iter().any(FieldModule::is_bridge) {
        true => "",
        false if !model.rs485 => {
            return Err(format!("the {} has no RS-485 port. Choose a model with one", model.name));
        }
        false if !modules.is_empty() => {
            return Err(
                "the project has other field modules. Add the relay to them in the Network tab".to_owned()
            );
        }
        false => " This adds the relay to the project's field modules.",
    };
    Ok(format!(
        "A soft relay runs the program, on a computer that stays connected. The relay gets a short bridge ladder once, and lends its inputs and outputs.{step}"
    ))
}

fn offer(ui: &mut Ui, label: &str, feasibility: &Feasibility) -> bool {
    ui.separator();
    ui.horizontal_top(|ui| {
        let button = Button::new(label).min_size(egui::vec2(190.0, 26.0));
        let is_chosen = fixed_width(ui, 200.0, |ui| ui.add_enabled(feasibility.is_ok(), button).clicked());
        let text = match feasibility {
            Ok(text) => RichText::new(text),
            Err(why) => {
                RichText::new(format!("Not possible. {}", sentence(why))).color(Colours::of(ui).warning)
            }
        };
        ui.add(Label::new(text).wrap());
        is_chosen
    })
    .inner
}

impl Routes {
    pub fn of(project: &RelayProject, is_linked: bool) -> Self {
        let errors: Vec<_> = check(&project.program).into_iter().filter(Finding::is_error).collect();
        let unless_wrong = |feasibility| if errors.is_empty() { feasibility } else { Err(first_of(&errors)) };
        let parameters = match is_linked {
            true => {
                Ok("Write presets and system settings to a relay that has this logic already.".to_owned())
            }
            false => Err("connect to the relay first".to_owned()),
        };
        Self([
            (
                DownloadRoute::VendorFile,
                "File for the vendor's editor…",
                unless_wrong(through_the_editor(project)),
            ),
            (DownloadRoute::Keypad, "Keypad-entry sheet…", unless_wrong(through_the_keypad(project))),
            (DownloadRoute::Bridge, "Bridge mode…", unless_wrong(as_terminals(project))),
            (DownloadRoute::Parameters, "Parameters only…", unless_wrong(parameters)),
        ])
    }

    pub fn show(&self, ctx: &Context) -> Answer<DownloadRoute> {
        modal(ctx, "Get the program into the relay", 660.0, |ui| {
            ui.label("The protocol that loads logic into an iSmart or SG2 is not published, so it has to go another way.");
            let chosen = self.0.iter().filter(|(_, label, feasibility)| offer(ui, label, feasibility)).last();
            let closed = buttons(ui, false, &[]);
            chosen.map_or(closed, |&(route, ..)| Answer::Given(route))
        })
    }
}

/// Answers with one of the bridge ladders, and how it is to reach its relay.
pub fn show_bridges(ctx: &Context, bridges: &[RelayProject]) -> Answer<(DownloadRoute, usize)> {
    modal(ctx, "The bridge ladder", 660.0, |ui| {
        ui.label("It replaces the program in the relay. It copies M01 to M08 to the outputs, and turns them off about 1 s after the link is lost. Put it in once and start the relay. When you commission it, pull the cable and check that each output goes off.");
        let mut chosen = None;
        for (index, bridge) in bridges.iter().enumerate() {
            let (network, model) = (&bridge.program.network, bridge.program.model.name);
            let (baud, format) = network.line_settings();
            ui.add_space(6.0);
            ui.strong(format!("{model} at ID {}, {baud} baud, {format}", network.id));
            ui.push_id(index, |ui| {
                if offer(ui, "File for the vendor's editor…", &through_the_editor(bridge)) {
                    chosen = Some((DownloadRoute::VendorFile, index));
                }
                if offer(ui, "Keypad-entry sheet…", &through_the_keypad(bridge)) {
                    chosen = Some((DownloadRoute::Keypad, index));
                }
            });
        }
        ui.separator();
        ui.label("Then disconnect from the relay, and download this project to a soft relay whose field port leads to it. To try it from here, simulate and choose Arm field I/O.");
        let closed = buttons(ui, false, &[]);
        chosen.map_or(closed, Answer::Given)
    })
}
