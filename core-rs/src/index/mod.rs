//! The index: keys, cut by prefix into shards that are searched as they are stored.
//!
//! The rows for every store fill the first `2^bits` shards. Among them is a [`Shelf`] for each
//! store, which says where that store's own rows are. docs/storage.md has the bytes of a shard.
//!
//! A bucket holds 8 to 16 records on average, in no set order, so bare names need no sort and a
//! lookup scans a few cache lines.

mod format_1;
mod shard;
mod shelf;
mod write;

pub use shard::{Shard, ShardError};
pub use shelf::{STORE_NAMES, Shelf, shelf_key};
pub(crate) use write::{ShardWriter, record_bytes};

use crate::keys::Key;

/// The version of the keys and of the shard layout together.
pub const FORMAT: u32 = 2;

const HEADER_BYTES: usize = 16;
pub(crate) const KEY_BYTES: usize = size_of::<Key>();

/// The `count` bits of `key` that follow its first `skip`. Together they are at most 32.
#[inline(always)]
pub fn key_bits(key: Key, skip: u32, count: u32) -> usize {
    ((key << skip) >> 32 >> (32 - count)) as usize
}

fn checksum(shard: &[u8], salt: u32, number: usize) -> [u8; 8] {
    let seed = u64::from(salt) << 32 | number as u64;
    xxhash_rust::xxh64::xxh64(&shard[HEADER_BYTES..], seed).to_le_bytes()
}
