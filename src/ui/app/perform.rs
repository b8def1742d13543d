//! What each action and request does.

use super::App;
use super::availability::theme_of;
use crate::exchange::print::Section;
use crate::online::Status;
use crate::online::stepper::ControllerCommand;
use crate::project::{DeviceKind, RelayProject, Test};
use crate::relay::{Command, Finding, Kind};
use crate::sim::Stimulus;
use crate::ui::dialogs::link_purpose::LinkPurpose;
use crate::ui::dialogs::{Converted, Dialog, PrintChoice, Purpose, Reference, VendorFile};
use crate::ui::live::Mode;
use crate::ui::scene::action::Action;
use crate::ui::scene::export::Export;
use crate::ui::scene::notice::Notice;
use crate::ui::scene::preferences::ZOOM_STEP;
use crate::ui::scene::{PendingAction, Request};
use crate::ui::workspace::Tab;

impl App {
    pub(super) fn carry_out(&mut self, request: Request) {
        let outcome = match (request, &mut self.workspace) {
            (Request::Do(action), _) => return self.perform(action),
            (Request::CloseProject(pending), _) => return self.ask_to_close_project(pending),
            (Request::Tell(notice), _) => return self.tell(notice),
            (Request::DiscardRecovered(index), _) => return self.recovered.remove(index).discard(),
            (Request::Steer(steer), _) => return self.live.simulator().map_or((), steer),
            (Request::ShowStation(station), Some(open)) => return open.document.show_station(station),
            (Request::CancelTransfer, _) => {
                return self.live.link.iter().for_each(|link| link.cancel_transfer());
            }
            (Request::Write(export), _) => return self.choose_file(Purpose::Write(export)),
            (Request::GoTo(crate::relay::Place::Import(_)), _) => return self.dialog = Some(Dialog::Report),
            (Request::GoTo(place), Some(workspace)) => return workspace.go_to(place),
            (Request::ShowProblems, Some(workspace)) => return workspace.editors.show_problems(),
            (Request::Send(Command::Force(block, _)), Some(open))
                if block.kind() == Kind::B && !self.live.view(Some(&open.document)).same_program =>
            {
                Err(format!(
                    "the device holds another program, in which {block} may be any block. Download or upload first"
                ))
            }
            (Request::Send(command), _) => self.live.send(command),
            (Request::Order(order), _) => self.command_controller(order),
            (Request::ChooseBackup(area), _) => return self.choose_file(Purpose::Backup(area)),
            (Request::Confirm(task), _) => return self.dialog = Some(Dialog::Confirm(task)),
            (Request::Rewind(_), _) if self.live.has_field() => {
                Err("real outputs cannot be rewound. Disarm field I/O first".to_owned())
            }
            (Request::Rewind(time), _) => {
                return self.live.simulator().map_or((), |simulator| simulator.seek(time));
            }
            (Request::Replay(timeline), Some(open)) => {
                self.live.replay(*timeline, &open.document);
                return open.editors.show_trace();
            }
            (Request::Operate(input), Some(workspace)) => self.live.operate(&workspace.document, input),
            (Request::Press(stroke), Some(workspace)) => self.live.press(&mut workspace.document, stroke),
            (Request::GoToUse(address, place), Some(workspace)) => {
                return workspace.go_to_use(address, place);
            }
            (Request::Explain(address), Some(workspace)) => return workspace.editors.explain(address),
            (Request::ShowUses, Some(workspace)) => return workspace.editors.show_uses(),
            (_, None) => return,
        };
        self.report(outcome);
    }

    pub(super) fn perform(&mut self, action: Action) {
        let live = self.view();
        match self.obstacle(action, &live) {
            Err(why) => return self.tell(Notice::news(why)),
            Ok(()) => self.workspace.iter_mut().for_each(|workspace| workspace.editors.cancel_entry()),
        }
        let is_fbd = self.workspace.as_ref().is_some_and(|workspace| workspace.document.is_fbd());
        match action {
            Action::New | Action::NewFbd | Action::NewStepper => {
                self.dialog = Some(Dialog::new_project(
                    if action == Action::NewStepper { DeviceKind::Stepper } else { DeviceKind::Relay },
                    action != Action::NewFbd,
                ))
            }
            Action::Run | Action::Stop | Action::Pause | Action::Step | Action::Debug
                if live.stepper.is_some() =>
            {
                self.steer_stepper(action, &live)
            }
            Action::Halt => {
                // An open dialog would hide the machine, and hold back the news of a stop that fails.
                self.dialog = None;
                let outcome = self.live.halt();
                self.report(outcome);
            }
            Action::Resume => self.carry_out(Request::Order(ControllerCommand::Resume)),
            Action::Breakpoint => self.toggle_breakpoint(&live),
            Action::Translate => self.translate(),
            Action::RecordTest => self.record_test(),
            Action::Compare => self.choose_file(Purpose::Compare),
            Action::CompareDevice => self.use_link(LinkPurpose::Compare),
            Action::ExportList => self.choose_file(Purpose::Export("il")),
            Action::ExportXml => self.export_plcopen(),
            Action::ExportVendor => {
                self.dialog =
                    self.relay().map(|own| Dialog::VendorFile(Box::new(VendorFile::new(own.alone()))))
            }
            Action::Print | Action::PrintKeypadSheet => {
                let sections = if action == Action::Print {
                    Section::DOCUMENTATION.into()
                } else {
                    [Section::KeypadEntry].into()
                };
                self.dialog = Some(Dialog::Print(PrintChoice { paper: self.preferences.paper, sections }));
            }
            Action::ExportDiagram => self.choose_file(Purpose::Write(Export::Svg)),
            Action::ExportSymbols => self.choose_file(Purpose::Write(Export::Symbols)),
            Action::ImportSymbols => self.choose_file(Purpose::ImportSymbols),
            Action::ImportCard => self.choose_file(Purpose::ImportCard),
            Action::ExportCard => self.choose_file(Purpose::Write(Export::Card)),
            Action::AddStation => self.choose_file(Purpose::AddStation),
            Action::Module => self.dialog = Some(Dialog::module(self.preferences.field.clone())),
            Action::ArmField if self.is_on(action, &live) => self.live.disarm_field(),
            Action::ArmField => self.ask_for_field_port(),
            Action::Convert => self.convert(),
            Action::Open => self.choose_file(Purpose::Open),
            Action::Save => self.save(None),
            Action::Versions => self.show_versions(),
            Action::SaveAs => self.choose_file(Purpose::Save(None)),
            Action::ExportListing => self.choose_file(Purpose::Export("lad")),
            Action::Close => self.ask_to_close_project(PendingAction::Close),
            Action::Quit => self.ask_to_close_project(PendingAction::Quit),
            Action::VendorKeys => self.preferences.vendor_keys ^= true,
            Action::ZoomIn if !is_fbd => self.preferences.zoom_by(ZOOM_STEP),
            Action::ZoomOut if !is_fbd => self.preferences.zoom_by(ZOOM_STEP.recip()),
            Action::ZoomReset if !is_fbd => self.preferences.zoom_by(self.preferences.zoom().recip()),
            Action::Edit => self.live.edit(),
            Action::Simulate => self.simulate(),
            Action::RunTests | Action::Prove => {
                if let Some(Err(errors)) = self
                    .workspace
                    .as_mut()
                    .map(|workspace| workspace.verify(action == Action::Prove, &self.ctx))
                {
                    self.refuse_to_run(
                        if action == Action::Prove {
                            "nothing can be proved yet"
                        } else {
                            "the tests cannot run yet"
                        },
                        &errors,
                    );
                }
            }
            Action::Online => self.use_link(LinkPurpose::Monitor),
            Action::Pause | Action::Scan | Action::PowerCycle => self.steer_simulator(action),
            Action::Run => self.carry_out(Request::Send(Command::Run)),
            Action::Stop => self.carry_out(Request::Send(Command::Stop)),
            Action::ReleaseAll => self.carry_out(Request::Send(Command::ReleaseAll)),
            Action::Connect => self.ask_where(LinkPurpose::Monitor),
            Action::LocalDevice => self.connect_locally(LinkPurpose::Monitor),
            Action::Disconnect => self.ask_to_disconnect(),
            Action::Arm => self.live.link.iter().for_each(|link| link.set_armed(!link.status().armed)),
            Action::Parameters => self.compare_parameters(),
            Action::Upload if live.status().is_some_and(Status::is_vendor) => self.compare_parameters(),
            Action::Download if live.status().is_some_and(Status::is_vendor) => self.show_routes(true),
            Action::Routes => self.show_routes(live.status().is_some_and(Status::is_vendor)),
            Action::Bridge => self.dialog = self.relay().map(|own| Dialog::Bridges(own.bridges())),
            Action::ExportAddresses => match self.preferences.link.map() {
                Ok(map) => self.choose_file(Purpose::Write(Export::Addresses(map))),
                Err(why) => self.tell(Notice::fault(why)),
            },
            Action::Download => self.ask_to_download(),
            Action::Upload => self.use_link(LinkPurpose::Upload),
            Action::Palette => self.dialog = Some(Dialog::palette()),
            Action::Shortcuts | Action::Reference => {
                let shown = self
                    .workspace
                    .as_ref()
                    .filter(|open| action == Action::Reference && open.editors.tab == Tab::Program);
                self.dialog = Some(
                    shown
                        .and_then(|open| Reference::of(&open.document))
                        .map_or(Dialog::Shortcuts, Dialog::Reference),
                );
            }
            Action::About => self.dialog = Some(Dialog::about()),
            _ => match (theme_of(action), &mut self.workspace) {
                (Some(theme), _) => self.ctx.set_theme(theme),
                (None, Some(workspace)) => {
                    workspace
                        .perform(action, &self.ctx)
                        .err()
                        .into_iter()
                        .for_each(|why| self.tell(Notice::news(why)));
                }
                (None, None) => {}
            },
        }
    }

    fn convert(&mut self) {
        let Some((document, own)) = self.document().zip(self.relay()) else { return };
        let title = format!("{} FBD", document.title);
        self.dialog = Some(match own.converted_to_fbd() {
            Ok((project, differences)) => {
                let (mut whole, program) = (document.whole().clone(), project.program.clone());
                whole.edit_as(document.station(), |station: &mut RelayProject| *station = project);
                Dialog::Convert(Box::new(Converted { title, whole, program, differences }))
            }
            Err(why) => Dialog::Message("It cannot be converted", why),
        });
    }

    fn simulate(&mut self) {
        let Some(workspace) = self.workspace.as_mut().filter(|_| self.live.mode() != Mode::Simulate) else {
            return;
        };
        match self.live.simulate(&workspace.document) {
            Ok(()) => workspace.editors.show_running(),
            Err(errors) => self.refuse_to_run("the program cannot run yet", &errors),
        }
    }

    fn steer_simulator(&mut self, action: Action) {
        let Some(simulator) = self.live.simulator() else { return };
        match action {
            Action::Pause => simulator.paused ^= true,
            Action::Scan => {
                simulator.paused = true;
                simulator.scan();
            }
            _ => {
                let _never_refused = simulator.stimulate(Stimulus::PowerCycle);
                self.tell(Notice::news("the supply was cut and is back. Only retained values survived"));
            }
        }
    }

    fn record_test(&mut self) {
        let (Some(simulator), Some(open)) = (self.live.simulator(), &mut self.workspace) else { return };
        let count = open.document.project().checks().tests.len();
        let recorded = simulator.recording().map(|steps| {
            simulator.paused = true;
            open.document.edit(|project| {
                project
                    .checks_mut()
                    .tests
                    .push(Test { name: format!("recording {}", count + 1), steps: steps.into() })
            });
            open.go_to(crate::relay::Place::Step { test: count, step: 0 });
        });
        self.report(recorded);
    }

    /// Says so, and goes to the first error.
    pub(super) fn refuse_to_run(&mut self, what: &str, errors: &[Finding]) {
        let (Some(first), Some(workspace)) = (errors.first(), &mut self.workspace) else { return };
        workspace.go_to(first.place);
        workspace.editors.show_problems();
        self.tell(Notice::news(format!("{what}. At {}: {}", first.place, first.message)));
    }
}
