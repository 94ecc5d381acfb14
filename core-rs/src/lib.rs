//! From rows to verdicts. Each module imports only those below it:
//!
//! ```text
//! build   rows in, shards out
//! page    a catalogue's items as numbers
//! join    looks a page of items up in those shards
//! rules   which row is an item's, and what it promises
//! index   the stored form of a shard
//! row     what a row says: barcode, size, currency, prices, deals
//! keys    names to 64 bits, over `simd` and `squeeze`
//! ```
//!
//! Reading files is the job of the `reader` crate, which is a module of its own so that a search
//! never loads it.

pub mod build;
pub mod index;
pub mod join;
pub mod keys;
pub mod page;
pub mod row;
pub mod rules;
pub mod simd;
mod squeeze;
pub mod turns;
#[cfg(feature = "bindings")]
mod wasm;
