//! The driver for a soft relay.

use super::image::{self, Image};
use super::window::{self, Identity, Order};
use super::{Error, snapshot};
use crate::modbus::{self, Client, Endpoint, MAX_READ, MAX_WRITE, Repeat, bytes_of, words_of};
use crate::project::Project;
use crate::relay::{Command, Finding, Model, Program, Snapshot, check};

/// Two registers of a chunk hold its offset.
const CHUNK_BYTES: usize = 2 * (MAX_WRITE - 2);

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

/// In bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Progress {
    pub stage: Stage,
    pub done: usize,
    pub total: usize,
}

/// Is told how far a transfer is, and answers whether to go on.
pub type Observer<'a> = &'a mut dyn FnMut(Progress) -> bool;

/// Exists only once the signature has been read, so nothing is ever written to another kind of device.
pub struct Device {
    client: Client,
    identity: Identity,
    /// The size of the last snapshot, so that the next usually needs one request.
    snapshot_registers: usize,
}

impl Device {
    pub fn connect(endpoint: &Endpoint) -> Result<Self, Error> {
        let mut client = Client::open(endpoint).map_err(modbus::Error::Link)?;
        Ok(Self { identity: identify(&mut client)?, client, snapshot_registers: MAX_READ })
    }

    pub fn model_name(&self) -> &str {
        &self.identity.model
    }

    pub fn send(&mut self, command: Command) -> Result<(), Error> {
        command.validate()?;
        if command == Command::Run && identify(&mut self.client)?.image_len == 0 {
            return Err(Error::NoProgram);
        }
        // The program may have acted on a write, or a fault may have stopped it, before the repeat arrives.
        let repeat = if matches!(command, Command::Write(..) | Command::Press(_) | Command::Run) {
            Repeat::Never
        } else {
            Repeat::Harmless
        };
        Ok(self.client.write(window::ORDER, Order::Do(command).encode(), repeat)?)
    }

    /// The state at the end of one scan, and the checksum of the program that made it.
    pub fn snapshot(&mut self) -> Result<(Snapshot, u32), Error> {
        let mut words = self.client.read(window::SNAPSHOT.start, self.snapshot_registers.min(MAX_READ))?;
        let total = snapshot::registers(words[0]).min(window::SNAPSHOT.len());
        while words.len() < total {
            words.extend(
                self.client
                    .read(window::SNAPSHOT.start + words.len() as u16, (total - words.len()).min(MAX_READ))?,
            );
        }
        // A little extra, because a timer that starts makes the snapshot longer.
        self.snapshot_registers = total + 5;
        snapshot::decode(&bytes_of(&words)).ok_or(Error::Link(modbus::Error::Garbled))
    }

    /// Stops the device, writes the project, and reads it all back.
    pub fn download(&mut self, project: &Project, observer: Observer) -> Result<(), Error> {
        let model = Model::named(&self.identity.model).unwrap_or(project.program.model);
        let on_device = Program { model, ..project.program.clone() };
        if let Some(error) =
            check(&project.program).into_iter().chain(check(&on_device)).find(Finding::is_error)
        {
            return Err(Error::Unfit(error));
        }
        let image = Image::of(project.clone());
        let total = image.bytes.len();
        if total > image::MAX_BYTES {
            return Err(Error::TooLarge);
        }
        self.send(Command::Stop)?;
        self.client.write(window::ORDER, Order::Begin(total as u32).encode(), Repeat::Harmless)?;
        for (done, chunk) in (0..).step_by(CHUNK_BYTES).zip(image.bytes.chunks(CHUNK_BYTES)) {
            if !observer(Progress { stage: Stage::Writing, done, total }) {
                return Err(Error::Cancelled);
            }
            let words = [&window::split(done as u32)[..], &words_of(chunk)].concat();
            self.client.write(window::CHUNK, words, Repeat::Harmless)?;
        }
        self.client.write(window::ORDER, Order::Commit(image.checksum).encode(), Repeat::Harmless)?;
        if self.read_image(Stage::Verifying, observer)?.text != image.text {
            return Err(Error::Damaged(
                "the program read back is not the one written. Download again".to_owned(),
            ));
        }
        Ok(())
    }

    pub fn upload(&mut self, observer: Observer) -> Result<Image, Error> {
        self.read_image(Stage::Reading, observer)
    }

    fn read_image(&mut self, stage: Stage, observer: Observer) -> Result<Image, Error> {
        self.identity = identify(&mut self.client)?;
        let total = match self.identity.image_len as usize {
            0 => return Err(Error::NoProgram),
            len if len > image::MAX_BYTES => return Err(Error::TooLarge),
            len => len,
        };
        let mut bytes = Vec::with_capacity(total);
        while bytes.len() < total {
            let (done, in_page) = (bytes.len(), bytes.len() % window::PAGE_BYTES);
            if !observer(Progress { stage, done, total }) {
                return Err(Error::Cancelled);
            }
            // An image of one page is always shown, so reading it writes nothing.
            if in_page == 0 && total > window::PAGE_BYTES {
                self.client.write(
                    window::PAGE,
                    vec![(done / window::PAGE_BYTES) as u16],
                    Repeat::Harmless,
                )?;
            }
            let count = (total - done).min(window::PAGE_BYTES - in_page).div_ceil(2).min(MAX_READ);
            bytes.extend(bytes_of(&self.client.read(window::IMAGE.start + (in_page / 2) as u16, count)?));
        }
        bytes.truncate(total);
        Image::unpack(bytes, self.identity.checksum)
    }
}

fn identify(client: &mut Client) -> Result<Identity, Error> {
    let identity = match client.read(window::IDENTITY.start, window::IDENTITY.len()) {
        Err(modbus::Error::Refused(_)) => None,
        words => Identity::decode(&words?),
    };
    match identity.ok_or(Error::NotSoftRelay)? {
        identity if identity.version == window::VERSION => Ok(identity),
        identity => Err(Error::Version(identity.version)),
    }
}
