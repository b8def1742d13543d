//! The commands as they apply to a stepper controller.

use std::path::{Path, PathBuf};

use serde_json::json;

use super::check::describe;
use super::link::RouteOptions;
use super::make::Make;
use super::progress::with_bar;
use super::{Failure, Outcome, tell};
use crate::modbus::{Client, Endpoint};
use crate::online::stepper::state::ControllerState;
use crate::online::stepper::{Controller, ControllerBus, ControllerCommand, Transfer};
use crate::online::{self, Error};
use crate::project::{self, Project, SourceMap};
use crate::serve::EmulatedStepper;
use crate::stepper::limits::Limits;
use crate::stepper::registers::{Area, Mode};
use crate::stepper::{Assembly, Command, Layout, Model, Probe, Program, Width, motor, special};

#[derive(clap::Args)]
#[command(next_help_heading = "Stepper controllers")]
pub struct Memory {
    /// The service program, and not the main one
    #[arg(long)]
    service: bool,
    /// Move one line at a time, and not blocks of 15
    #[arg(long)]
    by_line: bool,
}

impl Memory {
    pub fn transfer(&self, model: Model) -> Transfer {
        Transfer {
            area: if self.service { Area::Service } else { Area::Main },
            layout: if self.by_line { Layout::Line } else { Layout::Block },
            model,
        }
    }

    pub(super) fn refuse(&self) -> Outcome {
        if self.service || self.by_line {
            Err(Failure::Usage(
                "--service and --by-line are for stepper controllers. Name one with --model".to_owned(),
            ))
        } else {
            Ok(())
        }
    }
}

pub struct Session {
    pub client: Client,
    pub controller: Controller,
}

impl Session {
    pub(super) fn open(route: &RouteOptions, model: Model) -> Result<Self, Failure> {
        let mut client =
            Client::open(&route.endpoint_for(Make::Stepper(model))).map_err(crate::modbus::Error::Link)?;
        Ok(Self { controller: Controller::identify(&mut ControllerBus(&mut client))?, client })
    }

    pub(super) fn obey(&mut self, order: ControllerCommand) -> Outcome {
        self.controller
            .obey(&mut ControllerBus(&mut self.client), order, &|| true)
            .map_err(super::operate::failed_write)
    }

    pub(super) fn read(&mut self, probes: &[Probe]) -> Result<ControllerState, Failure> {
        Ok(self.controller.read(&mut ControllerBus(&mut self.client), probes)?)
    }

    pub(super) fn upload(&mut self, how: Transfer) -> Result<Project, Error> {
        let project =
            with_bar(|observer| self.controller.upload(&mut ControllerBus(&mut self.client), how, observer))?;
        project.checks.unconfirmed.iter().for_each(|doubt| tell(doubt));
        Ok(project.into())
    }
}

pub fn backups() -> PathBuf {
    online::backup_folder(&project::data_folder())
}

pub(super) fn download(
    (file, source): (&Path, &SourceMap),
    program: &Program,
    route: &RouteOptions,
    memory: &Memory,
    run: bool,
) -> Outcome {
    let assembly = Assembly::of(program);
    let findings = assembly.findings(program.model);
    findings.iter().for_each(|finding| tell(&describe(file, source, finding)));
    if findings.iter().any(|finding| finding.is_error()) {
        return Err(Failure::Fault("nothing was written, because the program has errors".to_owned()));
    }
    let mut session = Session::open(route, program.model)?;
    let Session { client, controller } = &mut session;
    say!(
        "{}",
        with_bar(|observer| controller.download(
            &mut ControllerBus(client),
            memory.transfer(program.model),
            assembly.stored(),
            &backups(),
            observer
        ))?
    );
    match Mode::warning(session.controller.controller_state().setup.mode, memory.transfer(program.model).area)
    {
        _ if !run => Ok(()),
        Some(warning) => Err(Failure::Fault(format!("it was not started: {warning}"))),
        None => {
            Err(Failure::Fault("RUN/STOP is a switch on the controller. Move the switch to RUN".to_owned()))
        }
    }
}

fn probe(text: &str) -> Result<Probe, Failure> {
    Probe::parse(text, str::parse).map_err(Failure::Usage)
}

pub(super) fn get(route: &RouteOptions, model: Model, words: &[String], as_json: bool) -> Outcome {
    let parts = |probe: Probe| {
        let contact = probe.address.kind().has_contact().then_some(Probe::bit(probe.address));
        contact.into_iter().chain((probe.width != Width::Bit).then_some(probe))
    };
    let probes: Vec<_> = words.iter().map(|word| probe(word)).collect::<Result<_, _>>()?;
    let snapshot = Session::open(route, model)?
        .read(&probes.iter().copied().flat_map(parts).collect::<Vec<_>>())?
        .snapshot;
    if as_json {
        let entry = |part: Probe| match (part.width, snapshot.value(part)) {
            (Width::Bit, level) => ("on", json!(level.map(|level| level != 0))),
            (Width::Float, raw) => ("value", json!(raw.map(|raw| part.number(raw)))),
            (_, raw) => ("value", json!(raw)),
        };
        say!(
            "{}",
            probes
                .iter()
                .map(|&probe| (probe.to_string(), parts(probe).map(entry).collect::<serde_json::Value>()))
                .collect::<serde_json::Value>()
        );
        return Ok(());
    }
    for probe in probes {
        say!(
            "{}",
            parts(probe).fold(probe.to_string(), |line, part| format!(
                "{line} {}",
                snapshot.value(part).map_or("unknown".to_owned(), |raw| part.format(raw))
            ))
        );
    }
    Ok(())
}

fn assignment(text: &str) -> Result<(Probe, i32), String> {
    let (word, value) = text
        .trim()
        .split_once([' ', '='])
        .ok_or("write an operand and its value, such as X10=on or D256=25")?;
    Probe::parse(word, str::parse)?.read_value(value.trim())
}

pub(super) fn set(route: &RouteOptions, model: Model, words: &[String]) -> Outcome {
    let writes: Vec<_> =
        words.iter().map(|text| assignment(text)).collect::<Result<_, _>>().map_err(Failure::Usage)?;
    for objection in writes.iter().filter_map(|&(probe, raw)| Limits::of(model).objection(probe, raw)) {
        if objection.is_harmful {
            return Err(Failure::Usage(format!("nothing was written, because {}", objection.why)));
        }
        tell(&format!("warning: {}", objection.why));
    }
    let mut session = Session::open(route, model)?;
    for (done, &(probe, raw)) in writes.iter().enumerate() {
        let written =
            writes[..done].iter().map(|&(probe, raw)| format!("{probe}={} was written", probe.format(raw)));
        session
            .obey(ControllerCommand::Command(Command::Write(probe, raw)))
            .inspect_err(|_| written.for_each(|news| tell(&news)))?;
        if session.read(&[probe])?.snapshot.value(probe) != Some(raw) {
            tell(&format!("{probe} was written, but the program has already changed it"));
        }
    }
    Ok(())
}

pub(super) fn status(route: &RouteOptions, model: Model) -> Outcome {
    let [status, errors] = [special::STATUS, special::ERRORS].map(Probe::of);
    let ControllerState { snapshot, setup, has_flat_battery, .. } =
        Session::open(route, model)?.read(&[status, errors])?;
    let unknown = || "unknown".to_owned();
    let bits = |probe, words| {
        snapshot.value(probe).map_or_else(unknown, |bits| {
            if bits == 0 { "none".to_owned() } else { motor::in_words(bits, words) }
        })
    };
    say!("device stepper controller, {}", setup.versions_in_words());
    say!(
        "mode {}\nruns {}",
        if snapshot.running { "RUN" } else { "STOP" },
        setup.mode.map_or("unknown", Mode::word)
    );
    say!(
        "error {}",
        snapshot.fault.map_or("none".to_owned(), |fault| fault.to_string().replacen("error ", "", 1))
    );
    snapshot.suspended.iter().for_each(|step| say!("suspended before step {step}"));
    say!(
        "motor {}\nmotor errors {}",
        bits(status, &motor::STATUS_WORDS[..]),
        bits(errors, &motor::ERROR_WORDS[..])
    );
    Area::BOTH.into_iter().for_each(|area| {
        say!(
            "{} program {}",
            area.word(),
            if setup.is_protected[area as usize] { "protected" } else { "readable" }
        )
    });
    say!(
        "rs-485 {}\nbattery {}",
        setup.port.map_or_else(unknown, |port| port.to_string()),
        if has_flat_battery { "flat" } else { "good" }
    );
    say!("clock {}", setup.clock.map_or_else(unknown, |time| time.strftime("%Y-%m-%d %H:%M:%S").to_string()));
    Ok(())
}

/// On standard input, `run` and `stop` move its switch, and lines such as `X0 on` or `D354 2000` its inputs and potentiometers.
pub fn emulate(endpoint: &Endpoint, state: &Path) -> std::io::Result<EmulatedStepper> {
    let emulated = EmulatedStepper::start(endpoint, state, tell)?;
    let front_panel = emulated.front_panel.clone();
    let operate = move |line: String| match &*line.trim().to_ascii_uppercase() {
        "" => Ok(()),
        mode @ ("RUN" | "STOP") => {
            front_panel.apply(Command::Switch(mode == "RUN")).map(|()| say!("the switch is at {mode}"))
        }
        _ => assignment(&line).and_then(|(probe, raw)| front_panel.apply(Command::Write(probe, raw))),
    };
    super::obey_standard_input(operate);
    Ok(emulated)
}
