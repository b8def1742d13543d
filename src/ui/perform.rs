//! When each action is possible, and what it does.

use egui::ThemePreference;

use super::action::{Action, Standing};
use super::app::App;
use super::device::Errand;
use super::dialogs::{Converted, Dialog, PrintChoice, Purpose};
use super::document::Picked;
use super::exports::Export;
use super::live::{LiveView, Mode};
use super::preferences::ZOOM_STEP;
use super::scene::{Departure, Notice, Request};
use super::workspace::Tab;
use crate::exchange::print::Section;
use crate::online::Status;
use crate::relay::fbd::NodeId;
use crate::relay::{Command, Finding, Kind};

const DRAWING_IS_FIXED: &str = "Go back to Edit to change the drawing";

impl App {
    pub(super) fn standing(&self, action: Action, live: &LiveView) -> Standing {
        Standing { obstacle: self.obstacle(action, live).err(), on: self.is_on(action, live) }
    }

    fn obstacle(&self, action: Action, live: &LiveView) -> Result<(), &'static str> {
        use Action::*;
        let need = |met: bool, why| if met { Ok(()) } else { Err(why) };
        let workspace = self.workspace.as_ref().ok_or("No project is open");
        let is_fbd = workspace.is_ok_and(|open| open.document.is_fbd());
        let shown =
            workspace.and_then(|open| need(open.editors.tab == Tab::Program, "Show the program first"));
        let drawable = shown.and(need(live.mode == Mode::Edit, DRAWING_IS_FIXED));
        let fbd = need(is_fbd, "This is for function block diagrams");
        let picked = workspace.map(|open| open.document.picked());
        let nodes = if let Ok(Picked::Nodes(ids)) = picked { ids.len() } else { 0 };
        let some_nodes = need(!is_fbd || nodes > 0, "Select a block first");
        let status = live.status().ok_or("No device is connected");
        let up = status.and_then(|status| need(status.is_up(), "The link is down").map(|()| status));
        let idle =
            up.and_then(|status| need(status.transfer.is_none(), "A transfer is under way").map(|()| status));
        let armed = idle.and_then(|status| need(status.armed, "The link is read-only. Arm it first"));
        match action {
            Save | SaveAs | ExportListing | Close | Find | FindNext | ShowProgram | ShowParameters
            | ShowScreens | Print | ExportDiagram | ImportSymbols | ExportSymbols | ExportAddresses
            | ShowSymbols | ShowTests | ShowSettings | ZoomIn | ZoomOut | ZoomReset | Edit | Simulate
            | Online | RunTests | ShowNetwork | AddStation | ImportCard => workspace.map(drop),
            Undo | Redo => {
                let history = workspace?.document.history();
                let other = if action == Undo {
                    history.before().ok_or("There is nothing to undo")
                } else {
                    history.after().ok_or("There is nothing to redo")
                };
                let keeps_drawing = other?
                    .stations()
                    .zip(history.project().stations())
                    .all(|(then, now)| then.program.same_drawing(&now.program));
                need(keeps_drawing || live.mode == Mode::Edit, DRAWING_IS_FIXED)
            }
            Comment if is_fbd && !matches!(picked?.node(), Some(NodeId::Comment(_))) => drawable,
            SelectAll | Comment => shown,
            Copy => shown.and(some_nodes),
            Rename => shown
                .and(need(workspace?.document.address().is_some(), "Select something with an address first")),
            PrintKeypadSheet => {
                Section::KeypadEntry.obstacle(workspace?.document.project()).map_or(Ok(()), Err)
            }
            Delete if workspace?.editors.tab == Tab::Screens => Ok(()),
            Paste if matches!(workspace?.editors.tab, Tab::Screens | Tab::Symbols) => Ok(()),
            Paste | Delete => drawable,
            Cut => drawable.and(some_nodes),
            InsertLine | DeleteLines | MoveUp | MoveDown => {
                drawable.and(need(!is_fbd, "This is for ladders"))
            }
            Convert => workspace.and(need(!is_fbd, "This is a function block diagram already")),
            ZoomFit => shown.and(fbd),
            Arrange => drawable.and(fbd),
            Duplicate => drawable.and(fbd).and(some_nodes),
            AlignLeft | AlignRight | AlignTop | AlignBottom => {
                drawable.and(fbd).and(need(nodes > 1, "Select several blocks first"))
            }
            CutWire => {
                let program = &workspace?.document.project().program;
                let is_wire = matches!(picked?, &Picked::Pin(pin) if program.signal_at(pin).is_some());
                drawable.and(fbd).and(need(is_wire, "Select a wire or a label first"))
            }
            ExportCard => need(
                workspace?.document.project().program.network.ethernet.0[0].is_some(),
                "Give the station an IP address first",
            ),
            ArmField => need(
                workspace?.document.project().program.uses_field_port(),
                "The program has no field module and no MU block",
            )
            .and(need(live.mode == Mode::Simulate, "Simulate first")),
            Pause | Scan | PowerCycle => need(live.mode == Mode::Simulate, "Simulate first"),
            Run | Stop | ReleaseAll if live.mode == Mode::Simulate => Ok(()),
            ReleaseAll if status.is_ok_and(Status::is_vendor) => Err("This relay holds no forces"),
            Parameters => workspace.and(idle).map(drop),
            Download | Upload if status.is_ok_and(Status::is_vendor) => workspace.and(idle).map(drop),
            // Making a device safe is possible in any mode. Starting it is not.
            Stop | ReleaseAll if status.is_ok() => armed,
            Run | Stop | ReleaseAll => {
                need(live.mode == Mode::Online, "Simulate or go online first").and(armed)
            }
            Disconnect => status.map(drop),
            Arm => up.map(drop),
            Download | Upload if status.is_err() => {
                workspace.map(drop).or_else(|why| need(action == Upload, why))
            }
            Download => workspace.and(armed),
            Upload => idle.map(drop),
            Connect | Practice => need(status.is_err(), "Disconnect first"),
            New | NewFbd | Open | Quit | VendorKeys | LightTheme | DarkTheme | SystemTheme | Palette
            | Shortcuts | About | Module => Ok(()),
        }
    }

    fn is_on(&self, action: Action, live: &LiveView) -> bool {
        let running = live.snapshot.as_ref().filter(|_| live.is_current()).map(|snapshot| snapshot.running);
        let tab = self.workspace.as_ref().map(|workspace| workspace.editors.tab);
        match action {
            Action::VendorKeys => self.preferences.vendor_keys,
            Action::Edit => tab.is_some() && live.mode == Mode::Edit,
            Action::Simulate => live.mode == Mode::Simulate,
            Action::Online => live.mode == Mode::Online,
            Action::Pause => live.simulator.as_ref().is_some_and(|simulator| simulator.paused),
            Action::ArmField => live.simulator.as_ref().is_some_and(|simulator| simulator.field.is_some()),
            Action::Run => running == Some(true),
            Action::Stop => running == Some(false),
            Action::Arm => live.status().is_some_and(|status| status.armed),
            _ => {
                theme_of(action) == Some(self.ctx.options(|options| options.theme_preference))
                    || tab.is_some_and(|tab| tab.action() == action)
            }
        }
    }

    pub(super) fn carry_out(&mut self, request: Request) {
        let outcome = match (request, &mut self.workspace) {
            (Request::Do(action), _) => return self.perform(action),
            (Request::Depart(departure), _) => return self.ask_to_depart(departure),
            (Request::Tell(notice), _) => return self.tell(notice),
            (Request::DiscardRecovered(index), _) => return self.recovered.remove(index).discard(),
            (Request::Steer(steer), _) => return self.live.simulator().map_or((), steer),
            (Request::ShowStation(station), Some(open)) => return open.document.show_station(station),
            (Request::CancelTransfer, _) => {
                return self.live.link.iter().for_each(|link| link.cancel_transfer());
            }
            (Request::Write(export), _) => return self.choose_file(Purpose::Write(export)),
            (Request::GoTo(place), Some(workspace)) => return workspace.go_to(place),
            (Request::ShowProblems, Some(workspace)) => return workspace.editors.show_problems(),
            (Request::Send(Command::Force(block, _)), Some(open))
                if block.kind() == Kind::B && !self.live.view(Some(open.document.project())).same_program =>
            {
                Err(format!(
                    "the device holds another program, in which {block} may be any block. Download or upload first"
                ))
            }
            (Request::Send(command), _) => self.live.send(command),
            (Request::Operate(input), Some(workspace)) => {
                self.live.operate(workspace.document.project(), input)
            }
            (Request::Press(stroke), Some(workspace)) => self.live.press(&mut workspace.document, stroke),
            (Request::GoToUse(address, place), Some(workspace)) => {
                return workspace.go_to_use(address, place);
            }
            (Request::ShowUses, Some(workspace)) => return workspace.editors.show_uses(),
            (_, None) => return,
        };
        self.report(outcome);
    }

    pub(super) fn perform(&mut self, action: Action) {
        let live = self.live.view(None);
        match self.obstacle(action, &live) {
            Err(why) => return self.tell(Notice::news(why)),
            Ok(()) => self.workspace.iter_mut().for_each(|workspace| workspace.editors.cancel_entry()),
        }
        let is_fbd = self.workspace.as_ref().is_some_and(|workspace| workspace.document.is_fbd());
        match action {
            Action::New | Action::NewFbd => self.dialog = Some(Dialog::new_project(action == Action::NewFbd)),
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
            Action::SaveAs => self.choose_file(Purpose::Save(None)),
            Action::ExportListing => self.choose_file(Purpose::Export),
            Action::Close => self.ask_to_depart(Departure::Close),
            Action::Quit => self.ask_to_depart(Departure::Quit),
            Action::VendorKeys => self.preferences.vendor_keys ^= true,
            Action::ZoomIn if !is_fbd => self.preferences.zoom_by(ZOOM_STEP),
            Action::ZoomOut if !is_fbd => self.preferences.zoom_by(ZOOM_STEP.recip()),
            Action::ZoomReset if !is_fbd => self.preferences.zoom_by(self.preferences.zoom().recip()),
            Action::Edit => self.live.edit(),
            Action::Simulate => self.simulate(),
            Action::RunTests => {
                if let Some(Err(errors)) =
                    self.workspace.as_mut().map(|workspace| workspace.run_tests(&self.ctx))
                {
                    self.refuse_to_run("the tests cannot run yet", &errors);
                }
            }
            Action::Online => self.run_errand(Errand::Monitor),
            Action::Pause | Action::Scan | Action::PowerCycle => self.steer_simulator(action),
            Action::Run => self.carry_out(Request::Send(Command::Run)),
            Action::Stop => self.carry_out(Request::Send(Command::Stop)),
            Action::ReleaseAll => self.carry_out(Request::Send(Command::ReleaseAll)),
            Action::Connect => self.ask_where(Errand::Monitor),
            Action::Practice => self.practise(Errand::Monitor),
            Action::Disconnect => self.ask_to_disconnect(),
            Action::Arm => self.live.link.iter().for_each(|link| link.set_armed(!link.status().armed)),
            Action::Parameters => self.compare_parameters(),
            Action::Download | Action::Upload if live.status().is_some_and(Status::is_vendor) => {
                self.compare_parameters()
            }
            Action::ExportAddresses => match self.preferences.link.map() {
                Ok(map) => self.choose_file(Purpose::Write(Export::Addresses(map))),
                Err(why) => self.tell(Notice::fault(why)),
            },
            Action::Download => self.ask_to_download(),
            Action::Upload => self.run_errand(Errand::Upload),
            Action::Palette => self.dialog = Some(Dialog::palette()),
            Action::Shortcuts => self.dialog = Some(Dialog::Shortcuts { is_fbd }),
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
        let Some(document) = self.document() else { return };
        let title = format!("{} FBD", document.title);
        self.dialog = Some(match document.project().converted_to_fbd() {
            Ok((project, differences)) => {
                let mut whole = document.whole().clone();
                whole.edit_station(document.station(), |station| *station = project);
                Dialog::Convert(Box::new(Converted {
                    title,
                    whole,
                    station: document.station(),
                    differences,
                }))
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
                simulator.power_cycle();
                self.tell(Notice::news("the supply was cut and is back. Only retained values survived"));
            }
        }
    }

    /// Says so, and goes to the first error.
    pub(super) fn refuse_to_run(&mut self, what: &str, errors: &[Finding]) {
        let (Some(first), Some(workspace)) = (errors.first(), &mut self.workspace) else { return };
        workspace.go_to(first.place);
        workspace.editors.show_problems();
        self.tell(Notice::news(format!("{what}. At {}: {}", first.place, first.message)));
    }
}

fn theme_of(action: Action) -> Option<ThemePreference> {
    match action {
        Action::LightTheme => Some(ThemePreference::Light),
        Action::DarkTheme => Some(ThemePreference::Dark),
        Action::SystemTheme => Some(ThemePreference::System),
        _ => None,
    }
}
