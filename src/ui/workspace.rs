//! An open document with its editors, and how they share the window.

use egui::{CentralPanel, Context, Frame, Margin, Panel, ScrollArea, Ui};

use super::action::Action;
use super::document::Document;
use super::fbd::{self, FbdEditor};
use super::find::{Find, Site};
use super::ladder::{self, LadderEditor};
use super::live::{LiveView, Mode};
use super::panels::{self, Comparison, TestsTab, TrafficPanel, TranslationTab};
use super::scene::Scene;
use super::screens::ScreensTab;
use super::stepper::list::ListEditor;
use super::stepper::{self, MotorTab};
use super::symbols::{self, SymbolsTab};
use super::theme::Colours;
use super::trace::TracePanel;
use super::{chrome, front, inspector, signals, widgets};
use crate::relay::{Address, Finding, Kind, Place, Program};

/// In a narrower window the diagram needs the palette's room.
const WIDTH_FOR_PALETTE: f32 = 860.0;
/// In a lower one the drawer starts as its tabs alone.
const HEIGHT_FOR_DRAWER: f32 = 320.0;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Tab {
    #[default]
    Program,
    Symbols,
    Tests,
    Settings,
    Parameters,
    Screens,
    Network,
    Motor,
    Translation,
    Comparison,
}

impl Tab {
    /// Apart from a comparison's, which comes and goes.
    pub fn of(is_stepper: bool) -> &'static [Self] {
        if is_stepper {
            &[Self::Program, Self::Translation, Self::Motor, Self::Symbols, Self::Tests, Self::Settings]
        } else {
            &[
                Self::Program,
                Self::Symbols,
                Self::Tests,
                Self::Settings,
                Self::Parameters,
                Self::Screens,
                Self::Network,
            ]
        }
    }

    pub fn action(self) -> Action {
        match self {
            Self::Program => Action::ShowProgram,
            Self::Symbols => Action::ShowSymbols,
            Self::Tests => Action::ShowTests,
            Self::Settings => Action::ShowSettings,
            Self::Parameters => Action::ShowParameters,
            Self::Screens => Action::ShowScreens,
            Self::Network => Action::ShowNetwork,
            Self::Motor => Action::ShowMotor,
            Self::Translation => Action::ShowTranslation,
            Self::Comparison => Action::ShowComparison,
        }
    }
}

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

    pub fn show(&mut self, ui: &mut Ui, scene: &mut Scene, keys_are_free: bool) {
        let (colours, mode, is_fbd) = (Colours::of(ui), scene.live.mode, scene.document.is_fbd());
        let (is_stepper, is_list) = (scene.document.stepper().is_some(), scene.project().has_list());
        let side = Frame::new().fill(colours.panel).inner_margin(10);
        let shows_palette =
            self.tab == Tab::Program && mode == Mode::Edit && ui.available_width() > WIDTH_FOR_PALETTE;
        if self.tab == Tab::Program && keys_are_free {
            if !self.is_typing() && ui.input(|input| input.key_pressed(egui::Key::Escape)) {
                self.find.close();
            }
            if is_fbd {
                self.fbd.read_keys(ui, scene)
            } else if is_list {
                self.list.read_keys(ui, scene)
            } else {
                self.ladder.read_keys(ui, scene)
            }
        }
        match self.tab {
            Tab::Screens if keys_are_free => self.screens.read_keys(ui, scene),
            Tab::Symbols => self.symbols.read_paste(ui, scene, keys_are_free),
            _ => {}
        }
        if mode != Mode::Edit {
            chrome::mode_strip(ui, scene);
        }
        if self.tab == Tab::Program || (mode != Mode::Edit && self.tab != Tab::Comparison) {
            Panel::right("inspector").frame(side).default_size(310.0).size_range(306.0..=480.0).show(
                ui,
                |ui| {
                    ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
                        if mode != Mode::Edit && is_stepper {
                            stepper::front(ui, scene);
                        } else if mode != Mode::Edit {
                            front::show(ui, scene);
                            signals::show(ui, scene);
                        }
                        if self.tab == Tab::Program {
                            inspector::show(ui, scene);
                        }
                    });
                },
            );
        }
        if shows_palette {
            Panel::left("palette").frame(side).default_size(176.0).size_range(150.0..=300.0).show(ui, |ui| {
                if is_fbd {
                    fbd::palette(ui, scene, &mut self.fbd)
                } else {
                    ladder::palette(ui, scene, &mut self.ladder, &mut self.list)
                }
            });
        }
        let tallest = (ui.available_height() * 0.6).max(60.0);
        let drawer =
            Panel::bottom("drawer").frame(side.inner_margin(Margin::symmetric(10, 4))).resizable(true);
        let lowest = if std::mem::take(&mut self.opens_drawer) {
            tallest.min(if matches!(self.drawer, Drawer::Traffic | Drawer::Trace) { 230.0 } else { 110.0 })
        } else {
            34.0
        };
        let usual = if ui.available_height() < HEIGHT_FOR_DRAWER { 36.0 } else { 128.0 };
        drawer.default_size(usual).size_range(lowest..=tallest).show(ui, |ui| self.drawer(ui, scene));
        Panel::top("tabs").frame(side.inner_margin(Margin::symmetric(10, 0))).show(ui, |ui| {
            ui.horizontal(|ui| {
                for tab in self.tabs(scene.document) {
                    widgets::tab(
                        ui,
                        tab == self.tab,
                        |ui, button| scene.controls.add(ui, tab.action(), button),
                        match (tab, is_list) {
                            (Tab::Translation, true) => "As a ladder",
                            (Tab::Translation, false) => "As a list",
                            _ => tab.action().label(),
                        },
                    );
                }
            });
        });
        let margin = if matches!(self.tab, Tab::Program | Tab::Translation) { 0 } else { 14 };
        let fill = if self.tab == Tab::Program { colours.canvas } else { colours.panel };
        CentralPanel::no_frame().frame(Frame::new().fill(fill).inner_margin(margin)).show(
            ui,
            |ui| match self.tab {
                Tab::Program => {
                    self.find.show(ui, scene.document);
                    let mut found = self.find.matches(scene.project());
                    found.extend(panels::why(ui, scene, &mut self.explained));
                    if is_fbd {
                        self.fbd.show(ui, scene, &found)
                    } else if is_list {
                        self.list.show(ui, scene, &found)
                    } else {
                        self.ladder.show(ui, scene, &found)
                    }
                }
                Tab::Symbols if is_stepper => stepper::symbols(ui, scene, &mut self.added_operand),
                Tab::Settings if is_stepper => stepper::settings(ui, scene),
                Tab::Motor => self.motor.show(ui, scene),
                Tab::Translation => panels::translation(ui, scene, &mut self.translation),
                Tab::Comparison => {
                    if !self.comparison.as_mut().is_some_and(|comparison| comparison.show(ui, scene.document))
                    {
                        (self.tab, self.comparison) = (Tab::Program, None);
                    }
                }
                Tab::Parameters => panels::parameters(ui, scene),
                Tab::Symbols => self.symbols.show(ui, scene),
                Tab::Screens => self.screens.show(ui, scene),
                Tab::Tests => self.tests.show(ui, scene),
                Tab::Network => panels::network(ui, scene),
                Tab::Settings => panels::settings(ui, scene),
            },
        );
    }

    fn drawer(&mut self, ui: &mut Ui, scene: &mut Scene) {
        let problems = format!("Problems ({})", scene.document.findings().len());
        let sent = scene.live.snapshot.as_ref().map_or(0, |snapshot| snapshot.messages.len());
        let (messages, sends) = (
            format!("Messages ({sent})"),
            scene.project().program.screens().any(|(.., screen)| !screen.phone.is_empty()),
        );
        ui.horizontal(|ui| {
            for (drawer, label, help) in [
                (Drawer::Problems, problems.as_str(), "What is wrong with the program"),
                (Drawer::Watch, "Watch", "The values that you follow, and all forces"),
                (Drawer::Trace, "Trace", "The terminals and the watch list over time"),
                (Drawer::Uses, "Cross-reference", "What writes and what reads the selected address"),
                (Drawer::Messages, messages.as_str(), "The text messages that screens would send"),
                (Drawer::Devices, "Devices", "The emulated devices that MU blocks talk to"),
                (Drawer::Log, "Data log", "What the simulated relay has recorded"),
                (Drawer::Traffic, "Traffic", "Each request to the device, and its reply"),
            ] {
                let is_idle = match drawer {
                    Drawer::Messages => !sends && sent == 0,
                    Drawer::Devices => !scene.project().program.has_coil_of(Kind::MU),
                    Drawer::Log => scene.project().program.network.log.is_empty(),
                    _ => false,
                };
                if is_idle && drawer != self.drawer {
                    continue;
                }
                let add = |ui: &mut Ui, button| ui.add(button).on_hover_text(help).clicked();
                if widgets::tab(ui, drawer == self.drawer, add, label) {
                    (self.drawer, self.opens_drawer) = (drawer, true);
                }
            }
        });
        match self.drawer {
            _ if ui.available_height() < 10.0 => ui.take_available_height(),
            Drawer::Problems => panels::problems(ui, scene),
            Drawer::Watch if scene.document.stepper().is_some() => stepper::watch(ui, scene),
            Drawer::Uses if scene.document.stepper().is_some() => stepper::cross_reference(ui, scene),
            Drawer::Trace => self.trace.show(ui, scene),
            Drawer::Watch => panels::watch(ui, scene),
            Drawer::Messages => panels::messages(ui, scene),
            Drawer::Devices => panels::devices(ui, scene),
            Drawer::Log => panels::data_log(ui, scene),
            Drawer::Traffic => self.traffic.show(ui, scene),
            Drawer::Uses => {
                self.followed_use.take_if(|&mut (site, _)| site != Site::of_cursor(scene.document));
                let selected = self.followed_use.map(|(_, address)| address).or(scene.document.address());
                symbols::cross_reference(
                    ui,
                    scene,
                    if self.tab == Tab::Symbols { self.symbols.chosen } else { selected },
                );
            }
        }
    }
}
