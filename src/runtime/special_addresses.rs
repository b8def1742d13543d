//! The relays and registers that the relay itself writes or obeys.

use super::{Address, Kind};

const fn relay(number: u16) -> Address {
    Address::fixed(Kind::M, number)
}

const fn register(number: u16) -> Address {
    Address::fixed(Kind::DR, number)
}

/// A name in the plural is the first of a run, with one address for each channel.
impl Address {
    pub const FAST_INPUTS: [Self; 2] = [Self::fixed(Kind::I, 1), Self::fixed(Kind::I, 2)];
    /// The inputs that are also A01 to A04.
    pub const SHARED_INPUTS: Self = Self::fixed(Kind::I, 9);
    pub const PULSE_OUTPUTS: [Self; 2] = [Self::fixed(Kind::Q, 1), Self::fixed(Kind::Q, 2)];

    pub const FIRST_SCAN: Self = relay(0x31);
    pub const BLINK: Self = relay(0x32);
    pub const SUMMER: Self = relay(0x33);
    pub const SENSOR_FAULTS: Self = relay(0x34);
    pub const RECEIVED: Self = relay(0x38);
    pub const COUNTING_DOWN: Self = relay(0x3A);

    pub const REPLIED: Self = relay(0x3D);
    pub const REPLY_ERROR: Self = relay(0x3E);
    pub const TIMED_OUT: Self = relay(0x3F);

    pub const FIRST_KEPT_REGISTER: Self = register(0x65);
    pub const PULSES_SENT: Self = register(0xC9);
    pub const FAHRENHEITS: Self = register(0xCA);
    pub const SUNRISE: Self = register(0xCE);
    pub const SUNSET: Self = register(0xCF);
    pub const OUTPUT_MODES: Self = register(0xD0);
    pub const OUTPUT_LEVELS: Self = register(0xD4);
    pub const HIDDEN_PAGES: Self = register(0xD8);
    /// Year, month, day, weekday, hour, minute and second.
    pub const CLOCK_FIELDS: Self = register(0xD9);
    pub const MINUTE: Self = register(0xDE);
    pub const SECOND: Self = register(0xDF);
    pub const LAST_ON: Self = register(0xE0);
    /// Of A05 to A08.
    pub const CURRENTS: Self = register(0xE4);
    pub const RAW_LEVELS: Self = register(0xE8);

    /// M31 to M3F and DRC9 to DRF0.
    pub fn is_special(self) -> bool {
        matches!((self.kind(), self.number()), (Kind::M, 0x31..=0x3F) | (Kind::DR, 0xC9..))
    }

    /// A register whose preset takes effect without a coil.
    pub fn is_setup_register(self) -> bool {
        matches!((self.kind(), self.number()), (Kind::DR, 0xD0..=0xD8))
    }

    pub fn is_clock_field(self) -> bool {
        (Self::CLOCK_FIELDS..=Self::SECOND).contains(&self)
    }

    /// The other addresses that say the same as an analog or temperature input, in their own way.
    pub fn restatements(self) -> impl Iterator<Item = Self> {
        let channel = self.number() - 1;
        let others = match self.kind() {
            Kind::A => [
                Self::new(Kind::V, self.number()),
                Self::RAW_LEVELS.plus(channel),
                channel.checked_sub(4).and_then(|at| Self::CURRENTS.plus(at)),
            ],
            Kind::AT => [Self::FAHRENHEITS.plus(channel), Self::SENSOR_FAULTS.plus(channel), None],
            _ => [None; 3],
        };
        others.into_iter().flatten()
    }

    /// What the address is for, in a few words.
    pub fn description(self) -> &'static str {
        match (self.kind(), self.number()) {
            (Kind::M, 0x31) => "on for the first scan",
            (Kind::M, 0x32) => "blinks once a second",
            (Kind::M, 0x33) => "on in summer time",
            (Kind::M, 0x34..=0x37) => "temperature sensor fault",
            (Kind::M, 0x38) => "RS-485 data received",
            (Kind::M, 0x39) => "RS-232 data received",
            (Kind::M, 0x3A) => "A/B counter counts down",
            (Kind::M, 0x3D) => "an MU request has ended",
            (Kind::M, 0x3E) => "the last MU request failed",
            (Kind::M, 0x3F) => "the last MU request timed out",
            (Kind::DR, 0xC9) => "pulses sent",
            (Kind::DR, 0xCA..=0xCD) => "temperature in 0.1 °F",
            (Kind::DR, 0xCE) => "sunrise, as hhmm",
            (Kind::DR, 0xCF) => "sunset, as hhmm",
            (Kind::DR, 0xD0..=0xD3) => "analog output mode",
            (Kind::DR, 0xD4..=0xD7) => "analog output, 0 to 4095",
            (Kind::DR, 0xD8) => "hidden status pages",
            (Kind::DR, field @ 0xD9..=0xDF) => {
                ["year", "month", "day of the month", "weekday, Sunday 0", "hour", "minute", "second"]
                    [usize::from(field - 0xD9)]
            }
            (Kind::DR, 0xE0) => "relay that came on last",
            (Kind::DR, 0xE4..=0xE7) => "input current in 0.01 mA",
            (Kind::DR, 0xE8..=0xEF) => "analog input, 0 to 4095",
            _ if self.is_special() => "reserved",
            (Kind::N, _) => "relay, never retained",
            (kind, _) => kind.noun(),
        }
    }
}
