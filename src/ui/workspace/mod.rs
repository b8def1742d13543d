//! An open document with its editors.

mod layout;
mod tab;

use egui::Context;

pub use tab::Tab;

use super::action::Action;
use super::document::Document;
use super::fbd::FbdEditor;
use super::find::{Find, Site};
use super::inspector;
use super::ladder::LadderEditor;
use super::live::{LiveView, Mode};
use super::panels::{Comparison, TestsTab, TrafficPanel, TranslationTab};
use super::screens::ScreensTab;
use super::stepper::MotorTab;
use super::stepper::list::ListEditor;
use super::symbols::SymbolsTab;
use super::trace::TracePanel;
use crate::relay::{Address, Finding, Kind, Place, Program};

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Drawer {
    #[default]
    Problems,
    Watch,
    Trace,
    Uses,
    Messages,
    Devices,
    Log,
    Traffic,
}

#[derive(Default)]
pub struct Editors {
    pub tab: Tab,
    ladder: LadderEditor,
    fbd: FbdEditor,
    list: ListEditor,
    motor: MotorTab,
    translation: Option<TranslationTab>,
    pub comparison: Option<Comparison>,
    trace: TracePanel,
    /// What the strip above the program explains.
    explained: Option<Address>,
    /// The operand that was last added to the table of symbols.
    added_operand: Option<crate::stepper::Address>,
    find: Find,
    drawer: Drawer,
    /// One of its tabs was chosen, so it must show more than the tabs.
    opens_drawer: bool,
    /// In a narrow window it takes turns with the inspector.
    prefers_palette: bool,
    tests: TestsTab,
    traffic: TrafficPanel,
    symbols: SymbolsTab,
    screens: ScreensTab,
    /// The place that the cross-reference led to, and the address that it was about.
    followed_use: Option<(Site, Address)>,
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
            document,
            editors: Editors::default(),
            downloaded: None,
            halted_at: None,
        }
    }

    /// Returns whether another station may be on the screen now.
    pub fn follow_station(&mut self) -> bool {
        let shown = (self.document.station(), self.document.whole().stations().count());
        let has_changed = std::mem::replace(&mut self.station, shown) != shown;
        if has_changed {
            self.editors =
                Editors { tab: self.editors.tab, drawer: self.editors.drawer, ..Editors::default() };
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
            .or_else(|| Site::of(&project.program, place));
        self.editors.tab = match place {
            Place::Block(screen) if screen.kind() == Kind::H => {
                self.editors.screens.choose(screen);
                Tab::Screens
            }
            Place::Network => Tab::Network,
            Place::Block(output) if site.is_none() && output.kind() == Kind::NQ => Tab::Network,
            Place::Block(_) if site.is_none() => Tab::Settings,
            Place::Cell(_) | Place::Coil(_) | Place::Node(_) | Place::Block(_) | Place::Line(_) => {
                Tab::Program
            }
            Place::Symbol(address) => {
                self.editors.symbols.reveal(address);
                Tab::Symbols
            }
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
        self.editors.followed_use = Some((Site::of_cursor(&self.document), address));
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
            Action::Delete if editors.tab == Tab::Screens => editors.screens.delete(document),
            Action::Paste => ctx.send_viewport_cmd(egui::ViewportCommand::RequestPaste),
            Action::Rename => inspector::focus_name(ctx, document),
            Action::Why => document.address().into_iter().for_each(|address| editors.explain(address)),
            Action::ShowTrace => editors.show_trace(),
            _ => {
                editors.tab =
                    editors.tabs(document).find(|tab| tab.action() == action).unwrap_or(Tab::Program);
                match action {
                    Action::Find => editors.find.open(ctx),
                    Action::FindNext => editors.find.next(document, ctx),
                    _ if document.is_fbd() => return editors.fbd.perform(action, document, ctx),
                    _ if document.project().has_list() => editors.list.perform(action, document, ctx),
                    _ => editors.ladder.perform(action, document, ctx),
                }
            }
        }
        Ok(())
    }
}

impl Editors {
    pub fn is_typing(&self) -> bool {
        self.ladder.is_typing() || self.fbd.is_typing()
    }

    pub fn takes_tab(&self, document: &Document, live: &LiveView) -> bool {
        self.is_typing()
            || (self.tab == Tab::Program && live.mode == Mode::Edit && document.project().has_list())
    }

    pub fn cancel_entry(&mut self) {
        self.ladder.cancel_entry();
        self.fbd.cancel_entry();
        self.list.close_list();
    }

    fn tabs(&self, document: &Document) -> impl Iterator<Item = Tab> + use<> {
        Tab::of(document.stepper().is_some())
            .iter()
            .copied()
            .chain(self.comparison.as_ref().map(|_| Tab::Comparison))
    }

    pub fn explain(&mut self, address: Address) {
        (self.tab, self.explained) = (Tab::Program, Some(address));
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
