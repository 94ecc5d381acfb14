//! Which of the unknown columns of figures are a sale price, a card price and a regular one.

use super::{FEWEST_ROWS, OF_OFFERS, Unknown, plain_role, sole};
use crate::cells::words::is_aside;
use crate::cells::{flag, price};
use crate::columns::Role::{self, *};
use crate::report::Rule;
use crate::rows::Table;
use crate::rows::figures::{adds_up, is_below};
use crate::rows::header_row::SampleRow;
use crate::rows::sample::{cells, figures};

/// Senses that make a figure something else than what a shopper pays for one item.
const OTHER_FIGURES: &str = "cost untaxed unit percent least quantity start end other";
/// More are the prices of branches, or of weeks.
const MOST_CANDIDATES: usize = 12;

impl Table {
    pub(in crate::rows) fn infer_prices(&mut self, data: &[SampleRow]) {
        self.restore_inferred();
        if data.len() < FEWEST_ROWS {
            return;
        }
        let mut priced = self.unknown_columns();
        priced.retain(|Unknown { column, hints }| {
            // A number may be a week, and otherwise is as likely the least to buy.
            !hints.has(OTHER_FIGURES)
                && (!hints.has("number") || hints.has("week first"))
                && self.headers[*column].measure.is_empty()
                && self.holds_prices(data, *column)
        });
        if priced.len() > MOST_CANDIDATES {
            return;
        }
        self.infer_lower_prices(data, &priced);
        priced.retain(|each| !self.columns.is_used(each.column));

        let [sale, price, regular] =
            [SalePrice, Price, RegularPrice].map(|role| self.own_price(role));
        let is_above =
            |each: &&Unknown| sale.or(price).is_some_and(|low| is_below(data, low, each.column));
        let old = sole(priced.iter().filter(|each| each.hints.has("regular was")).filter(is_above));
        if let Some(old) = old.filter(|old| {
            price.is_none_or(|price| sale.is_none() && self.may_be_own(data, old.column, price))
        }) {
            return self.infer(RegularPrice, Some(old.column));
        }
        let only = sole(priced.iter().filter(|each| each.hints.has("price new now label")));
        let plain = only.filter(|each| {
            price.or(regular).is_none() && !each.hints.has("member regular discount")
        });
        if let Some(Unknown { column, hints }) =
            plain.filter(|each| sale.is_none() || is_above(each))
        {
            self.infer(
                if hints.has("sale advert") { SalePrice } else { plain_role(hints) },
                Some(*column),
            );
        }
    }

    fn infer_lower_prices(&mut self, data: &[SampleRow], priced: &[Unknown]) {
        let known = self.own_price(RegularPrice).or(self.own_price(Price));
        let may_be_high = |each: &&Unknown| !each.hints.has("sale advert slogan new now member");
        let highs = match known {
            Some(known) => vec![known],
            None => priced.iter().filter(may_be_high).map(|each| each.column).collect(),
        };
        let may_be_low = |Unknown { column, hints }: &&Unknown| {
            (hints.has("price") || !hints.has("discount"))
                && !hints.has("regular was")
                && !is_aside(&self.headers[*column].text)
        };
        let pairs = priced
            .iter()
            .filter(may_be_low)
            .flat_map(|low| highs.iter().map(move |&high| (low, high)));
        let pairs = pairs.filter(|&(low, high)| is_below(data, low.column, high));
        let claims =
            Vec::from_iter(pairs.filter_map(|(low, high)| {
                Some((self.lower_role(data, low, high)?, low.column, high))
            }));
        for (role, rivals) in
            [(SalePrice, FinalPrice), (FinalPrice, SalePrice), (MemberPrice, MemberPrice)]
        {
            let alike = claims.iter().filter(|claim| claim.0 == role || claim.0 == rivals);
            let Some(&(_, low, high)) = sole(alike).filter(|claim| claim.0 == role) else {
                continue;
            };
            self.infer(role, Some(low));
            if self.columns.is_used(low) && role != MemberPrice {
                self.infer(RegularPrice, Some(high));
            }
        }
    }

    /// What a column is that holds reductions of `high`, if anything confirms it.
    fn lower_role(&self, data: &[SampleRow], low: &Unknown, high: usize) -> Option<Role> {
        let (Unknown { column, hints }, rule) = (low, self.columns.rule());
        let is_filled_alone = figures(data, *column)
            .zip(figures(data, high))
            .any(|(low, high)| low == 0 && high != 0);
        let is_known =
            self.columns.is_used(high) || self.headers[high].hints().has("regular was price label");
        let may_be_own = self.may_be_own(data, *column, high);
        match () {
            _ if hints.has("member") => {
                (is_known && has_gaps(data, *column, high)).then_some(MemberPrice)
            }
            _ if rule == Rule::WasPrice || self.columns.has(SalePrice) => None,
            _ if hints.has(OF_OFFERS) && (is_known || is_filled_alone) && may_be_own => {
                Some(SalePrice)
            }
            _ if hints.has("new now") && is_known && self.own_price(Price).is_none() => {
                Some(FinalPrice)
            }
            _ => self.is_borne_out(data, *column, high).then_some(SalePrice),
        }
    }

    /// Where flags or deals pick out some rows, a price that differs on all may be another shop's.
    fn may_be_own(&self, data: &[SampleRow], column: usize, known: usize) -> bool {
        let picks_out = |i: usize| cells(data, i).any(|text| flag::read(text) == Some(false));
        self.own_price(Price).is_none()
            || !self.marks().is_some_and(picks_out)
            || has_gaps(data, column, known)
    }

    fn marks(&self) -> Option<usize> {
        [Flag, FlagOrPrice, Deal, PercentOff].into_iter().find_map(|role| self.columns.of(role))
    }

    /// Whether `low` is under `high` by just the rows' discounts, or on just the rows that say yes.
    fn is_borne_out(&self, data: &[SampleRow], low: usize, high: usize) -> bool {
        let is_flagged_so = self.marks().is_some_and(|flags| {
            let rows = figures(data, low).zip(figures(data, high)).zip(cells(data, flags));
            let (yes, no): (Vec<_>, Vec<_>) =
                rows.partition(|(_, said)| flag::read(said) != Some(false));
            let is_lower = |&((low, high), _): &((u64, u64), &str)| (1..high).contains(&low);
            yes.iter().filter(|row| is_lower(row)).count() >= 3
                && !no.is_empty()
                && !no.iter().any(is_lower)
        });
        is_flagged_so || self.discounts().is_some_and(|off| adds_up(data, low, high, off))
    }

    /// Figures that differ, and perhaps some deals in words.
    fn holds_prices(&mut self, data: &[SampleRow], column: usize) -> bool {
        let filled = cells(data, column).filter(|text| flag::read(text).is_none());
        let others = filled.clone().filter(|text| {
            price::read(text).is_none() && !self.wording(text).is_some_and(|words| words.reduces())
        });
        let figures = || figures(data, column).filter(|&figure| figure != 0);
        4 * others.count() < filled.count()
            && figures().count() > 0
            && (figures().count() < 3 || figures().min() != figures().max())
    }
}

/// Whether `column` leaves some price of `known` as it is.
fn has_gaps(data: &[SampleRow], column: usize, known: usize) -> bool {
    let mut rows = figures(data, column).zip(figures(data, known));
    rows.any(|(own, known)| known != 0 && (own == 0 || own == known))
}
