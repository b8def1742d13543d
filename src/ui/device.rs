//! Connecting, downloading, uploading and disconnecting.

use egui::ViewportCommand;

use super::app::App;
use super::dialogs::{Dialog, Leaving};
use super::live::{LiveView, Mode};
use super::scene::{Departure, Notice, Source};
use crate::online::{Connection, Event, Job, Link, Wanted};
use crate::project::EXAMPLES;
use crate::relay::registers::Setting;
use crate::relay::{self, Command, Finding, Model, Value};
use crate::serve::{Role, SoftRelay};

/// Why a link is wanted.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Errand {
    Monitor,
    Upload,
}

/// A soft relay inside the window. It keeps its program until the window closes.
pub struct Practice {
    relay: SoftRelay,
    model: &'static Model,
    _state: tempfile::TempDir,
}

impl Practice {
    fn start(model: &'static Model) -> std::io::Result<Self> {
        let state = tempfile::Builder::new().prefix("rungsmith-practice-").tempdir()?;
        Ok(Self { relay: SoftRelay::start_local(state.path(), &Role::of(model))?, model, _state: state })
    }
}

impl App {
    pub(super) fn ask_where(&mut self, errand: Errand) {
        self.dialog = Some(Dialog::connect(self.preferences.link.clone(), errand));
    }

    pub(super) fn connect(&mut self, connection: Connection, errand: Errand) {
        let ctx = self.ctx.clone();
        self.live.link = Some(Link::open(connection, move || ctx.request_repaint()));
        self.run_errand(errand);
    }

    pub(super) fn run_errand(&mut self, errand: Errand) {
        match errand {
            _ if self.live.link.is_none() => self.ask_where(errand),
            Errand::Monitor => self.monitor(),
            Errand::Upload => self.errand = Some(errand),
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
        let wanted =
            self.document().filter(|_| errand == Errand::Monitor).map(|open| open.project().program.model);
        let running =
            self.practice.take().filter(|practice| wanted.is_none_or(|model| model == practice.model));
        match running.map_or_else(|| Practice::start(wanted.unwrap_or(Model::standard())), Ok) {
            Ok(practice) => {
                self.connect(Connection::to(practice.relay.endpoint().clone()), errand);
                self.practice = Some(practice);
            }
            Err(why) => self.tell(Notice::fault(format!("the soft relay did not start: {why}"))),
        }
    }

    pub(super) fn is_practising(&self) -> bool {
        let both = self.practice.as_ref().zip(self.live.link.as_ref());
        both.is_some_and(|(practice, link)| practice.relay.endpoint() == &link.connection.endpoint)
    }

    pub(super) fn ask_to_download(&mut self) {
        let Some(document) = self.document() else { return };
        let errors: Vec<_> =
            relay::check(&document.project().program).into_iter().filter(Finding::is_error).collect();
        let reading = self.live.link.as_ref().map(|link| link.status().reading);
        let own = [
            Some(&document.project().program),
            self.workspace.as_ref().and_then(|open| open.downloaded.as_ref()),
        ];
        let held = reading.as_ref().and_then(|reading| reading.as_ref()?.project());
        let replaces_another =
            held.is_some_and(|held| !own.into_iter().flatten().any(|own| own.same_logic(&held.program)));
        match reading.as_ref().map(|reading| reading.as_ref().is_some_and(|reading| reading.snapshot.running))
        {
            _ if !errors.is_empty() => self.refuse_to_run("nothing was downloaded", &errors),
            None => self.ask_where(Errand::Monitor),
            Some(stops) if stops || replaces_another => {
                self.dialog = Some(Dialog::Download { stops, replaces_another })
            }
            Some(_) => self.download(),
        }
    }

    pub(super) fn download(&mut self) {
        if let (Some(workspace), Some(link)) = (&mut self.workspace, &self.live.link) {
            let project = workspace.document.project();
            let outcome = link.submit(Job::Download(Box::new(project.alone())));
            workspace.downloaded = Some(project.program.clone());
            self.report(outcome);
            self.monitor();
        }
    }

    pub(super) fn compare_parameters(&mut self) {
        let (Some(document), Some(link)) = (self.document(), &self.live.link) else { return };
        match link.submit(Job::CompareParameters(Box::new(document.project().program.clone()))) {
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
        (self.live.link, self.errand) = (None, None);
        if leaving == Leaving::Window {
            self.quitting = true;
            self.ctx.send_viewport_cmd(ViewportCommand::Close);
        }
    }

    pub(super) fn ask_for_field_port(&mut self) {
        let Some(document) = self.document() else { return };
        (self.preferences.field.serial.baud, self.preferences.field.serial.format) =
            document.project().program.network.line_settings();
        self.dialog = Some(Dialog::FieldPort);
    }

    /// Tells the link what this frame looked at.
    pub(super) fn want(&self, live: &LiveView) {
        let Some(link) = &self.live.link else { return };
        let items = if live.mode == Mode::Online { live.shown.take() } else { Default::default() };
        let program = self.document().map(|open| &open.project().program);
        let preset =
            |address| Some((address, Setting::Preset(address).words(program?, link.connection.clock)?));
        let presets =
            items.iter().filter(|_| live.is_vendor()).filter_map(|item| preset(item.address()?)).collect();
        link.want(Wanted {
            items,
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
        if event.is_none() && link.status().is_up() && self.errand.take() == Some(Errand::Upload) {
            if link.status().is_vendor() && self.workspace.is_some() {
                return self.compare_parameters();
            }
            let outcome = link.submit(Job::Upload);
            return self.report(outcome);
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
            Some(Event::Uploaded(project)) => self.ask_to_depart(Departure::Open(Source::Uploaded(project))),
            Some(Event::Downloaded) => {
                // Nothing is wired to the practice relay, so its switches are put at rest as in the simulator.
                if let Some(document) = self.document().filter(|_| self.is_practising()) {
                    for input in document.project().normally_closed_inputs() {
                        let _disarmed = link.submit(Job::Command(Command::Write(input, Value::Bit(true))));
                    }
                }
                self.tell(Notice::news("downloaded and verified"));
            }
        }
    }
}
