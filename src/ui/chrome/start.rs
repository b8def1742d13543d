//! The start screen.

use egui::{
    Align2, CentralPanel, Frame, Response, RichText, Role, ScrollArea, Sense, Stroke, StrokeKind, Ui,
    WidgetInfo, vec2,
};
use lucide_icons::Icon;

use crate::project::{EXAMPLES, Orphan};
use crate::ui::document::title_of;
use crate::ui::scene::action::Action;
use crate::ui::scene::preferences::Preferences;
use crate::ui::scene::{Controls, PendingAction, ProjectSource, Request};
use crate::ui::widgets;
use crate::ui::widgets::paint::fitted_text;
use crate::ui::widgets::theme::{self, Colours};

const WIDTH: f32 = 1240.0;

pub fn show(ui: &mut Ui, controls: &mut Controls, preferences: &Preferences, recovered: &[Orphan]) {
    CentralPanel::no_frame().frame(Frame::new().fill(Colours::of(ui).canvas)).show(ui, |ui| {
        let side = ((ui.available_width() - WIDTH) / 2.0).max(16.0);
        let (width, top) =
            (ui.available_width() - 2.0 * side, ((ui.available_height() - 600.0) / 3.0).max(12.0));
        ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            ui.add_space(top);
            ui.horizontal(|ui| {
                ui.add_space(side);
                ui.vertical(|ui| {
                    ui.set_width(width);
                    content(ui, controls, preferences, recovered);
                });
            });
        });
    });
}

fn content(ui: &mut Ui, controls: &mut Controls, preferences: &Preferences, recovered: &[Orphan]) {
    ui.label(RichText::new("Rungsmith").size(34.0));
    ui.weak("Draw a program for a smart relay or a stepper controller, simulate it, download it and watch it run.");
    ui.add_space(14.0);
    for (index, orphan) in recovered.iter().enumerate() {
        offer_recovery(ui, controls, index, orphan);
    }
    let open = |source| Request::CloseProject(PendingAction::Open(source));
    ui.spacing_mut().item_spacing.x = 16.0;
    ui.columns(if ui.available_width() < 1000.0 { 2 } else { 3 }, |columns| {
        let Some((left, others)) = columns.split_first_mut() else { return };
        widgets::section(left, "Start");
        for (action, icon, title) in [
            (Action::New, Icon::FilePlus, "New ladder project"),
            (Action::NewFbd, Icon::Workflow, "New FBD project"),
            (Action::NewStepper, Icon::Cog, "New stepper project"),
            (Action::Open, Icon::FolderOpen, "Open a file"),
            (Action::Upload, Icon::Upload, "Upload from a device"),
            (Action::LocalDevice, Icon::Cpu, Action::LocalDevice.label()),
        ] {
            let tip = format!("{}  {}", action.help(), action.shortcut_text(left.ctx()));
            if card(left, icon, title, action.help()).on_hover_text(tip).clicked() {
                controls.ask(Request::Do(action));
            }
        }
        widgets::section(left, "Recent");
        if preferences.recent.is_empty() {
            left.weak("The projects that you open or save appear here.");
        }
        for path in preferences.recent.iter().take(5) {
            let place = path.display().to_string();
            if card(left, Icon::FileText, &title_of(path), &place).on_hover_text(&place).clicked() {
                controls.ask(open(ProjectSource::File(path.clone())));
            }
        }
        let rows = EXAMPLES.len().div_ceil(others.len());
        for (index, example) in EXAMPLES.iter().enumerate() {
            let right = &mut others[index / rows];
            if index % rows == 0 {
                widgets::section(right, if index == 0 { "Examples" } else { "More examples" });
            }
            if card(right, Icon::BookOpen, example.title, example.summary)
                .on_hover_text("Open a copy")
                .clicked()
            {
                controls.ask(open(ProjectSource::Example(example)));
            }
        }
    });
}

fn offer_recovery(ui: &mut Ui, controls: &mut Controls, index: usize, orphan: &Orphan) {
    let colours = Colours::of(ui);
    Frame::new().fill(colours.wash(colours.warning)).corner_radius(6).inner_margin(10).show(ui, |ui| {
        ui.set_width(ui.available_width());
        ui.horizontal_wrapped(|ui| {
            ui.label(format!(
                "\"{}\" had unsaved changes when Rungsmith ended on {}.",
                orphan.title,
                widgets::date_and_time(orphan.written)
            ));
            if ui.add(widgets::primary(ui, "Recover")).on_hover_text("Open the unsaved work").clicked() {
                controls.ask(Request::CloseProject(PendingAction::Open(ProjectSource::Recovered(index))));
            }
            if ui.button("Discard").on_hover_text("Delete the unsaved work for good").clicked() {
                controls.ask(Request::DiscardRecovered(index));
            }
        });
    });
}

fn card(ui: &mut Ui, icon: Icon, title: &str, detail: &str) -> Response {
    let (rect, response) = ui.allocate_exact_size(vec2(ui.available_width(), 44.0), Sense::click());
    response.widget_info(|| WidgetInfo::labeled(Role::Button, true, title));
    let (colours, painter) = (Colours::of(ui), ui.painter());
    let border = if response.hovered() || response.has_focus() { colours.accent } else { colours.border };
    painter.rect(rect, 6, colours.panel, Stroke::new(1.0, border), StrokeKind::Inside);
    let left = rect.left_center();
    painter.text(
        left + vec2(26.0, 0.0),
        Align2::CENTER_CENTER,
        icon.unicode(),
        theme::icon_font(21.0),
        colours.accent,
    );
    for (text, y, size, colour) in [(title, -9.0, 15.0, colours.text), (detail, 9.0, 12.5, colours.weak)] {
        fitted_text(
            painter,
            (left + vec2(50.0, y), Align2::LEFT_CENTER),
            text.to_owned(),
            size,
            rect.width() - 58.0,
            colour,
        );
    }
    response
}
