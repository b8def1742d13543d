//! The application: its state, and the order of one frame.

pub mod autosave;
pub mod availability;
pub mod dialogs;
pub mod exports;
pub mod file_watch;
pub mod files;
pub mod icon;
pub mod link;
pub mod local_device;
pub mod pacing;
pub mod perform;
pub mod recovery;
pub mod routes;
pub mod saving;
mod stepper;

use std::path::PathBuf;
use std::sync::mpsc::Receiver;
use std::time::Duration;

use egui::{Context, Event, Ui, ViewportCommand};

use super::chrome::{self, Toast, start};
use super::dialogs::Dialog;
use super::dialogs::link_purpose::LinkPurpose;
use super::live::{Live, LiveView, Mode};
use super::scene::action::{Action, ActionStates};
use super::scene::notice::Notice;
use super::scene::preferences::Preferences;
use super::scene::{Controls, PendingAction, ProjectSource, Request, Scene};
use super::widgets::{fields, theme};
use super::workspace::Workspace;
use crate::project::Orphan;
use autosave::Autosave;
use file_watch::FileWatch;
use local_device::LocalDevice;
use pacing::KeyPacer;

/// A gap between frames longer than this, as after sleep, is not simulated.
const LONGEST_FRAME: f32 = 0.25;
/// While linked, ages and lost links must show even if nothing else happens.
const LINK_REFRESH: Duration = Duration::from_millis(200);

/// What the application needs from the computer it runs on. Tests supply their own.
pub struct Host {
    /// Where recovery copies and earlier versions are kept.
    pub data: PathBuf,
    pub system_dialogs: bool,
}

pub struct App {
    pub(super) ctx: Context,
    pub(super) host: Host,
    pub(super) preferences: Preferences,
    pub(super) workspace: Option<Workspace>,
    pub(super) live: Live,
    pub(super) local_device: Option<LocalDevice>,
    /// What to do once the link is up.
    pub(super) link_purpose: Option<LinkPurpose>,
    /// What the device's program is being read for.
    pub(super) reading_for: LinkPurpose,
    pub(super) dialog: Option<Dialog>,
    pub(super) autosave: Autosave,
    pub(super) file_watch: FileWatch,
    pub(super) recovered: Vec<Orphan>,
    /// Every question has been answered, so the window may close.
    pub(super) quitting: bool,
    /// Each reports once, when its file is written.
    pub(super) exports: Vec<Receiver<Notice>>,
    toast: Toast,
    pacer: KeyPacer,
    title: String,
    had_dialog: bool,
}

impl App {
    pub fn new(creation: &eframe::CreationContext, host: Host, file: Option<PathBuf>) -> Self {
        theme::install(&creation.egui_ctx);
        let autosave = Autosave::new(host.data.join("recovery"));
        let mut app = Self {
            ctx: creation.egui_ctx.clone(),
            host,
            preferences: creation
                .storage
                .and_then(|at| eframe::get_value(at, eframe::APP_KEY))
                .unwrap_or_default(),
            workspace: None,
            live: Live::default(),
            local_device: None,
            link_purpose: None,
            reading_for: LinkPurpose::Upload,
            dialog: None,
            recovered: autosave.orphans(),
            autosave,
            file_watch: FileWatch::default(),
            quitting: false,
            exports: Vec::new(),
            toast: Toast::default(),
            pacer: KeyPacer::default(),
            title: String::new(),
            had_dialog: false,
        };
        if let Some(file) = file {
            app.close_project(PendingAction::Open(ProjectSource::File(file)));
        }
        app
    }

    pub(super) fn tell(&mut self, notice: Notice) {
        self.toast.set(notice, &self.ctx);
    }

    pub(super) fn report(&mut self, outcome: Result<(), impl ToString>) {
        if let Err(why) = outcome {
            self.tell(Notice::fault(why));
        }
    }

    pub(super) fn view(&self) -> LiveView {
        let mut live = LiveView { is_local_device: self.has_local_link(), ..self.live.view(self.document()) };
        if let Some((place, _)) = live.link.as_mut().filter(|_| live.is_local_device) {
            "this window".clone_into(place);
        }
        live
    }

    fn let_time_pass(&mut self) {
        let real =
            Duration::from_secs_f32(self.ctx.input(|input| input.unstable_dt).clamp(0.0, LONGEST_FRAME));
        if let Some(workspace) = &self.workspace
            && let Err(errors) = self.live.advance(&workspace.document, real)
        {
            self.refuse_to_run("the simulation has ended", &errors);
        }
        if self.live.simulator().is_some_and(|simulator| !simulator.paused) {
            self.ctx.request_repaint_after(Duration::from_millis(30));
        }
        if self.live.link.is_some() || self.live.has_field() {
            self.ctx.request_repaint_after(LINK_REFRESH);
        }
    }

    /// Turns keys, dropped files and the close button into requests.
    fn read_input(&mut self, controls: &mut Controls) {
        let ctx = &self.ctx;
        if ctx.input(|input| input.viewport().close_requested()) && !self.quitting {
            ctx.send_viewport_cmd(ViewportCommand::CancelClose);
            ctx.memory_mut(egui::Memory::stop_text_input);
            controls.ask(Request::CloseProject(PendingAction::Quit));
        }
        if self.dialog.is_some() {
            // No question stands between the user and the motor's stop.
            let is_halt =
                |keys: egui::KeyboardShortcut| ctx.input(|input| input.key_pressed(keys.logical_key));
            controls
                .requests
                .extend(Action::Halt.shortcut().is_some_and(is_halt).then_some(Request::Do(Action::Halt)));
            return;
        }
        if let Some(path) = ctx.input(|input| Some(input.raw.dropped_files.first()?.path().to_owned())) {
            ctx.memory_mut(egui::Memory::stop_text_input);
            controls.ask(Request::CloseProject(PendingAction::Open(ProjectSource::File(path))));
        }
        let typing =
            ctx.text_edit_focused() || self.workspace.as_ref().is_some_and(|open| open.editors.is_typing());
        let mut pressed = Vec::new();
        ctx.input_mut(|input| {
            input.events.retain(|event| {
                let action = match event {
                    Event::Key { key, pressed: true, modifiers, .. } => Action::for_key(*modifiers, *key),
                    Event::Cut => Some(Action::Cut),
                    Event::Copy => Some(Action::Copy),
                    _ => None,
                };
                // The text of a paste comes as an event of its own.
                let action =
                    action.filter(|&action| action != Action::Paste && !(typing && action.yields_to_text()));
                pressed.extend(action);
                action.is_none()
            });
        });
        for action in pressed {
            // A field hands over its text when it loses the focus, which must come before Save, for one.
            ctx.memory_mut(egui::Memory::stop_text_input);
            controls.ask(Request::Do(action));
        }
    }

    fn frame(&mut self, ui: &mut Ui) {
        self.attend_link();
        self.attend_exports();
        self.watch_file();
        self.let_time_pass();
        let live = self.view();
        if let Some(open) = &mut self.workspace {
            self.live.record(&open.document, &live);
            open.follow_debugger(&live);
        }
        let action_states = ActionStates::new(|action| self.action_state(action, &live));
        let mut controls = Controls { action_states, requests: Vec::new() };
        self.read_input(&mut controls);
        let keys_are_free = self.dialog.is_none()
            && !egui::Popup::is_any_open(&self.ctx)
            && self.ctx.memory(|memory| memory.focused().is_none());
        // Before the menu bar is drawn, which would take the focus that Tab offers.
        if keys_are_free
            && self.workspace.as_ref().is_some_and(|open| open.editors.takes_tab(&open.document, &live))
        {
            self.ctx.memory_mut(|memory| memory.move_focus(egui::FocusDirection::None));
        }

        let document = self.workspace.as_ref().map(|workspace| &workspace.document);
        chrome::menu_bar(ui, &mut controls, &self.preferences, document.map(|document| document.project()));
        chrome::status_bar(ui, &mut controls, &live, document);
        match &mut self.workspace {
            Some(Workspace { document, editors, .. }) => {
                let preferences = &mut self.preferences;
                let scene = &mut Scene {
                    document,
                    live: &live,
                    recording: self.live.recording(),
                    controls: &mut controls,
                    preferences,
                };
                chrome::toolbar(ui, scene);
                editors.show(ui, scene, keys_are_free);
            }
            None => start::show(ui, &mut controls, &self.preferences, &self.recovered),
        }
        self.toast.show(ui);
        self.show_dialog(&mut controls, &live);

        self.subscribe(&live);
        if !controls.requests.is_empty() {
            self.ctx.request_repaint();
        }
        controls.requests.into_iter().for_each(|request| self.carry_out(request));
        if self.workspace.as_mut().is_some_and(Workspace::follow_station) {
            // Both were armed with another station in mind.
            self.live.link.iter().for_each(|link| link.set_armed(false));
            self.live.disarm_field();
        }
        if self.live.mode() != Mode::Edit && !self.ctx.input(|input| input.pointer.primary_down()) {
            let outcome = self.live.let_go();
            self.report(outcome);
        }
        // After the requests, so that their news cannot hide it.
        if let Some(why) = fields::take_unseen_refusal(&self.ctx) {
            self.tell(Notice::fault(why));
        }
        self.keep_recovery_copy();
        self.show_title();
    }

    fn show_title(&mut self) {
        let title = self.workspace.as_ref().map_or_else(
            || "Rungsmith".to_owned(),
            |Workspace { document, .. }| {
                format!(
                    "{}{} - Rungsmith",
                    document.title,
                    if document.history().is_modified() { " *" } else { "" }
                )
            },
        );
        if title != self.title {
            self.ctx.send_viewport_cmd(ViewportCommand::Title(title.clone()));
            self.title = title;
        }
    }
}

impl eframe::App for App {
    fn raw_input_hook(&mut self, ctx: &Context, input: &mut egui::RawInput) {
        // A tooltip of what lies under a new dialog would otherwise stay on top of it.
        if !std::mem::replace(&mut self.had_dialog, self.dialog.is_some()) && self.had_dialog {
            input.events.insert(0, Event::PointerGone);
        }
        if self.pacer.pace(&mut input.events) {
            ctx.request_repaint();
        }
    }

    fn ui(&mut self, ui: &mut Ui, _: &mut eframe::Frame) {
        self.keeping_work_on_panic(|app| app.frame(ui));
    }

    fn save(&mut self, storage: &mut dyn eframe::Storage) {
        eframe::set_value(storage, eframe::APP_KEY, &self.preferences);
    }
}
