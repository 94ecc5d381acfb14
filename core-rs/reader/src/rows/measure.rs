//! The weight or volume that a row's price is for.

use super::Table;
use super::by_role::Cells;
use super::prices::Priced;
use crate::cells::is_blank;
use crate::cells::wording::Wording;
use crate::columns::Role::*;
use crate::offers::Draft;
use shelftag_core::keys::{is_among, plain_words, tokens};
use shelftag_core::row::measure_name;

impl Table {
    #[inline(always)]
    pub(super) fn may_name_measure(&self, row: &Cells) -> bool {
        self.columns.has_any(&[Size, Unit])
            && [Size, Unit].iter().any(|&role| may_be_per(row.text(role)))
            || ends_in_weight(row.text(Name))
    }

    /// Settles what the price is per, and drops a regular price that is per something else.
    pub(super) fn read_measure<'a>(
        &mut self,
        row: &Cells<'a>,
        (price, regular): (&Priced, &Priced),
        draft: &mut Draft,
        words: &mut Wording,
    ) {
        // Under its own header, a plain price by weight is there for comparing packs.
        let is_for_comparing =
            regular.role == Price && regular.is_per_by_header && !price.amount.is_empty();
        if words.per.is_empty() && !is_for_comparing {
            regular.per().clone_into(&mut words.per);
        }
        if words.per.is_empty() {
            words.per = self.per_of_row(row);
        }
        if words.per.is_empty()
            && !price.amount.is_empty()
            && !price.text.contains(char::is_alphabetic)
        {
            words.per = self.per_of_name(row).unwrap_or_default();
        }
        if regular.per() != words.per && (!regular.per().is_empty() || price.is_per_by_header) {
            draft.regular = [0; 2];
        }
    }

    /// The weight or volume that the row is sold by, where its size is only `kg` or `per 100 g`.
    fn per_of_row<'a>(&mut self, row: &Cells<'a>) -> String {
        let cells = [Size, Unit].map(|role| row.text(role));
        let text = cells.into_iter().find(|text| !is_blank(text)).unwrap_or_default();
        if !may_be_per(text) || text.ends_with('り') && self.has_other_use_for_units {
            return String::new();
        }
        match measure_name(&plain_words(text)) {
            Some(measure) if is_among(measure, "kg lb") && !self.has_other_use_for_units => {
                measure.to_owned()
            }
            Some(_) => String::new(),
            None => {
                // `kg (loose)` and `loose, per kg`
                let is_kilo = plain_words(text).starts_with("kg (");
                if is_kilo && !text.contains(char::is_numeric) && !self.has_other_use_for_units {
                    return "kg".to_owned();
                }
                let last = text.rsplit(", ").next().filter(|last| may_be_per(last)).unwrap_or(text);
                self.wording(last).map(|words| words.per.clone()).unwrap_or_default()
            }
        }
    }

    /// The weight in `Lamb per kg`, where the row says nothing else of amounts. Not that in
    /// `Shrimp 21-25 per lb`, `Half a pound` or `Scales kg/lb`.
    fn per_of_name(&mut self, row: &Cells) -> Option<String> {
        let has_amount = [Size, Unit].into_iter().any(|role| !is_blank(row.text(role)));
        if has_amount || self.has_other_use_for_units || !ends_in_weight(row.text(Name)) {
            return None;
        }
        let name = plain_words(row.text(Name));
        let words = Vec::from_iter(tokens(&name).filter(|word| !is_among(word, "( ) .")));
        let [product @ .., per, measure] = &words[..] else { return None };
        let is_amount =
            |word: &&str| word.contains(char::is_numeric) || measure_name(word).is_some();
        if *per == "a" || product.iter().any(is_amount) {
            return None;
        }
        self.wording(&format!("{per} {measure}")).map(|words| words.per.clone())
    }
}

/// A size that starts with a figure is a pack's, except in Japanese: `100gあたり`.
#[inline(always)]
fn may_be_per(size: &str) -> bool {
    size.starts_with(|c: char| !c.is_ascii_digit()) || size.ends_with('り')
}

/// A quick first look, since every offer's name gets it.
#[inline(always)]
fn ends_in_weight(name: &str) -> bool {
    let name = name.trim_end_matches([')', '.']).as_bytes();
    let ends_in = |word: &str| {
        name[name.len().saturating_sub(word.len())..].eq_ignore_ascii_case(word.as_bytes())
    };
    ["kg", "lb", "kilo", "pound"].into_iter().any(ends_in)
}
