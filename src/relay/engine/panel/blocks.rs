//! The pages of the blocks, under FUN.BLOCK and PARAMETER and behind a coil.

use super::editor::Editor;
use super::ladder::LadderView;
use super::{CONFIRM, Machine, View};
use crate::relay::blocks::{self, ParamSpec};
use crate::relay::hmi::{Digits, Lcd};
use crate::relay::keypad::values::block_at;
use crate::relay::keypad::{BlockPages, Form, MenuItem, Target, block_kinds, stepped};
use crate::relay::{Address, Key, Keystroke, Kind};

#[derive(Clone, Debug)]
pub enum Purpose {
    /// Any block can be changed, in STOP.
    Blocks,
    /// Likewise, and ESC leads back to the coil.
    Coil(LadderView),
    /// The presets of the blocks in use can be changed, in RUN too.
    Parameters,
}

#[derive(Clone, Debug)]
pub struct BlockView {
    purpose: Purpose,
    address: Address,
    page: usize,
    editor: Editor,
    /// It asks whether to clear the block.
    is_asking: bool,
}

fn is_preset(param: &ParamSpec) -> bool {
    matches!(param.form, blocks::Form::Number { .. } | blocks::Form::Moment(_))
}

/// The blocks of the program that have a page, in the keypad's order.
fn in_use(machine: &Machine, purpose: &Purpose) -> Vec<Address> {
    let (active, kinds) = (machine.program.active_blocks(), block_kinds(machine.program.model.family));
    let is_shown = |address: &&Address| {
        !matches!(purpose, Purpose::Parameters) || active[*address].params().any(is_preset)
    };
    kinds
        .iter()
        .flat_map(|&kind| active.keys().filter(move |address| address.kind() == kind))
        .filter(is_shown)
        .copied()
        .collect()
}

impl BlockView {
    pub fn new(machine: &Machine, purpose: Purpose, address: Address) -> Self {
        Self { purpose, address, page: 0, editor: Editor::default(), is_asking: false }
            .on_name(machine, false)
    }

    /// On the first block in use. `None` if there is nothing to show.
    pub fn first(machine: &Machine, purpose: Purpose) -> Option<Self> {
        let unused = matches!(purpose, Purpose::Blocks).then_some(Address::fixed(Kind::T, 1));
        let address = in_use(machine, &purpose).first().copied().or(unused)?;
        Some(Self::new(machine, purpose, address))
    }

    fn on_name(mut self, machine: &Machine, is_open: bool) -> Self {
        self.editor =
            self.form(machine).slots.last().map(|name| Editor::before(name, is_open)).unwrap_or_default();
        self
    }

    fn turned_to(self, machine: &Machine, address: Address, is_open: bool) -> Self {
        Self { address, page: 0, ..self }.on_name(machine, is_open)
    }

    /// With every value, and how many pages the block has.
    fn whole_form(&self, machine: &Machine) -> (Form, usize) {
        let (program, address) = (&*machine.program, self.address);
        let Some(block) = &block_at(program, address) else { return (Form::default(), 1) };
        let current = (machine.is_running() && address.kind().has_value())
            .then(|| Digits::of_value(program, address, machine).text(machine.number(address)));
        let pages = BlockPages { program, address, block };
        (pages.form(self.page, current.as_deref()), pages.count())
    }

    /// With the values that can be changed now.
    fn form(&self, machine: &Machine) -> Form {
        let (mut form, is_parameters) =
            (self.whole_form(machine).0, matches!(self.purpose, Purpose::Parameters));
        form.slots.retain(|slot| match slot.target {
            Target::Block => true,
            _ if !is_parameters => !machine.is_running(),
            Target::Param(_, param) => is_preset(param),
            target => !matches!(target, Target::Mode(_)),
        });
        form
    }

    pub fn show(&self, machine: &Machine) -> Lcd {
        let mut lcd = self.editor.show_over(&self.form(machine), self.whole_form(machine).0.page(0));
        if self.is_asking {
            lcd.write(2, 0, "CLEAR BLOCK!    ");
            lcd.write(3, 0, CONFIRM);
            lcd.cursor = None;
        }
        lcd
    }

    /// Those that the name can be turned to.
    fn reachable(&self, machine: &Machine) -> Vec<Address> {
        let program = &machine.program;
        if matches!(self.purpose, Purpose::Parameters) {
            return in_use(machine, &self.purpose);
        }
        let of_kind = |&kind: &Kind| kind.addresses().take(program.count(kind).into());
        block_kinds(program.model.family).iter().flat_map(of_kind).collect()
    }

    fn next_kind(self, machine: &Machine, is_forwards: bool) -> Self {
        let mut firsts = self.reachable(machine);
        firsts.dedup_by_key(|address| address.kind());
        let present = firsts.iter().position(|first| first.kind() == self.address.kind()).unwrap_or(0);
        let next = firsts.get(stepped(present, firsts.len(), is_forwards)).copied().unwrap_or(self.address);
        self.turned_to(machine, next, true)
    }

    fn next_block(self, machine: &Machine, is_forwards: bool) -> Self {
        let mut all = self.reachable(machine);
        all.retain(|other| {
            matches!(self.purpose, Purpose::Parameters) || other.kind() == self.address.kind()
        });
        let present = all.iter().position(|&other| other == self.address).unwrap_or(0);
        let next = all.get(stepped(present, all.len(), is_forwards)).copied().unwrap_or(self.address);
        self.turned_to(machine, next, false)
    }

    fn clear(&self, machine: &mut Machine) {
        machine.change(|program| {
            let was_in_use = program.active_blocks().contains_key(&self.address);
            program.blocks.remove(&self.address);
            let has_coil = program.coils().any(|(_, coil)| coil.address == self.address);
            if has_coil || (was_in_use && self.address.kind() != Kind::H) {
                program.blocks.insert(self.address, block_at(program, self.address)?);
            }
            Some(())
        });
    }

    pub fn press(mut self, machine: &mut Machine, stroke: Keystroke) -> View {
        let name = self.editor.draft.as_ref().filter(|draft| matches!(draft.target, Target::Block));
        let is_on_letter =
            name.zip(self.show(machine).cursor).is_some_and(|(name, cursor)| cursor.column == name.column);
        let is_combination = stroke.with_sel && !self.editor.is_editing();
        View::Block(match (stroke.key, name) {
            _ if self.is_asking => {
                if stroke.key == Key::Ok {
                    self.clear(machine);
                }
                Self { is_asking: !matches!(stroke.key, Key::Ok | Key::Esc), ..self }.on_name(machine, false)
            }
            (Key::Sel, Some(_)) => self.next_kind(machine, true),
            (Key::Up | Key::Down, Some(_)) if is_on_letter => {
                self.next_kind(machine, stroke.key == Key::Down)
            }
            (Key::Ok, Some(name)) => {
                match name.entry.text.parse().ok().filter(|named| self.reachable(machine).contains(named)) {
                    Some(named) => self.turned_to(machine, named, false),
                    None => self,
                }
            }
            (Key::Up | Key::Down, _) if is_combination => self.next_block(machine, stroke.key == Key::Up),
            (Key::Left | Key::Right, _) if is_combination => {
                let page = stepped(self.page, self.whole_form(machine).1, stroke.key == Key::Right);
                Self { page, ..self }.on_name(machine, false)
            }
            (Key::Del, _) if is_combination => Self {
                is_asking: !machine.is_running() && !matches!(self.purpose, Purpose::Parameters),
                ..self
            },
            _ => {
                let form = self.form(machine);
                if !machine.edit(&mut self.editor, &form, stroke) {
                    return match self.purpose {
                        Purpose::Blocks => machine.back_to(MenuItem::Blocks),
                        Purpose::Parameters => machine.back_to(MenuItem::Parameters),
                        Purpose::Coil(ladder) => View::Ladder(ladder),
                    };
                }
                // Another mode may have fewer pages.
                Self { page: self.page.min(self.whole_form(machine).1 - 1), ..self }
            }
        })
    }
}
