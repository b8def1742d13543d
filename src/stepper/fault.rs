//! What stops a program, in words.

use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Fault {
    /// The controller's own. An endless loop has none.
    pub code: Option<u16>,
    /// The instruction, counted from 0.
    pub step: usize,
}

fn meaning(code: u16) -> &'static str {
    match code {
        0x1000..=0x1007 | 0x2000 | 0x2001 | 0x200B..=0x200E | 0x2014 | 0x202D | 0x2034 => {
            "a fault inside the controller"
        }
        0x2002 | 0x2015 | 0x2035 | 0x205D..=0x205F => "more than 8 blocks are open",
        0x2004 => "a handler ran into END or FEND, without IRET",
        0x200F | 0x2010 => "ANB lacks two blocks to join",
        0x2011 => "ORB lacks two blocks to join",
        0x2012 | 0x3015 => "the instruction is unknown, or END is missing",
        0x2013 => "more than 8 branches are open",
        0x2016 => "MRD or MPP comes without MPS",
        0x2017 => "loops are more than 8 deep, or NEXT comes without FOR",
        0x2018..=0x201A | 0x201C | 0x201E..=0x2020 | 0x2023 | 0x300B | 0x3012 => "the label is out of range",
        0x201B | 0x2022 => "there is no such label",
        0x2021 => "subroutines are more than 8 deep",
        0x2025 => "SRET comes without CALL",
        0x2026 | 0x2056 => "contacts lead to no output",
        0x2027 | 0x2057 => "MPS lacks its MPP",
        0x2028 | 0x2058 => "FOR lacks its NEXT",
        0x2029 | 0x2059 => "a subroutine lacks its SRET",
        0x202A => "IRET comes outside a handler",
        0x2033 => "the operands of ZRST are of different kinds",
        0x2036 | 0x204D | 0x205B => "division by zero",
        0x203E => "that output is not set up for PWM",
        0x204A | 0x2051 => "square root of a negative number",
        0x205A => "that is no time of day",
        0x205C => "that is no date",
        0x2003..=0x2055 | 0x300D | 0x3010 | 0x3011 => "an operand is of the wrong kind",
        0x3000 | 0x3001 => "no contact comes before it",
        0x3003..=0x300A => "an address is out of range",
        0x300C | 0x3014 => "the interrupt is out of range",
        0x300E => "a float is used in a 16-bit instruction",
        0x300F => "an operand has no usable value",
        0x3013 => "there are more than 4 timed interrupts",
        0x4000..=0x400E => "interrupts came faster than they were handled",
        0x5000 => "the 5 V output is shorted",
        _ => "the manual lacks this code",
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.code {
            Some(code) => write!(f, "error {code:04X}H at step {}: {}", self.step, meaning(code)),
            None => write!(f, "an endless loop at step {}: the scan never reached END", self.step),
        }
    }
}
