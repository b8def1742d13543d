//! Starts one of the ways into an iSmart or SG2.

use super::App;
use crate::modbus;
use crate::project::RelayProject;
use crate::ui::dialogs::{Dialog, DownloadRoute, Routes, bridge_row};
use crate::ui::scene::action::Action;

impl App {
    pub(super) fn show_routes(&mut self, is_linked: bool) {
        self.dialog = self.relay().map(|own| Dialog::Routes(Box::new(Routes::of(&own.alone(), is_linked))));
    }

    pub(super) fn take_route(&mut self, route: DownloadRoute) {
        if route == DownloadRoute::Bridge {
            self.add_bridge();
        }
        self.perform(match route {
            DownloadRoute::VendorFile => Action::ExportVendor,
            DownloadRoute::Keypad => Action::PrintKeypadSheet,
            DownloadRoute::Bridge => Action::Bridge,
            DownloadRoute::Parameters => Action::Parameters,
        });
    }

    /// With the ID and the speed at which the relay answers now, if it is linked.
    fn add_bridge(&mut self) {
        let link = self.live.link.as_ref().filter(|link| link.status().is_vendor());
        let endpoint = link.map(|link| link.connection.endpoint.clone());
        let Some(open) = self
            .workspace
            .as_mut()
            .filter(|open| open.document.relay().is_some_and(|own| own.program.network.modules.is_empty()))
        else {
            return;
        };
        open.document.edit_as(|project: &mut RelayProject| {
            let network = &mut project.program.network;
            let id = endpoint.as_ref().map_or(network.id.max(1), |endpoint| endpoint.unit);
            network.modules.push(bridge_row(project.program.model, id));
            if let Some(modbus::Route::Serial(serial)) = endpoint.map(|endpoint| endpoint.route) {
                let line = (serial.baud, serial.format);
                network.line = if line == network.line_settings() { network.line } else { Some(line) };
            }
        });
    }
}
