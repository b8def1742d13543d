//! What the tests share. Programs are written in the notation of the listing.

pub mod naive;
pub mod random;

use std::sync::atomic::AtomicBool;
use std::time::{Duration, Instant};

use proptest::prelude::Rng;
use proptest::test_runner::{Config, RngAlgorithm, RngSeed, TestRng};

use crate::project::{Project, ProjectKind, RelayProject, listing};
use crate::relay::{Address, Ladder};
use crate::scenario::TestBench;

/// The same cases on every run.
pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(2026), failure_persistence: None, ..Config::default() }
}

pub fn at(text: &str) -> Address {
    text.parse().unwrap()
}

/// `;` ends a line. The model is the standard one unless the text names another.
pub fn project(text: &str) -> Project {
    let model = if text.contains("model ") { "" } else { "model SMT-CD-R20-V4\n" };
    listing::parse(&format!("{model}{}", text.replace(';', "\n"))).unwrap().project
}

pub fn relay(text: &str) -> RelayProject {
    project(text).as_relay().clone()
}

impl Project {
    #[track_caller]
    pub fn as_relay(&self) -> &RelayProject {
        self.relay().unwrap()
    }

    #[track_caller]
    pub fn as_relay_mut(&mut self) -> &mut RelayProject {
        RelayProject::of_mut(self).unwrap()
    }
}

pub fn ladder(lines: &str) -> Ladder {
    relay(&format!("ladder; {lines}")).program.ladder().clone()
}

/// The inverse of [`ladder`], without comments.
pub fn lines(ladder: &Ladder) -> String {
    let tidy = |text: String| text.split_whitespace().collect::<Vec<_>>().join(" ");
    ladder.lines().map(listing::ladder_line).map(tidy).collect::<Vec<_>>().join("; ")
}

/// A diagram's blocks and coils, without their drawing.
pub fn logic(project: &Project) -> String {
    let nodes = project.as_relay().program.nodes().filter(|(id, _)| id.has_logic());
    nodes.map(|(id, node)| listing::logic_line(id, node)).collect::<Vec<_>>().join("; ")
}

/// Runs `steps` on `program`, as a test in a listing does.
#[track_caller]
pub fn passes(program: &str, steps: &str) {
    all_tests_pass(&project(&format!("{program}; test it; {steps}")));
}

#[track_caller]
pub fn all_tests_pass(project: &Project) {
    let tests: Vec<_> = project
        .stations()
        .enumerate()
        .flat_map(|(own, station)| station.checks().tests.iter().map(move |test| (own, test)))
        .collect();
    assert!(!tests.is_empty());
    for (own, test) in tests {
        let bench = TestBench::new(project, own).unwrap();
        assert!(test.steps.iter().any(|step| step.contains("expect ")), "`{}` expects nothing", test.name);
        if let Err(failure) = bench.run(test, &AtomicBool::new(false)) {
            panic!("`{}`, step {} `{}`: {failure}", test.name, failure.step + 1, test.steps[failure.step]);
        }
    }
}

/// For what another thread brings about.
#[track_caller]
pub fn eventually(mut is_true: impl FnMut() -> bool) {
    let deadline = Instant::now() + Duration::from_secs(20);
    while !is_true() {
        assert!(Instant::now() < deadline, "it never came true");
        std::thread::sleep(Duration::from_millis(5));
    }
}

/// Seeded numbers, for tests that are too long for shrinking to help.
pub struct SeededRandom(TestRng);

impl SeededRandom {
    pub fn new(seed: u64) -> Self {
        Self(TestRng::from_seed(RngAlgorithm::XorShift, &[seed.to_le_bytes(), *b"rungsmth"].concat()))
    }

    pub fn below(&mut self, limit: usize) -> usize {
        (self.0.next_u64() % limit as u64) as usize
    }
}

const MARK: &str =
    "<!-- The rest of this page is written by a test. Run `UPDATE_DOCS=1 cargo test reference`. -->\n";

/// With `UPDATE_DOCS=1` it rewrites the end of the page; otherwise it checks that it is current.
pub fn keep_current(page: &str, generated: &str) {
    let path = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("docs").join(page);
    let present = std::fs::read_to_string(&path).unwrap();
    let expected = format!("{}{MARK}{generated}", present.split_once(MARK).unwrap().0);
    if std::env::var_os("UPDATE_DOCS").is_some() {
        std::fs::write(path, expected).unwrap();
    } else {
        assert!(present == expected, "docs/{page} is out of date. Run `UPDATE_DOCS=1 cargo test reference`");
    }
}
