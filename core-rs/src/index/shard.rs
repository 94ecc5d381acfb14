//! Looking a key up in stored bytes.

use super::{BARE_BYTES, FORMAT, HEADER_BYTES, TERMED_BYTES, Terms, checksum, key_bits, key_of};
use crate::keys::Key;

#[derive(Debug, PartialEq, Eq)]
pub enum ShardError {
    Length,
    Format,
    /// Damaged, or a shard of another list or position.
    Checksum,
    Layout,
}

/// Checked once when opened, so that no lookup can go out of bounds.
pub struct Shard {
    bytes: Vec<u8>,
    prefix_bits: u32,
    bare: Section<BARE_BYTES>,
    termed: Section<TERMED_BYTES>,
}

impl Shard {
    /// Opens shard `number` of an index of `2^prefix_bits` that was built with `salt`.
    pub fn open(
        bytes: Vec<u8>,
        salt: u32,
        number: usize,
        prefix_bits: u32,
    ) -> Result<Self, ShardError> {
        if bytes.len() < HEADER_BYTES || word(&bytes, 0) != Some(bytes.len()) {
            return Err(ShardError::Length);
        }
        if word(&bytes, 4) != Some(FORMAT as usize) {
            return Err(ShardError::Format);
        }
        if bytes[8..HEADER_BYTES] != checksum(&bytes, salt, number) {
            return Err(ShardError::Checksum);
        }
        let bare = Section::open(&bytes, HEADER_BYTES).ok_or(ShardError::Layout)?;
        let termed = Section::open(&bytes, bare.end).ok_or(ShardError::Layout)?;
        if termed.end != bytes.len() {
            return Err(ShardError::Layout);
        }
        Ok(Self { bytes, prefix_bits, bare, termed })
    }

    /// Calls `found` with the terms of every offer filed under `key`, and under its [`barcoded`]
    /// twin, which shares its bucket. The flag is true for the twin.
    ///
    /// [`barcoded`]: crate::keys::barcoded
    #[inline]
    pub fn find(&self, key: Key, mut found: impl FnMut(Terms, bool)) {
        for record in self.bare.bucket(&self.bytes, key, self.prefix_bits) {
            if key_of(record) ^ key <= 1 {
                found(Terms::default(), key_of(record) != key);
            }
        }
        for record in self.termed.bucket(&self.bytes, key, self.prefix_bits) {
            if key_of(record) ^ key <= 1 {
                found(Terms::of_record(record), key_of(record) != key);
            }
        }
    }
}

/// Positions within the shard's bytes.
struct Section<const N: usize> {
    bits: u32,
    offsets: usize,
    records: usize,
    end: usize,
}

impl<const N: usize> Section<N> {
    fn open(bytes: &[u8], at: usize) -> Option<Self> {
        let bits = word(bytes, at).filter(|&bits| bits <= 24)? as u32;
        let offsets = at + 4;
        let records = offsets + 4 * ((1 << bits) + 1);
        let mut count = 0;
        for at in (offsets..records).step_by(4) {
            count = word(bytes, at).filter(|&offset| offset >= count)?;
        }
        let end = count.checked_mul(N)?.checked_add(records).filter(|&end| end <= bytes.len())?;
        Some(Self { bits, offsets, records, end })
    }

    #[inline(always)]
    fn bucket<'a>(&self, bytes: &'a [u8], key: Key, prefix_bits: u32) -> &'a [[u8; N]] {
        let at = self.offsets + 4 * key_bits(key, prefix_bits, self.bits);
        let offset = |at| word(bytes, at).expect("checked when opened");
        &bytes[self.records..self.end].as_chunks().0[offset(at)..offset(at + 4)]
    }
}

#[inline(always)]
fn word(bytes: &[u8], at: usize) -> Option<usize> {
    Some(u32::from_le_bytes(*bytes.get(at..)?.first_chunk()?) as usize)
}
