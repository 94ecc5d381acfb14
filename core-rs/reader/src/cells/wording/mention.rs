//! What a cell has somewhere among its words, whether or not the rest is understood.

use super::phrases::{Facts, occur, understand};
use super::{Clarity, Wording, plainly, settle, words_of};
use crate::cells::words::{is_aside, is_made_of, list};
use std::sync::LazyLock;

#[derive(Clone, Copy, PartialEq)]
pub enum Mention {
    Multibuy,
    /// A least quantity or spend, a card, a coupon, or a multi-buy that may not apply.
    Proviso,
    /// Nothing but a price and a word for now.
    Price,
}

impl Mention {
    pub fn within(text: &str) -> Option<Self> {
        let plain = plainly(text);
        let words = words_of(&plain);
        let is_only = |accept| words.len() <= 6 && understand(&words, accept).is_some();
        let is_found = occur(&words, |facts| is_multibuy(facts) || is_proviso(facts));
        if is_found && (occur(&words, is_multibuy) || is_only(is_multibuy)) {
            // `Not in the 3 for 2`, `2 for $5 next week`.
            let is_denied = words.iter().any(|word| is_aside(word));
            Some(if is_denied { Self::Proviso } else { Self::Multibuy })
        } else if is_found || words.iter().any(|word| is_for_members(word)) {
            // `No card needed`.
            (!is_only(|facts| !facts.is_telling)).then_some(Self::Proviso)
        } else {
            let says_now = words.iter().any(|word| is_made_of(word, "new|now"));
            (says_now && is_only(is_price)).then_some(Self::Price)
        }
    }
}

/// `6x1` is a pack.
fn is_multibuy(facts: &Facts) -> bool {
    settle(facts).is_some_and(|said| match said.clarity {
        Clarity::Vague => facts.numbers.get("quantity").is_some_and(|&count| count > 1),
        _ if said.reduced == 0 => said.quantity > 1 && said.total | said.percent != 0,
        _ => (2 * said.reduced..=6).contains(&said.quantity),
    })
}

fn is_proviso(facts: &Facts) -> bool {
    let is_least = |said: Wording| said.quantity > 1 && !said.awaits_total && !said.reduces();
    facts.numbers.contains_key("members")
        || facts.numbers.contains_key("proviso")
        || settle(facts).is_some_and(is_least)
}

fn is_price(facts: &Facts) -> bool {
    !facts.has_bare_money
        && settle(facts).is_some_and(|said| said.price != 0 && said.per.is_empty())
}

/// A word for a card, or one that begins with a long such: `medlemskupp`. Japanese has no spaces.
fn is_for_members(word: &str) -> bool {
    static WORDS: LazyLock<Vec<String>> =
        LazyLock::new(|| list("word for member").split(' ').map(str::to_owned).collect());
    WORDS.iter().any(|known| match known.len() {
        ..6 => word == known,
        _ => word.starts_with(known) || !known.is_ascii() && word.contains(known),
    })
}
