//! What each kind of device brings to the window.

use std::collections::BTreeSet;

use egui::{Context, Ui};

use super::find::Site;
use super::tab::{Drawer, Tab};
use crate::project::Project;
use crate::relay::{Address, Place};
use crate::ui::document::Document;
use crate::ui::scene::Scene;
use crate::ui::scene::action::Action;

/// Its tabs, its actions and its words.
pub struct Profile {
    pub name: &'static str,
    /// Which devices those are.
    pub models: &'static str,
    /// Apart from a comparison's, which comes and goes.
    pub tabs: &'static [Tab],
    /// No other kind has these.
    pub own_actions: &'static [Action],
    /// Why they cannot be used on another kind.
    pub only_for: &'static str,
    pub change_language: Action,
    pub export_menu: &'static [Action],
    pub simulate_menu: [&'static [Action]; 2],
    pub device_menu: [&'static [Action]; 2],
    /// In the toolbar, while simulating.
    pub simulate_tool: Action,
    pub rule_hint: &'static str,
    pub ladder_keys: &'static [(&'static str, &'static str)],
    pub editors: fn() -> Box<dyn DeviceEditors>,
}

/// A part of the window whose content depends on the kind.
pub enum Region {
    /// The device's terminals, while something runs.
    Front,
    Inspector,
    Palette,
    /// With what Find has found.
    Program(BTreeSet<Site>),
    Tab(Tab),
    /// With the tab that is shown above it.
    Drawer(Drawer, Tab),
}

/// Its editors and panels, with their state.
pub trait DeviceEditors {
    fn show(&mut self, ui: &mut Ui, scene: &mut Scene, region: Region);
    fn read_keys(&mut self, ui: &Ui, scene: &mut Scene, tab: Tab, keys_are_free: bool);
    /// An `Err` is what the user should be told. `tab` was shown when it was asked for.
    fn perform(
        &mut self,
        action: Action,
        tab: Tab,
        document: &mut Document,
        ctx: &Context,
    ) -> Result<(), String>;
    fn is_typing(&self) -> bool;
    fn cancel_entry(&mut self);

    /// Of the drawers that show only when the program has something for them.
    fn fills(&self, _: Drawer, _: &Project) -> bool {
        false
    }

    /// Brings a place that is not in the drawing into view.
    fn reveal(&mut self, _: Place) {}

    /// Says why a bit is on or off.
    fn explain(&mut self, _: Address) {}

    /// Keeps the cross-reference on an address for as long as the cursor stays at `site`.
    fn follow_use(&mut self, _site: Site, _: Address) {}
}
