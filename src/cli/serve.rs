//! `rungsmith serve`

use std::path::PathBuf;
use std::sync::mpsc;

use super::link::RouteOptions;
use super::{Failure, Outcome, tell};
use crate::relay::Model;
use crate::serve::{Role, SoftRelay};

#[derive(clap::Args)]
pub struct Serve {
    /// The folder that keeps the program, the mode and the retained values
    #[arg(long, value_name = "DIR")]
    state: PathBuf,
    /// Answer the vendor's map and nothing else, as an iSmart or SG2 does
    #[arg(long)]
    vendor_only: bool,
    /// Refuse transfers, forces and changes of mode without this password
    #[arg(long, env = "RUNGSMITH_PASSWORD", hide_env_values = true)]
    password: Option<String>,
    #[command(flatten)]
    link: RouteOptions,
}

impl Serve {
    pub fn run(self) -> Outcome {
        let (signal, signalled) = mpsc::channel();
        ctrlc::set_handler(move || signal.send(()).unwrap_or_default())
            .map_err(|error| Failure::Fault(error.to_string()))?;
        let model = self.link.model.unwrap_or(Model::standard());
        let role = Role { model, is_vendor_only: self.vendor_only, password: self.password };
        let relay = SoftRelay::start(&self.link.endpoint(), &self.state, &role, tell);
        let relay = relay.map_err(|error| Failure::Fault(error.to_string()))?;
        say!("soft relay {} ready on {}", model.name, relay.endpoint());
        let _ = signalled.recv();
        Ok(())
    }
}
