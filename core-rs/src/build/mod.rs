//! Rows in, shards out. Rows are gathered as they arrive; what needs all of them is done at the end,
//! in short turns: [`sift`] groups them by key, and [`cut`] lays each store's groups out in shards.

mod cut;
mod ledger;
mod names;
mod postings;
mod sift;

pub use cut::{Shards, Step};
pub use ledger::Keys;

use crate::index::KEY_BYTES;
use crate::keys::{Key, NO_KEY};
use crate::row::Row;
use ledger::{Chain, Ledger};
use names::Names;
use postings::Posting;
use std::collections::BTreeMap;

/// How many different rows one product may have in one store. Every lookup reads them all.
pub const MOST_ROWS_OF_A_PRODUCT: usize = 2000;
pub const MOST_STORES: usize = 20_000;
/// A place in the ledger has 31 bits.
const MOST_MEMORY: u64 = 2000 << 20;

#[derive(Clone, Copy)]
pub struct Budget {
    pub index_bytes: u64,
    /// For building it.
    pub memory_bytes: u64,
}

#[derive(Debug, PartialEq, Eq)]
pub enum BuildError {
    IndexTooLarge,
    OutOfMemory,
    TooManyStores,
    /// With the line of one of them.
    TooManyRowsOfAProduct(u32),
}

/// What only the finished index can tell.
#[derive(Debug, Default, PartialEq, Eq)]
pub struct Findings {
    /// The rows for every store fill `2^shard_bits` shards.
    pub shard_bits: u32,
    pub stores: usize,
    /// Names that give no badge by themselves.
    pub shared_names: Clashes,
    pub placeholders: Clashes,
}

/// How often rows clash, with two lines that do.
#[derive(Debug, Default, PartialEq, Eq)]
pub struct Clashes {
    pub count: u64,
    pub first: [u32; 2],
}

/// The number of a store within one build, from 1. The default is every store.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct StoreNumber(u16);

pub struct IndexBuilder {
    budget: Budget,
    names: Names,
    ledger: Ledger,
    /// By store number.
    chains: Vec<Chain>,
    stores: BTreeMap<Key, (StoreNumber, String)>,
}

impl IndexBuilder {
    pub fn new(budget: Budget) -> Self {
        let (names, ledger, stores) = Default::default();
        Self { budget, names, ledger, chains: vec![Chain::default()], stores }
    }

    /// Adds offers that are nothing but a name, from a list with no row that says more. None of the
    /// keys may be [`NO_KEY`].
    pub fn add_names(&mut self, names: &[Key]) {
        self.names.extend(names);
    }

    /// The store whose name has this key. The first spelling is the one that is shown. `None`
    /// past [`MOST_STORES`].
    pub fn store(&mut self, key: Key, name: &str) -> Option<StoreNumber> {
        if key == NO_KEY {
            return Some(StoreNumber::default());
        }
        let next = StoreNumber(self.chains.len() as u16);
        let number = self.stores.entry(key).or_insert_with(|| (next, name.to_owned())).0;
        self.chains.resize(self.stores.len() + 1, Chain::default());
        (self.stores.len() <= MOST_STORES).then_some(number)
    }

    /// Gives a store another name. False if that is no name, or is taken.
    pub fn rename_store(&mut self, old: Key, key: Key, name: &str) -> bool {
        let Some((number, _)) = self.stores.remove(&old) else { return true };
        key != NO_KEY && self.stores.insert(key, (number, name.to_owned())).is_none()
    }

    #[inline]
    pub fn add(&mut self, line: u32, StoreNumber(store): StoreNumber, keys: Keys, row: &Row) {
        let store = usize::from(store);
        self.ledger.add(&mut self.chains[store], store, line, keys, row);
    }

    /// The rows so far turn out not to be on sale.
    pub fn withdraw_all(&mut self) {
        let ledger = std::mem::take(&mut self.ledger);
        self.names = Names::default();
        for store in 0..self.chains.len() {
            let mut chain = std::mem::take(&mut self.chains[store]);
            while let Some((_, entry)) = ledger.pop(&mut chain) {
                self.add(
                    entry.line,
                    StoreNumber(store as u16),
                    entry.keys,
                    &entry.row().withdrawn(),
                );
            }
        }
    }

    /// Fails if the rows so far, with `more_bytes` held elsewhere, cannot be built within budget.
    pub fn check(&self, more_bytes: usize) -> Result<(), BuildError> {
        if (self.names.len() * KEY_BYTES + self.ledger.offer_bytes) as u64 > self.budget.index_bytes
        {
            return Err(BuildError::IndexTooLarge);
        }
        self.afford(self.chains[0].keys, more_bytes)
    }

    fn afford(&self, postings: usize, more_bytes: usize) -> Result<(), BuildError> {
        let parts = [self.names.len() * KEY_BYTES, self.ledger.bytes(), more_bytes];
        let bytes = parts.iter().map(|&part| part as u64).sum::<u64>()
            + postings as u64 * size_of::<Posting>() as u64;
        let most = self.budget.memory_bytes.min(MOST_MEMORY);
        if bytes > most { Err(BuildError::OutOfMemory) } else { Ok(()) }
    }

    /// Cuts as few shards as fit `shard_bytes` on average with room to spare. One that many rows of
    /// a single product swell beyond that is still whole; the store spreads it over values.
    pub fn finish(self, shard_bytes: usize, salt: u32) -> Shards {
        Shards::new(self, shard_bytes / 8 * 7, salt)
    }
}
