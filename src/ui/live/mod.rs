//! What is running, if anything: the simulator or a device. Panels see either through one [`LiveView`].

mod recorder;
mod stepper;
mod view;

use std::sync::Arc;
use std::time::Duration;

use super::document::Document;
use crate::channel::Channel;
use crate::modbus::Route;
use crate::online::stepper::ControllerCommand;
use crate::online::{FieldPort, Job, Link, Status};
use crate::project::{DeviceKind, Project, RelayProject};
use crate::relay::{Command, Finding, Keystroke, Snapshot};
use crate::serve::FrontPanel;
use crate::sim::{Simulator, Stimulus, Timeline};
use crate::stepper::Switch;
use crate::stepper::registers::Mode as Runs;
use recorder::Recorder;

pub use recorder::Recording;
pub use view::{LiveView, SimulatorState};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Mode {
    #[default]
    Edit,
    Simulate,
    Online,
}

#[derive(Default)]
enum Activity {
    #[default]
    Editing,
    /// Holds the version of the document that the simulator runs.
    Simulating(Box<Simulator>, (u64, usize)),
    Monitoring(Recorder),
}

#[derive(Default)]
pub struct Live {
    activity: Activity,
    /// Stays open in every mode.
    pub link: Option<Link>,
    /// The real port that the simulator has been armed to use.
    field: Option<FieldPort>,
    /// The push button that is held down, and its level at rest.
    held: Option<(Channel, bool)>,
    /// At the emulated controller that the link leads to.
    pub front_panel: Option<FrontPanel>,
}

impl Live {
    pub fn mode(&self) -> Mode {
        match self.activity {
            Activity::Editing => Mode::Edit,
            Activity::Simulating(..) => Mode::Simulate,
            Activity::Monitoring(_) => Mode::Online,
        }
    }

    pub fn simulator(&mut self) -> Option<&mut Simulator> {
        match &mut self.activity {
            Activity::Simulating(simulator, _) => Some(simulator),
            _ => None,
        }
    }

    pub fn edit(&mut self) {
        self.begin(Activity::Editing);
    }

    pub fn monitor(&mut self) {
        if self.mode() != Mode::Online {
            self.begin(Activity::Monitoring(Recorder::new()));
        }
    }

    pub fn simulate(&mut self, document: &Document) -> Result<(), Vec<Finding>> {
        let simulator =
            Simulator::new(document.whole(), document.station(), jiff::ZonedDateTime::now().datetime())?;
        self.begin(Activity::Simulating(Box::new(simulator), document.version()));
        Ok(())
    }

    /// Paused where a test has left off.
    pub fn replay(&mut self, timeline: Timeline, document: &Document) {
        self.begin(Activity::Simulating(Box::new(Simulator::after(timeline)), document.version()));
    }

    pub fn recording(&self) -> Recording<'_> {
        match &self.activity {
            Activity::Editing => Recording::default(),
            Activity::Simulating(simulator, _) => {
                Recording { trace: Some(&simulator.timeline().trace), timeline: Some(simulator.timeline()) }
            }
            Activity::Monitoring(recorder) => Recording { trace: Some(&recorder.trace), timeline: None },
        }
    }

    pub fn record(&mut self, document: &Document, view: &LiveView) {
        if let Activity::Monitoring(recorder) = &mut self.activity {
            if recorder.version.replace(document.version()) != recorder.version {
                recorder.trace.follow(Channel::recorded(document.project()));
            }
            recorder.take_down(view);
        }
    }

    fn begin(&mut self, activity: Activity) {
        let _link_is_down = self.let_go();
        self.field = None;
        self.activity = activity;
    }

    pub fn arm_field(&mut self, route: Route) {
        if let Activity::Simulating(simulator, _) = &mut self.activity {
            simulator.with_port(true, |_| ());
            simulator.speed = 1.0;
            self.field = Some(FieldPort::open(route, |_| ()));
        }
    }

    pub fn has_field(&self) -> bool {
        self.field.is_some()
    }

    /// Returns once the outputs are off.
    pub fn disarm_field(&mut self) {
        if let (Some(port), Some(simulator)) = (self.field.take(), self.simulator()) {
            simulator.with_port(false, |machine| port.close(machine));
        }
    }

    /// Lets real time pass. An edit that the simulator cannot run ends the simulation.
    pub fn advance(&mut self, document: &Document, real: Duration) -> Result<(), Vec<Finding>> {
        let Activity::Simulating(simulator, version) = &mut self.activity else { return Ok(()) };
        if std::mem::replace(version, document.version()) != *version
            && let Err(errors) = simulator.update(document.whole(), document.station())
        {
            self.edit();
            return Err(errors);
        }
        simulator.debugger = document.debugger();
        let mut exchange = |simulator: &mut Simulator| {
            let is_real_time = !simulator.paused && simulator.speed == 1.0;
            self.field.as_mut().is_none_or(|port| {
                simulator.with_port(true, |machine| port.exchange(machine, is_real_time)) != Some(false)
            })
        };
        if exchange(simulator) {
            simulator.advance(real);
            exchange(simulator);
        }
        Ok(())
    }

    pub fn view(&self, document: Option<&Document>) -> LiveView {
        let link = self.link.as_ref().map(|link| (link.connection.endpoint.to_string(), link.status()));
        let traffic = self.link.as_ref().map(|link| {
            (
                link.traffic().clone(),
                (link.connection.kind == DeviceKind::Relay).then(|| link.connection.map.clone()),
            )
        });
        let (mut view, stepper) = (
            LiveView { mode: self.mode(), traffic, ..LiveView::default() },
            document.and_then(Document::stepper),
        );
        match (&self.activity, &link) {
            (Activity::Simulating(simulator, _), _) => {
                (view.snapshot, view.same_program) = (Some(Arc::new(simulator.snapshot())), true);
                view.stepper = simulator.timeline().stepper().map(|machine| Arc::new(machine.snapshot()));
                view.simulator = Some(SimulatorState {
                    time: simulator.time(),
                    paused: simulator.paused,
                    speed: simulator.speed,
                    period: simulator.timeline().period(),
                    broken_rule: simulator.broken_rule().map(str::to_owned),
                    condition: simulator.condition().map(|(text, is_true)| (text.to_owned(), is_true)),
                    is_rewound: simulator.timeline().is_rewound()
                        && simulator.time() < simulator.timeline().trace.end,
                    can_be_recorded: simulator.timeline().can_be_recorded(),
                    bus: simulator.bus().cloned().unwrap_or_default(),
                    records: simulator
                        .machine()
                        .into_iter()
                        .flat_map(|machine| machine.records())
                        .copied()
                        .collect(),
                    field: self.field.as_ref().map(FieldPort::contacts),
                });
            }
            (Activity::Monitoring(_), Some((_, status @ Status { reading: Some(reading), .. }))) => {
                (view.snapshot, view.stale) = (Some(Arc::clone(&reading.snapshot)), status.stale_for());
                view.stepper =
                    status.stepper().map(|controller_state| Arc::clone(&controller_state.snapshot));
                view.same_program = match (status.stepper(), stepper) {
                    (Some(controller_state), Some((_, assembly))) => controller_state
                        .held
                        .as_deref()
                        .map_or(controller_state.setup.mode == Some(Runs::Program), |held| {
                            held == assembly.stored()
                        }),
                    (None, None) => {
                        status.is_vendor()
                            || reading
                                .project()
                                .zip(document.and_then(Document::relay))
                                .is_some_and(|(theirs, ours)| theirs.program.same_logic(&ours.program))
                    }
                    _ => false,
                };
            }
            (Activity::Monitoring(_), _) => view.snapshot = Some(Arc::new(Snapshot::unknown(false))),
            (Activity::Editing, _) => {}
        }
        if stepper.is_some() && view.snapshot.is_some() {
            view.stepper.get_or_insert_with(|| Arc::new(crate::stepper::Snapshot::unknown(false)));
        }
        LiveView { link, ..view }
    }

    /// Goes to the simulator while simulating, and otherwise to the device.
    pub fn send(&mut self, command: Command) -> Result<(), String> {
        match (&mut self.activity, &self.link) {
            (Activity::Simulating(simulator, _), _) => simulator.stimulate(Stimulus::Relay(command)),
            (_, Some(link)) => link.submit(Job::Command(command)).map_err(|why| why.to_string()),
            (_, None) => Err("nothing is running. Simulate, or connect to a device".to_owned()),
        }
    }

    fn write(&mut self, input: Channel, level: bool) -> Result<(), String> {
        match Stimulus::write(input, level.into()) {
            Stimulus::Relay(command) => self.send(command),
            Stimulus::Stepper(command) => self.order(ControllerCommand::Command(command)),
            _ => Ok(()),
        }
    }

    pub fn operate(&mut self, document: &Document, input: Channel) -> Result<(), String> {
        let (view, project) = (self.view(Some(document)), document.project());
        let name = input.label(project);
        // The level at rest, if it is a push button.
        let rest = match (input, project) {
            (Channel::Bit(address), _) if view.is_forced(address) => {
                return Err(format!("{name} is forced. Release it first"));
            }
            (Channel::Bit(address), Project::Relay(project)) => {
                project.is_push_button(address).then(|| project.switch(address).normally_closed)
            }
            (Channel::Stepper(probe), Project::Stepper(project)) => {
                (project.program.switches.get(&probe.address) == Some(&Switch::Momentary)).then_some(false)
            }
            _ => None,
        };
        let on = view.channel(input).ok_or_else(|| format!("the state of {name} is not known yet"))? != 0;
        let Some(rest) = rest else { return self.write(input, !on) };
        // On a device, letting go must never undo what another hand is doing, such as pressing a stop button.
        if view.mode == Mode::Online && rest != on {
            let state = if rest { "normally closed but already off" } else { "already on" };
            return Err(format!("{name} is {state}. Right-click to toggle it"));
        }
        self.let_go()?;
        self.push(input, !rest, true)?;
        self.held = Some((input, rest));
        Ok(())
    }

    /// In the simulator, what the keys change in the program becomes an edit of the document.
    pub fn press(&mut self, document: &mut Document, stroke: Keystroke) -> Result<(), String> {
        self.let_go()?;
        match &mut self.activity {
            Activity::Simulating(simulator, version) if *version == document.version() => {
                simulator.press(stroke);
                simulator.machine().into_iter().for_each(|machine| {
                    document.edit_as(|project: &mut RelayProject| project.program = machine.program().clone())
                });
                if std::mem::replace(version, document.version()) != *version {
                    simulator.adopt(document.whole());
                }
            }
            _ => self.send(Command::Press(stroke))?,
        }
        self.held = stroke.key.input().map(|input| (Channel::Bit(input), false));
        Ok(())
    }

    pub fn let_go(&mut self) -> Result<(), String> {
        let Some((input, rest)) = self.held.take() else { return Ok(()) };
        self.push(input, rest, false).map_err(|why| format!("{input} may still be pressed: {why}"))
    }

    fn push(&mut self, input: Channel, level: bool, down: bool) -> Result<(), String> {
        match self.simulator() {
            Some(simulator) => simulator.push(input, level, down),
            None => self.write(input, level)?,
        }
        Ok(())
    }
}
