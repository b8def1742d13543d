//! `rungsmith serve`

use std::io;
use std::path::PathBuf;
use std::sync::mpsc;

use super::link::RouteOptions;
use super::make::Make;
use super::{Failure, Outcome, module, tell};
use crate::modbus::{Route, SerialFormat, SerialSettings, host_and_port};
use crate::relay::Model;
use crate::serve::{FieldOptions, Role, SoftRelay, WebOptions};

#[derive(clap::Args)]
pub struct Serve {
    /// The folder that keeps the program, the mode, the retained values and the data log
    #[arg(long, value_name = "DIR")]
    state: PathBuf,
    /// Answer the vendor's map and nothing else, as an iSmart or SG2 does
    #[arg(long)]
    vendor_only: bool,
    /// Refuse transfers, forces and changes of mode without this password
    #[arg(long, env = "RUNGSMITH_PASSWORD", hide_env_values = true)]
    password: Option<String>,
    /// Show a read-only status page at this address
    #[arg(long, value_name = "HOST:PORT", value_parser = host_and_port)]
    web: Option<String>,
    /// The password of that page. There is no default
    #[arg(long, env = "RUNGSMITH_WEB_PASSWORD", hide_env_values = true, value_name = "PASSWORD")]
    web_password: Option<String>,
    /// Megabytes of data log to keep. The oldest days make room
    #[arg(long, value_name = "MB", default_value_t = 50, value_parser = clap::value_parser!(u32).range(1..))]
    log_limit: u32,
    #[command(flatten)]
    field: Field,
    #[command(flatten)]
    link: RouteOptions,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Field I/O and MU blocks")]
struct Field {
    /// The serial port that the modules are on
    #[arg(long, value_name = "PATH")]
    field_port: Option<String>,
    /// Its bits a second, in place of the program's
    #[arg(long, value_name = "N", requires = "field_port", value_parser = clap::value_parser!(u32).range(50..=4_000_000))]
    field_baud: Option<u32>,
    /// Its format, in place of the program's
    #[arg(long, value_name = "8N1", requires = "field_port")]
    field_format: Option<SerialFormat>,
    /// Its adapter hears what it sends
    #[arg(long, requires = "field_port")]
    field_echo: bool,
    /// Or the Modbus TCP address of a module or gateway
    #[arg(long, value_name = "HOST:PORT", value_parser = host_and_port, conflicts_with = "field_port")]
    field_tcp: Option<String>,
}

impl Field {
    fn options(&self) -> Option<FieldOptions> {
        let serial =
            |path| Route::Serial(SerialSettings { echo: self.field_echo, ..SerialSettings::at(path) });
        let route = self.field_port.clone().map(serial).or(self.field_tcp.clone().map(Route::Tcp))?;
        Some(FieldOptions { route, baud: self.field_baud, format: self.field_format })
    }
}

impl Serve {
    pub fn run(self) -> Outcome {
        let (signal, signalled) = mpsc::channel();
        ctrlc::set_handler(move || signal.send(()).unwrap_or_default())
            .map_err(|error| Failure::Fault(error.to_string()))?;
        let fault = |error: io::Error| Failure::Fault(error.to_string());
        let _running: Box<dyn Send> = match self.link.make() {
            Make::Relay(model) => {
                let relay = SoftRelay::start(&self.link.endpoint(), &self.state, &self.role(model)?, tell)
                    .map_err(fault)?;
                say!("soft relay {} ready on {}", model.name, relay.endpoint());
                relay.web_address.iter().for_each(|address| say!("status page at http://{address}/"));
                Box::new(relay)
            }
            _ if self.web.is_some() || self.vendor_only || self.field.options().is_some() => {
                return Err(Failure::Usage(
                    "--web, --vendor-only and the field port are a soft relay's. Leave them out".to_owned(),
                ));
            }
            Make::Stepper(model) => {
                let emulated = super::stepper::emulate(&self.link.endpoint(), &self.state).map_err(fault)?;
                say!(
                    "emulated {} ready on {}, in STOP. Type run or stop to move its switch",
                    model.name(),
                    emulated.listening.endpoint
                );
                Box::new(emulated)
            }
            Make::Module(model) => {
                let module = module::emulate(model, &self.link.endpoint(), &self.state).map_err(fault)?;
                say!("emulated {} ready on {}", model.name(), module.listening.endpoint);
                Box::new(module)
            }
        };
        let _ = signalled.recv();
        Ok(())
    }

    fn role(&self, model: &'static Model) -> Result<Role, Failure> {
        let page = |address| match self.web_password.clone().filter(|password| !password.is_empty()) {
            Some(password) => Ok(WebOptions { address, password }),
            None => Err(Failure::Usage(
                "the status page needs a password. Set RUNGSMITH_WEB_PASSWORD, or give --web-password"
                    .to_owned(),
            )),
        };
        Ok(Role {
            model,
            is_vendor_only: self.vendor_only,
            password: self.password.clone(),
            field: self.field.options(),
            has_network: true,
            web: self.web.clone().map(page).transpose()?,
            log_cap: u64::from(self.log_limit) << 20,
        })
    }
}
