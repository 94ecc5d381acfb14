//! The ways in which a header's text may claim a role, each with a rank that is lower for a better claim.

use super::senses::role_by_senses;
use super::vocabulary::{Role, WEAK, look_up, role_of_word, squashed};
use crate::cells::price::is_currency;
use crate::cells::words::{is_aside, is_word_for, with_spaces};
use shelftag_core::keys::{is_among, plain_words, tokens};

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
pub const NESTED: usize = 5 * WEAK;
const BY_SENSES: usize = 6 * WEAK;
/// Parts of keys under which a price is not today's for one item.
pub const OTHER_PRICES: &str = "unit per range hist compar compet cost base ship deliver tier";

/// By the first way that finds one. `words` are those of `text`.
pub fn best_claim(text: &str, words: &[&str]) -> Option<(Role, usize)> {
    let exact = look_up(&format!("={}", text.to_ascii_lowercase())).map(|(role, _)| (role, 0));
    exact
        .or_else(|| claim_of(text))
        .or_else(|| claim_before_currency(words))
        .or_else(|| loose_claim(words))
        .or_else(|| claim_within_prices(text))
        .or_else(|| claim_by_senses(words).filter(|_| !is_path(text) || is_of_prices(text)))
}

pub fn claim_of(text: &str) -> Option<(Role, usize)> {
    spellings(text).iter().enumerate().find_map(|(trimmed, spelling)| {
        look_up(spelling).map(|(role, rank)| (role, 2 * rank + trimmed))
    })
}

/// Short signs such as `r` and `ft` are too easily words.
pub fn is_sign(word: &str) -> bool {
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

fn claim_by_senses(words: &[&str]) -> Option<(Role, usize)> {
    role_by_senses(words).map(|role| (role, BY_SENSES))
}

/// `promotion.price` and `Aktion.Preis`, but not `Kamp.pris`.
pub fn is_path(text: &str) -> bool {
    let starts_key =
        |c: char| c.is_uppercase() || c.is_alphabetic() && !text.starts_with(char::is_uppercase);
    text.split('.').skip(1).any(|after| after.starts_with(starts_key))
}

/// `prezzi.offerta`.
fn is_of_prices(path: &str) -> bool {
    path.rsplit_once('.').is_some_and(|(parents, _)| is_word_for("key of prices", parents))
}

/// The last keys of a path such as `priceInfo.wasPrice.value` or `promotion.validUntil`, after all
/// other claims.
fn claim_within_prices(path: &str) -> Option<(Role, usize)> {
    let (parents, _) = path.rsplit_once('.')?;
    let english = in_english(parents);
    let has = |parts| has_any(parents, parts) || has_any(english, parts);
    if !has("pric offer listing discount promo") {
        return None;
    }
    let dots = Vec::from_iter(path.rmatch_indices('.').take(3).map(|(dot, _)| dot));
    let (left_out, (role, rank)) = dots.into_iter().rev().find_map(|dot| {
        let keys = &path[dot + 1..];
        let loosely = || {
            let spaced = plain_words(&with_spaces(keys));
            let words = words_of(&spaced);
            loose_claim(&words).or_else(|| claim_by_senses(&words).filter(|_| !is_path(keys)))
        };
        let claim = claim_of(keys).filter(|&(_, rank)| rank < 2 * WEAK || !keys.contains('.'));
        Some((&path[..dot], claim.or_else(loosely)?))
    })?;
    let fits = match role {
        _ if has_any(left_out, OTHER_PRICES) => false,
        Role::Flag | Role::UnitPrice | Role::OldUnitPrice => has("pric offer"),
        Role::RegularPrice if has("discount promo") && !is_aside(parents) => true,
        _ if role.is_price() => has("pric offer listing"),
        // These can only narrow an offer.
        Role::MemberFlag => has("pric offer promo") && !is_aside(parents),
        _ if role.is_date() => has("offer promo") && !is_aside(parents),
        _ => false,
    };
    fits.then_some((role, rank + NESTED))
}

/// What the last of these keys is in English, if it is another language's price or offer.
fn in_english(parents: &str) -> &'static str {
    let key = parents.rsplit('.').next().unwrap_or_default();
    match role_of_word(key) {
        _ if is_aside(parents) || has_any(key, "promo discount") => "",
        _ if is_word_for("key of prices", key) => "price",
        _ if is_word_for("key of promotions", key) => "offer",
        Some(Role::Price) => "price",
        Some(Role::FlagOrPrice) => "offer",
        _ => "",
    }
}

pub fn has_any(path: &str, parts: &str) -> bool {
    let lower = path.to_ascii_lowercase();
    parts.split(' ').any(|part| lower.contains(part))
}

pub fn words_of(spaced: &str) -> Vec<&str> {
    tokens(spaced).filter(|word| !is_among(word, ") ] _ .")).collect()
}

pub fn spellings(text: &str) -> [String; 2] {
    let whole = plain_words(text);
    let bracket = whole.rfind(['(', '[']).filter(|&at| at > 0 && whole.ends_with([')', ']']));
    // `Sale (%)` is in another unit, so its brackets stay.
    let bracket = bracket.filter(|&at| !whole[at..].contains('%'));
    let mut core = whole[..bracket.unwrap_or(whole.len())].trim();
    core = PREFIXES.iter().find_map(|prefix| core.strip_prefix(prefix)).unwrap_or(core);
    core = SUFFIXES.iter().find_map(|suffix| core.strip_suffix(suffix)).unwrap_or(core);
    [&whole, core].map(|text| squashed(text.trim_start_matches('#')))
}

pub fn without_joiners<'a, 'b>(words: &'a [&'b str]) -> &'a [&'b str] {
    let is_joiner = |word: &&&str| is_among(word, JOINERS) || is_currency(word);
    &words[..words.len() - words.iter().rev().take_while(is_joiner).count()]
}
