//! Operates one SMART I/O module directly.

use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use crate::modbus::{Client, Endpoint, Error, Repeat};
use crate::relay::network::smart_io::{self, SmartIo};

pub struct Module {
    pub model: SmartIo,
    client: Client,
}

impl Module {
    pub fn open(model: SmartIo, endpoint: &Endpoint) -> Result<Self, Error> {
        Ok(Self::over(model, Client::open(endpoint)?))
    }

    pub fn over(model: SmartIo, client: Client) -> Self {
        Self { model, client }
    }

    /// Whether each is pressed. A module without keys is asked all the same, to see that it is there:
    /// its relays cannot be read, and a refusal is an answer too.
    pub fn keys(&mut self) -> Result<Vec<bool>, Error> {
        match self.client.request(&smart_io::READ_KEYS, Repeat::Harmless) {
            Err(Error::Refused(_)) if self.model.keys() == 0 => Ok(Vec::new()),
            reply => reply
                .map(|words| (0..self.model.keys()).map(|key| smart_io::is_pressed(words[0], key)).collect()),
        }
    }

    /// Counted from 0.
    pub fn switch(&mut self, relay: u16, on: bool) -> Result<(), Error> {
        self.client.request(&smart_io::switch(relay, on), Repeat::Harmless).map(drop)
    }

    pub fn all_off(&mut self) -> Result<(), Error> {
        self.client.request(&smart_io::switch_all(0), Repeat::Harmless).map(drop)
    }

    /// Both take effect after a power cycle.
    pub fn configure(&mut self, id: u8, baud: u32) -> Result<(), Error> {
        let lacking = || {
            std::io::Error::other("the module has 1200, 2400, 4800, 9600 and 19200 baud. Choose one of those")
        };
        smart_io::configure(id, baud)
            .ok_or_else(lacking)?
            .iter()
            .try_for_each(|request| self.client.request(request, Repeat::Harmless).map(drop))
    }
}

#[derive(Clone, Copy)]
pub enum ModuleCommand {
    Switch(u16, bool),
    AllOff,
    Configure { id: u8, baud: u32 },
}

#[derive(Clone, Debug, Default)]
pub struct ModuleState {
    /// `None` until it has been tried.
    pub keys: Option<Result<Vec<bool>, String>>,
    /// What each relay was last told, as far as the module confirmed it and has been heard since.
    pub relays: [Option<bool>; 8],
    pub news: Option<Result<String, String>>,
}

/// A module that is read all the time on a thread of its own, until this is dropped.
pub struct PolledModule {
    pub model: SmartIo,
    module_state: Arc<Mutex<ModuleState>>,
    orders: Sender<ModuleCommand>,
}

impl PolledModule {
    pub fn open(model: SmartIo, endpoint: Endpoint, wake: impl Fn() + Send + 'static) -> Self {
        let (module_state, (orders, queue)) = (Arc::new(Mutex::default()), mpsc::channel());
        let shared = Arc::clone(&module_state);
        std::thread::spawn(move || {
            let (mut module, mut now) = (None, ModuleState::default());
            loop {
                let keys =
                    module.take().map_or_else(|| Module::open(model, &endpoint), Ok).and_then(|mut open| {
                        let keys = open.keys()?;
                        module = Some(open);
                        Ok(keys)
                    });
                now.relays = if keys.is_ok() { now.relays } else { Default::default() };
                now.keys = Some(keys.map_err(|why| why.to_string()));
                *shared.lock().unwrap_or_else(PoisonError::into_inner) = now.clone();
                wake();
                match (
                    queue.recv_timeout(Duration::from_millis(if module.is_some() { 60 } else { 500 })),
                    &mut module,
                ) {
                    (Ok(order), Some(module)) => module.obey(order, &mut now),
                    (Ok(_), None) => {
                        now.news = Some(Err("not sent, because the module does not answer".to_owned()))
                    }
                    (Err(RecvTimeoutError::Timeout), _) => {}
                    (Err(RecvTimeoutError::Disconnected), _) => return,
                }
            }
        });
        Self { model, module_state, orders }
    }

    pub fn module_state(&self) -> ModuleState {
        self.module_state.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }

    pub fn send(&self, order: ModuleCommand) {
        let _thread_has_ended = self.orders.send(order);
    }
}

impl Module {
    fn obey(&mut self, order: ModuleCommand, now: &mut ModuleState) {
        let outcome = match order {
            ModuleCommand::Switch(relay, on) => {
                self.switch(relay, on).map(|()| now.relays[usize::from(relay)] = Some(on))
            }
            ModuleCommand::AllOff => self.all_off().map(|()| now.relays = [Some(false); 8]),
            ModuleCommand::Configure { id, baud } => self.configure(id, baud),
        };
        now.news = match (outcome, order) {
            (Err(why), _) => {
                now.relays = Default::default();
                Some(Err(why.to_string()))
            }
            (_, ModuleCommand::Configure { id, baud }) => {
                Some(Ok(format!("switch the module off for 5 seconds. It then has ID {id} and {baud} baud")))
            }
            _ => None,
        };
    }
}
