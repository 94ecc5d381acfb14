//! The index: keys, cut by prefix into shards that are searched as they are stored.
//!
//! A shard is little-endian throughout:
//!
//! ```text
//! u32 length of the whole shard
//! u32 FORMAT
//! u64 XXH64 of everything after it, seeded with the list's salt plus the shard's number
//! the bare section:  8-byte records, a key each, for offers with no price and no dates
//! the termed section: 32-byte records, a key and its `Terms`
//! ```
//!
//! A section is a `u32` count of bucket bits, then `2^bits + 1` record offsets as `u32`, then the
//! records, grouped by the key bits that follow the shard's prefix. A bucket holds 8 to 16 records
//! on average, in no order, so building needs no sort and a lookup scans a cache line or two.

mod builder;
mod partitions;
mod shard;
mod terms;

pub use builder::{IndexBuilder, Offer, Shards};
pub use shard::{Shard, ShardError};
pub use terms::{PRICE_SCALE, Terms};

use crate::keys::Key;

/// The version of the keys and of the shard layout together. A stored list with an older one is
/// rebuilt from its file.
pub const FORMAT: u32 = 1;

const HEADER_BYTES: usize = 16;
const BARE_BYTES: usize = 8;
const TERMED_BYTES: usize = 32;

/// The `count` bits of `key` that follow its first `skip`. Together they are at most 32.
#[inline(always)]
pub fn key_bits(key: Key, skip: u32, count: u32) -> usize {
    ((key << skip) >> 32 >> (32 - count)) as usize
}

#[inline(always)]
fn key_of<const N: usize>(record: &[u8; N]) -> Key {
    Key::from_le_bytes(*record.first_chunk().expect("a record starts with its key"))
}

fn checksum(shard: &[u8], salt: u32, number: usize) -> [u8; 8] {
    let seed = u64::from(salt) << 32 | number as u64;
    xxhash_rust::xxh64::xxh64(&shard[HEADER_BYTES..], seed).to_le_bytes()
}
