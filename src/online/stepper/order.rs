//! What a stepper controller can be told.

use jiff::civil::DateTime;

use super::Controller;
use super::bus::ControllerBus;
use crate::modbus::Table::{Coils, Holding};
use crate::online::Error;
use crate::stepper::motor::Jog;
use crate::stepper::registers::*;
use crate::stepper::table::Drive;
use crate::stepper::{Command, Debugger, Kind, Width, special};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ControllerCommand {
    Command(Command),
    Jog(Jog),
    /// Turns the debugger on with these breakpoints, or off, which lets the program go on.
    Debug(Option<Debugger>),
    Suspend,
    Resume,
    Step,
    ClearErrors,
    SetMode(Mode),
    SetPort(Port),
    Reboot,
    Protect(Area),
}

impl ControllerCommand {
    pub fn is_stop(self) -> bool {
        matches!(self, Self::Command(Command::Motor(drive)) if !matches!(drive, Drive::Spin | Drive::Torque))
    }

    /// A stop that moves nothing needs no arming. Letting the shaft go may drop a load, and does.
    pub fn is_safe(self) -> bool {
        matches!(self, Self::Command(Command::Motor(Drive::HardStop | Drive::SlowStop)))
    }
}

impl Controller {
    /// A jog gives up before its next request once `go_on` says so.
    pub fn obey(
        &mut self,
        bus: &mut ControllerBus,
        order: ControllerCommand,
        go_on: &dyn Fn() -> bool,
    ) -> Result<(), Error> {
        self.is_outdated = true;
        self.is_halted &= !matches!(
            order,
            ControllerCommand::Resume | ControllerCommand::Step | ControllerCommand::Debug(None)
        );
        match order {
            ControllerCommand::Command(command) => self.command(bus, command),
            ControllerCommand::Jog(jog) => self.jog(bus, jog, go_on),
            ControllerCommand::Debug(debugger) => {
                for (coil, step) in (BREAKPOINT..).zip(debugger.unwrap_or_default().breakpoints) {
                    step.map_or(Ok(()), |step| bus.write(coil, &[step]))
                        .and_then(|()| bus.set(coil, step.is_some()))?;
                }
                if debugger.is_none() || self.debugger.is_none() {
                    bus.set(DEBUG + 2, false)?;
                }
                if debugger.is_none() || !bus.bit(crate::modbus::Table::Inputs, DEBUG)? {
                    bus.set(DEBUG + 1, false)?;
                }
                bus.set(DEBUG, debugger.is_some()).map(|()| self.debugger = debugger)
            }
            ControllerCommand::Suspend => bus.set(DEBUG + 1, true),
            // The debugger is on for the suspension alone.
            ControllerCommand::Resume if self.debugger.is_none() => {
                self.obey(bus, ControllerCommand::Debug(None), go_on)
            }
            ControllerCommand::Resume | ControllerCommand::Step => {
                bus.set(DEBUG + 2, order == ControllerCommand::Step).and_then(|()| bus.fire(DEBUG + 1, false))
            }
            ControllerCommand::ClearErrors => bus
                .set(ERROR_FLAGS, true)
                .and_then(|()| bus.write_operand(crate::stepper::Probe::of(special::ERRORS), 0)),
            ControllerCommand::SetMode(mode) => {
                bus.require_stop().and_then(|()| bus.write(MODE, &[mode as u16]))
            }
            ControllerCommand::SetPort(port) if port.format().is_none() => {
                Err(Error::Declined("Modbus ASCII needs a parity. Choose even or odd".to_owned()))
            }
            ControllerCommand::SetPort(port) => {
                bus.write(PORT, &port.words()).and_then(|()| bus.set(PORT, port.is_rtu))
            }
            // It may be gone before it has answered.
            ControllerCommand::Reboot => bus
                .fire(REBOOT_COIL, true)
                .or_else(|error| if error.is_of_link() { Ok(()) } else { Err(error) }),
            ControllerCommand::Protect(area) => bus.protect(area),
        }
    }

    pub(super) fn command(&mut self, bus: &mut ControllerBus, command: Command) -> Result<(), Error> {
        let refuse = |why: String| Err(Error::Declined(why));
        match command {
            Command::Switch(true) if let Some(warning) = Mode::warning(self.setup.1.mode, Area::Main) => {
                refuse(format!("RUN/STOP is a switch on the controller, and {warning}"))
            }
            Command::Switch(run) => refuse(format!(
                "RUN/STOP is a switch on the controller. Move the switch to {}",
                if run { "RUN" } else { "STOP" }
            )),
            Command::Feed(..) => refuse("only the simulator feeds pulses".to_owned()),
            Command::Write(probe, _)
                if special::is_read_only(probe.address)
                    || (probe.width == Width::Bit
                        && probe.address.kind() == Kind::X
                        && probe.address.number() < 8) =>
            {
                refuse(format!(
                    "{probe} is the {}, and cannot be written",
                    special::description(probe.address)
                ))
            }
            Command::Write(probe, raw) if ControllerBus::writable(probe).is_some() => {
                bus.write_operand(probe, raw)
            }
            Command::Write(probe, raw) => bus.with_window(|bus| bus.write_operand(probe, raw)),
            Command::Motor(Drive::Spin) => bus.fire(DRIVE, true),
            Command::Motor(drive) => bus.set(DRIVE + drive as u16, true),
            Command::SetClock(time) if !(2021..=2099).contains(&time.year()) => {
                refuse("the clock runs from 2021 to 2099".to_owned())
            }
            Command::SetClock(time) => {
                let fields = [
                    time.second(),
                    time.minute(),
                    time.hour(),
                    time.day(),
                    time.month(),
                    (time.year() % 100) as i8,
                ]
                .map(|field| field as u16);
                let set = bus
                    .set(CLOCK, false)
                    .and_then(|()| bus.write(CLOCK, &fields))
                    .and_then(|()| bus.set(CLOCK + 2, true))
                    .and_then(|()| bus.set(CLOCK + 1, true));
                set.and(bus.set(CLOCK, true))
            }
        }
    }
}

impl ControllerBus<'_> {
    /// `None` if it is no date, or if its registers have been frozen.
    pub fn clock(&mut self) -> Result<Option<DateTime>, Error> {
        let [second, minute, hour, day, month, year] =
            self.words(Holding, CLOCK)?.map(|word| i8::try_from(word).unwrap_or(-1));
        let time = DateTime::new(2000 + i16::from(year), month, day, hour, minute, second, 0).ok();
        Ok(time.filter(|_| year >= 0).filter(|_| self.bit(Coils, CLOCK).unwrap_or(false)))
    }
}
