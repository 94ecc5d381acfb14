//! Unpacks a stored file, since not every runtime that may open a store can read zstd itself.

use ruzstd::decoding::{BlockDecodingStrategy, FrameDecoder};
use std::collections::VecDeque;
use wasm_bindgen::prelude::*;

/// The largest block, with room for the headers before it and the checksum after it.
const BLOCK_BYTES: usize = (128 << 10) + 32;

#[wasm_bindgen]
#[derive(Default)]
pub struct Unzstd {
    decoder: FrameDecoder,
    held: VecDeque<u8>,
    is_done: bool,
}

#[wasm_bindgen]
impl Unzstd {
    #[wasm_bindgen(constructor)]
    pub fn new() -> Self {
        Self::default()
    }

    pub fn push(&mut self, part: &[u8]) {
        self.held.extend(part);
    }

    /// Decodes one block, or gives nothing if that needs more input or the file is over.
    pub fn pull(&mut self, is_all_in: bool) -> Result<Option<Vec<u8>>, JsError> {
        let Self { decoder, held, is_done } = self;
        if *is_done || !is_all_in && held.len() < BLOCK_BYTES {
            return Ok(None);
        }
        if decoder.bytes_read_from_source() == 0 {
            decoder.init(&mut *held)?;
        }
        *is_done = decoder.decode_blocks(held, BlockDecodingStrategy::UptoBlocks(1))?;
        let bytes = decoder.collect().unwrap_or_default();
        match decoder.get_checksum_from_data() {
            Some(sum) if decoder.get_calculated_checksum() != Some(sum) => {
                Err(JsError::new("the checksum differs"))
            }
            _ => Ok(Some(bytes)),
        }
    }
}
