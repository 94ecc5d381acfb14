//! A start and an end in one cell, and dates that lack their year.

use super::date::{self, Edge, words};
use super::words::{is_word_for, month};
use super::{Reading, is_blank};
use jiff::tz::TimeZone;
use shelftag_core::keys::plain_words;

const MARKS: [&str; 8] = ["/", " - ", "–", "—", "〜", "～", "~", "-"];

pub fn read(text: &str, end: Edge, zone: &TimeZone) -> Option<[Reading; 2]> {
    if is_blank(text) {
        return Some(Default::default());
    }
    halves(text).find_map(|(from, to)| {
        let day = |text: &str, edge| date::read(text, edge, zone).filter(|day| !day.is_empty());
        match (day(from, Edge::Start), day(to, end)) {
            (Some(from), Some(to)) => Some([from, to]),
            (None, Some(until)) => {
                // `28.12. - 03.01.2027` began the year before.
                let starts = [0, 1].map(|back| day(&completed(from, to, back)?, Edge::Start));
                let is_in_order = |from: &Reading| (0..2).any(|i| from.values[i] < until.values[i]);
                Some([starts.into_iter().flatten().find(is_in_order)?, until])
            }
            // `2026/8/20〜8/25`
            (Some(start), None) if words(to).filter(|word| is_part(word)).count() == 2 => {
                let year = words(from).next().filter(|year| year.len() == 4)?;
                Some([start, day(&format!("{year}/{to}"), end)?])
            }
            _ => None,
        }
    })
}

/// Each way of cutting the text in two at a mark, or at a word such as `to`.
fn halves(text: &str) -> impl Iterator<Item = (&str, &str)> {
    let text = if text.len() <= 160 { text } else { "" };
    let spaced = text.split(' ').filter(|word| is_word_for("until", word));
    let at_words = spaced.map(|word| (word.as_ptr().addr() - text.as_ptr().addr(), word));
    let at_marks = MARKS.iter().flat_map(|mark| text.match_indices(mark));
    at_words.chain(at_marks).map(|(at, mark)| (text[..at].trim(), text[at + mark.len()..].trim()))
}

/// A start that leaves out its year, or its month too, with those of its end.
fn completed(start: &str, end: &str, years_back: u16) -> Option<String> {
    let [start, end] = [start, end].map(plain_words);
    let [own, other] =
        [&start, &end].map(|text| Vec::from_iter(words(text).filter(|w| is_part(w))));
    let [_, month, year] = other[..] else { return None };
    let year =
        year.parse::<u16>().ok().filter(|&year| year > 1900 || year > 0 && !end.contains('-'))?;
    let mark = if end.contains('.') { "." } else { "/" };
    let borrowed = match own.len() {
        1 if years_back == 0 && !end.contains('/') => month,
        2 => own[1],
        _ => return None,
    };
    Some(format!("{}{mark}{borrowed}{mark}{:02}", own[0], year - years_back))
}

fn is_part(word: &str) -> bool {
    word.starts_with(|c: char| c.is_ascii_digit()) || month(word).is_some()
}

fn count_parts(text: &str) -> usize {
    words(&plain_words(text)).filter(|word| is_part(word)).count()
}

/// `31 December`, `21.12.`, `8/20`, `week 42`, or a period of such. `2.19` is a price.
pub fn lacks_year(text: &str) -> bool {
    // `6-12` could be an age or a count, but not when there are two of them.
    let has_two_hyphens = text.matches('-').count() >= 2 && text.contains(' ');
    // And `10.03` is a day in `dal 10.03 al 19.03`.
    let is_worded = || text.split(' ').any(|word| word.len() > 1 && is_word_for("until", word));
    let is_day = |text: &str| {
        let is_marked = text.contains(['/', '月'])
            || has_two_hyphens && text.contains('-')
            || text.ends_with('.')
            || text.contains('.') && is_worded()
            || words(text).any(|w| month(w).is_some());
        let in_year = |text: String| date::read(&text, Edge::Start, &TimeZone::UTC).is_some();
        is_marked && count_parts(text) == 2 && in_year(format!("{text} 2024"))
    };
    let is_week = || {
        let plain = plain_words(text);
        matches!(Vec::from_iter(words(&plain))[..], [week, number]
            if week.len() > 1 && is_word_for("word for week", week) && number.parse::<u8>().is_ok_and(|n| n <= 53))
    };
    text.len() <= 80
        && (is_day(text)
            || is_week()
            || halves(text).any(|(from, to)| is_day(to) && words(from).any(is_part)))
        && !is_date(text)
}

/// `7 - 20 March`, but not one day.
pub fn is_period_without_year(text: &str) -> bool {
    lacks_year(text) && count_parts(text) > 2
}

/// A written date or period; a bare number could be anything.
pub fn is_date(text: &str) -> bool {
    text.contains(|c: char| c.is_ascii_digit())
        && text.replace(',', ".").parse::<f64>().is_err()
        && (date::read(text, Edge::Start, &TimeZone::UTC))
            .or_else(|| Some(read(text, Edge::End, &TimeZone::UTC)?[0]))
            .is_some_and(|date| !date.is_empty())
}
