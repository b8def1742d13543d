//! The designer of the display's screens.

mod characters;
mod fields;
mod lcd_widget;

use egui::{Frame, Id, Margin, Panel, ScrollArea, Sense, Stroke, StrokeKind, Ui};

use super::lcd::LcdWidget;
use crate::project::RelayProject;
use crate::relay::blocks::Block;
use crate::relay::hmi::{Blank, LAST_WITH_PHONE, ScreenLayout};
use crate::relay::{Address, Kind, Place};
use crate::ui::document::RelayDocument;
use crate::ui::scene::RelayScene;
use crate::ui::widgets::fields::Field;
use crate::ui::widgets::theme::Colours;
use crate::ui::widgets::{self, choice, row};
use characters::CharacterEditor;

const THUMBNAIL: f32 = 136.0;

#[derive(Default)]
pub struct ScreensTab {
    chosen: Option<Address>,
    /// A row and a column.
    cursor: (usize, usize),
    /// The field that is being dragged, and by which of its cells.
    held: Option<(usize, usize)>,
    characters: CharacterEditor,
}

fn layout_of(project: &RelayProject, address: Address) -> ScreenLayout {
    project
        .program
        .blocks
        .get(&address)
        .and_then(Block::screen)
        .map(|screen| ScreenLayout::of(&project.program, screen))
        .unwrap_or_default()
}

/// One undo step.
fn edit_layout(document: &mut RelayDocument, address: Address, change: impl FnOnce(&mut ScreenLayout)) {
    let (before, mut layout) =
        (layout_of(document.project(), address), layout_of(document.project(), address));
    change(&mut layout);
    if layout != before {
        document.edit(|project| {
            project
                .program
                .blocks
                .get_mut(&address)
                .and_then(Block::screen_mut)
                .into_iter()
                .for_each(|screen| screen.lines = layout.lines())
        });
    }
}

impl ScreensTab {
    pub fn choose(&mut self, address: Address) {
        (self.chosen, self.cursor, self.held) = (Some(address), (0, 0), None);
    }

    fn shown(&self, project: &RelayProject) -> Option<Address> {
        self.chosen.filter(|address| project.program.blocks.contains_key(address)).or(project
            .program
            .screens()
            .next()
            .map(|(first, ..)| first))
    }

    pub fn show(&mut self, ui: &mut Ui, scene: &mut RelayScene) {
        let frame = Frame::new().inner_margin(Margin { right: 8, ..Margin::ZERO });
        Panel::left("screens")
            .frame(frame)
            .resizable(false)
            .exact_size(THUMBNAIL + 22.0)
            .show(ui, |ui| self.thumbnails(ui, scene));
        Frame::new().inner_margin(Margin { left: 12, ..Margin::ZERO }).show(ui, |ui| {
            ScrollArea::vertical().auto_shrink(false).show(ui, |ui| match self.shown(scene.project()) {
                Some(address) => self.designer(ui, scene, address),
                None => widgets::note(ui, "A screen shows text and values on the relay's display while its coil, such as H01, is on."),
            });
        });
    }

    fn thumbnails(&mut self, ui: &mut Ui, scene: &mut RelayScene) {
        let (program, shown) = (scene.project().program.clone(), self.shown(scene.project()));
        let free = program.available(Kind::H).find(|address| !program.blocks.contains_key(address));
        let why_not = program
            .lacks(LAST_WITH_PHONE)
            .map_or("All 31 are in use.".to_owned(), |why| widgets::sentence(&why));
        let button = ui
            .add_enabled(free.is_some(), egui::Button::new("New screen"))
            .on_hover_text("Add the next free one");
        if let Some((address, block)) = free.zip(Block::starter(Kind::H)).filter(|_| button.clicked()) {
            scene.document.edit(|project| project.set_block(address, block));
            self.choose(address);
            button.surrender_focus();
        }
        button.on_disabled_hover_text(why_not);
        ScrollArea::vertical().id_salt("thumbnails").auto_shrink(false).show(ui, |ui| {
            for (address, _, screen) in program.screens() {
                ui.add(
                    egui::Label::new(
                        egui::RichText::new(format!("{address}  {}", scene.project().symbols.name(address)))
                            .small(),
                    )
                    .truncate(),
                );
                let lcd_widget = LcdWidget::allocate(ui, THUMBNAIL, Sense::CLICK);
                lcd_widget.paint(
                    ui,
                    &format!("Screen {address}"),
                    &ScreenLayout::of(&program, screen).show(&program, &screen.phone, &Blank),
                    &program.characters,
                    true,
                );
                if shown == Some(address) {
                    ui.painter().rect_stroke(
                        lcd_widget.response.rect,
                        3,
                        Stroke::new(3.0, Colours::of(ui).accent),
                        StrokeKind::Inside,
                    );
                }
                if lcd_widget.response.clicked() {
                    self.choose(address);
                }
            }
        });
    }

    fn designer(&mut self, ui: &mut Ui, scene: &mut RelayScene, address: Address) {
        let beside = ui.available_width() > 900.0;
        let left = |tab: &mut Self, ui: &mut Ui, scene: &mut RelayScene| {
            ui.set_max_width(ui.available_width().min(lcd_widget::WIDEST));
            tab.lcd_widget(ui, scene, address);
            widgets::findings(
                ui,
                scene.document.findings().iter().filter(|finding| finding.place == Place::Block(address)),
            );
            tab.fields(ui, scene, address);
            properties(ui, scene, address);
        };
        let both = |ui: &mut Ui| {
            ui.vertical(|ui| left(self, ui, scene));
            ui.add_space(12.0);
            if let Some(letter) = ui.vertical(|ui| self.characters.show(ui, scene, address)).inner {
                self.type_letter(scene, address, letter);
            }
        };
        if beside {
            ui.horizontal_top(both)
        } else {
            ui.vertical(both)
        };
    }
}

fn properties(ui: &mut Ui, scene: &mut RelayScene, address: Address) {
    const PHONE: &str = "With a number, lines 2 to 4 are sent to it as the coil comes on. It takes line 1";
    let Some(present) = scene.project().program.blocks.get(&address).cloned() else { return };
    let mut block = present.clone();
    widgets::section(ui, &format!("Screen {address}"));
    let (name, label) = (scene.project().symbols.name(address).to_owned(), format!("Name of {address}"));
    if let Some(name) = row(ui, "Name", "", |ui| {
        Field::new(Id::unique(("screen name", address)), &label).width(200.0).text(ui, &name)
    }) {
        scene.document.edit(|project| project.rename(address, name.trim()));
    }
    let modes: Vec<_> = block
        .spec()
        .modes
        .iter()
        .map(|mode| (mode.number, format!("{}  {}", mode.number, mode.name), mode.help))
        .collect();
    let modes: Vec<_> = modes.iter().map(|(number, label, help)| (*number, label.as_str(), *help)).collect();
    row(ui, "Mode", "What brings it up", |ui| choice(ui, present.mode(), &modes))
        .into_iter()
        .for_each(|mode| block.set_mode(mode));
    if let Some(screen) =
        block.screen_mut().filter(|screen| address <= LAST_WITH_PHONE || !screen.phone.is_empty())
    {
        let field = Field::new(Id::unique(("phone", address)), "Telephone number")
            .hint("none")
            .help(PHONE)
            .width(200.0);
        if let Some(text) = row(ui, "Telephone", PHONE, |ui| field.text(ui, &screen.phone)) {
            screen.phone = text.replace(
                |letter: char| letter.is_whitespace() || letter.is_control() || "-/".contains(letter),
                "",
            );
        }
    }
    if block != present {
        scene.document.edit(|project| project.set_block(address, block));
    }
    let has_coil = scene.project().program.coils().any(|(_, coil)| coil.address == address);
    let delete =
        ui.add_enabled(!has_coil, egui::Button::new("Delete screen")).on_hover_text("Undo brings it back");
    if delete.on_disabled_hover_text("Delete its coil from the program first").clicked() {
        scene.document.edit(|project| _ = project.program.blocks.remove(&address));
    }
}
