//! Which items of a page are on sale in a store at a given moment.

use crate::index::{STORE_NAMES, Shard, ShardError, Shelf, shelf_key};
use crate::keys::{Key, NO_KEY};
use crate::row::{Barcode, Kind, Row};
use crate::rules::{Item, Tie, Verdict, are_different, judge};

/// More than any index has.
const MOST_SHARDS: usize = 1 << 21;

#[derive(Debug, PartialEq, Eq)]
pub struct Joined<'a> {
    pub verdicts: Vec<Verdict<'a>>,
    /// The next moment at which an offer for one of the items starts or ends.
    pub changes_at: Option<u64>,
    /// The list names stores, and none of them was asked for.
    pub needs_store: bool,
}

/// The numbers of the shards to load before asking again.
pub type Missing = Vec<usize>;

/// One version of a list, with those of its shards that have been needed so far.
pub struct Index {
    /// The rows for every store.
    common: Shelf,
    salt: u32,
    has_stores: bool,
    shards: Vec<Option<Box<Shard>>>,
}

impl Index {
    pub fn new(bits: u32, salt: u32, has_stores: bool) -> Self {
        Self { common: Shelf { bits, ..Shelf::default() }, salt, has_stores, shards: Vec::new() }
    }

    pub fn load(&mut self, number: usize, bytes: Vec<u8>) -> Result<(), ShardError> {
        let shard = Shard::open(bytes, self.salt, number)?;
        if number >= MOST_SHARDS {
            return Err(ShardError::Layout);
        }
        self.shards.resize_with(self.shards.len().max(number + 1), || None);
        self.shards[number] = Some(Box::new(shard));
        Ok(())
    }

    /// `store` is the key of a store's name, or [`NO_KEY`].
    pub fn join<'a>(
        &self,
        items: impl IntoIterator<Item = Item<'a>>,
        store: Key,
        now: u64,
    ) -> Result<Joined<'_>, Missing> {
        let mut search = Search::new(self, now);
        let own = search.shelf(store);
        let verdicts = items.into_iter().map(|item| search.verdict(&item, own)).collect();
        let changes_at = Some(search.changes_at).filter(|&moment| moment != u64::MAX);
        search.finish(Joined {
            verdicts,
            changes_at,
            needs_store: self.has_stores && own.is_none(),
        })
    }

    /// The names of the list's stores, a line each.
    pub fn stores(&self) -> Result<&[u8], Missing> {
        let mut search = Search::new(self, 0);
        let names = search.shelf(STORE_NAMES).and_then(|shelf| search.body(shelf, STORE_NAMES));
        search.finish(names.unwrap_or_default())
    }
}

/// Goes on past a shard that is not loaded, so as to learn of all the missing ones at once.
struct Search<'a> {
    index: &'a Index,
    now: u64,
    missing: Missing,
    changes_at: u64,
    rows: Vec<Row<'a>>,
}

impl<'a> Search<'a> {
    fn new(index: &'a Index, now: u64) -> Self {
        Self { index, now, missing: Vec::new(), changes_at: u64::MAX, rows: Vec::new() }
    }

    fn shelf(&mut self, store: Key) -> Option<Shelf> {
        self.index.has_stores.then_some(())?;
        Shelf::read(self.body(self.index.common, shelf_key(store))?)
    }

    /// The store's own rows come first, and on each shelf the barcode, the SKU and then the name.
    fn verdict(&mut self, item: &Item, own: Option<Shelf>) -> Verdict<'a> {
        if self.is_placeholder(item.barcode.key()) {
            return self.verdict(&Item { barcode: Barcode::NONE, ..*item }, own);
        }
        let barcodes = [item.barcode].into_iter().chain(item.barcode.other_forms());
        let ties = (barcodes.map(|barcode| (Tie::Barcode, barcode.key())))
            .chain([(Tie::Sku, item.sku), (Tie::Name, item.name)])
            .chain(item.other_names.iter().map(|&name| (Tie::Name, name)));
        let mut verdict = Verdict::default();
        for shelf in own.into_iter().chain([self.index.common]) {
            for (tie, key) in ties.clone() {
                self.find(shelf, key);
                self.rows.retain(|row| row.kind != Kind::Placeholder);
                if self.rows.is_empty() {
                    continue;
                }
                if shelf != self.index.common {
                    self.add_namesakes(key);
                }
                let moments = self.rows.iter().flat_map(|r| [r.terms.starts_at, r.terms.ends_at]);
                self.changes_at =
                    moments.filter(|&moment| moment > self.now).fold(self.changes_at, u64::min);
                verdict = verdict.or(judge(&mut self.rows, item, tie, self.now));
                if verdict.is_settled {
                    return verdict;
                }
            }
        }
        verdict
    }

    /// A store's rows come first only for their own product. The item may be another, whose row is
    /// for every store.
    fn add_namesakes(&mut self, key: Key) {
        let own = std::mem::take(&mut self.rows);
        self.find(self.index.common, key);
        self.rows.retain(|row| own.iter().take(8).all(|own| are_different(own, row)));
        self.rows.extend(own);
    }

    fn is_placeholder(&mut self, code: Key) -> bool {
        self.find(self.index.common, code);
        self.rows.iter().any(|row| row.kind == Kind::Placeholder)
    }

    #[inline]
    fn find(&mut self, shelf: Shelf, key: Key) {
        self.rows.clear();
        if key != NO_KEY
            && let Some(shard) = self.shard(shelf, key)
        {
            shard.find(shelf.own(key), shelf.bits, &mut self.rows);
        }
    }

    fn body(&mut self, shelf: Shelf, key: Key) -> Option<&'a [u8]> {
        self.shard(shelf, key)?.bodies(shelf.own(key), shelf.bits).next()
    }

    #[inline]
    fn shard(&mut self, shelf: Shelf, key: Key) -> Option<&'a Shard> {
        let number = shelf.shard_of(shelf.own(key));
        let shard = self.index.shards.get(number).and_then(Option::as_deref);
        if shard.is_none() {
            self.missing.push(number);
        }
        shard
    }

    fn finish<T>(mut self, found: T) -> Result<T, Missing> {
        self.missing.sort_unstable();
        self.missing.dedup();
        if self.missing.is_empty() { Ok(found) } else { Err(self.missing) }
    }
}
