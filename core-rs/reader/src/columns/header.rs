//! What a header says of its column.

use super::claim::*;
use super::hints::Hints;
use super::senses::ends_untaxed;
use super::vocabulary::{Role, WEAK, role_of_word};
use crate::cells::words::{is_word_for, with_spaces};
use shelftag_core::keys::{is_among, plain_words};
use shelftag_core::row::{Currency, measure_name};
use std::cell::OnceCell;

/// Added to the rank of a price that is not quite what a shopper pays for one item.
const LAST_RESORT: usize = 10 * WEAK;

pub struct Header {
    pub text: String,
    /// Normalised, whole and then without wrappers and a trailing `(…)`.
    pub(super) spellings: [String; 2],
    /// With a rank that is lower for a better claim.
    pub(super) claim: Option<(Role, usize)>,
    /// The weight or volume that its prices are per, or that its sizes are in.
    pub measure: String,
    pub currency: Currency,
    /// Its prices are in hundredths.
    pub is_in_cents: bool,
    /// It ends in words such as `(excl. VAT)`.
    pub is_untaxed: bool,
    hints: OnceCell<Hints>,
}

impl Header {
    pub fn new(text: &str) -> Self {
        let text = text.trim();
        let start = &text[..text.floor_char_boundary(200)];
        let spaced = plain_words(&with_spaces(start));
        let words = words_of(&spaced);
        let (stem, measure) = split_off_measure(&words);
        let cents = words.split_last().filter(|(last, rest)| {
            !rest.is_empty() && stem.is_none() && is_word_for("cents", last)
        });
        let before_cents =
            cents.map(|(_, rest)| without_joiners(rest)).filter(|_| !spaced.contains("per cent"));
        let (claim, is_untaxed) = (best_claim(start, &words), ends_untaxed(&words));
        let claim = match claim.or_else(|| claim_of(&stem.or(before_cents)?.join(" "))) {
            Some((Role::SalePrice | Role::FlagOrPrice, rank)) if stem.is_some() => {
                Some((Role::WeightPrice, rank))
            }
            // A price each comes before a price by weight.
            Some((role, rank)) if stem.is_some() && role != Role::Size => {
                Some((role, rank + LAST_RESORT))
            }
            // And one with tax before one without.
            Some((role, rank)) if role.is_price() && is_untaxed => Some((role, rank + LAST_RESORT)),
            claim => claim,
        };
        let sign = words.iter().skip(1).find(|word| is_sign(word));
        let currency = sign.map_or(Currency::NONE, |sign| Currency::read(sign));
        let is_in_cents = before_cents.is_some();
        Self {
            text: text.to_owned(),
            spellings: spellings(start),
            claim,
            measure,
            currency,
            is_in_cents,
            is_untaxed,
            hints: OnceCell::new(),
        }
    }

    /// For when its cells show that it means something else.
    pub fn reclaim(&mut self, role: Option<Role>) {
        self.claim = role.map(|role| (role, 0));
    }

    pub fn role(&self) -> Option<Role> {
        self.claim.map(|(role, _)| role)
    }

    /// For an unknown path: all before its last key, and the role that this key claims.
    pub fn wrapper_and_role(&self) -> Option<(&str, Role)> {
        let (parents, key) = self.text.rsplit_once('.').filter(|_| self.claim.is_none())?;
        Some((parents, Self::new(key).role()?))
    }

    /// If it is unknown and within `wrapper`, reads it as though it stood outside.
    pub fn unwrap(&mut self, wrapper: &str) {
        let key = self.text.strip_prefix(wrapper).and_then(|rest| rest.strip_prefix('.'));
        if let Some(inner) = key.filter(|_| self.claim.is_none()).map(Self::new) {
            let claim = inner.claim.map(|(role, rank)| (role, rank + NESTED));
            *self =
                Self { text: self.text.clone(), spellings: self.spellings.clone(), claim, ..inner };
        }
    }

    /// Whether it has any of `parts`, which are in lower case with spaces between them.
    pub fn mentions(&self, parts: &str) -> bool {
        has_any(&self.text, parts)
    }

    /// None for a path, whose parents may mean anything. `PR.OFF.` is only abbreviated.
    pub fn hints(&self) -> &Hints {
        let text = &self.text;
        self.hints.get_or_init(|| {
            let is_nested =
                is_path(text) && !text.ends_with('.') && text.contains(char::is_lowercase);
            if is_nested { Hints::default() } else { Hints::of(text) }
        })
    }

    /// What each of its words would mean alone.
    fn roles_of_words(&self) -> Vec<Option<Role>> {
        let spaced = plain_words(&with_spaces(&self.text[..self.text.floor_char_boundary(200)]));
        words_of(&spaced).into_iter().map(role_of_word).collect()
    }

    /// It has a word for price, and none for a unit, a tax, a deposit or the like.
    pub fn may_be_own_price(&self) -> bool {
        let roles = self.roles_of_words();
        roles.contains(&Some(Role::Price))
            && !roles.contains(&Some(Role::Ignored))
            && !self.mentions(OTHER_PRICES)
    }

    /// As `lowest_price` and `p` are, and `price_id` is not.
    pub fn is_called_a_price(&self) -> bool {
        self.text == "p" || self.roles_of_words().last() == Some(&Some(Role::Price))
    }

    pub fn may_be_unit_price(&self) -> bool {
        self.claim.is_none()
            && self.mentions("unit uom")
            && self.roles_of_words().contains(&Some(Role::Price))
    }

    /// Its claim is of the weakest, or rests on part of its words.
    pub fn is_read_loosely(&self) -> bool {
        self.claim.is_some_and(|(_, rank)| rank >= 3 * WEAK)
    }

    /// It is unknown, or like `Online price` says only that it is some price of an item.
    pub fn says_little(&self) -> bool {
        self.claim.is_none_or(|(role, rank)| {
            role == Role::Price && rank >= 2 * WEAK && self.measure.is_empty()
        })
    }

    /// For `leaflet_from` or `leafletFromDate`: the first word, and the role that the rest claims.
    pub fn subject_and_role(&self) -> Option<(String, Role)> {
        let spaced = with_spaces(&self.text[..self.text.floor_char_boundary(200)]);
        let (subject, rest) = spaced.split_once([' ', '_', '.', '-'])?;
        Some((subject.to_owned(), claim_of(rest)?.0))
    }

    /// Whether it seems to be over an amount or a price for comparing packs, or over their unit.
    pub fn takes_a_unit(&self) -> bool {
        let has = |part| self.spellings[0].contains(part);
        ["weightunit", "sizeunit"].into_iter().any(has)
            || self.role() == Some(Role::UnitPrice)
            || is_among(&self.spellings[1], "qty quantity amount menge quantite cantidad")
            || !self.measure.is_empty() && self.role() == Some(Role::Price)
    }
}

/// The words before a closing measure, if there is one, and that measure.
fn split_off_measure<'a, 'b>(words: &'a [&'b str]) -> (Option<&'a [&'b str]>, String) {
    let (stem, number, unit) = match words {
        [stem @ .., number, unit] if number.parse::<u16>().is_ok() => (stem, *number, unit),
        [stem @ .., unit] => (stem, "1", unit),
        [] => return (None, String::new()),
    };
    let stem = without_joiners(stem);
    match measure_name(unit).filter(|_| !stem.is_empty()) {
        Some(unit) if number == "1" => (Some(stem), unit.to_owned()),
        Some(unit) => (Some(stem), format!("{number}{unit}")),
        None => (None, String::new()),
    }
}
