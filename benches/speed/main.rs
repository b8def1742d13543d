//! `cargo bench` prints the figures of `docs/performance.md`, and fails if one misses its target.

mod blocks;
mod diagram;
#[cfg(unix)]
mod line;
#[cfg(target_os = "linux")]
mod load;
#[cfg(target_os = "linux")]
mod memory;
mod proofs;
mod seal_ins;
mod stepper;
mod window;

use std::hint::black_box;
use std::time::{Duration, Instant};

use rungsmith::bench::Listing;

const ROUNDS: usize = 31;

/// The median time of one call of each job. The jobs take turns, so that a busy spell hits all alike.
fn medians<const N: usize>(calls: u32, mut jobs: [&mut dyn FnMut(u32); N]) -> [f64; N] {
    let mut times = [const { Vec::new() }; N];
    for _ in 0..ROUNDS {
        for (job, times) in jobs.iter_mut().zip(&mut times) {
            let started = Instant::now();
            job(calls);
            times.push(started.elapsed());
        }
    }
    times.map(|mut times: Vec<Duration>| {
        times.sort();
        times[ROUNDS / 2].as_secs_f64() / f64::from(calls)
    })
}

fn repeated<T>(mut job: impl FnMut() -> T) -> impl FnMut(u32) {
    move |calls| (0..calls).for_each(|_| drop(black_box(job())))
}

fn report(what: &str, figure: f64, unit: &str, target: Option<f64>) -> bool {
    let is_met = target.is_none_or(|target| figure <= target);
    let verdict =
        target.map(|target| format!("target {target} {unit}: {}", if is_met { "met" } else { "MISSED" }));
    println!("{what:58}{figure:10.3} {unit:3}{}", verdict.unwrap_or_default());
    is_met
}

type Outcome = Result<bool, Box<dyn std::error::Error>>;
type Group = (&'static str, fn() -> Outcome);

/// A word on the command line chooses one group.
fn main() -> Result<(), Box<dyn std::error::Error>> {
    let groups: &[Group] = &[
        ("engine", engine_and_window),
        ("stepper", stepper::longest_list),
        ("proofs", proofs::examples_and_a_sequence),
        #[cfg(target_os = "linux")]
        ("trace", memory::trace),
        #[cfg(target_os = "linux")]
        ("growth", memory::growth),
        #[cfg(target_os = "linux")]
        ("window", memory::real_window),
        #[cfg(unix)]
        ("line", line::refresh_rates),
        #[cfg(target_os = "linux")]
        ("load", load::under_load),
    ];
    let chosen = std::env::args().skip(1).find(|word| !word.starts_with('-'));
    let met = groups
        .iter()
        .filter(|(name, _)| chosen.as_ref().is_none_or(|chosen| chosen == name))
        .map(|(_, run)| run());
    if met.collect::<Result<Vec<_>, _>>()?.contains(&false) {
        Err("a target was missed".into())
    } else {
        Ok(())
    }
}

fn engine_and_window() -> Outcome {
    let mut relay = Listing::parse(&seal_ins::listing())?.check_and_compile()?;
    let mut native = seal_ins::Native::default();
    let [engine_time, native_time] =
        medians(20_000, [&mut repeated(|| relay.scan()), &mut repeated(|| native.scan())]);
    let changes = seal_ins::changes_a_scan_if_alike(&mut relay, &mut native)?;

    let busy = Listing::parse(&blocks::busy())?;
    let mut relay = busy.check_and_compile()?;
    relay.set("A01", "400")?;
    let [block_time] = medians(5_000, [&mut repeated(|| relay.scan())]);

    let (full, year) = (Listing::parse(&blocks::full())?, Listing::parse(blocks::WORKING_YEAR)?);
    full.check_and_compile()?;
    year.run_tests()?;
    let [compile_time, year_time] =
        medians(3, [&mut repeated(|| full.check_and_compile()), &mut repeated(|| year.run_tests())]);

    let (mixed, functions) =
        (Listing::parse(&diagram::mixed())?, Listing::parse(&diagram::functions_only())?);
    let (mut relay, mut heavy) = (mixed.check_and_compile()?, functions.check_and_compile()?);
    relay.set("A01", "400")?;
    let [diagram_time, heavy_time] =
        medians(5_000, [&mut repeated(|| relay.scan()), &mut repeated(|| heavy.scan())]);
    let [edit_time] = medians(1, [&mut repeated(|| mixed.check_and_route())]);
    let [one, one_of_all, all] = window::slowest_drag_frames(&mixed)?;

    let met = [
        report(&format!("Scan of {} lines of seal-ins", seal_ins::LINES), engine_time * 1e6, "us", None),
        report("The same as straight-line native code", native_time * 1e6, "us", None),
        report("Ratio", engine_time / native_time, "x", Some(4.0)),
        report("Coils that change in a scan", changes, "", None),
        report(&format!("Scan of {} function blocks", blocks::COUNT), block_time * 1e6, "us", None),
        report("Check and compile of 600 lines", compile_time * 1e3, "ms", Some(5.0)),
        report("wait 364d on a weekday schedule", year_time * 1e3, "ms", Some(1000.0)),
        report("Scan of a diagram of 400 gates and 100 function blocks", diagram_time * 1e6, "us", Some(5.0)),
        report("Scan of a diagram of 500 function blocks", heavy_time * 1e6, "us", None),
        report(
            "Frame of a live ladder of 600 lines",
            window::scrolling_frame(&full, true)? * 1e3,
            "ms",
            Some(4.0),
        ),
        report("Check and route 500 blocks after an edit", edit_time * 1e3, "ms", None),
        report("Frame while one of 500 blocks is dragged", one * 1e3, "ms", Some(8.0)),
        report("The same with all 500 in view", one_of_all * 1e3, "ms", Some(8.0)),
        report("The same with all 500 dragged", all * 1e3, "ms", Some(8.0)),
    ];
    Ok(!met.contains(&false))
}
