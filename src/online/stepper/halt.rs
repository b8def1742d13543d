//! Stops the motor. Nothing is read first, and it is repeated until the controller has acknowledged it.

use std::time::{Duration, Instant};

use super::bus::ControllerBus;
use crate::modbus::Table::{Holding, Inputs};
use crate::modbus::{self, COIL_ON, Client, Endpoint, Exception, Request};
use crate::online::Error;
use crate::stepper::registers::{DEBUG, DRIVE, MODE, Mode, SWITCH};
use crate::stepper::table::Drive;

const PATIENCE: Duration = Duration::from_secs(15);
const RETRY_PAUSE: Duration = Duration::from_millis(50);
const SUSPENSION_PAUSE: Duration = Duration::from_millis(10);
const SUSPENSION_TRIES: usize = 50;
const HARD_STOP: u16 = DRIVE + Drive::HardStop as u16;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Halt {
    /// The program may start it again.
    Motor,
    MotorAndProgram,
}

/// How a halt leaves the controller.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Halted {
    Motor,
    MotorAndProgram,
    /// It is in STOP, or its program has failed.
    NoProgramRuns,
    /// It is in RUN as a step and direction driver.
    FollowsPulses,
}

impl std::fmt::Display for Halted {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let what = match self {
            Self::Motor => "the motor is stopped, but the program may start it again",
            Self::MotorAndProgram => "the motor is stopped, and the program is suspended until you resume it",
            Self::NoProgramRuns => "the motor is stopped, and no program is running",
            Self::FollowsPulses => {
                "a stop was sent, but the controller follows step pulses, which may still turn the motor. Move the switch to STOP"
            }
        };
        write!(f, "{what}. Outputs stay as they are. This is no emergency stop")
    }
}

fn set_at_once(client: &mut Client, coil: u16) -> Result<(), Error> {
    client.write_at_once(&Request::WriteCoil { coil, value: COIL_ON }).map_err(Error::Link)
}

impl ControllerBus<'_> {
    /// After it has been told to suspend. Returns whether it has, and not merely no program that runs.
    pub(super) fn await_suspension(&mut self) -> Result<bool, Error> {
        for _ in 0..SUSPENSION_TRIES {
            match self.state()? {
                state if !state.is_running || state.fault.is_some() => return Ok(false),
                state if state.suspended.is_some() => return Ok(true),
                _ => self.0.rest(SUSPENSION_PAUSE),
            }
        }
        Err(Error::Declined("the controller's debugger did not suspend the program".to_owned()))
    }
}

impl Halt {
    /// One try. `is_stopped` is set once a stop has been acknowledged.
    pub(super) fn attempt(self, client: &mut Client, is_stopped: &mut bool) -> Result<Halted, Error> {
        set_at_once(client, HARD_STOP)?;
        *is_stopped = true;
        if self == Self::Motor {
            return Ok(Halted::Motor);
        }
        let suspended = set_at_once(client, DEBUG).and_then(|()| set_at_once(client, DEBUG + 1));
        // The program may have started the motor again before it was suspended.
        set_at_once(client, HARD_STOP)?;
        let mut bus = ControllerBus(client);
        let is_driver = bus.words(Holding, MODE)? == [Mode::Driver as u16];
        let is_in_run = bus.bit(Inputs, SWITCH)?;
        if is_driver || !is_in_run {
            // Left on, the debugger would hold the program at its next start.
            suspended.map_or(Ok(()), |()| bus.set(DEBUG + 1, false).and_then(|()| bus.set(DEBUG, false)))?;
            return Ok(if is_in_run { Halted::FollowsPulses } else { Halted::NoProgramRuns });
        }
        let is_suspended = suspended.and_then(|()| bus.await_suspension())?;
        set_at_once(client, HARD_STOP)?;
        Ok(if is_suspended { Halted::MotorAndProgram } else { Halted::NoProgramRuns })
    }

    /// It opens a connection of its own where `client` is missing or breaks. `on_trouble` hears of the first failure.
    pub fn send(
        self,
        mut client: Option<&mut Client>,
        endpoint: &Endpoint,
        on_trouble: impl FnOnce(&str),
    ) -> Result<Halted, Error> {
        let (started, mut is_stopped, mut on_trouble, mut own) =
            (Instant::now(), false, Some(on_trouble), None);
        loop {
            let outcome = match (&mut client, &mut own) {
                (Some(client), _) => self.attempt(client, &mut is_stopped),
                (_, Some(own)) => self.attempt(own, &mut is_stopped),
                _ => Client::open(endpoint)
                    .map_err(|why| Error::Link(why.into()))
                    .and_then(|opened| self.attempt(own.insert(opened), &mut is_stopped)),
            };
            let why = match outcome {
                Ok(halted) => return Ok(halted),
                Err(why) => why,
            };
            let is_final = matches!(
                why.of_link(),
                Some(modbus::Error::Refused(Exception::FUNCTION | Exception::ADDRESS | Exception::VALUE))
            );
            if is_final || started.elapsed() > PATIENCE {
                return Err(why.leaving(if is_stopped {
                    "the motor was stopped, but the program may not be suspended, and may have started it again. Move the switch to STOP"
                } else {
                    "the stop was NOT acknowledged, and the motor may still be turning. Stop it at the machine"
                }));
            }
            // A connection whose far end has lost its power looks merely silent for ever.
            if matches!(why.of_link(), Some(modbus::Error::Link(_)))
                || !matches!(endpoint.route, modbus::Route::Serial(_))
            {
                (client, own) = (None, None);
            }
            on_trouble
                .take()
                .into_iter()
                .for_each(|tell| tell("the stop is not acknowledged yet, and is being repeated"));
            std::thread::sleep(RETRY_PAUSE);
        }
    }
}
