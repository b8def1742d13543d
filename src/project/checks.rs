//! What a project of any kind says must hold, or must still be looked at.

use std::sync::Arc;

use super::listing::{self, Token};
use crate::relay::{Finding, Place};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Checks {
    /// The expressions of the `never` rules.
    pub rules: Vec<String>,
    pub tests: Vec<Test>,
    /// What an import inferred or left out, until the user has checked it.
    pub unconfirmed: Vec<String>,
}

/// Steps are kept as text, so that a test with a mistake in it can still be saved.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Test {
    pub name: String,
    pub steps: Arc<[String]>,
}

impl Checks {
    /// A warning for each point of the import report.
    pub fn import_warnings(&self) -> impl Iterator<Item = Finding> {
        /// Only a release that took the two bytes of a timer's preset in the wrong order wrote this.
        const SWAPPED_TIMER: &str = "of which the mode, time base, time and reset are inferred";
        self.unconfirmed.iter().enumerate().map(|(point, text)| {
            let message = match text.split_once(SWAPPED_TIMER) {
                Some((timer, _)) => format!(
                    "{timer}by an earlier Rungsmith that swapped the digits of times, so 15 s became 1500 s. Import the vendor's file again"
                ),
                None => text.clone(),
            };
            Finding::warning(Place::Import(point), message)
        })
    }

    /// Changes the words that stand for addresses in rules and tests.
    pub(super) fn respell(&mut self, respelt: impl Fn(&str) -> Option<String> + Copy) {
        self.rules.iter_mut().for_each(|rule| *rule = listing::replace_words(rule, None, respelt));
        for test in &mut self.tests {
            test.steps = test.steps.iter().map(|step| respelt_step(step, respelt)).collect();
        }
    }
}

/// A step for another station stays as it is.
pub(super) fn respelt_step(text: &str, respelt: impl Fn(&str) -> Option<String> + Copy) -> String {
    let is_log = text.split_whitespace().count() > 3
        && text.split_whitespace().nth(1).is_some_and(|word| word.eq_ignore_ascii_case("log"));
    if split_step(text).is_some() {
        text.to_owned()
    } else {
        listing::replace_words(text, Some(1 + usize::from(is_log)), respelt)
    }
}

/// The station that a step such as `at Pump set I01 on` is for, and the step itself.
pub fn split_step(text: &str) -> Option<(String, &str)> {
    match listing::leading_tokens(text)? {
        ([Token::Word(at), Token::Word(name)], step) if at.eq_ignore_ascii_case("at") => Some((name, step)),
        _ => None,
    }
}
