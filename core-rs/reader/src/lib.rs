//! Reads whatever a grocer's till, shop system or spreadsheet produced, as it arrives.
//!
//! ```text
//! bytes    gzip and zip, refusal of binaries, then decoding to UTF-8
//! formats  lines, CSV, JSON, XML, HTML or a workbook, told from the content
//! rows     where the table starts, and what each row says
//! columns  which column means what
//! offers   settles what only the whole file can, and feeds the index
//! ```
//!
//! Imports point down that list, and from there to `cells`, which reads prices, dates and flags.
//!
//! Every guess is made on a window of fixed size, so how the file was cut into chunks never changes
//! the result. The reader does no I/O, and works in short steps so that its caller can yield.

mod bytes;
mod cells;
mod columns;
mod error;
mod formats;
mod offers;
mod options;
mod report;
mod rows;
mod text;
mod unzstd;
mod wasm;

pub use error::{ReadError, Result};
pub use formats::csv::split_all;
pub use options::{Limits, Options};
pub use report::Report;

use bytes::Intake;
use options::Settings;
use shelftag_core::build::{Shards, Step};
use std::rc::Rc;
use xxhash_rust::xxh64::Xxh64;

/// Call [`Self::push`] or [`Self::end`], then [`Self::step`] until it is false. Then `finish`.
pub struct Reader {
    intake: Intake,
    settings: Rc<Settings>,
    digest: Option<Xxh64>,
}

impl Reader {
    pub fn new(options: Options, limits: Limits) -> Result<Self> {
        let digest = options.digest.then(|| Xxh64::new(0));
        let settings = Rc::new(Settings::new(options, limits)?);
        Ok(Self { intake: Intake::new(settings.clone()), settings, digest })
    }

    pub fn push(&mut self, chunk: &[u8]) -> Result<()> {
        if let Some(digest) = &mut self.digest {
            digest.update(chunk);
        }
        self.intake.push(chunk)
    }

    pub fn end(&mut self) -> Result<()> {
        self.intake.end()
    }

    /// Does a bounded piece of the work that is waiting. Returns whether there is more.
    pub fn step(&mut self) -> Result<bool> {
        self.intake.step()
    }

    /// Known once a row has been read. A plain list has none.
    pub fn headers(&self) -> Option<Vec<String>> {
        self.settings.headers_so_far.borrow().clone()
    }

    /// A hash of the file, if the options asked for one.
    pub fn digest(&self) -> Option<u64> {
        self.digest.as_ref().map(Xxh64::digest)
    }

    pub fn finish(self, shard_bytes: usize, salt: u32) -> Result<Indexer> {
        let (report, index) = self.intake.finish()?;
        let shards = index.finish(shard_bytes, salt);
        Ok(Indexer { report, shard: (0, Vec::new()), shards, limits: self.settings.limits })
    }
}

/// Cuts the index of a file that has been read. Call [`Self::step`] until it is false.
pub struct Indexer {
    /// Whole once the last step has been taken.
    pub report: Report,
    /// The number and the bytes of the shard that the latest step made. Empty if it made none.
    pub shard: (usize, Vec<u8>),
    shards: Shards,
    limits: Limits,
}

impl Indexer {
    pub fn step(&mut self) -> Result<bool> {
        self.shard = match self.shards.step() {
            Step::Working => (0, Vec::new()),
            Step::Shard(number, bytes) => (number, bytes),
            Step::Done(findings) => {
                let findings = findings.map_err(|error| offers::refusal(&error, &self.limits))?;
                offers::note_findings(findings, &mut self.report);
                return Ok(false);
            }
        };
        Ok(true)
    }
}
