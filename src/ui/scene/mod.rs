//! What panels are given for one frame, and what they can ask for.

pub mod action;
pub mod export;
pub mod notice;
pub mod preferences;

use std::path::PathBuf;

use egui::Ui;
use lucide_icons::Icon;

use super::document::{Document, DocumentOf};
use super::live::{LiveView, Recording};
use super::widgets::theme;
use crate::channel::Channel;
use crate::online::stepper::{ControllerCommand, Stored};
use crate::project::{Example, Project, ProjectKind, RelayProject, StepperProject};
use crate::relay::{Address, Command, Keystroke, Place};
use crate::sim::{Simulator, Timeline};
use crate::stepper::registers::Area;
use action::{Action, ActionStates};
use export::Export;
use notice::Notice;
use preferences::Preferences;

/// Where the next document comes from.
pub enum ProjectSource {
    File(PathBuf),
    Example(&'static Example),
    Fresh(Project),
    Uploaded(Project),
    /// With its title.
    Converted(Project, String),
    /// An index into the recovered work.
    Recovered(usize),
}

/// Something that gives up the open document.
pub enum PendingAction {
    Open(ProjectSource),
    Close,
    Quit,
}

pub enum Request {
    Do(Action),
    CloseProject(PendingAction),
    DiscardRecovered(usize),
    Send(Command),
    Order(ControllerCommand),
    /// Asks first.
    Confirm(ConfirmedTask),
    /// Asks for a backup to put back there.
    ChooseBackup(Area),
    Rewind(std::time::Duration),
    /// Simulates on from the end of a test.
    Replay(Box<Timeline>),
    /// Flips a switch, or holds a push button for as long as the pointer is down.
    Operate(Channel),
    /// Presses a key on the relay's front, for as long as the pointer is down.
    Press(Keystroke),
    /// Does something to the simulator, if it runs.
    Steer(Box<dyn FnOnce(&mut Simulator)>),
    ShowStation(usize),
    CancelTransfer,
    /// Asks for a file, and writes it.
    Write(Export),
    GoTo(Place),
    /// The cross-reference stays with this address.
    GoToUse(Address, Place),
    Explain(Address),
    ShowProblems,
    ShowUses,
    Tell(Notice),
}

/// The controls that stand for actions, and the queue that they fill.
pub struct Controls {
    pub action_states: ActionStates,
    pub requests: Vec<Request>,
}

impl Controls {
    pub fn ask(&mut self, request: Request) {
        self.requests.push(request);
    }

    pub fn add(&mut self, ui: &mut Ui, action: Action, button: egui::Button) {
        if self.action_states.add(ui, action, button).clicked() {
            self.ask(Request::Do(action));
        }
    }

    pub fn button(&mut self, ui: &mut Ui, action: Action) {
        self.add(ui, action, self.action_states.button(action, true));
    }

    pub fn tool(&mut self, ui: &mut Ui, action: Action, worded: bool) {
        let on = self.action_states.of(action).on;
        self.add(ui, action, self.action_states.button(action, worded).frame_when_inactive(on));
    }

    /// Menu items, with a rule between the groups.
    pub fn menu(&mut self, ui: &mut Ui, groups: &[&[Action]]) {
        let has_ticks = groups.concat().into_iter().any(Action::can_be_on);
        for (index, group) in groups.iter().enumerate() {
            if index > 0 {
                ui.separator();
            }
            for &action in *group {
                let tick = theme::icon(Icon::Check);
                let item = match self.action_states.of(action).on {
                    true => egui::Button::new((tick, action.label())),
                    false if has_ticks => {
                        egui::Button::new((tick.color(egui::Color32::TRANSPARENT), action.label()))
                    }
                    false => egui::Button::new(action.label()),
                };
                let item = item.shortcut_text(action.shortcut_text(ui.ctx()));
                self.add(ui, action, item);
            }
        }
    }
}

pub struct Scene<'a, D = Document> {
    pub document: &'a mut D,
    pub live: &'a LiveView,
    pub recording: Recording<'a>,
    pub controls: &'a mut Controls,
    pub preferences: &'a mut Preferences,
}

pub type SceneOf<'a, 'd, K> = Scene<'a, DocumentOf<'d, K>>;
pub type RelayScene<'a, 'd> = SceneOf<'a, 'd, RelayProject>;
pub type StepperScene<'a, 'd> = SceneOf<'a, 'd, StepperProject>;

impl Scene<'_> {
    pub fn project(&self) -> &Project {
        self.document.project()
    }

    /// Hands the scene to the code of one kind of device, if the project is of that kind.
    pub fn of_kind<K: ProjectKind>(&mut self, show: impl FnOnce(&mut SceneOf<K>)) {
        if let Some(document) = &mut self.document.of_kind() {
            show(&mut Scene {
                document,
                live: self.live,
                recording: self.recording,
                controls: self.controls,
                preferences: self.preferences,
            });
        }
    }
}

impl<K: ProjectKind> SceneOf<'_, '_, K> {
    pub fn project(&self) -> &K {
        self.document.project()
    }
}

impl<D> Scene<'_, D> {
    pub fn ask(&mut self, request: Request) {
        self.controls.ask(request);
    }

    /// Tells the user why an edit was refused.
    pub fn report(&mut self, outcome: Result<(), String>) {
        outcome.err().into_iter().for_each(|why| self.ask(Request::Tell(Notice::news(why))));
    }
}

/// What is asked about first.
#[derive(Clone)]
pub enum ConfirmedTask {
    Erase(Area),
    Protect(Area),
    Reboot,
    /// With the name of its file.
    Restore(Area, String, Stored),
}
