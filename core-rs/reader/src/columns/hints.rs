//! The senses of whichever words we know in a text, however many others it has: `Tilbud uke 20`,
//! `PRECOVALIDPROMOC`. They prove nothing alone.

use super::claim::words_of;
use super::senses::{is_known, is_spelled};
use super::vocabulary::{Role, role_of_word};
use crate::cells::words::{
    SHORTEST_PART, lists_of_plain, senses_in, senses_of_longer_words, with_spaces,
};
use shelftag_core::keys::{is_among, plain_words};

const LONGEST_TEXT: usize = 80;
/// Of a phrase in the lists, such as `de la semaine`.
const MOST_WORDS: usize = 3;
/// What an abbreviation may stand for. Senses that rule a column out need their whole word.
const ABBREVIATED: &str = "sale advert member start end name regular";

#[derive(Clone, Default)]
pub struct Hints(Vec<&'static str>);

impl Hints {
    pub fn of(header: &str) -> Self {
        Self::new(header, true)
    }

    /// For a text that has no need of abbreviations.
    pub fn of_whole_words(text: &str) -> Self {
        Self::new(text, false)
    }

    fn new(text: &str, is_abbreviated: bool) -> Self {
        let mut hints = Self::default();
        let spaced = plain_words(&with_spaces(&text[..text.floor_char_boundary(LONGEST_TEXT)]));
        let words = Vec::from_iter(words_of(&spaced).into_iter().filter(|word| is_spelled(word)));
        let mut rest = &words[..];
        while let [word, ..] = rest {
            let known = (1..=rest.len().min(MOST_WORDS))
                .rfind(|&count| is_known(lists_of_plain(&rest[..count].concat())));
            match known {
                Some(count) => hints.0.extend(senses_in(lists_of_plain(&rest[..count].concat()))),
                None => hints.add_unknown(word, is_abbreviated),
            }
            if known.unwrap_or(1) == 1 {
                hints.0.extend(role_of_word(word).map_or("", senses_of_role).split_whitespace());
            }
            rest = &rest[known.unwrap_or(1)..];
        }
        // Some words say `was` or `now` only by themselves.
        hints.0.retain(|&sense| words.len() == 1 || !is_among(sense, "was now"));
        hints
    }

    /// Whether it has any of `senses`, which have spaces between them.
    pub fn has(&self, senses: &str) -> bool {
        self.0.iter().any(|sense| is_among(sense, senses))
    }

    /// A number, an abbreviation or a compound.
    fn add_unknown(&mut self, word: &str, is_abbreviated: bool) {
        if word.starts_with(|c: char| c.is_ascii_digit()) {
            // `14.09` is a day.
            return self.0.push(if word.contains('.') { "week" } else { "number" });
        }
        if is_abbreviated && word.len() >= 3 {
            self.0
                .extend(senses_of_longer_words(word).filter(|sense| is_among(sense, ABBREVIATED)));
        }
        let mut rest = word;
        while !rest.is_empty() {
            let mut parts = (SHORTEST_PART..=rest.len()).rev().filter_map(|end| rest.get(..end));
            let part = parts.find(|part| is_known(lists_of_plain(part)));
            self.0.extend(part.into_iter().flat_map(|part| senses_in(lists_of_plain(part))));
            rest = &rest[part.map_or(rest.ceil_char_boundary(1), str::len)..];
        }
    }
}

/// A word that is a header by itself has the senses of its role.
fn senses_of_role(role: Role) -> &'static str {
    use Role::*;
    match role {
        Name => "product",
        Price => "price",
        SalePrice => "sale price",
        RegularPrice => "regular price",
        FinalPrice => "new price",
        MemberPrice => "member price",
        FlagOrPrice | Deal => "sale",
        Starts => "start",
        Ends => "end",
        NetPrice => "untaxed",
        UnitPrice | RecommendedPrice | PriorPrice | Quantity | Ignored => "other",
        _ => "",
    }
}
