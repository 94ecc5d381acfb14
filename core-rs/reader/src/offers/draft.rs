//! A row as it was read, and what it comes to once the file's conventions are known.

use super::promise::{Promise, Worked};
use shelftag_core::row::{Currency, Kind, Terms};

/// A value under each of the two conventions that it may depend on.
pub type Either = [u64; 2];

/// The decimal mark and the date order, as far as they are known.
pub type Choices = [Option<usize>; 2];

/// Why a row is thought to be on sale.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Ground {
    /// It is not.
    None,
    /// A flag says so, or the list holds nothing else.
    #[default]
    Said,
    /// It has a sale price or a deal, which counts unless it is no reduction.
    Offered,
    /// Only if its price is below its regular price.
    Compared,
}

#[derive(Clone, Default)]
pub struct Draft {
    pub line: u32,
    pub ground: Ground,
    /// The price is from the column of plain prices.
    pub is_plain: bool,
    pub price: Either,
    pub regular: Either,
    pub starts: Either,
    pub ends: Either,
    pub currency: Currency,
    pub extras: Option<Box<Extras>>,
}

/// What few rows have.
#[derive(Clone, Default)]
pub struct Extras {
    pub prior: Either,
    /// What qualifies the row's price, or stands in for it.
    pub promise: Option<Promise>,
    pub member_price: Either,
    pub member_promise: Option<Promise>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Outcome {
    OnSale,
    NotOnSale,
    /// It has a sale price, which is not below its regular price.
    NotReduced,
    EndsBeforeStart,
}

pub struct Resolved {
    pub outcome: Outcome,
    pub kind: Kind,
    pub terms: Terms,
    pub deals: Vec<u8>,
}

impl Draft {
    /// `None` while it depends on a convention that is not known.
    #[inline(always)]
    pub fn resolve(&self, [decimal, date_order]: Choices) -> Option<Resolved> {
        let (stated, regular_price) = (pick(self.price, decimal)?, pick(self.regular, decimal)?);
        let (starts_at, ends_at) = (pick(self.starts, date_order)?, pick(self.ends, date_order)?);
        let terms = Terms { price: stated, regular_price, prior_price: 0, starts_at, ends_at };
        let (is_on_sale, mut terms, mut deals) = match &self.extras {
            Some(extras) if self.ground != Ground::None => {
                self.with_extras(extras, terms, decimal)?
            }
            _ => (self.is_reduced(stated, regular_price), terms, Vec::new()),
        };
        let outcome = match self.ground {
            _ if is_on_sale && ends_at != 0 && ends_at <= starts_at => Outcome::EndsBeforeStart,
            _ if is_on_sale => Outcome::OnSale,
            Ground::Offered if stated != 0 && !self.is_plain => Outcome::NotReduced,
            _ => Outcome::NotOnSale,
        };
        let mut kind =
            if self.is_plain && terms.price != 0 { Kind::PlainOffer } else { Kind::Offer };
        if outcome != Outcome::OnSale {
            let shelf_price =
                if regular_price == 0 && self.is_plain { stated } else { regular_price };
            terms = Terms { regular_price: shelf_price, starts_at, ends_at, ..Terms::default() };
            (kind, deals) = (Kind::NotOnSale, Vec::new());
        }
        Some(Resolved { outcome, kind, terms, deals })
    }

    #[inline]
    pub fn is_reduced(&self, price: u64, regular_price: u64) -> bool {
        match self.ground {
            Ground::None => false,
            Ground::Said => true,
            Ground::Offered => price != 0 && (regular_price == 0 || price < regular_price),
            Ground::Compared => price != 0 && price < regular_price,
        }
    }

    /// Whether the row is on sale once its extras count, on what terms, and with which deals.
    #[inline(never)]
    fn with_extras(
        &self,
        extras: &Extras,
        mut terms: Terms,
        decimal: Option<usize>,
    ) -> Option<(bool, Terms, Vec<u8>)> {
        let Terms { price: stated, regular_price, .. } = terms;
        let (mut is_on_sale, mut deals) = (self.is_reduced(stated, regular_price), Vec::new());
        terms.prior_price = pick(extras.prior, decimal)?;
        if let Some(promise) = &extras.promise {
            let amount = pick(promise.amount, decimal)?;
            let Worked { price, deal } = promise.work_out(stated, amount, regular_price);
            let deal = deal.filter(|deal| match promise.is_understood() {
                true => self.ground == Ground::Said || promise.saves(deal, regular_price),
                false => is_on_sale,
            });
            is_on_sale = deal.is_some() || self.is_reduced(price, regular_price);
            terms.price = price;
            deal.inspect(|deal| deal.write(&mut deals));
        }
        if let Some(promise) = &extras.member_promise {
            let price = pick(extras.member_price, decimal)?;
            let deal = promise.work_out(price, 0, regular_price).deal;
            let counts = promise.is_understood() || is_on_sale;
            if let Some(deal) = deal.filter(|d| counts && promise.saves(d, regular_price)) {
                let is_repeat = promise.is_same_as(extras.promise.as_ref()) && price == stated;
                deals.truncate(if is_repeat { 0 } else { deals.len() });
                deal.write(&mut deals);
                is_on_sale = true;
            }
        }
        if !self.is_reduced(terms.price, regular_price) {
            terms.price = 0;
        }
        Some((is_on_sale, terms, deals))
    }
}

#[inline(always)]
fn pick([first, second]: Either, choice: Option<usize>) -> Option<u64> {
    match choice {
        Some(0) => Some(first),
        Some(_) => Some(second),
        None => (first == second).then_some(first),
    }
}
