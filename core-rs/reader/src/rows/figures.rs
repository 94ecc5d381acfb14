//! What the figures of the first rows show of the columns of prices and discounts.

use super::Table;
use super::deals::read_percent;
use super::header_row::SampleRow;
use super::row::is_number;
use super::sample::{cells, figures};
use crate::cells::words::is_word_for;
use crate::cells::{flag, is_blank, price};
use crate::columns::Role;
use crate::report::Rule;
use shelftag_core::row::PRICE_SCALE;
use std::cmp::Ordering::{Greater, Less};
use std::collections::BTreeSet;

impl Table {
    /// Whatever it is called, a column from which the discounts lead to the price is the regular price.
    pub(super) fn find_regular_price(&mut self, data: &[SampleRow]) {
        let price = self.current_price().filter(|_| !self.columns.has(Role::RegularPrice));
        let Some((price, off)) = price.zip(self.discounts()) else { return };
        let is_open = |&i: &usize| {
            !self.columns.is_used(i)
                && matches!(self.headers[i].role(), None | Some(Role::UnitPrice))
        };
        if let Some(old) =
            (0..self.width()).filter(is_open).find(|&old| adds_up(data, price, old, off))
        {
            self.reclaim(old, Some(Role::RegularPrice));
        }
    }

    /// Shop systems keep `10` in one column, and `percent` or `amount` in another.
    pub(super) fn find_discount_kind(&mut self, data: &[SampleRow]) {
        let says_kind = |&i: &usize| {
            let mut said = cells(data, i).filter(|text| flag::read(text) != Some(false)).peekable();
            let hints = self.headers[i].hints();
            hints.has("discount sale")
                && hints.has("kind")
                && said.peek().is_some()
                && said.all(|text| is_word_for("percentage", text) || is_word_for("amount", text))
        };
        let is_bare = |&i: &usize| cells(data, i).all(|text| is_blank(text) || is_number(text));
        let discount =
            self.columns.of(Role::Deal).filter(|_| self.is_headed(Role::Deal, Role::Discount));
        // `Discount amount` may be what a percentage came to.
        let value = self.columns.of(Role::AmountOff).filter(|&i| {
            self.headers[i].mentions("value") || self.is_headed(Role::AmountOff, Role::Discount)
        });
        let Some(off) = value.or(discount).filter(is_bare) else {
            return;
        };
        let kind = (0..self.width()).filter(|&i| !self.columns.is_used(i)).find(says_kind);
        if let Some(kind) = kind.filter(|_| {
            !self.columns.has(Role::PercentOff) && !self.settings.options.is_first_revision()
        }) {
            self.reclaim(off, Some(Role::AmountOff));
            self.reclaim(kind, Some(Role::DiscountKind));
            self.inferred.push(off);
        }
    }

    /// Bare numbers under `Discount` are percentages if most are too much to take off their price.
    pub(super) fn learn_if_percent(&mut self, data: &[SampleRow]) {
        let of = |role| self.columns.of(role);
        let off = of(Role::Deal).filter(|_| self.is_headed(Role::Deal, Role::Discount));
        let Some((off, price)) = off.zip(of(Role::RegularPrice).or(of(Role::Price))) else {
            return;
        };
        let is_bare =
            |text: &str| is_blank(text) || is_number(text) && read_percent(text).is_some();
        let rows = Vec::from_iter(
            figures(data, price).zip(figures(data, off)).filter(|&(_, off)| off != 0),
        );
        let too_much = rows.iter().filter(|(price, off)| (1..*off).contains(price)).count();
        self.is_discount_taken_as_percent = self.columns.rule() == Rule::Deal
            && cells(data, off).all(is_bare)
            && 2 * too_much > rows.len();
        if self.is_discount_taken_as_percent {
            self.reclaim(off, Some(Role::PercentOff));
        }
    }

    /// Whether the discounts beside a plain price are already off it.
    pub(super) fn learn_if_final(&mut self, data: &[SampleRow]) {
        let price =
            self.columns.of(Role::Price).filter(|_| self.is_headed(Role::Price, Role::Price));
        let Some((price, off)) = price.zip(self.discounts()) else { return };
        let old =
            self.columns.of(Role::RegularPrice).filter(|&i| figures(data, i).any(|old| old != 0));
        let is_shown = old.is_some_and(|old| {
            let mut rows = figures(data, price).zip(figures(data, old)).zip(cells(data, off));
            rows.any(|((now, old), off)| now < old && read_percent(off).is_some_and(|off| off != 0))
        });
        self.is_price_taken_as_final = matches!(self.columns.rule(), Rule::Deal | Rule::WasPrice)
            && old.is_none()
            && are_worked_out(cells(data, off));
        if is_shown || self.is_price_taken_as_final {
            self.reclaim(price, Some(Role::FinalPrice));
        }
    }

    /// Finds columns that lost their role to another, yet show a reduction where that one is empty.
    pub(super) fn find_unread_reductions(&mut self, data: &[SampleRow]) {
        let shows_more = |i: usize| {
            let role = self.headers[i].role()?;
            let (side, other) = match (role, self.columns.rule()) {
                (Role::SalePrice, Rule::SalePrice) => (Less, Role::RegularPrice),
                (Role::RegularPrice, Rule::WasPrice) => (Greater, Role::Price),
                _ => return None,
            };
            let of = |role| self.columns.of(role);
            let (used, other) = (of(role)?, of(other).or(of(Role::Price))?);
            let mut rows = figures(data, i).zip(figures(data, used)).zip(figures(data, other));
            rows.any(|((own, used), other)| used == 0 && own != 0 && own.cmp(&other) == side)
                .then_some(i)
        };
        self.unread_reductions = (0..self.width()).filter_map(shows_more).collect();
    }

    /// Under a header in kanji, `3,866` has no decimals.
    pub(super) fn learn_if_yen(&mut self) {
        let is_kanji = |c: char| ('一'..='龥').contains(&c);
        if self.current_price().is_some_and(|i| self.headers[i].text.contains(is_kanji)) {
            self.offers.decimal.presume_first();
        }
    }

    pub(super) fn current_price(&self) -> Option<usize> {
        self.columns.of(Role::SalePrice).or(self.columns.of(Role::Price))
    }

    pub(super) fn discounts(&self) -> Option<usize> {
        self.columns.of(Role::PercentOff).or(self.columns.of(Role::Deal))
    }

    /// A column of units is for comparing packs if an unknown price by unit differs from the row's.
    pub(super) fn find_unknown_unit_price(&mut self, data: &[SampleRow]) {
        let Some(price) = self.columns.of(Role::Price) else { return };
        let differs = |i| {
            figures(data, i).zip(figures(data, price)).any(|(own, price)| own != 0 && own != price)
        };
        self.has_unknown_unit_price =
            (0..self.width()).any(|i| self.headers[i].may_be_unit_price() && differs(i));
        self.has_other_use_for_units |= self.has_unknown_unit_price;
    }
}

/// Whether one column reads as reductions of the other. An amount off is mostly under half of it.
pub(super) fn is_below(data: &[SampleRow], low: usize, high: usize) -> bool {
    let pairs = figures(data, low).zip(figures(data, high));
    let pairs = Vec::from_iter(pairs.filter(|&(low, high)| low != 0 && high != 0 && low != high));
    let reductions = pairs.iter().filter(|&&(low, high)| (high / 2..high).contains(&low));
    3 * reductions.count() >= 2 * pairs.len().max(1)
}

/// Whether the percentages or amounts in the column `off` lead from `old` to `now`.
pub(super) fn adds_up(data: &[SampleRow], now: usize, old: usize, off: usize) -> bool {
    let rows = figures(data, now).zip(figures(data, old)).zip(cells(data, off));
    let fits = Vec::from_iter(rows.filter_map(|((now, old), off)| {
        if now != 0 && now < old && now + price::figure(off) == old {
            return Some(true);
        }
        let off = read_percent(off).filter(|_| now != 0 && old != 0 && old != now)?;
        let found = 100.0 * (1.0 - now as f64 / old as f64);
        Some(now < old && (found - off as f64 / PRICE_SCALE as f64).abs() <= 1.0)
    }));
    let count = fits.iter().filter(|&&fits| fits).count();
    count >= 3 && 10 * count >= 9 * fits.len()
}

/// A shop takes off 10% or 25%. Figures such as 11, 23 and 37 come from two prices, of which the one
/// that is given is nearly always the lower.
fn are_worked_out<'a>(cells: impl Iterator<Item = &'a str>) -> bool {
    let percents = BTreeSet::from_iter(cells.filter_map(read_percent).filter(|&each| each != 0));
    let odd = percents.iter().filter(|&each| each % (5 * PRICE_SCALE) != 0).count();
    odd >= 3 && 3 * odd >= percents.len()
}
