//! Columns whose headers we know only in part. One gets a role if its cells fit that role, a word in
//! its header or another column confirms it, and no second column does as well. The report warns of it.

mod prices;

use super::Table;
use super::deals::MOST_IN_A_DEAL;
use super::header_row::SampleRow;
use super::sample::{cells, figures};
use crate::cells::words::is_aside;
use crate::cells::{period, price};
use crate::columns::Hints;
use crate::columns::Role::{self, *};
use shelftag_core::keys::plain_words;
use shelftag_core::row::{PRICE_SCALE, measure_name};
use std::collections::BTreeSet;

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

    /// `AKT_VON` over dates.
    pub(super) fn infer_dates(&mut self, data: &[SampleRow]) {
        let follows_start =
            |table: &Self, i: usize| table.columns.of(Starts).is_some_and(|start| start + 1 == i);
        let mut dated = self.unknown_columns();
        dated.retain(|Unknown { column, hints }| {
            (hints.has(OF_OFFERS) || follows_start(self, *column) && hints.has("end"))
                && !hints.has("cost other regular was")
                && !self.columns.has(Period)
                && !is_aside(&self.headers[*column].text)
                && cells(data, *column).any(is_day)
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
                    && several.iter().all(|&&(count, now, old)| {
                        count <= MOST_IN_A_DEAL && (old == 0 || now < count * old)
                    })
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
        let holds_amounts = |i: usize| {
            self.is_unexplained(i)
                && cells(data, i).all(|text| (1..100 * PRICE_SCALE).contains(&price::figure(text)))
        };
        let holds_units = |each: &Unknown| {
            let words = BTreeSet::from_iter(cells(data, each.column).map(plain_words));
            let measures = Vec::from_iter(words.iter().filter_map(|word| measure_name(word)));
            matches!(measures[..], ["kg" | "lb"])
                && words.iter().any(|word| !word.is_empty() && measure_name(word).is_none())
                && words.iter().all(|word| word.len() <= 12 && !word.contains(char::is_numeric))
                && !each.hints.has("cost other unit")
                && !each.column.checked_sub(1).is_some_and(holds_amounts)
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
            let role =
                if played == Quantity { DealQuantity } else { plain_role(self.headers[i].hints()) };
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

    /// The column of `role`, unless it only stands in.
    fn own_price(&self, role: Role) -> Option<usize> {
        let stands_in =
            [NetPrice, UnitPrice, RecommendedPrice].map(|other| self.is_headed(role, other));
        self.columns.of(role).filter(|_| !stands_in.contains(&true))
    }

    /// None in a rebuild, which finds its columns again by their headers. So none whose header
    /// repeats an earlier one, and no nested key, whose parents may mean anything.
    fn unknown_columns(&self) -> Vec<Unknown> {
        let is_unknown = |&i: &usize| {
            let text = &self.headers[i].text;
            self.settings.options.known_columns.is_none()
                && self.is_unexplained(i)
                && self.headers[..i].iter().all(|earlier| earlier.text != *text)
                && !(self.is_growing && text.contains('.'))
        };
        let unknown =
            |column: usize| Unknown { column, hints: self.headers[column].hints().clone() };
        (0..self.width()).filter(is_unknown).map(unknown).collect()
    }
}

fn plain_role(hints: &Hints) -> Role {
    if hints.has("new now") { FinalPrice } else { Price }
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
