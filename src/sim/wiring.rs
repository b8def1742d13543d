//! What joins stations apart from MU: IO Link, Remote I/O and network I/O. Each is a copy, made between scans.

use super::station::Station;
use crate::project::{DeviceProject, Project, RelayProject};
use crate::relay::network::{LAST_LINKED, RemoteIo};
use crate::relay::{Address, Kind, Program};

/// A station's index, and an address in it.
type End = (usize, Address);

#[derive(Clone, Copy, Debug)]
struct Wire {
    from: End,
    to: End,
    is_bit: bool,
}

#[derive(Clone, Debug, Default)]
pub struct Wiring(Vec<Wire>);

/// From ID 0 up to the first that is missing.
fn linked(programs: &[&Program]) -> Vec<usize> {
    let with_id = |id| {
        programs.iter().position(|program| {
            program.model.rs485 && (program.network.id, program.network.remote_io) == (id, RemoteIo::Off)
        })
    };
    let is_used = programs.iter().any(|program| program.has_coil_of(Kind::L));
    (0..=LAST_LINKED).map_while(with_id).filter(|_| is_used).collect()
}

impl Wiring {
    pub fn of(whole: &Project) -> Self {
        let programs: Vec<_> = whole.relays().map(|station| &station.program).collect();
        let (members, mut wires) = (linked(&programs), Vec::new());
        let bit = |from, to| Wire { from, to, is_bit: true };
        for &sender in &members {
            for &receiver in members.iter().filter(|&&other| other != sender) {
                wires.extend(
                    programs[sender].network.own_cells().map(|cell| bit((sender, cell), (receiver, cell))),
                );
            }
        }
        let playing = |role| programs.iter().position(|program| program.network.remote_io == role);
        if let Some((master, slave)) = playing(RemoteIo::Master).zip(playing(RemoteIo::Slave)) {
            wires.extend(
                Kind::I
                    .addresses()
                    .zip(Kind::X.addresses())
                    .map(|(input, seen)| bit((slave, input), (master, seen))),
            );
            wires.extend(
                Kind::Y
                    .addresses()
                    .zip(Kind::Q.addresses())
                    .map(|(wanted, output)| bit((master, wanted), (slave, output))),
            );
        }
        for (own, link) in programs
            .iter()
            .enumerate()
            .flat_map(|(own, program)| program.network.links.iter().map(move |link| (own, link)))
        {
            let Some(peer) = whole.peer(&link.peer) else { continue };
            let (here, there) = ((own, link.own), (peer, link.remote));
            let (from, to) = if link.is_input() { (there, here) } else { (here, there) };
            wires.push(Wire { from, to, is_bit: link.is_bit() });
        }
        Self(wires)
    }

    /// Whether something is carried that changes while its own program is idle.
    pub fn is_restless(&self) -> bool {
        self.0.iter().any(|wire| wire.from.1.is_special() || (!wire.is_bit && wire.from.1.kind() == Kind::T))
    }

    /// Returns whether anything changed.
    pub fn carry(&self, stations: &mut [Station]) -> bool {
        self.0.iter().fold(false, |changed, &Wire { from, to, is_bit }| {
            let value = stations[from.0].machine.runtime.value(from.1, is_bit);
            changed | stations[to.0].machine.runtime.receive(to.1, value)
        })
    }
}

/// What keeps a station from being joined to the others as it seems meant to be.
pub fn findings(whole: &Project, station: usize, own: &RelayProject) -> impl Iterator<Item = String> {
    let programs: Vec<_> = whole.relays().map(|station| &station.program).collect();
    let has_company = programs.len() > 1;
    let (network, uses_port) = (
        &own.program.network,
        programs.iter().any(|program| program.has_coil_of(Kind::L) || program.has_coil_of(Kind::MU)),
    );
    let twin = whole.relays().take(station).find(|other| other.program.network.id == network.id && uses_port);
    let twin = twin.map(|other| {
        format!("station {} has ID {} too. Give each its own", other.station_name(), network.id)
    });
    let is_cut_off = has_company && own.program.has_coil_of(Kind::L) && !linked(&programs).contains(&station);
    let cut_off = is_cut_off.then(|| {
        format!("IO Link does not reach ID {}. The IDs must count up from 0 without a gap", network.id)
    });
    let playing = |role| programs.iter().filter(|program| program.network.remote_io == role).count();
    let is_unpaired = has_company
        && network.remote_io != RemoteIo::Off
        && [RemoteIo::Master, RemoteIo::Slave].map(playing) != [1, 1];
    let unpaired = is_unpaired
        .then(|| "Remote I/O joins one master and one slave. Change the stations' roles".to_owned());
    let lacking = network.links.iter().filter_map(|link| {
        Some(format!(
            "{}: in {}, {}",
            link.own,
            link.peer,
            programs[whole.peer(&link.peer)?].lacks(link.remote)?
        ))
    });
    twin.into_iter().chain(cut_off).chain(unpaired).chain(lacking.collect::<Vec<_>>())
}
