//! Moves the motor by hand. The program shares the driver's registers, so it is suspended while they are written.

use super::Controller;
use super::bus::ControllerBus;
use crate::modbus::Table::{Holding, InputRegisters, Inputs};
use crate::online::Error;
use crate::stepper::Command;
use crate::stepper::motor::{BUSY_FOR_MOVES, Jog};
use crate::stepper::registers::{DEBUG, MOTOR_COMMAND, MOTOR_STATUS};

fn refusal(why: &str) -> Error {
    Error::Declined(format!("the jog was not sent, because {why}"))
}

impl ControllerBus<'_> {
    /// A program must not be suspended while it watches over a moving motor.
    fn require_rest(&mut self) -> Result<(), Error> {
        let [status] = self.words(InputRegisters, MOTOR_STATUS)?;
        if i32::from(status) & BUSY_FOR_MOVES == 0 {
            Ok(())
        } else {
            Err(refusal("the motor is moving. Stop it first"))
        }
    }
}

impl Controller {
    /// It gives up before its next request once `go_on` says so.
    pub(super) fn jog(
        &mut self,
        bus: &mut ControllerBus,
        jog: Jog,
        go_on: &dyn Fn() -> bool,
    ) -> Result<(), Error> {
        let state = bus.state()?;
        if !state.is_running {
            return Err(refusal("the motor obeys only while the switch is at RUN"));
        }
        bus.require_rest()?;
        if state.suspended.is_some() || state.fault.is_some() {
            return self.start_move(bus, jog, go_on);
        }
        let was_debugging = bus.bit(Inputs, DEBUG)?;
        let outcome = (bus.set(DEBUG, true).and_then(|()| bus.set(DEBUG + 1, true)))
            .and_then(|()| bus.await_suspension())
            .and_then(|_| bus.require_rest())
            .and_then(|()| self.start_move(bus, jog, go_on));
        let resumed = if was_debugging { bus.set(DEBUG + 2, false) } else { bus.set(DEBUG, false) }
            .and_then(|()| bus.set(DEBUG + 1, false));
        resumed
            .map_err(|why| why.leaving("the program was suspended for the jog and may still be, so its limit switches may not act. The motor goes at most the jog's distance"))
            .and(outcome)
    }

    fn start_move(
        &mut self,
        bus: &mut ControllerBus,
        jog: Jog,
        go_on: &dyn Fn() -> bool,
    ) -> Result<(), Error> {
        for command in jog.commands().into_iter().take_while(|_| go_on()) {
            if matches!(command, Command::Motor(_)) && bus.words(Holding, MOTOR_COMMAND)? != [Jog::COMMAND] {
                return Err(refusal("something else has changed the command in D376"));
            }
            self.command(bus, command)?;
        }
        Ok(())
    }
}
