//! `rungsmith get`, `set`, `force`, `release` and `mode`

use std::collections::BTreeMap;

use serde_json::json;

use super::link::LinkOptions;
use super::make::Make;
use super::stepper::{self, Session};
use super::{Failure, Outcome, module, tell};
use crate::online::stepper::ControllerCommand;
use crate::online::{Device, Error, Subscription};
use crate::relay::{
    Address, Command, Expansion, Item, Kind, Logic, Model, Program, Refusal, Snapshot, Value,
};

#[derive(clap::Args)]
pub struct Get {
    /// Such as Q01 or T01; on a stepper controller, Y0 or D363:32
    #[arg(required = true, value_name = "ADDRESS")]
    words: Vec<String>,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    link: LinkOptions,
}

#[derive(clap::Args)]
pub struct Assign {
    /// Such as M01=on or C01=25
    #[arg(required = true, value_name = "ADDRESS=VALUE")]
    words: Vec<String>,
    #[command(flatten)]
    link: LinkOptions,
}

#[derive(clap::Args)]
pub struct Release {
    /// With none, every force is released
    #[arg(value_name = "ADDRESS")]
    words: Vec<String>,
    #[command(flatten)]
    link: LinkOptions,
}

#[derive(clap::Args)]
pub struct Mode {
    #[arg(value_parser = ["run", "stop"])]
    mode: String,
    #[command(flatten)]
    link: LinkOptions,
}

fn assignment(text: &str) -> Result<(Address, Value), String> {
    let (address, value) = text.split_once('=').ok_or("write ADDRESS=VALUE, such as M01=on")?;
    let address = address.trim().parse()?;
    Ok((address, Value::parse_for(address, value.trim())?))
}

fn parsed<T>(words: &[String], parse: impl Fn(&str) -> Result<T, String>) -> Result<Vec<T>, Failure> {
    words.iter().map(|word| parse(word)).collect::<Result<_, _>>().map_err(Failure::Usage)
}

/// Connects, and refuses addresses that the device's model lacks. No project is known, so any module may be fitted.
fn connect_for(link: &LinkOptions, mut addresses: impl Iterator<Item = Address>) -> Result<Device, Failure> {
    let device = link.connect()?;
    let model = match link.route.model {
        Some(Make::Relay(model)) => model,
        _ => device.model_name().and_then(|name| Model::named(name).ok()).unwrap_or(Model::standard()),
    };
    let fully_fitted = Program {
        expansion: Expansion::MOST,
        logic: Logic::Fbd(Default::default()),
        ..Program::new(model, 3)
    };
    addresses
        .find_map(|address| fully_fitted.lacks(address).filter(|_| address.kind() != Kind::B))
        .map_or(Ok(device), |why| Err(Failure::Usage(why)))
}

/// With their keys in JSON. `None` is unknown.
fn parts(snapshot: &Snapshot, address: Address) -> impl Iterator<Item = (&'static str, Option<Value>)> {
    Item::all_of(address)
        .map(move |item| (if item == Item::Bit(address) { "on" } else { "value" }, snapshot.value(item)))
}

fn all_of(addresses: impl IntoIterator<Item = Address>) -> Subscription {
    addresses.into_iter().flat_map(Item::all_of).collect()
}

pub(super) fn failed_write(error: Error) -> Failure {
    match error {
        Error::Link(_) => {
            Failure::Fault(format!("it is not known whether the device acted on that: {error}"))
        }
        _ => error.into(),
    }
}

fn send(device: &mut Device, command: Command) -> Outcome {
    device.send(command).map(|remark| remark.iter().for_each(|remark| tell(remark))).map_err(failed_write)
}

impl Get {
    pub fn run(self) -> Outcome {
        if let Some(model) = self.link.route.stepper() {
            return stepper::get(&self.link.route, model, &self.words, self.json);
        }
        let addresses: Vec<Address> = parsed(&self.words, str::parse)?;
        if let Some(&blank) = addresses.iter().find(|at| !at.kind().has_contact() && !at.kind().has_value()) {
            return Err(Failure::Usage(Refusal::NothingThere(blank).to_string()));
        }
        let snapshot = match self.link.route.make() {
            Make::Module(model) => module::read(model, &self.link.route.endpoint(), &addresses)?,
            _ => connect_for(&self.link, addresses.iter().copied())?.read(&all_of(addresses.clone()))?,
        };
        snapshot
            .inferred
            .iter()
            .for_each(|address| tell(&format!("the register of {address} is inferred, not documented")));
        if self.json {
            let entry = |address: Address| {
                let plain = |value| match value {
                    Value::Bit(on) => json!(on),
                    Value::Number(number) => json!(number),
                };
                let parts =
                    parts(&snapshot, address).map(|(key, value)| (key, value.map_or(json!(null), plain)));
                parts.chain([("forced", json!(snapshot.is_forced(address)))]).collect::<serde_json::Value>()
            };
            say!(
                "{}",
                addresses.iter().map(|&at| (at.to_string(), entry(at))).collect::<serde_json::Value>()
            );
            return Ok(());
        }
        for address in addresses {
            let words = parts(&snapshot, address)
                .map(|(_, value)| value.map_or("unknown".to_owned(), |value| value.to_string()));
            say!("{address} {}", words.collect::<Vec<_>>().join(" "));
            if snapshot.is_forced(address) {
                tell(&format!("{address} is forced"));
            }
        }
        Ok(())
    }
}

impl Assign {
    pub fn set(self) -> Outcome {
        match self.link.route.make() {
            Make::Module(model) => {
                return module::set(model, &self.link.route.endpoint(), &parsed(&self.words, assignment)?);
            }
            Make::Stepper(model) => return stepper::set(&self.link.route, model, &self.words),
            Make::Relay(_) => {}
        }
        let mut device = self.send(Command::Write)?;
        // A vendor's relay has been read back after each write.
        if !device.is_soft() {
            return Ok(());
        }
        let last: BTreeMap<_, _> = parsed(&self.words, assignment)?.into_iter().collect();
        let snapshot = device.read(&all_of(last.keys().copied()))?;
        for (address, value) in last {
            if snapshot.is_forced(address) {
                tell(&format!("{address} is forced, so the write shows only once it is released"));
            } else if !parts(&snapshot, address).any(|(_, read)| read == Some(value)) {
                tell(&format!(
                    "{address} was written, but the program or its settings have already changed it"
                ));
            }
        }
        Ok(())
    }

    pub fn force(self) -> Outcome {
        if self.link.route.stepper().is_some() {
            tell("this controller holds no force, so each value is written once");
            return self.set();
        }
        self.send(Command::Force).map(drop)
    }

    /// Nothing is sent unless every assignment makes sense.
    fn send(&self, command: fn(Address, Value) -> Command) -> Result<Device, Failure> {
        let assignments = parsed(&self.words, assignment)?;
        let commands: Vec<_> = assignments.iter().map(|&(address, value)| command(address, value)).collect();
        commands
            .iter()
            .try_for_each(|command| command.validate())
            .map_err(|why| Failure::Usage(why.to_string()))?;
        let mut device = connect_for(&self.link, assignments.iter().map(|&(address, _)| address))?;
        commands.iter().try_for_each(|&command| device.admit(command))?;
        for (done, command) in commands.into_iter().enumerate() {
            let written = assignments[..done].iter().map(|(address, value)| format!("{address}={value}"));
            send(&mut device, command)
                .inspect_err(|_| written.for_each(|assignment| tell(&format!("{assignment} was written"))))?;
        }
        Ok(device)
    }
}

impl Release {
    pub fn run(self) -> Outcome {
        if self.link.route.stepper().is_some() {
            return Err(Failure::Fault(
                "this controller holds no forces, so there is none to release".to_owned(),
            ));
        }
        let (addresses, mut device) = (parsed(&self.words, str::parse)?, self.link.connect()?);
        if addresses.is_empty() {
            send(&mut device, Command::ReleaseAll)?;
        }
        addresses.into_iter().try_for_each(|address| send(&mut device, Command::Release(address)))
    }
}

impl Mode {
    pub fn run(self) -> Outcome {
        if let Some(model) = self.link.route.stepper() {
            return Session::open(&self.link.route, model)?
                .obey(ControllerCommand::Command(crate::stepper::Command::Switch(self.mode == "run")));
        }
        send(&mut self.link.connect()?, if self.mode == "run" { Command::Run } else { Command::Stop })
    }
}
