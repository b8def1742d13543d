//! A project as it travels: its file's text, compressed with zlib.

use crc::{CRC_32_ISO_HDLC, Crc};

use crate::online::Error;
use crate::project::{RelayProject, from_ron, to_ron};

pub const MAX_BYTES: usize = 1 << 20;
const MAX_TEXT_BYTES: usize = 16 << 20;

pub fn crc32(bytes: &[u8]) -> u32 {
    const CRC: Crc<u32> = Crc::<u32>::new(&CRC_32_ISO_HDLC);
    CRC.checksum(bytes)
}

#[derive(Clone, Debug)]
pub struct ProjectImage {
    pub project: RelayProject,
    pub text: String,
    pub bytes: Vec<u8>,
    /// Of the text, so that it does not depend on the compressor.
    pub checksum: u32,
}

impl ProjectImage {
    pub fn of(project: RelayProject) -> Self {
        Self::with_text(to_ron(&project.clone().into()), project)
    }

    /// `text` is the file that `project` was read from.
    pub fn with_text(text: String, project: RelayProject) -> Self {
        let bytes = miniz_oxide::deflate::compress_to_vec_zlib(text.as_bytes(), 9);
        Self { checksum: crc32(text.as_bytes()), project, text, bytes }
    }

    pub fn unpack(bytes: Vec<u8>, checksum: u32) -> Result<Self, Error> {
        let text = miniz_oxide::inflate::decompress_to_vec_zlib_with_limit(&bytes, MAX_TEXT_BYTES)
            .ok()
            .filter(|text| crc32(text) == checksum)
            .and_then(|text| String::from_utf8(text).ok())
            .ok_or_else(|| {
                Error::Damaged("the program was damaged or replaced on its way. Try again".to_owned())
            })?;
        let loaded = from_ron(&text)
            .map_err(|why| Error::Damaged(format!("the device's program cannot be read: {why}")))?;
        let project = loaded
            .project
            .relay()
            .cloned()
            .ok_or_else(|| Error::Damaged("the program is not for a relay".to_owned()))?;
        Ok(Self { project, text, bytes, checksum })
    }
}
