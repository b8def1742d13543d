//! A compiled program. It is plain data, and all that the run-time knows of a project.

use alloc::vec::Vec;
use core::ops::RangeInclusive;

use super::code::Code;
use super::{Address, Daylight, Kind};

#[derive(Clone, Debug)]
pub struct Image {
    pub code: Code,
    /// How many bits the memory needs.
    pub slots: usize,
    /// One for each state that the code's calls name.
    pub blocks: Vec<BlockInfo>,
    pub setup: Setup,
    pub start: StartValues,
    /// The L and MU blocks that work.
    pub port: Vec<(Address, PortJob)>,
    pub status: StatusUse,
}

#[derive(Clone, Copy, Debug)]
pub struct BlockInfo {
    pub address: Address,
    /// It can keep its state through STOP or a power loss.
    pub is_retentive: bool,
    /// Of a timer, in microseconds.
    pub time_base: u64,
    /// Its number in a diagram.
    pub output: Option<Address>,
}

/// The relay's settings, and what it is fitted with.
#[derive(Clone, Debug)]
pub struct Setup {
    pub m_keep: bool,
    pub c_keep: bool,
    pub z_keys: bool,
    pub io_alarm: bool,
    pub signed_registers: bool,
    pub daylight: Daylight,
    /// The first and last of the relays that DRE0 reports on.
    pub last_on: Option<(Address, Address)>,
    /// For A01 to A08.
    pub analog: [AnalogScale; 8],
    /// The A, AT and AQ that exist.
    pub analog_channels: Vec<Address>,
    /// How many analog inputs are also I09 onwards.
    pub shared_inputs: u8,
    pub has_fast_inputs: bool,
}

/// What a data register holds.
pub fn register_range(is_signed: bool) -> RangeInclusive<i32> {
    if is_signed { -32768..=32767 } else { 0..=65535 }
}

/// Whether M KEEP covers it.
pub fn is_kept_relay(address: Address) -> bool {
    address.kind() == Kind::M && address.number() <= 0x3F
}

impl Setup {
    pub fn register_range(&self) -> RangeInclusive<i32> {
        register_range(self.signed_registers)
    }

    pub fn has(&self, channel: Address) -> bool {
        self.analog_channels.contains(&channel)
    }
}

/// V = A x gain + offset.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct AnalogScale {
    pub gain: i32,
    pub offset: i32,
}

impl AnalogScale {
    pub const GAIN: RangeInclusive<i32> = 0..=999;
    pub const OFFSET: RangeInclusive<i32> = -50..=50;

    pub fn is_valid(self) -> bool {
        Self::GAIN.contains(&self.gain) && Self::OFFSET.contains(&self.offset)
    }
}

impl Default for AnalogScale {
    fn default() -> Self {
        Self { gain: 10, offset: 0 }
    }
}

/// A parameter that is read outside a scan.
#[derive(Clone, Copy, Debug)]
pub enum Source {
    Constant(i32),
    /// With whether it is inverted.
    Bit(Address, bool),
    Number(Address),
}

#[derive(Clone, Debug)]
pub struct StartValues {
    /// The registers that are loaded on entering RUN.
    pub presets: Vec<(Address, i32)>,
    /// Each counter that may count down from its preset, with its direction and that preset.
    pub counters: Vec<(Address, Source, Source)>,
}

#[derive(Clone, Debug)]
pub enum PortJob {
    /// IO Link: each of the relay's own W bits, and what it carries.
    Send(Vec<(Address, Option<Address>)>),
    /// IO Link: each bit that is written, and its W bit.
    Receive(Vec<(Address, Address)>),
    Master(MasterJob),
}

/// An MU block.
#[derive(Clone, Copy, Debug)]
pub struct MasterJob {
    pub mode: u8,
    pub unit: u8,
    pub address: Source,
    pub data: Option<Address>,
}

/// What the program does with the special relays and registers.
#[derive(Clone, Copy, Debug)]
pub struct StatusUse {
    /// A coil writes something that the relay fills, so the relay must fill it again in each scan.
    pub is_overwritten: bool,
    pub reads_blink: bool,
    /// The microseconds in the finest field of the clock that it reads.
    pub clock_tick: Option<i64>,
}
