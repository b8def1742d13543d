//! The answering side, on a serial port or a TCP listener.

use std::io;
use std::net::{SocketAddr, TcpListener, TcpStream};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::time::{Duration, Instant};

use super::framing::{Frame, Framing, MAX_RTU_FRAME};
use super::pdu::encode_reply;
use super::wire::Wire;
use super::{Endpoint, Reply, Request, Route, SerialSettings, Undecodable};

const BROADCAST: u8 = 0;
/// On TCP these unit numbers mean "whoever is at this address".
const DIRECT: [u8; 2] = [0, 0xFF];
/// A frame that has not gone on for this long is over. USB adapters pause far longer than 3.5 characters.
const SILENCE: Duration = Duration::from_millis(100);
const ACCEPT_POLL: Duration = Duration::from_millis(5);
const MAX_CLIENTS: usize = 32;
/// A client that vanished without closing must not keep its place for ever.
const IDLE_LIMIT: Duration = Duration::from_secs(600);

/// Answers one client. Each TCP connection gets a handler of its own.
pub trait Handler {
    fn handle(&mut self, request: Result<Request, Undecodable>) -> Reply;
}

enum Listener {
    Serial(SerialSettings, Box<dyn Wire>),
    Tcp(TcpListener),
}

pub struct Server {
    listener: Listener,
    unit: u8,
}

impl Server {
    pub fn bind(endpoint: &Endpoint) -> io::Result<Self> {
        let listener = match &endpoint.route {
            Route::Serial(serial) => Listener::Serial(serial.clone(), serial.open()?),
            Route::Tcp(address) => {
                let listener = TcpListener::bind(address).map_err(|error| {
                    io::Error::other(format!("cannot listen on {address}: {error}. Choose another HOST:PORT"))
                })?;
                listener.set_nonblocking(true)?;
                Listener::Tcp(listener)
            }
        };
        Ok(Self { listener, unit: endpoint.unit })
    }

    /// The address really bound, which matters when port 0 was asked for.
    pub fn socket_address(&self) -> Option<SocketAddr> {
        match &self.listener {
            Listener::Tcp(listener) => listener.local_addr().ok(),
            Listener::Serial(..) => None,
        }
    }

    /// Answers until `stop` is set. A serial port that fails is opened again, and `report` is told.
    pub fn run<H: Handler>(
        self,
        stop: &AtomicBool,
        new_handler: &(impl Fn() -> H + Sync),
        report: impl Fn(&str),
    ) {
        let unit = self.unit;
        match self.listener {
            Listener::Serial(settings, wire) => {
                let mut wire = Some(wire);
                while !stop.load(Ordering::Relaxed) {
                    let Some(mut open) = wire.take().or_else(|| settings.open().ok()) else {
                        std::thread::sleep(SILENCE);
                        continue;
                    };
                    let line = RtuLine { unit, echo: settings.echo, turnaround: 4 * settings.byte_time() };
                    if let Err(error) = line.serve(open.as_mut(), stop, &mut new_handler()) {
                        report(&format!("lost {}: {error}. Waiting for it to come back", settings.path));
                        std::thread::sleep(SILENCE);
                    }
                }
            }
            Listener::Tcp(listener) => {
                let clients = &AtomicUsize::new(0);
                std::thread::scope(|scope| {
                    while !stop.load(Ordering::Relaxed) {
                        match listener.accept() {
                            Ok((stream, _)) if clients.load(Ordering::Relaxed) < MAX_CLIENTS => {
                                clients.fetch_add(1, Ordering::Relaxed);
                                scope.spawn(move || {
                                    // A client that breaks off or babbles ends only its own connection.
                                    let _ended = serve_tcp(stream, unit, stop, &mut new_handler());
                                    clients.fetch_sub(1, Ordering::Relaxed);
                                });
                            }
                            _ => std::thread::sleep(ACCEPT_POLL),
                        }
                    }
                });
            }
        }
    }
}

fn answer(request: &Frame, handler: &mut impl Handler) -> Frame {
    let reply = handler.handle(Request::decode(&request.pdu));
    Frame { pdu: encode_reply(&request.pdu, &reply), ..*request }
}

fn serve_tcp(
    mut stream: TcpStream,
    unit: u8,
    stop: &AtomicBool,
    handler: &mut impl Handler,
) -> io::Result<()> {
    stream.set_nonblocking(false)?;
    stream.set_nodelay(true)?;
    let mut received = Vec::new();
    let mut last_request = Instant::now();
    while !stop.load(Ordering::Relaxed) && last_request.elapsed() < IDLE_LIMIT {
        stream.receive(&mut received, SILENCE)?;
        while let Some(request) = Frame::take_tcp(&mut received)? {
            last_request = Instant::now();
            if request.unit == unit || DIRECT.contains(&request.unit) {
                stream.send(&answer(&request, handler).encode(Framing::Tcp))?;
            }
        }
    }
    Ok(())
}

pub(super) struct RtuLine {
    pub unit: u8,
    pub echo: bool,
    /// The quiet time that the line needs before a reply.
    pub turnaround: Duration,
}

impl RtuLine {
    pub fn serve(
        &self,
        wire: &mut dyn Wire,
        stop: &AtomicBool,
        handler: &mut impl Handler,
    ) -> io::Result<()> {
        let mut received = Vec::new();
        while !stop.load(Ordering::Relaxed) {
            let silent = !wire.receive(&mut received, SILENCE)?;
            while let Some(request) = self.take_request(&mut received, silent) {
                if request.unit == BROADCAST {
                    answer(&request, handler);
                } else if request.unit == self.unit {
                    let reply = answer(&request, handler).encode(Framing::Rtu);
                    std::thread::sleep(self.turnaround);
                    wire.send(&reply)?;
                    if self.echo {
                        while received.len() < reply.len() && wire.receive(&mut received, SILENCE)? {}
                        received.drain(..reply.len().min(received.len()));
                    }
                }
            }
            received
                .drain(..if silent { received.len() } else { received.len().saturating_sub(MAX_RTU_FRAME) });
        }
        Ok(())
    }

    /// Frames are found by length and check sum, because a computer cannot time the gaps between them.
    fn take_request(&self, received: &mut Vec<u8>, silent: bool) -> Option<Frame> {
        let announced = |at: usize| Some(Request::announced_len(received.get(at + 1..)?)? + 3);
        let for_us = |at: usize| received[at] == self.unit || received[at] == BROADCAST;
        let at_start = || announced(0).and_then(|len| Some((Frame::from_rtu(received.get(..len)?)?, len)));
        let at_end = |at: usize| Some((Frame::from_rtu(&received[at..])?, received.len()));
        // The data of a long request may itself look like a frame, so nothing inside one is searched.
        let unfinished = |at: usize| for_us(at) && announced(at).is_some_and(|len| at + len > received.len());
        let after_noise = || {
            let starts =
                (0..received.len()).take_while(|&at| silent || received[at] == BROADCAST || !unfinished(at));
            starts
                .filter(|&at| for_us(at) && (silent || announced(at) == Some(received.len() - at)))
                .find_map(at_end)
        };
        if !silent && !received.is_empty() && unfinished(0) {
            return None;
        }
        let (frame, len) = at_start().or_else(after_noise)?;
        received.drain(..len);
        Some(frame)
    }
}
