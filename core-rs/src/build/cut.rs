//! Laying stores out in shards. The rows for every store come first in number but are written last,
//! since they say where the others are.

use super::ledger::Ledger;
use super::postings::{Posting, Postings, Runs};
use super::sift::Sifter;
use super::{BuildError, Findings, IndexBuilder};
use crate::index::{KEY_BYTES, STORE_NAMES, ShardWriter, Shelf, key_bits, shelf_key};
use crate::keys::{Key, NO_KEY};
use crate::row::{Kind, Row};
use crate::turns::{Job, end_turn};
use std::cell::Cell;
use std::collections::BTreeMap;
use std::rc::Rc;
use std::task::Poll;

/// What a shelf or a placeholder takes in a shard, at most.
const NOTE_BYTES: usize = 16;
/// Rows lie all over memory, and the processor remembers only so many pages of it.
const FETCHED_AT_ONCE: usize = 64;

pub enum Step {
    Working,
    /// With its number.
    Shard(usize, Vec<u8>),
    Done(Result<Findings, BuildError>),
}

type Outbox = Rc<Cell<Option<Step>>>;

/// The shards of a finished index, made in short steps so that the caller can yield between them.
pub struct Shards {
    job: Job<Result<Findings, BuildError>>,
    outbox: Outbox,
}

impl Shards {
    pub(super) fn new(built: IndexBuilder, shard_bytes: usize, salt: u32) -> Self {
        let outbox = Outbox::default();
        let sifter = Sifter::new(built);
        let cutter = Cutter { sifter, shard_bytes, salt, outbox: outbox.clone(), written: 0 };
        Self { job: Job::new(cutter.cut_all()), outbox }
    }

    /// Not to be called after [`Step::Done`].
    pub fn step(&mut self) -> Step {
        match self.job.take_turn() {
            Poll::Ready(findings) => Step::Done(findings),
            Poll::Pending => self.outbox.take().unwrap_or(Step::Working),
        }
    }
}

struct Cutter {
    sifter: Sifter,
    shard_bytes: usize,
    salt: u32,
    outbox: Outbox,
    written: u64,
}

/// Records that are not rows of the ledger.
type Notes = BTreeMap<Key, Vec<u8>>;

impl Cutter {
    async fn cut_all(mut self) -> Result<Findings, BuildError> {
        self.sifter.note_offered_keys().await;
        self.sifter.find_placeholders().await?;
        let (common, bytes) = self.sifter.sift(Shelf::default(), &Postings::for_about(0)).await?;
        let Sifter { built, placeholder_codes, .. } = &self.sifter;
        let stores = built.stores.len();
        let mut placeholder = [0; Row::NUMBER_BYTES];
        let length = Row { kind: Kind::Placeholder, ..Row::default() }.write(&mut placeholder);
        let mut notes: Notes =
            placeholder_codes.iter().map(|&code| (code, placeholder[..length].to_vec())).collect();
        let more = built.names.len() * KEY_BYTES + (notes.len() + stores) * NOTE_BYTES;
        let shard_bits = self.bits_for(bytes + more);
        if stores > 0 {
            self.cut_stores(1 << shard_bits, &common, &mut notes).await?;
        }

        let mut postings = Runs::from(common);
        let notes = Vec::from_iter(notes);
        let notes_before =
            |number| notes.partition_point(|note| key_bits(note.0, 0, shard_bits) < number);
        for number in 0..1 << shard_bits {
            let names = self.sifter.built.names.cut(number, shard_bits);
            let own = postings.take(number, shard_bits);
            let own_notes = &notes[notes_before(number)..notes_before(number + 1)];
            self.emit(number, shard_bits, names, &own, own_notes).await?;
        }
        let Sifter { shared_names, placeholders, .. } = self.sifter;
        Ok(Findings { shard_bits, stores, shared_names, placeholders })
    }

    /// Writes shards from `next` on, and notes where each store is.
    async fn cut_stores(
        &mut self,
        mut next: usize,
        common: &Postings,
        notes: &mut Notes,
    ) -> Result<(), BuildError> {
        let mut stores = Vec::from_iter(std::mem::take(&mut self.sifter.built.stores));
        stores.sort_by_key(|(_, (number, _))| number.0);
        // The shard that small stores are filling: its number, their records, and their size.
        let mut shared: Option<(usize, Vec<Posting>, usize)> = None;
        for &(key, (number, _)) in &stores {
            let mut shelf = Shelf { first: next, bits: 0, number: number.0.into() };
            let (postings, bytes) = self.sifter.sift(shelf, common).await?;
            let mut postings = Runs::from(postings);
            if bytes > self.shard_bytes / 2 {
                shelf.bits = self.bits_for(bytes);
                for i in 0..1 << shelf.bits {
                    let own = postings.take(i, shelf.bits);
                    self.emit(next, shelf.bits, Vec::new(), &own, &[]).await?;
                    next += 1;
                }
            } else {
                if let Some((number, full, _)) = shared.take_if(|s| s.2 + bytes > self.shard_bytes)
                {
                    self.emit_shared(number, full).await?;
                }
                let (number, records, size) = shared.get_or_insert((next, Vec::new(), 0));
                records.extend(postings.take(0, 0));
                (shelf.first, *size, next) = (*number, *size + bytes, next.max(*number + 1));
            }
            notes.insert(shelf_key(key), shelf.to_bytes());
            if stores.len() == 1 {
                notes.insert(shelf_key(NO_KEY), shelf.to_bytes());
            }
        }
        if let Some((number, records, _)) = shared {
            self.emit_shared(number, records).await?;
        }
        let names: Vec<&str> = stores.iter().map(|(_, (_, name))| &name[..]).collect();
        notes.insert(shelf_key(STORE_NAMES), Shelf { first: next, ..Shelf::default() }.to_bytes());
        self.emit(next, 0, Vec::new(), &[], &[(STORE_NAMES, names.join("\n").into_bytes())]).await
    }

    fn bits_for(&self, bytes: usize) -> u32 {
        bytes.div_ceil(self.shard_bytes).next_power_of_two().trailing_zeros()
    }

    async fn emit_shared(
        &mut self,
        number: usize,
        mut postings: Vec<Posting>,
    ) -> Result<(), BuildError> {
        postings.sort_by_key(|posting| posting.key);
        self.emit(number, 0, Vec::new(), &postings, &[]).await
    }

    /// The postings and the notes are each in order of key.
    async fn emit(
        &mut self,
        number: usize,
        prefix_bits: u32,
        names: Vec<Vec<Key>>,
        postings: &[Posting],
        notes: &[(Key, Vec<u8>)],
    ) -> Result<(), BuildError> {
        let IndexBuilder { ledger, budget, .. } = &self.sifter.built;
        let shard = ShardWriter::new(prefix_bits, names, postings.len() + notes.len());
        let shard = with_records(shard, ledger, postings, notes).finish(number, self.salt);
        // Rows that are not on sale were not counted on arrival. A sixteenth allows for buckets.
        self.written += shard.len() as u64;
        if self.written > budget.index_bytes + budget.index_bytes / 16 {
            return Err(BuildError::IndexTooLarge);
        }
        self.outbox.set(Some(Step::Shard(number, shard)));
        end_turn().await;
        Ok(())
    }
}

fn with_records(
    mut shard: ShardWriter,
    ledger: &Ledger,
    postings: &[Posting],
    mut notes: &[(Key, Vec<u8>)],
) -> ShardWriter {
    for some in postings.chunks(FETCHED_AT_ONCE) {
        ledger.fetch(some.iter().map(Posting::place));
        for posting in some {
            while let [(key, body), rest @ ..] = notes
                && *key < posting.key
            {
                shard.add(*key, body);
                notes = rest;
            }
            shard.add(posting.key, ledger.body(posting.place()));
        }
    }
    notes.iter().for_each(|(key, body)| shard.add(*key, body));
    shard
}
