//! The options that say where a device is, and `rungsmith ports`.

use super::{Failure, Outcome, tell};
use crate::modbus::{Endpoint, Route, SerialFormat, SerialSettings, serial_ports};
use crate::online::Device;
use crate::relay::Model;

#[derive(clap::Args)]
#[command(next_help_heading = "Link")]
#[command(group = clap::ArgGroup::new("route").required(true).args(["port", "tcp"]))]
pub struct LinkOptions {
    /// A serial port, for Modbus RTU
    #[arg(long, value_name = "PATH")]
    port: Option<String>,
    /// Bits a second
    #[arg(long, value_name = "N", default_value_t = 38400, conflicts_with = "tcp")]
    #[arg(value_parser = clap::value_parser!(u32).range(50..=4_000_000))]
    baud: u32,
    /// Data bits, parity and stop bits
    #[arg(long, value_name = "8N2", default_value = "8N2", conflicts_with = "tcp")]
    format: SerialFormat,
    /// The serial adapter hears what it sends
    #[arg(long, conflicts_with = "tcp")]
    echo: bool,
    /// An address, for Modbus TCP
    #[arg(long, value_name = "HOST:PORT", value_parser = Route::tcp)]
    tcp: Option<Route>,
    /// The device's Modbus ID
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u8).range(1..=247))]
    id: u8,
    /// The device's model, where no file names one
    #[arg(long, value_parser = Model::named)]
    pub model: Option<&'static Model>,
}

impl LinkOptions {
    pub fn endpoint(&self) -> Endpoint {
        let serial = |path| {
            Route::Serial(SerialSettings { path, baud: self.baud, format: self.format, echo: self.echo })
        };
        let route = self.tcp.clone().unwrap_or_else(|| serial(self.port.clone().unwrap_or_default()));
        Endpoint { route, unit: self.id }
    }

    pub(super) fn connect(&self) -> Result<Device, Failure> {
        Ok(Device::connect(&self.endpoint())?)
    }
}

pub fn list_ports() -> Outcome {
    let ports = serial_ports();
    if ports.is_empty() {
        tell("no serial port was found. One that is not listed can still be named with --port");
    }
    ports.iter().for_each(|(path, description)| say!("{}", format!("{path}  {description}").trim_end()));
    Ok(())
}
