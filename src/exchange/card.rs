//! The `.ini` file on the memory card, which gives a relay without a keypad its network settings.

use std::net::Ipv4Addr;

use crate::project::SyntaxError;
use crate::relay::network::Ethernet;

/// The heading and the key of each address. The master's key is the relay's own again.
const GROUPS: [(&str, &str); 4] = [
    ("IP ADDR", "IP_ADDR"),
    ("SUBNET MASK", "SUB_ADDR"),
    ("GATEWAY", "GATE_ADDR"),
    ("MASTER IP ADDR", "IP_ADDR"),
];
const MASTER: usize = 3;

pub fn write(ethernet: Ethernet) -> Result<String, String> {
    let group = |((heading, key), address): (&(&str, &str), Option<Ipv4Addr>)| {
        let fields: String = address?
            .octets()
            .iter()
            .enumerate()
            .map(|(index, octet)| format!("{key}{index} = {octet:03};\r\n"))
            .collect();
        Some(format!("#-----\r\n#SET {heading}\r\n#-----\r\n{fields}"))
    };
    // The relay could take the master's address for its own.
    ethernet.0[0]
        .ok_or("the project has no IP address. Give it one in the Network tab, or with `ethernet ip=…`")?;
    Ok(GROUPS.iter().zip(ethernet.0).filter_map(group).collect())
}

/// A number above 255 counts as 255, as on the relay.
pub fn read(text: &str) -> Result<Ethernet, SyntaxError> {
    let (mut fields, mut lines, mut under_master) = ([[None; 4]; 4], [1; 4], false);
    for (line, text) in (1..).zip(text.split('\n').flat_map(|line| line.trim_end_matches('\r').split('\r'))) {
        let text = text.split('/').next().unwrap_or_default().trim().to_uppercase();
        let refuse = |why: &str| SyntaxError::new(line, why);
        if text.starts_with('#') || text.is_empty() {
            under_master = if text.contains("SET") { text.contains("MASTER") } else { under_master };
            continue;
        }
        let (key, value) = text
            .split_once('=')
            .and_then(|(key, rest)| Some((key.trim(), rest.split_once(';')?.0.trim())))
            .ok_or_else(|| refuse("write a setting like `IP_ADDR0 = 192;`"))?;
        let place = |(group, (_, prefix)): (usize, &(&str, &str))| {
            Some((group, key.strip_prefix(prefix)?.parse::<usize>().ok().filter(|&index| index < 4)?))
        };
        let (group, index) =
            GROUPS.iter().enumerate().find_map(place).ok_or_else(|| {
                refuse("this key is not known. Use IP_ADDR, SUB_ADDR or GATE_ADDR, and 0 to 3")
            })?;
        let group = if group == 0 && (under_master || fields[0].iter().all(Option::is_some)) {
            MASTER
        } else {
            group
        };
        let number = value
            .parse::<u64>()
            .map_err(|_| refuse("the value between = and ; must be a number from 0 to 255"))?;
        if fields[group][index].replace(number.min(255) as u8).is_some() {
            return Err(refuse("this field is given twice. Remove one"));
        }
        lines[group] = line;
    }
    let mut ethernet = Ethernet::default();
    for ((address, fields), line) in ethernet.0.iter_mut().zip(fields).zip(lines) {
        *address = match fields {
            [Some(a), Some(b), Some(c), Some(d)] => Some(Ipv4Addr::new(a, b, c, d)),
            [None, None, None, None] => None,
            _ => return Err(SyntaxError::new(line, "this address lacks one of its four fields. Add it")),
        };
    }
    Some(ethernet)
        .filter(|read| *read != Ethernet::default())
        .ok_or_else(|| SyntaxError::new(1, "the file holds no network settings"))
}
