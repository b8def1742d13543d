//! The menu bar.

use egui::{Color32, MenuBar, Panel, Ui};
use lucide_icons::Icon;

use crate::project::{EXAMPLES, Language, Project};
use crate::ui::scene::action::Action::*;
use crate::ui::scene::preferences::Preferences;
use crate::ui::scene::{Controls, PendingAction, ProjectSource, Request};
use crate::ui::widgets::theme;
use crate::ui::workspace::Profile;
use crate::ui::workspace::kinds::profile;

pub fn menu_bar(ui: &mut Ui, controls: &mut Controls, preferences: &Preferences, project: Option<&Project>) {
    let is_fbd = project.is_some_and(|project| project.language() == Language::Fbd);
    let profile = profile(project.map(|project| project.kind()).unwrap_or_default());
    Panel::top("menu").show(ui, |ui| {
        MenuBar::new().ui(ui, |ui| {
            ui.spacing_mut().button_padding.x = 7.0;
            menu(ui, "File", |ui| file(ui, controls, preferences, profile));
            menu(ui, "Edit", |ui| {
                let lines = [InsertLine, DeleteLines, MoveUp, MoveDown, Comment, Rename];
                let clipboard = [Cut, Copy, Paste, Delete, SelectAll];
                let blocks = [Duplicate, CutWire, Comment, Rename];
                let layout = [AlignLeft, AlignRight, AlignTop, AlignBottom, Arrange];
                let own: [&[_]; 2] = if is_fbd { [&blocks, &layout] } else { [&lines, &[VendorKeys]] };
                controls.menu(ui, &[&[Undo, Redo], &clipboard, &[Find, FindNext], own[0], own[1]]);
            });
            menu(ui, "View", |ui| {
                let tabs: Vec<_> = profile.tabs.iter().map(|tab| tab.action()).chain([ShowTrace]).collect();
                controls.menu(
                    ui,
                    &[&tabs, &[ZoomIn, ZoomOut, ZoomReset, ZoomFit], &[LightTheme, DarkTheme, SystemTheme]],
                );
                // In line with the items above, which leave room for a tick.
                let blank = theme::icon(Icon::Check).color(Color32::TRANSPARENT);
                ui.menu_button((blank, "Size of everything"), scale)
                    .response
                    .accessible_name("Size of everything");
            });
            menu(ui, "Simulate", |ui| {
                let own = profile.simulate_menu;
                controls.menu(
                    ui,
                    &[
                        &[Simulate, Edit],
                        &[Pause, Scan, PowerCycle],
                        &[Run, Stop],
                        own[0],
                        own[1],
                        &[RunTests, RecordTest, Prove],
                    ],
                );
            });
            menu(ui, "Device", |ui| {
                let own = profile.device_menu;
                controls.menu(
                    ui,
                    &[
                        &[Connect, LocalDevice, Online, Disconnect],
                        &[Arm],
                        &[Download, Upload, CompareDevice],
                        own[0],
                        own[1],
                        &[Module],
                    ],
                );
            });
            menu(ui, "Help", |ui| controls.menu(ui, &[&[Reference, Shortcuts, Palette], &[About]]));
        });
    });
}

fn menu(ui: &mut Ui, title: &str, items: impl FnOnce(&mut Ui)) {
    let tallest = ui.ctx().content_rect().height() - 50.0;
    let scrolled = |ui: &mut Ui| {
        egui::ScrollArea::vertical().min_scrolled_height(tallest).max_height(tallest).show(ui, items)
    };
    ui.menu_button(title, scrolled).response.accessible_name(format!("{title} menu"));
}

fn file(ui: &mut Ui, controls: &mut Controls, preferences: &Preferences, profile: &Profile) {
    let open = |source| Request::CloseProject(PendingAction::Open(source));
    controls.menu(ui, &[&[New, NewFbd, NewStepper, Open]]);
    ui.add_enabled_ui(!preferences.recent.is_empty(), |ui| {
        ui.menu_button("Open recent", |ui| {
            for path in &preferences.recent {
                if ui.button(path.display().to_string()).clicked() {
                    controls.ask(open(ProjectSource::File(path.clone())));
                }
            }
        });
    });
    ui.menu_button("Open example", |ui| {
        for example in EXAMPLES {
            if ui.button(example.title).on_hover_text(example.summary).clicked() {
                controls.ask(open(ProjectSource::Example(example)));
            }
        }
    });
    controls.menu(
        ui,
        &[
            &[],
            &[Save, SaveAs, Versions, profile.change_language, Compare],
            profile.export_menu,
            &[ImportSymbols, ExportSymbols, ExportAddresses],
            &[Close, Quit],
        ],
    );
}

fn scale(ui: &mut Ui) {
    for factor in [1.0, 1.25, 1.5, 2.0] {
        if ui.radio(ui.ctx().zoom_factor() == factor, format!("{} %", factor * 100.0)).clicked() {
            ui.ctx().set_zoom_factor(factor);
        }
    }
}
