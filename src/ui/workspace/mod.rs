//! An open document with its editors.

pub mod find;
mod kind;
pub mod kinds;
mod layout;
mod tab;

use egui::Context;

use super::document::Document;
use super::live::{LiveView, Mode};
use super::panels::trace::TracePanel;
use super::panels::{Comparison, TestsTab, TrafficPanel};
use super::scene::action::Action;
use crate::project::DeviceKind;
use crate::relay::{Address, Finding, Kind, Place, Program};
use find::{Find, Site};
use kinds::profile;

pub use kind::{DeviceEditors, Profile, Region};
pub use tab::{Drawer, Tab};

pub struct Editors {
    pub tab: Tab,
    kind: DeviceKind,
    own: Box<dyn DeviceEditors>,
    pub comparison: Option<Comparison>,
    trace: TracePanel,
    find: Find,
    drawer: Drawer,
    /// One of its tabs was chosen, so it must show more than the tabs.
    opens_drawer: bool,
    /// In a narrow window it takes turns with the inspector.
    prefers_palette: bool,
    tests: TestsTab,
    traffic: TrafficPanel,
}

pub struct Workspace {
    pub document: Document,
    pub editors: Editors,
    /// What this document last put into a device.
    pub downloaded: Option<Program>,
    /// The station that the editors were made for, and how many there were.
    station: (usize, usize),
    /// The step at which a stepper controller's program was last seen to stand still.
    halted_at: Option<usize>,
}

impl Workspace {
    pub fn new(document: Document) -> Self {
        Self {
            station: (0, document.whole().stations().count()),
            editors: Editors::new(document.project().kind()),
            document,
            downloaded: None,
            halted_at: None,
        }
    }

    /// Returns whether another station may be on the screen now.
    pub fn follow_station(&mut self) -> bool {
        let shown = (self.document.station(), self.document.whole().stations().count());
        let has_changed = std::mem::replace(&mut self.station, shown) != shown;
        let kind = self.document.project().kind();
        // The file may have been read again, and hold another kind of project now.
        if kind != self.editors.kind {
            self.editors = Editors::new(kind);
        }
        if has_changed {
            self.editors =
                Editors { tab: self.editors.tab, drawer: self.editors.drawer, ..Editors::new(kind) };
            self.downloaded = None;
        }
        has_changed
    }

    /// The cursor goes to where the program has been suspended, or has failed.
    pub fn follow_debugger(&mut self, live: &LiveView) {
        let step = live
            .stepper
            .as_ref()
            .filter(|_| live.same_program)
            .filter(|snapshot| !snapshot.is_halted)
            .and_then(|snapshot| snapshot.suspended.or(snapshot.fault.map(|fault| fault.step)));
        if std::mem::replace(&mut self.halted_at, step) != step
            && let Some(pos) = step.and_then(|step| {
                self.document.place_of_step(step)?.pos_in_grid(self.document.project().rungs().columns())
            })
        {
            Site::Cell(pos).select(&mut self.document);
        }
    }

    pub fn go_to(&mut self, place: Place) {
        let project = self.document.project();
        let site = place
            .pos_in_grid(project.rungs().columns())
            .map(Site::Cell)
            .or_else(|| Site::of(&project.relay()?.program, place));
        self.editors.own.reveal(place);
        self.editors.tab = match place {
            Place::Block(screen) if screen.kind() == Kind::H => Tab::Screens,
            Place::Network => Tab::Network,
            Place::Block(output) if site.is_none() && output.kind() == Kind::NQ => Tab::Network,
            Place::Block(_) if site.is_none() => Tab::Settings,
            Place::Cell(_) | Place::Coil(_) | Place::Node(_) | Place::Block(_) | Place::Line(_) => {
                Tab::Program
            }
            Place::Symbol(_) => Tab::Symbols,
            Place::Rule(_) | Place::Step { .. } => Tab::Tests,
            Place::Settings | Place::Import(_) => Tab::Settings,
        };
        if let Place::Step { test, .. } = place {
            self.editors.tests.choose(test);
        }
        site.into_iter().for_each(|site| site.select(&mut self.document));
    }

    pub fn go_to_use(&mut self, address: Address, place: Place) {
        self.go_to(place);
        self.editors.own.follow_use(Site::of_cursor(&self.document), address);
    }

    /// Runs the tests, or else `proves` the rules.
    pub fn verify(&mut self, proves: bool, ctx: &Context) -> Result<(), Vec<Finding>> {
        self.editors.tab = Tab::Tests;
        self.editors.tests.start(proves, &self.document, ctx)
    }

    /// The actions that concern only the document and its editors.
    pub fn perform(&mut self, action: Action, ctx: &Context) -> Result<(), String> {
        let Self { document, editors, .. } = self;
        match action {
            Action::Undo => document.undo(),
            Action::Redo => document.redo(),
            Action::Delete | Action::Rename => {
                return editors.own.perform(action, editors.tab, document, ctx);
            }
            Action::Paste => ctx.send_viewport_cmd(egui::ViewportCommand::RequestPaste),

            Action::Why => document.address().into_iter().for_each(|address| editors.explain(address)),
            Action::ShowTrace => editors.show_trace(),
            _ => {
                editors.tab = editors.tabs().find(|tab| tab.action() == action).unwrap_or(Tab::Program);
                match action {
                    Action::Find => editors.find.open(ctx),
                    Action::FindNext => editors.find.next(document, ctx),
                    _ => return editors.own.perform(action, editors.tab, document, ctx),
                }
            }
        }
        Ok(())
    }
}

impl Editors {
    fn new(kind: DeviceKind) -> Self {
        Self {
            tab: Tab::default(),
            kind,
            own: (profile(kind).editors)(),
            comparison: None,
            trace: TracePanel::default(),
            find: Find::default(),
            drawer: Drawer::default(),
            opens_drawer: false,
            prefers_palette: false,
            tests: TestsTab::default(),
            traffic: TrafficPanel::default(),
        }
    }

    pub fn is_typing(&self) -> bool {
        self.own.is_typing()
    }

    pub fn takes_tab(&self, document: &Document, live: &LiveView) -> bool {
        self.is_typing()
            || (self.tab == Tab::Program && live.mode == Mode::Edit && document.project().has_list())
    }

    pub fn cancel_entry(&mut self) {
        self.own.cancel_entry();
    }

    fn tabs(&self) -> impl Iterator<Item = Tab> + use<> {
        profile(self.kind).tabs.iter().copied().chain(self.comparison.as_ref().map(|_| Tab::Comparison))
    }

    pub fn explain(&mut self, address: Address) {
        self.tab = Tab::Program;
        self.own.explain(address);
    }

    pub fn show_trace(&mut self) {
        self.tab = if self.tab == Tab::Tests { Tab::Program } else { self.tab };
        (self.drawer, self.opens_drawer) = (Drawer::Trace, true);
        self.trace.follow();
    }

    pub fn show_running(&mut self) {
        self.tab = if matches!(self.tab, Tab::Motor | Tab::Translation) { self.tab } else { Tab::Program };
        self.drawer = if self.drawer == Drawer::Trace { self.drawer } else { Drawer::Watch };
        self.trace.follow();
    }

    pub fn show_problems(&mut self) {
        self.drawer = Drawer::Problems;
    }

    pub fn show_uses(&mut self) {
        (self.drawer, self.opens_drawer) = (Drawer::Uses, true);
    }
}
