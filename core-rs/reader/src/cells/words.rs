//! The words of every language, from data/languages, whose README says how they are written.

use shelftag_core::keys::{is_among, plain_words};
use std::collections::BTreeMap;
use std::sync::LazyLock;

/// Each line's heading, and what follows it.
pub fn lines() -> impl Iterator<Item = (&'static str, &'static str)> {
    let lines = include_str!(concat!(env!("OUT_DIR"), "/languages.txt")).lines().map(str::trim);
    lines.filter(|line| !line.is_empty() && !line.starts_with('#')).map(|line| {
        line.split_once(':').unwrap_or_else(|| panic!("no colon in the line \"{line}\""))
    })
}

const LISTS: [&str; 15] = [
    "yes",
    "no",
    "no deal",
    "withdrawn",
    "every store",
    "place in store",
    "total",
    "cents",
    "percentage",
    "amount",
    "padding",
    "filler",
    "date filler",
    "until",
    "set aside",
];

/// The marks of `で` and `パ`, which plain words keep, and which would cut a word in two.
pub const VOICING: [char; 2] = ['\u{3099}', '\u{309a}'];

/// Of a word that is only part of a written one, as in `Plakatpreis`.
pub const SHORTEST_PART: usize = 4;

/// What a word in a header may mean, each after `word for`.
const SENSES: &str = "price sale advert regular new member unit untaxed cost first label name product \
    start end date discount percent least quantity only flag was now week remark mechanic kind flyer other slogan";

/// Whether a line with this heading lists words, and is no pattern for headers.
pub fn is_list(heading: &str) -> bool {
    LISTS.contains(&heading)
        || heading.starts_with("month ")
        || heading.starts_with("key of ")
        || heading.strip_prefix("word for ").is_some_and(|sense| is_among(sense, SENSES))
}

/// The headings under which each word is listed.
static HEADINGS: LazyLock<BTreeMap<String, Vec<&str>>> = LazyLock::new(|| {
    let mut headings = BTreeMap::<_, Vec<_>>::new();
    for (heading, words) in lines().filter(|(heading, _)| is_list(heading)) {
        words.split(',').for_each(|word| headings.entry(squashed(word)).or_default().push(heading));
    }
    headings
});

fn squashed(text: &str) -> String {
    match text.trim() {
        // In names it is an `x`, which as a flag says the opposite.
        "×" => "×".to_owned(),
        text => plain_words(text).replace([' ', '_', VOICING[0], VOICING[1]], ""),
    }
}

/// The headings of the lists that have `text`.
pub fn lists_of(text: &str) -> &'static [&'static str] {
    if text.len() <= 40 { lists_of_plain(&squashed(text)) } else { &[] }
}

/// The same for a word that has no capitals, accents or spaces.
pub fn lists_of_plain(word: &str) -> &'static [&'static str] {
    HEADINGS.get(word).map_or(&[], Vec::as_slice)
}

/// What these lists say that a word means.
pub fn senses_in(lists: &'static [&'static str]) -> impl Iterator<Item = &'static str> {
    lists.iter().filter_map(|list| list.strip_prefix("word for "))
}

/// Whether a plain word has one of `senses`, which have bars between them, or is two such words.
pub fn is_made_of(word: &str, senses: &str) -> bool {
    let fits =
        |part| senses_in(lists_of_plain(part)).any(|own| senses.split('|').any(|s| s == own));
    let cuts = SHORTEST_PART..=word.len().min(40).saturating_sub(SHORTEST_PART);
    fits(word) || cuts.filter_map(|at| word.split_at_checked(at)).any(|(a, b)| fits(a) && fits(b))
}

/// The senses of all words that begin with `start`.
pub fn senses_of_longer_words(start: &str) -> impl Iterator<Item = &'static str> {
    let longer =
        HEADINGS.range(start.to_owned()..).take_while(move |(word, _)| word.starts_with(start));
    longer.flat_map(|(_, lists)| senses_in(lists))
}

pub fn is_word_for(heading: &str, text: &str) -> bool {
    debug_assert!(is_list(heading));
    lists_of(text).contains(&heading)
}

/// All the words of a list, with spaces between them.
pub fn list(heading: &str) -> String {
    let words = HEADINGS.iter().filter(|(_, headings)| headings.contains(&heading));
    Vec::from_iter(words.map(|(word, _)| &word[..])).join(" ")
}

/// From 1. None for a word that is another month in another language.
pub fn month(word: &str) -> Option<i8> {
    let mut months =
        lists_of(word).iter().filter_map(|list| list.strip_prefix("month ")?.parse().ok());
    months.next().filter(|first| months.all(|other: i8| other == *first))
}

/// Whether a header or a path of keys sets its contents apart from today's offers.
pub fn is_aside(path: &str) -> bool {
    static STARTS: LazyLock<String> = LazyLock::new(|| list("set aside"));
    path.split('.').any(|key| {
        let key = &key[..key.floor_char_boundary(40)];
        let (whole, spaced) = (squashed(key).replace('-', ""), with_spaces(key));
        // Short ones are whole words: `all_items` and `allItems` are aside, and `ALLERGY` is not.
        let first = spaced.split(|c: char| !c.is_alphabetic()).next().unwrap_or_default();
        STARTS.split(' ').any(|word| match word.len() {
            ..=4 => first.eq_ignore_ascii_case(word),
            _ => whole.contains(word),
        })
    })
}

/// `pricePerKg` as `price Per Kg`.
pub fn with_spaces(text: &str) -> String {
    let befores = std::iter::once(' ').chain(text.chars());
    let is_hump = |before: char, c: char| before.is_lowercase() && c.is_uppercase();
    let pairs = befores.zip(text.chars());
    pairs.flat_map(|(before, c)| is_hump(before, c).then_some(' ').into_iter().chain([c])).collect()
}
