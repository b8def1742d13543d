//! Checks the port's users, field modules, network links and the data log.

use std::collections::{BTreeMap, BTreeSet};

use crate::modbus::{MAX_WRITE, SerialFormat};
use crate::relay::blocks::{Block, Param};
use crate::relay::finding::{Finding, Place};
use crate::relay::network::{
    Ethernet, FieldDevice, FieldModule, Flow, LAST_LINKED, MOST_PEERS, NetLink, RELAY_BAUD_RATES, RemoteIo,
};
use crate::relay::{Address, Command, Family, Kind, Program, Value};

pub fn check(program: &Program, findings: &mut Vec<Finding>) {
    let network = &program.network;
    let errors =
        settings(program).into_iter().chain(modules(program)).chain(links(program)).chain(log(program));
    findings.extend(errors.map(|why| Finding::error(Place::Network, why)));
    let user = program.port_user().map(|user| format!("with {user}, an iSmart or SG2 does not answer over Modbus, so it cannot be monitored. A soft relay still can"));
    let is_idle_slave = network.remote_io == RemoteIo::Slave && program.coils().next().is_some();
    let idle = is_idle_slave
        .then(|| "a Remote I/O slave does not run its program. Move the logic to the master".to_owned());
    findings.extend(
        user.into_iter()
            .chain(idle)
            .chain(beyond_the_model(program))
            .map(|why| Finding::warning(Place::Network, why)),
    );

    let mut sender = None;
    for (address, block) in program.active_blocks() {
        let fault = match address.kind() {
            Kind::MU => master_fault(program, block),
            Kind::L => link_fault(program, block).or_else(|| {
                let first = (block.mode() == 1)
                    .then(|| *sender.get_or_insert(address))
                    .filter(|&first| first != address)?;
                Some(format!("only one L block sends, and {first} does. Choose mode 2"))
            }),
            _ => None,
        };
        findings.extend(fault.map(|why| Finding::error(Place::Block(address), why)));
        if address.kind() == Kind::MU && !program.runs_mu() {
            findings.push(Finding::warning(
                Place::Block(address),
                "it sends nothing while the relay has ID 0, Remote I/O or an L block. Change that",
            ));
        }
    }
    let tied: BTreeSet<_> = network
        .links
        .iter()
        .map(|link| link.own)
        .chain(
            network.modules.iter().flat_map(|module| Flow::BOTH.map(|flow| module.addresses(flow))).flatten(),
        )
        .collect();
    let mut reported = BTreeSet::new();
    for (place, address) in
        program.reads().chain(program.writes()).filter(|&(_, address)| program.has(address))
    {
        match address.kind() {
            Kind::W => findings.push(Finding::error(
                place,
                format!("{address} is no contact. Copy it to a relay with an L block in mode 2"),
            )),
            Kind::J | Kind::K | Kind::NI if !tied.contains(&address) && reported.insert(address) => findings
                .push(Finding::warning(
                    place,
                    format!("{address} is tied to no other relay. Add it in the Network tab"),
                )),
            _ => {}
        }
    }
}

fn settings(program: &Program) -> Vec<String> {
    let (network, model) = (&program.network, program.model);
    let is_remote = network.remote_io != RemoteIo::Off;
    let faults = [
        (network.id > 99, "a relay's ID is 0 to 99. Lower it".to_owned()),
        (
            is_remote && !model.rs485,
            format!("the {} has no RS-485 port for Remote I/O. Choose a model with one", model.name),
        ),
        (
            is_remote && program.expansion.digital > 0,
            "Remote I/O takes the place of digital expansion modules. Remove them".to_owned(),
        ),
        (
            !SerialFormat::USUAL.contains(&network.line_settings().1),
            "the port needs 8N2, 8E1, 8O1 or 8N1. Choose one".to_owned(),
        ),
    ];
    faults.into_iter().filter_map(|(is_fault, why)| is_fault.then_some(why)).collect()
}

fn master_fault(program: &Program, block: &Block) -> Option<String> {
    match (block.active("address"), block.active("data")) {
        (_, Some(Param::Nothing)) => Some("`data` is not given. Name a data register".to_owned()),
        (Some(Param::ValueOf(source)), _) if source.kind() != Kind::DR => {
            Some(format!("`address` cannot be {source}. Use a constant or a data register"))
        }
        _ if block.constant("id") == Some(0) && matches!(block.mode(), 1 | 4) => {
            Some("nothing answers a read from ID 0. Give the device's ID".to_owned())
        }
        _ => program.lacks(Address::REPLIED),
    }
}

fn link_fault(program: &Program, block: &Block) -> Option<String> {
    let (count, network) = (block.constant("count")? as usize + 1, &program.network);
    let there = block.row().filter(|&bit| program.has(bit) && bit.number() <= 0x3F).count();
    let cells = block
        .active("w")
        .map(|first| first.address().into_iter().flat_map(Address::onwards).take(count).count());
    if network.remote_io != RemoteIo::Off || network.id > LAST_LINKED {
        Some(format!(
            "IO Link needs an ID of 0 to {LAST_LINKED}, and Remote I/O off. Change them in the Network tab"
        ))
    } else if there < count {
        Some(format!("only {there} of its {count} bits can be linked. Start lower, or lower `count`"))
    } else {
        cells
            .filter(|&cells| cells < count)
            .map(|_| format!("`w` must be the first of {count} W bits, up to W64. Choose a lower one"))
    }
}

fn module_fault(program: &Program, module: &FieldModule) -> Option<String> {
    let flow_fault = |flow: Flow| {
        let (first, key, channels) =
            (module.first[flow as usize]?, flow.key(), usize::from(module.device.channels(flow)));
        match module.addresses(flow).count() {
            _ if channels == 0 => Some(format!("it has no {key}. Remove them")),
            _ if !module.device.suits(flow, first.kind()) => Some(format!(
                "{first}, {}, cannot be one of its {key}. Choose another address",
                first.description()
            )),
            there if there < channels => {
                Some(format!("only {there} addresses follow from {first}, for {channels} {key}. Start lower"))
            }
            _ => module.addresses(flow).find_map(|address| program.lacks(address)),
        }
    };
    match module.device {
        _ if !(1..=247).contains(&module.id) => Some("an ID is 1 to 247".to_owned()),
        FieldDevice::Bridge(_) if module.id > 99 => Some("a relay's ID is 1 to 99".to_owned()),
        FieldDevice::Bridge(_) if !RELAY_BAUD_RATES.contains(&program.network.line_settings().0) => {
            Some("a relay's port runs at 4800 baud or more. Raise the speed".to_owned())
        }
        FieldDevice::Bridge(_)
            if program
                .network
                .modules
                .iter()
                .filter(|other| other.id == module.id && other.is_bridge())
                .count()
                > 1 =>
        {
            Some("another row is the same relay. Give its inputs and outputs in one row".to_owned())
        }
        FieldDevice::Generic { start, count, .. }
            if !(1..=MAX_WRITE).contains(&count.into()) || start.checked_add(count - 1).is_none() =>
        {
            Some(format!("the count is 1 to {MAX_WRITE}, and must end within 65535"))
        }
        FieldDevice::Generic { scale: (0, _) | (_, 0), .. } => {
            Some("a scale has no 0 in it. Write one like 1000/4095".to_owned())
        }
        FieldDevice::Generic { .. } if module.first.iter().all(Option::is_some) => {
            Some("a row has inputs or outputs, not both. Add another row".to_owned())
        }
        _ if module.first == [None; 2] => {
            Some("nothing is bound to it. Name its first input or output".to_owned())
        }
        _ => Flow::BOTH.into_iter().find_map(flow_fault),
    }
}

/// The ID, the table and the numbers that a module's outputs go to.
fn driven(module: &FieldModule) -> impl Iterator<Item = (u8, u8, u32)> {
    let (table, start) = if let FieldDevice::Generic { table, start, .. } = module.device {
        (table as u8, start)
    } else {
        (0, 0)
    };
    (u32::from(start)..).zip(module.addresses(Flow::Out)).map(move |(number, _)| (module.id, table, number))
}

fn modules(program: &Program) -> Vec<String> {
    let (mut fed, mut written) = (BTreeMap::new(), BTreeSet::new());
    fed.extend(program.network.links.iter().map(|link| (link.own, "a network link".to_owned())));
    let fault = |module: &FieldModule| {
        let why = module_fault(program, module)
            .or_else(|| {
                module.addresses(Flow::In).find_map(|input| {
                    Some(format!(
                        "{} feeds {input} too. Bind other addresses",
                        fed.insert(input, module.title())?
                    ))
                })
            })
            .or_else(|| {
                (!driven(module).all(|output| written.insert(output)))
                    .then(|| "another row drives the same outputs. Check the ID".to_owned())
            })?;
        Some(format!("{}: {why}", module.title()))
    };
    program.network.modules.iter().filter_map(fault).collect()
}

fn net_fault(program: &Program, link: &NetLink) -> Option<String> {
    let (remote, kind) = (link.remote, link.remote.kind());
    match (link.is_bit(), link.is_input()) {
        _ if !matches!(link.own.kind(), Kind::J | Kind::K | Kind::NI | Kind::NQ) => {
            Some("only J, K, NI and NQ reach other relays".to_owned())
        }
        _ if link.peer.trim().is_empty() => Some("name the other relay".to_owned()),
        (true, true) if !kind.has_contact() => Some(format!("{remote} has no contact. Choose a bit")),
        (false, true) if !kind.has_value() => Some(format!("{remote} has no value. Choose a number")),
        (is_bit, false) => Command::Write(remote, if is_bit { Value::Bit(false) } else { Value::Number(0) })
            .validate()
            .err()
            .map(|why| why.to_string()),
        _ => None,
    }
    .or_else(|| program.lacks(link.own))
}

fn links(program: &Program) -> Vec<String> {
    let (links, mut seen) = (&program.network.links, BTreeSet::new());
    let fault = |link: &NetLink| {
        let twice = || (!seen.insert(link.own)).then(|| "it is tied twice. Remove one".to_owned());
        Some(format!("{}: {}", link.own, net_fault(program, link).or_else(twice)?))
    };
    let peers = links.iter().map(|link| &link.peer).collect::<BTreeSet<_>>().len();
    links
        .iter()
        .filter_map(fault)
        .chain(
            (peers > MOST_PEERS)
                .then(|| format!("a relay reaches {MOST_PEERS} others, not {peers}. Remove some")),
        )
        .collect()
}

fn log(program: &Program) -> Vec<String> {
    let faults = program.network.log.iter().filter_map(|point| {
        let no_value =
            (!point.value.kind().has_value()).then(|| "it has no value. Choose a number".to_owned());
        let no_contact = (!point.when.kind().has_contact())
            .then(|| format!("{} has no contact. Choose a bit", point.when));
        Some(format!(
            "log of {}: {}",
            point.value,
            no_value
                .or(no_contact)
                .or_else(|| program.lacks(point.value))
                .or_else(|| program.lacks(point.when))?
        ))
    });
    faults.collect()
}

/// What a soft relay can do, and the project's own model cannot.
fn beyond_the_model(program: &Program) -> Vec<String> {
    let (network, name, is_sg2) = (&program.network, program.model.name, program.model.family == Family::Sg2);
    let (baud, _) = network.line_settings();
    let points = [
        (
            !RELAY_BAUD_RATES.contains(&baud) && network.modules.is_empty(),
            format!(
                "the port of an iSmart or SG2 runs at 4800 to 115200 baud, and not at {baud}. Raise it, unless this is for a soft relay"
            ),
        ),
        (
            is_sg2 && !network.log.is_empty(),
            format!("the {name} has no data log. Choose an iSmart V4, unless this is for a soft relay"),
        ),
        (
            is_sg2 && (network.ethernet != Ethernet::default() || network.is_set_as_master),
            format!("the {name} has no Ethernet port. Remove the Ethernet settings, or choose an iSmart V4"),
        ),
    ];
    points.into_iter().filter_map(|(applies, why)| applies.then_some(why)).collect()
}
