//! A user at a window.

use std::path::{Path, PathBuf};

use egui::{Event, Key, Modifiers, OutputCommand, PointerButton, Pos2, Vec2};
use egui_kittest::kittest::{NodeT, Queryable};
use egui_kittest::{Harness, Node};
use tempfile::TempDir;

use crate::project::Project;
use crate::testing::{self, eventually};
use crate::ui::app::{App, Host};
use crate::ui::scene::{PendingAction, ProjectSource};

pub const FRAME: f32 = 0.02;

pub struct User {
    pub window: Harness<'static, App>,
    pub clipboard: String,
    pub folder: TempDir,
}

impl User {
    pub fn at_start_screen() -> Self {
        Self::starting(tempfile::tempdir().unwrap(), None)
    }

    pub fn starting(folder: TempDir, file: Option<PathBuf>) -> Self {
        let host = Host { data: folder.path().join("data"), system_dialogs: false };
        let builder =
            Harness::builder().with_size([1280.0, 720.0]).with_step_dt(FRAME).allow_missing_glyphs();
        let mut user = Self {
            window: builder.build_eframe(|context| App::new(context, host, file)),
            clipboard: String::new(),
            folder,
        };
        user.frames(3);
        user
    }

    pub fn editing(listing: &str) -> Self {
        let mut user = Self::at_start_screen();
        user.window
            .state_mut()
            .close_project(PendingAction::Open(ProjectSource::Fresh(testing::project(listing))));
        user.frames(3);
        user
    }

    pub fn project(&self) -> &Project {
        self.window.state().document().unwrap().project()
    }

    pub fn lines(&self) -> String {
        testing::lines(self.project().as_relay().program.ladder())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    pub fn frames(&mut self, count: usize) {
        for _ in 0..count {
            self.window.step();
            for command in &self.window.output().platform_output.commands {
                if let OutputCommand::CopyText(text) = command {
                    self.clipboard.clone_from(text);
                }
            }
        }
    }

    /// The events arrive together, in one frame.
    pub fn send(&mut self, events: impl IntoIterator<Item = Event>) {
        self.window.input_mut().events.extend(events);
        self.frames(2);
    }

    pub fn press(&mut self, modifiers: Modifiers, key: Key) {
        let event = |pressed| Event::Key { key, physical_key: None, pressed, repeat: false, modifiers };
        self.send([event(true), event(false)]);
        self.frames(1);
    }

    pub fn key(&mut self, key: Key) {
        self.press(Modifiers::NONE, key);
    }

    pub fn ctrl(&mut self, key: Key) {
        self.press(Modifiers::COMMAND, key);
    }

    /// `⏎` is Enter, `⌫` Backspace, `⎋` Escape, `⇤` Home and `⇥` End; arrows are themselves.
    pub fn keys(&mut self, keys: &str) {
        for letter in keys.chars() {
            let named = [
                ('⏎', Key::Enter),
                ('⌫', Key::Backspace),
                ('⎋', Key::Escape),
                ('⇤', Key::Home),
                ('⇥', Key::End),
                ('←', Key::ArrowLeft),
                ('→', Key::ArrowRight),
                ('↑', Key::ArrowUp),
                ('↓', Key::ArrowDown),
            ];
            match named.into_iter().find(|&(sign, _)| sign == letter) {
                Some((_, key)) => self.key(key),
                None => self.send([Event::Text(letter.to_string())]),
            }
        }
    }

    fn texts(&self) -> Vec<String> {
        self.window.query_all_by(|_| true).filter_map(|node| text_of(&node)).collect()
    }

    /// The control with this label, or else the first whose label begins with it.
    #[track_caller]
    pub fn find(&self, label: &str) -> Node<'_> {
        let matching = |fits: &dyn Fn(&str) -> bool| {
            self.window.query_all_by(|_| true).find(|node| text_of(node).is_some_and(|text| fits(&text)))
        };
        let found = matching(&|text| text == label).or_else(|| matching(&|text| text.starts_with(label)));
        found.unwrap_or_else(|| panic!("no `{label}` among {:#?}", self.texts()))
    }

    pub fn sees(&self, text: &str) -> bool {
        self.texts().iter().any(|shown| shown.contains(text))
    }

    #[track_caller]
    pub fn expect(&self, text: &str) {
        assert!(self.sees(text), "no `{text}` among {:#?}", self.texts());
    }

    #[track_caller]
    pub fn wait_for(&mut self, text: &str) {
        eventually(|| {
            self.frames(1);
            self.sees(text)
        });
        // A dialog that has just grown moves to the middle again, and a click would miss.
        self.frames(4);
    }

    pub fn can_use(&self, label: &str) -> bool {
        !self.find(label).accesskit_node().is_disabled()
    }

    #[track_caller]
    pub fn centre(&self, label: &str) -> Pos2 {
        self.find(label).rect().center()
    }

    pub fn button(&mut self, pos: Pos2, button: PointerButton, pressed: bool) {
        self.send([Event::PointerMoved(pos)]);
        self.send([Event::PointerButton { pos, button, pressed, modifiers: Modifiers::NONE }]);
    }

    pub fn click_at(&mut self, pos: Pos2, button: PointerButton) {
        self.button(pos, button, true);
        self.button(pos, button, false);
        // Long enough for the next click not to be a double one.
        self.window.input_mut().time = Some(self.window.ctx.input(|input| input.time) + 0.7);
        self.frames(1);
        self.window.input_mut().time = None;
        self.frames(1);
    }

    #[track_caller]
    pub fn click(&mut self, label: &str) {
        self.click_at(self.centre(label), PointerButton::Primary);
    }

    /// For a dialog's control that has the label of one behind it.
    pub fn click_last(&mut self, label: &str) {
        let found =
            self.window.query_all_by(|_| true).rfind(|node| text_of(node).is_some_and(|text| text == label));
        self.click_at(found.unwrap().rect().center(), PointerButton::Primary);
    }

    #[track_caller]
    pub fn right_click(&mut self, label: &str) {
        self.click_at(self.centre(label), PointerButton::Secondary);
    }

    #[track_caller]
    pub fn drag(&mut self, from: &str, to: &str) {
        self.drag_between(self.centre(from), self.centre(to));
    }

    pub fn drag_between(&mut self, from: Pos2, to: Pos2) {
        self.button(from, PointerButton::Primary, true);
        self.send([Event::PointerMoved(from + Vec2::splat(12.0))]);
        self.button(to, PointerButton::Primary, false);
        self.frames(2);
    }

    /// Replaces the text of a field, and presses Enter.
    #[track_caller]
    pub fn fill(&mut self, label: &str, text: &str) {
        self.find(label).focus();
        self.frames(3);
        self.ctrl(Key::A);
        self.send([Event::Text(text.to_owned())]);
        self.key(Key::Enter);
    }

    pub fn give_path(&mut self, path: &Path) {
        self.fill("Path", path.to_str().unwrap());
    }
}

/// A plain label keeps its text as its value.
fn text_of(node: &Node) -> Option<String> {
    let node = node.accesskit_node();
    node.label().or_else(|| node.value().filter(|_| node.role() == egui::Role::Label))
}
