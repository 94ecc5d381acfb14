//! The reader, as JavaScript sees it. Options, reports and errors cross as JSON; a refusal is
//! thrown as a string, which tells it from a trap.

use crate::{ReadError, Reader};
use shelftag_core::index::Shards;
use wasm_bindgen::prelude::*;

#[wasm_bindgen]
pub struct ListReader {
    reader: Option<Reader>,
    shards: Option<Shards>,
    input: Vec<u8>,
}

#[wasm_bindgen]
impl ListReader {
    #[wasm_bindgen(constructor)]
    pub fn new(options: &str, limits: &str, chunk_bytes: usize) -> Result<Self, String> {
        let options = serde_json::from_str(options).expect("checked by the caller");
        let limits = serde_json::from_str(limits).expect("checked by the caller");
        let reader = Reader::new(options, limits).map_err(to_json)?;
        Ok(Self { reader: Some(reader), shards: None, input: vec![0; chunk_bytes] })
    }

    /// The address at which to write each chunk.
    pub fn input(&mut self) -> *mut u8 {
        self.input.as_mut_ptr()
    }

    pub fn push(&mut self, length: usize) -> Result<(), String> {
        self.reader.as_mut().expect("not finished").push(&self.input[..length]).map_err(to_json)
    }

    pub fn end(&mut self) -> Result<(), String> {
        self.reader.as_mut().expect("not finished").end().map_err(to_json)
    }

    pub fn step(&mut self) -> Result<bool, String> {
        self.reader.as_mut().expect("not finished").step().map_err(to_json)
    }

    /// Returns the report.
    pub fn finish(&mut self, shard_bytes: usize, salt: u32) -> Result<String, String> {
        let (report, index) =
            self.reader.take().expect("not finished").finish().map_err(to_json)?;
        self.shards = Some(index.finish(shard_bytes, salt));
        Ok(serde_json::to_string(&report).expect("plain data"))
    }

    #[wasm_bindgen(js_name = shardBits)]
    pub fn shard_bits(&self) -> u32 {
        self.shards.as_ref().expect("finished").bits()
    }

    /// The address of the next shard, which begins with its length, or null after the last.
    #[wasm_bindgen(js_name = nextShard)]
    pub fn next_shard(&mut self) -> *const u8 {
        self.shards
            .as_mut()
            .expect("finished")
            .next_shard()
            .map_or(std::ptr::null(), <[u8]>::as_ptr)
    }
}

#[expect(clippy::boxed_local, reason = "it is given to `map_err`")]
fn to_json(error: Box<ReadError>) -> String {
    serde_json::to_string(&*error).expect("plain data")
}
