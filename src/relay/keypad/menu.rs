//! The main menu, and the order in which the keypad offers the kinds of address.

use crate::relay::{Family, Kind, Program};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MenuItem {
    Ladder,
    Blocks,
    Diagram,
    Parameters,
    Run,
    Stop,
    Registers,
    Clear,
    WriteCard,
    ReadCard,
    Settings,
    Clock,
    Analog,
    Password,
    Language,
    Initial,
    OutputRecord,
    FormatCard,
    /// By its place among the Ethernet addresses.
    Ethernet(usize),
    Update,
    NetworkStatus,
}

impl MenuItem {
    /// In the manuals' order.
    pub fn all(program: &Program, is_running: bool) -> Vec<Self> {
        use MenuItem::*;
        let shown: &[_] = if program.is_fbd() { &[Diagram] } else { &[Ladder, Blocks] };
        let (common, ismart): (&[_], &[_]) = if is_running {
            (
                &[Parameters, Stop, Registers, WriteCard, Clock, Password, Language],
                &[OutputRecord, NetworkStatus],
            )
        } else {
            (
                &[
                    Parameters, Run, Registers, Clear, WriteCard, ReadCard, Settings, Clock, Analog,
                    Password, Language, Initial,
                ],
                &[OutputRecord, FormatCard, Ethernet(0), Ethernet(1), Ethernet(2), Ethernet(3), Update],
            )
        };
        [shown, common, if program.model.family == Family::ISmart { ismart } else { &[] }].concat()
    }

    pub fn name(self, family: Family) -> &'static str {
        match (self, family) {
            (Self::Ladder, _) => "LADDER",
            (Self::Blocks, _) => "FUN.BLOCK",
            (Self::Diagram, _) => "FBD",
            (Self::Parameters, _) => "PARAMETER",
            (Self::Run, _) => "RUN",
            (Self::Stop, _) => "STOP",
            (Self::Registers, _) => "DATA REGISTER",
            (Self::Clear, _) => "CLEAR PROG.",
            (Self::WriteCard, Family::ISmart) => "PLC->CARD",
            (Self::WriteCard, Family::Sg2) => "WRITE",
            (Self::ReadCard, Family::ISmart) => "CARD->PLC",
            (Self::ReadCard, Family::Sg2) => "READ",
            (Self::Settings, _) => "SET",
            (Self::Clock, _) => "RTC SET",
            (Self::Analog, _) => "ANALOG SET",
            (Self::Password, _) => "PASSWORD",
            (Self::Language, _) => "LANGUAGE",
            (Self::Initial, _) => "INITIAL",
            (Self::OutputRecord, _) => "OUTPUT RECORD",
            (Self::FormatCard, _) => "FORMAT Card",
            (Self::Ethernet(place), _) => ["IP ADDRESS", "SUBNET MASK", "GATEWAY", "MASTER IP"][place],
            (Self::Update, _) => "IAP SET",
            (Self::NetworkStatus, _) => "NET IO STATUS",
        }
    }

    /// Any password shuts these.
    pub fn reaches_the_program(self) -> bool {
        use MenuItem::*;
        matches!(self, Ladder | Blocks | Diagram | Clear | WriteCard | ReadCard | Initial)
    }
}

/// The edge contact D comes before T.
pub fn contact_kinds(family: Family) -> &'static [Kind] {
    use Kind::*;
    match family {
        Family::ISmart => &[I, X, Z, Q, Y, M, N, J, K, T, C, R, G, F],
        Family::Sg2 => &[I, X, Z, Q, Y, M, N, T, C, R, G],
    }
}

/// The V4 manual's list lacks F and K, so they come last.
pub fn coil_kinds(family: Family) -> &'static [Kind] {
    use Kind::*;
    const ALL: [Kind; 21] = [Q, Y, M, N, T, C, R, G, H, L, P, S, AS, MD, PI, MX, AR, DR, MU, F, K];
    if family == Family::ISmart { &ALL } else { &ALL[..19] }
}

pub fn block_kinds(family: Family) -> &'static [Kind] {
    use Kind::*;
    match family {
        Family::ISmart => &[T, C, R, G, H, L, P, S, F, AS, MD, PI, MX, AR, MU],
        Family::Sg2 => &[T, C, R, G, H, L, P, S, AS, MD, PI, MX, AR, MU],
    }
}
