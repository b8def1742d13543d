//! Forcing, writing and watching one address.

use egui::{Button, Ui};

use crate::relay::registers::Access;
use crate::relay::{Address, Command, Item, Value};
use crate::ui::live::{LiveView, Mode};
use crate::ui::scene::action::Action;
use crate::ui::scene::{RelayScene, Request};
use crate::ui::widgets::fields::Field;

/// The items of a context menu.
pub fn live_menu(ui: &mut Ui, scene: &mut RelayScene, address: Address) {
    if scene.live.mode != Mode::Edit {
        buttons(ui, scene, address);
        if let Some(on) = scene.live.bit(address) {
            let button =
                ui.button(format!("Why is {address} {}?", Value::Bit(on))).on_hover_text(Action::Why.help());
            button.clicked().then(|| scene.ask(Request::Explain(address)));
        }
    }
    let watched = scene.project().watch.contains(&address);
    let label = if watched { format!("Stop watching {address}") } else { format!("Watch {address}") };
    if ui.button(label).on_hover_text("The watch list is below the diagram").clicked() {
        scene.document.edit(|project| project.set_watched(address, !watched));
    }
}

/// The same commands in a row, with a field for the current value.
pub fn live_controls(ui: &mut Ui, scene: &mut RelayScene, address: Address) {
    ui.spacing_mut().item_spacing.x = 3.0;
    buttons(ui, scene, address);
    let scale = scene.live.scale(scene.project(), address);
    let orders = [
        ("New value", "Set value", Command::Write as fn(Address, Value) -> Command),
        ("Forced value", "Force to", Command::Force),
    ];
    let live = scene.live;
    for (name, hint, command) in
        orders.into_iter().filter(|(.., command)| is_possible(live, command(address, Value::Number(0))))
    {
        let name = format!("{name} of {address}");
        let field = Field::new(ui.scope_id().with((address, hint)), &name)
            .hint(hint)
            .help("Type a value and press Enter")
            .width(72.0);
        let parse = |text: &str| {
            let number =
                scale.parse(text).ok_or_else(|| format!("write a value such as {}", scale.format(25)))?;
            let command = command(address, Value::Number(number));
            command.validate().map(|()| command).map_err(|why| why.to_string())
        };
        let entered = ui.add_enabled_ui(obstacle(scene).is_none(), |ui| field.order(ui, "", parse));
        entered.inner.into_iter().for_each(|command| scene.ask(Request::Send(command)));
    }
}

/// A vendor's relay holds no force, and takes only the writes that its map has.
fn is_possible(live: &LiveView, command: Command) -> bool {
    let map = live.traffic.as_ref().and_then(|(_, map)| map.as_ref()).filter(|_| live.is_vendor());
    let takes =
        |item| map.is_none_or(|map| map.sources(item).iter().any(|source| source.access != Access::Read));
    command.validate().is_ok()
        && match command {
            Command::Write(address, Value::Bit(_)) => takes(Item::Bit(address)),
            Command::Write(address, Value::Number(_)) => takes(Item::Number(address)),
            _ => map.is_none(),
        }
}

fn obstacle(scene: &RelayScene) -> Option<&'static str> {
    scene.controls.action_states.of(Action::Stop).obstacle
}

fn buttons(ui: &mut Ui, scene: &mut RelayScene, address: Address) {
    let forced = scene.live.is_forced(address);
    let force = |on| Some(Command::Force(address, Value::Bit(on)));
    let toggle =
        scene.live.bit(address).filter(|_| !forced).map(|on| Command::Write(address, Value::Bit(!on)));
    let (last, last_help) = if forced {
        ("Release", "Let go of the force")
    } else {
        ("Toggle", "Change it over once. The program may change it back")
    };
    for (label, help, command) in [
        ("Force on", "Hold it on, whatever the program writes", force(true)),
        ("Force off", "Hold it off, whatever the program writes", force(false)),
        (last, last_help, toggle.or(forced.then_some(Command::Release(address)))),
    ] {
        let Some(command) = command.filter(|&command| is_possible(scene.live, command)) else { continue };
        let button = ui
            .add_enabled(obstacle(scene).is_none(), Button::new(label))
            .accessible_name(format!("{label} {address}"));
        if button.on_hover_text(help).on_disabled_hover_text(obstacle(scene).unwrap_or_default()).clicked() {
            scene.ask(Request::Send(command));
        }
    }
}
