//! Which of the rows under one key is an item's own, and what it promises. docs/matching.md says
//! the same in words.

mod products;
mod sale;

pub use products::are_different;

use crate::keys::Key;
use crate::row::{Barcode, Currency, Deal, Kind, Row, Size, Terms, sku_mark};
use products::{are_several, identity};
use sale::verdict_of;

/// What is known of a catalogue's item. Zero means "not given".
#[derive(Clone, Copy, Debug, Default)]
pub struct Item<'a> {
    pub name: Key,
    /// Of the name followed by the size, and of its other spellings.
    pub other_names: &'a [Key],
    pub barcode: Barcode,
    pub sku: Key,
    pub size: Size,
    pub price: u64,
    pub currency: Currency,
}

/// The numbers cross the boundary to TypeScript.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Tie {
    Barcode = 0,
    Sku = 1,
    #[default]
    Name = 2,
}

/// The most telling first. The numbers cross the boundary to TypeScript.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Reason {
    OnSale = 0,
    Ambiguous = 1,
    NotCheaper = 2,
    PriceDiffers = 3,
    NotStarted = 4,
    Ended = 5,
    CurrencyDiffers = 6,
    SizeDiffers = 7,
    BarcodeDiffers = 8,
    #[default]
    NotListed = 9,
}

/// The outcome for one item, with the terms of the offer that explains it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Verdict<'a> {
    pub reason: Reason,
    pub tie: Tie,
    pub terms: Terms,
    pub deals: Vec<Deal<'a>>,
    /// The item's own row has spoken, so a weaker tie or a row for every store must not.
    pub is_settled: bool,
}

impl Verdict<'_> {
    fn ambiguous() -> Self {
        Self { reason: Reason::Ambiguous, is_settled: true, ..Self::default() }
    }

    /// The better explanation of the two.
    pub fn or(self, other: Self) -> Self {
        let (mine, theirs) = (&self.terms, &other.terms);
        let is_other_better = match self.reason {
            _ if self.reason != other.reason => other.reason < self.reason,
            Reason::NotStarted => theirs.starts_at < mine.starts_at,
            Reason::Ended => theirs.ends_at > mine.ends_at,
            _ => false,
        };
        let is_settled = self.is_settled || other.is_settled;
        Self { is_settled, ..if is_other_better { other } else { self } }
    }
}

/// Judges the `rows` that `tie` has found for `item`, using them up.
pub fn judge<'a>(rows: &mut Vec<Row<'a>>, item: &Item, tie: Tie, now: u64) -> Verdict<'a> {
    if rows.iter().any(|row| row.kind == Kind::Crowd) {
        return Verdict::ambiguous();
    }
    let mut ruled_out = Verdict::default();
    rows.retain(|row| {
        let Some(reason) = other_product(row, item, tie) else { return true };
        if row.is_offer() && reason < ruled_out.reason {
            ruled_out = Verdict { reason, terms: row.terms, ..Verdict::default() };
        }
        false
    });
    if rows.len() > 1 {
        narrow(rows, item, now);
    }
    let verdict = match are_several(rows, now) {
        true => agreed(rows, item, tie, now),
        false => verdict_of(rows, item, tie, now),
    };
    verdict.or(ruled_out)
}

fn other_product(row: &Row, item: &Item, tie: Tie) -> Option<Reason> {
    if tie != Tie::Barcode && row.barcode.rules_out(item.barcode) {
        Some(Reason::BarcodeDiffers)
    } else if tie != Tie::Barcode && row.size.rules_out(item.size) {
        Some(Reason::SizeDiffers)
    } else {
        (!row.currency.can_be(item.currency)).then_some(Reason::CurrencyDiffers)
    }
}

/// Keeps the rows that have the item's code, size or price, where any do.
fn narrow(rows: &mut Vec<Row>, item: &Item, now: u64) {
    let mut prefer = |is_blank: &dyn Fn(&Row) -> bool, is_alike: &dyn Fn(&Row) -> bool| {
        let is_own = |row: &Row| !is_blank(row) && is_alike(row);
        if rows.iter().any(is_own) {
            // A row that leaves the fact out may be the same product's, for other dates.
            let is_covered = rows.iter().any(|row| is_own(row) && row.terms.cover(now));
            rows.retain(|row| is_own(row) || is_blank(row) && !is_covered);
        }
    };
    prefer(&|row| row.barcode == Barcode::NONE, &|row| row.barcode == item.barcode);
    prefer(&|row| row.sku == 0, &|row| row.sku == sku_mark(item.sku));
    prefer(&|row| row.size == Size::NONE, &|row| row.size.is_as_much_as(item.size));
    prefer(&|row| row.size == Size::NONE, &|row| row.size.is_same_as(item.size));

    let has_price = |row: &Row| [row.terms.regular_price, row.terms.price].contains(&item.price);
    if item.price != 0
        && are_several(rows, now)
        && let Some(&first) = rows.iter().find(|row| has_price(row))
    {
        let product = |row: &Row| (identity(row), row.shelf_price());
        rows.retain(|row| has_price(row) || product(row) == product(&first));
    }
}

/// What several products say, if they all say the same.
fn agreed<'a>(rows: &mut [Row<'a>], item: &Item, tie: Tie, now: u64) -> Verdict<'a> {
    rows.sort_by_key(identity);
    let products = rows.chunk_by_mut(|a, b| identity(a) == identity(b));
    let verdicts = products.map(|rows| match verdict_of(rows, item, tie, now) {
        Verdict { reason: Reason::OnSale, .. } if are_several(rows, now) => Verdict::ambiguous(),
        verdict => verdict,
    });
    let badge = |verdict: &Verdict<'a>| {
        let terms = Terms { starts_at: 0, ..verdict.terms };
        (verdict.reason == Reason::OnSale).then(|| (terms, verdict.deals.clone()))
    };
    let agree = |a, b| if badge(&a) == badge(&b) { a.or(b) } else { Verdict::ambiguous() };
    verdicts.reduce(agree).unwrap_or_default()
}
