//! The join, as JavaScript sees it. Pages and verdicts cross as ranges of linear memory.

use crate::index::{FORMAT, PRICE_SCALE};
use crate::join::{Index, Item};
use crate::keys::{NO_KEY, NameKeyer, barcode_key, reference_key};
use std::collections::HashMap;
use wasm_bindgen::prelude::*;

#[wasm_bindgen]
#[derive(Default)]
pub struct Joiner {
    indexes: HashMap<u32, Index>,
    keyer: NameKeyer,
    input: Vec<u8>,
    output: Vec<f64>,
}

#[wasm_bindgen]
impl Joiner {
    #[wasm_bindgen(constructor)]
    pub fn new() -> Self {
        Self::default()
    }

    pub fn open(&mut self, handle: u32, shard_bits: u32, salt: u32) {
        self.indexes.insert(handle, Index::new(shard_bits, salt));
    }

    pub fn close(&mut self, handle: u32) {
        self.indexes.remove(&handle);
    }

    /// Returns what is wrong with the shard, if anything.
    pub fn load(&mut self, handle: u32, number: usize, bytes: Vec<u8>) -> Option<String> {
        let index = self.indexes.get_mut(&handle).expect("an open index");
        index.load(number, bytes).err().map(|error| format!("{error:?}").to_lowercase())
    }

    /// The address at which to write a page: a line for each name, then a line for each barcode.
    pub fn input(&mut self, length: usize) -> *mut u8 {
        self.input.resize(length, 0);
        self.input.as_mut_ptr()
    }

    /// Joins the page at [`Self::input`], whose names take `names_length` bytes, and returns the
    /// address of doubles: a count of missing shards and their numbers; or else zero, the next
    /// change or zero, and for each item its outcome, price, regular price, start and end.
    pub fn join(&mut self, handle: u32, names_length: usize, now: f64) -> *const f64 {
        let page = std::str::from_utf8(&self.input).expect("TextEncoder writes UTF-8");
        let (mut names, barcodes) = page.split_at(names_length);
        let mut barcodes = barcodes.split('\n').map(|text| barcode_key(text).unwrap_or(NO_KEY));
        let mut item = |&name: &u64| Item { name, barcode: barcodes.next().unwrap_or(NO_KEY) };
        let mut items = Vec::new();
        while !names.is_empty() {
            // A few kilobytes at a time, since the keyer's buffers grow to fit and never shrink.
            let after_line = names.bytes().skip(8192).position(|byte| byte == b'\n');
            let (some, rest) = names.split_at(after_line.map_or(names.len(), |at| 8192 + at + 1));
            items.extend(self.keyer.keys(some).iter().map(&mut item));
            names = rest;
        }
        self.output.clear();
        match self.indexes[&handle].join(&items, now as u64) {
            Err(missing) => {
                self.output.push(missing.len() as f64);
                self.output.extend(missing.iter().map(|&number| number as f64));
            }
            Ok(joined) => {
                self.output.extend([0.0, joined.changes_at.unwrap_or(0) as f64]);
                let money = |units: u64| units as f64 / PRICE_SCALE as f64;
                for verdict in joined.verdicts {
                    let terms = verdict.terms;
                    self.output.extend([
                        f64::from(verdict.outcome as u8),
                        money(terms.price),
                        money(terms.regular_price),
                        terms.starts_at as f64,
                        terms.ends_at as f64,
                    ]);
                }
            }
        }
        self.output.as_ptr()
    }

    /// The keys of `lines` by the fast path, so that tests can hold it to [`scalar_key`].
    pub fn keys(&mut self, lines: &str) -> Vec<u64> {
        self.keyer.keys(lines).to_vec()
    }
}

#[wasm_bindgen(js_name = scalarKey)]
pub fn scalar_key(name: &str) -> u64 {
    reference_key(name)
}

#[wasm_bindgen(js_name = indexFormat)]
pub fn index_format() -> u32 {
    FORMAT
}

#[wasm_bindgen]
pub fn digest(bytes: &[u8]) -> u64 {
    xxhash_rust::xxh64::xxh64(bytes, 0)
}
