//! Grouping rows by key, to find what no single row can show.

use super::ledger::{Chain, Entry, Keys, Place};
use super::postings::{OfferedKeys, Posting, Postings, groups};
use super::{BuildError, Clashes, IndexBuilder, MOST_ROWS_OF_A_PRODUCT};
use crate::index::{Shelf, record_bytes};
use crate::keys::{Key, NO_KEY};
use crate::row::{Barcode, Kind, Row};
use crate::rules::{Item, Reason, Tie, judge};
use crate::turns::end_turn;
use std::collections::{BTreeMap, BTreeSet};

/// Rows or postings to a turn: a few milliseconds.
const TURN: usize = 16_000;

type Result<T> = std::result::Result<T, BuildError>;

pub(super) struct Sifter {
    pub built: IndexBuilder,
    pub placeholder_codes: BTreeSet<Key>,
    pub placeholders: Clashes,
    pub shared_names: Clashes,
    offered: OfferedKeys,
    since_turn: usize,
}

impl Sifter {
    pub fn new(built: IndexBuilder) -> Self {
        let (placeholder_codes, placeholders, shared_names, offered) = Default::default();
        Self { built, placeholder_codes, placeholders, shared_names, offered, since_turn: 0 }
    }

    /// Comes first. Only rows that are not on sale are held against these keys.
    pub async fn note_offered_keys(&mut self) {
        if !self.built.ledger.has_other_rows {
            return;
        }
        for mut chain in self.built.chains.clone() {
            while let Some((_, entry)) = self.built.ledger.pop(&mut chain) {
                if entry.is_offer {
                    entry.keys.all().into_iter().for_each(|key| self.offered.add(key));
                }
                if self.is_turn_over(1) {
                    end_turn().await;
                }
            }
        }
    }

    /// Finds the barcodes and SKUs that rows with different names and prices share, in any stores.
    pub async fn find_placeholders(&mut self) -> Result<()> {
        self.check_codes(0).await?;
        self.check_codes(1).await
    }

    /// One kind at a time, by its place in [`Keys::all`], which halves the memory that it takes.
    async fn check_codes(&mut self, kind: usize) -> Result<()> {
        let expected = self.built.chains.iter().map(|chain| chain.codes[kind]).sum();
        if expected == 0 {
            return Ok(());
        }
        self.built.afford(expected, 0)?;
        let mut postings = Postings::for_about(expected);
        for mut chain in self.built.chains.clone() {
            while !chain.is_empty() {
                let rows = self.post_codes(&mut chain, kind, &mut postings);
                self.built.afford(postings.count, 0)?;
                if self.is_turn_over(rows) {
                    end_turn().await;
                }
            }
        }
        for mut partition in postings.partitions {
            for group in groups(&mut partition, postings.bits).filter(|group| group.len() > 1) {
                self.built.ledger.fetch(group.iter().take(TURN).map(Posting::place));
                self.check_code(group).await;
            }
            if self.is_turn_over(partition.len()) {
                end_turn().await;
            }
        }
        Ok(())
    }

    /// A turn's worth, of which it returns the number of rows.
    fn post_codes(&self, chain: &mut Chain, kind: usize, postings: &mut Postings) -> usize {
        let post = |(place, Entry { keys, is_offer, .. })| {
            let code = if kind == 0 { keys.barcode } else { keys.sku };
            if code != NO_KEY && keys.name != NO_KEY && (is_offer || self.offered.may_hold(code)) {
                postings.push(Posting::new(code, place, false));
            }
        };
        std::iter::from_fn(|| self.built.ledger.pop(chain)).take(TURN).map(post).count()
    }

    async fn check_code(&mut self, group: &[Posting]) {
        let ledger = &self.built.ledger;
        let prices = |entry: &Entry| {
            let Row { kind, terms, deals, .. } = entry.row();
            (kind, terms.price, terms.regular_price, deals.to_vec())
        };
        let (first, mut other_name) = (ledger.get(group[0].place()), None);
        for some in group.chunks(TURN) {
            let mut entries = some.iter().map(|posting| ledger.get(posting.place()));
            other_name = entries.find(|entry| entry.keys.name != first.keys.name);
            match other_name {
                None if some.len() == TURN => end_turn().await,
                _ => break,
            }
        }
        let Some(other) = other_name else { return };
        let first_prices = prices(&first);
        let mut entries = group.iter().map(|posting| ledger.get(posting.place()));
        if entries.clone().any(|entry| entry.is_offer)
            && entries.any(|entry| prices(&entry) != first_prices)
        {
            self.placeholder_codes.insert(group[0].key);
            self.placeholders.note([first.line, other.line]);
        }
    }

    /// The records of one store in order of key, and their size. `common` has those of every store.
    pub async fn sift(&mut self, shelf: Shelf, common: &Postings) -> Result<(Postings, usize)> {
        let chain = self.built.chains[shelf.number as usize];
        let (mut postings, mut bytes) = self.post(chain, shelf, common.count).await?;
        let mut kept = Vec::new();
        for partition in &mut postings.partitions {
            for group in groups(partition, postings.bits) {
                let (key, before) = (shelf.own(group[0].key), kept.len());
                match group {
                    [only] if only.is_offer() => {
                        kept.push(*only);
                        continue;
                    }
                    _ if !group.iter().any(Posting::is_offer) && !common.has(key) => continue,
                    _ => self.keep_distinct(key, group, &mut kept)?,
                }
                let size =
                    |posting: &Posting| record_bytes(self.built.ledger.body(posting.place()).len());
                bytes += kept[before..].iter().map(size).sum::<usize>();
                bytes -= group.iter().filter(|posting| posting.is_offer()).map(size).sum::<usize>();
            }
            let is_turn_over = self.is_turn_over(partition.len());
            partition.clear();
            partition.append(&mut kept);
            if is_turn_over {
                end_turn().await;
            }
        }
        Ok((postings, bytes))
    }

    /// Also returns the size of the offers' records.
    async fn post(
        &mut self,
        mut chain: Chain,
        shelf: Shelf,
        others: usize,
    ) -> Result<(Postings, usize)> {
        self.built.afford(others + chain.keys, 0)?;
        let (mut postings, mut bytes) = (Postings::for_about(chain.keys), 0);
        while !chain.is_empty() {
            let (rows, size) = self.post_rows(&mut chain, shelf, &mut postings);
            bytes += size;
            self.built.afford(others + postings.count, 0)?;
            if self.is_turn_over(rows) {
                end_turn().await;
            }
        }
        Ok((postings, bytes))
    }

    /// A turn's worth. Returns the number of rows, and the size of the offers' records.
    fn post_rows(
        &mut self,
        chain: &mut Chain,
        shelf: Shelf,
        postings: &mut Postings,
    ) -> (usize, usize) {
        let (mut rows, mut bytes) = (0, 0);
        let has_placeholders = !self.placeholder_codes.is_empty();
        while rows < TURN
            && let Some((mut place, entry)) = self.built.ledger.pop(chain)
        {
            let (mut keys, is_offer, mut length) = (entry.keys, entry.is_offer, entry.body.len());
            let is_placeholder = |code| self.placeholder_codes.contains(&code);
            if has_placeholders && (is_placeholder(keys.barcode) || is_placeholder(keys.sku)) {
                (place, keys) = self.without_placeholders(place);
                length = self.built.ledger.body(place).len();
            }
            for key in keys.all() {
                if key != NO_KEY && (is_offer || self.offered.may_hold(key)) {
                    postings.push(Posting::new(shelf.own(key), place, is_offer));
                    bytes += if is_offer { record_bytes(length) } else { 0 };
                }
            }
            rows += 1;
        }
        (rows, bytes)
    }

    fn without_placeholders(&mut self, place: Place) -> (Place, Keys) {
        let Entry { line, mut keys, body, .. } = self.built.ledger.get(place);
        let body = body.to_vec();
        let mut row = Row::read(&body).expect("written by us");
        if self.placeholder_codes.contains(&keys.barcode) {
            (keys.barcode, row.barcode) = (NO_KEY, Barcode::NONE);
        }
        if self.placeholder_codes.contains(&keys.sku) {
            (keys.sku, row.sku) = (NO_KEY, 0);
        }
        (self.built.ledger.add_loose(line, keys, &row), keys)
    }

    fn keep_distinct(
        &mut self,
        key: Key,
        group: &[Posting],
        kept: &mut Vec<Posting>,
    ) -> Result<()> {
        let mut distinct = BTreeMap::new();
        for &posting in group {
            let entry = self.built.ledger.get(posting.place());
            distinct.insert(entry.body, (entry, posting));
            if distinct.len() > MOST_ROWS_OF_A_PRODUCT {
                break;
            }
        }
        let rows: Vec<Row> = distinct.values().map(|(entry, _)| entry.row()).collect();
        let mut lines: Vec<u32> = distinct.values().map(|(entry, _)| entry.line).collect();
        lines.sort_unstable();
        let is_name = distinct.values().all(|(entry, _)| entry.keys.name == key);
        let is_crowd = rows.len() > MOST_ROWS_OF_A_PRODUCT;
        if is_name && rows.len() > 1 && (is_crowd || is_ambiguous(&rows)) {
            self.shared_names.note([lines[0], lines[1]]);
        }
        if !is_crowd {
            kept.extend(distinct.values().map(|&(_, posting)| posting));
            return Ok(());
        }
        let product = |row: &Row| (row.barcode, row.sku, row.size);
        if rows.iter().all(|row| product(row) == product(&rows[0])) {
            return Err(BuildError::TooManyRowsOfAProduct(lines[0]));
        }
        let crowd = Row { kind: Kind::Crowd, ..Row::default() };
        let place = self.built.ledger.add_loose(0, Keys::default(), &crowd);
        kept.push(Posting::new(group[0].key, place, true));
        Ok(())
    }

    #[inline]
    fn is_turn_over(&mut self, work: usize) -> bool {
        self.since_turn += work;
        self.since_turn >= TURN && std::mem::take(&mut self.since_turn) > 0
    }
}

/// Whether an item known only by its name would get no badge, as one of the first offers starts.
fn is_ambiguous(rows: &[Row]) -> bool {
    rows.iter().filter(|row| row.is_offer()).take(3).any(|offer| {
        let verdict = judge(&mut rows.to_vec(), &Item::default(), Tie::Name, offer.terms.starts_at);
        verdict.reason == Reason::Ambiguous
    })
}

impl Clashes {
    fn note(&mut self, mut lines: [u32; 2]) {
        lines.sort_unstable();
        self.first = if self.count == 0 { lines } else { lines.min(self.first) };
        self.count += 1;
    }
}
