//! What the ladder editor must be told by each kind of device.

use std::ops::Range;

use egui::{Context, Key, Modifiers, Rect, Ui};

use super::placed::PlacedLayout;
use super::tool::Tool;
use crate::channel::Channel;
use crate::diagram::Shape;
use crate::grid::{Area, Pos};
use crate::project::ProjectKind;
use crate::ui::document::DocumentOf;
use crate::ui::scene::SceneOf;
use crate::ui::scene::notice::Notice;
use crate::ui::widgets::picker::Verdict;

pub trait Dialect: ProjectKind + 'static {
    /// Shown in an empty ladder.
    const HINT: &str;
    /// How many of the palette's groups the context menu offers.
    const GROUPS_IN_MENU: usize;

    fn tool_groups(&self) -> Vec<(&'static str, Vec<Tool>)>;
    fn entry(&self, pos: Pos) -> Box<dyn Typing<Self>>;
    /// As listing text.
    fn copy(&self, area: &Area) -> String;
    /// Returns what the user should be told.
    fn paste(document: &mut DocumentOf<Self>, text: &str) -> Option<Notice>;
    /// Any but a wire or a link. Returns what is left to type.
    fn use_tool(scene: &mut SceneOf<Self>, tool: Tool, pos: Pos) -> Option<Box<dyn Typing<Self>>>;
    /// Gives a contact or a coil its next kind. Returns whether there was one.
    fn invert(document: &mut DocumentOf<Self>, pos: Pos) -> bool;
    /// The input that a contact reads, and whether it is a push button.
    fn input_at(document: &DocumentOf<Self>, pos: Pos) -> Option<(Channel, bool)>;
    /// Paints its own marks, and returns what goes over them.
    fn draw(ui: &Ui, scene: &SceneOf<Self>, sheet: &PlacedLayout, lines: Range<usize>) -> Vec<Shape>;
    /// The contact or coil in a cell, in words.
    fn content(scene: &SceneOf<Self>, pos: Pos) -> Option<String>;
    /// The remark in a cell's tooltip. `None` where it has nothing worth a tooltip.
    fn remark(document: &DocumentOf<Self>, pos: Pos) -> Option<String>;
    /// The first items of the context menu.
    fn menu(ui: &mut Ui, scene: &mut SceneOf<Self>);

    /// Begins an entry in the preset of the block under the cursor. Returns whether there is one.
    fn begin_number(_: &Context, _: &DocumentOf<Self>, _digit: char) -> bool {
        false
    }
}

/// What is being typed on a cell, in the words of one kind of device.
pub trait Typing<K> {
    fn pos(&self) -> Pos;
    fn type_letter(&mut self, letter: char);
    fn is_ended_by(&self, project: &K, letter: char) -> bool;
    /// Returns whether it stays open.
    fn key(&mut self, document: &mut DocumentOf<K>, key: Key, modifiers: Modifiers) -> bool;
    /// Draws what is chosen. Returns whether there was anything.
    fn accept(&mut self, document: &mut DocumentOf<K>) -> bool;
    /// Shows the list by `cell`. Returns whether it stays open.
    fn show(&mut self, ui: &Ui, cell: Rect, document: &mut DocumentOf<K>) -> bool;

    fn stays_open(&mut self, verdict: Verdict, document: &mut DocumentOf<K>) -> bool {
        verdict == Verdict::Open || (verdict == Verdict::Chosen && !self.accept(document))
    }
}
