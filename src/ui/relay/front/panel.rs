//! The display and its keys.

use egui::{Button, RichText, Sense, Ui, vec2};
use lucide_icons::Icon;

use super::operated;
use super::tile::GAP;
use crate::relay::hmi::Lcd;
use crate::relay::{Key, Keystroke};
use crate::ui::live::Mode;
use crate::ui::relay::lcd::LcdWidget;
use crate::ui::scene::action::Action;
use crate::ui::scene::{RelayScene, Request};
use crate::ui::widgets::theme;

const KEYS: [(Key, Option<Icon>, &str); 8] = [
    (Key::Left, Some(Icon::ChevronLeft), "Moves the cursor; changes the unit"),
    (Key::Up, Some(Icon::ChevronUp), "Turns the page; raises a digit"),
    (Key::Down, Some(Icon::ChevronDown), "Turns the page; lowers a digit"),
    (Key::Right, Some(Icon::ChevronRight), "Moves the cursor; changes the unit"),
    (Key::Del, None, "Deletes a contact or a coil; with SEL, a line or a block"),
    (Key::Esc, None, "Opens the menu; goes back"),
    (Key::Sel, None, "Calls up a screen; shows the cursor; begins a change"),
    (Key::Ok, None, "Chooses; stores a change"),
];

pub fn show(ui: &mut Ui, scene: &mut RelayScene) {
    let (live, unknown) = (scene.live, Lcd::of_lines(["?"]));
    let lcd = live.display().unwrap_or(&unknown);
    // User characters are those of the program that runs.
    let theirs = live
        .status()
        .and_then(|status| status.reading.as_ref()?.project())
        .filter(|_| live.mode == Mode::Online);
    let program = &theirs.unwrap_or(scene.project()).program;
    let width = ui.available_width();
    ui.vertical_centered(|ui| {
        LcdWidget::allocate(ui, width, Sense::hover()).paint(
            ui,
            "Display",
            lcd,
            &program.characters,
            live.is_current(),
        )
    });
    let (obstacle, z_keys) = (scene.controls.action_states.of(Action::Run).obstacle, program.settings.z_keys);
    let size = vec2(((width + GAP) / KEYS.len() as f32 - GAP).floor(), 24.0);
    ui.horizontal(|ui| {
        ui.spacing_mut().button_padding.x = 0.0;
        // A button has the colour of the case.
        ui.visuals_mut().widgets.inactive.weak_bg_fill = theme::Colours::of(ui).panel;
        for (key, icon, help) in KEYS {
            let input = key.input().filter(|_| z_keys);
            let button = Button::new(icon.map_or(RichText::new(key.name()).size(12.0), theme::icon))
                .selected(input.is_some_and(|input| live.bit(input) == Some(true)));
            let response = ui
                .add_enabled_ui(obstacle.is_none(), |ui| ui.add_sized(size, button))
                .inner
                .accessible_name(format!("Key {}", key.name()));
            if operated(ui, &response, true) {
                scene.ask(Request::Press(Keystroke {
                    key,
                    with_sel: key != Key::Sel && ui.input(|input| input.modifiers.shift),
                }));
            }
            let also = input
                .map(|input| format!(" It is also the input {}.", scene.project().label(input)))
                .unwrap_or_default();
            response
                .on_hover_text(format!("{help}.{also}\nWith Shift, SEL is held meanwhile."))
                .on_disabled_hover_text(obstacle.unwrap_or_default());
        }
    });
}
