//! What takes memory: a long trace, a large file, and the real window.

use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use rungsmith::bench::Listing;

use crate::load::resident_megabytes;
use crate::{Outcome, blocks, medians, repeated, report, stepper};

const BINARY: &str = env!("CARGO_BIN_EXE_rungsmith");
const HOUR: Duration = Duration::from_secs(3600);

/// Two of the watched values change in every scan.
pub fn trace() -> Outcome {
    let lines: String = (1..=20)
        .map(|timer| format!("i01 --- --- (T{timer:02X})\nT{timer:02X} --- --- (N{timer:02X})\n"))
        .collect();
    let timers: String =
        (1..=20).map(|timer| format!("T{timer:02X} mode=5 base=0.01s preset={}\n", 40 + 7 * timer)).collect();
    let mut met = true;
    for (what, text) in [
        ("20 flashers", format!("model SMT-CD-R20-V4\nwatch T01 T02\n{timers}ladder\n{lines}")),
        ("600 busy lines", blocks::full()),
    ] {
        let resident = || resident_megabytes(std::process::id()).ok_or("no figure for memory");
        let before = resident()?;
        let mut past = Listing::parse(&text)?.simulate(HOUR)?;
        let grown = resident()? - before;
        let seek = |nth: u32| {
            let started = Instant::now();
            past.seek(HOUR / 211 * nth);
            started.elapsed()
        };
        let slowest = (1..=211).map(seek).max().unwrap_or_default();
        met &= report(&format!("An hour of trace of {what}"), grown, "MB", Some(100.0));
        met &= report("Minutes of it that are kept", past.kept().as_secs_f64() / 60.0, "", None);
        met &= report("The slowest seek in it", slowest.as_secs_f64() * 1e3, "ms", Some(50.0));
        // Freed memory would hide that of the next.
        std::mem::forget(past);
    }
    Ok(met)
}

/// `rungsmith check` on a usual file and on one ten times as large. GNU time gives the peak.
pub fn growth() -> Outcome {
    let (folder, full, mut met) = (tempfile::tempdir()?, blocks::full(), true);
    let (head, rungs) = full.split_once("ladder\n").ok_or("no ladder")?;
    let ladders = [1, 10].map(|times| format!("{head}ladder\n{}", rungs.repeat(times)));
    for (what, texts) in [("ladder", ladders), ("list", [5975, 59_750].map(stepper::list))] {
        let files = ["small.lad", "large.lad"].map(|name| folder.path().join(name));
        let mut peaks = Vec::new();
        for (file, text) in files.iter().zip(texts) {
            std::fs::write(file, text)?;
            let ran = Command::new("time").args(["-f", "%M", BINARY, "check"]).arg(file).output()?;
            peaks.push(String::from_utf8(ran.stderr)?.lines().last().unwrap_or_default().parse::<f64>()?);
        }
        let check = |file| repeated(move || Command::new(BINARY).arg("check").arg(file).output());
        let [small, large] = medians(1, [&mut check(&files[0]), &mut check(&files[1])]);
        met &= report(
            &format!("Time to open and check a {what} 10 times as long"),
            large / small,
            "x",
            Some(10.0),
        );
        met &= report("Its peak memory", peaks[1] / peaks[0], "x", Some(10.0));
    }
    Ok(met)
}

/// It needs an X display and xdotool. A window becomes visible once its first frame is drawn.
pub fn real_window() -> Outcome {
    if std::env::var_os("DISPLAY").is_none() {
        println!("The real window is not measured: there is no display. Use xvfb-run");
        return Ok(true);
    }
    let folder = tempfile::tempdir()?;
    std::fs::write(folder.path().join("full.lad"), blocks::full())?;
    let xdotool = |words: &str| Command::new("xdotool").args(words.split(' ')).stdout(Stdio::null()).status();
    let started = Instant::now();
    let mut window = Command::new(BINARY)
        .arg("full.lad")
        .current_dir(&folder)
        .env("XDG_DATA_HOME", folder.path())
        .env_remove("WAYLAND_DISPLAY")
        .spawn()?;
    while !xdotool("search --onlyvisible --name Rungsmith")?.success() && started.elapsed().as_secs() < 20 {}
    let (first_frame, process) = (started.elapsed(), window.id());
    let wakings = || {
        let status = std::fs::read_to_string(format!("/proc/{process}/status")).ok()?;
        status.split("voluntary_ctxt_switches:").nth(1)?.split_whitespace().next()?.parse::<f64>().ok()
    };
    std::thread::sleep(Duration::from_secs(3));
    let before = wakings();
    std::thread::sleep(Duration::from_secs(10));
    let idle = wakings().zip(before).map(|(after, before)| after - before);
    xdotool("search --name Rungsmith windowfocus --sync").and_then(|_| xdotool("key F5"))?;
    std::thread::sleep(Duration::from_secs(10));
    let (resident, busy) = (
        resident_megabytes(process),
        wakings().zip(before).is_some_and(|(after, before)| after > before + 100.0),
    );
    window.kill().and_then(|()| window.wait())?;
    let met = [
        report("First frame after the start, with 600 lines", first_frame.as_secs_f64(), "s", Some(0.5)),
        report("Wakings of an idle window in 10 s", idle.ok_or("the window has gone")?, "", Some(0.0)),
        report(
            "Memory while it simulates them",
            resident.filter(|_| busy).ok_or("it did not simulate")?,
            "MB",
            Some(150.0),
        ),
    ];
    Ok(!met.contains(&false))
}
