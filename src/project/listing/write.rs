//! Writes a listing.

use super::fbd::node_line;
use super::stepper;
use super::words::{comment_lines, named_line, phrase, quoted, without_comment, word};
use crate::project::{Project, RelayProject, Symbol, Test};
use crate::relay::{
    Address, AnalogScale, Daylight, Kind, LadderLine, Program, Settings, Sunday, format_line,
};

pub fn format(project: &Project) -> String {
    project.stations().map(format_station).collect::<Vec<_>>().join("\n")
}

fn format_station(project: &Project) -> String {
    let (declarations, section) = match project {
        Project::Relay(own) => (declarations(own), section(&own.program)),
        Project::Stepper(own) => (stepper::declarations(&own.program), stepper::section(&own.program)),
    };
    let mut lines =
        Vec::from_iter((!project.name().is_empty()).then(|| format!("station {}", phrase(project.name()))));
    lines.extend(declarations);
    lines.extend(project.checks().unconfirmed.iter().map(|point| format!("unconfirmed {}", phrase(point))));
    lines.extend(project.checks().rules.iter().map(|rule| {
        let survives =
            without_comment(rule) == rule && !rule.starts_with('=') && !rule.contains(char::is_control);
        if survives { format!("never {rule}") } else { format!("never ={}", quoted(rule)) }
    }));
    lines.extend(section);
    if project.checks().tests.is_empty() {
        lines.join("\n") + "\n"
    } else {
        lines.join("\n") + "\n\n" + &format_tests(&project.checks().tests)
    }
}

fn declarations(project: &RelayProject) -> Vec<String> {
    let program = &project.program;
    let mut lines = vec![format!("model {}", program.model.name)];
    lines.extend((!program.is_fbd()).then(|| format!("contacts {}", program.ladder().columns())));
    lines.extend(setup_lines(program));
    lines.extend(project.symbols.iter().map(|(address, symbol)| symbol_line(address, symbol)));
    lines.extend(wiring_lines(project));
    if !project.watch.is_empty() {
        lines
            .push(project.watch.iter().fold("watch".to_owned(), |line, address| format!("{line} {address}")));
    }
    lines.extend(
        program.blocks.iter().map(|(address, block)| format!("{address} {block}").trim_end().to_owned()),
    );
    lines
}

fn section(program: &Program) -> Vec<String> {
    let mut lines = vec![if program.is_fbd() { "\nfbd" } else { "\nladder" }.to_owned()];
    lines.extend(program.nodes().map(|(id, node)| node_line(id, node)));
    for line in program.ladder().lines() {
        lines.extend(comment_lines(&line.comment).chain([ladder_line(line)]));
    }
    lines
}

pub fn format_tests(tests: &[Test]) -> String {
    let step_line = |step: &String| {
        let first = step.split_whitespace().next().unwrap_or_default();
        let reads_as_heading =
            ["test", "model", "station"].iter().any(|word| first.eq_ignore_ascii_case(word));
        (if reads_as_heading { quoted(step) } else { phrase(step) }) + "\n"
    };
    let test_text = |test: &Test| {
        format!("test {}\n", phrase(&test.name)) + &test.steps.iter().map(step_line).collect::<String>()
    };
    tests.iter().map(test_text).collect::<Vec<_>>().join("\n")
}

/// Declarations for whatever differs from the factory's setup.
pub fn setup_lines(program: &Program) -> Vec<String> {
    let mut lines = Vec::new();
    let mut expansion = program.expansion;
    let fitted = expansion.counts().into_iter().filter(|(_, count)| **count > 0);
    let fitted: String = fitted.map(|(name, count)| format!(" {name}={count}")).collect();
    if !fitted.is_empty() {
        lines.push(format!("expansion{fitted}"));
    }
    let settings = program.settings;
    let first_line =
        |settings: Settings| [settings.m_keep, settings.c_keep, settings.z_keys, settings.signed_registers];
    if first_line(settings) != first_line(Settings::default()) {
        let [m_keep, c_keep, z_keys] =
            [settings.m_keep, settings.c_keep, settings.z_keys].map(|on| if on { "on" } else { "off" });
        let registers = if settings.signed_registers { "signed" } else { "unsigned" };
        lines.push(format!("setting m-keep={m_keep} c-keep={c_keep} z-keys={z_keys} dr={registers}"));
    }
    lines.extend(settings.last_on.map(|(first, last)| format!("setting last-on={first}-{last}")));
    lines.extend(settings.backlight.then(|| "setting backlight=on".to_owned()));
    lines.extend((!settings.io_alarm).then(|| "setting io-alarm=off".to_owned()));
    lines.extend(settings.password.map(|password| format!("setting password={password}")));
    let language = Some(settings.language).filter(|&language| language != Settings::default().language);
    lines.extend(language.map(|language| format!("setting language={}", language.name().to_lowercase())));
    let set = Some(settings.character_set).filter(|&set| set != Settings::default().character_set);
    lines.extend(set.map(|set| format!("setting characters={}", set.name().to_lowercase())));
    lines.extend(
        program
            .characters
            .iter()
            .map(|(letter, glyph)| format!("character {} {glyph}", word(&letter.to_string()))),
    );
    let sunday = |Sunday { month, week }| {
        if week == 0 { format!("{month:02}-last") } else { format!("{month:02}-{week}") }
    };
    lines.extend(match settings.daylight {
        Daylight::Off => None,
        Daylight::Europe => Some("daylight europe".to_owned()),
        Daylight::Usa => Some("daylight usa".to_owned()),
        Daylight::Custom { summer, winter, hour } => {
            Some(format!("daylight summer={} winter={} hour={hour}", sunday(summer), sunday(winter)))
        }
    });
    let scaled =
        Kind::A.addresses().zip(program.analog).filter(|(_, scale)| *scale != AnalogScale::default());
    lines.extend(
        scaled.map(|(input, scale)| format!("analog {input} gain={} offset={}", scale.gain, scale.offset)),
    );
    lines.extend(super::network::lines(&program.network));
    lines
}

/// Declarations for what the simulator has wired to the inputs.
pub fn wiring_lines(project: &RelayProject) -> Vec<String> {
    let switches = project.switches().map(|(input, switch)| format!("switch {input} {switch}"));
    switches.chain(project.current_inputs.iter().map(|input| format!("sensor {input} milliamps"))).collect()
}

pub(super) fn symbol_line(address: Address, symbol: &Symbol) -> String {
    named_line(address, &symbol.name, &symbol.comment)
}

/// Without a coil, empty cells at the end are left out. A blank line is `...`.
pub fn ladder_line(line: &LadderLine) -> String {
    let last = line.cells.iter().rposition(|cell| !cell.is_blank() || line.coil.is_some());
    format_line(&line.cells[..line.cells.len().min(last.unwrap_or(0) + 1)], line.coil)
}
