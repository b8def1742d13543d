//! Every instruction, described once for the parser, the checker, the machine, the editors and the reference page.

use std::collections::HashMap;
use std::sync::LazyLock;

/// The bits of an opcode that mark its 32-bit form and its pulse form.
const WIDE: u16 = 0x1000;
const PULSE: u16 = 0x0800;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Join {
    Load,
    And,
    Or,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Test {
    Open,
    Closed,
    Rising,
    Falling,
    Both,
    Either,
    Differing,
    Equal,
    Greater,
    Less,
    Unequal,
    AtMost,
    AtLeast,
}

impl Test {
    /// For those that take two numbers, in the order of their opcodes.
    pub const SIGNS: [(Self, &str); 9] = [
        (Self::Both, "&"),
        (Self::Either, "|"),
        (Self::Differing, "^"),
        (Self::Equal, "="),
        (Self::Greater, ">"),
        (Self::Less, "<"),
        (Self::Unequal, "<>"),
        (Self::AtMost, "<="),
        (Self::AtLeast, ">="),
    ];

    pub fn sign(self) -> Option<&'static str> {
        Self::SIGNS.into_iter().find(|&(test, _)| test == self).map(|(_, sign)| sign)
    }

    #[inline]
    pub fn holds(self, a: i32, b: i32) -> bool {
        match self {
            Self::Both => a & b != 0,
            Self::Either => a | b != 0,
            Self::Differing | Self::Unequal => a != b,
            Self::Equal => a == b,
            Self::Greater => a > b,
            Self::Less => a < b,
            Self::AtMost => a <= b,
            _ => a >= b,
        }
    }
}

/// What needs no contact before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Frame {
    Nothing,
    Label,
    Handler,
    EndOfMain,
    End,
    Return,
    Resume,
    Enable,
    Disable,
    For,
    Next,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sum {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Power,
    And,
    Or,
    Xor,
}

/// In the order of their coils on Modbus.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Drive {
    Spin,
    Torque,
    HardStop,
    HardRelease,
    SlowStop,
    SlowRelease,
}

/// What is done with the power that the contacts give.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Output {
    Coil,
    Set,
    Reset,
    Timer,
    Counter,
    Jump,
    Call,
    Compare,
    Zone,
    Move,
    Copy,
    Fill,
    Exchange,
    Whole(Sum),
    Increment,
    Decrement,
    Negate,
    Absolute,
    Root,
    RotateRight,
    RotateLeft,
    Clear,
    Decode,
    Encode,
    CountBits,
    TestBit,
    ToFloat,
    ToWhole,
    FloatCompare,
    FloatZone,
    Float(Sum),
    FloatRoot,
    ReadTime,
    WriteTime,
    ReadDate,
    WriteDate,
    Pwm,
    Motor(Drive),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    Contact(Join, Test),
    Invert,
    AndBlock,
    OrBlock,
    Push,
    Peek,
    Pop,
    Frame(Frame),
    Output(Output),
}

/// How much an operand stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Size {
    /// One bit, or else one register.
    One,
    /// Three of them in a row.
    Three,
    /// 16 bits, or 32 in a D form.
    Number,
    Float,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Slot {
    pub name: &'static str,
    /// The letters of the kinds that it takes.
    pub kinds: &'static str,
    pub size: Size,
    pub is_written: bool,
}

impl Slot {
    /// Such as `K, H, D`.
    pub fn letters(self) -> String {
        self.kinds.chars().map(String::from).collect::<Vec<_>>().join(", ")
    }
}

const fn read(name: &'static str, kinds: &'static str, size: Size) -> Slot {
    Slot { name, kinds, size, is_written: false }
}

const fn written(name: &'static str, kinds: &'static str, size: Size) -> Slot {
    Slot { name, kinds, size, is_written: true }
}

const fn number(name: &'static str) -> Slot {
    read(name, "KHTCABD", Size::Number)
}

const fn float(name: &'static str) -> Slot {
    read(name, "KHFD", Size::Float)
}

const CONTACT: &[Slot] = &[read("bit", "XYMTC", Size::One)];
const COMPARED: &[Slot] = &[read("a", "KHXYMTCABD", Size::Number), read("b", "KHXYMTCABD", Size::Number)];
const COIL: &[Slot] = &[written("bit", "YM", Size::One)];
const POINTER: &[Slot] = &[read("label", "P", Size::One)];
const RESULT: Slot = written("result", "TCABD", Size::Number);
const REGISTER: Slot = written("result", "D", Size::Number);
const VALUE: Slot = written("value", "TCABD", Size::Number);
const FLAGS: Slot = written("flags", "YM", Size::Three);
const SOURCE: Slot = read("source", "KHFXYMTCABD", Size::Number);
const TARGET: Slot = written("target", "YMTCABD", Size::Number);
const TWO_TO_ONE: &[Slot] = &[number("a"), number("b"), RESULT];
const FLOAT: Slot = written("result", "D", Size::Float);
const FLOATS: &[Slot] = &[float("a"), float("b"), FLOAT];
const CODED: &[Slot] =
    &[read("source", "KHXYMTCABD", Size::One), written("target", "YMTCABD", Size::One), number("n")];
const CLEARED: &str = "YMTCABD";

/// Its name, opcode, other forms (D and P), action, operands and meaning.
pub type Row = (&'static str, u16, &'static str, Action, &'static [Slot], &'static str);

const fn out(output: Output) -> Action {
    Action::Output(output)
}

use Action::{Contact, Frame as Bare};
use Join::{And, Load, Or};
use Output::*;

#[rustfmt::skip]
pub const GROUPS: &[(&str, &[Row])] = &[
    ("Contacts", &[
        ("LD", 0x4061, "", Contact(Load, Test::Open), CONTACT, "Begins with a normally open contact"),
        ("LDI", 0x4001, "", Contact(Load, Test::Closed), CONTACT, "Begins with a normally closed contact"),
        ("LDP", 0x4821, "", Contact(Load, Test::Rising), CONTACT, "Begins with a contact that closes for one scan as the bit comes on"),
        ("LDF", 0x4841, "", Contact(Load, Test::Falling), CONTACT, "Begins with a contact that closes for one scan as the bit goes off"),
        ("AND", 0x4065, "", Contact(And, Test::Open), CONTACT, "A normally open contact in series"),
        ("ANI", 0x4005, "", Contact(And, Test::Closed), CONTACT, "A normally closed contact in series"),
        ("ANDP", 0x4825, "", Contact(And, Test::Rising), CONTACT, "A rising edge in series"),
        ("ANDF", 0x4845, "", Contact(And, Test::Falling), CONTACT, "A falling edge in series"),
        ("OR", 0x4066, "", Contact(Or, Test::Open), CONTACT, "A normally open contact in parallel"),
        ("ORI", 0x4046, "", Contact(Or, Test::Closed), CONTACT, "A normally closed contact in parallel"),
        ("ORP", 0x4806, "", Contact(Or, Test::Rising), CONTACT, "A rising edge in parallel"),
        ("ORF", 0x4826, "", Contact(Or, Test::Falling), CONTACT, "A falling edge in parallel"),
        ("INV", 0x4016, "", Action::Invert, &[], "Inverts the power so far"),
        ("ANB", 0x4007, "", Action::AndBlock, &[], "Puts the last two blocks in series"),
        ("ORB", 0x4008, "", Action::OrBlock, &[], "Puts the last two blocks in parallel"),
        ("MPS", 0x4009, "", Action::Push, &[], "Keeps the power so far for later branches"),
        ("MRD", 0x402A, "", Action::Peek, &[], "Begins another branch from the kept power"),
        ("MPP", 0x400A, "", Action::Pop, &[], "Begins the last branch from the kept power"),
    ]),
    ("Coils", &[
        ("OUT", 0x2002, "", out(Coil), COIL, "On while it has power"),
        ("SET", 0x2024, "", out(Set), COIL, "Turns the bit on while it has power"),
        ("RST", 0x2004, "", out(Reset), &[written("operand", CLEARED, Size::One)], "Turns a bit off, or clears a value, while it has power"),
        ("TMR", 0x2014, "", out(Timer), &[written("timer", "T", Size::One), number("steps")], "On-delay: steps of 0.1 s for T0 to T47, and of 0.01 s above. T46, T47, T62 and T63 add up"),
        ("CNT", 0x2015, "D", out(Counter), &[written("counter", "C", Size::One), number("preset")], "Counts each time power arrives, as far as the preset"),
    ]),
    ("Program flow", &[
        ("P", 0x6051, "", Bare(Frame::Label), POINTER, "A place to jump to, or the start of a subroutine"),
        ("CJ", 0x200D, "P", out(Jump), POINTER, "Jumps to the label"),
        ("CALL", 0x200E, "P", out(Call), POINTER, "Calls the subroutine, up to 8 deep"),
        ("SRET", 0x600F, "", Bare(Frame::Return), &[], "Ends a subroutine"),
        ("FOR", 0x400B, "", Bare(Frame::For), &[number("times")], "Repeats up to NEXT, at least once and up to 8 deep"),
        ("NEXT", 0x400C, "", Bare(Frame::Next), &[], "Ends a loop"),
        ("I", 0x6031, "", Bare(Frame::Handler), &[read("source", "I", Size::One)], "Starts a handler: 0 Modbus, 1 to 100 every 10 ms times that, 1000 to 1007 inputs, 2000 driver error, 2001 motor status"),
        ("IRET", 0x6010, "", Bare(Frame::Resume), &[], "Ends a handler"),
        ("EI", 0x8012, "", Bare(Frame::Enable), &[], "Lets interrupts in"),
        ("DI", 0x8013, "", Bare(Frame::Disable), &[], "Keeps interrupts out"),
        ("NOP", 0x8011, "", Bare(Frame::Nothing), &[], "Does nothing"),
        ("FEND", 0x6003, "", Bare(Frame::EndOfMain), &[], "Ends the main program. Subroutines and handlers follow"),
        ("END", 0x6023, "", Bare(Frame::End), &[], "Ends the program"),
    ]),
    ("Moving and comparing", &[
        ("MOV", 0x2018, "DP", out(Move), &[SOURCE, TARGET], "Copies a number. A bit stands for a row of bits"),
        ("BMOV", 0x2038, "DP", out(Copy), &[SOURCE, TARGET, number("n")], "Copies n numbers"),
        ("FMOV", 0x2058, "DP", out(Fill), &[SOURCE, TARGET, number("n")], "Copies one number to n places"),
        ("XCH", 0x220A, "DP", out(Exchange), &[VALUE, written("other", "TCABD", Size::Number)], "Swaps two numbers"),
        ("CMP", 0x2201, "DP", out(Compare), &[number("a"), number("b"), FLAGS], "Sets three bits: a is greater, equal, less"),
        ("ZCP", 0x2202, "DP", out(Zone), &[number("low"), number("high"), number("value"), FLAGS], "Sets three bits: the value is below, within, above"),
        ("ZRST", 0x2203, "P", out(Clear), &[written("first", CLEARED, Size::One), written("last", CLEARED, Size::One)], "Clears everything from the first to the last"),
    ]),
    ("Whole numbers", &[
        ("ADD", 0x2208, "DP", out(Whole(Sum::Add)), TWO_TO_ONE, "a + b"),
        ("SUB", 0x2228, "DP", out(Whole(Sum::Subtract)), TWO_TO_ONE, "a - b"),
        ("MUL", 0x2248, "DP", out(Whole(Sum::Multiply)), TWO_TO_ONE, "a × b"),
        ("DIV", 0x2268, "DP", out(Whole(Sum::Divide)), TWO_TO_ONE, "a / b, towards 0"),
        ("MOD", 0x22E8, "DP", out(Whole(Sum::Remainder)), TWO_TO_ONE, "What a / b leaves"),
        ("POW", 0x2216, "DP", out(Whole(Sum::Power)), &[number("a"), number("b"), REGISTER], "a to the power b"),
        ("SQR", 0x2215, "DP", out(Root), &[number("a"), REGISTER], "The square root, rounded"),
        ("INC", 0x2037, "DP", out(Increment), &[VALUE], "Adds 1"),
        ("DEC", 0x2017, "DP", out(Decrement), &[VALUE], "Subtracts 1"),
        ("NEG", 0x2209, "DP", out(Negate), &[VALUE], "Changes the sign"),
        ("ABS", 0x2229, "DP", out(Absolute), &[VALUE], "Drops the sign"),
    ]),
    ("Bits of numbers", &[
        ("WAND", 0x2288, "DP", out(Whole(Sum::And)), TWO_TO_ONE, "The bits that both have"),
        ("WOR", 0x22A8, "DP", out(Whole(Sum::Or)), TWO_TO_ONE, "The bits that either has"),
        ("WXOR", 0x22C8, "DP", out(Whole(Sum::Xor)), TWO_TO_ONE, "The bits that differ"),
        ("ROR", 0x220B, "DP", out(RotateRight), &[VALUE, number("n")], "Rotates right by n bits"),
        ("ROL", 0x222B, "DP", out(RotateLeft), &[VALUE, number("n")], "Rotates left by n bits"),
        ("DECO", 0x2211, "P", out(Decode), CODED, "Turns on the one bit whose number the lowest n bits of the source spell"),
        ("ENCO", 0x2212, "P", out(Encode), CODED, "The number of the lowest bit that is on, among 2 to the power n"),
        ("SUM", 0x2213, "DP", out(CountBits), &[number("a"), RESULT], "How many bits are on"),
        ("BON", 0x2214, "DP", out(TestBit), &[number("a"), written("bit", "YM", Size::One), number("n")], "Copies bit n"),
    ]),
    ("Floating point", &[
        ("FLT", 0x220C, "DP", out(ToFloat), &[number("a"), FLOAT], "A whole number as a float"),
        ("INT", 0x220D, "DP", out(ToWhole), &[read("a", "D", Size::Float), RESULT], "The nearest whole number"),
        ("DECMP", 0x220F, "P", out(FloatCompare), &[float("a"), float("b"), FLAGS], "Sets three bits: a is greater, equal, less"),
        ("DEZCP", 0x2210, "P", out(FloatZone), &[float("low"), float("high"), float("value"), FLAGS], "Sets three bits: the value is below, within, above"),
        ("DEADD", 0x2217, "P", out(Float(Sum::Add)), FLOATS, "a + b"),
        ("DESUB", 0x2237, "P", out(Float(Sum::Subtract)), FLOATS, "a - b"),
        ("DEMUL", 0x2257, "P", out(Float(Sum::Multiply)), FLOATS, "a × b"),
        ("DEDIV", 0x2277, "P", out(Float(Sum::Divide)), FLOATS, "a / b"),
        ("DEPOW", 0x2297, "P", out(Float(Sum::Power)), FLOATS, "a to the power b"),
        ("DESQR", 0x2218, "P", out(FloatRoot), &[float("a"), FLOAT], "The square root"),
    ]),
    ("Clock and PWM", &[
        ("TRD", 0x2219, "P", out(ReadTime), &[written("target", "D", Size::Three)], "Reads second, minute and hour"),
        ("TWR", 0x221A, "P", out(WriteTime), &[read("source", "D", Size::Three)], "Sets second, minute and hour"),
        ("DRD", 0x2239, "P", out(ReadDate), &[written("target", "D", Size::Three)], "Reads day, month and year"),
        ("DWR", 0x223A, "P", out(WriteDate), &[read("source", "D", Size::Three)], "Sets day, month and year, 21 to 99"),
        ("PWM", 0x220E, "", out(Pwm), &[number("width"), number("period"), written("output", "Y", Size::One)], "Pulses Y6 or Y7, in the steps that D356 chooses"),
    ]),
    ("Motor", &[
        ("SPIN", 0x2207, "P", out(Motor(Drive::Spin)), &[], "Starts the command in D376, with the settings of D357 to D382"),
        ("TORQUE", 0x2227, "P", out(Motor(Drive::Torque)), &[], "Applies the currents in D367 to D370"),
        ("HSTOP", 0x2247, "P", out(Motor(Drive::HardStop)), &[], "Stops at once, and holds"),
        ("HHIZ", 0x2267, "P", out(Motor(Drive::HardRelease)), &[], "Stops at once, and lets the shaft go"),
        ("SSTOP", 0x2287, "P", out(Motor(Drive::SlowStop)), &[], "Brakes, and holds"),
        ("SHIZ", 0x22A7, "P", out(Motor(Drive::SlowRelease)), &[], "Brakes, and lets the shaft go"),
    ]),
];

/// One form of an instruction.
#[derive(Debug, PartialEq, Eq)]
pub struct Op {
    pub name: String,
    pub code: u16,
    pub action: Action,
    pub slots: &'static [Slot],
    pub help: &'static str,
    pub is_wide: bool,
    /// It acts only in the scan in which its power arrives.
    pub is_pulse: bool,
}

fn forms(
    name: &str,
    code: u16,
    others: &str,
    action: Action,
    slots: &'static [Slot],
    help: &'static str,
) -> Vec<Op> {
    let form = |(is_wide, is_pulse): (bool, bool)| Op {
        name: [
            if is_wide { "D" } else { "" },
            if is_wide { name.trim_start_matches('W') } else { name },
            if is_pulse { "P" } else { "" },
        ]
        .concat(),
        code: code | if is_wide { WIDE } else { 0 } | if is_pulse { PULSE } else { 0 },
        action,
        slots,
        help,
        is_wide,
        is_pulse,
    };
    let exists = |&(is_wide, is_pulse): &(bool, bool)| {
        (!is_wide || others.contains('D')) && (!is_pulse || others.contains('P'))
    };
    [(false, false), (false, true), (true, false), (true, true)]
        .into_iter()
        .filter(exists)
        .map(form)
        .collect()
}

static OPS: LazyLock<Vec<Op>> = LazyLock::new(|| {
    let rows =
        GROUPS.iter().flat_map(|(_, rows)| *rows).flat_map(|&(name, code, others, action, slots, help)| {
            forms(name, code, others, action, slots, help)
        });
    let comparisons = [("LD", Load, 0x4204), ("AND", And, 0x4205), ("OR", Or, 0x4206)].into_iter().flat_map(
        |(name, join, first)| {
            (0..).zip(Test::SIGNS).flat_map(move |(step, (test, sign))| {
                let help = if step < 3 {
                    "A contact that is closed while that operation on the bits of a and b leaves any on"
                } else {
                    "A contact that is closed while a and b compare like that"
                };
                forms(&format!("{name}{sign}"), first + 0x20 * step, "D", Contact(join, test), COMPARED, help)
            })
        },
    );
    rows.chain(comparisons).collect()
});

static BY_NAME: LazyLock<HashMap<&str, &Op>> =
    LazyLock::new(|| OPS.iter().map(|op| (&*op.name, op)).collect());

impl Op {
    pub fn all() -> &'static [Self] {
        &OPS
    }

    /// In capitals.
    pub fn named(name: &str) -> Option<&'static Self> {
        BY_NAME.get(name).copied()
    }

    pub fn coded(code: u16) -> Option<&'static Self> {
        OPS.iter().find(|op| op.code == code)
    }

    /// Its plain form, or the 32-bit one where it has that.
    pub fn doing(action: Action, is_wide: bool) -> &'static Self {
        let mut forms = OPS.iter().filter(|op| op.action == action && !op.is_pulse);
        if is_wide { forms.next_back() } else { forms.next() }.unwrap_or(&OPS[0])
    }

    /// Such as `MOV source target`.
    pub fn usage(&self) -> String {
        self.slots.iter().fold(self.name.clone(), |usage, slot| format!("{usage} {}", slot.name))
    }

    pub fn explanation(&self) -> String {
        format!(
            "{}.{}{}",
            self.help,
            if self.is_wide { " 32 bits." } else { "" },
            if self.is_pulse { " Once, as its power arrives." } else { "" }
        )
    }
}
