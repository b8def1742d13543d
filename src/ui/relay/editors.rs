//! A relay's tabs, actions and editors.

use egui::{Context, Ui};

use super::fbd::{self, FbdEditor};
use super::screens::ScreensTab;
use super::symbols::{self, SymbolsTab};
use super::{front, inspector, panels, signals};
use crate::project::{Project, RelayProject};
use crate::relay::{Address, Kind, Place};
use crate::ui::document::Document;
use crate::ui::ladder::{self, DRAWING_KEYS, LadderEditor};
use crate::ui::scene::action::Action;
use crate::ui::scene::action::Action::*;
use crate::ui::scene::{RelayScene, Scene};
use crate::ui::workspace::find::Site;
use crate::ui::workspace::{DeviceEditors, Drawer, Profile, Region, Tab};

pub const PROFILE: Profile = Profile {
    name: "Relay",
    models: "An iSmart, an SG2 or a soft relay",
    tabs: &[
        Tab::Program,
        Tab::Symbols,
        Tab::Tests,
        Tab::Settings,
        Tab::Parameters,
        Tab::Screens,
        Tab::Network,
    ],
    own_actions: &[
        ShowParameters,
        ShowScreens,
        ShowNetwork,
        AddStation,
        ImportCard,
        ExportCard,
        Convert,
        Parameters,
        ReleaseAll,
        Why,
        Prove,
        ArmField,
        ExportXml,
        ExportVendor,
        Routes,
        Bridge,
    ],
    only_for: "This is for relays",
    change_language: Convert,
    export_menu: &[Print, PrintKeypadSheet, ExportDiagram, ExportListing, ExportVendor, ExportXml],
    simulate_menu: [&[ReleaseAll, Why], &[ArmField]],
    device_menu: [&[Routes, Bridge, Parameters], &[Run, Stop, ReleaseAll]],
    simulate_tool: Why,
    rule_hint: "Add a rule, such as Q01 & Q02",
    ladder_keys: &DRAWING_KEYS,
    editors: || Box::<RelayEditors>::default(),
};

#[derive(Default)]
struct RelayEditors {
    ladder: LadderEditor<RelayProject>,
    fbd: FbdEditor,
    symbols: SymbolsTab,
    screens: ScreensTab,
    /// What the strip above the program explains.
    explained: Option<Address>,
    /// The place that the cross-reference led to, and the address that it was about.
    followed_use: Option<(Site, Address)>,
}

impl RelayEditors {
    fn region(&mut self, ui: &mut Ui, scene: &mut RelayScene, region: Region) {
        let is_fbd = scene.document.is_fbd();
        match region {
            Region::Front => {
                front::show(ui, scene);
                signals::show(ui, scene);
            }
            Region::Inspector => inspector::show(ui, scene),
            Region::Palette if is_fbd => fbd::palette(ui, scene, &mut self.fbd),
            Region::Palette => {
                if let Some(tool) = ladder::palette(ui, scene.project()) {
                    self.ladder.use_tool(scene, tool, scene.document.cursor());
                }
            }
            Region::Program(mut found) => {
                found.extend(panels::why(ui, scene, &mut self.explained));
                if is_fbd { self.fbd.show(ui, scene, &found) } else { self.ladder.show(ui, scene, &found) }
            }
            Region::Tab(Tab::Parameters) => panels::parameters(ui, scene),
            Region::Tab(Tab::Symbols) => self.symbols.show(ui, scene),
            Region::Tab(Tab::Screens) => self.screens.show(ui, scene),
            Region::Tab(Tab::Network) => panels::network(ui, scene),
            Region::Tab(Tab::Settings) => panels::settings(ui, scene),
            Region::Drawer(Drawer::Watch, _) => panels::watch(ui, scene),
            Region::Drawer(Drawer::Messages, _) => panels::messages(ui, scene),
            Region::Drawer(Drawer::Devices, _) => panels::devices(ui, scene),
            Region::Drawer(Drawer::Log, _) => panels::data_log(ui, scene),
            Region::Drawer(Drawer::Uses, tab) => {
                self.followed_use.take_if(|&mut (site, _)| site != Site::of_cursor(scene.document));
                let selected = self.followed_use.map(|(_, address)| address).or(scene.document.address());
                symbols::cross_reference(
                    ui,
                    scene,
                    if tab == Tab::Symbols { self.symbols.chosen } else { selected },
                );
            }
            Region::Tab(_) | Region::Drawer(..) => {}
        }
    }
}

impl DeviceEditors for RelayEditors {
    fn show(&mut self, ui: &mut Ui, scene: &mut Scene, region: Region) {
        scene.of_kind(|scene| self.region(ui, scene, region));
    }

    fn read_keys(&mut self, ui: &Ui, scene: &mut Scene, tab: Tab, keys_are_free: bool) {
        scene.of_kind(|scene: &mut RelayScene| match tab {
            Tab::Symbols => self.symbols.read_paste(ui, scene, keys_are_free),
            _ if !keys_are_free => {}
            Tab::Program if scene.document.is_fbd() => self.fbd.read_keys(ui, scene),
            Tab::Program => self.ladder.read_keys(ui, scene),
            Tab::Screens => self.screens.read_keys(ui, scene),
            _ => {}
        });
    }

    fn perform(
        &mut self,
        action: Action,
        tab: Tab,
        document: &mut Document,
        ctx: &Context,
    ) -> Result<(), String> {
        let Some(document) = &mut document.of_kind() else { return Ok(()) };
        match action {
            Delete if tab == Tab::Screens => self.screens.delete(document),
            Rename => inspector::focus_name(ctx, document),
            _ if document.is_fbd() => return self.fbd.perform(action, document, ctx),
            _ => self.ladder.perform(action, document, ctx),
        }
        Ok(())
    }

    fn is_typing(&self) -> bool {
        self.ladder.is_typing() || self.fbd.is_typing()
    }

    fn cancel_entry(&mut self) {
        self.ladder.cancel_entry();
        self.fbd.cancel_entry();
    }

    fn fills(&self, drawer: Drawer, project: &Project) -> bool {
        project.relay().is_some_and(|RelayProject { program, .. }| match drawer {
            Drawer::Messages => program.screens().any(|(.., screen)| !screen.phone.is_empty()),
            Drawer::Devices => program.has_coil_of(Kind::MU),
            _ => !program.network.log.is_empty(),
        })
    }

    fn reveal(&mut self, place: Place) {
        match place {
            Place::Block(screen) if screen.kind() == Kind::H => self.screens.choose(screen),
            Place::Symbol(address) => self.symbols.reveal(address),
            _ => {}
        }
    }

    fn explain(&mut self, address: Address) {
        self.explained = Some(address);
    }

    fn follow_use(&mut self, site: Site, address: Address) {
        self.followed_use = Some((site, address));
    }
}
