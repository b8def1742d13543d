//! Text fields that hand over their text when the user is done, so that one entry is one undo step.

use egui::{Id, Key, RichText, TextEdit, Ui};
use lucide_icons::Icon;

use super::theme;
use crate::project::RelayProject;
use crate::relay::{Address, Kind};
use crate::ui::widgets;

/// Seconds after the last key that a page of text is handed over, so that a crash cannot lose it.
const SETTLING: f64 = 0.7;

#[derive(Clone)]
struct Draft {
    text: String,
    /// When it last changed, unless it has been handed over since.
    changed_at: Option<f64>,
}

/// Why the last entry was not taken.
#[derive(Clone)]
struct Refusal {
    why: String,
    /// The pass in which it was last shown. It ends with its field.
    seen: u64,
}

/// A refusal for a field that the user has already left, and that may be gone from the screen.
#[derive(Clone, Default)]
struct Unseen(String);

pub fn take_unseen_refusal(ctx: &egui::Context) -> Option<String> {
    ctx.data_mut(|data| data.remove_temp::<Unseen>(Id::NULL)).map(|Unseen(why)| why)
}

/// Gives a field the focus, with `text` already typed.
pub fn begin(ctx: &egui::Context, id: Id, text: &str) {
    ctx.memory_mut(|memory| memory.request_focus(id));
    ctx.data_mut(|data| data.insert_temp(id, Draft { text: text.to_owned(), changed_at: None }));
    select(ctx, id, text.chars().count(), text);
}

pub struct Field<'a> {
    id: Id,
    name: &'a str,
    hint: &'a str,
    help: &'a str,
    width: f32,
    /// `None` for a single line.
    rows: Option<usize>,
    code: bool,
}

impl<'a> Field<'a> {
    /// `id` must tell apart the things that the field can stand for. `name` is its accessible label.
    pub fn new(id: Id, name: &'a str) -> Self {
        Self { id, name, hint: "", help: name, width: f32::INFINITY, rows: None, code: false }
    }

    pub fn hint(self, hint: &'a str) -> Self {
        Self { hint, ..self }
    }

    pub fn help(self, help: &'a str) -> Self {
        Self { help, ..self }
    }

    pub fn width(self, width: f32) -> Self {
        Self { width, ..self }
    }

    /// Several lines, of which Shift+Enter starts a new one.
    pub fn rows(self, rows: usize) -> Self {
        Self { rows: Some(rows), ..self }
    }

    /// Several lines of fixed-width text, of which Enter starts a new one.
    pub fn code(self, rows: usize) -> Self {
        Self { code: true, ..self.rows(rows) }
    }

    /// The new text, once Enter is pressed or the focus leaves. Escape gives the entry up.
    pub fn text(&self, ui: &mut Ui, present: &str) -> Option<String> {
        let draft = ui.data_mut(|data| data.get_temp::<Draft>(self.id));
        let focused = ui.memory(|memory| memory.has_focus(self.id));
        let mut text = draft.as_ref().map_or(present, |draft| &draft.text).to_owned();
        if focused && draft.is_none() && self.rows.is_none() {
            select_all(ui.ctx(), self.id, &text);
        }
        let ends_with_enter = focused && self.rows.is_some() && !self.code;
        let is_enter = |input: &mut egui::InputState| {
            !input.modifiers.shift && input.consume_key(input.modifiers, Key::Enter)
        };
        if ends_with_enter && ui.input_mut(is_enter) {
            ui.memory_mut(|memory| memory.surrender_focus(self.id));
        }
        let editor = match self.rows {
            None => TextEdit::singleline(&mut text),
            Some(rows) if self.code => {
                TextEdit::multiline(&mut text).desired_rows(rows).font(egui::TextStyle::Monospace)
            }
            Some(rows) => TextEdit::multiline(&mut text).desired_rows(rows),
        };
        let editor = editor
            .id(self.id)
            .hint_text(RichText::new(self.hint).italics().color(theme::Colours::of(ui).unpowered))
            .desired_width(self.width)
            .margin(egui::vec2(5.0, 3.0));
        let response = ui.add(editor).accessible_name(self.name);
        if response.gained_focus() {
            response.scroll_to_me(None);
        }
        if ui.memory(|memory| memory.has_focus(self.id)) {
            let now = ui.input(|input| input.time);
            let mut changed_at =
                if response.changed() { Some(now) } else { draft.and_then(|draft| draft.changed_at) };
            let has_settled = self.code && changed_at.take_if(|at| now - *at >= SETTLING).is_some();
            if self.code && changed_at.is_some() {
                ui.ctx().request_repaint_after_secs(SETTLING as f32);
            }
            if focused || response.changed() {
                ui.data_mut(|data| data.insert_temp(self.id, Draft { text: text.clone(), changed_at }));
            }
            return has_settled.then_some(text);
        }
        response.on_hover_text(self.help);
        ui.data_mut(|data| data.remove::<Draft>(self.id));
        // Escape is too easily pressed to cost a page of steps.
        let given_up = !self.code && ui.input(|input| input.key_pressed(Key::Escape));
        (text != present && !given_up).then_some(text)
    }

    /// Like [`Self::text`]. An entry that `parse` refuses changes nothing, and the reason shows below.
    pub fn value<T>(
        &self,
        ui: &mut Ui,
        present: &str,
        parse: impl FnOnce(&str) -> Result<T, String>,
    ) -> Option<T> {
        let entered = self.text(ui, present).map(|text| parse(text.trim()));
        let value = self.remember(ui, entered);
        self.explain(ui);
        value
    }

    /// Like [`Self::value`], for what acts on a machine: only Enter counts, and leaving the field gives it up.
    pub fn order<T>(
        &self,
        ui: &mut Ui,
        present: &str,
        parse: impl FnOnce(&str) -> Result<T, String>,
    ) -> Option<T> {
        let entered = self.text(ui, present).filter(|_| ui.input(|input| input.key_pressed(Key::Enter)));
        let value = self.remember(ui, entered.map(|text| parse(text.trim())));
        self.explain(ui);
        value
    }

    fn remember<T>(&self, ui: &Ui, entered: Option<Result<T, String>>) -> Option<T> {
        let (entered, seen) = (entered?, ui.ctx().cumulative_pass_nr());
        let by_enter = ui.input(|input| input.key_pressed(Key::Enter));
        ui.data_mut(|data| match &entered {
            Ok(_) => data.remove::<Refusal>(self.id),
            Err(why) if by_enter => _ = data.insert_temp(self.id, Refusal { why: why.clone(), seen }),
            Err(why) => {
                _ = data.insert_temp(Id::NULL, Unseen(format!("{} was not changed: {why}", self.name)))
            }
        });
        entered.ok()
    }

    fn explain(&self, ui: &mut Ui) {
        let (now, is_edited) = (ui.ctx().cumulative_pass_nr(), ui.memory(|memory| memory.has_focus(self.id)));
        match ui
            .data(|data| data.get_temp::<Refusal>(self.id))
            .filter(|refusal| refusal.seen + 1 >= now && !is_edited)
        {
            None => ui.data_mut(|data| data.remove::<Refusal>(self.id)),
            Some(refusal) => {
                let text = RichText::new(widgets::sentence(&format!("not changed: {}", refusal.why)));
                ui.add(egui::Label::new(text.small().color(ui.visuals().error_fg_color)).wrap());
                ui.data_mut(|data| data.insert_temp(self.id, Refusal { seen: now, ..refusal }));
            }
        }
    }

    /// Like [`Self::value`], with a list of the project's addresses of the kinds that `suits` accepts.
    /// Choosing one is like typing it.
    pub fn value_or_address<T>(
        self,
        ui: &mut Ui,
        present: &str,
        (project, suits): (&RelayProject, fn(Kind) -> bool),
        parse: impl FnOnce(&str) -> Result<T, String>,
    ) -> Option<T> {
        let field = Self { width: self.width.min(ui.available_width() - 46.0), ..self };
        let entered = ui.horizontal(|ui| {
            ui.spacing_mut().item_spacing.x = 2.0;
            let typed = field.text(ui, present);
            let list = ui.menu_button(theme::icon(Icon::ChevronDown), |ui| address_list(ui, project, suits));
            list.response
                .accessible_name(format!("Choose for {}", field.name))
                .on_hover_text("Choose an address");
            typed.or(list.inner.flatten().map(|address| address.to_string()))
        });
        let value = field.remember(ui, entered.inner.map(|text| parse(text.trim())));
        field.explain(ui);
        value
    }
}

/// So that typing replaces what is there.
pub fn select_all(ctx: &egui::Context, id: Id, text: &str) {
    select(ctx, id, 0, text);
}

/// From the letter `from` to the end.
fn select(ctx: &egui::Context, id: Id, from: usize, text: &str) {
    use egui::text::{CCursor, CCursorRange};
    let mut state = TextEdit::load_state(ctx, id).unwrap_or_default();
    state
        .cursor
        .set_char_range(Some(CCursorRange::two(CCursor::new(from), CCursor::new(text.chars().count()))));
    state.store(ctx, id);
}

fn address_list(ui: &mut Ui, project: &RelayProject, suits: fn(Kind) -> bool) -> Option<Address> {
    let list = |ui: &mut Ui| {
        let mut chosen = None;
        for address in project.offered().into_iter().filter(|address| suits(address.kind())) {
            if ui.button(widgets::address_line(project, address)).clicked() {
                chosen = Some(address);
            }
        }
        chosen
    };
    egui::ScrollArea::vertical().max_height(320.0).show(ui, list).inner
}

/// An address or a symbol, of a kind that `suits` accepts and that the model has.
pub fn parse_address(project: &RelayProject, text: &str, suits: fn(Kind) -> bool) -> Result<Address, String> {
    let address = project.symbols.resolve(text)?;
    if !suits(address.kind()) {
        return Err(format!("{address}, {}, cannot be used here", address.description()));
    }
    project.program.lacks(address).map_or(Ok(address), Err)
}
