//! The catalogue of base units.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Supply {
    Mains,
    Dc24,
}

#[derive(Debug, PartialEq, Eq)]
pub struct Model {
    pub name: &'static str,
    pub supply: Supply,
    /// Counts the inputs that are also analog. Those are the last ones.
    pub inputs: u8,
    pub analog_inputs: u8,
    pub outputs: u8,
    pub transistor_outputs: bool,
    pub display: bool,
    pub z_keys: bool,
    pub rs485: bool,
}

/// A part number spells out its features: `SMT-`, then B (bare), E (display) or C (display and RS-485),
/// then A (mains) or D (24 V DC), then R (relay) or T (transistor) and the number of terminals.
const fn ismart(name: &'static str) -> Model {
    let letters = name.as_bytes();
    let (front, is_dc) = (letters[4], letters[5] == b'D');
    let (inputs, analog_inputs, outputs) = match (letters[8], letters[9]) {
        (b'1', b'0') => (6, 0, 4),
        (b'1', _) => (8, 2, 4),
        _ => (12, if is_dc { 4 } else { 0 }, 8),
    };
    Model {
        name,
        supply: if is_dc { Supply::Dc24 } else { Supply::Mains },
        inputs,
        analog_inputs,
        outputs,
        transistor_outputs: letters[7] == b'T',
        display: front != b'B',
        z_keys: front != b'B' && is_dc,
        rs485: front == b'C',
    }
}

static CATALOGUE: &[Model] = &[
    ismart("SMT-CD-R20-V4"),
    ismart("SMT-CD-T20-V4"),
    ismart("SMT-ED-R12-V4"),
    ismart("SMT-ED-T12-V4"),
    ismart("SMT-ED-R20-V4"),
    ismart("SMT-ED-T20-V4"),
    ismart("SMT-EA-R10-V4"),
    ismart("SMT-EA-R20-V4"),
    ismart("SMT-BD-R12-V4"),
    ismart("SMT-BD-T12-V4"),
    ismart("SMT-BD-R20-V4"),
    ismart("SMT-BD-T20-V4"),
    ismart("SMT-BA-R10-V4"),
    ismart("SMT-BA-R20-V4"),
];

impl Model {
    pub fn all() -> &'static [Self] {
        CATALOGUE
    }

    pub fn standard() -> &'static Self {
        &CATALOGUE[0]
    }

    pub fn named(name: &str) -> Result<&'static Self, String> {
        CATALOGUE.iter().find(|model| model.name.eq_ignore_ascii_case(name)).ok_or_else(|| {
            let names: Vec<_> = CATALOGUE.iter().map(|model| model.name).collect();
            format!("`{name}` is not a known model. Choose one of {}", names.join(", "))
        })
    }

    /// The longest program, for 3 or 5 contacts a line.
    pub fn max_lines(&self, contacts: usize) -> usize {
        if contacts == 3 { 600 } else { 200 }
    }

    pub fn summary(&self) -> String {
        let supply = match self.supply {
            Supply::Mains => "100-240 V AC",
            Supply::Dc24 => "24 V DC",
        };
        let analog =
            if self.analog_inputs > 0 { format!(" ({} analog)", self.analog_inputs) } else { String::new() };
        let switch = if self.transistor_outputs { "transistor" } else { "relay" };
        let display = if self.display { ", display" } else { "" };
        let rs485 = if self.rs485 { ", RS-485" } else { "" };
        format!("{supply}, {} inputs{analog}, {} {switch} outputs{display}{rs485}", self.inputs, self.outputs)
    }
}
