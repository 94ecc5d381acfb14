//! What one row of a list says, and the bytes it is stored as: a mask of the numbers that are not
//! zero, those numbers, and then its deals.

mod barcode;
mod currency;
mod deal;
pub mod packing;
mod size;

pub use barcode::{Barcode, BarcodeError};
pub use currency::Currency;
pub use deal::Deal;
pub use size::{Size, measure_name};

use crate::keys::Key;
use packing::{put_at, take};

/// Prices are whole ten-thousandths of the currency's unit.
pub const PRICE_SCALE: u64 = 10_000;

/// What an offer promises, and when. Zero means "not given".
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Terms {
    /// What one costs anyone, with no condition.
    pub price: u64,
    pub regular_price: u64,
    /// The lowest of the last 30 days.
    pub prior_price: u64,
    /// Milliseconds since the Unix epoch.
    pub starts_at: u64,
    /// Exclusive.
    pub ends_at: u64,
}

impl Terms {
    /// The largest value of a field: 28 billion as a price, the year 10889 as a time.
    pub const MAX: u64 = (1 << 48) - 1;

    pub fn cover(&self, now: u64) -> bool {
        self.starts_at <= now && (self.ends_at == 0 || now < self.ends_at)
    }

    /// Striking through a price that is no higher would claim a saving there is not.
    pub fn as_shown(self) -> Self {
        let regular_price = if self.regular_price > self.price { self.regular_price } else { 0 };
        Self { regular_price, ..self }
    }
}

/// The numbers are stored.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Kind {
    #[default]
    Offer = 0,
    /// An offer whose price is the list's plain one, so that another price is another product.
    PlainOffer = 1,
    /// Kept since it may be the item's own row, where a namesake is on sale.
    NotOnSale = 2,
    /// Stands for more products of one name than are worth telling apart.
    Crowd = 3,
    /// Says that the code it is filed under counts as none.
    Placeholder = 4,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Row<'a> {
    pub kind: Kind,
    pub barcode: Barcode,
    /// See [`sku_mark`].
    pub sku: u32,
    pub size: Size,
    pub currency: Currency,
    pub terms: Terms,
    /// As [`Deal::write`] left them.
    pub deals: &'a [u8],
}

/// Enough of a SKU's key to tell the rows of one name apart.
pub fn sku_mark(key: Key) -> u32 {
    (key >> 35) as u32 | u32::from(key != 0)
}

impl<'a> Row<'a> {
    /// The most that the mask and the numbers take.
    pub const NUMBER_BYTES: usize = 11 * 8;

    pub fn is_offer(&self) -> bool {
        matches!(self.kind, Kind::Offer | Kind::PlainOffer)
    }

    /// The same product, not on sale.
    pub fn withdrawn(self) -> Self {
        let terms =
            Terms { price: 0, regular_price: self.shelf_price(), prior_price: 0, ..self.terms };
        Self { kind: Kind::NotOnSale, terms, deals: &[], ..self }
    }

    /// The regular price, or else the plain one.
    pub fn shelf_price(&self) -> u64 {
        match (self.terms.regular_price, self.kind) {
            (0, Kind::PlainOffer) => self.terms.price,
            (regular, _) => regular,
        }
    }

    /// Returns the length. `out` needs room for [`Row::NUMBER_BYTES`] and the deals.
    #[inline(always)]
    pub fn write(&self, out: &mut [u8]) -> usize {
        let Terms { price, regular_price, prior_price, starts_at, ends_at } = self.terms;
        let (kind, sku) = (self.kind as u64, self.sku.into());
        #[rustfmt::skip]
        let numbers = [
            kind, price, regular_price, self.barcode.0, ends_at,
            starts_at, sku, self.size.0, self.currency.0, prior_price,
        ];
        let mask = numbers.iter().rfold(0, |mask, &number| mask << 1 | u64::from(number != 0));
        let mut at = put_at(out, 0, mask);
        for number in numbers {
            if number != 0 {
                at = put_at(out, at, number);
            }
        }
        if !self.deals.is_empty() {
            out[at..][..self.deals.len()].copy_from_slice(self.deals);
        }
        at + self.deals.len()
    }

    /// `None` for bytes that `write` did not make.
    pub fn read(mut bytes: &'a [u8]) -> Option<Self> {
        let (mask, mut numbers) = (take(&mut bytes)?, [0; 10]);
        for (_, number) in numbers.iter_mut().enumerate().filter(|(i, _)| mask >> i & 1 != 0) {
            *number = take(&mut bytes)?;
        }
        #[rustfmt::skip]
        let [
            kind, price, regular_price, barcode, ends_at,
            starts_at, sku, size, currency, prior_price,
        ] = numbers;
        let kinds =
            [Kind::Offer, Kind::PlainOffer, Kind::NotOnSale, Kind::Crowd, Kind::Placeholder];
        Some(Self {
            kind: *kinds.get(kind as usize)?,
            barcode: Barcode(barcode.min(Terms::MAX)),
            sku: sku as u32,
            size: Size(size),
            currency: Currency(currency),
            terms: Terms { price, regular_price, prior_price, starts_at, ends_at },
            deals: bytes,
        })
    }
}
