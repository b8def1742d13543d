//! The project that goes into a vendor's relay once, to make it the terminals of a soft relay.

use super::{RelayProject, listing};
use crate::relay::network::{FieldDevice, bridge};

impl RelayProject {
    /// One for each relay among the field modules, with that relay's ID and the speed of the field port.
    pub fn bridges(&self) -> Vec<Self> {
        let network = &self.program.network;
        let (baud, format) = network.line_settings();
        let ladder = |device, id| {
            let FieldDevice::Bridge(model) = device else { return None };
            let port = format!("rs485 id={id} baud={baud} format={format}");
            let text = format!("model {}\nsetting m-keep=off\n{port}\n{}", model.name, bridge::LISTING);
            listing::parse(&text).ok()?.project.relay().cloned()
        };
        network.modules.iter().filter_map(|module| ladder(module.device, module.id)).collect()
    }
}
