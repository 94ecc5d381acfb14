//! Entries of the ledger in order of key, sorted a small partition at a time.

use super::ledger::Place;
use crate::index::key_bits;
use crate::keys::Key;
use std::collections::VecDeque;

const PARTITION_POSTINGS: usize = 4096;

#[derive(Clone, Copy)]
#[repr(C, packed(4))]
pub(super) struct Posting {
    pub key: Key,
    /// The place, and below it whether the row is an offer.
    marked: u32,
}

impl Posting {
    #[inline(always)]
    pub fn new(key: Key, place: Place, is_offer: bool) -> Self {
        Self { key, marked: place << 1 | u32::from(is_offer) }
    }

    pub fn place(&self) -> Place {
        self.marked >> 1
    }

    pub fn is_offer(&self) -> bool {
        self.marked & 1 != 0
    }
}

pub(super) struct Postings {
    pub bits: u32,
    pub partitions: Vec<Vec<Posting>>,
    pub count: usize,
}

impl Postings {
    pub fn for_about(count: usize) -> Self {
        let bits = (count / PARTITION_POSTINGS).next_power_of_two().trailing_zeros().clamp(4, 10);
        let partition = |_| Vec::with_capacity((count >> bits) / 16 * 17 + 16);
        Self { bits, partitions: (0..1 << bits).map(partition).collect(), count: 0 }
    }

    #[inline(always)]
    pub fn push(&mut self, posting: Posting) {
        self.partitions[key_bits(posting.key, 0, self.bits)].push(posting);
        self.count += 1;
    }

    /// Once sorted, whether anything is filed under `key`.
    pub fn has(&self, key: Key) -> bool {
        let partition = &self.partitions[key_bits(key, 0, self.bits)];
        partition.binary_search_by_key(&key, |posting| posting.key).is_ok()
    }
}

/// Sorted postings, to be taken a shard at a time. Each partition is freed when it is used up.
pub(super) struct Runs(VecDeque<Vec<Posting>>);

impl From<Postings> for Runs {
    fn from(postings: Postings) -> Self {
        Self(postings.partitions.into())
    }
}

impl Runs {
    /// Those of shard `number` of `2^bits`. Shards must be asked for in order.
    pub fn take(&mut self, number: usize, bits: u32) -> Vec<Posting> {
        let mut run = Vec::new();
        while let Some(partition) = self.0.front_mut() {
            let end = partition.partition_point(|each| key_bits(each.key, 0, bits) == number);
            run.extend(partition.drain(..end));
            if !partition.is_empty() {
                break;
            }
            self.0.pop_front();
        }
        run
    }
}

/// Sorts one of `2^bits` partitions, and gives the postings of each key.
pub(super) fn groups(partition: &mut [Posting], bits: u32) -> impl Iterator<Item = &[Posting]> {
    // Keys are hashes, so two more bytes of them leave few ties, and comparing is what is slow.
    let mut spare = partition.to_vec();
    sort_by_byte(partition, &mut spare, bits + 8);
    sort_by_byte(&spare, partition, bits);
    let start = |posting: &Posting| key_bits(posting.key, bits, 16);
    for tied in partition.chunk_by_mut(|a, b| start(a) == start(b)).filter(|tied| tied.len() > 1) {
        tied.sort_unstable_by_key(|posting| posting.key);
    }
    partition.chunk_by(|a, b| { a.key } == { b.key })
}

/// A counting sort by the eight bits of the key that follow its first `skip`.
fn sort_by_byte(from: &[Posting], to: &mut [Posting], skip: u32) {
    let byte = |posting: &Posting| usize::from(key_bits(posting.key, skip, 8) as u8);
    let mut places = [0; 256];
    from.iter().for_each(|posting| places[byte(posting)] += 1);
    places.iter_mut().fold(0, |start, place| start + std::mem::replace(place, start));
    for posting in from {
        let place = &mut places[byte(posting)];
        to[std::mem::replace(place, *place + 1)] = *posting;
    }
}

/// The keys of all offers, roughly: it may hold one that was never added. In a full catalogue most
/// rows share no key with an offer, and this keeps them from being sorted at all.
#[derive(Default)]
pub(super) struct OfferedKeys(Vec<u8>);

impl OfferedKeys {
    const BITS: u32 = 21;

    #[inline(always)]
    pub fn add(&mut self, key: Key) {
        let bit = key_bits(key, 0, Self::BITS);
        self.0.resize(1 << Self::BITS >> 3, 0);
        self.0[bit / 8] |= 1 << (bit % 8);
    }

    #[inline(always)]
    pub fn may_hold(&self, key: Key) -> bool {
        let bit = key_bits(key, 0, Self::BITS);
        self.0.get(bit / 8).is_some_and(|byte| byte >> (bit % 8) & 1 != 0)
    }
}
