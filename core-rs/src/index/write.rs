//! A shard from bare names, which a counting sort puts in buckets, and from records in order.

use super::{FORMAT, HEADER_BYTES, KEY_BYTES, checksum, key_bits};
use crate::keys::Key;
use crate::row::packing::{packed, put_at};

/// A bucket this full holds repeats. Fewer do no harm, and are not worth a sort to find.
const CROWDED: u32 = 48;

/// What a record takes in a shard.
#[inline]
pub(crate) fn record_bytes(body_bytes: usize) -> usize {
    KEY_BYTES + packed(body_bytes as u64).1 + body_bytes
}

/// Writes a shard of keys that share their first `prefix_bits`.
pub(crate) struct ShardWriter {
    bytes: Vec<u8>,
    buckets: Buckets,
    /// Where the section of records begins.
    section: usize,
    /// How much of `bytes` is written.
    length: usize,
}

impl ShardWriter {
    /// Takes the bare names in pages, and the number of records that will be added.
    pub fn new(prefix_bits: u32, names: Vec<Vec<Key>>, records: usize) -> Self {
        let mut bytes = vec![0; HEADER_BYTES];
        write_names(names, prefix_bits, &mut bytes);
        let (buckets, section) = (Buckets::new(records, prefix_bits), bytes.len());
        let length = section + buckets.head_bytes();
        bytes.resize(length + 32 * records, 0);
        Self { bytes, buckets, section, length }
    }

    /// Call in order of key.
    #[inline(always)]
    pub fn add(&mut self, key: Key, body: &[u8]) {
        let room = KEY_BYTES + 8 + body.len();
        if self.length + room > self.bytes.len() {
            self.bytes.resize(self.length + self.length / 4 + room, 0);
        }
        let record = &mut self.bytes[self.length..][..room];
        record[..KEY_BYTES].copy_from_slice(&key.to_le_bytes());
        let at = put_at(record, KEY_BYTES, body.len() as u64);
        copy_short(body, &mut record[at..][..body.len()]);
        self.buckets.advance(key, at + body.len());
        self.length += at + body.len();
    }

    pub fn finish(mut self, number: usize, salt: u32) -> Vec<u8> {
        self.buckets.lay_out(&mut self.bytes[self.section..]);
        let mut shard = self.bytes;
        shard.truncate(self.length);
        let (length, sum) = (shard.len() as u32, checksum(&shard, salt, number));
        shard[..4].copy_from_slice(&length.to_le_bytes());
        shard[4..8].copy_from_slice(&FORMAT.to_le_bytes());
        shard[8..16].copy_from_slice(&sum);
        shard
    }
}

/// A copy of unknown length is a call out of WASM, which costs more than a row's few bytes do.
#[inline(always)]
fn copy_short(from: &[u8], to: &mut [u8]) {
    let mut ends = |width: usize| {
        let last = from.len() - width;
        to[..width].copy_from_slice(&from[..width]);
        to[last..][..width].copy_from_slice(&from[last..][..width]);
    };
    match from.len() {
        8..16 => ends(8),
        16..=32 => ends(16),
        _ => to.copy_from_slice(from),
    }
}

fn write_names(mut pages: Vec<Vec<Key>>, prefix_bits: u32, out: &mut Vec<u8>) {
    let count = |pages: &[Vec<Key>]| {
        let mut buckets = Buckets::new(pages.iter().map(Vec::len).sum(), prefix_bits);
        pages.iter().for_each(|page| page.iter().for_each(|&key| _ = buckets.advance(key, 1)));
        buckets
    };
    let mut buckets = count(&pages);
    if buckets.cursors.iter().any(|&count| count > CROWDED) {
        let mut keys = pages.concat();
        keys.sort_unstable();
        keys.dedup();
        pages = vec![keys];
        buckets = count(&pages);
    }
    let (start, count) = (out.len(), pages.iter().map(Vec::len).sum::<usize>());
    out.resize(start + buckets.head_bytes() + count * KEY_BYTES, 0);
    let slots = buckets.lay_out(&mut out[start..]).as_chunks_mut().0;
    for page in &pages {
        page.iter().for_each(|&key| slots[buckets.advance(key, 1)] = key.to_le_bytes());
    }
}

/// Counts what goes into each bucket and then, once laid out, says where.
struct Buckets {
    prefix_bits: u32,
    bits: u32,
    cursors: Vec<u32>,
}

impl Buckets {
    fn new(records: usize, prefix_bits: u32) -> Self {
        let bits = records.div_ceil(16).next_power_of_two().trailing_zeros().min(32 - prefix_bits);
        Self { prefix_bits, bits, cursors: vec![0; 1 << bits] }
    }

    #[inline(always)]
    fn advance(&mut self, key: Key, units: usize) -> usize {
        let cursor = &mut self.cursors[key_bits(key, self.prefix_bits, self.bits)];
        std::mem::replace(cursor, *cursor + units as u32) as usize
    }

    fn head_bytes(&self) -> usize {
        4 * (self.cursors.len() + 2)
    }

    /// Writes the section's head, and returns the space after it.
    fn lay_out<'a>(&mut self, section: &'a mut [u8]) -> &'a mut [u8] {
        let (head, space) = section.split_at_mut(self.head_bytes());
        let [bits, starts @ .., end] = head.as_chunks_mut().0 else { unreachable!() };
        let mut total = 0u32;
        for (cursor, start) in self.cursors.iter_mut().zip(starts) {
            *start = total.to_le_bytes();
            total += std::mem::replace(cursor, total);
        }
        (*bits, *end) = (self.bits.to_le_bytes(), total.to_le_bytes());
        space
    }
}
