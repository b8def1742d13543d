//! A relay's ladder in the editor.

pub mod completion;
pub mod entry;

use std::ops::Range;

use egui::{Context, Ui};

use super::inspector;
use crate::channel::Channel;
use crate::diagram::{LadderDrawing, Shape};
use crate::grid::{Area, Element, Pos};
use crate::project::RelayProject;
use crate::project::listing::Clip;
use crate::relay::{Coil, CoilAction, Contact, Kind};
use crate::ui::document::{RelayDocument, Selection};
use crate::ui::ladder::element::{ElementKind, Target};
use crate::ui::ladder::{Dialect, PlacedLayout, Tool, Typing};
use crate::ui::scene::notice::Notice;
use crate::ui::scene::{RelayScene, Request};
use completion::Suggestion;
use entry::{Entry, next_action, place};

impl Dialect for RelayProject {
    const HINT: &str = "Type an address or a name, such as i1 or Start, and press Enter.";
    const GROUPS_IN_MENU: usize = usize::MAX;

    fn tool_groups(&self) -> Vec<(&'static str, Vec<Tool>)> {
        let contacts = [
            Tool::Addressed(ElementKind::Contact { closed: false }),
            Tool::Addressed(ElementKind::Contact { closed: true }),
            Tool::Edge(Contact::Rising),
            Tool::Edge(Contact::Falling),
        ];
        let is_block = |&kind: &Kind| {
            kind.has_coil() && !kind.can_latch() && self.program.available(kind).next().is_some()
        };
        vec![
            ("Contacts", contacts.into()),
            ("Wiring", Tool::WIRING.into()),
            ("Coils", CoilAction::ALL.map(|action| Tool::Addressed(ElementKind::Coil(action))).into()),
            ("Blocks", Kind::ALL.iter().copied().filter(is_block).map(Tool::Block).collect()),
        ]
    }

    fn entry(&self, pos: Pos) -> Box<dyn Typing<Self>> {
        Box::new(Entry::at(self, pos))
    }

    fn copy(&self, area: &Area) -> String {
        Clip::copy(self, area)
    }

    fn paste(document: &mut RelayDocument, text: &str) -> Option<Notice> {
        let clip = match Clip::parse(text) {
            Ok(clip) => clip,
            Err(why) => return Some(Notice::fault(format!("nothing was pasted. In the clipboard, {why}"))),
        };
        let mut notice = None;
        document.edit_and_select(|project, selection| {
            match clip.paste(project, selection.area().top_left()) {
                None => {
                    notice = Some(Notice::fault(
                        "nothing was pasted, because it is too wide. Paste further left, or use 5 contacts",
                    ))
                }
                Some((area, kept)) => {
                    *selection = Selection::of(&area);
                    let kept: Vec<_> = kept.iter().map(ToString::to_string).collect();
                    if !kept.is_empty() {
                        let text = format!(
                            "the pasted parameters of {} were left out, because this project has its own",
                            kept.join(", ")
                        );
                        notice = Some(Notice::fault(text));
                    }
                }
            }
        });
        notice
    }

    fn use_tool(scene: &mut RelayScene, tool: Tool, pos: Pos) -> Option<Box<dyn Typing<Self>>> {
        let known = |target| Suggestion { target, new_name: None };
        match tool {
            Tool::Addressed(wanted) => return Some(Box::new(Entry::of(wanted, pos))),
            Tool::Edge(edge) => place(scene.document, pos, &known(Target::Contact(edge))),
            Tool::Block(kind) => match scene.project().next_free(kind) {
                Some(address) => place(
                    scene.document,
                    pos,
                    &known(Target::Coil(Coil { action: CoilAction::Output, address })),
                ),
                None => {
                    scene.ask(Request::Tell(Notice::news(format!("every {} is used or named", kind.noun()))))
                }
            },
            _ => {}
        }
        None
    }

    fn invert(document: &mut RelayDocument, pos: Pos) -> bool {
        let ladder = document.project().program.ladder();
        match (ladder.cell(pos).element, ladder.coil(pos.line).filter(|_| pos.column == ladder.columns())) {
            (Element::Contact(contact), _) => {
                document.edit(|project| {
                    project
                        .program
                        .edit_ladder(|ladder| ladder.set_element(pos, Element::Contact(contact.inverted())))
                });
            }
            (_, Some(coil)) if coil.address.kind().can_latch() => {
                document.edit(|project| {
                    project.set_coil(pos.line, Coil { action: next_action(coil.action), ..coil })
                });
            }
            (_, coil) => return coil.is_some(),
        }
        true
    }

    fn input_at(document: &RelayDocument, pos: Pos) -> Option<(Channel, bool)> {
        let input = document.address_at(pos).filter(|address| address.kind().is_input())?;
        Some((Channel::Bit(input), document.project().is_push_button(input)))
    }

    fn draw(_: &Ui, scene: &RelayScene, sheet: &PlacedLayout, lines: Range<usize>) -> Vec<Shape> {
        LadderDrawing::draw(scene.project(), &sheet.layout, lines, scene.live.for_drawing())
    }

    fn content(scene: &RelayScene, pos: Pos) -> Option<String> {
        let (project, live) = (scene.project(), scene.live);
        let mut text = match project.program.ladder().cell(pos).element {
            Element::Contact(contact) => contact.noun(),
            _ => scene.document.coil_at(pos)?.action.noun(),
        }
        .to_owned();
        if let Some(address) = scene.document.address_at(pos) {
            text += &format!(" {}", project.label(address));
            if live.snapshot.is_some() && (address.kind().has_contact() || address.kind().has_value()) {
                text += &format!(", {}", live.described(project, address));
            }
        }
        Some(text)
    }

    fn remark(document: &RelayDocument, pos: Pos) -> Option<String> {
        Some(document.project().symbols.get(document.address_at(pos)?).comment)
    }

    fn menu(ui: &mut Ui, scene: &mut RelayScene) {
        if let Some(address) = scene.document.address_at(scene.document.cursor()) {
            inspector::live_menu(ui, scene, address);
            ui.separator();
        }
    }

    fn begin_number(ctx: &Context, document: &RelayDocument, digit: char) -> bool {
        inspector::begin_number(ctx, document, &digit.to_string())
    }
}
