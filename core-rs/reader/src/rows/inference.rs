//! Columns whose headers we know only in part. One gets a role if its cells fit that role, a word in
//! its header or another column confirms it, and no second column does as well. The report warns of it.

use super::Table;
use super::figures::{adds_up, is_below};
use super::header_row::SampleRow;
use super::sample::{cells, figures};
use crate::cells::words::is_aside;
use crate::cells::{flag, period, price};
use crate::columns::Role::{self, *};
use crate::columns::{Hints, option_of};
use crate::report::Rule;
use shelftag_core::keys::plain_words;
use shelftag_core::row::measure_name;
use std::collections::BTreeSet;

/// Senses that make a figure something else than what a shopper pays for one item.
const OTHER_FIGURES: &str = "cost untaxed unit percent least quantity start end other";
const OF_OFFERS: &str = "sale advert discount slogan";
const FEWEST_ROWS: usize = 5;

/// A column that no header explains.
struct Unknown {
    column: usize,
    hints: Hints,
}

impl Table {
    /// With no word for it, the table must have known prices and no code to go by.
    pub(super) fn infer_name(&mut self, data: &[SampleRow]) {
        if self.columns.has(Name) {
            return;
        }
        let mut named = self.unknown_columns();
        named.retain(|each| !each.hints.has("remark other") && are_names(data, each.column));
        let may_guess = self.columns.has_any(&[Price, SalePrice, RegularPrice])
            && self.columns.recognised >= 2
            && !self.columns.identifies_products()
            && data.len() >= FEWEST_ROWS;
        let hinted = named.iter().find(|each| each.hints.has("name product"));
        self.infer(Name, hinted.or(named.first().filter(|_| may_guess)).map(|each| each.column));
    }

    pub(super) fn infer_prices(&mut self, data: &[SampleRow]) {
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

    /// `AKT_VON` over dates.
    pub(super) fn infer_dates(&mut self, data: &[SampleRow]) {
        let follows_start =
            |table: &Self, i: usize| table.columns.of(Starts).is_some_and(|start| start + 1 == i);
        let mut dated = self.unknown_columns();
        dated.retain(|Unknown { column, hints }| {
            (hints.has(OF_OFFERS) || follows_start(self, *column) && hints.has("end"))
                && !hints.has("cost other")
                && !self.columns.has(Period)
                && !is_aside(&self.headers[*column].text)
                && cells(data, *column).any(|text| is_day(text))
                && !cells(data, *column).any(period::lacks_year)
        });
        let is_start = |each: &&Unknown| each.hints.has("start") && !each.hints.has("end");
        self.infer(Starts, sole(dated.iter().filter(is_start)).map(|each| each.column));
        let is_end = |each: &&Unknown| {
            !each.hints.has("start") && (each.hints.has("end") || follows_start(self, each.column))
        };
        self.infer(Ends, sole(dated.iter().filter(is_end)).map(|each| each.column));
    }

    /// A count that is mostly 1, and where it is not, shares out a price above the regular one.
    pub(super) fn infer_quantity(&mut self, data: &[SampleRow]) {
        let of = |role| self.columns.of(role);
        let prices =
            of(SalePrice).zip(of(RegularPrice).or(of(Price))).or(of(Price).zip(of(RegularPrice)));
        let Some((now, old)) = prices else { return };
        let shares_prices = |each: &Unknown| {
            let rows = figures(data, now).zip(figures(data, old)).zip(cells(data, each.column));
            let counts = rows.map(|((now, old), text)| Some((price::read_count(text)?, now, old)));
            counts.collect::<Option<Vec<_>>>().is_some_and(|rows| {
                let several = Vec::from_iter(rows.iter().filter(|&&(count, ..)| count > 1));
                each.hints.has("quantity")
                    && (1..=data.len() / 2).contains(&several.len())
                    && several
                        .iter()
                        .all(|&&(count, now, old)| count <= 24 && (old == 0 || now < count * old))
                    && several.iter().any(|&&(_, now, old)| (1..now).contains(&old))
            })
        };
        self.infer(
            DealQuantity,
            sole(self.unknown_columns().into_iter().filter(shares_prices)).map(|each| each.column),
        );
    }

    /// A column that says `kg` for some rows, and for others some short word that is no measure.
    pub(super) fn infer_unit(&mut self, data: &[SampleRow]) {
        let holds_units = |each: &Unknown| {
            let words = BTreeSet::from_iter(cells(data, each.column).map(plain_words));
            let measures = Vec::from_iter(words.iter().filter_map(|word| measure_name(word)));
            matches!(measures[..], ["kg" | "lb"])
                && words.iter().any(|word| !word.is_empty() && measure_name(word).is_none())
                && words.iter().all(|word| word.len() <= 8 && !word.contains(char::is_numeric))
                && !each.hints.has("cost other unit")
        };
        if !self.columns.has_any(&[Size, Unit]) && !self.has_other_use_for_units {
            self.infer(
                Size,
                sole(self.unknown_columns().into_iter().filter(holds_units))
                    .map(|each| each.column),
            );
        }
    }

    /// A rebuild is handed its columns, but not whether a price is final or a count shares it out.
    fn restore_inferred(&mut self) {
        for played in [Price, Quantity] {
            let is_inferred =
                |&i: &usize| self.headers[i].role().is_none() && !self.is_chosen(played);
            let Some(i) = self.columns.of(played).filter(is_inferred) else { continue };
            let role = match played {
                Quantity => DealQuantity,
                _ if self.headers[i].hints().has("new now") => FinalPrice,
                _ => Price,
            };
            self.reclaim(i, Some(role));
        }
    }

    fn infer(&mut self, role: Role, column: Option<usize>) {
        let is_open = match role {
            FinalPrice => !self.is_chosen(Price) && !self.is_headed(Price, FinalPrice),
            DealQuantity => !self.is_chosen(Quantity) && !self.columns.has(Quantity),
            _ => !self.is_chosen(role) && self.own_price(role).is_none(),
        };
        if let Some(i) = column.filter(|&i| is_open && !self.columns.is_used(i)) {
            self.reclaim(i, Some(role));
            self.inferred.push(i);
        }
    }

    fn is_chosen(&self, role: Role) -> bool {
        self.settings.options.columns.contains_key(option_of(role))
    }

    /// The column of `role`, unless it only stands in.
    fn own_price(&self, role: Role) -> Option<usize> {
        let stands_in =
            [NetPrice, UnitPrice, RecommendedPrice].map(|other| self.is_headed(role, other));
        self.columns.of(role).filter(|_| !stands_in.contains(&true))
    }

    /// None in a rebuild. The parents of a nested key may mean anything, so it is left out.
    fn unknown_columns(&self) -> Vec<Unknown> {
        let is_unknown = |&i: &usize| {
            self.settings.options.known_columns.is_none()
                && !self.columns.is_used(i)
                && self.headers[i].says_little()
                && !(self.is_growing && self.headers[i].text.contains('.'))
        };
        let unknown = |column: usize| Unknown { column, hints: self.headers[column].hints() };
        (0..self.width()).filter(is_unknown).map(unknown).collect()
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

fn sole<T>(mut all: impl Iterator<Item = T>) -> Option<T> {
    all.next().filter(|_| all.next().is_none())
}

/// Most rows have one of their own, and longer than a code or a brand.
fn are_names(data: &[SampleRow], column: usize) -> bool {
    let is_name = |text: &&str| {
        (4..=120).contains(&text.len())
            && 2 * text.matches(char::is_alphabetic).count() > text.chars().count()
            && !text.contains(['_', '<'])
            && !text.contains("://")
    };
    let names = BTreeSet::from_iter(cells(data, column).filter(is_name));
    let bytes: usize = names.iter().map(|name| name.len()).sum();
    names.len() >= 3 && 3 * names.len() >= 2 * data.len() && bytes >= 8 * names.len()
}

/// A written date, or `20270307`.
fn is_day(text: &str) -> bool {
    period::is_date(text)
        || text.len() == 8 && text.starts_with("20") && text.parse::<u32>().is_ok()
}
