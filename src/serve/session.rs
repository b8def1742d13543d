//! One client's conversation with the soft relay, and the registers from 8000H.

use std::collections::BTreeMap;
use std::ops::Range;

use super::controller::{Controller, Core};
use super::guard::Unlock;
use crate::modbus::{Exception, Handler, MAX_READ, Reply, Request, Table, Undecodable, bytes_of, words_of};
use crate::online::soft::image::{self, ProjectImage};
use crate::online::soft::snapshot::{self, Selection};
use crate::relay::registers::{Cell, exception};
use crate::relay::slave::{self, Slave};
use crate::relay::{Command, Finding, Kind, Machine, Model, Program, Value, check};
use crate::runtime::modbus::soft_registers::{self, Identity, SoftCommand};

pub struct Session<'a> {
    controller: &'a Controller,
    pass: Unlock,
    /// The last snapshot's body, and the same as it travels.
    body: Vec<u8>,
    snapshot: Vec<u8>,
    page: u16,
    /// The image being downloaded. It touches nothing until it is committed.
    staged: Vec<u8>,
}

impl Handler for Session<'_> {
    fn handle(&mut self, request: Result<Request, Undecodable>) -> Reply {
        let controller = self.controller;
        controller.core().machine.runtime.note_request();
        let has_window = !controller.core().is_vendor_only;
        let is_own = |register: u16| has_window && register >= soft_registers::START;
        let written = |()| {
            controller.await_scan();
            // A press is over only when a scan has seen its end, or the next one would be no edge.
            if !has_window {
                controller.await_scan();
            }
            controller.save_all();
            Vec::new()
        };
        let reply = match request.map_err(|_| exception::FRAME)? {
            Request::Read { table: Table::Holding, start, count } if is_own(start) => {
                self.read(start, count.into())
            }
            Request::Write { start: soft_registers::CHUNK, values } if has_window => {
                self.stage(&values).map(|()| Vec::new())
            }
            Request::Write { start, values } if is_own(start) => self.write(start, &values).map(written),
            Request::WriteOne { register, value } if is_own(register) => {
                self.write(register, &[value]).map(written)
            }
            request @ (Request::Read { .. } | Request::Diagnostic { .. }) => self.vendor_map(&request),
            write => self.vendor_map(&write).map(drop).map(written),
        };
        controller.save_steps();
        reply
    }
}

/// The relay as the vendor's map sees it, for one request.
struct Vendor<'a> {
    controller: &'a Controller,
    core: &'a mut Core,
    pass: &'a mut Unlock,
    deferred: Option<Deferred>,
}

/// What needs the disk, and so waits until the relay is let go of.
enum Deferred {
    Clear,
    Amend(Box<Program>),
}

impl Slave for Vendor<'_> {
    fn machine(&mut self) -> &mut Machine {
        &mut self.core.machine
    }

    fn apply(&mut self, command: Command) -> Result<(), Exception> {
        match command {
            Command::Write(input, Value::Bit(level))
                if self.core.is_vendor_only && matches!(input.kind(), Kind::I | Kind::X) =>
            {
                self.core.press(input, level)
            }
            _ => self.core.apply(command),
        }
    }

    fn amend(&mut self, program: Program) -> Result<(), Exception> {
        let is_sound = !check(&program).iter().any(Finding::is_error);
        is_sound.then(|| self.deferred = Some(Deferred::Amend(Box::new(program)))).ok_or(exception::RANGE)
    }

    fn model(&mut self) -> &'static Model {
        self.controller.model
    }

    fn unknown_cells(&mut self) -> Option<&mut BTreeMap<Cell, u16>> {
        self.core.is_vendor_only.then_some(&mut self.core.unknown_cells)
    }

    fn has_password(&self) -> bool {
        self.controller.guard.has_password()
    }

    fn admit(&mut self) -> Result<(), Exception> {
        self.controller.guard.admit(self.pass)
    }

    fn clear_program(&mut self) -> Result<(), Exception> {
        self.deferred = Some(Deferred::Clear);
        Ok(())
    }
}

/// `count` registers of `bytes`, padded with 0.
fn part(bytes: &[u8], offset: u16, count: usize) -> Vec<u16> {
    let rest = bytes.get(2 * usize::from(offset)..).unwrap_or_default();
    let mut words = words_of(&rest[..rest.len().min(2 * count)]);
    words.resize(count, 0);
    words
}

impl<'a> Session<'a> {
    pub fn new(controller: &'a Controller) -> Self {
        Self {
            controller,
            pass: Unlock::default(),
            body: Vec::new(),
            snapshot: Vec::new(),
            page: 0,
            staged: Vec::new(),
        }
    }

    fn ask_vendor(&mut self, request: &Request) -> Result<(Vec<u16>, Option<Deferred>), Exception> {
        let (controller, mut core) = (self.controller, self.controller.core());
        let mut vendor = Vendor { controller, core: &mut core, pass: &mut self.pass, deferred: None };
        slave::answer(&mut vendor, request).map(|words| (words, vendor.deferred))
    }

    fn vendor_map(&mut self, request: &Request) -> Reply {
        let (controller, (words, deferred)) = (self.controller, self.ask_vendor(request)?);
        match deferred {
            None => {}
            Some(Deferred::Clear) => controller.install(None)?,
            Some(Deferred::Amend(_)) => controller.amend(
                // Another client may have changed the program meanwhile.
                || match self.ask_vendor(request)? {
                    (_, Some(Deferred::Amend(program))) => Ok(*program),
                    _ => Err(exception::OTHER),
                },
                |program| controller.core().machine.amend(program).then_some(()).ok_or(exception::RANGE),
            )?,
        }
        Ok(words)
    }

    fn read(&mut self, start: u16, count: usize) -> Reply {
        let within =
            |area: &Range<u16>| area.contains(&start) && usize::from(start) + count <= area.end.into();
        let core = self.controller.core();
        let image = core.image.as_ref().map_or(&[][..], |image| &image.bytes);
        if !(1..=MAX_READ).contains(&count) {
            Err(exception::FRAME)
        } else if within(&soft_registers::IDENTITY) {
            let identity = Identity {
                version: soft_registers::VERSION,
                running: core.machine.is_running(),
                has_password: self.controller.guard.has_password(),
                storage_fault: core.storage_fault,
                checksum: core.checksum(),
                image_len: image.len() as u32,
                model: self.controller.model.name.to_owned(),
            };
            Ok(part(&bytes_of(&identity.encode()), start - soft_registers::START, count))
        } else if within(&soft_registers::LATENESS) {
            Ok(part(
                &bytes_of(core.lateness.figures().map(soft_registers::split).as_flattened()),
                start - soft_registers::LATENESS.start,
                count,
            ))
        } else if soft_registers::SNAPSHOT.contains(&start) {
            let (selection, state, checksum) =
                (Selection(start - soft_registers::SNAPSHOT.start), core.snapshot(), core.checksum());
            // The scan need not wait for the packing.
            drop(core);
            let before = std::mem::replace(&mut self.body, snapshot::encode(&state, checksum, selection));
            self.snapshot = snapshot::pack(&self.body, if selection.is_of_changes() { &before } else { &[] });
            Ok(part(&self.snapshot, 0, count))
        } else if within(&soft_registers::SNAPSHOT_REST) {
            Ok(part(&self.snapshot, start - soft_registers::SNAPSHOT_REST.start, count))
        } else if within(&soft_registers::IMAGE) {
            self.controller.guard.admit(&mut self.pass)?;
            let page = if image.len() > soft_registers::PAGE_BYTES { self.page.into() } else { 0 };
            Ok(part(
                image.chunks(soft_registers::PAGE_BYTES).nth(page).unwrap_or_default(),
                start - soft_registers::IMAGE.start,
                count,
            ))
        } else {
            Err(exception::FRAME)
        }
    }

    fn write(&mut self, start: u16, values: &[u16]) -> Result<(), Exception> {
        match (start, values) {
            (soft_registers::PAGE, &[page]) => self.page = page,
            (soft_registers::PASSWORD, _) => self.pass = self.controller.guard.present(values)?,
            (soft_registers::ORDER, _) => self.obey(SoftCommand::decode(values).ok_or(exception::RANGE)?)?,
            _ => return Err(exception::FRAME),
        }
        Ok(())
    }

    fn obey(&mut self, order: SoftCommand) -> Result<(), Exception> {
        if order.needs_password() {
            self.controller.guard.admit(&mut self.pass)?;
        }
        match order {
            SoftCommand::Lock => self.pass = Unlock::default(),
            // A key may change the program, so it is tried on a copy first.
            SoftCommand::Do(press @ Command::Press(_)) => self.controller.amend(
                || {
                    let mut trial = self.controller.core().machine.clone();
                    trial.apply(press).map(|()| trial.program().clone()).map_err(|_| exception::RANGE)
                },
                |_| self.controller.core().apply(press),
            )?,
            SoftCommand::Do(command) => self.controller.core().apply(command)?,
            SoftCommand::Begin(len) if len as usize > image::MAX_BYTES => return Err(exception::RANGE),
            SoftCommand::Begin(len) => {
                self.controller.core().require_stop()?;
                self.staged = vec![0; len as usize];
            }
            SoftCommand::Commit(checksum) => {
                self.controller.core().require_stop()?;
                let image =
                    ProjectImage::unpack(self.staged.clone(), checksum).map_err(|_| exception::RANGE)?;
                self.controller.install(Some(image))?;
            }
        }
        Ok(())
    }

    /// A chunk says where it belongs, so sending it twice does no harm.
    fn stage(&mut self, values: &[u16]) -> Result<(), Exception> {
        let [high, low, ref data @ ..] = *values else { return Err(exception::FRAME) };
        self.controller.guard.admit(&mut self.pass)?;
        self.controller.core().require_stop()?;
        let room = self.staged.get_mut(soft_registers::joined(high, low) as usize..);
        let room = room.filter(|room| data.len() <= room.len().div_ceil(2)).ok_or(exception::RANGE)?;
        room.iter_mut().zip(bytes_of(data)).for_each(|(place, byte)| *place = byte);
        Ok(())
    }
}
