//! `rungsmith serve`

use std::path::PathBuf;
use std::sync::mpsc;

use super::link::LinkOptions;
use super::{Failure, Outcome, tell};
use crate::relay::Model;
use crate::serve::SoftRelay;

#[derive(clap::Args)]
pub struct Serve {
    /// The folder that keeps the program, the mode and the retained values
    #[arg(long, value_name = "DIR")]
    state: PathBuf,
    #[command(flatten)]
    link: LinkOptions,
}

impl Serve {
    pub fn run(self) -> Outcome {
        let (signal, signalled) = mpsc::channel();
        ctrlc::set_handler(move || signal.send(()).unwrap_or_default())
            .map_err(|error| Failure::Fault(error.to_string()))?;
        let model = self.link.model.unwrap_or(Model::standard());
        let relay = SoftRelay::start(&self.link.endpoint(), &self.state, model, tell);
        let relay = relay.map_err(|error| Failure::Fault(error.to_string()))?;
        say!("soft relay {} ready on {}", model.name, relay.endpoint());
        let _ = signalled.recv();
        Ok(())
    }
}
