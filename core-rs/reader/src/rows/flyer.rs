//! A flyer holds only offers, and leaves out the old price of many.

use super::by_role::Cells;
use super::header_row::SampleRow;
use super::sample::{cells, figures};
use super::{Table, lend};
use crate::cells::words::{is_aside, is_word_for};
use crate::cells::{flag, is_blank, period, price};
use crate::columns::{DEALS, Hints, Role};
use crate::error::{ReadError, Result};
use crate::report::Rule;
use std::collections::BTreeSet;

/// Shelf prices may have a first and last day too, but further apart.
const LONGEST_RUN_MS: u64 = 62 * 86_400_000;

/// Which rows are on sale with no old price and no deal.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Flyer {
    NoRow,
    DatedRows,
    /// Or priced ones, which leaves out the headings of sections.
    PricedRows,
    EveryRow,
}

impl Table {
    /// A table is a flyer if its first rows are often reduced. Running for a short time is not
    /// enough, since price lists are issued weekly too, unless it is all that they have.
    pub(super) fn learn_flyer(&mut self, data: &[SampleRow]) {
        if data.len() < 4 || self.settings.options.is_first_revision() {
            return;
        }
        let (mut reduced, mut offered, mut brief, mut ending, mut has_deals) = (0, 0, 0, 0, false);
        for sampled in data {
            let mut row = Cells::NONE;
            row.fill(&self.columns, &lend(&sampled.cells));
            let amount = |role| price::figure(row.text(role));
            let is_reduced = amount(Role::Price) < amount(Role::RegularPrice);
            let is_marked = [Role::SalePrice, Role::Deal, Role::PercentOff].map(|role| {
                flag::read(row.text(role)).is_none()
                    && row.text(role).contains(|c| !"0.,% ".contains(c))
            });
            reduced += usize::from(is_reduced);
            offered += usize::from(is_reduced || is_marked.contains(&true));
            brief += usize::from(self.length_of_run(&row).is_some_and(|ms| ms <= LONGEST_RUN_MS));
            ending += usize::from(!is_blank(row.text(Role::Ends)));
            has_deals |= self.has_deal_cells(&row);
        }
        let are_most = |count: usize| 4 * count >= 3 * data.len();
        let is_often_reduced = 4 * reduced >= data.len();
        self.looks_like_flyer = are_most(brief) || is_often_reduced && are_most(ending);
        let is_bare = self.columns.rule() == Rule::Deal && !has_deals;
        if is_often_reduced || are_most(brief) && is_bare {
            self.flyer = self.flyer.max(Flyer::DatedRows);
        }
        self.percent_offered = 100 * offered / data.len();
        // Every row says which flyer, week or days it is from.
        let places_in_flyer = |i: usize| {
            let (hints, all) = (self.headers[i].hints(), BTreeSet::from_iter(cells(data, i)));
            let says = |text: &&str| match () {
                _ if hints.has("flyer") => flag::read(text) != Some(false) && !is_aside(text),
                _ if hints.has("week") => all.len() == 1 && !text.is_empty(),
                _ => period::is_period_without_year(text),
            };
            !self.columns.is_used(i) && all.iter().all(says)
        };
        if self.percent_offered >= 50 && (0..self.width()).any(places_in_flyer) {
            self.flyer = self.flyer.max(Flyer::PricedRows);
        }
    }

    /// `Offers for week 12`, over rows that are mostly reduced.
    pub(super) fn learn_from_titles(&mut self, titles: &[SampleRow]) {
        let mut hints = titles.iter().flat_map(SampleRow::texts).map(Hints::of_whole_words);
        if self.percent_offered >= 50
            && hints.any(|hints| {
                (hints.has("sale flyer") || hints.has("slogan") && hints.has("advert"))
                    && !hints.has("price")
            })
        {
            self.flyer = self.flyer.max(Flyer::PricedRows);
        }
    }

    /// A catalogue that is sorted by its reductions begins as a flyer does.
    pub(super) fn refuse_if_no_flyer(&self) -> Result<()> {
        let is_guessed = self.flyer == Flyer::PricedRows && self.settings.options.flyer.is_none();
        if is_guessed && 2 * self.flyer_rows > self.offers.report.rows {
            let detail = "This begins like a flyer, but most rows have no old price. Pass `flyer=true` if \
                          all are offers, or `flyer=false` if only the reduced ones are.";
            return Err(ReadError::new("ambiguous", detail).fix("flyer"));
        }
        Ok(())
    }

    /// Some catalogues put today's price under `Sale price`, and an old one only where it is reduced.
    pub(super) fn learn_if_catalogue(&mut self, data: &[SampleRow]) {
        let filled = |role| {
            let figures = self.columns.of(role).into_iter().flat_map(|i| figures(data, i));
            figures.filter(|&figure| figure != 0).count()
        };
        self.may_be_catalogue = self.columns.rule() == Rule::SalePrice
            && self.columns.has(Role::RegularPrice)
            && !self.columns.has(Role::Price)
            && !self.is_chosen(Role::SalePrice)
            && data.len() >= 4
            && 10 * filled(Role::SalePrice) >= 9 * data.len()
            && 2 * filled(Role::RegularPrice) < data.len();
    }

    /// For a row with no old price.
    pub(super) fn is_in_flyer(&self, row: &Cells) -> bool {
        let has = |role| !is_blank(row.text(role));
        let is_dated = |edge: usize, role| has(role) || !self.default_dates[edge].is_empty();
        let is_taken = self.settings.options.flyer.unwrap_or_else(|| match self.flyer {
            Flyer::NoRow => false,
            Flyer::PricedRows if has(Role::Price) => true,
            Flyer::DatedRows | Flyer::PricedRows => {
                has(Role::Period) || is_dated(0, Role::Starts) && is_dated(1, Role::Ends)
            }
            Flyer::EveryRow => true,
        });
        let says_no =
            |text: &str| is_word_for("no deal", text) || text.eq_ignore_ascii_case("none");
        is_taken
            && ![Role::Deal, Role::SecondDeal, Role::FlagOrPrice]
                .into_iter()
                .any(|role| says_no(row.text(role)))
            && (self.columns.rule() != Rule::Deal || !DEALS.into_iter().any(has))
    }
}
