//! What headers leave open, and the first rows settle.

use super::deals::read_percent;
use super::header_row::SampleRow;
use super::row::is_number;
use super::{Table, lend};
use crate::cells::wording::Clarity;
use crate::cells::words::is_word_for;
use crate::cells::{flag, is_blank, period, price};
use crate::columns::Role;
use crate::report::Rule;
use shelftag_core::keys::{plain_words, tokens};
use shelftag_core::row::PRICE_SCALE;
use std::collections::BTreeSet;

impl Table {
    /// Settles what headers leave open by the first rows, before any is read.
    pub fn learn_from(&mut self, data: &[SampleRow]) {
        self.find_wrapper();
        self.drop_false_friends(data);
        self.part_regular_prices(data);
        self.learn_if_percent(data);
        if let Some(i) = self.columns.of(Role::FlagOrPrice) {
            self.learn_flag_or_price(cells(data, i));
        }
        self.find_likely_price(data);
        self.find_dates(data);
        self.find_remarks(data);
        self.learn_if_final(data);
        self.learn_flyer(data);
        let price = self.columns.of(Role::SalePrice).or(self.columns.of(Role::Price));
        let is_open =
            |&i: &usize| self.settings.options.cents.is_none() && !self.headers[i].is_in_cents;
        self.in_cents = price.filter(is_open).filter(|&i| look_like_cents(cells(data, i)));
    }

    /// Of a `list_price` and an `original_price`, with no other, the lower is what shoppers pay.
    fn part_regular_prices(&mut self, data: &[SampleRow]) {
        let is_regular = |&i: &usize| self.headers[i].role() == Some(Role::RegularPrice);
        let [a, b] = Vec::from_iter((0..self.width()).filter(is_regular))[..] else { return };
        let is_ever_below = |low, high| {
            let mut rows = figures(data, low).zip(figures(data, high));
            rows.any(|(low, high)| (1..high).contains(&low))
        };
        if !self.columns.has_any(&[Role::Price, Role::SalePrice])
            && self.headers[a].measure == self.headers[b].measure
            && self.headers[a].currency == self.headers[b].currency
            && is_ever_below(a, b) != is_ever_below(b, a)
        {
            self.reclaim(if is_ever_below(a, b) { a } else { b }, Some(Role::Price));
        }
    }

    /// Bare numbers under `Discount` are percentages if one is too much to take off its price.
    fn learn_if_percent(&mut self, data: &[SampleRow]) {
        let of = |role| self.columns.of(role);
        let off = of(Role::Deal).filter(|_| self.is_headed(Role::Deal, Role::Discount));
        let Some((off, price)) = off.zip(of(Role::RegularPrice).or(of(Role::Price))) else {
            return;
        };
        let is_bare =
            |text: &str| is_blank(text) || is_number(text) && read_percent(text).is_some();
        let mut rows = figures(data, price).zip(figures(data, off));
        if self.columns.rule() == Rule::Deal
            && cells(data, off).all(is_bare)
            && rows.any(|(price, off)| (1..off).contains(&price))
        {
            self.reclaim(off, Some(Role::PercentOff));
        }
    }

    /// Whether the discounts beside a plain price are already off it.
    fn learn_if_final(&mut self, data: &[SampleRow]) {
        let of = |role| self.columns.of(role);
        let price = of(Role::Price).filter(|_| self.is_headed(Role::Price, Role::Price));
        let Some((price, off)) = price.zip(of(Role::PercentOff).or(of(Role::Deal))) else { return };
        let amounts = |i| figures(data, i);
        let is_below_old = of(Role::RegularPrice).is_some_and(|old| {
            let mut rows = amounts(price).zip(amounts(old)).zip(cells(data, off));
            rows.any(|((now, old), off)| now < old && read_percent(off).is_some_and(|off| off != 0))
        });
        let has_old = of(Role::RegularPrice).is_some_and(|old| amounts(old).any(|old| old != 0));
        let is_the_deals = |(now, words): (u64, &str)| {
            now != 0
                && self
                    .wording(words)
                    .is_some_and(|words| [words.price, words.total].contains(&now))
        };
        let is_shown = is_below_old || amounts(price).zip(cells(data, off)).any(is_the_deals);
        self.is_price_taken_as_final = matches!(self.columns.rule(), Rule::Deal | Rule::WasPrice)
            && !has_old
            && are_worked_out(cells(data, off));
        if is_shown || self.is_price_taken_as_final {
            self.reclaim(price, Some(Role::FinalPrice));
        }
    }

    /// Gives up columns whose cells are not what their headers say.
    fn drop_false_friends(&mut self, data: &[SampleRow]) {
        for i in 0..self.width() {
            let header = &self.headers[i];
            let is_guessed = header.is_read_loosely() && header.role().is_some_and(Role::is_price);
            let mut filled = cells(data, i).filter(|text| !is_blank(text)).peekable();
            let has_figure = |text: &str| text.contains(|c: char| c.is_ascii_digit());
            // `price_reduced` may say yes or no.
            if is_guessed && filled.peek().is_some() && !filled.any(has_figure) {
                let is_flag = header.role() == Some(Role::SalePrice)
                    && cells(data, i).all(|text| flag::read(text).is_some());
                self.reclaim(i, is_flag.then_some(Role::Flag));
            }
        }
        let names = self.headers.iter().filter(|header| header.role() == Some(Role::Name)).count();
        for role in [Role::Name, Role::Store, Role::Ends, Role::Period] {
            let Some(i) = self.columns.of(role) else { continue };
            let mut cells = cells(data, i);
            let is_false = match role {
                // Beside a `Description`, an `Item` column may hold the till's numbers.
                Role::Name => {
                    names > 1 && 2 * cells.filter(|text| is_code(text)).count() >= data.len().max(1)
                }
                // In some feeds `store` says whether a product can be bought in one.
                Role::Store => cells.any(|text| {
                    matches!(text, "true" | "false")
                        || self.is_headed(role, Role::Location) && is_place_in_store(text)
                }),
                // And `tot` or `bis`, whether a discount is "up to" so much.
                Role::Ends => {
                    cells.clone().any(|text| text == "true") && !cells.any(period::is_date)
                }
                // Flyers print their week with no year, and would lose every row to it.
                _ => cells.clone().any(period::lacks_year) && !cells.any(period::is_date),
            };
            if is_false {
                self.reclaim(i, None);
            }
        }
    }

    /// Two columns of dates whose headers differ as `from` and `to` do say when offers run.
    fn find_dates(&mut self, data: &[SampleRow]) {
        if self.columns.has_any(&[Role::Starts, Role::Ends, Role::Period]) {
            return;
        }
        let holds_dates = |i: usize| {
            let mut cells = cells(data, i).filter(|text| !is_blank(text));
            cells.clone().next().is_some() && cells.all(period::is_date)
        };
        let unknown = self.headers.iter().enumerate().filter(|(_, header)| header.role().is_none());
        let dated: Vec<_> = unknown
            .filter_map(|(i, header)| Some((i, header.subject_and_role()?)))
            .filter(|&(i, (_, role))| role.is_date() && holds_dates(i))
            .collect();
        let pair = dated.iter().find_map(|(start, (subject, role))| {
            let (end, _) =
                dated.iter().find(|(_, end)| end.0 == *subject && end.1 == Role::Ends)?;
            (*role == Role::Starts).then_some((*start, *end))
        });
        if let Some((start, end)) = pair {
            self.reclaim(start, Some(Role::Starts));
            self.reclaim(end, Some(Role::Ends));
        }
    }

    pub(super) fn reclaim(&mut self, column: usize, role: Option<Role>) {
        self.headers[column].reclaim(role);
        self.resolve_columns();
    }

    /// A price settles it before words do, and words before a flag, since `1` could be either.
    #[inline(never)]
    pub(super) fn learn_flag_or_price<'a>(&mut self, cells: impl Iterator<Item = &'a str>) {
        let ranked = cells.filter_map(|text| match (flag::read(text), price::read(text)) {
            (None, Some(price)) if !price.amount.is_empty() => Some((0, Role::SalePrice)),
            (None, None) => {
                let is_known = self.wording(text).is_some_and(|w| w.clarity != Clarity::Unknown);
                Some((if is_known { 1 } else { 3 }, Role::Deal))
            }
            (Some(false), None) if is_word_for("no deal", text) => Some((1, Role::Deal)),
            (Some(is_yes), price) if is_yes || price.is_none() => Some((2, Role::Flag)),
            _ => None,
        });
        if let Some((_, role)) = ranked.min_by_key(|&(rank, _)| rank) {
            self.flag_or_price = Some(role);
            self.resolve_columns();
        }
    }
}

pub(super) fn cells(data: &[SampleRow], column: usize) -> impl Iterator<Item = &str> + Clone {
    data.iter().map(move |row| lend(&row.cells)(column).text)
}

fn figures(data: &[SampleRow], column: usize) -> impl Iterator<Item = u64> {
    cells(data, column).map(price::figure)
}

/// A shop takes off 10% or 25%. Figures such as 11, 23 and 37 come from two prices, of which the one
/// that is given is nearly always the lower.
fn are_worked_out<'a>(cells: impl Iterator<Item = &'a str>) -> bool {
    let percents = BTreeSet::from_iter(cells.filter_map(read_percent).filter(|&each| each != 0));
    let odd = percents.iter().filter(|&each| each % (5 * PRICE_SCALE) != 0).count();
    odd >= 3 && 2 * odd >= percents.len()
}

/// 159, 299 and 1269. Currencies that have no cents favour other endings.
fn look_like_cents<'a>(cells: impl Iterator<Item = &'a str>) -> bool {
    let prices: Result<Vec<u64>, _> =
        cells.filter(|text| !is_blank(text)).map(str::parse).collect();
    prices.is_ok_and(|all| {
        let are_most = |fits: fn(&&u64) -> bool| 2 * all.iter().filter(fits).count() > all.len();
        all.len() >= 8 && are_most(|&price| *price > 100) && are_most(|&price| price % 10 == 9)
    })
}

/// `10023` or `SKU-7`.
fn is_code(text: &str) -> bool {
    text.contains(|c: char| c.is_ascii_digit())
        && !text.contains(|c: char| c == ' ' || c.is_lowercase())
}

fn is_place_in_store(text: &str) -> bool {
    tokens(&plain_words(text)).any(|word| is_word_for("place in store", word))
}
