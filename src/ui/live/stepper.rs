//! Orders for a stepper controller, whether it is simulated, emulated or real.

use super::{Activity, Live};
use crate::online::stepper::ControllerCommand;
use crate::online::{Job, StepperJob};
use crate::project::DeviceKind;
use crate::sim::{Simulator, Stimulus};
use crate::stepper::table::Drive;
use crate::stepper::{Command, Kind, Probe, Width, special};

/// What no wire reaches: the switch, the terminals and the potentiometers.
fn is_on_front_panel(command: Command) -> bool {
    match command {
        Command::Write(Probe { address, width: Width::Bit }, _) => {
            address.kind() == Kind::X && usize::from(address.number()) < special::INPUTS
        }
        Command::Write(probe, _) => special::POTENTIOMETERS.contains(&probe.address),
        _ => matches!(command, Command::Switch(_)),
    }
}

fn simulate(simulator: &mut Simulator, order: ControllerCommand) -> Result<(), String> {
    match order {
        ControllerCommand::Command(command) => return simulator.stimulate(Stimulus::Stepper(command)),
        ControllerCommand::Jog(jog) => {
            return jog
                .commands()
                .into_iter()
                .try_for_each(|command| simulator.stimulate(Stimulus::Stepper(command)));
        }
        ControllerCommand::Suspend => simulator.paused = true,
        ControllerCommand::Resume => {
            simulator.resume();
            simulator.paused = false;
        }
        ControllerCommand::Step => simulator.step(),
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
                .stimulate(Stimulus::Stepper(Command::Motor(Drive::HardStop)))
                .and_then(|()| simulator.stimulate(Stimulus::Suspend(true)));
        }
        let link = self.link.as_ref().filter(|link| link.connection.kind == DeviceKind::Stepper);
        link.map_or(Ok(()), |link| link.submit(Job::Stepper(StepperJob::Halt)).map_err(|why| why.to_string()))
    }
    pub fn order(&mut self, order: ControllerCommand) -> Result<(), String> {
        let is_of_program = matches!(
            order,
            ControllerCommand::Command(Command::Switch(_) | Command::Write(..) | Command::Motor(_))
                | ControllerCommand::Jog(_)
                | ControllerCommand::Suspend
                | ControllerCommand::Resume
                | ControllerCommand::Step
        );
        match (&mut self.activity, &self.link, &self.front_panel, order) {
            (Activity::Simulating(simulator, _), ..) if is_of_program => simulate(simulator, order),
            (_, _, Some(front_panel), ControllerCommand::Command(command)) if is_on_front_panel(command) => {
                front_panel.apply(command)
            }
            (_, Some(link), ..) => {
                link.submit(Job::Stepper(StepperJob::Order(order))).map_err(|why| why.to_string())
            }
            _ => Err("no stepper controller is connected".to_owned()),
        }
    }
}
