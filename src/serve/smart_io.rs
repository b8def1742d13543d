//! An emulated SMART I/O module.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU16, Ordering};
use std::sync::{Arc, Mutex, PoisonError};

use serde::{Deserialize, Serialize};

use super::Listening;
use crate::modbus::{Endpoint, Exception, Handler, Reply, Request, Route, Table, Undecodable};
use crate::project::{read_stored, write_atomically};
use crate::relay::network::smart_io::{BAUD, BAUD_CODES, COIL_ON, FIRST_COIL, ID, KEYS, RELAYS, SmartIo};

const SETTINGS: &str = "module.ron";

/// What has been written to it, for its next start.
#[derive(Clone, Copy, Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Settings {
    id: Option<u8>,
    baud: Option<u32>,
}

pub struct Terminals {
    model: SmartIo,
    /// The first one lowest, and 1 for pressed or closed.
    pub keys: AtomicU16,
    pub relays: AtomicU16,
    settings: Mutex<Settings>,
    file: PathBuf,
    /// Is told of each relay that changes, counted from 0.
    switched: fn(u16, bool),
}

pub struct EmulatedModule {
    pub terminals: Arc<Terminals>,
    pub listening: Listening,
}

impl EmulatedModule {
    /// An ID or baud rate in the state folder wins over that of `endpoint`, as after a power cycle.
    pub fn start(
        model: SmartIo,
        endpoint: &Endpoint,
        state: &Path,
        switched: fn(u16, bool),
        report: fn(&str),
    ) -> io::Result<Self> {
        std::fs::create_dir_all(state)?;
        let (file, mut endpoint) = (state.join(SETTINGS), endpoint.clone());
        let settings: Settings = match read_stored(&file)? {
            None => Settings::default(),
            Some(text) => ron::from_str(&text).map_err(|why| {
                io::Error::other(format!(
                    "cannot read {}: {why}. Remove it for the factory's settings",
                    file.display()
                ))
            })?,
        };
        endpoint.unit = settings.id.unwrap_or(endpoint.unit);
        if let Route::Serial(serial) = &mut endpoint.route {
            serial.baud = settings.baud.unwrap_or(serial.baud);
        }
        let terminals = Arc::new(Terminals {
            model,
            keys: 0.into(),
            relays: 0.into(),
            settings: settings.into(),
            file,
            switched,
        });
        let served = Arc::clone(&terminals);
        Ok(Self {
            terminals,
            listening: Listening::start(&endpoint, move |server, stop| {
                server.run(stop, &|| &*served, report)
            })?,
        })
    }
}

impl Terminals {
    fn switch(&self, first_coil: u16, levels: &[bool]) -> Result<(), Exception> {
        let first = first_coil
            .checked_sub(FIRST_COIL)
            .filter(|&first| usize::from(first) + levels.len() <= self.model.relays().into());
        for (relay, &on) in (first.ok_or(Exception::ADDRESS)?..).zip(levels) {
            if (self.relays.load(Ordering::Relaxed) >> relay & 1 != 0) != on {
                self.relays.fetch_xor(1 << relay, Ordering::Relaxed);
                (self.switched)(relay, on);
            }
        }
        Ok(())
    }

    fn program(&self, change: impl FnOnce(&mut Settings) -> Option<()>) -> Result<(), Exception> {
        let mut settings = self.settings.lock().unwrap_or_else(PoisonError::into_inner);
        let mut changed = *settings;
        change(&mut changed).ok_or(Exception::VALUE)?;
        let text = ron::to_string(&changed).map_err(|_| Exception::FAILURE)?;
        write_atomically(&self.file, text.as_bytes())
            .map(|()| *settings = changed)
            .map_err(|_| Exception::FAILURE)
    }
}

impl Handler for &Terminals {
    fn handle(&mut self, request: Result<Request, Undecodable>) -> Reply {
        let (relays, keys) = (self.model.relays(), self.model.keys());
        let written = match request.map_err(|why| why.exception(&[4, 5, 6, 0x0F]))? {
            Request::Read { table: Table::InputRegisters, start, count } if keys > 0 => {
                let pressed = self.keys.load(Ordering::Relaxed) & ((1 << keys) - 1);
                return if (start, count) == (KEYS, 1) {
                    Ok(vec![!pressed])
                } else {
                    Err(Exception::ADDRESS)
                };
            }
            Request::WriteCoil { coil, value: value @ (0 | COIL_ON) } if relays > 0 => {
                self.switch(coil, &[value != 0])
            }
            Request::WriteCoil { .. } if relays > 0 => Err(Exception::VALUE),
            Request::WriteCoils { start, values } if relays > 0 => self.switch(start, &values),
            Request::WriteOne { register: RELAYS, value } if relays > 0 => {
                self.switch(FIRST_COIL, &(0..relays).map(|relay| value >> relay & 1 != 0).collect::<Vec<_>>())
            }
            Request::WriteOne { register: ID, value } => {
                self.program(|settings| (1..=247).contains(&value).then(|| settings.id = Some(value as u8)))
            }
            Request::WriteOne { register: BAUD, value } => self.program(|settings| {
                BAUD_CODES
                    .iter()
                    .find(|&&(_, code)| code == value)
                    .map(|&(baud, _)| settings.baud = Some(baud))
            }),
            Request::WriteOne { .. } => Err(Exception::ADDRESS),
            _ => Err(Exception::FUNCTION),
        };
        written.map(|()| Vec::new())
    }
}
