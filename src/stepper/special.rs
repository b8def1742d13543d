//! The relays and registers that the controller itself writes or obeys.

use std::ops::RangeInclusive;

use super::{Address, Kind, Probe};

const fn register(number: u16) -> Address {
    Address::fixed(Kind::D, number)
}

/// How many of X and Y have terminals.
pub const INPUTS: usize = 8;
pub const OUTPUTS: usize = 10;

/// The first of eight, which show the inputs to their interrupt handlers.
pub const INPUT_COPIES: Address = Address::fixed(Kind::M, 100);
pub const READY: Address = Address::fixed(Kind::M, 108);
pub const ERROR_LAMP: Address = Address::fixed(Kind::M, 109);
pub const REBOOT: Address = Address::fixed(Kind::M, 110);
pub const FAST_COUNTERS: [Address; 2] = [Address::fixed(Kind::C, 64), Address::fixed(Kind::C, 65)];
pub const RETAINED: RangeInclusive<Address> = register(320)..=register(351);
pub const POTENTIOMETERS: [Address; 3] = [register(352), register(353), register(354)];
pub const INPUT_SETUP: Address = register(355);
pub const OUTPUT_SETUP: Address = register(356);
pub const SPEED: Address = register(357);
pub const MIN_SPEED: Address = register(359);
pub const ACCELERATION: Address = register(361);
pub const DECELERATION: Address = register(362);
pub const POSITION: Address = register(363);
pub const PHASE: Address = register(365);
pub const MICROSTEPPING: Address = register(366);
/// While accelerating, braking, steady and holding.
pub const CURRENTS: [Address; 4] = [register(367), register(368), register(369), register(370)];
pub const STATUS: Address = register(371);
pub const TARGET: Address = register(372);
pub const DIRECTION: Address = register(374);
pub const SENSOR: Address = register(375);
pub const COMMAND: Address = register(376);
pub const FULL_STEP_SPEED: Address = register(377);
pub const FULL_STEP_ENABLE: Address = register(379);
pub const RELEASE_ON: Address = register(380);
pub const ERRORS: Address = register(381);
pub const AUTO_MIN_SPEED: Address = register(382);
pub const PRESENT_SPEED: Address = register(383);
pub const EMERGENCY_DECELERATION: Address = register(385);

/// Each with whether it is a pair, and what it holds.
pub const REGISTERS: [(Address, bool, &str); 28] = [
    (POTENTIOMETERS[0], false, "potentiometer 0, 0 to 4095"),
    (POTENTIOMETERS[1], false, "potentiometer 1, 0 to 4095"),
    (POTENTIOMETERS[2], false, "SPEED potentiometer, 0 to 4095"),
    (INPUT_SETUP, false, "how X0 and X1 count into C64 and C65, 0 to 12"),
    (OUTPUT_SETUP, false, "which of Y6 and Y7 send PWM, 0 to 6"),
    (SPEED, true, "speed, in microsteps a second"),
    (MIN_SPEED, true, "speed at the start and the end"),
    (ACCELERATION, false, "acceleration"),
    (DECELERATION, false, "deceleration"),
    (POSITION, true, "position, in microsteps"),
    (PHASE, false, "microstep within four full steps"),
    (MICROSTEPPING, false, "microstepping: 1/2ⁿ, with n up to 8 but not 6"),
    (CURRENTS[0], false, "mA while accelerating"),
    (CURRENTS[1], false, "mA while braking"),
    (CURRENTS[2], false, "mA at a steady speed"),
    (CURRENTS[3], false, "mA while holding"),
    (STATUS, false, "motor status"),
    (TARGET, true, "target, or distance"),
    (DIRECTION, false, "direction: 1 is forward"),
    (SENSOR, false, "input that ends the motion, 0 to 7"),
    (COMMAND, false, "command for SPIN, 0 to 10"),
    (FULL_STEP_SPEED, true, "full steps a second from which it steps whole"),
    (FULL_STEP_ENABLE, false, "1 allows whole steps at speed"),
    (RELEASE_ON, false, "the errors that let the shaft go"),
    (ERRORS, false, "driver errors"),
    (AUTO_MIN_SPEED, false, "1 works out a move's start speed"),
    (PRESENT_SPEED, true, "present speed"),
    (EMERGENCY_DECELERATION, true, "emergency deceleration"),
];

pub fn is_read_only(address: Address) -> bool {
    POTENTIOMETERS.contains(&address) || [PHASE, STATUS, PRESENT_SPEED].contains(&address)
}

/// Whether it is a special register of 16 bits, with another right after it.
pub fn is_single(address: Address) -> bool {
    REGISTERS.iter().any(|&(register, is_pair, _)| !is_pair && register == address)
}

/// As a pair, if it is one.
pub fn usual_probe(address: Address) -> Probe {
    if REGISTERS.iter().any(|&(register, is_pair, _)| is_pair && register == address) {
        Probe::long(address)
    } else {
        Probe::of(address)
    }
}

pub fn description(address: Address) -> &'static str {
    match (address.kind(), address.number()) {
        (Kind::X, ..8) => "input",
        (Kind::X, _) => "input over Modbus",
        (Kind::Y, ..10) => "output",
        (Kind::Y, _) => "output over Modbus",
        (Kind::M, 100..108) => "input as its interrupt saw it",
        (Kind::M, 108) => "rises at the start; reset it to set the terminals up again",
        (Kind::M, 109) => "lights ERR",
        (Kind::M, 110) => "makes a reset of M108 a reboot",
        (Kind::M, _) => "relay",
        (Kind::T, 46 | 47) => "adding timer, 0.1 s",
        (Kind::T, ..48) => "timer, 0.1 s",
        (Kind::T, 62 | 63) => "adding timer, 0.01 s",
        (Kind::T, _) => "timer, 0.01 s",
        (Kind::C, 64..) => "hardware counter",
        (Kind::C, _) => "counter",
        (Kind::A | Kind::B, _) => "index register",
        _ if RETAINED.contains(&address) => "retained register",
        _ => REGISTERS
            .iter()
            .find(|(register, ..)| *register == address)
            .map_or("register", |(.., meaning)| meaning),
    }
}
