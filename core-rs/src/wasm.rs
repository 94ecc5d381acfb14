//! The join, as JavaScript sees it. Pages and answers cross as ranges of linear memory.
//!
//! An answer is doubles: a count of missing shards and their numbers; or else zero, the count of
//! doubles that follow, and those. Text is its length and then a UTF-16 unit to each double.

use crate::index::FORMAT;
use crate::join::{Index, Joined, Missing};
use crate::keys::{Folding, NO_KEY, NameKeyer, folded_key};
use crate::page::{items_of, key_page};
use crate::row::PRICE_SCALE;
use std::collections::BTreeMap;
use wasm_bindgen::prelude::*;

const FOLDINGS: [Folding; 3] = [Folding::Usual, Folding::AccentsCount, Folding::Format1];

#[wasm_bindgen]
pub struct Joiner {
    indexes: BTreeMap<u32, Index>,
    keyers: [NameKeyer; 3],
    input: Vec<u64>,
    output: Vec<f64>,
}

#[wasm_bindgen]
impl Joiner {
    #[wasm_bindgen(constructor)]
    pub fn new() -> Self {
        let (indexes, input, output) = Default::default();
        Self { indexes, keyers: FOLDINGS.map(NameKeyer::new), input, output }
    }

    pub fn open(&mut self, handle: u32, shard_bits: u32, salt: u32, has_stores: bool) {
        self.indexes.insert(handle, Index::new(shard_bits, salt, has_stores));
    }

    pub fn close(&mut self, handle: u32) {
        self.indexes.remove(&handle);
    }

    /// Returns what is wrong with the shard, if anything.
    pub fn load(&mut self, handle: u32, number: usize, bytes: Vec<u8>) -> Option<String> {
        let index = self.indexes.get_mut(&handle).expect("an open index");
        index.load(number, bytes).err().map(|error| format!("{error:?}").to_lowercase())
    }

    /// The numbers of a page, from its text as src/core/page.ts lays it out.
    #[wasm_bindgen(js_name = keyPage)]
    pub fn key_page(&mut self, names: &str, details: &str, folding: usize) -> Vec<u64> {
        let mut numbers = Vec::new();
        key_page(names, details, &mut self.keyers[folding], &mut numbers);
        numbers
    }

    /// The address at which to write those numbers.
    pub fn input(&mut self, count: usize) -> *mut u64 {
        self.input.resize(count, 0);
        self.input.as_mut_ptr()
    }

    /// Joins the page at [`Self::input`].
    pub fn join(&mut self, handle: u32, store: Option<String>, now: f64) -> *const f64 {
        let store = store.map_or(NO_KEY, |name| self.keyers[0].key(&name));
        let joined = self.indexes[&handle].join(items_of(&self.input), store, now as u64);
        answer(&mut self.output, joined, write_joined)
    }

    /// Answers with the names of the list's stores, as one text.
    pub fn stores(&mut self, handle: u32) -> *const f64 {
        answer(&mut self.output, self.indexes[&handle].stores(), |names, out| {
            write_text(&String::from_utf8_lossy(names), out);
        })
    }

    /// The keys of `lines` by the fast path, so that tests can hold it to [`scalar_key`].
    pub fn keys(&mut self, lines: &str, folding: usize) -> Vec<u64> {
        self.keyers[folding].keys(lines).to_vec()
    }
}

fn answer<T>(
    out: &mut Vec<f64>,
    found: Result<T, Missing>,
    write: impl FnOnce(T, &mut Vec<f64>),
) -> *const f64 {
    out.clear();
    match found {
        Err(missing) => out.extend([missing.len()].iter().chain(&missing).map(|&n| n as f64)),
        Ok(found) => {
            out.extend([0.0; 2]);
            write(found, out);
            out[1] = (out.len() - 2) as f64;
        }
    }
    out.as_ptr()
}

/// As src/core/verdicts.ts reads it.
fn write_joined(Joined { verdicts, changes_at, needs_store }: Joined, out: &mut Vec<f64>) {
    let money = |units: u64| units as f64 / PRICE_SCALE as f64;
    let start = out.len();
    out.extend([changes_at.unwrap_or(0) as f64, needs_store.into()]);
    let mut deals_at = Vec::new();
    for (verdict, terms) in verdicts.iter().map(|verdict| (verdict, verdict.terms)) {
        out.extend([verdict.reason as u8, verdict.tie as u8].map(f64::from));
        out.extend([terms.price, terms.regular_price, terms.prior_price].map(money));
        out.extend([terms.starts_at as f64, terms.ends_at as f64, 0.0]);
        if !verdict.deals.is_empty() {
            deals_at.push((out.len() - 1, &verdict.deals));
        }
    }
    for (at, deals) in deals_at {
        out[at] = (out.len() - start) as f64;
        out.push(deals.len() as f64);
        for deal in deals {
            out.extend([deal.quantity as f64, deal.members_only.into()]);
            out.extend([deal.each_price, deal.percent_off, deal.amount_off].map(money));
            write_text(deal.label, out);
            write_text(deal.per, out);
        }
    }
}

fn write_text(text: &str, out: &mut Vec<f64>) {
    out.push(text.encode_utf16().count() as f64);
    out.extend(text.encode_utf16().map(f64::from));
}

#[wasm_bindgen(js_name = scalarKey)]
pub fn scalar_key(name: &str, folding: usize) -> u64 {
    folded_key(name, FOLDINGS[folding])
}

#[wasm_bindgen(js_name = indexFormat)]
pub fn index_format() -> u32 {
    FORMAT
}

#[wasm_bindgen]
pub fn digest(bytes: &[u8]) -> u64 {
    xxhash_rust::xxh64::xxh64(bytes, 0)
}
