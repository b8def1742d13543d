//! A stepper controller's ladder in the editor.

use std::ops::Range;

use egui::{Ui, vec2};

use super::entry::{self, Entry};
use super::marks;
use super::values::described;
use crate::channel::Channel;
use crate::diagram::{Shape, StepperDrawing};
use crate::grid::{Area, Pos};
use crate::project::{DeviceProject, StepperProject, listing};
use crate::stepper::table::{GROUPS, Op};
use crate::stepper::{Kind, Source, Switch};
use crate::ui::document::{Selection, StepperDocument};
use crate::ui::ladder::{Dialect, PlacedLayout, Tool, Typing, instructions};
use crate::ui::scene::StepperScene;
use crate::ui::scene::action::Action;
use crate::ui::scene::notice::Notice;

impl Dialect for StepperProject {
    const HINT: &str = "Type an address or a name, such as x0 or Start, and press Enter.";
    const GROUPS_IN_MENU: usize = 3;

    fn tool_groups(&self) -> Vec<(&'static str, Vec<Tool>)> {
        groups(self.has_list())
    }

    fn entry(&self, pos: Pos) -> Box<dyn Typing<Self>> {
        Box::new(Entry::new(self, pos, ""))
    }

    fn copy(&self, area: &Area) -> String {
        self.program.ladder().map(|ladder| listing::copy_rungs(ladder, area)).unwrap_or_default()
    }

    fn paste(document: &mut StepperDocument, text: &str) -> Option<Notice> {
        paste_instructions(document, text).err().map(Notice::fault)
    }

    fn use_tool(scene: &mut StepperScene, tool: Tool, pos: Pos) -> Option<Box<dyn Typing<Self>>> {
        let Tool::Instruction(op) = tool else { return None };
        let mut entry = Entry::new(scene.project(), pos, &instructions::start(op));
        if op.slots.is_empty() && entry.accept(scene.document) { None } else { Some(Box::new(entry)) }
    }

    fn invert(document: &mut StepperDocument, pos: Pos) -> bool {
        entry::invert(document, pos)
    }

    fn input_at(document: &StepperDocument, pos: Pos) -> Option<(Channel, bool)> {
        let input = document
            .instruction_at(pos)
            .filter(|step| step.operands().len() == 1)?
            .probes()
            .find(|probe| probe.address.kind() == Kind::X)?;
        let switch = document.project().program.switches.get(&input.address);
        (!matches!(switch, Some(Switch::Limit { .. }))).then_some((Channel::Stepper(input), switch.is_some()))
    }

    fn draw(ui: &Ui, scene: &StepperScene, sheet: &PlacedLayout, lines: Range<usize>) -> Vec<Shape> {
        for line in lines.clone() {
            for pos in (0..=scene.project().rungs().columns()).map(|column| Pos::new(line, column)) {
                let cell = sheet.cell(pos);
                marks::debugger(
                    ui,
                    scene,
                    scene.document.place_at(pos),
                    cell.shrink(2.0),
                    cell.left_top() + vec2(10.0, 10.0),
                );
            }
        }
        StepperDrawing::draw(
            &scene.project().program,
            &sheet.layout,
            lines,
            scene.live.for_stepper(&scene.document.assembly().places),
        )
    }

    fn content(scene: &StepperScene, pos: Pos) -> Option<String> {
        Some(described(scene, &scene.document.instruction_at(pos)?))
    }

    fn remark(document: &StepperDocument, pos: Pos) -> Option<String> {
        Some(document.instruction_at(pos)?.op().explanation())
    }

    fn menu(ui: &mut Ui, scene: &mut StepperScene) {
        scene.controls.menu(ui, &[&[Action::Breakpoint, Action::Reference], &[]]);
    }
}

fn paste_instructions(document: &mut StepperDocument, text: &str) -> Result<(), String> {
    let program = &document.project().program;
    let Some(mut ladder) = program.ladder().cloned() else { return Ok(()) };
    let piece = listing::parse_rungs(text, ladder.columns(), &program.symbols)
        .map_err(|why| format!("nothing was pasted. In the clipboard, {why}"))?;
    let area = ladder.paste(document.selection().area().top_left(), &piece).ok_or(
        "nothing was pasted, because it is too wide. Paste further left, or allow more contacts in Settings",
    )?;
    document.edit_and_select(|project, selection| {
        project.program.source = Source::Ladder(ladder);
        *selection = Selection::of(&area);
    });
    Ok(())
}

pub fn groups(is_list: bool) -> Vec<(&'static str, Vec<Tool>)> {
    let tools =
        |names: &mut dyn Iterator<Item = &str>| names.filter_map(Op::named).map(Tool::Instruction).collect();
    let mut groups: Vec<_> =
        GROUPS.iter().map(|(title, rows)| (*title, tools(&mut rows.iter().map(|row| row.0)))).collect();
    if !is_list {
        groups.splice(
            ..1,
            [
                (
                    "Contacts",
                    tools(&mut ["LD", "LDI", "LDP", "LDF", "LD=", "LD>", "LD<", "LD&", "INV"].into_iter()),
                ),
                ("Wiring", Tool::WIRING.into()),
            ],
        );
    }
    groups
}
