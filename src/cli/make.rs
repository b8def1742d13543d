//! What `--model` can name.

use crate::modbus::SerialFormat;
use crate::relay::Model;
use crate::relay::network::smart_io::{self, SmartIo};

#[derive(Clone, Copy)]
pub enum Make {
    Relay(&'static Model),
    Module(SmartIo),
}

impl Make {
    pub fn named(name: &str) -> Result<Self, String> {
        SmartIo::named(name).map(Self::Module).map_or_else(|| Model::named(name).map(Self::Relay), Ok)
    }

    pub fn factory_line(self) -> (u32, SerialFormat) {
        match self {
            Self::Relay(_) => (38400, SerialFormat::USUAL[0]),
            Self::Module(_) => smart_io::FACTORY_LINE,
        }
    }
}
