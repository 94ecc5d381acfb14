//! What headers leave open, and the first rows settle.

use super::header_row::SampleRow;
use super::{Table, lend};
use crate::cells::wording::Clarity;
use crate::cells::words::is_word_for;
use crate::cells::{flag, is_blank, period, price};
use crate::columns::Role;

impl Table {
    /// Settles what headers leave open by the first rows, before any is read.
    pub fn learn_from(&mut self, data: &[SampleRow]) {
        self.restore_filled_keys(data);
        self.find_wrapper();
        self.infer_name(data);
        self.find_promotion(data);
        self.drop_false_friends(data);
        self.find_split_price(data);
        self.infer_prices(data);
        self.find_regular_price(data);
        self.find_discount_kind(data);
        self.learn_if_percent(data);
        if let Some(i) = self.columns.of(Role::FlagOrPrice) {
            self.learn_flag_or_price(cells(data, i));
        }
        self.find_likely_price(data);
        self.find_unknown_unit_price(data);
        self.find_dates(data);
        self.infer_dates(data);
        self.infer_unit(data);
        self.infer_quantity(data);
        self.find_remarks(data);
        self.learn_if_final(data);
        self.learn_flyer(data);
        self.learn_if_catalogue(data);
        self.learn_if_cents(data);
        self.find_unread_reductions(data);
        self.learn_if_yen();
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

pub(super) fn figures(data: &[SampleRow], column: usize) -> impl Iterator<Item = u64> {
    cells(data, column).map(price::figure)
}
