//! What tests, rules and traces need to know of a kind of device.

use jiff::civil::DateTime;

use super::step::Step;
use super::{Channel, Stimulus};
use crate::project::Project;
use crate::relay::Place;

/// A contact or a coil that a test can exercise.
pub struct Exercisable {
    pub place: Place,
    pub name: String,
    /// What to say if it has never been seen on, and if never off. A coil need not be seen off.
    pub lacks: (&'static str, Option<&'static str>),
}

pub trait Vocabulary {
    /// An address or a name. Of one that has both a contact and a value, it `wants_bit` or not.
    fn channel(&self, text: &str, wants_bit: bool) -> Result<Channel, String>;
    /// `None` for a channel of another kind of device, as in the next three.
    fn label_of(&self, channel: Channel) -> Option<String>;
    /// As a test names it.
    fn word_of(&self, channel: Channel) -> Option<String>;
    /// In real units.
    fn text_of(&self, channel: Channel, raw: i32) -> Option<String>;
    fn raw_of(&self, channel: Channel, real: &str) -> Option<i32>;
    /// The address that `word` is, unless it is a name.
    fn address_spelt(&self, word: &str) -> Option<String>;
    fn watched(&self) -> Vec<Channel>;
    fn used(&self) -> Vec<Channel>;
    /// `None` for a step that is the same on every device, or that is miswritten.
    fn step(&self, name: &str, words: &[&str]) -> Option<Result<Step, String>>;
    fn example_steps(&self) -> Vec<&'static str>;
    fn setting_the_clock(&self, now: DateTime) -> Stimulus;
    fn exercisables(&self) -> Vec<Exercisable>;
}

pub fn of(project: &Project) -> &dyn Vocabulary {
    match project {
        Project::Relay(own) => &**own,
        Project::Stepper(own) => &**own,
    }
}
