//! Orders for a stepper controller, whether it is simulated, emulated or real.

use super::{Activity, Live};
use crate::online::stepper::Order;
use crate::online::{Job, StepperJob};
use crate::project::DeviceKind;
use crate::sim::{Act, Simulator};
use crate::stepper::table::Drive;
use crate::stepper::{Command, Kind, Probe, Width, special};

/// What no wire reaches: the switch, the terminals and the potentiometers.
fn takes_a_hand(command: Command) -> bool {
    match command {
        Command::Write(Probe { address, width: Width::Bit }, _) => {
            address.kind() == Kind::X && usize::from(address.number()) < special::INPUTS
        }
        Command::Write(probe, _) => special::POTENTIOMETERS.contains(&probe.address),
        _ => matches!(command, Command::Switch(_)),
    }
}

fn simulate(simulator: &mut Simulator, order: Order) -> Result<(), String> {
    match order {
        Order::Command(command) => return simulator.act(Act::Stepper(command)),
        Order::Jog(jog) => {
            return jog.commands().into_iter().try_for_each(|command| simulator.act(Act::Stepper(command)));
        }
        Order::Suspend => simulator.paused = true,
        Order::Resume => {
            simulator.resume();
            simulator.paused = false;
        }
        Order::Step => simulator.step(),
        _ => return Err("that is for a controller on a link".to_owned()),
    }
    Ok(())
}

impl Live {
    /// Stops whatever motor there is, simulated or on the link, and suspends its program.
    pub fn halt(&mut self) -> Result<(), String> {
        if let Some(simulator) = self.simulator().filter(|simulator| simulator.timeline().stepper().is_some())
        {
            // In STOP the motor is released already, and refuses every command.
            let _is_in_stop = simulator
                .act(Act::Stepper(Command::Motor(Drive::HardStop)))
                .and_then(|()| simulator.act(Act::Suspend(true)));
        }
        let link = self.link.as_ref().filter(|link| link.connection.kind == DeviceKind::Stepper);
        link.map_or(Ok(()), |link| link.submit(Job::Stepper(StepperJob::Halt)).map_err(|why| why.to_string()))
    }
    pub fn order(&mut self, order: Order) -> Result<(), String> {
        let is_of_program = matches!(
            order,
            Order::Command(Command::Switch(_) | Command::Write(..) | Command::Motor(_))
                | Order::Jog(_)
                | Order::Suspend
                | Order::Resume
                | Order::Step
        );
        match (&mut self.activity, &self.link, &self.hand, order) {
            (Activity::Simulating(simulator, _), ..) if is_of_program => simulate(simulator, order),
            (_, _, Some(hand), Order::Command(command)) if takes_a_hand(command) => hand.apply(command),
            (_, Some(link), ..) => {
                link.submit(Job::Stepper(StepperJob::Order(order))).map_err(|why| why.to_string())
            }
            _ => Err("no stepper controller is connected".to_owned()),
        }
    }
}
