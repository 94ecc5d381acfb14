use crate::error::{ReadError, Result};
use flate2::write::MultiGzDecoder;
use std::io::Write;

/// Inflating stops at about this much, so that a bomb is noticed before it has gone off.
const STEP_BYTES: usize = 256 << 10;

pub struct Gunzip {
    decoder: MultiGzDecoder<Vec<u8>>,
    input: Vec<u8>,
    read: usize,
    finished: bool,
}

impl Default for Gunzip {
    fn default() -> Self {
        let decoder = MultiGzDecoder::new(Vec::new());
        Self { decoder, input: Vec::new(), read: 0, finished: false }
    }
}

impl Gunzip {
    pub fn push(&mut self, chunk: &[u8]) {
        self.input.drain(..std::mem::take(&mut self.read));
        self.input.extend_from_slice(chunk);
    }

    /// The next piece of the content, or `None` when more input is needed or all has been read.
    pub fn inflate(&mut self, ended: bool) -> Result<Option<Vec<u8>>> {
        let damaged = || ReadError::new("bad-gzip", "The gzip file is damaged or cut short.");
        while self.read < self.input.len() && self.decoder.get_ref().len() < STEP_BYTES {
            let taken = self.decoder.write(&self.input[self.read..]).ok().filter(|&n| n > 0);
            self.read += taken.ok_or_else(damaged)?;
        }
        if ended && self.read == self.input.len() && !self.finished {
            self.decoder.try_finish().map_err(|_| damaged())?;
            self.finished = true;
        }
        Ok(Some(std::mem::take(self.decoder.get_mut())).filter(|piece| !piece.is_empty()))
    }
}
