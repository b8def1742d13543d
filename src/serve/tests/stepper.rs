//! The stepper controller's driver against its emulator.

use tempfile::TempDir;

use crate::modbus::Table::{self, Coils, Holding, InputRegisters, Inputs};
use crate::modbus::{COIL_ON, Client, Repeat, Request};
use crate::online::Error;
use crate::online::stepper::state::ControllerState;
use crate::online::stepper::{Controller, ControllerBus, ControllerCommand, Downloaded, Transfer};
use crate::serve::EmulatedStepper;
use crate::stepper::motor::Jog;
use crate::stepper::registers::{Area, Mode, Parity, Port};
use crate::stepper::table::Drive;
use crate::stepper::{Assembly, Command, Debugger, Instruction, Layout, Model, Probe, Program, Source};
use crate::testing::eventually;

pub struct Desk {
    pub controller: Controller,
    pub client: Client,
    pub emulated: EmulatedStepper,
    pub folder: TempDir,
}

pub const MAIN: Transfer = Transfer { area: Area::Main, layout: Layout::Block, model: Model::Small };

pub fn steps(lines: &str) -> Vec<Instruction> {
    Assembly::of(&Program::new(Model::Small, Source::list(lines.split(';')))).steps
}

fn probe(name: &str) -> Probe {
    Probe::parse(name, str::parse).unwrap()
}

impl Desk {
    fn on(folder: TempDir) -> Self {
        let emulated = EmulatedStepper::start_local(folder.path()).unwrap();
        let mut client = Client::open(&emulated.listening.endpoint).unwrap();
        Self {
            controller: Controller::identify(&mut ControllerBus(&mut client)).unwrap(),
            client,
            emulated,
            folder,
        }
    }

    pub fn holding(lines: &str) -> Self {
        let mut desk = Self::on(tempfile::tempdir().unwrap());
        desk.download(MAIN, lines).unwrap();
        desk
    }

    pub fn running(lines: &str) -> Self {
        let desk = Self::holding(lines);
        desk.emulated.front_panel.apply(Command::Switch(true)).unwrap();
        desk
    }

    pub fn download(&mut self, how: Transfer, lines: &str) -> Result<Downloaded, Error> {
        self.controller.download(
            &mut ControllerBus(&mut self.client),
            how,
            &steps(lines),
            self.folder.path(),
            &mut |_| true,
        )
    }

    pub fn upload(&mut self, how: Transfer) -> Result<Vec<Instruction>, Error> {
        let project = self.controller.upload(&mut ControllerBus(&mut self.client), how, &mut |_| true)?;
        Ok(Assembly::of(&project.program).steps)
    }

    pub fn obey(&mut self, order: ControllerCommand) -> Result<(), Error> {
        self.controller.obey(&mut ControllerBus(&mut self.client), order, &|| true)
    }

    pub fn controller_state(&mut self) -> ControllerState {
        self.controller.read(&mut ControllerBus(&mut self.client), &[]).unwrap()
    }

    pub fn value(&mut self, name: &str) -> i32 {
        self.controller
            .read(&mut ControllerBus(&mut self.client), &[probe(name)])
            .unwrap()
            .snapshot
            .value(probe(name))
            .unwrap()
    }

    pub fn cells(&mut self, table: Table, start: u16, count: u16) -> Result<Vec<u16>, u8> {
        self.client.request(&Request::Read { table, start, count }, Repeat::Never).map_err(super::code)
    }

    fn fire(&mut self, coil: u16) -> Result<(), u8> {
        self.client
            .request(&Request::WriteCoil { coil, value: COIL_ON }, Repeat::Never)
            .map(drop)
            .map_err(super::code)
    }
}

#[test]
fn both_areas_take_a_program_by_block_or_line_and_keep_it_without_power() {
    let long = format!("LD X0; {} END", "INC D0@A1; DMOV K-70000 D2;".repeat(16));
    let mut desk = Desk::holding("END");
    for (area, layout, other) in
        [(Area::Main, Layout::Block, Layout::Line), (Area::Service, Layout::Line, Layout::Block)]
    {
        assert!(
            desk.download(Transfer { area, layout, ..MAIN }, &long)
                .unwrap()
                .warnings
                .iter()
                .all(|why| !why.contains("coding"))
        );
        assert_eq!(desk.upload(Transfer { area, layout: other, ..MAIN }).unwrap(), steps(&long));
    }
    drop(desk.emulated);
    assert_eq!(Desk::on(desk.folder).upload(MAIN).unwrap(), steps(&long));
}

#[test]
fn the_old_program_is_saved_before_it_is_erased() {
    let backup = Desk::holding("LD X1; OUT Y2; END");
    let (mut desk, expected) = (backup, "; model SMSD-1.5Modbus\nLD X1\nOUT Y2\nEND\n");
    assert_eq!(
        std::fs::read_to_string(desk.download(MAIN, "END").unwrap().backup.unwrap().path).unwrap(),
        expected
    );
}

#[test]
fn nothing_is_written_in_run_or_if_the_service_program_makes_no_sense() {
    let mut desk = Desk::running("NOP; END");
    assert!(matches!(desk.download(MAIN, "END"), Err(Error::SwitchAtRun)));
    assert_eq!(desk.fire(0xF003), Err(4));
    desk.emulated.front_panel.apply(Command::Switch(false)).unwrap();
    desk.download(Transfer { area: Area::Service, ..MAIN }, "ANB; END").unwrap();
    assert!(desk.download(MAIN, "END").err().unwrap().to_string().contains("nothing was written"));
    assert_eq!(desk.upload(MAIN).unwrap(), steps("NOP; END"));
}

#[test]
fn a_protected_program_is_neither_read_nor_replaced_until_it_is_erased() {
    let mut desk = Desk::holding("NOP; END");
    desk.obey(ControllerCommand::Protect(Area::Main)).unwrap();
    assert!(desk.upload(MAIN).unwrap_err().to_string().contains("protected"));
    assert!(desk.download(MAIN, "END").is_err());
    desk.controller.erase(&mut ControllerBus(&mut desk.client), MAIN, desk.folder.path()).unwrap();
    assert!(matches!(desk.upload(MAIN), Err(Error::NoProgram)));
}

#[test]
fn operands_are_at_the_addresses_of_appendix_a() {
    let mut desk = Desk::running("LD X10; OUT Y1; ADD D256 K1 D192; DMOV K70000 D357; END");
    ControllerBus(&mut desk.client).write(0x4000, &[41]).unwrap();
    desk.fire(0x2008).unwrap();
    eventually(|| desk.cells(InputRegisters, 0x3000, 1) == Ok(vec![42]));
    assert_eq!(desk.cells(Inputs, 0x1000, 2), Ok(vec![0, 1]));
    assert_eq!(desk.cells(Holding, 0x5000, 2), Ok(vec![0x1170, 1]));
    assert_eq!(
        [desk.cells(Holding, 0x3000, 1), desk.cells(Coils, 0x2000, 1), desk.cells(Holding, 0x403F, 2)],
        [Err(2), Err(2), Err(2)]
    );
}

#[test]
fn the_debugger_suspends_steps_and_edits_and_leaves_no_breakpoint_behind() {
    let mut desk = Desk::running("LD M108; MOV D0 D1; MOV D1 D2; END");
    desk.obey(ControllerCommand::Debug(Some(Debugger {
        breakpoints: [None, None, None, Some(1)],
        is_stepping: false,
    })))
    .unwrap();
    eventually(|| desk.controller_state().snapshot.suspended == Some(1));
    desk.obey(ControllerCommand::Command(Command::Write(probe("D0"), -5))).unwrap();
    desk.obey(ControllerCommand::Step).unwrap();
    eventually(|| desk.controller_state().snapshot.suspended == Some(2));
    assert_eq!([desk.value("D1"), desk.value("D2"), desk.value("M108")], [-5, 0, 1]);
    desk.obey(ControllerCommand::Debug(None)).unwrap();
    eventually(|| desk.value("D2") == -5);
    assert_eq!(
        (desk.cells(Coils, 0x6200, 4), desk.cells(Inputs, 0x6100, 2)),
        (Ok(vec![0; 4]), Ok(vec![0; 2]))
    );
}

#[test]
fn a_run_time_error_is_read_with_its_step() {
    let mut desk = Desk::running("LD M108; DIV K1 D0 D1; END");
    eventually(|| desk.controller_state().snapshot.fault.is_some());
    assert_eq!(
        desk.controller_state().snapshot.fault.unwrap().to_string(),
        "error 2036H at step 1: division by zero"
    );
}

#[test]
fn a_jog_ends_by_itself_and_a_stop_ends_it_sooner() {
    let mut desk = Desk::running("END");
    desk.obey(ControllerCommand::Jog(Jog { distance: -50, speed: 5000, acceleration: 30_000 })).unwrap();
    eventually(|| desk.value("D363:32") == -50 && desk.value("D371") == 2);
    desk.obey(ControllerCommand::Jog(Jog { distance: 1_000_000, speed: 100, acceleration: 30_000 })).unwrap();
    desk.obey(ControllerCommand::Command(Command::Motor(Drive::HardStop))).unwrap();
    assert_eq!(desk.value("D371"), 2);
}

#[test]
fn clock_port_and_mode_are_set_and_read_back() {
    let mut desk = Desk::holding("END");
    let port = Port { is_rtu: false, baud: 115_200, parity: Parity::Odd, id: 9 };
    let time = jiff::civil::datetime(2031, 2, 28, 7, 15, 0, 0);
    for order in [
        ControllerCommand::SetPort(port),
        ControllerCommand::SetMode(Mode::Service),
        ControllerCommand::Command(Command::SetClock(time)),
    ] {
        desk.obey(order).unwrap();
    }
    let setup = desk.controller_state().setup;
    assert_eq!(
        (setup.port, setup.mode, setup.clock.unwrap().date()),
        (Some(port), Some(Mode::Service), time.date())
    );
    ControllerBus(&mut desk.client).set(0x8110, false).unwrap();
    assert_eq!(desk.cells(Holding, 0x8112, 4), Ok(vec![7, 28, 2, 31]));
    assert_eq!(desk.cells(Holding, 0x8100, 4), Ok(vec![0xC200, 1, 1, 9]));
    assert!(desk.obey(ControllerCommand::SetPort(Port { parity: Parity::None, ..port })).is_err());
}

#[test]
fn a_relay_is_not_taken_for_a_controller() {
    let mut rig = super::Rig::stopped("ladder; I01 --- --- (Q01)");
    assert!(
        Controller::identify(&mut ControllerBus(&mut rig.client))
            .err()
            .unwrap()
            .to_string()
            .contains("not as a stepper")
    );
}

#[test]
fn the_frozen_state_opens_whole() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(
        folder.path().join("controller.ron"),
        include_str!("../../../tests/frozen/controller-1.ron"),
    )
    .unwrap();
    let mut desk = Desk::on(folder);
    assert_eq!((desk.upload(MAIN).unwrap(), desk.value("D328")), (steps("LD X0; OUT Y0; END"), 77));
}

#[test]
fn the_emulator_masks_writes_and_reads_at_once_and_shows_a_program_error_on_its_coil() {
    let mut desk = Desk::running("LD X10; DIV K1 D0 D1; END");
    let mut ask = |request| desk.client.request(&request, Repeat::Never).map_err(super::code);
    let both =
        |read_start| Request::WriteAndRead { start: 0x4000, values: vec![0x12], read_start, read_count: 2 };
    assert_eq!(
        [ask(both(0x403F)), ask(Request::read(0x4000, 1)), ask(both(0x4000))],
        [Err(2), Ok(vec![0]), Ok(vec![0x12, 0])]
    );
    // The worked example of the Modbus standard.
    ask(Request::Mask { register: 0x4000, keep: 0xF2, set: 0x25 }).unwrap();
    assert_eq!((desk.value("D256"), desk.cells(Coils, 0xE004, 1)), (0x17, Ok(vec![0])));
    desk.fire(0x2008).unwrap();
    eventually(|| desk.cells(Coils, 0xE004, 1) == Ok(vec![1]));
}
