//! Relays, as tests, rules and traces speak of them.

use jiff::civil::DateTime;

use super::step::{STEPS, Step};
use super::vocabulary::{Exercisable, Vocabulary};
use super::{Channel, Stimulus, relay_steps};
use crate::project::RelayProject;
use crate::relay::{Command, Item, Kind, Place, Refusal, Value};

impl Vocabulary for RelayProject {
    fn channel(&self, text: &str, wants_bit: bool) -> Result<Channel, String> {
        match relay_steps::address(text, self)? {
            address if address.kind().has_contact() && (wants_bit || !address.kind().has_value()) => {
                Ok(Channel::Bit(address))
            }
            address if address.kind().has_value() => Ok(Channel::Number(address)),
            address => Err(Refusal::NothingThere(address).to_string()),
        }
    }

    fn label_of(&self, channel: Channel) -> Option<String> {
        let address = channel.item()?.address()?;
        Some(
            self.label(address)
                + if !channel.is_bit() && address.kind().has_contact() { " value" } else { "" },
        )
    }

    fn word_of(&self, channel: Channel) -> Option<String> {
        Some(self.symbols.reference_to(channel.item()?.address()?))
    }

    fn text_of(&self, channel: Channel, raw: i32) -> Option<String> {
        let address = channel.item()?.address()?;
        Some(if channel.is_bit() {
            Value::Bit(raw != 0).to_string()
        } else {
            self.scale(address).format(raw)
        })
    }

    fn raw_of(&self, channel: Channel, real: &str) -> Option<i32> {
        self.scale(channel.item()?.address()?).parse(real)
    }

    fn address_spelt(&self, word: &str) -> Option<String> {
        let address = self.symbols.resolve(word).ok()?;
        self.symbols.named(word).all(|named| named != address).then(|| address.to_string())
    }

    fn watched(&self) -> Vec<Channel> {
        let channel = |item| {
            if let Item::Bit(address) = item {
                Some(Channel::Bit(address))
            } else {
                Item::address(item).map(Channel::Number)
            }
        };
        self.watch.iter().flat_map(|&address| Item::all_of(address)).filter_map(channel).collect()
    }

    fn used(&self) -> Vec<Channel> {
        let levels = self
            .program
            .read_addresses()
            .into_iter()
            .filter(|address| matches!(address.kind(), Kind::A | Kind::AT));
        let bits = self.program.used().into_iter().filter(|address| address.kind().has_contact());
        bits.map(Channel::Bit).chain(levels.map(Channel::Number)).collect()
    }

    fn step(&self, name: &str, words: &[&str]) -> Option<Result<Step, String>> {
        relay_steps::parse(name, words, self).transpose()
    }

    fn example_steps(&self) -> Vec<&'static str> {
        STEPS.into_iter().filter(|&(name, _)| name != "motor").map(|(_, example)| example).collect()
    }

    fn setting_the_clock(&self, now: DateTime) -> Stimulus {
        Stimulus::Relay(Command::SetClock(now))
    }

    fn exercisables(&self) -> Vec<Exercisable> {
        let (program, item) =
            (&self.program, |place, address, lacks| Exercisable { place, name: self.label(address), lacks });
        let (contact, coil) =
            (("never passed power", Some("never blocked the power")), ("never had power", None));
        let contacts = program
            .ladder()
            .contacts()
            .filter_map(|(pos, own)| Some(item(Place::Cell(pos), own.address()?, contact)));
        let coils = program.ladder().coils().map(|(pos, own)| item(Place::Coil(pos.line), own.address, coil));
        let nodes = program.nodes().filter(|(id, node)| id.has_logic() && node.part.inputs() > 0);
        let nodes = nodes.filter_map(|(id, _)| Some(item(Place::Node(id), program.address_of(id)?, coil)));
        let mut all: Vec<_> = contacts.chain(coils).chain(nodes).collect();
        all.sort_by_key(|item| (item.place.pos(program), item.place));
        all
    }
}
