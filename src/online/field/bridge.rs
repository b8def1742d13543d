//! The conversation with a relay that runs the bridge ladder. Nothing is written to one that does not show it.

use std::time::Duration;

use crate::modbus::{self, Request};
use crate::relay::network::bridge::{HEARTBEAT, M_WORD, OUTPUTS, PRESETS, QUESTION, READ, TIMERS, Words};
use crate::relay::registers::MODE;

/// Each takes longer than a scan of the bridge, with the pause between frames.
const READS_FOR_AN_ANSWER: usize = 6;

/// In this time, a timer with steps of 0.01 s counts at least this far, and a slower one does not.
const TIMER_TRIAL: Duration = Duration::from_millis(70);
const LEAST_COUNT: u16 = 5;

#[derive(Debug, thiserror::Error)]
pub enum BridgeError {
    #[error(transparent)]
    Link(#[from] modbus::Error),
    #[error("the relay is in STOP. Start it on its keypad")]
    Stopped,
    #[error(
        "the relay does not run the bridge ladder, or runs more than that, so its outputs are left alone. Put the bridge ladder into it"
    )]
    OtherProgram,
    #[error("the relay missed the heartbeat, or was restarted, and has turned its outputs off")]
    Dropped,
    #[error(
        "T01 or T02 of the bridge ladder counts too slowly to turn the outputs off in time. Give both the time base 0.01 s"
    )]
    SlowTimer,
}

pub type Transact<'a> = &'a mut dyn FnMut(&Request) -> Result<Vec<u16>, modbus::Error>;

/// A relay that has passed the handshake.
pub struct Bridge {
    /// The word of M that was written last.
    written: u16,
    was_linked: bool,
}

fn read(ask: Transact) -> Result<Words, BridgeError> {
    Ok(Words(ask(&READ)?.try_into().map_err(|_| modbus::Error::Garbled)?))
}

/// Why a relay does not answer as the bridge does.
fn why_not(ask: Transact) -> BridgeError {
    match ask(&Request::read(MODE, 1)) {
        Ok(mode) if mode[0] & 1 == 0 => BridgeError::Stopped,
        Ok(_) => BridgeError::OtherProgram,
        Err(why) => why.into(),
    }
}

impl Bridge {
    /// Reads until it has seen the bridge's presets and contacts. Only then does it write, with all outputs off,
    /// each question that the ladder can answer, and watch each timer count.
    pub fn shake_hands(ask: Transact) -> Result<Self, BridgeError> {
        let words = read(ask)?;
        if !words.shows_the_bridge() || ask(&Request::read(PRESETS.0, 2))? != PRESETS.1 {
            return Err(why_not(ask));
        }
        let mut bridge = Self { written: words.m(), was_linked: false };
        for _ in 0..4 {
            bridge.write(ask, bridge.written & HEARTBEAT)?;
            bridge.confirmed(ask)?;
        }
        // A slip in a time base would leave the outputs on for minutes.
        for _ in 0..2 {
            bridge.write(ask, !bridge.written & HEARTBEAT)?;
            bridge.confirmed(ask)?;
            std::thread::sleep(TIMER_TRIAL);
            let timer = TIMERS + u16::from(bridge.written & HEARTBEAT == 0);
            if ask(&Request::read(timer, 1))?[0] < LEAST_COUNT {
                return Err(BridgeError::SlowTimer);
            }
        }
        Ok(bridge)
    }

    /// With the next question.
    fn write(&mut self, ask: Transact, word: u16) -> Result<(), BridgeError> {
        self.written = word | ((self.written + 0x0100) & QUESTION);
        Ok(ask(&Request::WriteOne { register: M_WORD, value: self.written }).map(drop)?)
    }

    /// The relay's words, once a scan has answered the last question.
    fn confirmed(&self, ask: Transact) -> Result<Words, BridgeError> {
        for _ in 0..READS_FOR_AN_ANSWER {
            match read(ask)? {
                words if words.m() == self.written && words.shows_the_bridge() => return Ok(words),
                words if words.m() == self.written && !words.is_answered() => {}
                // Power was lost, or another master writes too.
                words if words.shows_the_bridge() => return Err(BridgeError::Dropped),
                _ => break,
            }
        }
        Err(why_not(ask))
    }

    /// Sets the outputs and beats the heart, and returns the words from just before.
    /// Each write follows a reading that shows the bridge, so a relay that was given another program gets none.
    pub fn exchange(&mut self, ask: Transact, outputs: u16) -> Result<Vec<u16>, BridgeError> {
        let words = self.confirmed(ask)?;
        if std::mem::replace(&mut self.was_linked, words.is_linked()) && !words.is_linked() {
            return Err(BridgeError::Dropped);
        }
        self.write(ask, (outputs & OUTPUTS) | (!self.written & HEARTBEAT))?;
        Ok(words.0.into())
    }
}
