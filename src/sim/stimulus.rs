//! What can be done to a simulated device between two scans.

use std::time::Duration;

use super::Behaviour;
use crate::channel::Channel;
use crate::modbus::Table;
use crate::project::Project;
use crate::project::listing::format_duration;
use crate::relay::{Command, Value};
use crate::stepper;
use crate::stepper::table::{Action, Op, Output};

const TIME: &str = "%Y-%m-%d %H:%M:%S";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stimulus {
    Relay(Command),
    Stepper(stepper::Command),
    /// Suspends a stepper controller's program while time goes on, or lets it go on.
    Suspend(bool),
    PowerCycle,
    Period(Duration),
    /// Connects the switches that the project declares for the simulator.
    Wire,
    /// How the emulated device with this ID behaves.
    Device(u8, Behaviour),
    SetCell(u8, (Table, u16), u16),
}

impl Stimulus {
    pub fn write(channel: Channel, raw: i32) -> Self {
        match channel {
            Channel::Bit(address) => Self::Relay(Command::Write(address, Value::Bit(raw != 0))),
            Channel::Number(address) => Self::Relay(Command::Write(address, Value::Number(raw))),
            Channel::Stepper(probe) => Self::Stepper(stepper::Command::Write(probe, raw)),
        }
    }

    /// The step of a test that does it.
    pub fn step(self, project: &Project) -> String {
        let name = |address| Channel::Bit(address).word(project);
        match self {
            Self::Relay(Command::Run) | Self::Stepper(stepper::Command::Switch(true)) => "run".to_owned(),
            Self::Relay(Command::Stop) | Self::Stepper(stepper::Command::Switch(false)) => "stop".to_owned(),
            Self::Relay(Command::Write(address, value)) => format!("set {} {value}", name(address)),
            Self::Relay(Command::Force(address, value)) => format!("force {} {value}", name(address)),
            Self::Relay(Command::Release(address)) => format!("release {}", name(address)),
            Self::Relay(Command::ReleaseAll) => "release".to_owned(),
            Self::Relay(Command::SetClock(time)) | Self::Stepper(stepper::Command::SetClock(time)) => {
                format!("clock {}", time.strftime(TIME))
            }
            Self::Relay(Command::Feed(input, hertz)) => format!("frequency {} {hertz}", name(input)),
            Self::Relay(Command::BreakSensor(input, broken)) => {
                format!("{} {}", if broken { "break" } else { "mend" }, name(input))
            }
            Self::Relay(Command::Press(stroke)) => format!("press {stroke}"),
            Self::Relay(Command::Fail(fault)) => {
                format!("error {}", fault.map_or("none", |fault| fault.name().trim_end_matches('.')))
            }
            Self::Stepper(stepper::Command::Write(probe, raw)) => {
                format!("set {} {}", Channel::Stepper(probe).word(project), probe.format(raw))
            }
            Self::Stepper(stepper::Command::Motor(drive)) => {
                format!("motor {}", Op::doing(Action::Output(Output::Motor(drive)), false).name)
            }
            Self::Stepper(stepper::Command::Feed(input, hertz)) => format!("frequency {input} {hertz}"),
            Self::Suspend(is_suspended) => if is_suspended { "suspend" } else { "resume" }.to_owned(),
            Self::PowerCycle => "power-cycle".to_owned(),
            Self::Period(period) => format!("period {}", format_duration(period)),
            Self::Wire => "wire".to_owned(),
            Self::Device(id, behaviour) => format!("device {id} {}", behaviour.word()),
            Self::SetCell(id, (Table::Coils, coil), level) => {
                format!("device {id} coil {coil} {}", Value::Bit(level != 0))
            }
            Self::SetCell(id, (_, register), word) => format!("device {id} register {register} {word}"),
        }
    }
}
