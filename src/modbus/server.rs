//! The answering side, on a serial port or a TCP listener.

use std::io;
use std::net::{TcpListener, TcpStream};
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use super::clients::{ClientSlot, Clients};
use super::framing::{Frame, Framing};
use super::handler::{Handler, SILENCE, answer};
use super::line::Line;
use super::wire::Wire;
use super::{Endpoint, Reply, Request, Route, SerialSettings, Undecodable};

/// On TCP these unit numbers mean "whoever is at this address".
const DIRECT: [u8; 2] = [0, 0xFF];
const ACCEPT_POLL: Duration = Duration::from_millis(5);

/// A client that vanished without closing must not keep its place for ever.
const IDLE_LIMIT: Duration = Duration::from_secs(600);

enum Listener {
    Serial(SerialSettings, Box<dyn Wire>),
    Tcp(TcpListener),
}

pub struct Server {
    listener: Listener,
    /// Where it answers. A port of 0 has become the one really bound.
    pub endpoint: Endpoint,
}

impl Server {
    pub fn bind(endpoint: &Endpoint) -> io::Result<Self> {
        let mut endpoint = endpoint.clone();
        let listener = match &mut endpoint.route {
            Route::Serial(serial) => Listener::Serial(serial.clone(), serial.open()?),
            Route::Tcp(address) | Route::RtuTcp(address) => {
                let listener = TcpListener::bind(&*address).map_err(|error| {
                    io::Error::other(format!("cannot listen on {address}: {error}. Choose another HOST:PORT"))
                })?;
                listener.set_nonblocking(true)?;
                *address = listener.local_addr()?.to_string();
                Listener::Tcp(listener)
            }
        };
        Ok(Self { listener, endpoint })
    }

    /// Answers until `stop` is set. A serial port that fails is opened again, and `report` is told.
    pub fn run<H: Handler>(
        self,
        stop: &AtomicBool,
        new_handler: &(impl Fn() -> H + Sync),
        report: impl Fn(&str),
    ) {
        let line_parameters = self.endpoint.route.line_parameters();
        let line = &Line {
            unit: self.endpoint.unit,
            framing: line_parameters.framing,
            echo: line_parameters.echo,
            turnaround: Duration::ZERO,
            idle_limit: IDLE_LIMIT,
        };
        match self.listener {
            Listener::Serial(settings, wire) => {
                let mut wire = Some(wire);
                while !stop.load(Ordering::Relaxed) {
                    let Some(mut open) = wire.take().or_else(|| settings.open().ok()) else {
                        std::thread::sleep(SILENCE);
                        continue;
                    };
                    let line =
                        Line { turnaround: 4 * line_parameters.byte, idle_limit: Duration::MAX, ..*line };
                    if let Err(error) = line.serve(open.as_mut(), stop, &mut new_handler()) {
                        report(&format!("lost {}: {error}. Waiting for it to come back", settings.path));
                        std::thread::sleep(SILENCE);
                    }
                }
            }
            Listener::Tcp(listener) => {
                let clients = &Clients::default();
                std::thread::scope(|scope| {
                    while !stop.load(Ordering::Relaxed) {
                        match listener.accept().and_then(|(stream, _)| Ok((clients.admit(&stream)?, stream)))
                        {
                            Ok((place, stream)) => {
                                scope.spawn(move || {
                                    // A client that breaks off or babbles ends only its own connection.
                                    let _ended =
                                        serve_tcp(stream, line, stop, &mut Placed(place, new_handler()));
                                });
                            }
                            Err(_) => std::thread::sleep(ACCEPT_POLL),
                        }
                    }
                });
            }
        }
    }
}

/// A handler that keeps its client's place while that asks.
pub struct Placed<'a, H>(ClientSlot<'a>, H);

impl<H: Handler> Handler for Placed<'_, H> {
    fn handle(&mut self, request: Result<Request, Undecodable>) -> Reply {
        self.0.note_request();
        self.1.handle(request)
    }
}

fn serve_tcp(
    mut stream: TcpStream,
    line: &Line,
    stop: &AtomicBool,
    handler: &mut impl Handler,
) -> io::Result<()> {
    stream.set_nonblocking(false)?;
    stream.set_nodelay(true)?;
    if line.framing != Framing::Tcp {
        return line.serve(&mut stream, stop, handler);
    }
    let mut received = Vec::new();
    let mut last_request = Instant::now();
    while !stop.load(Ordering::Relaxed) && last_request.elapsed() < IDLE_LIMIT {
        stream.receive(&mut received, SILENCE)?;
        while let Some(request) = Frame::take_tcp(&mut received)? {
            last_request = Instant::now();
            if request.unit == line.unit || DIRECT.contains(&request.unit) {
                stream.send(&answer(&request, handler).encode(Framing::Tcp))?;
            }
        }
    }
    Ok(())
}
