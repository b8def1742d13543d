//! Every address of the relay, by how the program uses it.

use egui::{
    Align2, Color32, FontId, Rect, Role, ScrollArea, Sense, Stroke, StrokeKind, Ui, WidgetInfo, vec2,
};

use super::SymbolsTab;
use crate::relay::{Kind, Uses};
use crate::ui::scene::{RelayScene, Request};
use crate::ui::widgets::theme::Colours;
use crate::ui::widgets::{self, capitalised, fixed_width};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Usage {
    Free,
    Named,
    Read,
    Written,
    Both,
}

impl Usage {
    const ALL: [Self; 5] = [Self::Both, Self::Written, Self::Read, Self::Named, Self::Free];

    fn of(uses: Option<&Uses>, is_named: bool) -> Self {
        match uses.map(|uses| (uses.writers.is_empty(), uses.readers.is_empty())) {
            Some((false, false)) => Self::Both,
            Some((false, true)) => Self::Written,
            Some((true, _)) => Self::Read,
            None if is_named => Self::Named,
            None => Self::Free,
        }
    }

    fn words(self) -> &'static str {
        ["free", "only named", "read", "written", "written and read"][self as usize]
    }

    /// A bar at the left for a writer and at the right for a reader, so that colour is not needed.
    fn paint(self, ui: &Ui, rect: Rect, text: &str) {
        let (colours, painter) = (Colours::of(ui), ui.painter());
        let (fill, ink) = match self {
            Self::Free => (Color32::TRANSPARENT, colours.unpowered),
            Self::Named => (colours.control, colours.text),
            _ => (colours.wash(colours.accent), colours.text),
        };
        painter.rect(
            rect,
            2,
            fill,
            Stroke::new(1.0, if self == Self::Free { colours.control } else { colours.border }),
            StrokeKind::Inside,
        );
        for (x, other, colour) in [
            (rect.left() + 1.5, Self::Written, colours.online),
            (rect.right() - 1.5, Self::Read, colours.accent),
        ] {
            if self == other || self == Self::Both {
                painter.vline(x, rect.y_range(), Stroke::new(3.0, colour));
            }
        }
        painter.text(rect.center(), Align2::CENTER_CENTER, text, FontId::monospace(11.0), ink);
    }
}

pub fn show(ui: &mut Ui, scene: &mut RelayScene, tab: &mut SymbolsTab) {
    let (project, cell) = (scene.project(), vec2(30.0, 20.0));
    let (uses, mut clicked) = (project.program.cross_reference(), None);
    ui.horizontal_wrapped(|ui| {
        for usage in Usage::ALL {
            usage.paint(
                ui,
                ui.cursor().with_max_x(ui.cursor().left() + 22.0).with_max_y(ui.cursor().top() + 20.0),
                "",
            );
            ui.add_space(26.0);
            ui.weak(format!("{}   ", usage.words()));
        }
    });
    ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
        for &kind in Kind::ALL {
            let addresses: Vec<_> = project.program.available(kind).collect();
            let Some(used) = (!addresses.is_empty())
                .then(|| addresses.iter().filter(|address| uses.contains_key(address)).count())
            else {
                continue;
            };
            ui.horizontal_top(|ui| {
                let title = format!("{}  {}", kind.prefix(), capitalised(kind.noun()));
                fixed_width(ui, 160.0, |ui| ui.add(egui::Label::new(title).truncate()));
                fixed_width(ui, 66.0, |ui| ui.weak(format!("{used} of {}", addresses.len())));
                ui.horizontal_wrapped(|ui| {
                    ui.spacing_mut().item_spacing = vec2(2.0, 2.0);
                    for address in addresses {
                        let (rect, response) = ui.allocate_exact_size(cell, Sense::CLICK);
                        if ui.is_rect_visible(rect) {
                            let usage = Usage::of(uses.get(&address), project.symbols.contains(address));
                            usage.paint(ui, rect, &address.to_string()[kind.prefix().len()..]);
                            if tab.chosen == Some(address) {
                                ui.painter().rect_stroke(
                                    rect,
                                    2,
                                    Stroke::new(1.5, Colours::of(ui).text),
                                    StrokeKind::Inside,
                                );
                            }
                            response.widget_info(|| {
                                WidgetInfo::labeled(
                                    Role::Button,
                                    true,
                                    format!("{address}: {}", usage.words()),
                                )
                            });
                            let tip = |ui: &mut Ui| {
                                _ = ui.label(format!(
                                    "{}: {}",
                                    widgets::address_line(project, address),
                                    usage.words()
                                ))
                            };
                            clicked = response.on_hover_ui(tip).clicked().then_some(address).or(clicked);
                        }
                    }
                });
            });
        }
    });
    if clicked.is_some() {
        tab.chosen = clicked;
        scene.ask(Request::ShowUses);
    }
}
