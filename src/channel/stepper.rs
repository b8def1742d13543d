//! The channels of a stepper controller.

use super::{Channel, ChannelNames};
use crate::project::StepperProject;
use crate::project::listing::word;
use crate::stepper::{Address, Assembly, Probe, Width, special};

impl ChannelNames for StepperProject {
    fn channel(&self, text: &str, wants_bit: bool) -> Result<Channel, String> {
        let probe = Probe::parse(text, |word| self.program.symbols.resolve(word))?;
        Ok(Channel::Stepper(if wants_bit && probe.address.kind().has_contact() {
            Probe::bit(probe.address)
        } else {
            probe
        }))
    }

    fn label_of(&self, channel: Channel) -> Option<String> {
        let probe = channel.probe()?;
        let label = self.program.symbols.label(probe);
        Some(match probe.address {
            special::PRESENT_SPEED if label == probe.to_string() => format!("Speed ({probe})"),
            special::POSITION if label == probe.to_string() => format!("Position ({probe})"),
            address if !channel.is_bit() && address.kind().has_contact() => label + " value",
            _ => label,
        })
    }

    fn word_of(&self, channel: Channel) -> Option<String> {
        let probe = channel.probe().filter(|probe| probe.width <= Width::Word)?;
        Some(word(&self.program.symbols.word(probe.address.into())))
    }

    fn text_of(&self, channel: Channel, raw: i32) -> Option<String> {
        Some(channel.probe()?.format(raw))
    }

    fn raw_of(&self, _: Channel, _: &str) -> Option<i32> {
        None
    }

    fn address_spelt(&self, word: &str) -> Option<String> {
        word.parse::<Address>().ok().map(|address| address.to_string())
    }

    fn watched(&self) -> Vec<Channel> {
        let motor = [special::PRESENT_SPEED, special::POSITION].map(Probe::long);
        motor
            .into_iter()
            .chain(self.program.watch.iter().copied().filter(|probe| !motor.contains(probe)))
            .map(Channel::Stepper)
            .collect()
    }

    fn used(&self) -> Vec<Channel> {
        let steps = Assembly::of(&self.program).steps;
        let bits = steps
            .iter()
            .flat_map(|step| step.addresses())
            .filter(|(address, _)| address.kind().has_contact());
        bits.map(|(address, _)| Channel::Stepper(Probe::bit(address))).collect()
    }
}
