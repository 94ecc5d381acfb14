//! Dates and times. The first convention is day first, the second month first. A date without a
//! year is unreadable: what it meant would depend on the day the file was read.

use super::words::{self, is_word_for};
use super::{Evidence, Reading, is_blank};
use jiff::civil::{Date, Time, date};
use jiff::tz::{Offset, TimeZone};
use jiff::{SignedDuration, ToSpan};
use shelftag_core::keys::plain_words;
use shelftag_core::row::Terms;

/// A bare date starts at its midnight, and ends at the next.
#[derive(Clone, Copy, PartialEq)]
pub enum Edge {
    Start,
    End,
    /// An end that also runs through its day when its time is 00:00 in no zone.
    LastDay,
}

pub fn read(text: &str, edge: Edge, zone: &TimeZone) -> Option<Reading> {
    // MySQL's "no date".
    let is_zero =
        text.starts_with("00") && text.len() >= 8 && text.bytes().all(|b| b"0-./: T".contains(&b));
    if is_blank(text) || is_zero {
        return Some(Reading::default());
    }
    if text.len() > 80 {
        return None;
    }
    let text = plain_words(text.trim_start_matches('\''));
    read_number(&text, edge, zone).or_else(|| read_written(&text, edge, zone))
}

/// A spreadsheet's count of days, or Unix time in seconds or milliseconds.
fn read_number(text: &str, edge: Edge, zone: &TimeZone) -> Option<Reading> {
    let number: f64 = text.replace(',', ".").parse().ok()?;
    let moment = match number {
        30_000.0..80_000.0 | 2_958_465.0 => {
            let day = date(1899, 12, 30).checked_add((number as i64).days()).ok()?;
            let seconds = SignedDuration::from_secs((number.fract() * 86_400.0).round() as i64);
            let time = (!seconds.is_zero()).then(|| Time::midnight().saturating_add(seconds));
            instant(day, time, edge, zone)?
        }
        1e9..5e9 => (number * 1000.0) as u64,
        1e12..5e12 => number as u64,
        _ => return None,
    };
    Some(Reading::plain(moment))
}

fn read_written(text: &str, edge: Edge, zone: &TimeZone) -> Option<Reading> {
    let Parts { day, time, offset } = split_off_time(text)?;
    let time =
        time.filter(|&time| edge != Edge::LastDay || offset.is_some() || time != Time::midnight());
    let fixed = offset.map(TimeZone::fixed);
    let on = |year: &str, month: i8, day: &str| {
        let century = [(2, 2000), (4, 0)].iter().find(|(digits, _)| *digits == year.len())?.1;
        let year = Some(year.parse::<i16>().ok()? + century).filter(|&year| year >= 1899)?;
        let date = Date::new(year, month, day.parse().ok()?).ok()?;
        instant(date, time, edge, fixed.as_ref().unwrap_or(zone))
    };
    let numeric = |year, month: &str, day| on(year, month.parse().ok()?, day);

    let (mut numbers, mut month, mut before_month) = (Vec::new(), None, 0);
    for word in words(&day).filter(|word| !is_word_for("date filler", word)) {
        if word.starts_with(|c: char| c.is_ascii_digit()) {
            numbers.push(word);
        } else {
            let named = words::month(word)?;
            before_month = numbers.len();
            // `mar.` is also Tuesday in French and Spanish.
            month.replace(named).is_none_or(|earlier| earlier == 3).then_some(())?;
        }
    }
    let moment = match (&numbers[..], month) {
        (&[year, day], Some(month)) if year.len() == 4 => on(year, month, day),
        // `7 - 20 March` is not in 2020.
        (&[day, year], Some(month)) if before_month < 2 => on(year, month, day),
        (&[all], None) if all.len() == 8 => numeric(&all[..4], &all[4..6], &all[6..]),
        (&[year, month, day], None) if year.len() == 4 => numeric(year, month, day),
        (&[a, b, year], None) => {
            let mut reading = Reading::either(numeric(year, b, a), numeric(year, a, b))?;
            if reading.is_ambiguous() && day.contains(&format!("{a}.")) {
                reading.evidence = Evidence::SuggestsFirst;
            }
            return Some(reading);
        }
        _ => None,
    };
    moment.map(Reading::plain)
}

/// Runs of digits and runs of letters.
pub(super) fn words(text: &str) -> impl Iterator<Item = &str> {
    let kind = |c: char| (c.is_ascii_digit(), c.is_alphabetic());
    let mut rest = text;
    std::iter::from_fn(move || {
        rest = rest.trim_start_matches(|c| kind(c) == (false, false));
        let first = kind(rest.chars().next()?);
        let word;
        (word, rest) = rest.split_at(rest.find(|c| kind(c) != first).unwrap_or(rest.len()));
        Some(word)
    })
}

struct Parts {
    day: String,
    time: Option<Time>,
    offset: Option<Offset>,
}

fn split_off_time(text: &str) -> Option<Parts> {
    // The compact form of feeds: 20260310T1800+0100.
    if let Some((day, rest)) = text.split_once('t')
        && !text.contains(':')
        && day.ends_with(|c: char| c.is_ascii_digit())
        && let digits @ (4 | 6) = rest.bytes().take_while(u8::is_ascii_digit).count()
    {
        let seconds = if digits == 6 { &rest[4..6] } else { "00" };
        let tail = &rest[digits..];
        return split_off_time(&format!("{day} {}:{}:{seconds}{tail}", &rest[..2], &rest[2..4]));
    }
    // The French 18h30.
    if let Some((before, after)) = text.rsplit_once('h')
        && before.ends_with(|c: char| c.is_ascii_digit())
        && after.bytes().all(|byte| byte.is_ascii_digit())
    {
        return split_off_time(&format!("{before}:{after:0<2}"));
    }
    let Some(colon) = text.find(':') else {
        return Some(Parts { day: text.to_owned(), time: None, offset: None });
    };
    let day = text[..colon].trim_end_matches(|c: char| c.is_ascii_digit());
    // `2026-03-10+01:00` has an offset and no time.
    if day.ends_with('+') {
        return None;
    }
    let rest = &text[day.len()..];
    let clock_length = rest.find(|c: char| !c.is_ascii_digit() && !":.,".contains(c));
    let (clock, tail) = rest.split_at(clock_length.unwrap_or(rest.len()));
    let mut fields =
        clock.split(['.', ',']).next()?.split(':').map(|field| field.parse::<i8>().ok());
    let (mut hour, minute) = (fields.next()??, fields.next()??);
    let second = fields.next().unwrap_or(Some(0))?;

    let tail = tail.replace([' ', '.'], "");
    let mut tail = tail.strip_prefix("uhr").unwrap_or(&tail);
    for (half, add) in [("am", 0), ("pm", 12)] {
        if let Some(rest) = tail.strip_prefix(half).filter(|_| (1..=12).contains(&hour)) {
            (hour, tail) = (hour % 12 + add, rest);
        }
    }
    let time = match (hour, minute, second) {
        (24, 0, 0) => Time::MAX,
        _ => Time::new(hour, minute, second, 0).ok()?,
    };
    let offset = if tail.is_empty() { None } else { Some(read_offset(tail)?) };
    Some(Parts { day: day.to_owned(), time: Some(time), offset })
}

/// Abbreviations such as CST name several zones, so only UTC is known by name.
fn read_offset(text: &str) -> Option<Offset> {
    let text = ["z", "utc", "gmt"].iter().find_map(|name| text.strip_prefix(name)).unwrap_or(text);
    let sign = match text.bytes().next() {
        None => return Some(Offset::UTC),
        Some(b'+') => 1,
        Some(b'-') => -1,
        Some(_) => return None,
    };
    let digits = text[1..].replace(':', "");
    let number = i32::from(digits.parse::<u16>().ok()?);
    let (hours, minutes) =
        if digits.len() <= 2 { (number, 0) } else { (number / 100, number % 100) };
    Offset::from_seconds(sign * (hours * 3600 + minutes * 60)).ok().filter(|_| minutes < 60)
}

fn instant(day: Date, time: Option<Time>, edge: Edge, zone: &TimeZone) -> Option<u64> {
    // 31 December 9999 is how databases say "never", and it is past what the library can convert.
    let day = day.min(date(9999, 12, 28));
    let local = match (time, edge) {
        (None, Edge::Start) => day.into(),
        (None, _) | (Some(Time::MAX), _) => day.tomorrow().ok()?.into(),
        (Some(time), _) => day.to_datetime(time),
    };
    let millis = zone.to_timestamp(local).ok()?.as_millisecond();
    Some((millis.max(1) as u64).min(Terms::MAX))
}
