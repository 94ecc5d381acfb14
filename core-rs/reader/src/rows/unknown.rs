//! Columns that are not in use, and what their cells suggest.

use super::header_row::{SampleRow, is_value};
use super::sample::cells;
use super::{Cell, Table, lend};
use crate::cells::price;
use crate::columns::{Hints, Role, Survey};
use crate::error::{Guess, ReadError, Result, excerpt};
use crate::report::Rule;
use shelftag_core::keys::is_among;

impl Table {
    /// Shows a row to the surveys that still want cells.
    #[inline]
    pub(super) fn survey<'a>(&mut self, cell: &impl Fn(usize) -> Cell<'a>) {
        if self.surveyed.is_empty() {
            return;
        }
        let plain = |own: usize| {
            let known = [Role::Price, Role::RegularPrice, Role::SalePrice];
            let column = known.into_iter().find_map(|role| self.columns.of(role));
            let column = column.or(self.likely_price.filter(|&i| i != own));
            column.map_or(0, |i| price::figure(cell(i).text))
        };
        self.surveyed.retain(|&i| {
            if !cell(i).text.is_empty() {
                self.surveys[i].observe(cell(i).text, || plain(i));
            }
            self.surveys[i].wants_more()
        });
    }

    /// Call whenever the columns have changed.
    pub(super) fn choose_surveyed(&mut self) {
        self.surveys.resize(self.width(), Survey::default());
        let is_open = |&i: &usize| !self.columns.is_used(i) && self.surveys[i].wants_more();
        self.surveyed = (0..self.width()).filter(is_open).collect();
    }

    /// For a table that is refused before its rows are read.
    pub(super) fn survey_sample(&mut self, rows: &[SampleRow]) {
        self.find_likely_price(rows);
        rows.iter().for_each(|row| self.survey(&lend(&row.cells)));
    }

    pub(super) fn is_unexplained(&self, column: usize) -> bool {
        !self.columns.is_used(column) && self.headers[column].says_little()
    }

    fn is_header_a_product(&self) -> bool {
        !self.columns.identifies_products()
            && self.header_line.is_some()
            && self.headers.iter().any(|header| is_value(&header.text))
    }

    /// The likeliest role of each column that its header does not explain.
    pub(super) fn guesses(&self) -> Vec<Guess> {
        let is_headless = self.is_header_a_product();
        let is_unknown =
            |&i: &usize| self.is_unexplained(i) || is_headless && !self.columns.is_used(i);
        let unknown = (0..self.width()).filter(is_unknown);
        let wordy = unknown.clone().filter(|&i| self.surveys[i].role() == Some("name"));
        let name = wordy
            .rev()
            .max_by_key(|&i| (self.headers[i].text == "n", self.surveys[i].different_names()));
        let name = name.filter(|_| !self.columns.has(Role::Name));
        let guess = |i: usize| {
            let role = match self.surveys[i].role() {
                Some(_) if is_among(&self.headers[i].measure, "g ml cl") => Some("size"),
                None if self.likely_price == Some(i) && !self.columns.has(Role::Price) => {
                    Some("price")
                }
                role => role.filter(|&role| role != "name" || name == Some(i)),
            };
            Guess { column: i + 1, header: excerpt(&self.headers[i].text), role }
        };
        unknown.map(guess).collect()
    }

    /// For a table with no known column of names: what the cells suggest, and the options that say so.
    pub(super) fn hints(&self) -> String {
        let guesses = self.guesses();
        let option = |role| {
            let fitting = guesses.iter().filter(|guess| guess.role == Some(role));
            let guess = fitting.min_by_key(|guess| self.likely_price != Some(guess.column - 1))?;
            let is_open = self.columns.in_use().iter().all(|&(used, _)| used != role);
            is_open.then(|| format!("{role}Column={}", guess.column))
        };
        let header = if self.is_header_a_product() { "header=false&" } else { "" };
        let others = ["price", "salePrice", "regularPrice"].map(option);
        let likeliest = option("name").map(|name| {
            let options = Vec::from_iter([name].into_iter().chain(others.into_iter().flatten()));
            format!(" The likeliest options are `{header}{}`.", options.join("&"))
        });
        in_words(&guesses) + &likeliest.unwrap_or_default()
    }

    /// Where no known header is a price's, the fullest column of figures stands for it: one that
    /// is called a price, or else has cents.
    pub(super) fn find_likely_price(&mut self, data: &[SampleRow]) {
        let has_cents = |text: &&str| {
            let decimals = text.rsplit_once(['.', ',']).map_or("", |(_, end)| end);
            decimals.bytes().take_while(u8::is_ascii_digit).count() == 2
        };
        let likeness = |i: usize| {
            let filled = cells(data, i).filter(|text| !text.is_empty());
            let count = filled.clone().count();
            if count == 0 || filled.clone().any(|text| price::read(text).is_none()) {
                return None;
            }
            let is_called_so = self.is_unexplained(i) && self.headers[i].is_called_a_price();
            (is_called_so || 2 * filled.filter(has_cents).count() >= count)
                .then_some((is_called_so, count))
        };
        let open = (0..self.width()).rev().filter(|&i| !self.columns.is_used(i));
        let ranked = open.filter_map(|i| Some((i, likeness(i)?)));
        self.likely_price = ranked.max_by_key(|&(_, likeness)| likeness).map(|(i, _)| i);
    }

    /// Every row at its full price, or a discount taken twice, would be all wrong.
    pub(super) fn refuse_over_other_prices(&self) -> Result<()> {
        let (rule, has_price) = (self.columns.rule(), self.columns.has(Role::Price));
        let lower = "lower prices, so it is very likely the sale price";
        let higher = "higher prices, so it is very likely the regular price";
        let is_unpriced = !has_price && !self.columns.has(Role::RegularPrice);
        let is_of_catalogue =
            |i: usize| self.headers[i].may_be_own_price() && self.surveys[i].is_same_or_higher();
        let is_no_offer = |hints: &Hints| hints.has("cost untaxed") && !hints.has("sale advert");
        let misleads = |role, i: usize| match (role, rule) {
            _ if is_no_offer(self.headers[i].hints()) => false,
            ("salePrice", Rule::EveryRow) => true,
            ("regularPrice", Rule::EveryRow) => is_unpriced || has_price && is_of_catalogue(i),
            ("regularPrice", Rule::Deal) => has_price,
            _ => false,
        };
        let (options, guesses) = (&self.settings.options, self.guesses());
        for (role, option, holds) in [
            ("salePrice", "salePriceColumn", lower),
            ("regularPrice", "regularPriceColumn", higher),
        ] {
            if options.known_columns.is_none()
                && !options.columns.contains_key(option)
                && let Some(Guess { column, header, .. }) =
                    guesses.iter().find(|g| g.role == Some(role) && misleads(role, g.column - 1))
            {
                let both =
                    self.likely_price.filter(|&i| is_unpriced && i + 1 != *column).map(|i| {
                        format!(
                            " The likeliest options are `priceColumn={}&{option}={column}`.",
                            i + 1
                        )
                    });
                let detail = format!(
                    "The column \"{header}\" holds {holds}. Pass `{option}={column}` if it is, or \
                     `{option}=none` if it is not.{}",
                    both.unwrap_or_default()
                );
                return Err(ReadError::new("unknown-columns", detail).fix(option));
            }
        }
        Ok(())
    }
}

/// A sentence to append, or nothing.
pub(super) fn in_words(guesses: &[Guess]) -> String {
    let phrase = |guess: &Guess| {
        let role = guess.role?.replace("Price", " price").replace("flag", "yes or no");
        Some(format!("\"{}\" looks like a {role}", guess.header))
    };
    let phrases: Vec<String> = guesses.iter().filter_map(phrase).take(8).collect();
    if phrases.is_empty() {
        String::new()
    } else {
        format!(" By its cells, {}.", phrases.join("; "))
    }
}
