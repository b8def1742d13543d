//! The declarations of ports, links, field modules and the data log.

use super::parts::{Parts, unknown};
use super::words::word;
use crate::modbus::SerialFormat;
use crate::relay::blocks::parse_number;
use crate::relay::network::{
    BAUD_RATES, Ethernet, FieldDevice, FieldModule, Flow, LogPoint, NetLink, Network, RemoteIo,
};

/// Each keyword, with an example.
pub const KEYWORDS: [(&str, &str); 5] = [
    ("rs485", "rs485 id=1 remote-io=off baud=38400 format=8N2"),
    ("ethernet", "ethernet ip=192.168.0.3 mask=255.255.255.0"),
    ("net", "net J01 peer=192.168.0.102 address=N01"),
    ("field", "field SMART-IO-8R id=2 outputs=Q01"),
    ("log", "log C01 when=M11"),
];

pub fn small<T: TryFrom<i32>>(key: &str, text: &str) -> Result<T, String> {
    parse_number(text)
        .and_then(|number| number.try_into().ok())
        .ok_or_else(|| format!("`{key}={text}` needs a whole number in range"))
}

/// Such as `1000/4095`, or `10`.
pub fn parse_scale(text: &str) -> Result<(u16, u16), String> {
    let (times, over) = text.split_once('/').unwrap_or((text, "1"));
    times
        .trim()
        .parse()
        .ok()
        .zip(over.trim().parse().ok())
        .ok_or_else(|| "write a scale like 1000/4095".to_owned())
}

pub(super) fn declare(
    network: &mut Network,
    (keyword, example): (&str, &str),
    words: &[String],
    parts: &Parts,
) -> Result<(), String> {
    let misspelt =
        || format!("this `{keyword}` line is incomplete or has too much. Write it like `{example}`");
    let value = |key: &str| {
        parts.pairs().find(|(given, _)| *given == key).map(|(_, value)| value).ok_or_else(misspelt)
    };
    match (keyword, words, parts.pairs().count()) {
        ("rs485", [], _) => parts.pairs().try_for_each(|(key, value)| port(network, key, value))?,
        ("ethernet", [], _) => {
            for (key, value) in parts.pairs() {
                if key == "role" {
                    let role = ["slave", "master"].iter().position(|role| role.eq_ignore_ascii_case(value));
                    network.is_set_as_master = role.ok_or_else(|| unknown(value, "master or slave"))? == 1;
                    continue;
                }
                let place = Ethernet::KEYS
                    .iter()
                    .position(|known| *known == key)
                    .ok_or_else(|| unknown(key, "ip, mask, gateway, master or role"))?;
                network.ethernet.0[place] = Some(Ethernet::parse_address(value)?);
            }
        }
        ("net", [own], 2) => network.links.push(NetLink {
            own: own.parse()?,
            peer: value("peer")?.to_owned(),
            remote: value("address")?.parse()?,
        }),
        ("log", [address], 1) => {
            network.log.push(LogPoint { value: address.parse()?, when: value("when")?.parse()? })
        }
        ("field", [name], _) => network.modules.push(module(name, parts)?),
        _ => return Err(misspelt()),
    }
    Ok(())
}

fn port(network: &mut Network, key: &str, value: &str) -> Result<(), String> {
    let (baud, format) = network.line.unwrap_or((38400, SerialFormat::USUAL[0]));
    match key {
        "id" => network.id = small(key, value)?,
        "remote-io" => {
            network.remote_io = RemoteIo::ALL
                .into_iter()
                .find(|role| role.word().eq_ignore_ascii_case(value))
                .ok_or_else(|| unknown(value, "off, master or slave"))?
        }
        "baud" => {
            network.line = Some((
                small(key, value)
                    .ok()
                    .filter(|baud| BAUD_RATES.contains(baud))
                    .ok_or_else(|| unknown(value, "a usual rate from 1200 to 115200"))?,
                format,
            ))
        }
        "format" => network.line = Some((baud, value.parse()?)),
        _ => return Err(unknown(key, "id, remote-io, baud or format")),
    }
    Ok(())
}

fn module(name: &str, parts: &Parts) -> Result<FieldModule, String> {
    let names = || FieldDevice::all().map(FieldDevice::name).collect::<Vec<_>>().join(", ");
    let device =
        FieldDevice::all().find(|device| device.name().eq_ignore_ascii_case(name)).ok_or_else(|| {
            match crate::relay::Model::named(name) {
                Ok(model) => format!(
                    "the {} has no RS-485 port, so it cannot be a bridge. Use one of {}",
                    model.name,
                    names()
                ),
                Err(_) => unknown(name, &names()),
            }
        })?;
    let mut module = FieldModule { device, id: 1, first: [None; 2] };
    for (key, value) in parts.pairs() {
        match (key, &mut module.device) {
            ("id", _) => module.id = small(key, value)?,
            ("inputs", _) => module.first[Flow::In as usize] = Some(value.parse()?),
            ("outputs", _) => module.first[Flow::Out as usize] = Some(value.parse()?),
            ("start", FieldDevice::Generic { start, .. }) => *start = small(key, value)?,
            ("count", FieldDevice::Generic { count, .. }) => *count = small(key, value)?,
            ("scale", FieldDevice::Generic { scale, .. }) => *scale = parse_scale(value)?,
            (_, FieldDevice::Generic { .. }) => {
                return Err(unknown(key, "id, start, count, scale, inputs or outputs"));
            }
            _ => return Err(unknown(key, "id, inputs or outputs")),
        }
    }
    Ok(module)
}

/// For whatever differs from the factory's setup.
pub(super) fn lines(network: &Network) -> impl Iterator<Item = String> {
    let line = |keyword: &str, pairs: String| (!pairs.is_empty()).then(|| format!("{keyword}{pairs}"));
    let port = [
        (network.id != Network::default().id).then(|| format!(" id={}", network.id)),
        (network.remote_io != RemoteIo::Off).then(|| format!(" remote-io={}", network.remote_io.word())),
        network.line.map(|(baud, format)| format!(" baud={baud} format={format}")),
    ];
    let ethernet = Ethernet::KEYS
        .iter()
        .zip(network.ethernet.0)
        .filter_map(|(key, address)| Some(format!(" {key}={}", address?)))
        .chain(network.is_set_as_master.then(|| " role=master".to_owned()));
    let modules = network.modules.iter().map(|module| {
        let place = match module.device {
            FieldDevice::Generic { start, count, scale: (1, 1), .. } => {
                format!(" start={start} count={count}")
            }
            FieldDevice::Generic { start, count, scale: (times, over), .. } => {
                format!(" start={start} count={count} scale={times}/{over}")
            }
            FieldDevice::Smart(_) | FieldDevice::Bridge(_) => String::new(),
        };
        let bound: String = Flow::BOTH
            .iter()
            .zip(module.first)
            .filter_map(|(flow, first)| Some(format!(" {}={}", flow.key(), first?)))
            .collect();
        format!("field {} id={}{place}{bound}", module.device.name(), module.id)
    });
    let links = network
        .links
        .iter()
        .map(|link| format!("net {} peer={} address={}", link.own, word(&link.peer), link.remote));
    let log = network.log.iter().map(|point| format!("log {} when={}", point.value, point.when));
    line("rs485", port.into_iter().flatten().collect())
        .into_iter()
        .chain(line("ethernet", ethernet.collect()))
        .chain(modules)
        .chain(links)
        .chain(log)
}
