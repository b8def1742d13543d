//! Finds a device's ID, baud rate and format. It only reads.

use std::io;
use std::ops::RangeInclusive;
use std::time::Duration;

use super::{Client, Endpoint, Error, Request, Route, SerialFormat, SerialSettings};

/// The relays' rates, likeliest first, and then those that only I/O modules and stepper controllers have.
const BAUD_RATES: [u32; 11] = [38400, 9600, 19200, 115_200, 57600, 4800, 2400, 1200, 14400, 128_000, 256_000];
/// Trying every ID at these takes far longer than at all the others together, so that comes last.
const SLOW_BAUD_RATES: [u32; 3] = [600, 300, 110];
/// Most devices answer within this. A slower one is heard later, and asked again.
const HASTE: Duration = Duration::from_millis(20);
/// Those that a relay can have, then the rest.
const UNITS: [RangeInclusive<u8>; 2] = [1..=99, 100..=247];

#[derive(Clone, Debug)]
pub struct Trial {
    pub endpoint: Endpoint,
    pub done: usize,
    pub total: usize,
}

#[derive(Debug, thiserror::Error)]
pub enum NotFound {
    #[error("no device answered at any setting. Check that it is on, and try swapping the wires A and B")]
    Silence,
    #[error(
        "bytes came back, but never with a right CRC. Look for another master on the line, two devices with one ID, or noise"
    )]
    Noise,
    #[error("the search was cancelled")]
    Cancelled,
    #[error(transparent)]
    Link(#[from] io::Error),
}

/// The settings at these rates, apart from the given ones.
fn other_routes(given: &Route, rates: &[u32]) -> Vec<Route> {
    let Route::Serial(serial) = given else { return Vec::new() };
    let formats = if serial.ascii { &SerialFormat::ALL[..] } else { SerialFormat::USUAL };
    let others = formats
        .iter()
        .flat_map(|&format| rates.iter().map(move |&baud| SerialSettings { baud, format, ..serial.clone() }));
    others.filter(|other| other != serial).map(Route::Serial).collect()
}

/// Tries what is given, then changes the ID, the setting, and both. Any reply to `question` counts, a refusal too.
/// `observer` answers whether to go on.
pub fn search(
    given: &Endpoint,
    question: &Request,
    open: impl Fn(&Endpoint) -> io::Result<Client>,
    observer: &mut dyn FnMut(Trial) -> bool,
) -> Result<Endpoint, NotFound> {
    let [others, slow] = [&BAUD_RATES[..], &SLOW_BAUD_RATES].map(|rates| other_routes(&given.route, rates));
    let (first, own, [usual, rare]) = (std::slice::from_ref(&given.route), given.unit..=given.unit, UNITS);
    let passes = [
        (first, own.clone()),
        (first, usual.clone()),
        (&others, own.clone()),
        (&slow, own),
        (&others, usual.clone()),
        (first, rare.clone()),
        (&others, rare.clone()),
        (&slow, usual),
        (&slow, rare),
    ];
    let total = passes.iter().map(|(routes, units)| routes.len() * units.len()).sum();
    let mut search = Search { question, observer, done: 0, total, heard_noise: false };
    for (routes, units) in passes {
        for route in routes {
            let mut endpoint = Endpoint { route: route.clone(), unit: given.unit };
            let mut client = match open(&endpoint) {
                // An adapter need not have every rate.
                Err(_) if *route != given.route && open(given).is_ok() => continue,
                client => client?,
            };
            if let Some(unit) = search.sweep(&mut client, route, units.clone())? {
                endpoint.unit = unit;
                if let Route::Serial(serial) = &mut endpoint.route {
                    serial.echo = client.line_parameters.echo;
                }
                return Ok(endpoint);
            }
        }
    }
    Err(if search.heard_noise { NotFound::Noise } else { NotFound::Silence })
}

struct Search<'a> {
    question: &'a Request,
    observer: &'a mut dyn FnMut(Trial) -> bool,
    done: usize,
    total: usize,
    heard_noise: bool,
}

#[derive(PartialEq, Eq)]
enum Reception {
    Nothing,
    Noise,
    Reply,
}

impl Search<'_> {
    fn sweep(
        &mut self,
        client: &mut Client,
        route: &Route,
        units: RangeInclusive<u8>,
    ) -> Result<Option<u8>, NotFound> {
        let (patience, mut hurried) = (client.line_parameters.patience, Vec::new());
        for unit in units.clone() {
            self.done += 1;
            hurried.push((unit, client.now()));
            // The last is given the full time, in which late replies to the others show.
            match self.ask(client, route, unit, if unit == *units.end() { patience } else { HASTE })? {
                Reception::Nothing => {}
                Reception::Reply => return Ok(Some(unit)),
                Reception::Noise => {
                    self.heard_noise = true;
                    let now = client.now();
                    for (unit, _) in
                        hurried.drain(..).rev().take_while(|&(_, asked)| now - asked <= 3 * patience)
                    {
                        if self.ask(client, route, unit, patience)? == Reception::Reply {
                            return Ok(Some(unit));
                        }
                    }
                }
            }
        }
        Ok(None)
    }

    fn ask(
        &mut self,
        client: &mut Client,
        route: &Route,
        unit: u8,
        patience: Duration,
    ) -> Result<Reception, NotFound> {
        if !(self.observer)(Trial {
            endpoint: Endpoint { route: route.clone(), unit },
            done: self.done,
            total: self.total,
        }) {
            return Err(NotFound::Cancelled);
        }
        (client.unit, client.line_parameters.patience) = (unit, patience);
        let mut heard = client.probe(self.question);
        if matches!(heard.0, Err(Error::Echo | Error::NoEcho)) {
            client.line_parameters.echo ^= true;
            heard = client.probe(self.question);
        }
        match heard {
            (Ok(_), _) => Ok(Reception::Reply),
            (Err(Error::Link(error)), _) => Err(error.into()),
            (Err(Error::Silence), false) => Ok(Reception::Nothing),
            _ => Ok(Reception::Noise),
        }
    }
}
