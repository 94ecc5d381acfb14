//! Which items of a page are on sale at a given moment.

use crate::index::{Shard, ShardError, Terms, key_bits};
use crate::keys::{Key, NO_KEY};

#[derive(Clone, Copy)]
pub struct Item {
    pub name: Key,
    pub barcode: Key,
}

/// In order of precedence. The numbers cross the boundary to TypeScript.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Outcome {
    OnSaleByBarcode = 0,
    OnSaleByName = 1,
    NotStarted = 2,
    Ended = 3,
    /// The name is listed, but as another product.
    BarcodeDiffers = 4,
    #[default]
    NotListed = 5,
}

/// The outcome for one item, with the terms of the offer that explains it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Verdict {
    pub outcome: Outcome,
    pub terms: Terms,
}

#[derive(Debug, PartialEq, Eq)]
pub struct Joined {
    pub verdicts: Vec<Verdict>,
    /// The next moment at which an offer for one of the items starts or ends.
    pub changes_at: Option<u64>,
}

/// One version of a list, with those of its shards that have been needed so far.
pub struct Index {
    bits: u32,
    salt: u32,
    shards: Vec<Option<Box<Shard>>>,
}

impl Index {
    pub fn new(bits: u32, salt: u32) -> Self {
        Self { bits, salt, shards: (0..1 << bits).map(|_| None).collect() }
    }

    pub fn load(&mut self, number: usize, bytes: Vec<u8>) -> Result<(), ShardError> {
        let slot = self.shards.get_mut(number).ok_or(ShardError::Layout)?;
        *slot = Some(Box::new(Shard::open(bytes, self.salt, number, self.bits)?));
        Ok(())
    }

    /// Fails with the numbers of the shards to load first.
    pub fn join(&self, items: &[Item], now: u64) -> Result<Joined, Vec<usize>> {
        let mut missing = Vec::new();
        let mut changes_at = u64::MAX;
        let judge = |item: &Item| {
            let mut best = Verdict::default();
            for (key, is_barcode) in [(item.barcode, true), (item.name, false)] {
                if key == NO_KEY {
                    continue;
                }
                let number = key_bits(key, 0, self.bits);
                let Some(shard) = &self.shards[number] else {
                    missing.push(number);
                    continue;
                };
                shard.find(key, |terms, is_twin| {
                    let if_in_force = item.meaning(is_barcode, is_twin);
                    let verdict = Verdict { outcome: outcome(if_in_force, &terms, now), terms };
                    if verdict.is_better_than(&best) {
                        best = verdict;
                    }
                    for moment in [terms.starts_at, terms.ends_at] {
                        changes_at = changes_at.min(if moment > now { moment } else { u64::MAX });
                    }
                });
            }
            best
        };
        let verdicts = items.iter().map(judge).collect();
        if !missing.is_empty() {
            missing.sort_unstable();
            missing.dedup();
            return Err(missing);
        }
        Ok(Joined { verdicts, changes_at: (changes_at != u64::MAX).then_some(changes_at) })
    }
}

impl Item {
    /// What an offer in force under one of the item's keys, or under its twin, would mean.
    fn meaning(&self, is_barcode: bool, is_twin: bool) -> Outcome {
        match (is_barcode, is_twin) {
            (true, false) => Outcome::OnSaleByBarcode,
            (true, true) => Outcome::NotListed,
            (false, true) if self.barcode != NO_KEY => Outcome::BarcodeDiffers,
            (false, _) => Outcome::OnSaleByName,
        }
    }
}

fn outcome(if_in_force: Outcome, terms: &Terms, now: u64) -> Outcome {
    match if_in_force {
        Outcome::BarcodeDiffers | Outcome::NotListed => if_in_force,
        _ if terms.ends_at != 0 && terms.ends_at <= now => Outcome::Ended,
        _ if terms.starts_at > now => Outcome::NotStarted,
        _ => if_in_force,
    }
}

impl Verdict {
    fn is_better_than(&self, other: &Self) -> bool {
        let (mine, theirs) = (&self.terms, &other.terms);
        match self.outcome {
            _ if self.outcome != other.outcome => self.outcome < other.outcome,
            Outcome::NotStarted => mine.starts_at < theirs.starts_at,
            Outcome::Ended => mine.ends_at > theirs.ends_at,
            _ => mine.rank() < theirs.rank(),
        }
    }
}
