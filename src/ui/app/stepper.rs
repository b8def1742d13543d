//! What the actions of a stepper controller do.

use super::App;
use crate::online::stepper::{ControllerCommand, Transfer};
use crate::online::{Job, StepperJob};
use crate::project::{self, StepperProject};
use crate::stepper;
use crate::stepper::limits::Limits;
use crate::stepper::registers::Area;
use crate::ui::dialogs::link_purpose::LinkPurpose;
use crate::ui::dialogs::{ConfirmedTask, Dialog};
use crate::ui::live::{LiveView, Mode};
use crate::ui::scene::Request;
use crate::ui::scene::action::Action;
use crate::ui::scene::notice::Notice;
use crate::ui::workspace::Tab;

impl App {
    /// The emulated controller gets the simulator's limit switches.
    pub(super) fn wire_local_device(&self) {
        if let Some((front_panel, (program, _))) =
            self.live.front_panel.as_ref().zip(self.document().and_then(|open| open.stepper()))
        {
            front_panel.wire(&program.switches);
        }
    }

    pub(super) fn usual_transfer(&self) -> Transfer {
        Transfer::of(
            self.document()
                .and_then(|open| open.stepper())
                .map_or(crate::stepper::Model::Small, |(program, _)| program.model),
        )
    }

    /// `link_purpose` is what a stepper controller's program is read for. Without one, it is written.
    pub(super) fn transfer(&mut self, how: Transfer, link_purpose: Option<LinkPurpose>) {
        match (link_purpose, self.document().and_then(|open| open.stepper())) {
            (Some(_), _) => self.submit(Job::Stepper(StepperJob::Upload(how))),
            (None, Some((_, assembly))) => {
                self.submit(Job::Stepper(StepperJob::Download(
                    how,
                    assembly.stored().to_vec(),
                    self.backups(),
                )));
                self.wire_local_device();
                self.monitor();
            }
            (None, None) => {}
        }
    }

    pub(super) fn confirmed(&mut self, task: ConfirmedTask) {
        let of = |area| Transfer { area, ..self.usual_transfer() };
        self.submit(Job::Stepper(match task {
            ConfirmedTask::Erase(area) => StepperJob::Erase(of(area), self.backups()),
            ConfirmedTask::Restore(area, _, stored) => StepperJob::Restore(of(area), stored, self.backups()),
            ConfirmedTask::Protect(area) => StepperJob::Order(ControllerCommand::Protect(area)),
            ConfirmedTask::Reboot => StepperJob::Order(ControllerCommand::Reboot),
        }));
    }

    pub(super) fn ask_to_restore(&mut self, area: Area, file: &std::path::Path) {
        match (Transfer { area, ..self.usual_transfer() }).read_backup(file) {
            Ok(stored) => {
                self.dialog = Some(Dialog::Confirm(ConfirmedTask::Restore(
                    area,
                    crate::ui::document::name_of(file),
                    stored,
                )))
            }
            Err(why) => self.tell(Notice::fault(why)),
        }
    }

    pub(super) fn steer_stepper(&mut self, action: Action, live: &LiveView) {
        let order = match action {
            Action::Run | Action::Stop => {
                ControllerCommand::Command(stepper::Command::Switch(action == Action::Run))
            }
            Action::Pause if self.is_on(action, live) => ControllerCommand::Resume,
            Action::Pause => ControllerCommand::Suspend,
            // A program that runs is suspended first.
            Action::Step if live.mode == Mode::Online && !self.is_on(Action::Pause, live) => {
                ControllerCommand::Suspend
            }
            Action::Step => ControllerCommand::Step,
            _ => ControllerCommand::Debug(
                self.document().filter(|_| !self.is_on(action, live)).map(|document| document.debugger()),
            ),
        };
        self.carry_out(Request::Order(order));
    }

    pub(super) fn toggle_breakpoint(&mut self, live: &LiveView) {
        let Some(document) = self.workspace.as_mut().map(|open| &mut open.document) else { return };
        match document.toggle_breakpoint().map(|()| document.debugger()) {
            Ok(debugger) if self.is_on(Action::Debug, live) => {
                self.carry_out(Request::Order(ControllerCommand::Debug(Some(debugger))))
            }
            Ok(_) => {}
            Err(why) => self.tell(Notice::news(why)),
        }
    }

    pub(super) fn translate(&mut self) {
        let Some(open) = &mut self.workspace else { return };
        let Some(made) =
            open.document.stepper().map(|(program, assembly)| project::translated(program, assembly))
        else {
            return;
        };
        if !made.losses.is_empty() {
            return self.refuse_to_run("the language was not changed", &made.losses);
        }
        open.editors.tab = Tab::Program;
        if let Some(mut document) = open.document.of_kind::<StepperProject>() {
            document.edit_and_select(|project, selection| {
                (project.program, *selection) = (made.program, Default::default())
            });
        }
    }

    /// A value that could harm the motor is not written.
    pub(super) fn command_controller(&mut self, order: ControllerCommand) -> Result<(), String> {
        let objection = match (order, self.document().and_then(|open| open.stepper())) {
            (ControllerCommand::Command(stepper::Command::Write(probe, raw)), Some((program, _))) => {
                Limits::of(program.model).objection(probe, raw)
            }
            _ => None,
        };
        match objection {
            Some(objection) if objection.is_harmful => {
                Err(format!("nothing was written, because {}", objection.why))
            }
            Some(objection) => self.live.order(order).and(Err(format!("written, but {}", objection.why))),
            None => self.live.order(order),
        }
    }
}
