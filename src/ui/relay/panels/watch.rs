//! The watch list. Forced addresses are always in it.

use egui::{Id, Label, RichText, ScrollArea, Ui};
use lucide_icons::Icon;

use crate::relay::Address;
use crate::ui::live::Mode;
use crate::ui::relay::inspector::live_controls;
use crate::ui::scene::RelayScene;
use crate::ui::widgets;
use crate::ui::widgets::fields::{Field, parse_address};
use crate::ui::widgets::theme::Colours;

pub fn watch(ui: &mut Ui, scene: &mut RelayScene) {
    let mut addresses = scene.project().watch.clone();
    let forced = scene.live.snapshot.iter().flat_map(|snapshot| snapshot.forces.keys());
    addresses.extend(forced.filter(|address| !scene.project().watch.contains(address)));
    ScrollArea::both().id_salt("watch").min_scrolled_height(0.0).auto_shrink(false).show(ui, |ui| {
        ui.spacing_mut().item_spacing.y = 2.0;
        for &address in &addresses {
            ui.horizontal(|ui| entry(ui, scene, address));
        }
        let field = Field::new(Id::unique("add to watch"), "Add to the watch list")
            .hint("Watch an address or a name")
            .width(200.0);
        let parse = |text: &str| parse_address(scene.project(), text, |_| true);
        if let Some(address) = field.value_or_address(ui, "", (scene.project(), |_| true), parse) {
            scene.document.edit(|project| project.set_watched(address, true));
        }
    });
}

fn entry(ui: &mut Ui, scene: &mut RelayScene, address: Address) {
    let (colours, live, watched) = (Colours::of(ui), scene.live, scene.project().watch.contains(&address));
    let (icon, name) = if watched {
        (Icon::X, format!("Remove {address} from the list"))
    } else {
        (Icon::Eye, format!("Keep {address} in the list"))
    };
    if widgets::icon_button(ui, icon, &name).clicked() {
        scene.document.edit(|project| project.set_watched(address, !watched));
    }
    let width = ((ui.clip_rect().width() - 290.0) / 2.0).clamp(70.0, 190.0);
    let column = |ui: &mut Ui, width: f32, text: RichText| {
        widgets::fixed_width(ui, width, |ui| ui.add(Label::new(text).truncate()))
    };
    column(ui, width, widgets::address_line(scene.project(), address).into());
    if live.mode == Mode::Edit {
        return;
    }
    let colour = match live.bit(address) {
        _ if !live.is_current() => colours.unpowered,
        _ if live.is_forced(address) => colours.forced,
        Some(true) => colours.power,
        _ => colours.text,
    };
    let value = live.described(scene.project(), address);
    column(ui, width, RichText::new(&value).color(colour))
        .accessible_name(format!("Value of {address}: {value}"));
    live_controls(ui, scene, address);
}
