//! Offers in, shards out: a radix partition as they arrive, and a counting sort for each shard.

use super::partitions::{PARTITION_BITS, Partitions};
use super::{BARE_BYTES, FORMAT, HEADER_BYTES, TERMED_BYTES, Terms, checksum, key_bits, key_of};
use crate::keys::{Key, NO_KEY, barcoded};

/// One row that is on sale. Either key may be [`NO_KEY`].
#[derive(Clone, Copy, Debug, Default)]
pub struct Offer {
    pub name: Key,
    pub barcode: Key,
    pub terms: Terms,
}

#[derive(Default)]
pub struct IndexBuilder {
    bare: Partitions<BARE_BYTES>,
    termed: Partitions<TERMED_BYTES>,
    record_bytes: usize,
}

impl IndexBuilder {
    #[inline]
    pub fn add(&mut self, Offer { name, barcode, terms }: Offer) {
        if barcode != NO_KEY {
            self.file(barcode, terms);
        }
        if name != NO_KEY {
            self.file(if barcode == NO_KEY { name } else { barcoded(name) }, terms);
        }
    }

    /// Adds offers that are nothing but a name. None of the keys may be [`NO_KEY`].
    pub fn add_names(&mut self, names: &[Key]) {
        names.iter().for_each(|name| self.bare.push(name.to_le_bytes()));
        self.record_bytes += names.len() * BARE_BYTES;
    }

    #[inline(always)]
    fn file(&mut self, key: Key, terms: Terms) {
        if terms.price | terms.regular_price | terms.starts_at | terms.ends_at == 0 {
            self.bare.push(key.to_le_bytes());
            self.record_bytes += BARE_BYTES;
        } else {
            let [a, b, c] = terms.to_words();
            let words = [key, a, b, c].map(u64::to_le_bytes);
            self.termed.push(words.as_flattened().try_into().expect("four words"));
            self.record_bytes += TERMED_BYTES;
        }
    }

    /// The memory that the offers take so far, which is close to the size of the index.
    pub fn record_bytes(&self) -> usize {
        self.record_bytes
    }

    /// Cuts as few shards as fit `shard_bytes` on average with room to spare. One that many offers
    /// for a single product swell beyond that is still whole; the store spreads it over values.
    pub fn finish(self, shard_bytes: usize, salt: u32) -> Shards {
        let count = self.record_bytes.div_ceil(shard_bytes / 8 * 7).next_power_of_two();
        Shards {
            bits: count.trailing_zeros(),
            salt,
            next: 0,
            bare: Cutter { partitions: self.bare, ready: Vec::new() },
            termed: Cutter { partitions: self.termed, ready: Vec::new() },
            bytes: Vec::new(),
        }
    }
}

/// The shards of a finished index, made one at a time so that the caller can yield between them.
pub struct Shards {
    bits: u32,
    salt: u32,
    next: usize,
    bare: Cutter<BARE_BYTES>,
    termed: Cutter<TERMED_BYTES>,
    bytes: Vec<u8>,
}

impl Shards {
    /// There are `2^bits` shards, and a key's first `bits` bits are the number of its shard.
    pub fn bits(&self) -> u32 {
        self.bits
    }

    pub fn next_shard(&mut self) -> Option<&[u8]> {
        if self.next >> self.bits != 0 {
            return None;
        }
        let shard = &mut self.bytes;
        shard.clear();
        shard.resize(HEADER_BYTES, 0);
        write_section(self.bare.cut(self.next, self.bits), self.bits, shard);
        write_section(self.termed.cut(self.next, self.bits), self.bits, shard);
        let (length, sum) = (shard.len() as u32, checksum(shard, self.salt, self.next));
        shard[..4].copy_from_slice(&length.to_le_bytes());
        shard[4..8].copy_from_slice(&FORMAT.to_le_bytes());
        shard[8..16].copy_from_slice(&sum);
        self.next += 1;
        Some(shard)
    }
}

type Pages<const N: usize> = Vec<Vec<[u8; N]>>;

/// Hands out each shard's records, in the order of the shards.
struct Cutter<const N: usize> {
    partitions: Partitions<N>,
    /// The shards of a partition that holds several.
    ready: Pages<N>,
}

impl<const N: usize> Cutter<N> {
    fn cut(&mut self, number: usize, bits: u32) -> Pages<N> {
        let Some(extra @ 1..) = bits.checked_sub(PARTITION_BITS) else {
            return self.partitions.take(number, bits);
        };
        let within = number % (1 << extra);
        if within == 0 {
            let pages = self.partitions.take(number >> extra, PARTITION_BITS);
            let expected = pages.iter().map(Vec::len).sum::<usize>() >> extra;
            self.ready = (0..1 << extra).map(|_| Vec::with_capacity(expected / 8 * 9)).collect();
            for page in pages {
                for record in page {
                    self.ready[key_bits(key_of(&record), PARTITION_BITS, extra)].push(record);
                }
            }
        }
        vec![std::mem::take(&mut self.ready[within])]
    }
}

/// A bucket this full holds repeats. Fewer do no harm, and are not worth a sort to find.
const CROWDED: u32 = 48;

fn write_section<const N: usize>(mut pages: Pages<N>, shard_bits: u32, out: &mut Vec<u8>) {
    let (mut bits, mut counts) = count_buckets(&pages, shard_bits);
    if counts.iter().any(|&count| count > CROWDED) {
        let mut records = pages.concat();
        records.sort_unstable();
        records.dedup();
        pages = vec![records];
        (bits, counts) = count_buckets(&pages, shard_bits);
    }
    out.extend_from_slice(&bits.to_le_bytes());
    let mut total = 0u32;
    for cursor in &mut counts {
        out.extend_from_slice(&total.to_le_bytes());
        total += std::mem::replace(cursor, total);
    }
    out.extend_from_slice(&total.to_le_bytes());

    let start = out.len();
    out.resize(start + total as usize * N, 0);
    let slots = out[start..].as_chunks_mut::<N>().0;
    for page in &pages {
        for record in page {
            let cursor = &mut counts[key_bits(key_of(record), shard_bits, bits)];
            slots[*cursor as usize] = *record;
            *cursor += 1;
        }
    }
}

fn count_buckets<const N: usize>(pages: &Pages<N>, shard_bits: u32) -> (u32, Vec<u32>) {
    let records: usize = pages.iter().map(Vec::len).sum();
    let bits = records.div_ceil(16).next_power_of_two().trailing_zeros().min(32 - shard_bits);
    let mut counts = vec![0; 1 << bits];
    for page in pages {
        for record in page {
            counts[key_bits(key_of(record), shard_bits, bits)] += 1;
        }
    }
    (bits, counts)
}
