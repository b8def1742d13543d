//! The parts of an image that are not code.

use std::collections::BTreeSet;

use crate::relay::blocks::{BitSource, Block, Param};
use crate::relay::{Address, Kind, Program, Settings};
use crate::runtime::clock::{HOUR, MINUTE, SECOND};
use crate::runtime::image::{BlockInfo, MasterJob, PortJob, Setup, Source, StartValues, StatusUse};

fn source(param: Param) -> Source {
    match param {
        Param::ValueOf(address) => Source::Number(address),
        Param::Bit(BitSource::Open(address)) => Source::Bit(address, false),
        Param::Bit(BitSource::Closed(address)) => Source::Bit(address, true),
        constant => Source::Constant(constant.code().unwrap_or(0)),
    }
}

pub fn blocks(program: &Program, addresses: &[Address]) -> Vec<BlockInfo> {
    let producers = program.producers();
    let info = |&address| BlockInfo {
        address,
        is_retentive: program.is_retentive(address),
        time_base: program.blocks.get(&address).map_or(1, |block| block.time_base().micros),
        output: producers.get(&address).copied(),
    };
    addresses.iter().map(info).collect()
}

pub fn setup(program: &Program) -> Setup {
    let Settings { m_keep, c_keep, z_keys, io_alarm, signed_registers, daylight, last_on, .. } =
        program.settings;
    Setup {
        m_keep,
        c_keep,
        z_keys,
        io_alarm,
        signed_registers,
        daylight,
        last_on,
        analog: program.analog,
        analog_channels: [Kind::A, Kind::AT, Kind::AQ]
            .into_iter()
            .flat_map(|kind| program.available(kind))
            .collect(),
        shared_inputs: program.model.analog_inputs,
        has_fast_inputs: program.model.has_fast_inputs(),
    }
}

pub fn start(program: &Program) -> StartValues {
    let has_coil = |address| program.coils().any(|(_, coil)| coil.address == address);
    let preset = |(address, block): (Address, &Block)| {
        let register =
            if address.kind() == Kind::AQ { block.driven_numbers(address).pop() } else { Some(address) };
        register.zip(block.constant("preset")).filter(|_| !has_coil(address))
    };
    let counter = |(address, block): (Address, &Block)| {
        Some((
            address,
            source(block.active("down").filter(|_| block.mode() <= 4)?),
            source(block.active("preset")?),
        ))
    };
    StartValues {
        presets: program.blocks_without_coil().filter_map(preset).collect(),
        counters: program.active_blocks().into_iter().filter_map(counter).collect(),
    }
}

pub fn port(program: &Program, written: &BTreeSet<Address>) -> Vec<(Address, PortJob)> {
    let runs_mu = program.runs_mu();
    let job = |&address: &Address| {
        let block = program.blocks.get(&address)?;
        let named = |key| block.active(key).and_then(Param::address);
        let job = match (address.kind(), block.mode()) {
            (Kind::L, 1) => {
                let sources = block.row().map(Some).chain(std::iter::repeat(None));
                PortJob::Send(program.network.own_cells().zip(sources).collect())
            }
            (Kind::L, _) => {
                let pairs = block.row().zip(named("w").into_iter().flat_map(Address::onwards));
                PortJob::Receive(pairs.filter(|(bit, _)| bit.kind().can_latch()).collect())
            }
            (Kind::MU, mode) if runs_mu => PortJob::Master(MasterJob {
                mode,
                unit: block.constant("id")? as u8,
                address: source(block.active("address")?),
                data: named("data"),
            }),
            _ => return None,
        };
        Some((address, job))
    };
    written.iter().filter_map(job).collect()
}

pub fn status_use(read: &BTreeSet<Address>, written: &BTreeSet<Address>) -> StatusUse {
    let finest_field = read.range(Address::CLOCK_FIELDS..=Address::SECOND).next_back();
    StatusUse {
        is_overwritten: written.iter().any(|at| at.is_special() && !at.is_setup_register()),
        reads_blink: read.contains(&Address::BLINK),
        clock_tick: finest_field.map(|&field| match field {
            Address::SECOND => SECOND,
            Address::MINUTE => MINUTE,
            _ => HOUR,
        }),
    }
}
