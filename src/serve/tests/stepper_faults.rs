//! The stepper controller's driver, where the line, the program or the memory works against it.

use std::sync::{Arc, Mutex};
use std::time::Duration;

use super::stepper::{Desk, MAIN, steps};
use crate::modbus::Table::{Coils, InputRegisters, Inputs};
use crate::modbus::simulated::{client, reply, serial};
use crate::modbus::{COIL_ON, Handler, Reply, Request, Undecodable};
use crate::online::stepper::{ControllerBus, ControllerCommand, Halt, Halted, Stored, Transfer};
use crate::serve::FrontPanel;
use crate::stepper::motor::Jog;
use crate::stepper::registers::{Area, Mode};
use crate::stepper::{Command, Layout};
use crate::testing::eventually;

const SERVICE: Transfer = Transfer { area: Area::Service, ..MAIN };
/// It starts the motor in every scan.
const RESTLESS: &str = "LD M108; FMOV K20000 D361 K2; DMOV K1000 D357; MOV K0 D376; SPIN; SET Y0; END";

/// Stands between the driver and the emulator. `None` loses the reply.
struct Meddler<F>(FrontPanel, F, bool);

impl<F: FnMut(Request, &mut dyn FnMut(Request) -> Reply) -> Option<Reply>> Handler for Meddler<F> {
    fn handle(&mut self, request: Result<Request, Undecodable>) -> Reply {
        let reply = self.1(request.unwrap(), &mut |request| (&self.0).handle(Ok(request)));
        self.2 = reply.is_some();
        reply.unwrap_or(Ok(Vec::new()))
    }
}

impl Desk {
    fn meddle(
        &mut self,
        with: impl FnMut(Request, &mut dyn FnMut(Request) -> Reply) -> Option<Reply> + Send + 'static,
    ) {
        let mut meddler = Meddler(self.emulated.front_panel.clone(), with, true);
        self.client = client(serial(), move |request| {
            // The emulator runs on real time, and the line on its own.
            std::thread::sleep(Duration::from_millis(1));
            let bytes = reply(&mut meddler, request);
            meddler.2.then_some((5, bytes)).into_iter().collect()
        });
    }

    fn halt(&mut self, halt: Halt) -> Halted {
        let endpoint = crate::modbus::Endpoint { route: crate::modbus::Route::Serial(serial()), unit: 1 };
        halt.send(Some(&mut self.client), &endpoint, |_| ()).unwrap()
    }

    fn restore(&mut self, how: Transfer, stored: &Stored) -> Option<std::path::PathBuf> {
        let done = self.controller.restore(
            &mut ControllerBus(&mut self.client),
            how,
            stored,
            self.folder.path(),
            &mut |_| true,
        );
        done.unwrap().backup.map(|backup| backup.path)
    }
}

fn sets(request: &Request, wanted: u16) -> bool {
    *request == Request::WriteCoil { coil: wanted, value: COIL_ON }
}

#[test]
fn a_halt_goes_first_and_is_repeated_until_it_is_acknowledged() {
    let (mut desk, heard) = (Desk::running("END"), Arc::new(Mutex::new(Vec::new())));
    let log = Arc::clone(&heard);
    desk.meddle(move |request, ask| {
        log.lock().unwrap().push(sets(&request, 0x5102));
        (log.lock().unwrap().len() > 7).then(|| ask(request))
    });
    assert_eq!(desk.halt(Halt::Motor), Halted::Motor);
    assert_eq!(*heard.lock().unwrap(), [true; 8]);
    assert_eq!(desk.value("D371"), 2);
}

#[test]
fn a_suspended_program_starts_the_motor_only_once_it_is_resumed() {
    let mut desk = Desk::running(RESTLESS);
    eventually(|| desk.value("D383:32") > 0);
    assert_eq!(desk.halt(Halt::MotorAndProgram), Halted::MotorAndProgram);
    let position = desk.value("D363:32");
    desk.controller.part(&mut ControllerBus(&mut desk.client)).unwrap();
    std::thread::sleep(Duration::from_millis(100));
    assert_eq!(["D0", "Y0", "D371", "D363:32"].map(|name| desk.value(name)), [0, 1, 2, position]);
    desk.obey(ControllerCommand::Resume).unwrap();
    eventually(|| desk.value("D383:32") > 0);
    assert_eq!(desk.cells(Inputs, 0x6100, 2), Ok(vec![0, 0]));
    desk.emulated.front_panel.apply(Command::Switch(false)).unwrap();
    assert_eq!(
        (desk.halt(Halt::MotorAndProgram), desk.cells(Coils, 0x6100, 2)),
        (Halted::NoProgramRuns, Ok(vec![0, 0]))
    );
}

#[test]
fn a_jog_stays_a_move_though_the_program_writes_the_command_in_every_scan() {
    let jog = ControllerCommand::Jog(Jog { distance: 50, speed: 5000, acceleration: 30_000 });
    let mut desk = Desk::running("LD M108; MOV K0 D376; INC D256; END");
    desk.meddle(|request, ask| {
        std::thread::sleep(Duration::from_millis(if sets(&request, 0x5100) { 40 } else { 0 }));
        Some(ask(request))
    });
    desk.obey(jog).unwrap();
    let scans = desk.value("D256");
    eventually(|| desk.value("D363:32") == 50 && desk.value("D371") == 2 && desk.value("D256") > scans);
    let mut desk = Desk::running(RESTLESS);
    eventually(|| desk.value("D383:32") > 0);
    assert!(desk.obey(jog).unwrap_err().to_string().contains("the motor is moving"));
}

#[test]
fn a_download_in_speed_mode_does_not_say_to_move_the_switch() {
    let mut desk = Desk::holding("END");
    desk.obey(ControllerCommand::SetMode(Mode::Service)).unwrap();
    desk.controller_state();
    let downloaded = desk.download(MAIN, "END").unwrap().to_string();
    for told in
        [downloaded, desk.obey(ControllerCommand::Command(Command::Switch(true))).unwrap_err().to_string()]
    {
        assert!(told.contains("can turn the motor") && !told.contains("Move the switch"), "{told}");
    }
}

#[test]
fn a_controller_that_numbers_y10_otherwise_is_not_written_to() {
    let (mut desk, high) = (Desk::holding("END"), "LD X10; OUT Y0; END");
    assert_eq!(desk.download(MAIN, high).unwrap().warnings, [""; 0]);
    desk.download(SERVICE, "NOP; END").unwrap();
    assert!(desk.download(MAIN, high).unwrap().to_string().contains("does not show how X10"));
    // Y12 is the eleventh output, and so is stored as 10.
    desk.download(SERVICE, "LD M108; MOV D321 Y12; END").unwrap();
    assert!(desk.download(MAIN, "END").err().unwrap().to_string().contains("stores Y10 as 10"));
    let uploaded = desk.controller.upload(&mut ControllerBus(&mut desk.client), MAIN, &mut |_| true).unwrap();
    assert!(uploaded.checks.unconfirmed[0].contains("stores Y10 as 10"));
    let backup = Stored::of(MAIN.layout, &steps(high));
    let restored = desk.controller.restore(
        &mut ControllerBus(&mut desk.client),
        MAIN,
        &backup,
        desk.folder.path(),
        &mut |_| true,
    );
    assert!(restored.unwrap().warnings[0].contains("stores Y10 as 10"));
}

#[test]
fn a_backup_goes_back_word_for_word_whatever_it_holds() {
    for layout in [Layout::Block, Layout::Line] {
        let (mut desk, how) = (Desk::holding("END"), Transfer { layout, ..MAIN });
        let mut strange = Stored::of(layout, &steps("LD X0; OUT Y0; NOP; END"));
        (strange.lines[0][9], strange.lines[2][0]) = (0x41, 0x7ABC);
        desk.restore(how, &strange);
        let backup = desk.download(how, "END").unwrap().backup.unwrap().path;
        assert!(std::fs::read_to_string(&backup).unwrap().contains("???"));
        assert!(SERVICE.read_backup(&backup).unwrap_err().contains("backup of the main program"));
        desk.restore(MAIN, &MAIN.read_backup(&backup).unwrap());
        let again = desk.download(how, "END").unwrap().backup.unwrap().path;
        assert_eq!(how.read_backup(&again), Ok(strange));
    }
}

#[test]
fn a_cut_service_download_can_be_made_again() {
    let (mut desk, long) = (Desk::holding("END"), format!("LD X0; {} END", "INC D0;".repeat(40)));
    let go_on = &mut |progress: crate::online::Progress| {
        progress.stage != crate::online::soft::Stage::Writing || progress.done == 0
    };
    let cut = desk.controller.download(
        &mut ControllerBus(&mut desk.client),
        SERVICE,
        &steps(&long),
        desk.folder.path(),
        go_on,
    );
    let why = cut.err().unwrap().to_string();
    assert!(why.contains("ended while writing") && why.contains("The old program is in"), "{why}");
    assert!(desk.download(SERVICE, &long).unwrap().to_string().contains("held only part of a program"));
    assert_eq!(desk.upload(SERVICE).unwrap(), steps(&long));
}

#[test]
fn a_failure_that_the_memory_reports_is_not_taken_for_success() {
    let (mut desk, mut code) = (Desk::holding("NOP; END"), 0);
    desk.meddle(move |request, ask| {
        match request {
            Request::WriteCoil { coil: coil @ (0xF001 | 0xF003 | 0xE000), .. } => {
                code = [(0xF001, 1), (0xF003, 3)]
                    .into_iter()
                    .find(|&(own, _)| own == coil)
                    .map_or(0, |(_, code)| code);
                return Some(Ok(Vec::new()));
            }
            Request::Read { table: Inputs, start: 0xE002, count: 1 } => return Some(Ok(vec![code.min(1)])),
            Request::Read { table: InputRegisters, start: 0xE002, count: 1 } => return Some(Ok(vec![code])),
            Request::Write { start: 0xF400, ref values } => {
                assert_eq!(values.len(), 1, "nothing may be written")
            }
            _ => {}
        }
        Some(ask(request))
    });
    assert!(
        desk.obey(ControllerCommand::Protect(Area::Main)).unwrap_err().to_string().contains("error 0001H")
    );
    assert!(desk.download(MAIN, "END").err().unwrap().to_string().contains("error 0003H"));
    let erased = desk.controller.erase(&mut ControllerBus(&mut desk.client), MAIN, desk.folder.path());
    assert!(erased.unwrap_err().to_string().contains("the main program was not erased"));
}

#[test]
fn an_erase_whose_reply_is_lost_is_not_sent_again_while_the_memory_is_busy() {
    let (mut desk, mut is_first) = (Desk::holding("NOP; END"), true);
    // The emulator refuses an erase while it is busy.
    desk.meddle(move |request, ask| {
        let is_lost = sets(&request, 0xF003) && std::mem::take(&mut is_first);
        Some(ask(request)).filter(|_| !is_lost)
    });
    desk.download(MAIN, "END").unwrap();
    assert_eq!(desk.upload(MAIN).unwrap(), steps("END"));
}

#[test]
fn a_reading_through_the_debugger_does_not_end_a_suspension_that_comes_meanwhile() {
    // The other client's halt comes just after the debugger is turned on, or just before it is turned off.
    for value in [COIL_ON, 0] {
        let (mut desk, mut is_first) = (Desk::running(RESTLESS), true);
        desk.meddle(move |request, ask| {
            if request == (Request::WriteCoil { coil: 0x6100, value }) && std::mem::take(&mut is_first) {
                [0x6100, 0x6101]
                    .into_iter()
                    .for_each(|coil| _ = ask(Request::WriteCoil { coil, value: COIL_ON }));
            }
            Some(ask(request))
        });
        desk.value("M0");
        eventually(|| desk.cells(Inputs, 0x6100, 2) == Ok(vec![1, 1]));
    }
}

#[test]
fn a_halt_says_that_step_pulses_may_still_turn_the_motor() {
    let mut desk = Desk::holding("END");
    desk.obey(ControllerCommand::SetMode(Mode::Driver)).unwrap();
    desk.emulated.front_panel.apply(Command::Switch(true)).unwrap();
    assert_eq!(desk.halt(Halt::MotorAndProgram), Halted::FollowsPulses);
}

#[test]
fn a_current_that_is_too_high_is_harmful_in_the_upper_word_of_a_pair_too() {
    let (limits, pair) = (
        crate::stepper::limits::Limits::of(MAIN.model),
        crate::stepper::Probe::long(crate::stepper::Address::fixed(crate::stepper::Kind::D, 369)),
    );
    assert!(limits.objection(pair, 9000 << 16 | 100).unwrap().is_harmful);
}
