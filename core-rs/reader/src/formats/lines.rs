//! One name a line.

use super::{Parser, line_end_length};
use crate::error::{ReadError, Result};
use crate::offers::{Finished, Offers};
use crate::options::{MAX_NAME_BYTES, Settings};
use std::rc::Rc;

pub struct Lines {
    offers: Offers,
    line: u32,
}

impl Lines {
    pub fn new(settings: Rc<Settings>) -> Self {
        Self { offers: Offers::new(settings), line: 1 }
    }
}

impl Parser for Lines {
    /// Takes as many lines at a time as fit the longest allowed, which both enforces that limit
    /// and keeps the keyer's buffers in cache.
    fn consume(&mut self, text: &str, last: bool) -> Result<usize> {
        let mut rest = text;
        loop {
            let window = &rest.as_bytes()[..rest.len().min(MAX_NAME_BYTES + 1)];
            let mut ends = memchr::memchr2_iter(b'\r', b'\n', window).rev();
            let end = ends.find_map(|at| Some(at + line_end_length(&rest.as_bytes()[at..], last)?));
            let Some(end) = end else { break };
            self.line += self.offers.add_lines(&rest[..end], self.line)?;
            rest = &rest[end..];
        }
        if rest.trim_end_matches('\r').len() > MAX_NAME_BYTES {
            return Err(ReadError::too_long("line", self.line, MAX_NAME_BYTES));
        }
        if last {
            self.offers.add_lines(&format!("{rest}\n"), self.line)?;
            rest = "";
        }
        Ok(text.len() - rest.len())
    }

    fn expect_damage(&mut self) {
        self.offers.saw_damage = true;
    }

    fn finish(self: Box<Self>) -> Result<Finished> {
        self.offers.finish()
    }
}
