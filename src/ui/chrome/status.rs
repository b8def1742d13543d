//! The status bar: mode, time, capacity and link.

use egui::{Align, Frame, Label, Layout, Margin, Panel, ProgressBar, RichText, Ui};

use crate::online::{DeviceInfo, Health};
use crate::project::Project;
use crate::relay::fbd::Budget;
use crate::relay::{Logic, Program};
use crate::stepper::Assembly;
use crate::trace::format_time;
use crate::ui::document::Document;
use crate::ui::live::{LiveView, Mode};
use crate::ui::scene::action::Action;
use crate::ui::scene::{Controls, Request};
use crate::ui::widgets::counted;
use crate::ui::widgets::theme::Colours;

pub fn status_bar(ui: &mut Ui, controls: &mut Controls, live: &LiveView, document: Option<&Document>) {
    let colours = Colours::of(ui);
    let (fill, ink) = if live.mode == Mode::Edit {
        (colours.panel, colours.weak)
    } else {
        (colours.mode(live.mode), colours.on_strong)
    };
    let text = |text: String| RichText::new(text).color(ink);
    let frame = Frame::new().fill(fill).inner_margin(Margin::symmetric(10, 0));
    Panel::bottom("status").frame(frame).exact_size(26.0).show(ui, |ui| {
        ui.horizontal_centered(|ui| {
            ui.spacing_mut().item_spacing.x = 18.0;
            if let Some(document) = document {
                ui.label(text(mode(live)));
                if let Some(simulator) = &live.simulator {
                    ui.label(text(format_time(simulator.time)).monospace()).on_hover_text("Virtual time");
                }
                let figures = match document.project() {
                    Project::Relay(own) => capacity(&own.program).into(),
                    Project::Stepper(_) => vec![(
                        format!("{} of {} steps", document.assembly().stored().len(), Assembly::MOST_STEPS),
                        "Up to END",
                    )],
                };
                for (figure, help) in figures {
                    ui.label(text(figure)).on_hover_text(help);
                }
            }
            let forces = live
                .status()
                .and_then(|status| status.reading.as_ref())
                .map_or(0, |reading| reading.snapshot.forces.len());
            if forces > 0 && live.mode != Mode::Online {
                let warning = RichText::new(format!(" {} forced in the device ", counted(forces, "value")));
                ui.label(warning.color(colours.on_strong).background_color(colours.forced))
                    .on_hover_text("Go online to see which");
                controls.add(ui, Action::ReleaseAll, egui::Button::new("Release all").small());
            }
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                match live.status().and_then(|status| status.transfer) {
                    None => drop(ui.add(Label::new(text(link(live))).truncate())),
                    Some(progress) => {
                        if ui.small_button("Cancel").on_hover_text("End the transfer").clicked() {
                            controls.ask(Request::CancelTransfer);
                        }
                        ui.add(
                            ProgressBar::new(progress.done as f32 / progress.total as f32)
                                .desired_width(160.0)
                                .desired_height(12.0),
                        );
                        ui.label(text(progress.stage.label().to_owned()));
                    }
                }
            });
        });
    });
}

fn capacity(program: &Program) -> [(String, &'static str); 2] {
    let (budget, family) = (Budget::of(program), program.model.family);
    match &program.logic {
        Logic::Fbd(_) => [
            (format!("{} of {} blocks", budget.blocks, family.blocks()), "Gates and function blocks"),
            (
                format!("{} of {} bytes", budget.bytes, family.block_bytes()),
                "The memory that the blocks take",
            ),
        ],
        Logic::Ladder(ladder) => [
            (format!("{} of {} lines", ladder.len(), program.max_lines()), "Up to the last line in use"),
            (format!("free space {}", program.free_space()), "Cells and coils still empty"),
        ],
    }
}

fn mode(live: &LiveView) -> String {
    let name = match live.mode {
        Mode::Edit => return "EDITING".to_owned(),
        Mode::Simulate if live.simulator.as_ref().is_some_and(|simulator| simulator.paused) => "PAUSED",
        Mode::Simulate => "SIMULATING",
        Mode::Online => "ONLINE",
    };
    match live.snapshot.as_ref().filter(|_| live.is_current()) {
        Some(snapshot) => format!("{name}, {}", if snapshot.running { "RUN" } else { "STOP" }),
        None => format!("{name}, mode unknown"),
    }
}

fn link(live: &LiveView) -> String {
    let Some((endpoint, status)) = &live.link else { return "no device".to_owned() };
    match &status.health {
        Health::Connecting => format!("connecting to {endpoint}"),
        Health::Down(why) if live.mode != Mode::Online => format!("no link: {why}"),
        Health::Down(_) => format!("no link to {endpoint}; trying again"),
        Health::Up => {
            let kind = match status.device_info() {
                Some(DeviceInfo::Soft { model, .. }) => format!("soft relay {model}"),
                Some(DeviceInfo::Stepper(_)) => "stepper controller".to_owned(),
                _ => "iSmart or SG2".to_owned(),
            };
            format!("{kind}, {endpoint}, {}", if status.armed { "armed" } else { "read-only" })
        }
    }
}
