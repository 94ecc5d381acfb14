//! Every row once, packed into pages, however many keys it will be filed under.
//!
//! An entry is the place of the store's entry before it, the line, the row's length and the row,
//! a mask of its keys and of whether it is an offer, and those keys.

use crate::index::{KEY_BYTES, key_bits, record_bytes};
use crate::keys::{Key, NO_KEY, avalanche};
use crate::row::{Row, Terms};

const PAGE_BITS: u32 = 16;
const LENGTH_AT: usize = 8;
const BODY_AT: usize = 10;
/// The most that an entry takes apart from its deals.
const ENTRY_BYTES: usize = BODY_AT + Row::NUMBER_BYTES + 1 + size_of::<Keys>();
const USUAL_ROW_BYTES: usize = 24;
const IS_OFFER: u8 = 1 << 4;
/// Repeats of about a thousand distinct rows are dropped on arrival, and the rest when rows are
/// grouped. More would not stay in the processor's cache.
const RECENT_BITS: u32 = 10;

/// Where an entry is. Zero is nowhere.
pub(super) type Place = u32;

/// What a row is filed under. Any may be [`NO_KEY`].
#[derive(Clone, Copy, Debug, Default)]
pub struct Keys {
    pub barcode: Key,
    pub sku: Key,
    pub name: Key,
    /// Of the name followed by the size.
    pub sized_name: Key,
}

impl Keys {
    pub(super) fn all(self) -> [Key; 4] {
        [self.barcode, self.sku, self.name, self.sized_name]
    }
}

#[derive(Clone, Copy)]
pub(super) struct Entry<'a> {
    earlier: Place,
    pub line: u32,
    pub is_offer: bool,
    pub keys: Keys,
    pub body: &'a [u8],
}

impl<'a> Entry<'a> {
    pub fn row(&self) -> Row<'a> {
        Row::read(self.body).expect("written by us")
    }
}

/// The entries of one store.
#[derive(Clone, Copy, Default)]
pub(super) struct Chain {
    last: Place,
    /// How many keys its offers have, and how many of those are barcodes, and SKUs.
    pub keys: usize,
    pub codes: [usize; 2],
}

impl Chain {
    pub fn is_empty(&self) -> bool {
        self.last == 0
    }
}

#[derive(Default)]
pub(super) struct Ledger {
    pages: Vec<Box<[u8; 1 << PAGE_BITS]>>,
    /// How much of the last page is written.
    used: usize,
    /// Rows by a quick hash. Equal rows have equal hashes only if their store is the same.
    recent: Vec<(u64, Place)>,
    /// What the offers so far will take in shards, at most.
    pub offer_bytes: usize,
    pub has_other_rows: bool,
}

impl Ledger {
    /// Adds a row to `chain`, which is number `store`, unless it repeats a recent one.
    #[inline]
    pub fn add(&mut self, chain: &mut Chain, store: usize, line: u32, keys: Keys, row: &Row) {
        let (place, body_bytes) = self.append(chain.last, line, keys, row);
        let Terms { price, ends_at, .. } = row.terms;
        let hash = avalanche(keys.name ^ keys.barcode ^ keys.sku ^ price ^ ends_at ^ store as u64);
        self.recent.resize(1 << RECENT_BITS, (0, 0));
        let slot = key_bits(hash, 0, RECENT_BITS);
        let (recent, earlier) = self.recent[slot];
        if recent == hash && earlier != 0 && self.repeats(place, earlier) {
            self.used = within_page(place);
            return;
        }
        self.recent[slot] = (hash, place);
        chain.last = place;
        self.has_other_rows |= !row.is_offer();
        if row.is_offer() {
            let given = keys.all().map(|key| usize::from(key != NO_KEY));
            let count: usize = given.iter().sum();
            chain.keys += count;
            chain.codes = [chain.codes[0] + given[0], chain.codes[1] + given[1]];
            self.offer_bytes += count * record_bytes(body_bytes);
        }
    }

    /// Whether the last entry, at `last`, has the row and the keys of an earlier one.
    fn repeats(&self, last: Place, earlier: Place) -> bool {
        let own = &self.bytes_from(last)[LENGTH_AT..self.used - within_page(last)];
        self.bytes_from(earlier)[LENGTH_AT..].starts_with(own)
    }

    /// Adds a row that is in no chain.
    pub fn add_loose(&mut self, line: u32, keys: Keys, row: &Row) -> Place {
        self.append(0, line, keys, row).0
    }

    /// Also returns the row's length.
    #[inline(always)]
    fn append(&mut self, earlier: Place, line: u32, keys: Keys, row: &Row) -> (Place, usize) {
        if self.pages.is_empty() || self.used + ENTRY_BYTES + row.deals.len() > 1 << PAGE_BITS {
            self.turn_page();
        }
        let (number, start) = (self.pages.len(), self.used);
        let entry = &mut self.pages[number - 1][start..];
        let length = row.write(&mut entry[BODY_AT..]);
        let head = u64::from(earlier) | u64::from(line) << 32;
        entry[..LENGTH_AT].copy_from_slice(&head.to_le_bytes());
        entry[LENGTH_AT..BODY_AT].copy_from_slice(&(length as u16).to_le_bytes());
        let mask = keys.all().iter().rfold(0, |mask, &key| mask << 1 | u8::from(key != NO_KEY));
        entry[BODY_AT + length] = if row.is_offer() { mask | IS_OFFER } else { mask };
        let mut end = BODY_AT + length + 1;
        for key in keys.all() {
            if key != NO_KEY {
                entry[end..][..KEY_BYTES].copy_from_slice(&key.to_le_bytes());
                end += KEY_BYTES;
            }
        }
        self.used = start + end;
        ((number << PAGE_BITS | start) as Place, length)
    }

    #[cold]
    fn turn_page(&mut self) {
        self.pages.push(vec![0; 1 << PAGE_BITS].try_into().expect("of that length"));
        self.used = 0;
    }

    /// Brings entries into the cache. These loads overlap, where those of reading each would not.
    #[inline]
    pub fn fetch(&self, places: impl Iterator<Item = Place>) {
        let ends = |entry: &[u8]| entry[LENGTH_AT] ^ entry[BODY_AT + USUAL_ROW_BYTES];
        std::hint::black_box(places.fold(0, |sum, place| sum ^ ends(self.bytes_from(place))));
    }

    #[inline(always)]
    pub fn get(&self, place: Place) -> Entry<'_> {
        read_entry(self.bytes_from(place)).expect("written by us")
    }

    /// The row alone.
    #[inline(always)]
    pub fn body(&self, place: Place) -> &[u8] {
        split_body(self.bytes_from(place)).expect("written by us").0
    }

    #[inline(always)]
    fn bytes_from(&self, place: Place) -> &[u8] {
        &self.pages[(place >> PAGE_BITS) as usize - 1][within_page(place)..]
    }

    /// Takes the last entry off `chain`.
    #[inline(always)]
    pub fn pop(&self, chain: &mut Chain) -> Option<(Place, Entry<'_>)> {
        let place = Some(chain.last).filter(|&place| place != 0)?;
        let entry = self.get(place);
        chain.last = entry.earlier;
        Some((place, entry))
    }

    pub fn bytes(&self) -> usize {
        self.pages.len() << PAGE_BITS
    }
}

fn within_page(place: Place) -> usize {
    place as usize % (1 << PAGE_BITS)
}

/// An entry's row, and what follows it.
#[inline(always)]
fn split_body(entry: &[u8]) -> Option<(&[u8], &[u8])> {
    let (length, rest) = entry.get(LENGTH_AT..)?.split_first_chunk()?;
    rest.split_at_checked(u16::from_le_bytes(*length).into())
}

#[inline(always)]
fn read_entry(bytes: &[u8]) -> Option<Entry<'_>> {
    let (head, (body, mut rest)) = (u64::from_le_bytes(*bytes.first_chunk()?), split_body(bytes)?);
    let mask = rest.split_off_first()?;
    let mut keys = [NO_KEY; 4];
    for (_, key) in keys.iter_mut().enumerate().filter(|(i, _)| mask >> i & 1 != 0) {
        let bytes;
        (bytes, rest) = rest.split_first_chunk()?;
        *key = Key::from_le_bytes(*bytes);
    }
    let [barcode, sku, name, sized_name] = keys;
    let keys = Keys { barcode, sku, name, sized_name };
    let (earlier, line) = (head as Place, (head >> 32) as u32);
    Some(Entry { earlier, line, is_offer: mask & IS_OFFER != 0, keys, body })
}
