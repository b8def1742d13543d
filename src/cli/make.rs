//! What `--model` can name.

use crate::modbus::SerialFormat;
use crate::relay::Model;
use crate::relay::network::smart_io::{self, SmartIo};
use crate::stepper::{self, registers};

#[derive(Clone, Copy)]
pub enum Make {
    Relay(&'static Model),
    Module(SmartIo),
    Stepper(stepper::Model),
}

impl Make {
    pub fn named(name: &str) -> Result<Self, String> {
        SmartIo::named(name)
            .map(Self::Module)
            .or(stepper::Model::named(name).map(Self::Stepper))
            .map_or_else(|| Model::named(name).map(Self::Relay), Ok)
    }

    pub fn factory_line(self, is_ascii: bool) -> (u32, SerialFormat) {
        match self {
            Self::Relay(_) => (38400, SerialFormat::USUAL[0]),
            Self::Module(_) => smart_io::FACTORY_LINE,
            Self::Stepper(_) if is_ascii => registers::USB_LINE,
            Self::Stepper(_) => registers::RS485_LINE,
        }
    }
}
