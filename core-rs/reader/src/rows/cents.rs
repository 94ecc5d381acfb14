//! Prices that are in hundredths, or have them in a column of their own.

use super::Table;
use super::header_row::SampleRow;
use super::sample::{cells, figures};
use crate::cells::words::is_word_for;
use crate::cells::{is_blank, price};
use crate::columns::Role;
use shelftag_core::row::Currency;

impl Table {
    /// Signs, and pages scraped from them, keep the `49` and the `90` of a price apart, under
    /// headers that differ only in their last word.
    pub(super) fn find_split_price(&mut self, data: &[SampleRow]) {
        let has_digits = |i: usize, most: usize| {
            let is_short =
                |text: &str| text.len() <= most && text.bytes().all(|byte| byte.is_ascii_digit());
            cells(data, i).all(is_short) && figures(data, i).any(|figure| figure != 0)
        };
        let stem_and_unit = |i: usize| {
            let text = self.headers[i].text.trim_end_matches('.');
            let (stem, unit) = text.rsplit_once([' ', '_']).unwrap_or(("", text));
            (stem, unit.to_lowercase())
        };
        let is_pair = |&(whole, cents): &(usize, usize)| {
            let [(stem, unit), (other, hundredth)] = [whole, cents].map(stem_and_unit);
            stem == other
                && price::is_currency(&unit)
                && is_word_for("cents", &hundredth)
                && has_digits(whole, 5)
                && has_digits(cents, 2)
                && self.columns.of(Role::Price).is_none_or(|i| i == whole || i == cents)
        };
        let found = (1..self.width()).flat_map(|i| [(i - 1, i), (i, i - 1)]).find(is_pair);
        if let Some((whole, cents)) = found.filter(|_| !self.settings.options.is_first_revision()) {
            self.reclaim(cents, Some(Role::Cents));
            self.reclaim(whole, Some(Role::Price));
        }
    }

    /// `399` beside the deal `now 3.99` or the text `$3.99` proves it. Endings alone only suggest it.
    pub(super) fn learn_if_cents(&mut self, data: &[SampleRow]) {
        let is_open =
            |&i: &usize| self.settings.options.cents.is_none() && !self.headers[i].is_in_cents;
        let Some(price) = self.current_price().filter(is_open) else { return };
        let deals = self.columns.of(Role::Deal).into_iter().flat_map(|i| cells(data, i));
        let proofs =
            Vec::from_iter(deals.zip(figures(data, price)).filter_map(|(deal, figure)| {
                let worded = self.wording(deal)?.price;
                (worded != 0 && figure != 0).then_some(worded * 100 == figure)
            }));
        let spells_it_out = |i: usize| {
            let mut rows = figures(data, i).zip(figures(data, price));
            let has_currency =
                |text| price::read(text).is_some_and(|own| own.currency != Currency::NONE);
            rows.all(|(own, figure)| figure == 0 || own * 100 == figure)
                && figures(data, price).filter(|&figure| figure != 0).count() > 1
                && cells(data, i).any(has_currency)
        };
        self.has_proven_cents =
            proofs.len() > 1 && !proofs.contains(&false) || (0..self.width()).any(spells_it_out);
        let old = self.columns.of(Role::RegularPrice).into_iter().flat_map(|i| cells(data, i));
        let all = cells(data, price).chain(old);
        self.in_cents = (!self.has_proven_cents && look_like_cents(all)).then_some(price);
    }
}

/// 159, 299 and 1295. Currencies that have no cents favour other endings.
fn look_like_cents<'a>(cells: impl Iterator<Item = &'a str>) -> bool {
    let prices: Result<Vec<u64>, _> =
        cells.filter(|text| !is_blank(text)).map(str::parse).collect();
    prices.is_ok_and(|all| {
        let are_most = |fits: fn(&&u64) -> bool| 2 * all.iter().filter(fits).count() > all.len();
        all.len() >= 8
            && are_most(|&price| *price > 100)
            && are_most(|&price| price % 10 == 9 || *price > 1000 && price % 10 == 5)
    })
}
