//! The commands as they apply to a SMART I/O module, whose keys are I01 onwards and whose relays are Q01 onwards.

use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::Ordering;

use super::link::RouteOptions;
use super::make::Make;
use super::{Failure, Outcome, tell};
use crate::modbus::Endpoint;
use crate::online::smart_io::Module;
use crate::relay::network::smart_io::{BAUD_CODES, SmartIo};
use crate::relay::{Address, Kind, Snapshot, Value};
use crate::serve::EmulatedModule;

#[derive(clap::Args)]
pub struct Configure {
    /// The ID that it has after its next power cycle
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u8).range(1..=247))]
    new_id: u8,
    /// Its baud rate from then on: 1200, 2400, 4800, 9600 or 19200
    #[arg(long, value_name = "N")]
    new_baud: u32,
    #[command(flatten)]
    link: RouteOptions,
}

impl Configure {
    pub fn run(self) -> Outcome {
        let Make::Module(model) = self.link.make() else {
            return Err(Failure::Usage("name the module with --model, such as SMART-IO-8R".to_owned()));
        };
        if !BAUD_CODES.iter().any(|&(baud, _)| baud == self.new_baud) {
            return Err(Failure::Usage("--new-baud is 1200, 2400, 4800, 9600 or 19200".to_owned()));
        }
        Module::open(model, &self.link.endpoint())?.configure(self.new_id, self.new_baud)?;
        say!(
            "switch the module off for 5 seconds. It then has ID {} and {} baud",
            self.new_id,
            self.new_baud
        );
        Ok(())
    }
}

/// Counted from 0.
fn channel(model: SmartIo, address: Address) -> Result<u16, String> {
    let channels = match address.kind() {
        Kind::I => model.keys(),
        Kind::Q => model.relays(),
        _ => 0,
    };
    let lacking = || {
        format!(
            "the {} has no {address}. It has {} keys from I01, and {} relays from Q01",
            model.name(),
            model.keys(),
            model.relays()
        )
    };
    (address.number() <= channels).then(|| address.number() - 1).ok_or_else(lacking)
}

/// Its relays cannot be read, and stay unknown.
pub fn read(model: SmartIo, endpoint: &Endpoint, addresses: &[Address]) -> Result<Snapshot, Failure> {
    addresses.iter().try_for_each(|&address| channel(model, address).map(drop)).map_err(Failure::Usage)?;
    let mut snapshot = Snapshot::unknown(true);
    Kind::I
        .addresses()
        .zip(Module::open(model, endpoint)?.keys()?)
        .for_each(|(key, on)| snapshot.record(key, Value::Bit(on)));
    Ok(snapshot)
}

pub fn set(model: SmartIo, endpoint: &Endpoint, assignments: &[(Address, Value)]) -> Outcome {
    let switching = |&(address, value): &(Address, Value)| match (address.kind(), value) {
        (Kind::Q, Value::Bit(on)) => Ok((channel(model, address)?, on)),
        _ => Err(format!("{address}={value} does not switch a relay. Write it like Q01=on")),
    };
    let switchings: Vec<_> =
        assignments.iter().map(switching).collect::<Result<_, _>>().map_err(Failure::Usage)?;
    let mut module = Module::open(model, endpoint)?;
    Ok(switchings.into_iter().try_for_each(|(relay, on)| module.switch(relay, on))?)
}

/// Lines such as `I01 on` on standard input operate its keys, and each change of a relay is printed.
pub fn emulate(model: SmartIo, endpoint: &Endpoint, state: &Path) -> std::io::Result<EmulatedModule> {
    let module = EmulatedModule::start(
        model,
        endpoint,
        state,
        |relay, on| say!("Q{:02} {}", relay + 1, Value::Bit(on)),
        tell,
    )?;
    let terminals = Arc::clone(&module.terminals);
    let operate = move |line: String| {
        let (address, value) =
            line.trim().split_once([' ', '=']).ok_or("write a key and its state, such as `I01 on`")?;
        let address = address.parse()?;
        match (address, channel(model, address)?, Value::parse_for(address, value.trim())?) {
            (_, _, _) if address.kind() != Kind::I => Err("only keys can be operated".to_owned()),
            (_, key, Value::Bit(true)) => Ok(terminals.keys.fetch_or(1 << key, Ordering::Relaxed)),
            (_, key, _) => Ok(terminals.keys.fetch_and(!(1 << key), Ordering::Relaxed)),
        }
    };
    super::obey_standard_input(operate);
    Ok(module)
}
