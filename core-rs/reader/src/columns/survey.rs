//! What the columns that no header explains seem to hold, judged from their first filled cells.

use crate::cells::period::{is_date, lacks_year};
use crate::cells::{flag, is_blank, price, wording};
use shelftag_core::row::{PRICE_SCALE, Size};
use std::collections::BTreeSet;

const CELLS: u32 = 60;

#[derive(Clone, Copy, PartialEq)]
pub enum Look {
    /// Against the row's plain price.
    LowerPrice,
    SamePrice,
    HigherPrice,
    Price,
    Barcode,
    Flag,
    Date,
    DateWithoutYear,
    Deal,
    Size,
    Words,
    Other,
}

#[derive(Clone, Default)]
pub struct Survey {
    counts: [u32; Look::Other as usize + 1],
    filled: u32,
    has_cents: bool,
    /// How many more of the plain prices beside its own are whole than have cents.
    whole_lead: i64,
    /// Its different texts, of those that read like a product's name.
    names: BTreeSet<String>,
    first: String,
    is_varied: bool,
}

impl Survey {
    #[inline]
    pub fn wants_more(&self) -> bool {
        self.filled < CELLS
    }

    /// `plain` gives the row's plain price, or zero.
    pub fn observe(&mut self, text: &str, plain: impl FnOnce() -> u64) {
        let amount = price::read(text).map(|price| price.amount.lower());
        if is_blank(text) || amount == Some(0) && text != "0" || text.len() > 200 {
            return;
        }
        let is_digits = text.bytes().all(|byte| byte.is_ascii_digit());
        let look = match (amount, plain()) {
            _ if is_digits && (8..=14).contains(&text.len()) => Look::Barcode,
            // A sale price of `0` or `NA` is none, however many rows have it.
            _ if flag::read(text) == Some(false) && self.counts[Look::Flag as usize] > 0 => return,
            _ if flag::read(text).is_some() => Look::Flag,
            (Some(amount), plain) if plain != 0 && (plain / 4..=plain * 4).contains(&amount) => {
                self.has_cents |= !is_digits;
                self.whole_lead += if plain % PRICE_SCALE == 0 { 1 } else { -1 };
                match amount.cmp(&plain) {
                    std::cmp::Ordering::Less => Look::LowerPrice,
                    std::cmp::Ordering::Equal => Look::SamePrice,
                    std::cmp::Ordering::Greater => Look::HigherPrice,
                }
            }
            (Some(_), _) if is_digits => Look::Other,
            (Some(_), _) if !text.contains(' ') || !Size::read(text).is_quantity() => Look::Price,
            _ if is_date(text) => Look::Date,
            _ if lacks_year(text) => Look::DateWithoutYear,
            _ if text.len() <= 40 && wording::read(text).is_some_and(|w| w.reduces()) => Look::Deal,
            _ if text.len() <= 12
                && text.starts_with(char::is_numeric)
                && Size::read(text).is_quantity() =>
            {
                Look::Size
            }
            _ if text.contains(char::is_alphabetic) && !text.contains("://") => Look::Words,
            _ => Look::Other,
        };
        let is_name = text.contains(' ') || text.starts_with(char::is_uppercase);
        if look == Look::Words && is_name && text.len() <= 100 {
            self.names.insert(text.to_owned());
        }
        if self.filled == 0 {
            text.clone_into(&mut self.first);
        }
        self.is_varied |= text != self.first;
        self.counts[look as usize] += 1;
        // A price that only repeats the plain one must not use up the cells that are looked at.
        self.filled += u32::from(look != Look::SamePrice || self.filled == 0);
    }

    fn count(&self, look: Look) -> u32 {
        self.counts[look as usize]
    }

    fn is_mostly(&self, look: Look) -> bool {
        // A lone no, or a price equal to the plain one, says nothing either way.
        let neutral = u32::from(look != Look::Flag && self.count(Look::Flag) == 1);
        let telling = self.counts.iter().sum::<u32>() - self.count(Look::SamePrice) - neutral;
        self.count(look) > 0 && 3 * self.count(look) >= 2 * telling
    }

    /// Names differ from row to row more than brands and categories do.
    pub fn different_names(&self) -> usize {
        self.names.len()
    }

    /// As a catalogue's regular price does, it equals the plain price wherever it is not above it.
    pub fn is_same_or_higher(&self) -> bool {
        self.count(Look::SamePrice) > 0 && self.count(Look::LowerPrice) == 0
    }

    pub fn has_dates(&self) -> bool {
        self.count(Look::Date) > 0
    }

    pub fn has_dates_without_year(&self) -> bool {
        self.count(Look::DateWithoutYear) > 0
            && 3 * self.count(Look::DateWithoutYear) >= self.filled
    }

    /// The likeliest role, as the report names roles. `date` is a start or an end.
    pub fn role(&self) -> Option<&'static str> {
        let prices = [Look::LowerPrice, Look::SamePrice, Look::HigherPrice, Look::Price];
        let priced: u32 = prices.iter().map(|&look| self.count(look)).sum();
        // Small whole numbers beside prices with cents are scores and counts.
        let is_priced_alike = self.has_cents || self.whole_lead >= 0;
        let is_plural = self.is_varied || self.filled == 1;
        [
            ("salePrice", is_priced_alike && self.is_mostly(Look::LowerPrice)),
            ("regularPrice", is_priced_alike && self.is_mostly(Look::HigherPrice)),
            ("price", self.count(Look::Price) > 0 && 3 * priced >= 2 * self.filled),
            ("barcode", self.is_mostly(Look::Barcode)),
            ("flag", self.is_mostly(Look::Flag)),
            ("date", self.is_mostly(Look::Date)),
            ("deal", self.is_mostly(Look::Deal)),
            ("size", self.is_mostly(Look::Size)),
            ("name", is_plural && self.is_mostly(Look::Words)),
        ]
        .into_iter()
        .find_map(|(role, fits)| fits.then_some(role))
    }
}
