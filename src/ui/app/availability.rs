//! When each action is possible, and whether it is on.

use egui::ThemePreference;

use super::App;
use crate::exchange::print::Section;
use crate::online::Status;
use crate::project::DeviceKind;
use crate::relay::fbd::NodeId;
use crate::ui::document::Picked;
use crate::ui::live::{LiveView, Mode};
use crate::ui::scene::action::{Action, ActionState};
use crate::ui::workspace::Tab;
use crate::ui::workspace::kinds::{owner_of, profile};

const DRAWING_IS_FIXED: &str = "Go back to Edit to change the drawing";

impl App {
    pub(super) fn action_state(&self, action: Action, live: &LiveView) -> ActionState {
        ActionState { obstacle: self.obstacle(action, live).err(), on: self.is_on(action, live) }
    }

    pub(super) fn obstacle(&self, action: Action, live: &LiveView) -> Result<(), &'static str> {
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
        let kind = workspace.map(|open| open.document.project().kind());
        if let Some(owner) = owner_of(action).filter(|&owner| kind.is_ok_and(|kind| kind != owner)) {
            return Err(profile(owner).only_for);
        }
        let relay =
            workspace.and_then(|open| open.document.relay().ok_or(profile(DeviceKind::Relay).only_for));
        let has_controller = status.is_ok_and(|status| status.stepper().is_some());
        let debugging = armed.and(need(
            live.controller().is_some_and(|controller_state| controller_state.debugger.is_some()),
            "Turn the debugger on first",
        ));
        let is_suspended = live.stepper.as_ref().is_some_and(|snapshot| snapshot.suspended.is_some());
        let is_other_kind =
            self.live.link.as_ref().is_some_and(|link| kind.is_ok_and(|kind| kind != link.connection.kind));
        match action {
            Download | Parameters | CompareDevice if is_other_kind => {
                Err("The link leads to another kind of device. Disconnect first")
            }
            ShowMotor | ShowTranslation | ExportList => workspace.map(drop),
            Translate => workspace.and(need(live.mode == Mode::Edit, DRAWING_IS_FIXED)),
            Breakpoint => workspace.and(shown).and(
                if live.controller().is_some_and(|controller_state| controller_state.debugger.is_some()) {
                    armed
                } else {
                    Ok(())
                },
            ),
            Halt => need(
                has_controller || (live.stepper.is_some() && live.mode == Mode::Simulate),
                "No motor is simulated or connected",
            ),
            Resume => need(is_suspended, "No program is suspended").and(if live.mode == Mode::Simulate {
                Ok(())
            } else {
                armed
            }),
            Pause if live.mode == Mode::Online && is_suspended => armed,
            Debug => workspace.and(need(live.controller().is_some(), "Go online first")).and(armed),
            Step if live.mode == Mode::Simulate => workspace.map(drop),
            Step | Pause if live.mode == Mode::Online && kind == Ok(DeviceKind::Stepper) => debugging,
            Step => workspace.and(Err("Simulate or go online first")),
            Run | Stop if live.mode == Mode::Online && has_controller => {
                need(live.is_local_device, "RUN/STOP is a switch on the controller. Move the switch")
            }
            Run | Stop if live.mode == Mode::Edit && has_controller => {
                Err("RUN/STOP is a switch on the controller. Move the switch")
            }
            Why => shown.and(need(live.mode != Mode::Edit, "Simulate or go online first")).and(need(
                workspace?.document.address().is_some_and(|address| address.kind().has_contact()),
                "Select a contact, a coil or a block that is on or off",
            )),
            RecordTest => {
                need(live.mode == Mode::Simulate, "Simulate first, and operate the inputs").and(need(
                    live.simulator.as_ref().is_some_and(|simulator| simulator.can_be_recorded),
                    "This run was changed meanwhile, or is too long. Press Edit, and simulate again",
                ))
            }
            Prove => need(
                !workspace?.document.project().checks().rules.is_empty(),
                "Add a rule in the Tests tab first",
            ),
            ShowComparison => {
                need(workspace?.editors.comparison.is_some(), "Compare with a file or a device first")
            }
            CompareDevice if status.is_err() => workspace.map(drop),
            CompareDevice => workspace.and(idle).map(drop),
            Versions => need(workspace?.document.file.is_some(), "Save the project first"),
            Compare | ShowTrace | ExportXml | ExportVendor | Routes => workspace.map(drop),
            Bridge => need(
                relay?.program.network.modules.iter().any(|module| module.is_bridge()),
                "Add a relay to the field modules first, in the Network tab",
            )
            .and(need(
                !workspace?
                    .document
                    .findings()
                    .iter()
                    .any(|finding| finding.is_error() && finding.place == crate::relay::Place::Network),
                "Mend the errors in the Network tab first",
            )),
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
                let other = other?;
                let keeps_drawing = || {
                    other
                        .stations()
                        .zip(history.project().stations())
                        .all(|(then, now)| then.same_drawing(now))
                };
                // The simulated keypad draws too, in STOP.
                let is_keyable = live.mode == Mode::Simulate
                    && relay.is_ok()
                    && live.snapshot.as_ref().is_some_and(|now| !now.running);
                need(live.mode == Mode::Edit || is_keyable || keeps_drawing(), DRAWING_IS_FIXED)
            }
            Comment if workspace?.document.project().has_list() => drawable,
            Comment if is_fbd && !matches!(picked?.node(), Some(NodeId::Comment(_))) => drawable,
            SelectAll | Comment => shown,
            Copy => shown.and(some_nodes),
            Rename => shown.and(need(
                workspace?.document.address().is_some() || workspace?.document.operand().is_some(),
                "Select something with an address first",
            )),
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
                let program = &relay?.program;
                let is_wire = matches!(picked?, &Picked::Pin(pin) if program.signal_at(pin).is_some());
                drawable.and(fbd).and(need(is_wire, "Select a wire or a label first"))
            }
            ExportCard => {
                need(relay?.program.network.ethernet.0[0].is_some(), "Give the station an IP address first")
            }
            ArmField => {
                need(relay?.program.uses_field_port(), "The program has no field module and no MU block")
                    .and(need(live.mode == Mode::Simulate, "Simulate first"))
            }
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
            Connect | LocalDevice => need(status.is_err(), "Disconnect first"),
            New | NewFbd | NewStepper | Reference | Open | Quit | VendorKeys | LightTheme | DarkTheme
            | SystemTheme | Palette | Shortcuts | About | Module => Ok(()),
        }
    }

    pub(super) fn is_on(&self, action: Action, live: &LiveView) -> bool {
        let running = live.snapshot.as_ref().filter(|_| live.is_current()).map(|snapshot| snapshot.running);
        let tab = self.workspace.as_ref().map(|workspace| workspace.editors.tab);
        match action {
            Action::VendorKeys => self.preferences.vendor_keys,
            Action::Edit => tab.is_some() && live.mode == Mode::Edit,
            Action::Simulate => live.mode == Mode::Simulate,
            Action::Online => live.mode == Mode::Online,
            Action::Pause => {
                live.simulator.as_ref().is_some_and(|simulator| simulator.paused)
                    || live.stepper.as_ref().is_some_and(|snapshot| snapshot.suspended.is_some())
            }
            Action::Debug => {
                live.controller().is_some_and(|controller_state| controller_state.debugger.is_some())
            }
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
}

pub fn theme_of(action: Action) -> Option<ThemePreference> {
    match action {
        Action::LightTheme => Some(ThemePreference::Light),
        Action::DarkTheme => Some(ThemePreference::Dark),
        Action::SystemTheme => Some(ThemePreference::System),
        _ => None,
    }
}
