//! What tests need to know of a kind of device.

use super::step::Step;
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
    /// `None` for a step that is the same on every device, or that is miswritten.
    fn step(&self, name: &str, words: &[&str]) -> Option<Result<Step, String>>;
    fn example_steps(&self) -> Vec<&'static str>;

    fn exercisables(&self) -> Vec<Exercisable>;
}

pub fn of(project: &Project) -> &dyn Vocabulary {
    match project {
        Project::Relay(own) => &**own,
        Project::Stepper(own) => &**own,
    }
}
