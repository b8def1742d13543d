//! The options that say where a device is.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::Failure;
use super::make::Make;
use crate::modbus::{Endpoint, Route, SerialFormat, SerialSettings, host_and_port};
use crate::online::{self, Connection, Device};
use crate::relay::Model;
use crate::relay::registers::{ClockFormat, Map};

const NETWORK: [&str; 2] = ["tcp", "rtu_tcp"];

#[derive(clap::Args)]
#[command(next_help_heading = "Link")]
#[command(group = clap::ArgGroup::new("route").required(true).args(["port", "tcp", "rtu_tcp"]))]
pub struct RouteOptions {
    /// A serial port
    #[arg(long, value_name = "PATH")]
    port: Option<String>,
    /// Bits a second; as from the model's factory when omitted
    #[arg(long, value_name = "N", conflicts_with_all = NETWORK)]
    #[arg(value_parser = clap::value_parser!(u32).range(50..=4_000_000))]
    baud: Option<u32>,
    /// Data bits, parity and stop bits; likewise
    #[arg(long, value_name = "8N2", conflicts_with_all = NETWORK)]
    format: Option<SerialFormat>,
    /// Modbus ASCII on the serial port, and not RTU
    #[arg(long, conflicts_with_all = NETWORK)]
    ascii: bool,
    /// The serial adapter hears what it sends
    #[arg(long, conflicts_with_all = NETWORK)]
    echo: bool,
    /// An address, for Modbus TCP
    #[arg(long, value_name = "HOST:PORT", value_parser = host_and_port)]
    tcp: Option<String>,
    /// An address, for RTU frames through a serial gateway
    #[arg(long, value_name = "HOST:PORT", value_parser = host_and_port)]
    rtu_tcp: Option<String>,
    /// The device's Modbus ID
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u8).range(1..=247))]
    id: u8,
    /// The device's model, where no file names one
    #[arg(long, value_parser = Make::named)]
    pub model: Option<Make>,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Link")]
pub struct LinkOptions {
    #[command(flatten)]
    pub route: RouteOptions,
    /// The password of a soft relay
    #[arg(long, env = "RUNGSMITH_PASSWORD", hide_env_values = true)]
    password: Option<String>,
    /// How a vendor's relay codes dates and times
    #[arg(long, value_enum, default_value_t, value_name = "FORMAT")]
    clock_format: ClockFormat,
    /// More registers of a vendor's relay
    #[arg(long, value_name = "FILE")]
    map: Option<PathBuf>,
}

impl RouteOptions {
    pub fn make(&self) -> Make {
        self.model.unwrap_or(Make::Relay(Model::standard()))
    }

    pub fn stepper(&self) -> Option<crate::stepper::Model> {
        if let Make::Stepper(model) = self.make() { Some(model) } else { None }
    }

    pub fn endpoint(&self) -> Endpoint {
        self.endpoint_for(self.make())
    }

    pub fn endpoint_for(&self, make: Make) -> Endpoint {
        let (&Self { ascii, echo, .. }, factory) = (self, make.factory_line(self.ascii));
        let (baud, format) = (self.baud.unwrap_or(factory.0), self.format.unwrap_or(factory.1));
        let serial = || {
            Route::Serial(SerialSettings {
                path: self.port.clone().unwrap_or_default(),
                baud,
                format,
                ascii,
                echo,
            })
        };
        let route = self
            .tcp
            .clone()
            .map(Route::Tcp)
            .or(self.rtu_tcp.clone().map(Route::RtuTcp))
            .unwrap_or_else(serial);
        Endpoint { route, unit: self.id }
    }
}

/// The options that lead to `endpoint`.
pub fn options_for(Endpoint { route, unit }: &Endpoint) -> String {
    match route {
        Route::Tcp(address) => format!("--tcp {address} --id {unit}"),
        Route::RtuTcp(address) => format!("--rtu-tcp {address} --id {unit}"),
        Route::Serial(SerialSettings { path, baud, format, ascii, echo }) => {
            let flags = [if *ascii { " --ascii" } else { "" }, if *echo { " --echo" } else { "" }].concat();
            format!("--port {path} --baud {baud} --format {format}{flags} --id {unit}")
        }
    }
}

pub(super) fn map_from(file: Option<&Path>) -> Result<Arc<Map>, Failure> {
    online::load_map(file).map_err(Failure::Usage)
}

impl LinkOptions {
    pub(super) fn connect(&self) -> Result<Device, Failure> {
        if let Make::Module(model) = self.route.make() {
            return Err(Failure::Usage(format!(
                "a {} has no program. Use get, set or configure",
                model.name()
            )));
        }
        if let Some(model) = self.route.stepper() {
            return Err(Failure::Usage(format!("that is for relays, and --model says {}", model.name())));
        }
        let (password, map) =
            (self.password.clone().filter(|text| !text.is_empty()), map_from(self.map.as_deref())?);
        Ok(Device::connect(&Connection {
            endpoint: self.route.endpoint(),
            password,
            clock: self.clock_format,
            map,
            kind: crate::project::DeviceKind::Relay,
        })?)
    }
}
