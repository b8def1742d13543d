//! Shows the open dialog, and acts on its answer.

use egui::Context;

use super::App;
use crate::online::{Event, Job};
use crate::project::RelayProject;
use crate::relay::Command;
use crate::ui::dialogs::connect_form::Target;
use crate::ui::dialogs::file::Purpose;
use crate::ui::dialogs::parameters::{ParameterAction, Parameters};
use crate::ui::dialogs::parts::{Answer, question};
use crate::ui::dialogs::routes::{self, DownloadRoute};
use crate::ui::dialogs::vendor_file::VendorFile;
use crate::ui::dialogs::{Dialog, DisconnectScope, conflict, field, report, shortcuts, transfer, versions};
use crate::ui::live::{LiveView, Mode};
use crate::ui::scene::action::Action;
use crate::ui::scene::export::Export;
use crate::ui::scene::notice::Notice;
use crate::ui::scene::{Controls, PendingAction, ProjectSource, Request};
use crate::ui::widgets::{self, counted};

impl App {
    pub(super) fn show_dialog(&mut self, controls: &mut Controls, live: &LiveView) {
        let ctx = &self.ctx.clone();
        let Some(mut dialog) = self.dialog.take() else { return };
        let answer = match &mut dialog {
            Dialog::NewProject(form) => form.show(ctx).map(|project| {
                controls.ask(Request::CloseProject(PendingAction::Open(ProjectSource::Fresh(project))));
            }),
            Dialog::Connect(connect, link_purpose) => connect.show(ctx).map(|target| {
                self.preferences.link = connect.form.clone();
                match target {
                    Target::Device(connection) => self.connect(connection, *link_purpose),
                    Target::LocalDevice => self.connect_locally(*link_purpose),
                }
            }),
            Dialog::File(choice) => choice.show(ctx).map(|(purpose, path)| self.use_file(purpose, &path)),
            Dialog::Palette(palette) => {
                palette.show(ctx, &controls.action_states).map(|action| controls.ask(Request::Do(action)))
            }
            Dialog::Unsaved(title, pending) => {
                let text = format!("\"{title}\" has changes that are not saved.");
                let answers = [(true, "Save changes"), (false, "Discard changes")];
                question(ctx, "Save your changes?", &text, true, &answers).map(|save| {
                    let pending = std::mem::replace(pending, PendingAction::Close);
                    if save { self.save(Some(pending)) } else { self.close_project(pending) }
                })
            }
            Dialog::VendorFile(file) => {
                file.show(ctx).map(|bytes| self.choose_file(Purpose::Write(Export::Vendor(bytes))))
            }
            Dialog::Routes(routes) => routes.show(ctx).map(|route| self.take_route(route)),
            Dialog::Bridges(bridges) => routes::show_bridges(ctx, bridges).map(|(route, index)| {
                let bridge = bridges[index].clone();
                if route == DownloadRoute::Keypad {
                    self.choose_file(Purpose::Write(Export::BridgeSheet(
                        Box::new(bridge),
                        self.preferences.paper,
                    )))
                } else {
                    self.dialog = Some(Dialog::VendorFile(Box::new(VendorFile::new(bridge))))
                }
            }),
            Dialog::Conflict(conflict) => {
                conflict.show(ctx).map(|resolution| self.resolve(conflict, resolution))
            }
            Dialog::Versions(list) => list.show(ctx, live.mode != Mode::Edit).map(|choice| match choice {
                versions::Choice::Compare(title, project) => self.compare_with(title, &project, false),
                versions::Choice::Restore(title, project) => self.restore(&title, project),
            }),
            &mut Dialog::Recover { index, is_outdated } => {
                let offer = |orphan| conflict::offer_recovery(ctx, orphan, is_outdated);
                self.recovered.get(index).map_or(Answer::Cancelled, offer).map(|recovers| {
                    controls.ask(if recovers {
                        Request::CloseProject(PendingAction::Open(ProjectSource::Recovered(index)))
                    } else {
                        Request::DiscardRecovered(index)
                    })
                })
            }
            Dialog::Download { stops, replaces_another } => {
                let text = [
                    stops.then_some("The device is in RUN. Downloading stops it and turns its outputs off."),
                    replaces_another.then_some("The device holds another program, which will be lost. Upload it first if you have no copy."),
                    Some("Its retained values and forces are cleared."),
                ];
                let (title, answer) = if *stops {
                    ("Stop the device?", "Stop and download")
                } else {
                    ("Replace its program?", "Replace it")
                };
                let text = text.into_iter().flatten().collect::<Vec<_>>().join(" ");
                question(ctx, title, &text, false, &[((), answer)]).map(|()| self.download())
            }
            Dialog::Parameters(parameters) => self.ask_about_parameters(ctx, parameters, controls, live),
            Dialog::Module(panel) => panel.show(ctx),
            Dialog::FieldPort => {
                field::show(ctx, &mut self.preferences.field).map(|route| self.live.arm_field(route))
            }
            Dialog::Forces(scope) => self.ask_about_forces(ctx, *scope, live),
            Dialog::Message(title, text) => question(ctx, title, &widgets::sentence(text), true, &[]),
            Dialog::Report => {
                match self
                    .workspace
                    .as_mut()
                    .filter(|open| !open.document.project().checks().unconfirmed.is_empty())
                {
                    Some(open) => report::show(ctx, open.document.project()).map(|point| {
                        open.document.edit(|project| _ = project.checks_mut().unconfirmed.remove(point));
                        self.dialog = Some(Dialog::Report);
                    }),
                    None => Answer::Cancelled,
                }
            }
            Dialog::Losses(text) => {
                question(ctx, "Not all can be exported", text, true, &[((), "Export the rest")])
                    .map(|()| self.choose_file(Purpose::Write(Export::PlcOpen)))
            }
            Dialog::Shortcuts => shortcuts::show(ctx, self.document().map(|open| open.project())),
            Dialog::Reference(reference) => {
                reference.show(ctx).map(|()| self.dialog = Some(Dialog::Shortcuts))
            }
            Dialog::Transfer(how, link_purpose) => {
                let is_running = live
                    .status()
                    .and_then(|status| status.stepper())
                    .is_some_and(|controller_state| controller_state.snapshot.running);
                transfer::show(ctx, how, *link_purpose, is_running)
                    .map(|()| self.transfer(*how, *link_purpose))
            }
            Dialog::Confirm(task) => transfer::confirm(ctx, task).map(|()| self.confirmed(task.clone())),
            Dialog::Print(choice) => self
                .document()
                .map_or(Answer::Cancelled, |document| choice.show(ctx, document.project()))
                .map(|()| {
                    self.preferences.paper = choice.paper;
                    self.choose_file(Purpose::Write(Export::Pdf(choice.clone())));
                }),
            Dialog::Import(import) => match &mut self.workspace {
                Some(open) => import
                    .show(ctx, open.document.project())
                    .map(|imported| open.document.edit(|project| *project = imported)),
                None => Answer::Cancelled,
            },
            Dialog::Convert(converted) => converted.show(ctx).map(|()| {
                let source = ProjectSource::Converted(converted.whole.clone(), converted.title.clone());
                controls.ask(Request::CloseProject(PendingAction::Open(source)));
            }),
        };
        match answer {
            Answer::Pending => self.dialog = Some(dialog),
            Answer::Cancelled | Answer::Given(()) => ctx.request_repaint(),
        }
    }

    fn ask_about_parameters(
        &mut self,
        ctx: &Context,
        dialog: &mut Parameters,
        controls: &mut Controls,
        live: &LiveView,
    ) -> Answer<()> {
        let (Some(mut document), Some(link), Some(status)) = (
            self.workspace.as_mut().and_then(|open| open.document.of_kind::<RelayProject>()),
            &self.live.link,
            live.status(),
        ) else {
            return Answer::Cancelled;
        };
        match dialog.show(ctx, document.project(), status) {
            Answer::Given(ParameterAction::Arm(armed)) => link.set_armed(armed),
            Answer::Given(ParameterAction::Write) => {
                if let Err(why) = link.submit(Job::WriteParameters(dialog.take_ticked())) {
                    dialog.hear(Event::Failed(why.to_string()));
                }
            }
            Answer::Given(ParameterAction::Take) => {
                let (changes, mut program, mut taken) =
                    (dialog.take_ticked(), document.project().program.clone(), 0);
                for change in &changes {
                    if let Some(changed) = change.taken_into(&program) {
                        (program, taken) = (changed, taken + 1);
                    }
                }
                document.edit(|project| project.program = program);
                self.tell(match changes.len() - taken {
                    0 => Notice::news(format!("{} taken from the relay", counted(taken, "parameter"))),
                    left => Notice::fault(format!(
                        "{taken} taken from the relay. For {left} it holds nothing that a project can"
                    )),
                });
                return Answer::Given(());
            }
            Answer::Cancelled => {
                link.cancel_transfer();
                return Answer::Cancelled;
            }
            answer => return answer.map(|_| controls.ask(Request::Do(Action::Routes))),
        }
        Answer::Pending
    }

    /// Stays open until the device reports that the forces are gone.
    fn ask_about_forces(&mut self, ctx: &Context, scope: DisconnectScope, live: &LiveView) -> Answer<()> {
        let forces = self.forces_on_device();
        let text = format!(
            "The device holds {}. A force stays when the link is closed.",
            counted(forces, "forced value")
        );
        let answers = [(true, Action::ReleaseAll.label()), (false, "Leave them forced")];
        let armed = live.status().is_some_and(|status| status.armed);
        let answers = if armed { &answers[..] } else { &answers[1..] };
        match if forces == 0 {
            Answer::Given(false)
        } else {
            question(ctx, "Forces are active", &text, false, answers)
        } {
            Answer::Given(true) => {
                let sent = self
                    .live
                    .link
                    .as_ref()
                    .map_or(Ok(()), |link| link.submit(Job::Command(Command::ReleaseAll)));
                self.report(sent);
                Answer::Pending
            }
            answer => answer.map(|_| self.leave(scope)),
        }
    }
}
