//! The driver for a soft relay.

pub mod image;
pub mod snapshot;

use std::sync::Arc;
use std::time::Duration;

use super::reading::POLL_PERIOD;
use super::{DeviceInfo, Error, Reading, Subscription, exception};
use crate::modbus::{self, Client, Exception, MAX_READ, MAX_WRITE, Repeat, bytes_of, words_of};
use crate::project::RelayProject;
use crate::relay::{Command, Finding, Model, Program, Snapshot, StorageFault, check};
use crate::runtime::modbus::soft_registers::{self, Identity, SoftCommand};
use image::ProjectImage;
use snapshot::Selection;

/// Two registers of a chunk hold its offset.
const CHUNK_BYTES: usize = 2 * (MAX_WRITE - 2);
/// After a wrong password, the relay takes no other for a second.
const BUSY_PAUSE: Duration = Duration::from_millis(250);
const BUSY_TRIES: usize = 12;

/// How a download that does not end leaves the relay.
pub const UNTOUCHED: &str =
    "the download did not begin. The device is untouched, with its old program and in the mode it was in";
const STOP_UNANSWERED: &str = "the download ended while stopping the relay. It holds its old program, and it is not known whether it has stopped";
const OLD_IN_STOP: &str =
    "the download ended while writing. The relay is in STOP, and holds its old program whole";
const RESTARTED: &str =
    "the download ended while writing, because the relay was started again. It runs its old program";
const COMMIT_UNANSWERED: &str = "the download ended at its last write. The relay is in STOP with a whole program, and it is not known whether that is the old or the new one. Compare it, or download again";
const UNVERIFIED: &str = "the download ended while verifying. The relay is in STOP, and holds the new program, which was not read back. Compare it, or download again";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stage {
    Writing,
    Verifying,
    Reading,
}

impl Stage {
    pub fn label(self) -> &'static str {
        match self {
            Self::Writing => "Writing",
            Self::Verifying => "Verifying",
            Self::Reading => "Reading",
        }
    }
}

/// In bytes, parameters or steps.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Progress {
    pub stage: Stage,
    pub done: usize,
    pub total: usize,
}

/// Is told how far a transfer is, and answers whether to go on.
pub type Observer<'a> = &'a mut dyn FnMut(Progress) -> bool;

pub struct Soft {
    identity: Identity,
    password: Option<String>,
    is_unlocked: bool,
    /// The last snapshot, against which the next one is sent.
    body: Vec<u8>,
    /// The size of recent snapshots, so that the next usually needs one request.
    snapshot_registers: usize,
    /// The checksum of its program, and that program if it can be read.
    known: Option<(u32, Option<Arc<RelayProject>>)>,
}

impl Soft {
    /// `None` for a device without the signature. A password is tried at once, so that a wrong one shows.
    pub fn identify(client: &mut Client, password: Option<String>) -> Result<Option<Self>, Error> {
        let Some(identity) = identify(client)? else { return Ok(None) };
        let mut soft = Self {
            identity,
            password,
            is_unlocked: false,
            body: Vec::new(),
            snapshot_registers: MAX_READ,
            known: None,
        };
        if soft.password.is_some() {
            soft.unlocked(client, |_, _| Ok(()))?;
        }
        Ok(Some(soft))
    }

    pub fn model_name(&self) -> &str {
        &self.identity.model
    }

    fn refresh_identity(&mut self, client: &mut Client) -> Result<(), Error> {
        self.identity = identify(client)?.ok_or(Error::Link(modbus::Error::Garbled))?;
        Ok(())
    }

    pub fn storage_fault(&mut self, client: &mut Client) -> Result<Option<StorageFault>, Error> {
        self.refresh_identity(client).map(|()| self.identity.storage_fault)
    }

    /// Locks it again afterwards, because on a serial line it cannot tell one client from the next.
    pub fn unlocked<T>(
        &mut self,
        client: &mut Client,
        work: impl FnOnce(&mut Self, &mut Client) -> Result<T, Error>,
    ) -> Result<T, Error> {
        if !self.identity.has_password || self.is_unlocked {
            return work(self, client);
        }
        let words = soft_registers::encode_password(self.password.as_ref().ok_or(Error::Locked)?)
            .ok_or(Error::WrongPassword)?;
        for tries in (0..BUSY_TRIES).rev() {
            match client.write_secret(soft_registers::PASSWORD, words.clone()) {
                Err(modbus::Error::Refused(Exception::BUSY)) if tries > 0 => client.rest(BUSY_PAUSE),
                Err(modbus::Error::Refused(exception::PASSWORD)) => return Err(Error::WrongPassword),
                Err(error) => return Err(Error::from(error).before_sending()),
                Ok(()) => break,
            }
        }
        self.is_unlocked = true;
        let outcome = work(self, client);
        self.is_unlocked = false;
        if !outcome.as_ref().is_err_and(Error::is_of_link) {
            let _locks_itself_soon =
                client.write(soft_registers::ORDER, SoftCommand::Lock.encode(), Repeat::Harmless);
        }
        outcome
    }

    pub fn send(&mut self, client: &mut Client, command: Command) -> Result<(), Error> {
        if command == Command::Run {
            self.refresh_identity(client).map_err(Error::before_sending)?;
            if self.identity.image_len == 0 {
                return Err(Error::NoProgram);
            }
        }
        // The program may have acted on a write, or a fault may have stopped it, before the repeat arrives.
        let repeat = if matches!(command, Command::Write(..) | Command::Press(_) | Command::Run) {
            Repeat::Never
        } else {
            Repeat::Harmless
        };
        let order = SoftCommand::Do(command);
        let send = |_: &mut Self, client: &mut Client| {
            client.synchronise().map_err(Error::NotSent)?;
            Ok(client.write(soft_registers::ORDER, order.encode(), repeat)?)
        };
        if order.needs_password() { self.unlocked(client, send) } else { send(self, client) }
    }

    pub fn poll(&mut self, client: &mut Client, wanted: &Subscription) -> Result<Reading, Error> {
        loop {
            let oldest = client.now();
            let (snapshot, checksum) = self.snapshot(client, wanted)?;
            if let Some((_, project)) = self.known.clone().filter(|(known, _)| *known == checksum) {
                let is_locked = self.identity.has_password && self.password.is_none();
                let device_info = DeviceInfo::Soft { model: self.identity.model.clone(), project, is_locked };
                return Ok(Reading {
                    other_presets: Vec::new(),
                    snapshot: Arc::new(snapshot),
                    device_info,
                    oldest,
                    heard: client.now(),
                    due: oldest + POLL_PERIOD,
                });
            }
            self.known = Some(match self.upload(client, &mut |_| true) {
                Ok(image) => (image.checksum, Some(Arc::new(image.project))),
                Err(error) if error.is_of_link() => return Err(error),
                Err(_) => (checksum, None),
            });
        }
    }

    /// The state at the end of one scan, and the checksum of the program that made it.
    pub fn snapshot(&mut self, client: &mut Client, wanted: &Subscription) -> Result<(Snapshot, u32), Error> {
        // After a repeated request the two ends differ on what came before. The check sum shows that.
        for _ in 0..3 {
            let before = std::mem::take(&mut self.body);
            let start = soft_registers::SNAPSHOT.start + Selection::new(wanted, !before.is_empty()).0;
            let mut words = client.read(start, self.snapshot_registers.min(MAX_READ))?;
            let total = snapshot::registers(words[0]).min(soft_registers::SNAPSHOT_REST.len());
            while words.len() < total {
                words.extend(client.read(
                    soft_registers::SNAPSHOT_REST.start + words.len() as u16,
                    (total - words.len()).min(MAX_READ),
                )?);
            }
            // A little extra, because the next may be longer.
            self.snapshot_registers = (total + 6).max(self.snapshot_registers * 3 / 4);
            if let Some(body) = snapshot::unpack(&bytes_of(&words), &before) {
                self.body = body;
                return snapshot::decode(&self.body).ok_or(Error::Link(modbus::Error::Garbled));
            }
        }
        Err(Error::Link(modbus::Error::Garbled))
    }

    /// Stops the device, writes the project, and reads it all back.
    pub fn download(
        &mut self,
        client: &mut Client,
        project: &RelayProject,
        observer: Observer,
    ) -> Result<(), Error> {
        let model = Model::named(&self.identity.model).unwrap_or(project.program.model);
        let on_device = Program { model, ..project.program.clone() };
        if let Some(error) =
            check(&project.program).into_iter().chain(check(&on_device)).find(Finding::is_error)
        {
            return Err(Error::Unfit(error));
        }
        let image = ProjectImage::of(project.alone());
        if image.bytes.len() > image::MAX_BYTES {
            return Err(Error::TooLarge);
        }
        let written = self.unlocked(client, |soft, client| soft.write_image(client, &image, observer));
        written.map_err(|why| if let Error::NotSent(_) = why { why.leaving(UNTOUCHED) } else { why })?;
        self.known = Some((image.checksum, Some(Arc::new(image.project))));
        Ok(())
    }

    /// A refusal does not say that a full disk is behind it.
    pub fn explained(&mut self, client: &mut Client, error: Error) -> Error {
        let is_vague = matches!(error, Error::Refused(exception::OTHER));
        is_vague.then(|| self.storage_fault(client).ok()?).flatten().map_or(error, Error::Storage)
    }

    /// An error says how the relay is left.
    fn write_image(
        &mut self,
        client: &mut Client,
        image: &ProjectImage,
        observer: Observer,
    ) -> Result<(), Error> {
        let either = |why: Error, unanswered, refused| {
            let state = if why.leaves_doubt() { unanswered } else { refused };
            why.leaving(state)
        };
        // Another client may start the relay at any time, which is then why the rest is refused.
        let old = |why: &Error| {
            if matches!(why, Error::Refused(exception::RUNNING)) { RESTARTED } else { OLD_IN_STOP }
        };
        self.send(client, Command::Stop).map_err(|why| either(why, STOP_UNANSWERED, UNTOUCHED))?;
        write_chunks(client, image, observer).map_err(|why| {
            let state = old(&why);
            why.leaving(state)
        })?;
        client
            .write(soft_registers::ORDER, SoftCommand::Commit(image.checksum).encode(), Repeat::Harmless)
            .map_err(|why| {
            let why = self.explained(client, why.into());
            let refused = old(&why);
            either(why, COMMIT_UNANSWERED, refused)
        })?;
        let read =
            self.read_image(client, Stage::Verifying, observer).map_err(|why| why.leaving(UNVERIFIED))?;
        if read.text != image.text {
            return Err(Error::Damaged(
                "the program read back is not the one written. Do not start the relay, and download again"
                    .to_owned(),
            ));
        }
        Ok(())
    }

    pub fn upload(&mut self, client: &mut Client, observer: Observer) -> Result<ProjectImage, Error> {
        self.unlocked(client, |soft, client| soft.read_image(client, Stage::Reading, observer))
    }

    fn read_image(
        &mut self,
        client: &mut Client,
        stage: Stage,
        observer: Observer,
    ) -> Result<ProjectImage, Error> {
        self.refresh_identity(client)?;
        let total = match self.identity.image_len as usize {
            0 => return Err(Error::NoProgram),
            len if len > image::MAX_BYTES => return Err(Error::TooLarge),
            len => len,
        };
        let mut bytes = Vec::with_capacity(total);
        while bytes.len() < total {
            let (done, in_page) = (bytes.len(), bytes.len() % soft_registers::PAGE_BYTES);
            if !observer(Progress { stage, done, total }) {
                return Err(Error::Cancelled);
            }
            // An image of one page is always shown, so reading it writes nothing.
            if in_page == 0 && total > soft_registers::PAGE_BYTES {
                client.write(
                    soft_registers::PAGE,
                    vec![(done / soft_registers::PAGE_BYTES) as u16],
                    Repeat::Harmless,
                )?;
            }
            let count = (total - done).min(soft_registers::PAGE_BYTES - in_page).div_ceil(2).min(MAX_READ);
            bytes.extend(bytes_of(&client.read(soft_registers::IMAGE.start + (in_page / 2) as u16, count)?));
        }
        bytes.truncate(total);
        ProjectImage::unpack(bytes, self.identity.checksum)
    }
}

fn write_chunks(client: &mut Client, image: &ProjectImage, observer: Observer) -> Result<(), Error> {
    let total = image.bytes.len();
    client.write(soft_registers::ORDER, SoftCommand::Begin(total as u32).encode(), Repeat::Harmless)?;
    for (done, chunk) in (0..).step_by(CHUNK_BYTES).zip(image.bytes.chunks(CHUNK_BYTES)) {
        if !observer(Progress { stage: Stage::Writing, done, total }) {
            return Err(Error::Cancelled);
        }
        let words = [&soft_registers::split(done as u32)[..], &words_of(chunk)].concat();
        client.write(soft_registers::CHUNK, words, Repeat::Harmless)?;
    }
    Ok(())
}

fn identify(client: &mut Client) -> Result<Option<Identity>, Error> {
    let identity = match client.read(soft_registers::IDENTITY.start, soft_registers::IDENTITY.len()) {
        Err(modbus::Error::Refused(_)) => None,
        words => Identity::decode(&words?),
    };
    match identity {
        Some(Identity { version, .. }) if version != soft_registers::VERSION => Err(Error::Version(version)),
        identity => Ok(identity),
    }
}
