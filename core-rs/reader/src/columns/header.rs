//! What a header says of its column.

use super::vocabulary::{Role, WEAK, look_up, role_of_word, squashed};
use crate::cells::price::is_currency;
use crate::cells::words::{is_aside, is_word_for, with_spaces};
use shelftag_core::keys::{is_among, plain_words, tokens};
use shelftag_core::row::{Currency, measure_name};

/// Wrappers that feeds and JSON exports put around the header that matters.
const PREFIXES: [&str; 9] =
    ["g:", "product.", "item.", "node.", "fields.", "attributes.", "pricing.", "_source.", "data."];
const SUFFIXES: &[&str] = &[
    ".value",
    ".amount",
    " in eur",
    " in €",
    " eur",
    " usd",
    " gbp",
    " chf",
    "_eur",
    "_usd",
    " brutto",
    " ttc",
    " incl. vat",
    " inc vat",
    " each",
];
/// What stands before the measure in `Price per kg`, `Prix au kilo` and `Size (ml)`.
const JOINERS: &str = "per pro je au le par por el za al in en i w pr / ( [";

/// Added to the ranks of claims that leave out padding, or the start of a path.
const LOOSE: usize = 4 * WEAK;
const NESTED: usize = 5 * WEAK;
/// Parts of keys under which a price is not today's for one item.
const OTHER_PRICES: &str = "unit per range hist compar compet cost base ship deliver tier";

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
}

impl Header {
    pub fn new(text: &str) -> Self {
        let text = text.trim();
        let start = &text[..text.floor_char_boundary(200)];
        let spaced = plain_words(&with_spaces(start));
        let words = words_of(&spaced);
        let (stem, measure) = split_off_measure(&words);
        let cents = words
            .split_last()
            .filter(|(last, rest)| !rest.is_empty() && is_word_for("cents", last));
        let before_cents =
            cents.map(|(_, rest)| without_joiners(rest)).filter(|_| !spaced.contains("per cent"));
        let claim = look_up(&format!("={}", start.to_ascii_lowercase())).map(|(role, _)| (role, 0));
        let claim = claim.or_else(|| claim_of(start)).or_else(|| claim_before_currency(&words));
        let claim = claim.or_else(|| loose_claim(&words)).or_else(|| claim_within_prices(start));
        let claim = match claim.or_else(|| claim_of(&stem.or(before_cents)?.join(" "))) {
            Some((Role::SalePrice | Role::FlagOrPrice, rank)) if stem.is_some() => {
                Some((Role::WeightPrice, rank))
            }
            // A price each comes before a price by weight.
            Some((role, rank)) if stem.is_some() && role != Role::Size => {
                Some((role, rank + 100_000))
            }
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

    /// It has a word for price, and none for a unit, a tax, a deposit or the like.
    pub fn may_be_own_price(&self) -> bool {
        let start = &self.text[..self.text.floor_char_boundary(200)];
        let spaced = plain_words(&with_spaces(start));
        let roles = Vec::from_iter(words_of(&spaced).into_iter().filter_map(role_of_word));
        roles.contains(&Role::Price)
            && !roles.contains(&Role::Ignored)
            && !has_any(start, OTHER_PRICES)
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

fn claim_of(text: &str) -> Option<(Role, usize)> {
    spellings(text).iter().enumerate().find_map(|(trimmed, spelling)| {
        look_up(spelling).map(|(role, rank)| (role, 2 * rank + trimmed))
    })
}

/// Short signs such as `r` and `ft` are too easily words.
fn is_sign(word: &str) -> bool {
    is_currency(word) && (word.len() > 2 || "$£¥".contains(word))
}

/// `was_gbp` or `prix en €`.
fn claim_before_currency(words: &[&str]) -> Option<(Role, usize)> {
    let (_, stem) = words.split_last().filter(|(last, _)| is_sign(last))?;
    let claim = claim_of(&without_joiners(stem).join(" ")).filter(|(role, _)| role.is_price());
    claim.map(|(role, rank)| (role, rank + LOOSE))
}

/// Programs pad their headers and turn them about: `product_old_price_text`, `pris_kampanj`.
fn loose_claim(words: &[&str]) -> Option<(Role, usize)> {
    use Role::*;
    let is_padding = |word: &&str| is_word_for("padding", word) || is_sign(word) || *word == ":";
    let mut words = Vec::from_iter(words.iter().copied().filter(|word| !is_padding(word)));
    words.dedup();
    // `price_discount` is as often what comes off as what is left.
    let may_turn = words.len() <= 3 && !words.iter().any(|w| role_of_word(w) == Some(Discount));
    let fits = |&(role, rank): &(Role, usize)| match role {
        Name => true,
        _ if rank >= WEAK => false,
        Barcode | Sku | Size | Flag | PercentOff => true,
        RecommendedPrice | UnitPrice | OldUnitPrice | NetPrice => true,
        _ => role.is_price(),
    };
    let turned = |by: usize| squashed(&[&words[by..], &words[..by]].concat().concat());
    let mut turns = 0..if may_turn { words.len() } else { 1 };
    let (role, rank) = turns.find_map(|by| look_up(&turned(by)).filter(fits))?;
    Some((role, 2 * rank + LOOSE))
}

/// The last keys of a path such as `priceInfo.wasPrice.value` or `promotion.validUntil`, after all
/// other claims.
fn claim_within_prices(path: &str) -> Option<(Role, usize)> {
    let (parents, _) = path.rsplit_once('.')?;
    let has = |parts| has_any(parents, parts);
    let dots = Vec::from_iter(path.rmatch_indices('.').take(3).map(|(dot, _)| dot));
    let mut dots = dots.into_iter().rev().filter(|_| has("pric offer listing discount promo"));
    let (left_out, (role, rank)) = dots.find_map(|dot| {
        let keys = &path[dot + 1..];
        let loosely = || loose_claim(&words_of(&plain_words(&with_spaces(keys))));
        let claim = claim_of(keys).filter(|&(_, rank)| rank < 2 * WEAK || !keys.contains('.'));
        Some((&path[..dot], claim.or_else(loosely)?))
    })?;
    let fits = match role {
        _ if has_any(left_out, OTHER_PRICES) => false,
        Role::Flag | Role::UnitPrice | Role::OldUnitPrice => has("pric offer"),
        Role::RegularPrice if has("discount promo") && !is_aside(parents) => true,
        _ if role.is_price() => has("pric offer listing"),
        // These can only narrow an offer.
        _ if role.is_date() || role == Role::MemberFlag => has("offer promo") && !is_aside(parents),
        _ => false,
    };
    fits.then_some((role, rank + NESTED))
}

fn has_any(path: &str, parts: &str) -> bool {
    let lower = path.to_ascii_lowercase();
    parts.split(' ').any(|part| lower.contains(part))
}

fn words_of(spaced: &str) -> Vec<&str> {
    tokens(spaced).filter(|word| !is_among(word, ") ] _ .")).collect()
}

pub(super) fn spellings(text: &str) -> [String; 2] {
    let whole = plain_words(text);
    let bracket = whole.rfind(['(', '[']).filter(|&at| at > 0 && whole.ends_with([')', ']']));
    // `Sale (%)` is in another unit, so its brackets stay.
    let bracket = bracket.filter(|&at| !whole[at..].contains('%'));
    let mut core = whole[..bracket.unwrap_or(whole.len())].trim();
    core = PREFIXES.iter().find_map(|prefix| core.strip_prefix(prefix)).unwrap_or(core);
    core = SUFFIXES.iter().find_map(|suffix| core.strip_suffix(suffix)).unwrap_or(core);
    [&whole, core].map(|text| squashed(text.trim_start_matches('#')))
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

fn without_joiners<'a, 'b>(words: &'a [&'b str]) -> &'a [&'b str] {
    let is_joiner = |word: &&&str| is_among(word, JOINERS) || is_currency(word);
    &words[..words.len() - words.iter().rev().take_while(is_joiner).count()]
}
