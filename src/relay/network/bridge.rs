//! Bridge mode: an iSmart or SG2 as the terminals of a soft relay. This is the ladder that it runs, and the words that show it.
//!
//! Only the registers of the Modbus manual are used. M01 to M08 are the outputs. M09 and M0A ask a question, which the
//! ladder answers in N09 to N0C, and M0F is the heartbeat.

use crate::modbus::Request;

/// The contacts of R, G, T and C; M; I; Q; Y; and N.
pub const READ: Request = Request::Read { table: crate::modbus::Table::Holding, start: 0x0000, count: 9 };
pub const M_WORD: u16 = 0x0004;
pub const OUTPUTS: u16 = 0x00FF;
pub const QUESTION: u16 = 0x0300;
pub const HEARTBEAT: u16 = 0x4000;
/// The current value of T01, and after it that of T02.
pub const TIMERS: u16 = 0x0200;
/// The presets of T01 and T02, from register 0400H. They are about 1 s, and odd so as to tell the bridge apart.
pub const PRESETS: (u16, [u16; 2]) = (0x0400, [97, 103]);

/// The outputs come on only after the heartbeat has gone off, which a retained M0F cannot do at power-up.
pub const LISTING: &str = "\
symbol M0F Heartbeat
symbol N01 Linked
symbol N02 Silent
symbol N03 LastBeat
symbol T01 StuckOn
symbol T02 StuckOff
T01 mode=1 base=0.01s preset=97
T02 mode=1 base=0.01s preset=103
ladder
M0F ---   --- (T01)
m0F ---   --- (T02)
T01 ---   --- (N02)
T02 +
m0F N03   n02 (N01)
N01 --- +
M0F ---   --- (N03)
m09 m0A   --- (N09)
M09 m0A   --- (N0A)
m09 M0A   --- (N0B)
M09 M0A   --- (N0C)
N01 M01   --- (Q01)
N01 M02   --- (Q02)
N01 M03   --- (Q03)
N01 M04   --- (Q04)
N01 M05   --- (Q05)
N01 M06   --- (Q06)
N01 M07   --- (Q07)
N01 M08   --- (Q08)
";

/// A reply to [`READ`].
#[derive(Clone, Copy)]
pub struct Words(pub [u16; 9]);

impl Words {
    pub fn m(self) -> u16 {
        self.0[4] & 0x7FFF
    }

    pub fn input(self, channel: u16) -> bool {
        self.0[5] >> channel & 1 != 0
    }

    /// The relay hears the heartbeat, and so lets its outputs on.
    pub fn is_linked(self) -> bool {
        self.0[8] & 1 != 0
    }

    /// Whether the ladder has answered the question that is in M.
    pub fn is_answered(self) -> bool {
        self.0[8] & 0x0F00 == 0x0100 << ((self.m() & QUESTION) >> 8)
    }

    /// Whether every contact and output is as the bridge alone would leave it.
    pub fn shows_the_bridge(self) -> bool {
        let [r, g, t, c, _, _, xq, y, n] = self.0;
        let outputs = if self.is_linked() { self.m() & OUTPUTS } else { 0 };
        let strays = (r | g | c) & 0x7FFF | t & 0x7FFC | y & 0x0FFF | n & 0x70F8;
        self.is_answered() && strays == 0 && xq >> 8 == outputs
    }
}
