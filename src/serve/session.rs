//! One client's conversation with the soft relay, and the registers from 8000H.

use std::ops::Range;

use super::controller::Controller;
use super::vendor;
use crate::modbus::{Exception, Handler, MAX_READ, Reply, Request, Undecodable, bytes_of, words_of};
use crate::online::image::{self, Image};
use crate::online::window::{self, Identity, Order};
use crate::online::{exception, snapshot};
use crate::relay::Command;

pub struct Session<'a> {
    controller: &'a Controller,
    snapshot: Vec<u8>,
    page: u16,
    /// The image being downloaded. It touches nothing until it is committed.
    staged: Vec<u8>,
}

impl Handler for Session<'_> {
    fn handle(&mut self, request: Result<Request, Undecodable>) -> Reply {
        let controller = self.controller;
        controller.core().machine.note_request();
        let written = |()| {
            controller.await_scan();
            controller.save_all();
            Vec::new()
        };
        let reply = match request.map_err(|Undecodable| exception::FRAME)? {
            Request::Diagnostic { check_code: 0, .. } => Ok(Vec::new()),
            Request::Diagnostic { .. } => Err(exception::CHECK_CODE),
            Request::Read { start, count } if start >= window::START => self.read(start, count.into()),
            Request::Read { start, count } => vendor::read(&controller.core(), start, count),
            Request::Write { start: window::CHUNK, values } => self.stage(&values).map(|()| Vec::new()),
            Request::Write { start, values } if start >= window::START => {
                self.write(start, &values).map(written)
            }
            Request::WriteOne { register, value } if register >= window::START => {
                self.write(register, &[value]).map(written)
            }
            Request::Write { start, values } => vendor::write(controller, start, &values, true).map(written),
            Request::WriteOne { register, value } => {
                vendor::write(controller, register, &[value], false).map(written)
            }
        };
        controller.save_steps();
        reply
    }
}

impl<'a> Session<'a> {
    pub fn new(controller: &'a Controller) -> Self {
        Self { controller, snapshot: Vec::new(), page: 0, staged: Vec::new() }
    }

    fn read(&mut self, start: u16, count: usize) -> Reply {
        let within =
            |area: &Range<u16>| area.contains(&start) && usize::from(start) + count <= area.end.into();
        let part = |area: Range<u16>, bytes: &[u8]| {
            let mut words = words_of(
                bytes
                    .get(2 * usize::from(start - area.start)..)
                    .unwrap_or_default()
                    .chunks(2 * count)
                    .next()
                    .unwrap_or_default(),
            );
            words.resize(count, 0);
            Ok(words)
        };
        let core = self.controller.core();
        let image = core.image.as_ref().map_or(&[][..], |image| &image.bytes);
        if !(1..=MAX_READ).contains(&count) {
            Err(exception::FRAME)
        } else if within(&window::IDENTITY) {
            let identity = Identity {
                version: window::VERSION,
                running: core.machine.is_running(),
                checksum: core.checksum(),
                image_len: image.len() as u32,
                model: self.controller.model.name.to_owned(),
            };
            part(window::IDENTITY, &bytes_of(&identity.encode()))
        } else if within(&window::SNAPSHOT) {
            if start == window::SNAPSHOT.start {
                self.snapshot = snapshot::encode(&core.machine.snapshot(), core.checksum());
            }
            part(window::SNAPSHOT, &self.snapshot)
        } else if within(&window::IMAGE) {
            let page = if image.len() > window::PAGE_BYTES { self.page.into() } else { 0 };
            part(window::IMAGE, image.chunks(window::PAGE_BYTES).nth(page).unwrap_or_default())
        } else {
            Err(exception::FRAME)
        }
    }

    fn write(&mut self, start: u16, values: &[u16]) -> Result<(), Exception> {
        match (start, values) {
            (window::PAGE, &[page]) => self.page = page,
            (window::ORDER, _) => match Order::decode(values).ok_or(exception::RANGE)? {
                Order::Do(command) => {
                    self.controller.core().apply(command)?;
                    if matches!(command, Command::Press(_)) {
                        self.controller.keep_keypad_changes()?;
                    }
                }
                Order::Begin(len) if len as usize > image::MAX_BYTES => return Err(exception::RANGE),
                Order::Begin(len) => {
                    self.controller.core().require_stop()?;
                    self.staged = vec![0; len as usize];
                }
                Order::Commit(checksum) => {
                    self.controller.core().require_stop()?;
                    let image = Image::unpack(self.staged.clone(), checksum).map_err(|_| exception::RANGE)?;
                    self.controller.install(Some(image))?;
                }
            },
            _ => return Err(exception::FRAME),
        }
        Ok(())
    }

    /// A chunk says where it belongs, so sending it twice does no harm.
    fn stage(&mut self, values: &[u16]) -> Result<(), Exception> {
        let [high, low, ref data @ ..] = *values else { return Err(exception::FRAME) };
        self.controller.core().require_stop()?;
        let room = self.staged.get_mut(window::joined(high, low) as usize..);
        let room = room.filter(|room| data.len() <= room.len().div_ceil(2)).ok_or(exception::RANGE)?;
        room.iter_mut().zip(bytes_of(data)).for_each(|(place, byte)| *place = byte);
        Ok(())
    }
}
