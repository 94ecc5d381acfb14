//! Matching words against the table of phrases in data/deals.txt.

use crate::cells::price::{self, is_cents, is_currency};
use crate::cells::words::{is_made_of, month};
use shelftag_core::keys::is_among;
use shelftag_core::row::{Currency, PRICE_SCALE, measure_name};
use std::collections::{BTreeMap, BTreeSet};
use std::sync::LazyLock;

const MOST_WORDS: usize = 24;

/// What the phrases so far have said.
#[derive(Clone, Default)]
pub(super) struct Facts {
    /// By the table's name for each. Money and percentages are scaled, and a plain fact is 1.
    pub numbers: BTreeMap<&'static str, u64>,
    pub per: String,
    pub currency: Currency,
    /// Some money had neither cents nor a currency, so it might be a count.
    pub has_bare_money: bool,
    /// Some phrase was not `idle`.
    pub is_telling: bool,
}

struct Phrase {
    parts: Vec<&'static str>,
    implied: Vec<(&'static str, u64)>,
}

#[derive(Default)]
struct Table {
    phrases: Vec<Phrase>,
    /// Each phrase that needs some word, under the choices for the longest such, with its place.
    by_word: BTreeMap<&'static str, Vec<(usize, usize)>>,
    /// Those that need none.
    wordless: Vec<usize>,
    /// By kind (`count` or `nth`) and word.
    numbers: BTreeMap<(&'static str, &'static str), u64>,
}

static TABLE: LazyLock<Table> = LazyLock::new(|| {
    let mut table = Table::default();
    let number = |text: &str| text.parse::<u64>().expect("a number in deals.txt");
    for line in include_str!("../../../data/deals.txt").lines() {
        let (pattern, implied) = line.split_once("=>").unwrap_or((line, ""));
        let fact = |fact: &'static str| match fact.split_once('=') {
            Some(("percent", value)) => ("percent", number(value) * PRICE_SCALE),
            Some((name, value)) => (name, number(value)),
            None => (fact, 1),
        };
        match pattern.split_whitespace().collect::<Vec<_>>()[..] {
            [] | ["#", ..] => {}
            [kind @ ("count" | "nth"), value, ref words @ ..] => {
                table.numbers.extend(words.iter().map(|&word| ((kind, word), number(value))));
            }
            ref parts => {
                let implied = implied.split_whitespace().map(fact).collect();
                table.index(parts);
                table.phrases.push(Phrase { parts: parts.to_vec(), implied });
            }
        }
    }
    table
});

impl Table {
    /// Call before adding the phrase. Most phrases need a word that few cells have.
    fn index(&mut self, parts: &[&'static str]) {
        let needed = parts.iter().enumerate().filter_map(|(at, &part)| match part {
            "{percent}" => Some((at, "%")),
            _ if part.starts_with(['{', '<', '.']) || part.ends_with('?') => None,
            _ => Some((at, part)),
        });
        let number = self.phrases.len();
        match needed.max_by_key(|(_, choices)| choices.split('|').map(str::len).min()) {
            Some((at, choices)) => choices
                .split('|')
                .for_each(|word| self.by_word.entry(word).or_default().push((number, at))),
            None => self.wordless.push(number),
        }
    }
}

/// The first facts that account for all of `words` and that `accept` takes.
pub(super) fn understand(words: &[&str], accept: fn(&Facts) -> bool) -> Option<Facts> {
    fn rest(
        phrases: &BTreeSet<usize>,
        words: &[&str],
        facts: Facts,
        accept: fn(&Facts) -> bool,
        tries: &mut u32,
    ) -> Option<Facts> {
        if words.is_empty() {
            return Some(facts).filter(accept);
        }
        *tries = tries.checked_sub(1)?;
        phrases.iter().find_map(|&i| {
            TABLE.phrases[i].try_on(words, &facts, &mut |after, facts| {
                rest(phrases, after, facts, accept, tries)
            })
        })
    }
    if words.len() > MOST_WORDS {
        return None;
    }
    let worded = words.iter().filter_map(|word| TABLE.by_word.get(word)).flatten();
    let phrases = worded.map(|&(i, _)| i).chain(TABLE.wordless.iter().copied()).collect();
    // Real wordings need a handful of tries. The bound is for those that could be cut many ways.
    rest(&phrases, words, Facts::default(), accept, &mut 40)
}

/// Whether some phrase among `words` gives facts that `accept` takes. Not `2x1` in `2x1 l`.
pub(super) fn occur(words: &[&str], accept: fn(&Facts) -> bool) -> bool {
    let words = &words[..words.len().min(MOST_WORDS)];
    let accepted = &mut |after: &[&str], facts: Facts| {
        let is_size = facts.numbers.contains_key("pay")
            && after.first().is_some_and(|word| measure_name(word).is_some());
        Some(facts).filter(|facts| !is_size && accept(facts))
    };
    words.iter().enumerate().any(|(at, word)| {
        TABLE.by_word.get(word).into_iter().flatten().any(|&(i, parts_before)| {
            // A part is up to three words.
            (at.saturating_sub(3 * parts_before + 1)..=at).any(|start| {
                TABLE.phrases[i].try_on(&words[start..], &Facts::default(), accepted).is_some()
            })
        })
    })
}

/// Is given the words that are left and the facts so far, and says whether they lead anywhere.
type Then<'a> = &'a mut dyn FnMut(&[&str], Facts) -> Option<Facts>;

impl Phrase {
    fn try_on(&self, words: &[&str], facts: &Facts, then: Then) -> Option<Facts> {
        match_parts(&self.parts, words, facts, &mut |after, mut facts| {
            self.implied.iter().try_for_each(|&(name, value)| facts.give(name, value))?;
            facts.is_telling |= !self.implied.contains(&("idle", 1));
            (after.len() < words.len()).then(|| then(after, facts)).flatten()
        })
    }
}

fn match_parts(parts: &[&'static str], words: &[&str], facts: &Facts, then: Then) -> Option<Facts> {
    let Some((part, parts)) = parts.split_first() else { return then(words, facts.clone()) };
    let mut go_on = |words: &[&str], facts: &Facts| match_parts(parts, words, facts, then);
    let taken = match part.trim_end_matches('?') {
        "..." => (0..=words.len()).rev().find_map(|count| go_on(&words[count..], facts)),
        "{name}" => {
            let name =
                words.iter().take(3).take_while(|word| word.starts_with(char::is_alphabetic));
            (1..=name.count()).find_map(|count| go_on(&words[count..], facts))
        }
        sense if sense.starts_with('<') => (words.split_first())
            .filter(|(word, _)| is_made_of(word, &sense[1..sense.len() - 1]))
            .and_then(|(_, after)| go_on(after, facts)),
        slot if slot.starts_with('{') => {
            let mut facts = facts.clone();
            facts.fill(&slot[1..slot.len() - 1], words).and_then(|after| go_on(after, &facts))
        }
        choices => (words.split_first())
            .filter(|(word, _)| choices.split('|').any(|choice| choice == **word))
            .and_then(|(_, after)| go_on(after, facts)),
    };
    taken.or_else(|| part.ends_with('?').then(|| go_on(words, facts)).flatten())
}

impl Facts {
    /// Fails if the fact is known already, unless it is the same and only a fact.
    fn give(&mut self, name: &'static str, value: u64) -> Option<()> {
        let earlier = self.numbers.insert(name, value);
        (value != 0 && (earlier.is_none() || is_among(name, "members vague idle proviso")))
            .then_some(())
    }

    /// Reads the value of a slot from the start of `words`, and returns the rest.
    fn fill<'a, 'b>(&mut self, slot: &'static str, words: &'a [&'b str]) -> Option<&'a [&'b str]> {
        let named = |kind, word| TABLE.numbers.get(&(kind, word)).copied();
        let count = |word: &str| word.parse().ok().filter(|count| (1..100).contains(count));
        let (value, rest) = match (slot, words) {
            ("per", _) => return self.fill_per(words),
            // Turkish puts the sign first.
            ("percent", [number, "%", rest @ ..] | ["%", number, rest @ ..]) => {
                (price::read_plain(number)?, rest)
            }
            ("share", [over, "/", under, rest @ ..]) => {
                let (over, under) = (count(over)?, count(under).filter(|&under| under <= 5)?);
                return self.give("percent", 100 * PRICE_SCALE * over / under).map(|()| rest);
            }
            ("percent" | "share", _) => return None,
            ("month", [word, rest @ ..]) => return month(word).map(|_| rest),
            ("number", [number, rest @ ..]) => return number.parse::<u16>().ok().map(|_| rest),
            ("nth", [digit, ending, rest @ ..]) if named("nth", ending) == Some(0) => {
                (count(digit)?, rest)
            }
            ("nth", [word, rest @ ..]) => {
                (named("nth", word).or_else(|| count(word).filter(|&nth| nth < 10))?, rest)
            }
            ("quantity" | "pay" | "buy" | "get" | "limit", [word, rest @ ..]) => {
                (named("count", word).or_else(|| count(word))?, rest)
            }
            _ => self.money(words)?,
        };
        self.give(slot, value).map(|()| rest)
    }

    fn fill_per<'a, 'b>(&mut self, words: &'a [&'b str]) -> Option<&'a [&'b str]> {
        let number = words.first().filter(|word| word.parse::<u16>().is_ok());
        let (unit, rest) = words[usize::from(number.is_some())..].split_first()?;
        let number = number.filter(|&&number| number != "1").unwrap_or(&"");
        let earlier = std::mem::replace(&mut self.per, format!("{number}{}", measure_name(unit)?));
        earlier.is_empty().then_some(rest)
    }

    fn money<'a, 'b>(&mut self, words: &'a [&'b str]) -> Option<(u64, &'a [&'b str])> {
        let is_sign = |word: &str| is_currency(word) || is_cents(word);
        let length = match words {
            // `2€49`, and `US$ 2`.
            [_, "€", cents, ..] if cents.len() == 2 && cents.parse::<u8>().is_ok() => 3,
            [country, "$", _, ..] if is_currency(&format!("{country}$")) => 3,
            [sign, _, ..] if is_currency(sign) => 2,
            [_, sign, ..] if is_sign(sign) => 2,
            _ => 1,
        };
        let (money, rest) = words.split_at_checked(length)?;
        let found = price::read(&money.concat()).filter(|price| !price.amount.is_ambiguous())?;
        self.currency = self.currency.or(found.currency);
        self.has_bare_money |= length == 1
            && money[0].split_once(['.', ',']).is_none_or(|(_, cents)| cents.len() != 2);
        Some((found.amount.values[0], rest))
    }
}
