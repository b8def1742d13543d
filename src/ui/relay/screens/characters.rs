//! The character sets, and the pixel editor for user characters.

use std::cell::OnceCell;

use egui::{Button, Id, Rect, Role, ScrollArea, Sense, Stroke, StrokeKind, Ui, Vec2, WidgetInfo, vec2};

use super::layout_of;
use crate::exchange::fonts::{self, Face};
use crate::relay::Address;
use crate::relay::hmi::{CharacterSet, Glyph, MOST_USER_CHARACTERS, SECOND_HALF};
use crate::ui::scene::RelayScene;
use crate::ui::widgets::fields::Field;
use crate::ui::widgets::theme::Colours;
use crate::ui::widgets::{self, choice, row};

const DOT: f32 = 11.0;

#[derive(Default)]
pub struct CharacterEditor {
    letter: Option<char>,
    /// While the button is down: the dots so far, and whether it sets or clears.
    stroke: Option<(Glyph, bool)>,
    installed: OnceCell<Vec<Face>>,
}

fn paint_dots(ui: &Ui, rect: Rect, glyph: &Glyph, gap: f32) {
    // A mesh, since smoothed rectangles of one pixel fade away.
    let (dot, colours, mut mesh) = (rect.width() / 16.0, Colours::of(ui), egui::Mesh::default());
    for (x, y) in (0..16).flat_map(|x| (0..16).map(move |y| (x, y))) {
        let place = Rect::from_min_size(rect.min + dot * vec2(x as f32, y as f32), Vec2::splat(dot - gap));
        mesh.add_colored_rect(place, if glyph.get(x, y) { colours.text } else { colours.control });
    }
    ui.painter().add(mesh);
}

impl CharacterEditor {
    /// Returns a letter to type on the screen at `address`.
    pub fn show(&mut self, ui: &mut Ui, scene: &mut RelayScene, address: Address) -> Option<char> {
        let (program, mut typed) = (scene.project().program.clone(), None);
        widgets::section(ui, "Characters");
        let sets =
            CharacterSet::ALL.map(|set| (set, set.name(), "The letters that all screens have besides ASCII"));
        if let Some(set) = choice(ui, program.settings.character_set, &sets) {
            scene.document.edit(|project| project.program.settings.character_set = set);
        }
        ui.horizontal_wrapped(|ui| {
            (ui.spacing_mut().item_spacing, ui.spacing_mut().button_padding) =
                (Vec2::splat(1.0), vec2(2.0, 0.0));
            for letter in program.settings.character_set.letters().into_iter().chain(['°']) {
                let button = ui.add(
                    Button::new(letter.to_string())
                        .frame_when_inactive(false)
                        .min_size(vec2(18.0, 18.0))
                        .sense(Sense::CLICK),
                );
                typed =
                    typed.or(button.accessible_name(format!("Type {letter}")).clicked().then_some(letter));
            }
        });
        widgets::section(
            ui,
            &format!("User characters, {} of {MOST_USER_CHARACTERS}", program.characters.len()),
        );
        ui.horizontal_wrapped(|ui| {
            for (&letter, glyph) in &program.characters {
                let (rect, response) = ui.allocate_exact_size(Vec2::splat(24.0), Sense::CLICK);
                response.widget_info(|| {
                    WidgetInfo::labeled(Role::Button, true, format!("User character {letter}"))
                });
                let border =
                    if self.letter == Some(letter) { Colours::of(ui).accent } else { Colours::of(ui).border };
                ui.painter().rect_stroke(rect, 3, Stroke::new(1.0, border), StrokeKind::Inside);
                paint_dots(ui, rect.shrink(4.0), glyph, 0.0);
                self.letter =
                    response.on_hover_text("Click to change it").clicked().then_some(letter).or(self.letter);
            }
        });
        self.offer_new(ui, scene, address);
        let chosen = self.letter.and_then(|letter| Some((letter, *program.characters.get(&letter)?)));
        typed.or(chosen.and_then(|(letter, glyph)| self.pixels(ui, scene, letter, glyph).then_some(letter)))
    }

    fn offer_new(&mut self, ui: &mut Ui, scene: &mut RelayScene, address: Address) {
        const HELP: &str = "Type or paste the letters that they stand for. Each starts from a font that has it, and takes two cells";
        let program = &scene.project().program;
        let mut lacking = layout_of(scene.project(), address).text.concat();
        lacking.retain(|&letter| letter != SECOND_HALF && !program.can_show(letter));
        let parse =
            |text: &str| match text.chars().find(|letter| letter.is_ascii_graphic() || letter.is_control()) {
                Some(letter) => Err(format!(
                    "the display has `{letter}` already. Give a letter or sign that is not ASCII"
                )),
                None => Ok(text.chars().filter(|letter| !letter.is_whitespace()).collect()),
            };
        let field = Field::new(Id::unique("new character"), "New user characters")
            .hint("such as 泵 or Ω")
            .help(HELP)
            .width(130.0);
        let mut wanted: Vec<char> = row(ui, "Add", HELP, |ui| field.order(ui, "", parse)).unwrap_or_default();
        if !lacking.is_empty() && ui.button("Add those that this screen lacks").on_hover_text(HELP).clicked()
        {
            wanted = lacking;
        }
        if let Some(&last) = wanted.last() {
            let start = |letter| {
                self.installed
                    .get_or_init(fonts::installed)
                    .iter()
                    .find(|face| face.has(letter))
                    .and_then(|face| face.dots(letter))
            };
            scene.document.edit(|project| {
                wanted.iter().for_each(|&letter| {
                    _ = project
                        .program
                        .characters
                        .entry(letter)
                        .or_insert_with(|| start(letter).unwrap_or_default())
                })
            });
            self.letter = Some(last);
        }
    }

    /// Returns whether it is to be typed.
    fn pixels(&mut self, ui: &mut Ui, scene: &mut RelayScene, letter: char, present: Glyph) -> bool {
        let (mut new, mut is_typed) = (Some(present), false);
        ui.horizontal_top(|ui| {
            let (rect, response) = ui.allocate_exact_size(Vec2::splat(16.0 * DOT), Sense::DRAG);
            response.widget_info(|| WidgetInfo::labeled(Role::Canvas, true, format!("Dots of {letter}")));
            match response
                .interact_pointer_pos()
                .filter(|_| response.is_pointer_button_down_on())
                .map(|at| ((at - rect.min) / DOT).floor())
            {
                Some(Vec2 { x, y }) => {
                    let (glyph, sets) = self
                        .stroke
                        .get_or_insert((present, !present.get((x as usize).min(15), (y as usize).min(15))));
                    glyph.set(x as i32, y as i32, *sets);
                }
                None => new = self.stroke.take().map(|(glyph, _)| glyph).or(new),
            }
            paint_dots(ui, rect, &self.stroke.map(|(glyph, _)| glyph).or(new).unwrap_or(present), 1.0);
            ui.vertical(|ui| {
                is_typed =
                    ui.button("Type it").on_hover_text("Put it on the screen, at the cursor").clicked();
                ui.menu_button("From a font…", |ui| {
                    let faces: Vec<_> = self
                        .installed
                        .get_or_init(fonts::installed)
                        .iter()
                        .filter(|face| face.has(letter))
                        .collect();
                    if faces.is_empty() {
                        ui.weak("No installed font has this letter.");
                    }
                    let list =
                        |ui: &mut Ui| faces.into_iter().filter(|face| ui.button(&face.name).clicked()).last();
                    new = ScrollArea::vertical()
                        .max_height(300.0)
                        .show(ui, list)
                        .inner
                        .and_then(|face| face.dots(letter))
                        .or(new);
                });
                if ui.button("Clear dots").on_hover_text("Start from nothing").clicked() {
                    new = Some(Glyph::default());
                }
                if ui.button("Delete character").on_hover_text("Screens that use it then lack it").clicked() {
                    new = None;
                }
            });
        });
        if new != Some(present) {
            scene.document.edit(|project| {
                project.program.characters.remove(&letter);
                project.program.characters.extend(new.map(|glyph| (letter, glyph)));
            });
        }
        is_typed
    }
}
