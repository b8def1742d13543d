//! A read-only status page. It runs on a thread of its own, and takes the relay's lock only to copy its state.

mod page;

use std::convert::Infallible;
use std::io;
use std::net::{SocketAddr, TcpListener};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, OnceLock};
use std::time::Duration;

use base64::prelude::{BASE64_STANDARD, Engine};
use hyper::header::{self, HeaderValue};
use hyper::server::conn::http1;
use hyper::{Method, Request, Response, StatusCode};
use hyper_util::rt::{TokioIo, TokioTimer};
use tokio::sync::Semaphore;
use tokio::time::timeout;

use super::controller::Controller;
use super::guard::Guard;
use crate::modbus::Exception;
use crate::runtime::modbus::soft_registers::encode_password;

const MOST_CLIENTS: usize = 64;
const HEADER_TIME: Duration = Duration::from_secs(5);
/// A client that stops reading must not keep its place for ever. A browser just connects again.
const CONNECTION_TIME: Duration = Duration::from_secs(120);
const STOP_POLL: Duration = Duration::from_millis(100);
const POLICY: &str =
    "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; frame-ancestors 'none'";

#[derive(Clone)]
pub struct WebOptions {
    pub address: String,
    pub password: String,
}

pub struct Web {
    listener: TcpListener,
    guard: Guard,
    pub address: SocketAddr,
}

impl Web {
    pub fn bind(options: &WebOptions) -> io::Result<Self> {
        let listener = TcpListener::bind(&options.address).map_err(|error| {
            io::Error::other(format!(
                "cannot listen on {}: {error}. Choose another HOST:PORT",
                options.address
            ))
        })?;
        listener.set_nonblocking(true)?;
        Ok(Self { address: listener.local_addr()?, listener, guard: Guard::new(Some(&options.password))? })
    }

    pub fn run(self, controller: Arc<Controller>, stop: &AtomicBool) -> io::Result<()> {
        let (site, places) =
            (Arc::new(StatusSite { controller, guard: self.guard }), Arc::new(Semaphore::new(MOST_CLIENTS)));
        tokio::runtime::Builder::new_current_thread().enable_all().build()?.block_on(async {
            let listener = tokio::net::TcpListener::from_std(self.listener)?;
            while !stop.load(Ordering::Relaxed) {
                let stream = match timeout(STOP_POLL, listener.accept()).await {
                    Ok(Ok((stream, _))) => stream,
                    Ok(Err(_)) => {
                        tokio::time::sleep(STOP_POLL).await;
                        continue;
                    }
                    Err(_) => continue,
                };
                let (Ok(place), site, accepted) =
                    (Arc::clone(&places).try_acquire_owned(), Arc::clone(&site), OnceLock::new())
                else {
                    continue;
                };
                let service = hyper::service::service_fn(move |request| {
                    std::future::ready(Ok::<_, Infallible>(site.answer(&request, &accepted)))
                });
                let connection = http1::Builder::new()
                    .timer(TokioTimer::new())
                    .header_read_timeout(HEADER_TIME)
                    .max_buf_size(16 << 10)
                    .serve_connection(TokioIo::new(stream), service);
                tokio::spawn(async move { drop((timeout(CONNECTION_TIME, connection).await, place)) });
            }
            Ok(())
        })
    }
}

struct StatusSite {
    controller: Arc<Controller>,
    guard: Guard,
}

fn reply(status: StatusCode, kind: &'static str, body: impl Into<String>) -> Response<String> {
    let mut response = Response::new(body.into());
    *response.status_mut() = status;
    let challenge = (status == StatusCode::UNAUTHORIZED)
        .then_some((header::WWW_AUTHENTICATE, "Basic realm=\"Soft relay\", charset=\"UTF-8\""));
    let always = [
        (header::CONTENT_TYPE, kind),
        (header::CACHE_CONTROL, "no-store"),
        (header::X_CONTENT_TYPE_OPTIONS, "nosniff"),
        (header::CONTENT_SECURITY_POLICY, POLICY),
    ];
    response.headers_mut().extend(
        always.into_iter().chain(challenge).map(|(name, value)| (name, HeaderValue::from_static(value))),
    );
    response
}

impl StatusSite {
    /// `accepted` is what this connection has been let in with, so that another's guessing does not lock it out.
    fn admit(&self, given: Option<&HeaderValue>, accepted: &OnceLock<HeaderValue>) -> Result<(), StatusCode> {
        let given = given.ok_or(StatusCode::UNAUTHORIZED)?;
        if accepted.get() == Some(given) {
            return Ok(());
        }
        let decoded =
            given.to_str().ok().and_then(|text| BASE64_STANDARD.decode(text.split_once(' ')?.1.trim()).ok());
        let password =
            decoded.and_then(|bytes| encode_password(String::from_utf8(bytes).ok()?.split_once(':')?.1));
        match self.guard.present(&password.ok_or(StatusCode::UNAUTHORIZED)?) {
            Ok(_) => accepted.set(given.clone()).or(Ok(())),
            Err(Exception::BUSY) => Err(StatusCode::TOO_MANY_REQUESTS),
            Err(_) => Err(StatusCode::UNAUTHORIZED),
        }
    }

    fn answer<B>(&self, request: &Request<B>, accepted: &OnceLock<HeaderValue>) -> Response<String> {
        const TEXT: &str = "text/plain; charset=utf-8";
        const HTML: &str = "text/html; charset=utf-8";
        match (self.admit(request.headers().get(header::AUTHORIZATION), accepted), request.uri().path()) {
            (Err(StatusCode::UNAUTHORIZED), _) => reply(
                StatusCode::UNAUTHORIZED,
                TEXT,
                "This page needs its password. The user name does not matter.\n",
            ),
            (Err(status), _) => reply(status, TEXT, "A wrong password was just tried. Reload in a second.\n"),
            _ if ![Method::GET, Method::HEAD].contains(request.method()) => {
                reply(StatusCode::METHOD_NOT_ALLOWED, TEXT, "This page only shows.\n")
            }
            (_, "/") => reply(
                StatusCode::OK,
                HTML,
                include_str!("../../../assets/web/page.html")
                    .replace("<!-- state -->", &page::state(&self.controller)),
            ),
            (_, "/state") => reply(StatusCode::OK, HTML, page::state(&self.controller)),
            (_, "/page.css") => {
                reply(StatusCode::OK, "text/css", include_str!("../../../assets/web/page.css"))
            }
            (_, "/page.js") => {
                reply(StatusCode::OK, "text/javascript", include_str!("../../../assets/web/page.js"))
            }
            _ => reply(StatusCode::NOT_FOUND, TEXT, "There is no such page.\n"),
        }
    }
}
