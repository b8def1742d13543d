//! Small controls and bits of wording that several panels share.

pub mod fields;
pub mod paint;
pub mod picker;
pub mod theme;

use egui::{Button, Color32, Response, RichText, Stroke, Ui};
use lucide_icons::Icon;

use crate::project::RelayProject;
use crate::relay::{Address, Finding};
use theme::Colours;

pub const LABEL_WIDTH: f32 = 80.0;

/// Messages are written to follow a file name or a place. On their own they begin with a capital and end with a stop.
pub fn sentence(message: &str) -> String {
    let message = &message.replace('`', "\"");
    let mut letters = message.chars();
    let is_word = message.split(' ').next().is_some_and(|word| {
        word.chars().all(|c| c.is_alphabetic() || c == ',' || (c == '.' && word.ends_with('.')))
    });
    let first =
        letters.next().map(|first| if is_word { first.to_uppercase().collect() } else { first.to_string() });
    let stop = if message.ends_with(['.', '?', '…']) || message.contains(['/', '\\']) { "" } else { "." };
    format!("{}{}{stop}", first.unwrap_or_default(), letters.as_str())
}

pub fn capitalised(text: &str) -> String {
    let mut letters = text.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}

/// `1 error`, `2 errors`.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

pub fn section(ui: &mut Ui, title: &str) {
    ui.add_space(6.0);
    ui.label(RichText::new(title.to_uppercase()).small().weak().extra_letter_spacing(0.6));
}

pub fn note(ui: &mut Ui, text: impl Into<String>) {
    ui.add(egui::Label::new(RichText::new(text).size(12.5).weak()).wrap());
}

/// An icon and a wrapped text in its colour.
pub fn message(ui: &mut Ui, (icon, colour): (Icon, Color32), text: &str) {
    ui.horizontal_top(|ui| {
        ui.label(theme::icon(icon).color(colour));
        ui.add(egui::Label::new(RichText::new(text).color(colour)).wrap());
    });
}

pub fn findings<'a>(ui: &mut Ui, findings: impl IntoIterator<Item = &'a Finding>) {
    for finding in findings {
        message(ui, Colours::of(ui).severity(finding.severity), &sentence(&finding.message));
    }
}

pub fn icon_button(ui: &mut Ui, icon: Icon, name: &str) -> Response {
    ui.add(Button::new(theme::icon(icon)).frame_when_inactive(false))
        .accessible_name(name)
        .on_hover_text(name)
}

/// The button that a dialog is about.
pub fn primary(ui: &Ui, text: &str) -> Button<'static> {
    let colours = Colours::of(ui);
    Button::new(RichText::new(text).color(colours.on_strong)).fill(colours.accent).stroke(Stroke::NONE)
}

/// A tab's heading, underlined while it is shown. `add` puts its button on the screen.
pub fn tab<R>(ui: &mut Ui, shown: bool, add: impl FnOnce(&mut Ui, Button<'static>) -> R, label: &str) -> R {
    let colours = Colours::of(ui);
    let text = RichText::new(label).color(if shown { colours.text } else { colours.weak });
    let button = Button::new(text).frame_when_inactive(false).min_size(egui::vec2(0.0, 28.0));
    let added = ui.scope(|ui| add(ui, button));
    if shown {
        let rect = added.response.rect;
        ui.painter().hline(rect.x_range(), rect.bottom() - 1.0, Stroke::new(2.0, colours.accent));
    }
    added.inner
}

/// One of a few values, side by side. Returns a new choice.
pub fn choice<T: Copy + PartialEq>(ui: &mut Ui, present: T, options: &[(T, &str, &str)]) -> Option<T> {
    let row = |ui: &mut Ui| {
        ui.spacing_mut().item_spacing.x = 2.0;
        let mut chosen = None;
        for &(value, label, help) in options {
            if ui.add(Button::new(label).selected(value == present)).on_hover_text(help).clicked()
                && value != present
            {
                chosen = Some(value);
            }
        }
        chosen
    };
    ui.horizontal(row).inner
}

/// One of many values, in a list that drops down. Returns a new choice.
pub fn drop_down<T: Copy + PartialEq>(
    ui: &mut Ui,
    name: &str,
    width: f32,
    (present, shown): (T, &str),
    options: impl IntoIterator<Item = (T, String, String)>,
) -> Option<T> {
    let mut chosen = present;
    let list =
        egui::ComboBox::from_id_salt(name).width(width).truncate().selected_text(shown).show_ui(ui, |ui| {
            for (value, label, help) in options {
                let item = ui.selectable_value(&mut chosen, value, label);
                if !help.is_empty() {
                    item.on_hover_text(help);
                }
            }
        });
    list.response.accessible_name(name).on_hover_text(name);
    (chosen != present).then_some(chosen)
}

/// A cell of a table.
pub fn fixed_width<R>(ui: &mut Ui, width: f32, content: impl FnOnce(&mut Ui) -> R) -> R {
    let size = egui::vec2(width, ui.spacing().interact_size.y);
    let filled = |ui: &mut Ui| {
        ui.set_min_size(size);
        content(ui)
    };
    ui.allocate_ui_with_layout(size, egui::Layout::left_to_right(egui::Align::Center), filled).inner
}

/// A form's row: a label of fixed width, then the control.
pub fn row<R>(ui: &mut Ui, label: &str, help: &str, control: impl FnOnce(&mut Ui) -> R) -> R {
    let row = |ui: &mut Ui| {
        let label = fixed_width(ui, LABEL_WIDTH, |ui| {
            ui.add(egui::Label::new(RichText::new(label).weak()).truncate())
        });
        if !help.is_empty() {
            label.on_hover_text(help);
        }
        ui.vertical(control).inner
    };
    ui.horizontal_top(row).inner
}

/// `I01  Start`, or what the address is for if it has no name.
pub fn address_line(project: &RelayProject, address: Address) -> String {
    match project.symbols.name(address) {
        "" => format!("{address}  {}", address.description()),
        name => format!("{address}  {name}"),
    }
}

/// The tooltip of something in a diagram.
pub fn tip<'a>(
    ui: &mut Ui,
    content: &str,
    comment: Option<String>,
    findings: impl IntoIterator<Item = &'a Finding>,
) {
    ui.set_max_width(ui.spacing().tooltip_width);
    ui.label(capitalised(content));
    if let Some(comment) = comment.filter(|comment| !comment.is_empty()) {
        ui.weak(comment);
    }
    for finding in findings {
        ui.colored_label(Colours::of(ui).severity(finding.severity).1, sentence(&finding.message));
    }
}

/// In the computer's time zone.
pub fn date_and_time(moment: std::time::SystemTime) -> String {
    let local = jiff::ZonedDateTime::try_from(moment);
    local.map_or_else(
        |_| "an unknown day".to_owned(),
        |time| time.strftime("%Y-%m-%d at %H:%M:%S").to_string(),
    )
}
