//! The channels of a relay.

use super::{Channel, ChannelNames};
use crate::project::RelayProject;
use crate::relay::{Address, Item, Kind, Refusal, Value};

impl ChannelNames for RelayProject {
    fn channel(&self, text: &str, wants_bit: bool) -> Result<Channel, String> {
        match address(text, self)? {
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
}

pub fn address(word: &str, project: &RelayProject) -> Result<Address, String> {
    let address = project.symbols.resolve(word)?;
    project.program.lacks(address).map_or(Ok(address), Err)
}
