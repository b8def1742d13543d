//! A project of several relays. The first station is the project itself, and holds the others.

use super::checks::split_step;
use super::relay::Mentions;
use super::{DeviceProject, Project, ProjectKind, RelayProject, listing};
use crate::relay::network::{Ethernet, NetLink};

pub const MOST_STATIONS: usize = 16;

impl Project {
    pub fn stations(&self) -> impl Iterator<Item = &Self> {
        [self].into_iter().chain(self.further_stations())
    }

    /// All its stations, unless it is for another kind of device.
    pub fn relays(&self) -> impl Iterator<Item = &RelayProject> {
        self.stations().filter_map(Self::relay)
    }

    /// The first, if there is no such station.
    pub fn station(&self, index: usize) -> &Self {
        self.stations().nth(index).unwrap_or(self)
    }

    /// Without the other stations, as it goes into a device.
    pub fn alone(&self) -> Self {
        self.relay().map_or_else(|| self.clone(), |own| own.alone().into())
    }

    pub fn station_named(&self, name: &str) -> Option<usize> {
        self.stations().position(|station| station.station_name().to_lowercase() == name.to_lowercase())
    }

    /// The station that a network link's peer means: by its name, or by its IP address.
    pub fn peer(&self, peer: &str) -> Option<usize> {
        let address = Ethernet::parse_address(peer.split(':').next()?).ok();
        self.station_named(peer).or_else(|| {
            self.relays()
                .position(|station| address.is_some() && station.program.network.ethernet.0[0] == address)
        })
    }

    fn set_stations(&mut self, stations: impl IntoIterator<Item = RelayProject>) {
        let mut stations = stations.into_iter();
        if let Some(first) = stations.next() {
            *self = RelayProject { others: stations.map(Self::from).collect(), ..first }.into();
        }
    }

    /// It gets a name and an ID that are free. Its own further stations come along.
    pub fn add_station(&mut self, added: &Self, title: &str) -> Result<(), String> {
        if self.relay().and(added.relay()).is_none() {
            return Err(
                "only relays can be stations. Keep the stepper controller in a project of its own".to_owned()
            );
        }
        if self.stations().count() + added.stations().count() > MOST_STATIONS {
            return Err(format!("a project has at most {MOST_STATIONS} stations"));
        }
        for mut station in added.relays().map(RelayProject::alone) {
            let wanted = if station.name.is_empty() { title.to_owned() } else { station.name.clone() };
            let names = [wanted.clone()].into_iter().chain((2..).map(|number| format!("{wanted} {number}")));
            station.name =
                names.into_iter().find(|name| self.station_named(name).is_none()).unwrap_or_default();
            let is_free = |id: &u8| self.relays().all(|other| other.program.network.id != *id);
            station.program.network.id =
                [station.program.network.id].into_iter().chain(1..).find(is_free).unwrap_or(1);
            self.push_station(station.into());
        }
        Ok(())
    }

    pub(super) fn push_station(&mut self, station: Self) {
        RelayProject::of_mut(self).into_iter().for_each(|first| first.others.push(station.clone()));
    }

    /// Like [`Self::edit_station`], for a station of one kind. `None` if it is of another.
    pub fn edit_as<K: ProjectKind, T>(
        &mut self,
        index: usize,
        change: impl FnOnce(&mut K) -> T,
    ) -> Option<T> {
        self.edit_station(index, |station| K::of_mut(station).map(change))
    }

    /// The last one stays.
    pub fn remove_station(&mut self, index: usize) {
        let mut stations = self.relays().map(RelayProject::alone).collect::<Vec<_>>();
        if stations.len() > 1 && index < stations.len() {
            stations.remove(index);
        }
        self.set_stations(stations);
    }

    /// Changes one station. A new name for it, or for one of its addresses, reaches the others' tests and links too.
    pub fn edit_station<T>(&mut self, index: usize, change: impl FnOnce(&mut Self) -> T) -> T {
        if self.further_stations().is_empty() {
            return change(self);
        }
        let mut stations = self.relays().map(RelayProject::alone).collect::<Vec<_>>();
        let (index, is_for) = (index.min(stations.len() - 1), |text: &str, name: &str| {
            split_step(text)
                .filter(|(station, _)| station.to_lowercase() == name.to_lowercase())
                .map(|(_, step)| step.to_owned())
        });
        let old_name = stations[index].station_name().to_owned();
        let steps_of = |station: &RelayProject| {
            station
                .checks
                .tests
                .iter()
                .flat_map(|test| test.steps.iter())
                .filter_map(|text| is_for(text, &old_name))
                .collect::<Vec<_>>()
        };
        let others =
            || stations.iter().enumerate().filter(|&(other, _)| other != index).map(|(_, station)| station);
        let steps: Vec<_> = others().flat_map(steps_of).collect();
        let is_to_it = |link: &&NetLink| {
            link.peer.to_lowercase() == old_name.to_lowercase()
                || Self::from(stations[index].clone()).peer(&link.peer).is_some()
        };
        let peers: Vec<_> = others()
            .flat_map(|station| &station.program.network.links)
            .filter(is_to_it)
            .map(|link| link.peer.clone())
            .collect();
        let remotes: Vec<_> = others()
            .flat_map(|station| &station.program.network.links)
            .filter(is_to_it)
            .map(|link| link.remote)
            .collect();
        stations[index].mentions = Mentions { steps: steps.clone(), addresses: remotes };
        let mut changed = Self::from(stations[index].clone());
        let outcome = change(&mut changed);
        // A change may put a copy of the first station, with all the others in it, in its place.
        changed.relay().into_iter().for_each(|own| stations[index] = own.alone());
        let Mentions { steps: respelt, addresses } = std::mem::take(&mut stations[index].mentions);
        let (name, mut respelt, mut addresses) =
            (stations[index].station_name().to_owned(), respelt.into_iter(), addresses.into_iter());
        for (_, station) in stations.iter_mut().enumerate().filter(|&(other, _)| other != index) {
            for test in &mut station.checks.tests {
                let mut renewed = |text: &String| {
                    let step = is_for(text, &old_name)?;
                    let new = respelt.next().unwrap_or_else(|| step.clone());
                    (new != step || name != old_name).then(|| format!("at {} {new}", listing::word(&name)))
                };
                test.steps =
                    test.steps.iter().map(|text| renewed(text).unwrap_or_else(|| text.clone())).collect();
            }
            for link in station.program.network.links.iter_mut().filter(|link| peers.contains(&link.peer)) {
                link.remote = addresses.next().unwrap_or(link.remote);
                if name != old_name && link.peer.to_lowercase() == old_name.to_lowercase() {
                    link.peer.clone_from(&name);
                }
            }
        }
        self.set_stations(stations);
        outcome
    }
}
