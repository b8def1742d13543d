//! How the editors and panels share the window.

use egui::{CentralPanel, Frame, Margin, Panel, ScrollArea, Ui};

use super::{Drawer, Editors, Region, Tab};
use crate::ui::live::Mode;
use crate::ui::scene::Scene;
use crate::ui::widgets::theme::Colours;
use crate::ui::{chrome, panels, widgets};

/// In a narrower window the diagram needs the palette's room, and the tabs the whole width.
const WIDTH_FOR_PALETTE: f32 = 860.0;
/// In a lower one the drawer starts as its tabs alone.
const HEIGHT_FOR_DRAWER: f32 = 320.0;

impl Editors {
    pub fn show(&mut self, ui: &mut Ui, scene: &mut Scene, keys_are_free: bool) {
        let (colours, mode) = (Colours::of(ui), scene.live.mode);
        let side = Frame::new().fill(colours.panel).inner_margin(10);
        let is_narrow = ui.available_width() <= WIDTH_FOR_PALETTE;
        let can_draw = self.tab == Tab::Program && mode == Mode::Edit;
        if self.tab == Tab::Program
            && keys_are_free
            && !self.is_typing()
            && ui.input(|input| input.key_pressed(egui::Key::Escape))
        {
            self.find.close();
        }
        self.own.read_keys(ui, scene, self.tab, keys_are_free);
        if mode != Mode::Edit {
            chrome::mode_strip(ui, scene);
        }
        if is_narrow {
            self.tab_row(ui, scene, side);
            self.drawer_panel(ui, scene, side);
        }
        if self.tab == Tab::Program || (mode != Mode::Edit && self.tab != Tab::Comparison) {
            Panel::right("inspector").frame(side).default_size(310.0).size_range(306.0..=480.0).show(
                ui,
                |ui| {
                    if is_narrow && can_draw {
                        let parts = [
                            (false, "Inspector", "What is selected"),
                            (true, "Palette", "What can be drawn"),
                        ];
                        self.prefers_palette =
                            widgets::choice(ui, self.prefers_palette, &parts).unwrap_or(self.prefers_palette);
                        if self.prefers_palette {
                            return self.own.show(ui, scene, Region::Palette);
                        }
                    }
                    ScrollArea::vertical().min_scrolled_height(0.0).auto_shrink(false).show(ui, |ui| {
                        if mode != Mode::Edit {
                            self.own.show(ui, scene, Region::Front);
                        }
                        if self.tab == Tab::Program {
                            self.own.show(ui, scene, Region::Inspector);
                        }
                    });
                },
            );
        }
        // Above the palette, so that the tabs stay where they are when it goes.
        if !is_narrow {
            self.tab_row(ui, scene, side);
        }
        if can_draw && !is_narrow {
            Panel::left("palette")
                .frame(side)
                .default_size(176.0)
                .size_range(150.0..=300.0)
                .show(ui, |ui| self.own.show(ui, scene, Region::Palette));
        }
        if !is_narrow {
            self.drawer_panel(ui, scene, side);
        }
        let margin = if matches!(self.tab, Tab::Program | Tab::Translation) { 0 } else { 14 };
        let fill = if self.tab == Tab::Program { colours.canvas } else { colours.panel };
        CentralPanel::no_frame().frame(Frame::new().fill(fill).inner_margin(margin)).show(
            ui,
            |ui| match self.tab {
                Tab::Program => {
                    self.find.show(ui, scene.document);
                    let found = self.find.matches(scene.project());
                    self.own.show(ui, scene, Region::Program(found));
                }
                Tab::Comparison => {
                    if !self.comparison.as_mut().is_some_and(|comparison| comparison.show(ui, scene.document))
                    {
                        (self.tab, self.comparison) = (Tab::Program, None);
                    }
                }
                Tab::Tests => self.tests.show(ui, scene),
                tab => self.own.show(ui, scene, Region::Tab(tab)),
            },
        );
    }

    fn tab_row(&mut self, ui: &mut Ui, scene: &mut Scene, side: Frame) {
        let is_list = scene.project().has_list();
        Panel::top("tabs").frame(side.inner_margin(Margin::symmetric(10, 0))).show(ui, |ui| {
            ui.horizontal(|ui| {
                for tab in self.tabs() {
                    widgets::tab(
                        ui,
                        tab == self.tab,
                        |ui, button| scene.controls.add(ui, tab.action(), button),
                        match (tab, is_list) {
                            (Tab::Translation, true) => "As a ladder",
                            (Tab::Translation, false) => "As a list",
                            _ => tab.action().label(),
                        },
                    );
                }
            });
        });
    }

    fn drawer_panel(&mut self, ui: &mut Ui, scene: &mut Scene, side: Frame) {
        let tallest = (ui.available_height()
            * if ui.available_height() < HEIGHT_FOR_DRAWER { 0.75 } else { 0.6 })
        .max(60.0);
        let drawer =
            Panel::bottom("drawer").frame(side.inner_margin(Margin::symmetric(10, 4))).resizable(true);
        let lowest = if std::mem::take(&mut self.opens_drawer) {
            tallest.min(if matches!(self.drawer, Drawer::Traffic | Drawer::Trace) { 230.0 } else { 110.0 })
        } else {
            34.0
        };
        let usual = if ui.available_height() < HEIGHT_FOR_DRAWER { 36.0 } else { 128.0 };
        drawer.default_size(usual).size_range(lowest..=tallest).show(ui, |ui| {
            self.drawer(ui, scene);
            // A panel shrinks to what it holds, and would stay so.
            ui.take_available_height();
        });
    }

    fn drawer(&mut self, ui: &mut Ui, scene: &mut Scene) {
        let problems = format!("Problems ({})", scene.document.findings().len());
        let sent = scene.live.snapshot.as_ref().map_or(0, |snapshot| snapshot.messages.len());
        let messages = format!("Messages ({sent})");
        ui.horizontal(|ui| {
            for (drawer, label, help) in [
                (Drawer::Problems, problems.as_str(), "What is wrong with the program"),
                (Drawer::Watch, "Watch", "The values that you follow, and all forces"),
                (Drawer::Trace, "Trace", "The terminals and the watch list over time"),
                (Drawer::Uses, "Cross-reference", "What writes and what reads the selected address"),
                (Drawer::Messages, messages.as_str(), "The text messages that screens would send"),
                (Drawer::Devices, "Devices", "The emulated devices that MU blocks talk to"),
                (Drawer::Log, "Data log", "What the simulated relay has recorded"),
                (Drawer::Traffic, "Traffic", "Each request to the device, and its reply"),
            ] {
                let is_idle = match drawer {
                    Drawer::Messages if sent > 0 => false,
                    Drawer::Messages | Drawer::Devices | Drawer::Log => {
                        !self.own.fills(drawer, scene.project())
                    }
                    _ => false,
                };
                if is_idle && drawer != self.drawer {
                    continue;
                }
                let add = |ui: &mut Ui, button| ui.add(button).on_hover_text(help).clicked();
                if widgets::tab(ui, drawer == self.drawer, add, label) {
                    (self.drawer, self.opens_drawer) = (drawer, true);
                }
            }
        });
        match self.drawer {
            _ if ui.available_height() < 10.0 => {}
            Drawer::Problems => panels::problems(ui, scene),
            Drawer::Trace => self.trace.show(ui, scene),
            Drawer::Traffic => self.traffic.show(ui, scene),
            drawer => self.own.show(ui, scene, Region::Drawer(drawer, self.tab)),
        }
    }
}
