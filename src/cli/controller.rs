//! `rungsmith controller`

use std::path::PathBuf;

use super::link::RouteOptions;
use super::make::Make;
use super::progress::with_bar;
use super::stepper::{Memory, Session, backups};
use super::{Failure, Outcome, tell};
use crate::online::stepper::{ControllerBus, ControllerCommand, Halt};
use crate::stepper::Model;
use crate::stepper::registers::{Mode, Parity, Port};

#[derive(clap::Args)]
pub struct Manage {
    #[command(subcommand)]
    task: Task,
}

#[derive(clap::Subcommand)]
enum Task {
    /// Stop the motor at once, and hold it. Outputs stay as they are, and this is no emergency stop
    Halt {
        /// Suspend the program too, so that it cannot start the motor again until `controller resume`
        #[arg(long)]
        suspend: bool,
        #[command(flatten)]
        link: RouteOptions,
    },
    /// Let a suspended program go on, and turn the debugger off. The motor may start
    Resume(RouteOptions),
    /// Put back a backup word for word, without checking it
    Restore {
        /// The .il file that a download or an erase has named
        backup: PathBuf,
        #[command(flatten)]
        area: OfArea,
    },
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
        let (Task::Halt { link, .. }
        | Task::Resume(link)
        | Task::Restore { area: OfArea { link, .. }, .. }
        | Task::Reboot(link)
        | Task::Use { link, .. }
        | Task::Port { link, .. }
        | Task::Protect(OfArea { link, .. })
        | Task::Erase(OfArea { link, .. })) = &self.task;
        let model = if let Some(Make::Stepper(model)) = link.model { model } else { Model::Small };
        let session = || Session::open(link, model);
        match &self.task {
            Task::Halt { suspend, .. } => {
                let halt = if *suspend { Halt::MotorAndProgram } else { Halt::Motor };
                say!("{}", halt.send(None, &link.endpoint_for(Make::Stepper(model)), tell)?);
                Ok(())
            }
            Task::Resume(_) => session()?.obey(ControllerCommand::Resume),
            Task::Use { mode, .. } => session()?.obey(ControllerCommand::SetMode(*mode)),
            Task::Reboot(_) => session()?.obey(ControllerCommand::Reboot),
            Task::Protect(OfArea { memory, .. }) => {
                session()?.obey(ControllerCommand::Protect(memory.transfer(model).area))
            }
            Task::Erase(OfArea { memory, .. }) => {
                let Session { client, controller } = &mut session()?;
                say!("{}", controller.erase(&mut ControllerBus(client), memory.transfer(model), &backups())?);
                Ok(())
            }
            Task::Restore { backup, area } => {
                let how = area.memory.transfer(model);
                let stored = how.read_backup(backup).map_err(Failure::Usage)?;
                let Session { client, controller } = &mut session()?;
                say!(
                    "{}",
                    with_bar(|observer| controller.restore(
                        &mut ControllerBus(client),
                        how,
                        &stored,
                        &backups(),
                        observer
                    ))?
                );
                Ok(())
            }
            Task::Port { new_id, new_baud, new_parity, new_framing, .. } => {
                let mut session = session()?;
                let old = session.controller.controller_state().setup.port.unwrap_or(Port::FACTORY);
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
                session.obey(ControllerCommand::SetPort(port))?;
                say!("after its next reboot, its RS-485 port has {port}");
                Ok(())
            }
        }
    }
}
