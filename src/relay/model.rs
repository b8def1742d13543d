//! The catalogue of base units and expansion modules.

use Supply::{Ac24, Dc12, Dc24, Mains};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Family {
    /// IMO iSmart V4.
    ISmart,
    /// TECO SG2 V3, the same platform a generation earlier.
    Sg2,
}

impl Family {
    /// How many M relays there are, and as many N.
    pub fn auxiliary_relays(self) -> u16 {
        match self {
            Self::ISmart => 127,
            Self::Sg2 => 63,
        }
    }

    /// The most blocks that a function block diagram holds.
    pub fn blocks(self) -> usize {
        match self {
            Self::ISmart => 500,
            Self::Sg2 => 260,
        }
    }

    /// The memory that those blocks share.
    pub fn block_bytes(self) -> usize {
        match self {
            Self::ISmart => 10_000,
            Self::Sg2 => 6000,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Supply {
    Mains,
    Ac24,
    Dc24,
    Dc12,
}

impl Supply {
    pub fn label(self) -> &'static str {
        match self {
            Self::Mains => "100-240 V AC",
            Self::Ac24 => "24 V AC",
            Self::Dc24 => "24 V DC",
            Self::Dc12 => "12 V DC",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Model {
    pub name: &'static str,
    pub family: Family,
    pub supply: Supply,
    /// Counts the inputs that are also analog.
    pub inputs: u8,
    pub analog_inputs: u8,
    pub outputs: u8,
    pub transistor_outputs: bool,
    pub display: bool,
    pub z_keys: bool,
    pub rs485: bool,
    pub expandable: bool,
}

/// A unit with relay outputs, no display and no port.
const fn unit(name: &'static str, family: Family, supply: Supply, inputs: u8) -> Model {
    let is_large = inputs == 12;
    Model {
        name,
        family,
        supply,
        inputs,
        analog_inputs: match supply {
            Mains | Ac24 => 0,
            Dc24 | Dc12 => {
                if is_large {
                    4
                } else {
                    2
                }
            }
        },
        outputs: if is_large { 8 } else { 4 },
        transistor_outputs: false,
        display: false,
        z_keys: false,
        rs485: false,
        expandable: true,
    }
}

/// After `SMT-` comes B (bare), E (display) or C (display and RS-485). R or T, for relay or transistor,
/// precedes the number of terminals.
const fn ismart(name: &'static str, supply: Supply, inputs: u8) -> Model {
    let (letters, unit) = (name.as_bytes(), unit(name, Family::ISmart, supply, inputs));
    let (front, output) = (letters[4], letters[letters.len() - 6]);
    let display = front != b'B';
    Model {
        transistor_outputs: output == b'T',
        display,
        z_keys: display && unit.analog_inputs > 0,
        rs485: front == b'C',
        ..unit
    }
}

/// After the number of terminals comes H (display), V (display and RS-485), K (blind) or C (bare board), then R or T.
const fn sg2(name: &'static str, supply: Supply, inputs: u8) -> Model {
    let (front, output) = (name.as_bytes()[6], name.as_bytes()[7]);
    let display = matches!(front, b'H' | b'V');
    let unit = unit(name, Family::Sg2, supply, inputs);
    Model {
        transistor_outputs: output == b'T',
        display,
        z_keys: display,
        rs485: front == b'V',
        expandable: front != b'C',
        ..unit
    }
}

static CATALOGUE: &[Model] = &[
    ismart("SMT-CD-R20-V4", Dc24, 12),
    ismart("SMT-CD-T20-V4", Dc24, 12),
    ismart("SMT-CD12-R20-V4", Dc12, 12),
    ismart("SMT-ED-R12-V4", Dc24, 8),
    ismart("SMT-ED-T12-V4", Dc24, 8),
    ismart("SMT-ED-R20-V4", Dc24, 12),
    ismart("SMT-ED-T20-V4", Dc24, 12),
    ismart("SMT-ED12-R12-V4", Dc12, 8),
    ismart("SMT-ED12-R20-V4", Dc12, 12),
    ismart("SMT-EA-R10-V4", Mains, 6),
    ismart("SMT-EA-R20-V4", Mains, 12),
    ismart("SMT-EA24-R12-V4", Ac24, 6),
    ismart("SMT-EA24-R20-V4", Ac24, 12),
    ismart("SMT-BD-R12-V4", Dc24, 8),
    ismart("SMT-BD-T12-V4", Dc24, 8),
    ismart("SMT-BD-R20-V4", Dc24, 12),
    ismart("SMT-BD-T20-V4", Dc24, 12),
    ismart("SMT-BA-R10-V4", Mains, 6),
    ismart("SMT-BA-R20-V4", Mains, 12),
    sg2("SG2-10HR-A", Mains, 6),
    sg2("SG2-12HR-D", Dc24, 8),
    sg2("SG2-12HT-D", Dc24, 8),
    sg2("SG2-12HR-12D", Dc12, 8),
    sg2("SG2-12HR-24A", Ac24, 8),
    sg2("SG2-20HR-A", Mains, 12),
    sg2("SG2-20HR-D", Dc24, 12),
    sg2("SG2-20HT-D", Dc24, 12),
    sg2("SG2-20HR-12D", Dc12, 12),
    sg2("SG2-20HR-24A", Ac24, 12),
    sg2("SG2-20VR-D", Dc24, 12),
    sg2("SG2-20VT-D", Dc24, 12),
    sg2("SG2-20VR-12D", Dc12, 12),
    sg2("SG2-10KR-A", Mains, 6),
    sg2("SG2-12KR-D", Dc24, 8),
    sg2("SG2-12KT-D", Dc24, 8),
    sg2("SG2-12KR-12D", Dc12, 8),
    sg2("SG2-12KR-24A", Ac24, 8),
    sg2("SG2-20KR-A", Mains, 12),
    sg2("SG2-20KR-D", Dc24, 12),
    sg2("SG2-20KT-D", Dc24, 12),
    sg2("SG2-20KR-12D", Dc12, 12),
    sg2("SG2-20KR-24A", Ac24, 12),
    sg2("SG2-10CR-A", Mains, 6),
    sg2("SG2-12CR-D", Dc24, 8),
    sg2("SG2-12CT-D", Dc24, 8),
    sg2("SG2-12CR-12D", Dc12, 8),
    sg2("SG2-20CR-A", Mains, 12),
    sg2("SG2-20CR-D", Dc24, 12),
    sg2("SG2-20CT-D", Dc24, 12),
    sg2("SG2-20CR-12D", Dc12, 12),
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
            let likeness = |model: &&Self| {
                model.name.bytes().zip(name.bytes()).take_while(|(a, b)| a.eq_ignore_ascii_case(b)).count()
            };
            let best = CATALOGUE.iter().map(|model| likeness(&model)).max();
            let nearest: Vec<_> = CATALOGUE
                .iter()
                .filter(|model| Some(likeness(model)) == best)
                .take(20)
                .map(|model| model.name)
                .collect();
            format!("`{name}` is not a known model. The nearest are {}", nearest.join(", "))
        })
    }

    /// A unit with eight inputs numbers them I01 to I06, I09 and I0A.
    pub fn has_input(&self, number: u16) -> bool {
        if self.inputs == 8 { matches!(number, 1..=6 | 9 | 10) } else { number <= self.inputs.into() }
    }

    /// Whether I01 and I02 count at up to 1 kHz.
    pub fn has_fast_inputs(&self) -> bool {
        matches!(self.supply, Dc24 | Dc12)
    }

    /// The longest program, for 3 or 5 contacts a line.
    pub fn max_lines(&self, contacts: usize) -> usize {
        match (contacts, self.family) {
            (3, Family::ISmart) => 600,
            (3, Family::Sg2) => 300,
            _ => 200,
        }
    }

    pub fn summary(&self) -> String {
        let analog =
            if self.analog_inputs > 0 { format!(" ({} analog)", self.analog_inputs) } else { String::new() };
        let switch = if self.transistor_outputs { "transistor" } else { "relay" };
        let extras =
            [(self.display, ", display"), (self.rs485, ", RS-485"), (!self.expandable, ", no modules")];
        let extras: String = extras.into_iter().filter_map(|(has, text)| has.then_some(text)).collect();
        format!(
            "{}, {} inputs{analog}, {} {switch} outputs{extras}",
            self.supply.label(),
            self.inputs,
            self.outputs
        )
    }
}

/// A type of expansion module. To a program, all modules of a type are alike.
pub struct Module {
    pub label: &'static str,
    pub adds: &'static str,
    ismart: &'static str,
    sg2: &'static str,
}

impl Module {
    /// In the order of [`super::Expansion::counts`].
    pub const ALL: [Self; 4] = [
        Self {
            label: "Digital",
            adds: "four X inputs and four Y outputs each",
            ismart: "SMT-MD-R8, SMT-MD-T8, SMT-MA-R8, SMT-MA24-R8",
            sg2: "SG2-8ER-D, SG2-8ET-D, SG2-8ER-A, SG2-8ER-24A",
        },
        Self {
            label: "Analog in",
            adds: "A05 to A08, 0-10 V or 0-20 mA",
            ismart: "SMT-MD-4AI",
            sg2: "SG2-4AI",
        },
        Self { label: "PT100", adds: "AT01 to AT04, -100 to 600 °C", ismart: "SMT-4PT", sg2: "SG2-4PT" },
        Self {
            label: "Analog out",
            adds: "two AQ outputs each, 0-10 V or 0-20 mA",
            ismart: "SMT-2AO",
            sg2: "SG2-2AO",
        },
    ];

    pub fn part_numbers(&self, family: Family) -> &'static str {
        match family {
            Family::ISmart => self.ismart,
            Family::Sg2 => self.sg2,
        }
    }
}
