//! What headers leave open, and the first rows settle.

use super::header_row::SampleRow;
use super::{Table, lend};
use crate::cells::wording::Clarity;
use crate::cells::words::is_word_for;
use crate::cells::{flag, period, price};
use crate::columns::Role;
use shelftag_core::keys::{plain_words, tokens};

impl Table {
    /// Settles what headers leave open by the first rows, before any is read.
    pub fn learn_from(&mut self, data: &[SampleRow]) {
        // Beside a `Description`, an `Item` column may hold the till's numbers.
        let names = self.headers.iter().filter(|header| header.role() == Some(Role::Name)).count();
        if let Some(i) = self.columns.of(Role::Name).filter(|_| names > 1 && !data.is_empty())
            && 2 * data.iter().filter(|row| is_code(lend(&row.cells)(i).text)).count() >= data.len()
        {
            self.headers[i].disclaim();
            self.resolve_columns();
        }
        if let Some(i) = self.columns.of(Role::Store)
            && self.headers[i].role() == Some(Role::Location)
            && data.iter().any(|row| is_place_in_store(lend(&row.cells)(i).text))
        {
            self.headers[i].disclaim();
            self.resolve_columns();
        }
        if let Some(i) = self.columns.of(Role::FlagOrPrice) {
            self.learn_flag_or_price(data.iter().map(|row| lend(&row.cells)(i).text));
        }
        self.find_likely_price(data);
        // Flyers print their week with no year, and would lose every row to it.
        if let Some(i) = self.columns.of(Role::Period)
            && self.settings.options.known_columns.is_none()
            && let cells = data.iter().map(|row| lend(&row.cells)(i).text)
            && cells.clone().any(period::lacks_year)
            && !cells.clone().any(period::is_date)
        {
            self.headers[i].disclaim();
            self.resolve_columns();
        }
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

/// `10023` or `SKU-7`.
fn is_code(text: &str) -> bool {
    text.contains(|c: char| c.is_ascii_digit())
        && !text.contains(|c: char| c == ' ' || c.is_lowercase())
}

fn is_place_in_store(text: &str) -> bool {
    tokens(&plain_words(text)).any(|word| is_word_for("place in store", word))
}
