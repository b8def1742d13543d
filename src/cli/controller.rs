//! `rungsmith controller`

use super::link::RouteOptions;
use super::make::Make;
use super::stepper::{Memory, Session, backups};
use super::{Failure, Outcome};
use crate::online::stepper::{Bus, Order};
use crate::stepper::registers::{Mode, Parity, Port};
use crate::stepper::table::Drive;
use crate::stepper::{Command, Model};

#[derive(clap::Args)]
pub struct Manage {
    #[command(subcommand)]
    task: Task,
}

#[derive(clap::Subcommand)]
enum Task {
    /// Stop the motor at once, and hold it. The program may start it again
    Halt(RouteOptions),
    /// Choose what it does in RUN
    Use {
        mode: Mode,
        #[command(flatten)]
        link: RouteOptions,
    },
    /// Set its RS-485 port, for after the next reboot. What is omitted stays
    Port {
        #[arg(long, value_name = "N")]
        new_id: Option<u8>,
        #[arg(long, value_name = "N")]
        new_baud: Option<u32>,
        #[arg(long, value_name = "PARITY")]
        new_parity: Option<Parity>,
        #[arg(long, value_name = "FRAMING", value_parser = ["rtu", "ascii"])]
        new_framing: Option<String>,
        #[command(flatten)]
        link: RouteOptions,
    },
    /// Restart it
    Reboot(RouteOptions),
    /// Protect a program against reading. Only erasing it lifts that
    Protect(OfArea),
    /// Erase a program, and lift its protection
    Erase(OfArea),
}

#[derive(clap::Args)]
struct OfArea {
    #[command(flatten)]
    memory: Memory,
    #[command(flatten)]
    link: RouteOptions,
}

impl Manage {
    pub(super) fn run(self) -> Outcome {
        let (Task::Halt(link)
        | Task::Reboot(link)
        | Task::Use { link, .. }
        | Task::Port { link, .. }
        | Task::Protect(OfArea { link, .. })
        | Task::Erase(OfArea { link, .. })) = &self.task;
        let model = if let Some(Make::Stepper(model)) = link.model { model } else { Model::Small };
        let mut session = Session::open(link, model)?;
        match &self.task {
            Task::Halt(_) => session.obey(Order::Command(Command::Motor(Drive::HardStop))),
            Task::Use { mode, .. } => session.obey(Order::SetMode(*mode)),
            Task::Reboot(_) => session.obey(Order::Reboot),
            Task::Protect(OfArea { memory, .. }) => session.obey(Order::Protect(memory.transfer(model).area)),
            Task::Erase(OfArea { memory, .. }) => {
                let copy = session.controller.erase(
                    &mut Bus(&mut session.client),
                    memory.transfer(model),
                    &backups(),
                )?;
                say!(
                    "erased{}",
                    copy.map(|path| format!(". The old program is in {}", path.display()))
                        .unwrap_or_default()
                );
                Ok(())
            }
            Task::Port { new_id, new_baud, new_parity, new_framing, .. } => {
                let old = session.controller.standing().setup.port.unwrap_or(Port::FACTORY);
                let port = Port {
                    is_rtu: new_framing.as_ref().map_or(old.is_rtu, |framing| framing == "rtu"),
                    baud: new_baud.unwrap_or(old.baud),
                    parity: new_parity.unwrap_or(old.parity),
                    id: new_id.unwrap_or(old.id),
                };
                Port::of_words(port.is_rtu, port.words()).ok_or_else(|| {
                    Failure::Usage(format!(
                        "the ID is 1 to 247, and the baud rate one of {:?}",
                        crate::stepper::registers::BAUD_RATES
                    ))
                })?;
                session.obey(Order::SetPort(port))?;
                say!("after its next reboot, its RS-485 port has {port}");
                Ok(())
            }
        }
    }
}
