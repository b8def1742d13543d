//! Tells whether a file still holds what was read from it.

/// Tells whether a file still holds what it held. Its date cannot: a checkout renews that, and a quick edit may not.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub struct Stamp(pub(super) u64);

impl Stamp {
    pub fn of(bytes: &[u8]) -> Self {
        const CRC: crc::Crc<u64> = crc::Crc::<u64>::new(&crc::CRC_64_XZ);
        Self(CRC.checksum(bytes))
    }
}
