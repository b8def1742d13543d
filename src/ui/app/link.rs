//! Connecting, downloading, uploading and disconnecting.

use egui::ViewportCommand;

use super::App;
use super::local_device::{Emulated, LocalDevice};
use crate::online::{self, Connection, Event, Job, Link, Subscription};
use crate::project::{EXAMPLES, Project};
use crate::relay::registers::Setting;
use crate::relay::{self, Command, Finding, Value};
use crate::ui::dialogs::link_purpose::LinkPurpose;
use crate::ui::dialogs::{Dialog, DisconnectScope};
use crate::ui::live::{LiveView, Mode};
use crate::ui::panels::Comparison;
use crate::ui::scene::notice::Notice;
use crate::ui::scene::{PendingAction, ProjectSource};
use crate::ui::workspace::Tab;

impl App {
    pub(super) fn ask_where(&mut self, link_purpose: LinkPurpose) {
        self.dialog = Some(Dialog::connect(
            self.preferences.link.clone(),
            self.document().map(|open| open.project().kind()),
            link_purpose,
        ));
    }

    pub(super) fn connect(&mut self, connection: Connection, link_purpose: LinkPurpose) {
        let ctx = self.ctx.clone();
        (self.live.link, self.live.front_panel) =
            (Some(Link::open(connection, move || ctx.request_repaint())), None);
        self.use_link(link_purpose);
    }

    pub(super) fn use_link(&mut self, link_purpose: LinkPurpose) {
        match link_purpose {
            _ if self.live.link.is_none() => self.ask_where(link_purpose),
            LinkPurpose::Monitor => self.monitor(),
            LinkPurpose::Upload | LinkPurpose::Compare => self.link_purpose = Some(link_purpose),
        }
    }

    pub(super) fn monitor(&mut self) {
        if let Some(workspace) = self.workspace.as_mut().filter(|_| self.live.link.is_some()) {
            self.live.monitor();
            workspace.editors.show_running();
        }
    }

    pub(super) fn connect_locally(&mut self, link_purpose: LinkPurpose) {
        if self.workspace.is_none() && link_purpose == LinkPurpose::Monitor {
            self.close_project(PendingAction::Open(ProjectSource::Example(&EXAMPLES[0])));
        }
        let wanted = self.document().map(|open| open.project().clone());
        let running = self.local_device.take().filter(|local_device| {
            link_purpose == LinkPurpose::Upload
                || wanted.as_ref().is_none_or(|project| local_device.suits(project))
        });
        match running.map_or_else(|| LocalDevice::start(wanted.as_ref()), Ok) {
            Ok(local_device) => {
                self.connect(local_device.connection(), link_purpose);
                self.live.front_panel = if let Emulated::Stepper(stepper) = &local_device.device {
                    Some(stepper.front_panel.clone())
                } else {
                    None
                };
                self.local_device = Some(local_device);
                self.wire_local_device();
            }
            Err(why) => {
                self.tell(Notice::fault(format!("the device inside this window did not start: {why}")))
            }
        }
    }

    /// The device inside this window is of no use to a project for another kind.
    pub(super) fn leave_unsuited_local_device(&mut self, next: Option<&crate::ui::document::Document>) {
        let kind = self.local_device.as_ref().map(|local_device| local_device.connection().kind);
        if self.has_local_link() && next.is_some_and(|next| Some(next.project().kind()) != kind) {
            self.leave(DisconnectScope::Device);
        }
    }

    pub(super) fn has_local_link(&self) -> bool {
        let both = self.local_device.as_ref().zip(self.live.link.as_ref());
        both.is_some_and(|(local_device, link)| {
            local_device.connection().endpoint == link.connection.endpoint
        })
    }

    pub(super) fn submit(&mut self, job: Job) {
        let outcome = self.live.link.as_ref().map_or(Ok(()), |link| link.submit(job));
        self.report(outcome);
    }

    pub(super) fn backups(&self) -> std::path::PathBuf {
        online::backup_folder(
            self.local_device
                .as_ref()
                .filter(|_| self.has_local_link())
                .map_or(&self.host.data, |local_device| local_device.state.path()),
        )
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
            None => self.ask_where(LinkPurpose::Monitor),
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
        self.ask_to_leave(DisconnectScope::Device);
    }

    pub(super) fn ask_to_quit(&mut self) {
        if self.has_local_link() {
            self.leave(DisconnectScope::Window)
        } else {
            self.ask_to_leave(DisconnectScope::Window)
        }
    }

    fn ask_to_leave(&mut self, scope: DisconnectScope) {
        if self.forces_on_device() > 0 {
            self.dialog = Some(Dialog::Forces(scope))
        } else {
            self.leave(scope)
        }
    }

    pub(super) fn leave(&mut self, scope: DisconnectScope) {
        if self.live.mode() == Mode::Online {
            self.live.edit();
        }
        (self.live.link, self.live.front_panel, self.link_purpose) = (None, None, None);
        if scope == DisconnectScope::Window {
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
    pub(super) fn subscribe(&self, live: &LiveView) {
        let Some(link) = &self.live.link else { return };
        let items = if live.mode == Mode::Online { live.shown.take() } else { Default::default() };
        let program = self.relay().map(|own| &own.program);
        let preset =
            |address| Some((address, Setting::Preset(address).words(program?, link.connection.clock)?));
        let presets =
            items.iter().filter(|_| live.is_vendor()).filter_map(|item| preset(item.address()?)).collect();
        link.subscribe(Subscription {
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
        if let Some(link_purpose) = self.link_purpose.take_if(|_| event.is_none() && link.status().is_up()) {
            self.reading_for = link_purpose;
            return match link.status() {
                status if status.is_vendor() && self.workspace.is_some() => self.compare_parameters(),
                status if status.stepper().is_some() => {
                    self.dialog = Some(Dialog::Transfer(self.usual_transfer(), Some(link_purpose)))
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
            Some(Event::Uploaded(project)) if self.reading_for == LinkPurpose::Compare => {
                self.compare_with("the device".to_owned(), &project, true)
            }
            Some(Event::Uploaded(project)) => {
                self.ask_to_close_project(PendingAction::Open(ProjectSource::Uploaded(project)))
            }
            Some(Event::Downloaded) => {
                // Nothing is wired to the relay in this window, so its switches are put at rest as in the simulator.
                if let Some(own) = self.relay().filter(|_| self.has_local_link()) {
                    for input in own.normally_closed_inputs() {
                        let _disarmed = link.submit(Job::Command(Command::Write(input, Value::Bit(true))));
                    }
                }
                self.tell(Notice::news("downloaded and verified"));
            }
        }
    }
}
