//! What is running, if anything: the simulator or a device. Panels see either through one [`LiveView`].

use std::cell::RefCell;
use std::collections::BTreeSet;
use std::sync::Arc;
use std::time::Duration;

use super::document::Document;
use crate::diagram;
use crate::modbus::{Route, Traffic};
use crate::online::{Contact, FieldPort, Job, Link, Nature, Status};
use crate::project::Project;
use crate::relay::blocks::{Scale, output};
use crate::relay::hmi::Lcd;
use crate::relay::network::FieldModule;
use crate::relay::registers::Map;
use crate::relay::{Address, Command, Finding, Item, Keystroke, Kind, Record, Snapshot, Value};
use crate::sim::{Bus, Simulator};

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
    Monitoring,
}

#[derive(Default)]
pub struct Live {
    activity: Activity,
    /// Stays open in every mode.
    pub link: Option<Link>,
    /// The real port that the simulator has been armed to use.
    field: Option<FieldPort>,
    /// The push button that is held down, and its level at rest.
    held: Option<(Address, bool)>,
}

pub struct SimulatorState {
    pub time: Duration,
    pub paused: bool,
    pub speed: f64,
    pub broken_rule: Option<String>,
    pub bus: Bus,
    pub records: Vec<Record>,
    /// While field I/O is armed.
    pub field: Option<Vec<(FieldModule, Contact)>>,
}

/// The live values of one frame.
#[derive(Default)]
pub struct LiveView {
    pub mode: Mode,
    pub snapshot: Option<Arc<Snapshot>>,
    /// Whether the snapshot is of the program on the screen. Of a vendor's relay, that can only be assumed.
    pub same_program: bool,
    /// The age of a snapshot that can no longer be taken for the present.
    pub stale: Option<Duration>,
    pub simulator: Option<SimulatorState>,
    /// Where the link leads, and how it is.
    pub link: Option<(String, Status)>,
    pub traffic: Option<(Traffic, Arc<Map>)>,
    /// All that has been looked at in this frame, which is what a device is asked for.
    pub shown: RefCell<BTreeSet<Item>>,
}

impl LiveView {
    pub fn status(&self) -> Option<&Status> {
        self.link.as_ref().map(|(_, status)| status)
    }

    /// Whether there are values, and they can be taken for the present.
    pub fn is_current(&self) -> bool {
        match self.mode {
            Mode::Edit => false,
            Mode::Simulate => true,
            Mode::Online => {
                self.stale.is_none() && self.status().is_some_and(|status| status.reading.is_some())
            }
        }
    }

    /// Of the device that is being watched.
    pub fn nature(&self) -> Option<&Nature> {
        self.status().filter(|_| self.mode == Mode::Online)?.nature()
    }

    pub fn is_vendor(&self) -> bool {
        matches!(self.nature(), Some(Nature::Vendor(_)))
    }

    pub fn for_drawing(&self) -> Option<diagram::Live<'_>> {
        Some(diagram::Live {
            snapshot: self.snapshot.as_ref()?,
            same_program: self.same_program,
            shown: &self.shown,
        })
    }

    fn showing(&self, item: Item) -> Option<&Snapshot> {
        let snapshot = self.snapshot.as_deref()?;
        self.shown.borrow_mut().insert(item);
        Some(snapshot)
    }

    pub fn clock(&self) -> Option<jiff::civil::DateTime> {
        self.showing(Item::Clock)?.clock
    }

    pub fn display(&self) -> Option<&Lcd> {
        self.showing(Item::Display)?.display.as_ref()
    }

    pub fn bit(&self, address: Address) -> Option<bool> {
        // In another program a block's number means something else.
        self.showing(Item::Bit(address))?
            .bit(address)
            .filter(|_| self.same_program || address.kind() != Kind::B)
    }

    pub fn number(&self, address: Address) -> Option<i32> {
        self.showing(Item::Number(address))?.number(address)
    }

    pub fn is_forced(&self, address: Address) -> bool {
        self.snapshot.as_ref().is_some_and(|snapshot| snapshot.is_forced(address))
    }

    /// The units of a value are those of the program that runs, which may not be the one on the screen.
    pub fn scale(&self, own: &Project, address: Address) -> Scale {
        let mode = Address::OUTPUT_MODES.plus(address.number() - 1).filter(|_| address.kind() == Kind::AQ);
        if let Some(mode) = mode.and_then(|register| self.number(register)) {
            return output::scale(mode);
        }
        match self.nature() {
            Some(Nature::Soft { project, .. }) => {
                project.as_ref().map_or(Scale::PLAIN, |project| project.scale(address))
            }
            Some(Nature::Vendor(_)) | None => own.scale(address),
        }
    }

    /// Such as `on, forced`, or `off, 2.5 s, as of 12 s ago`.
    pub fn described(&self, own: &Project, address: Address) -> String {
        let kind = address.kind();
        let bit = kind.has_contact().then(|| self.bit(address).map(|on| Value::Bit(on).to_string()));
        let number =
            kind.has_value().then(|| self.number(address).map(|raw| self.scale(own, address).format(raw)));
        let parts = bit.into_iter().chain(number).map(|part| part.unwrap_or_else(|| "unknown".to_owned()));
        let forced = self.is_forced(address).then(|| "forced".to_owned());
        let age = self.stale.map(|age| format!("as of {} s ago", age.as_secs()));
        let is_inferred = self.snapshot.as_ref().is_some_and(|snapshot| snapshot.inferred.contains(&address));
        parts
            .chain(forced)
            .chain(is_inferred.then(|| "inferred".to_owned()))
            .chain(age)
            .collect::<Vec<_>>()
            .join(", ")
    }
}

impl Live {
    pub fn mode(&self) -> Mode {
        match self.activity {
            Activity::Editing => Mode::Edit,
            Activity::Simulating(..) => Mode::Simulate,
            Activity::Monitoring => Mode::Online,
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
        self.begin(Activity::Monitoring);
    }

    pub fn simulate(&mut self, document: &Document) -> Result<(), Vec<Finding>> {
        let simulator =
            Simulator::new(document.whole(), document.station(), jiff::ZonedDateTime::now().datetime())?;
        self.begin(Activity::Simulating(Box::new(simulator), document.version()));
        Ok(())
    }

    fn begin(&mut self, activity: Activity) {
        let _link_is_down = self.let_go();
        self.field = None;
        self.activity = activity;
    }

    pub fn arm_field(&mut self, route: Route) {
        if let Activity::Simulating(simulator, (_, station)) = &mut self.activity {
            (simulator.bus_mut().lent, simulator.speed) = (Some(*station), 1.0);
            self.field = Some(FieldPort::open(route, |_| ()));
        }
    }

    pub fn has_field(&self) -> bool {
        self.field.is_some()
    }

    /// Returns once the outputs are off.
    pub fn disarm_field(&mut self) {
        if let (Some(port), Some(simulator)) = (self.field.take(), self.simulator()) {
            simulator.bus_mut().lent = None;
            port.close(simulator.machine_mut());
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
        let mut exchange = |simulator: &mut Simulator| {
            let is_real_time = !simulator.paused && simulator.speed == 1.0;
            self.field.as_mut().is_none_or(|port| port.exchange(simulator.machine_mut(), is_real_time))
        };
        if exchange(simulator) {
            simulator.advance(real);
            exchange(simulator);
        }
        Ok(())
    }

    pub fn view(&self, project: Option<&Project>) -> LiveView {
        let link = self.link.as_ref().map(|link| (link.connection.endpoint.to_string(), link.status()));
        let traffic = self.link.as_ref().map(|link| (link.traffic().clone(), link.connection.map.clone()));
        let mut view = LiveView { mode: self.mode(), traffic, ..LiveView::default() };
        match (&self.activity, &link) {
            (Activity::Simulating(simulator, _), _) => {
                (view.snapshot, view.same_program) = (Some(Arc::new(simulator.snapshot())), true);
                view.simulator = Some(SimulatorState {
                    time: simulator.time(),
                    paused: simulator.paused,
                    speed: simulator.speed,
                    broken_rule: simulator.broken_rule().map(str::to_owned),
                    bus: simulator.bus().clone(),
                    records: simulator.machine().records().iter().copied().collect(),
                    field: self.field.as_ref().map(FieldPort::contacts),
                });
            }
            (Activity::Monitoring, Some((_, status @ Status { reading: Some(reading), .. }))) => {
                (view.snapshot, view.stale) = (Some(Arc::clone(&reading.snapshot)), status.stale_for());
                let both = reading.project().zip(project);
                view.same_program = status.is_vendor()
                    || both.is_some_and(|(theirs, ours)| theirs.program.same_logic(&ours.program));
            }
            (Activity::Monitoring, _) => view.snapshot = Some(Arc::new(Snapshot::unknown(false))),
            (Activity::Editing, _) => {}
        }
        LiveView { link, ..view }
    }

    /// Goes to the simulator while simulating, and otherwise to the device.
    pub fn send(&mut self, command: Command) -> Result<(), String> {
        match (&mut self.activity, &self.link) {
            (Activity::Simulating(simulator, _), _) => {
                simulator.apply(command).map_err(|why| why.to_string())
            }
            (_, Some(link)) => link.submit(Job::Command(command)).map_err(|why| why.to_string()),
            (_, None) => Err("nothing is running. Simulate, or connect to a device".to_owned()),
        }
    }

    pub fn operate(&mut self, project: &Project, input: Address) -> Result<(), String> {
        let view = self.view(Some(project));
        if view.is_forced(input) {
            return Err(format!("{} is forced. Release it first", project.label(input)));
        }
        let on = view.bit(input).ok_or_else(|| format!("the state of {input} is not known yet"))?;
        if !project.is_push_button(input) {
            return self.send(Command::Write(input, Value::Bit(!on)));
        }
        let rest = project.switch(input).normally_closed;
        // On a device, letting go must never undo what another hand is doing, such as pressing a stop button.
        if view.mode == Mode::Online && rest != on {
            let state = if rest { "normally closed but already off" } else { "already on" };
            return Err(format!("{} is {state}. Right-click to toggle it", project.label(input)));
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
                document.edit(|project| project.program = simulator.program().clone());
                *version = document.version();
            }
            _ => self.send(Command::Press(stroke))?,
        }
        self.held = stroke.key.input().map(|input| (input, false));
        Ok(())
    }

    pub fn let_go(&mut self) -> Result<(), String> {
        let Some((input, rest)) = self.held.take() else { return Ok(()) };
        self.push(input, rest, false).map_err(|why| format!("{input} may still be pressed: {why}"))
    }

    fn push(&mut self, input: Address, level: bool, down: bool) -> Result<(), String> {
        match self.simulator() {
            Some(simulator) => simulator.push(input, level, down),
            None => self.send(Command::Write(input, Value::Bit(level)))?,
        }
        Ok(())
    }
}
