//! Which of the unknown columns of figures are a sale price, a card price and a regular one.

use super::{FEWEST_ROWS, OF_OFFERS, Unknown, sole};
use crate::cells::words::is_aside;
use crate::cells::{flag, price};
use crate::columns::Role::*;
use crate::report::Rule;
use crate::rows::Table;
use crate::rows::figures::{adds_up, is_below};
use crate::rows::header_row::SampleRow;
use crate::rows::sample::{cells, figures};

/// Senses that make a figure something else than what a shopper pays for one item.
const OTHER_FIGURES: &str = "cost untaxed unit percent least quantity start end other";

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
        self.infer_lower_prices(data, &priced);
        priced.retain(|each| !self.columns.is_used(each.column));

        let current = self.own_price(SalePrice).or(self.own_price(Price));
        let is_above =
            |each: &&Unknown| current.is_some_and(|low| is_below(data, low, each.column));
        let old = priced.iter().filter(|each| each.hints.has("regular was")).filter(is_above);
        self.infer(RegularPrice, sole(old).map(|each| each.column));

        if self.own_price(Price).or(self.own_price(RegularPrice)).is_none() {
            let only = sole(priced.iter().filter(|each| each.hints.has("price new now label")));
            let plain = only.filter(|each| !each.hints.has("member regular discount"));
            if let Some(each) = plain.filter(|each| current.is_none() || is_above(each)) {
                let role = if each.hints.has("sale advert") { SalePrice } else { Price };
                self.infer(role, Some(each.column));
            }
        }
    }

    fn infer_lower_prices(&mut self, data: &[SampleRow], priced: &[Unknown]) {
        let known = self.own_price(RegularPrice).or(self.own_price(Price));
        let may_be_high = |each: &&Unknown| !each.hints.has("sale advert slogan new now member");
        let highs = known.map_or_else(
            || priced.iter().filter(may_be_high).map(|each| each.column).collect(),
            |known| vec![known],
        );
        // A column, and the one that it is below.
        let lower = |senses: &str, may_be_borne_out: bool| {
            let is_named_high = |high: usize| {
                known.is_some() || self.headers[high].hints().has("regular was price label")
            };
            let fits = |&(Unknown { column, hints }, high): &(&Unknown, usize)| {
                (hints.has("price") || !hints.has("discount"))
                    && hints.has("member") == (senses == "member")
                    && !is_aside(&self.headers[*column].text)
                    && is_below(data, *column, high)
                    && (hints.has(senses) && is_named_high(high)
                        || may_be_borne_out && self.is_borne_out(data, *column, high))
            };
            let pairs = priced.iter().flat_map(|low| highs.iter().map(move |&high| (low, high)));
            sole(pairs.filter(fits)).map(|(low, high)| (low.column, high))
        };
        let has_sales = priced.iter().any(|each| each.hints.has("sale advert"));
        let (member, new) =
            (lower("member", false), lower("new now", false).filter(|_| !has_sales));
        let sale = lower(OF_OFFERS, true)
            .filter(|&sale| Some(sale) != new && self.columns.rule() != Rule::WasPrice);
        for (role, found) in [(SalePrice, sale), (FinalPrice, new), (MemberPrice, member)] {
            let Some((low, high)) =
                found.filter(|_| role != FinalPrice || !self.columns.has(SalePrice))
            else {
                continue;
            };
            self.infer(role, Some(low));
            if self.columns.is_used(low) && role != MemberPrice {
                self.infer(RegularPrice, Some(high));
            }
        }
    }

    /// Whether `low` is under `high` by just the rows' discounts, or on just the rows that say yes.
    fn is_borne_out(&self, data: &[SampleRow], low: usize, high: usize) -> bool {
        let is_flagged_so = self.columns.of(Flag).is_some_and(|flags| {
            let rows = figures(data, low).zip(figures(data, high)).zip(cells(data, flags));
            let (yes, no): (Vec<_>, Vec<_>) =
                rows.partition(|(_, said)| flag::read(said) == Some(true));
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
