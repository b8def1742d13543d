//! Addresses such as `I01` and `T1F`: a kind and a number, which is hexadecimal for all but `B001` and `W01`.

use alloc::format;
use alloc::string::String;
use core::fmt;
use core::str::FromStr;

/// What an address of some kind holds, and who writes it.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    Input,
    /// A bit that coils write.
    Latch,
    /// A function block with a contact and a current value.
    Block,
    /// A function block with a contact alone.
    Switch,
    /// A function block with a current value alone.
    Calculator,
    /// A function block that drives other bits, or the display.
    Driver,
    /// A function block with neither, which talks to another device.
    Messenger,
    /// A number with neither contact nor coil.
    Number,
    /// The output of a block in a function block diagram.
    Wire,
}

macro_rules! kinds {
    ($($name:ident = $code:literal, $in_ladder:literal, $count:literal, $role:ident, $noun:literal;)*) => {
        /// The letters of an address. The discriminant is the kind's code in the soft relay's registers.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub enum Kind { $($name = $code,)* }

        impl Kind {
            pub const ALL: &[Self] = &[$(Self::$name,)*];

            pub const fn prefix(self) -> &'static str {
                match self { $(Self::$name => stringify!($name),)* }
            }

            /// How many the largest relay has.
            pub const fn count(self) -> u16 {
                match self { $(Self::$name => $count,)* }
            }

            /// How many of those a ladder can use.
            pub const fn count_in_ladder(self) -> u16 {
                match self { $(Self::$name => $in_ladder,)* }
            }

            pub const fn noun(self) -> &'static str {
                match self { $(Self::$name => $noun,)* }
            }

            const fn role(self) -> Role {
                match self { $(Self::$name => Role::$role,)* }
            }
        }
    };
}

kinds! {
    I = 0, 12, 12, Input, "input";
    X = 1, 12, 12, Input, "expansion input";
    Z = 2, 4, 4, Input, "arrow key";
    Q = 3, 8, 8, Latch, "output";
    Y = 4, 12, 12, Latch, "expansion output";
    M = 5, 127, 127, Latch, "auxiliary relay";
    N = 6, 127, 127, Latch, "auxiliary relay";
    T = 7, 31, 250, Block, "timer";
    C = 8, 31, 250, Block, "counter";
    A = 9, 8, 8, Number, "analog input";
    V = 10, 8, 8, Number, "scaled analog input";
    R = 11, 31, 250, Switch, "time switch";
    G = 12, 31, 250, Switch, "comparator";
    F = 13, 31, 250, Block, "filter";
    AT = 14, 4, 4, Number, "temperature input";
    AQ = 15, 4, 4, Number, "analog output";
    AS = 16, 31, 250, Calculator, "add-subtract";
    MD = 17, 31, 250, Calculator, "multiply-divide";
    PI = 18, 15, 30, Calculator, "PID controller";
    MX = 19, 15, 250, Calculator, "multiplexer";
    AR = 20, 15, 30, Calculator, "ramp";
    DR = 21, 240, 240, Calculator, "data register";
    P = 22, 2, 2, Driver, "pulse output";
    S = 23, 1, 1, Driver, "shift output";
    B = 24, 0, 500, Wire, "block";
    H = 25, 31, 31, Driver, "screen";
    J = 26, 63, 63, Input, "network input";
    K = 27, 63, 63, Latch, "network output";
    NI = 28, 31, 31, Number, "network analog input";
    NQ = 29, 15, 15, Number, "network analog output";
    MU = 30, 15, 250, Messenger, "Modbus master";
    L = 31, 8, 8, Driver, "IO Link";
    W = 32, 64, 64, Input, "IO Link bit";
}

/// Where each kind starts in the flat numbering of all addresses, and the total at the end.
const FIRST_INDEX: [u16; Kind::ALL.len() + 1] = {
    let mut first = [0; Kind::ALL.len() + 1];
    let mut kind = 0;
    while kind < Kind::ALL.len() {
        first[kind + 1] = first[kind] + Kind::ALL[kind].count();
        kind += 1;
    }
    first
};

impl Kind {
    pub fn from_code(code: u8) -> Option<Self> {
        Self::ALL.get(usize::from(code)).copied()
    }

    pub fn addresses(self) -> impl Iterator<Item = Address> {
        (1..=self.count()).map(move |number| Address { kind: self, number })
    }

    pub fn has_contact(self) -> bool {
        matches!(self.role(), Role::Input | Role::Latch | Role::Block | Role::Switch | Role::Wire)
    }

    pub fn has_value(self) -> bool {
        matches!(self.role(), Role::Block | Role::Calculator | Role::Number)
    }

    pub fn has_coil(self) -> bool {
        !matches!(self.role(), Role::Input | Role::Number | Role::Wire)
    }

    /// Whether a function block diagram draws it as a numbered block.
    pub fn is_function(self) -> bool {
        matches!(self.role(), Role::Block | Role::Switch | Role::Calculator | Role::Messenger)
    }

    pub fn is_input(self) -> bool {
        self.role() == Role::Input
    }

    /// Whether set, reset and flip-flop coils apply.
    pub fn can_latch(self) -> bool {
        self.role() == Role::Latch
    }

    pub fn is_output(self) -> bool {
        matches!(self, Self::Q | Self::Y | Self::AQ | Self::K | Self::NQ)
    }

    /// Whether its letter and one digit are more likely a name from a wiring diagram, such as K1 or L1.
    pub fn is_usual_name(self) -> bool {
        matches!(self, Self::J | Self::K | Self::L | Self::W)
    }

    /// Whether it has a preset in place of a coil.
    pub fn follows_preset(self) -> bool {
        matches!(self, Self::AQ | Self::NQ)
    }
}

/// An address that the largest relay has. Whether a given model has it is the checker's question.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Address {
    kind: Kind,
    number: u16,
}

impl Address {
    pub const COUNT: usize = FIRST_INDEX[Kind::ALL.len()] as usize;

    /// For constants, which fail to compile if there is no such address.
    pub const fn fixed(kind: Kind, number: u16) -> Self {
        assert!(number >= 1 && number <= kind.count());
        Self { kind, number }
    }

    pub fn new(kind: Kind, number: u16) -> Option<Self> {
        (1..=kind.count()).contains(&number).then_some(Self { kind, number })
    }

    pub fn all() -> impl Iterator<Item = Self> {
        Kind::ALL.iter().flat_map(|kind| kind.addresses())
    }

    pub fn kind(self) -> Kind {
        self.kind
    }

    /// Counted from 1, as on the relay.
    pub fn number(self) -> u16 {
        self.number
    }

    /// This address and those that follow it.
    pub fn onwards(self) -> impl Iterator<Item = Self> {
        (self.number..=self.kind.count()).map(move |number| Self { number, ..self })
    }

    /// The address `steps` further on, of the same kind.
    pub fn plus(self, steps: u16) -> Option<Self> {
        Self::new(self.kind, self.number.checked_add(steps)?)
    }

    /// Counted from 0 within its kind.
    pub fn offset(self) -> usize {
        usize::from(self.number - 1)
    }

    /// Counted from 0 over all kinds; below [`Self::COUNT`].
    pub fn index(self) -> usize {
        usize::from(FIRST_INDEX[self.kind as usize]) + self.offset()
    }
}

impl fmt::Display for Address {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.kind {
            Kind::B => f.pad(&format!("B{:03}", self.number)),
            Kind::W => f.pad(&format!("W{:02}", self.number)),
            kind => f.pad(&format!("{}{:02X}", kind.prefix(), self.number)),
        }
    }
}

impl fmt::Debug for Address {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl FromStr for Address {
    type Err = String;

    /// Takes any case, and one digit for two: `i1` is I01.
    fn from_str(text: &str) -> Result<Self, String> {
        let digits_after = |kind: Kind| {
            let (letters, digits) = text.split_at_checked(kind.prefix().len())?;
            let (radix, most) = if matches!(kind, Kind::B | Kind::W) { (10, 3) } else { (16, 2) };
            let is_number = digits.len() <= most && digits.chars().all(|digit| digit.is_digit(radix));
            let number = u16::from_str_radix(digits, radix).ok().filter(|_| is_number)?;
            letters.eq_ignore_ascii_case(kind.prefix()).then_some((kind, number))
        };
        let found = Kind::ALL
            .iter()
            .filter_map(|&kind| digits_after(kind))
            .max_by_key(|(kind, _)| kind.prefix().len());
        let Some((kind, number)) = found else {
            return Err(format!(
                "`{text}` is not an address. Write its letters and two hexadecimal digits, such as I01, Q0A or DR10"
            ));
        };
        Self::new(kind, number).ok_or_else(|| {
            let (prefix, last) = (kind.prefix(), kind.count());
            if kind == Kind::B {
                return format!("there is no B{number:03}. Use B001 to B{last}");
            }
            if kind == Kind::W {
                return format!("there is no W{number:02}. Use W01 to W{last}");
            }
            format!("there is no {prefix}{number:02X}. Use {prefix}01 to {prefix}{last:02X}, counting in hexadecimal")
        })
    }
}

impl serde::Serialize for Address {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

impl<'de> serde::Deserialize<'de> for Address {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        String::deserialize(deserializer)?.parse().map_err(serde::de::Error::custom)
    }
}
