//! Connecting, downloading, uploading and disconnecting.

use egui::ViewportCommand;

use super::app::App;
use super::dialogs::{Dialog, Irreversible, Leaving};
use super::live::{LiveView, Mode};
use super::panels::Comparison;
use super::scene::{Departure, Notice, Source};
use super::workspace::Tab;
use crate::online::stepper::{Order, Transfer};
use crate::online::{self, Connection, Event, Job, Link, StepperJob, Wanted};
use crate::project::{DeviceKind, EXAMPLES, Project};
use crate::relay::registers::Setting;
use crate::relay::{self, Command, Finding, Model, Value};
use crate::serve::{EmulatedStepper, Role, SoftRelay};
use crate::stepper::registers::Area;

/// Why a link is wanted.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Errand {
    Monitor,
    Upload,
    Compare,
}

/// A device inside the window. It keeps its program until the window closes.
pub struct Practice {
    device: Emulated,
    state: tempfile::TempDir,
}

enum Emulated {
    Relay(SoftRelay, &'static Model),
    Stepper(EmulatedStepper),
}

impl Practice {
    fn start(project: Option<&Project>) -> std::io::Result<Self> {
        let state = tempfile::Builder::new().prefix("rungsmith-practice-").tempdir()?;
        let relay = |model| {
            SoftRelay::start_local(state.path(), &Role::of(model)).map(|relay| Emulated::Relay(relay, model))
        };
        let device = match project {
            None => relay(Model::standard())?,
            Some(Project::Relay(own)) => relay(own.program.model)?,
            Some(Project::Stepper(_)) => Emulated::Stepper(EmulatedStepper::start_local(state.path())?),
        };
        Ok(Self { device, state })
    }

    fn suits(&self, project: &Project) -> bool {
        match self.device {
            Emulated::Relay(_, model) => project.relay().is_some_and(|own| own.program.model == model),
            Emulated::Stepper(_) => project.kind() == DeviceKind::Stepper,
        }
    }

    fn connection(&self) -> Connection {
        match &self.device {
            Emulated::Relay(relay, _) => Connection::to(relay.endpoint().clone()),
            Emulated::Stepper(stepper) => {
                Connection { kind: DeviceKind::Stepper, ..Connection::to(stepper.listening.endpoint.clone()) }
            }
        }
    }
}

impl App {
    pub(super) fn ask_where(&mut self, errand: Errand) {
        self.dialog = Some(Dialog::connect(
            self.preferences.link.clone(),
            self.document().map(|open| open.project().kind()),
            errand,
        ));
    }

    pub(super) fn connect(&mut self, connection: Connection, errand: Errand) {
        let ctx = self.ctx.clone();
        (self.live.link, self.live.hand) =
            (Some(Link::open(connection, move || ctx.request_repaint())), None);
        self.run_errand(errand);
    }

    pub(super) fn run_errand(&mut self, errand: Errand) {
        match errand {
            _ if self.live.link.is_none() => self.ask_where(errand),
            Errand::Monitor => self.monitor(),
            Errand::Upload | Errand::Compare => self.errand = Some(errand),
        }
    }

    pub(super) fn monitor(&mut self) {
        if let Some(workspace) = self.workspace.as_mut().filter(|_| self.live.link.is_some()) {
            self.live.monitor();
            workspace.editors.show_running();
        }
    }

    pub(super) fn practise(&mut self, errand: Errand) {
        if self.workspace.is_none() && errand == Errand::Monitor {
            self.depart(Departure::Open(Source::Example(&EXAMPLES[0])));
        }
        let wanted = self.document().map(|open| open.project().clone());
        let running = self.practice.take().filter(|practice| {
            errand == Errand::Upload || wanted.as_ref().is_none_or(|project| practice.suits(project))
        });
        match running.map_or_else(|| Practice::start(wanted.as_ref()), Ok) {
            Ok(practice) => {
                self.connect(practice.connection(), errand);
                self.live.hand = if let Emulated::Stepper(stepper) = &practice.device {
                    Some(stepper.hand.clone())
                } else {
                    None
                };
                self.practice = Some(practice);
                self.wire_practice();
            }
            Err(why) => {
                self.tell(Notice::fault(format!("the device inside this window did not start: {why}")))
            }
        }
    }

    /// The device inside this window is of no use to a project for another kind.
    pub(super) fn leave_unsuited_practice(&mut self, next: Option<&super::document::Document>) {
        let kind = self.practice.as_ref().map(|practice| practice.connection().kind);
        if self.is_practising() && next.is_some_and(|next| Some(next.project().kind()) != kind) {
            self.leave(Leaving::Device);
        }
    }

    /// The emulated controller gets the simulator's limit switches.
    fn wire_practice(&self) {
        if let Some((hand, (program, _))) =
            self.live.hand.as_ref().zip(self.document().and_then(|open| open.stepper()))
        {
            hand.wire(&program.switches);
        }
    }

    pub(super) fn is_practising(&self) -> bool {
        let both = self.practice.as_ref().zip(self.live.link.as_ref());
        both.is_some_and(|(practice, link)| practice.connection().endpoint == link.connection.endpoint)
    }

    fn submit(&mut self, job: Job) {
        let outcome = self.live.link.as_ref().map_or(Ok(()), |link| link.submit(job));
        self.report(outcome);
    }

    pub(super) fn backups(&self) -> std::path::PathBuf {
        online::backup_folder(
            self.practice
                .as_ref()
                .filter(|_| self.is_practising())
                .map_or(&self.host.data, |practice| practice.state.path()),
        )
    }

    fn usual_transfer(&self) -> Transfer {
        Transfer::of(
            self.document()
                .and_then(|open| open.stepper())
                .map_or(crate::stepper::Model::Small, |(program, _)| program.model),
        )
    }

    /// `errand` is what a stepper controller's program is read for. Without one, it is written.
    pub(super) fn transfer(&mut self, how: Transfer, errand: Option<Errand>) {
        match (errand, self.document().and_then(|open| open.stepper())) {
            (Some(_), _) => self.submit(Job::Stepper(StepperJob::Upload(how))),
            (None, Some((_, assembly))) => {
                self.submit(Job::Stepper(StepperJob::Download(
                    how,
                    assembly.stored().to_vec(),
                    self.backups(),
                )));
                self.wire_practice();
                self.monitor();
            }
            (None, None) => {}
        }
    }

    pub(super) fn confirmed(&mut self, task: Irreversible) {
        let of = |area| Transfer { area, ..self.usual_transfer() };
        self.submit(Job::Stepper(match task {
            Irreversible::Erase(area) => StepperJob::Erase(of(area), self.backups()),
            Irreversible::Restore(area, _, stored) => StepperJob::Restore(of(area), stored, self.backups()),
            Irreversible::Protect(area) => StepperJob::Order(Order::Protect(area)),
            Irreversible::Reboot => StepperJob::Order(Order::Reboot),
        }));
    }

    pub(super) fn ask_to_restore(&mut self, area: Area, file: &std::path::Path) {
        match (Transfer { area, ..self.usual_transfer() }).read_backup(file) {
            Ok(stored) => {
                self.dialog =
                    Some(Dialog::Confirm(Irreversible::Restore(area, super::document::name_of(file), stored)))
            }
            Err(why) => self.tell(Notice::fault(why)),
        }
    }

    pub(super) fn compare_with(&mut self, title: String, other: &Project, is_device: bool) {
        if let Some(open) = &mut self.workspace {
            (open.editors.comparison, open.editors.tab) =
                (Some(Comparison::new(title, other, is_device, &open.document)), Tab::Comparison);
        }
    }

    pub(super) fn ask_to_download(&mut self) {
        let Some(document) = self.document() else { return };
        let findings = match document.project() {
            Project::Relay(own) => relay::check(&own.program),
            Project::Stepper(own) => document.assembly().findings(own.program.model),
        };
        let errors: Vec<_> = findings.into_iter().filter(Finding::is_error).collect();
        let reading = self.live.link.as_ref().map(|link| link.status().reading);
        let own = [
            document.relay().map(|own| &own.program),
            self.workspace.as_ref().and_then(|open| open.downloaded.as_ref()),
        ];
        let held = reading.as_ref().and_then(|reading| reading.as_ref()?.project());
        let replaces_another =
            held.is_some_and(|held| !own.into_iter().flatten().any(|own| own.same_logic(&held.program)));
        match reading.as_ref().map(|reading| reading.as_ref().is_some_and(|reading| reading.snapshot.running))
        {
            _ if !errors.is_empty() => self.refuse_to_run("nothing was downloaded", &errors),
            None => self.ask_where(Errand::Monitor),
            Some(_) if document.stepper().is_some() => {
                self.dialog = Some(Dialog::Transfer(self.usual_transfer(), None))
            }
            Some(stops) if stops || replaces_another => {
                self.dialog = Some(Dialog::Download { stops, replaces_another })
            }
            Some(_) => self.download(),
        }
    }

    pub(super) fn download(&mut self) {
        if let (Some(workspace), Some(link)) = (&mut self.workspace, &self.live.link)
            && let Some(project) = workspace.document.relay()
        {
            let outcome = link.submit(Job::Download(Box::new(project.alone())));
            workspace.downloaded = Some(project.program.clone());
            self.report(outcome);
            self.monitor();
        }
    }

    pub(super) fn compare_parameters(&mut self) {
        let (Some(own), Some(link)) = (self.relay(), &self.live.link) else { return };
        match link.submit(Job::CompareParameters(Box::new(own.program.clone()))) {
            Ok(()) if !matches!(self.dialog, Some(Dialog::Parameters(_))) => {
                self.dialog = Some(Dialog::Parameters(Box::default()))
            }
            outcome => self.report(outcome),
        }
    }

    /// How many values the device held when it was last heard.
    pub(super) fn forces_on_device(&self) -> usize {
        let reading = self.live.link.as_ref().and_then(|link| link.status().reading);
        reading.map_or(0, |reading| reading.snapshot.forces.len())
    }

    pub(super) fn ask_to_disconnect(&mut self) {
        self.ask_to_leave(Leaving::Device);
    }

    pub(super) fn ask_to_quit(&mut self) {
        if self.is_practising() { self.leave(Leaving::Window) } else { self.ask_to_leave(Leaving::Window) }
    }

    fn ask_to_leave(&mut self, leaving: Leaving) {
        if self.forces_on_device() > 0 {
            self.dialog = Some(Dialog::Forces(leaving))
        } else {
            self.leave(leaving)
        }
    }

    pub(super) fn leave(&mut self, leaving: Leaving) {
        if self.live.mode() == Mode::Online {
            self.live.edit();
        }
        (self.live.link, self.live.hand, self.errand) = (None, None, None);
        if leaving == Leaving::Window {
            self.quitting = true;
            self.ctx.send_viewport_cmd(ViewportCommand::Close);
        }
    }

    pub(super) fn ask_for_field_port(&mut self) {
        let Some(own) = self.relay() else { return };
        (self.preferences.field.serial.baud, self.preferences.field.serial.format) =
            own.program.network.line_settings();
        self.dialog = Some(Dialog::FieldPort);
    }

    /// Tells the link what this frame looked at.
    pub(super) fn want(&self, live: &LiveView) {
        let Some(link) = &self.live.link else { return };
        let items = if live.mode == Mode::Online { live.shown.take() } else { Default::default() };
        let program = self.relay().map(|own| &own.program);
        let preset =
            |address| Some((address, Setting::Preset(address).words(program?, link.connection.clock)?));
        let presets =
            items.iter().filter(|_| live.is_vendor()).filter_map(|item| preset(item.address()?)).collect();
        link.want(Wanted {
            items,
            probes: if live.mode == Mode::Online { live.probes.take() } else { Default::default() },
            presets,
            signed_registers: program.is_some_and(|program| program.settings.signed_registers),
        });
    }

    /// Takes what the link's worker has to say. Nothing interrupts an open dialog.
    pub(super) fn attend_link(&mut self) {
        let event = matches!(self.dialog, None | Some(Dialog::Parameters(_)))
            .then(|| self.live.link.as_ref()?.next_event())
            .flatten();
        if let Some(Dialog::Parameters(dialog)) = &mut self.dialog {
            if event.is_some_and(|event| dialog.hear(event)) {
                self.compare_parameters();
            }
            return;
        }
        let Some(link) = self.live.link.as_ref().filter(|_| self.dialog.is_none()) else { return };
        if let Some(errand) = self.errand.take_if(|_| event.is_none() && link.status().is_up()) {
            self.reading_for = errand;
            return match link.status() {
                status if status.is_vendor() && self.workspace.is_some() => self.compare_parameters(),
                status if status.stepper().is_some() => {
                    self.dialog = Some(Dialog::Transfer(self.usual_transfer(), Some(errand)))
                }
                _ => self.submit(Job::Upload),
            };
        }
        match event {
            None | Some(Event::Compared(_)) => {}
            Some(Event::ParametersWritten(outcomes)) => {
                let written = outcomes.iter().filter(|(_, outcome)| outcome.is_ok()).count();
                self.tell(Notice::fault(format!(
                    "{written} of {} parameters were written and verified",
                    outcomes.len()
                )));
            }
            Some(Event::Failed(why) | Event::Remark(why)) => self.tell(Notice::fault(why)),
            Some(Event::Done(news)) => self.tell(Notice::news(news)),
            Some(Event::Uploaded(project)) if self.reading_for == Errand::Compare => {
                self.compare_with("the device".to_owned(), &project, true)
            }
            Some(Event::Uploaded(project)) => self.ask_to_depart(Departure::Open(Source::Uploaded(project))),
            Some(Event::Downloaded) => {
                // Nothing is wired to the practice relay, so its switches are put at rest as in the simulator.
                if let Some(own) = self.relay().filter(|_| self.is_practising()) {
                    for input in own.normally_closed_inputs() {
                        let _disarmed = link.submit(Job::Command(Command::Write(input, Value::Bit(true))));
                    }
                }
                self.tell(Notice::news("downloaded and verified"));
            }
        }
    }
}
