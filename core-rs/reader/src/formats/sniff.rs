//! Telling the format from the start of the text.
//!
//! The hard case is a plain list against a table. Names hold commas (`Butter, salted`, `1,5l`), and
//! reading a table as names would publish nonsense without a word. So a known header makes a table;
//! failing that, so do rows cut evenly by a separator that is not doing the work of prose.

use super::Parser;
use super::csv::{self, Csv, NO_SEPARATOR};
use super::json::{Json, JsonLines};
use super::lines::Lines;
use super::xml::Xml;
use crate::columns::names_columns;
use crate::error::{ReadError, Result};
use crate::options::{Format, Options, Settings};
use crate::rows::header_row::{self, SampleRow, are_barcodes, is_value, most_common};
use crate::text::lines;
use quick_xml::events::Event;
use serde::de::IgnoredAny;
use shelftag_core::keys::is_among;
use std::cmp::Reverse;
use std::rc::Rc;

/// Earlier ones win a tie: they are less likely to be part of a name.
const SEPARATORS: [u8; 4] = *b"\t;|,";
/// These make a table only under a known header.
const RARE_SEPARATORS: [u8; 2] = *b"~^";

pub fn choose(head: &str, is_whole: bool, settings: &Rc<Settings>) -> Result<Box<dyn Parser>> {
    if let Some(parser) = super::markup::parser(head, settings) {
        return Ok(parser);
    }
    let is_xml = is_xml(head.trim_start());
    if matches!((settings.options.format, is_xml), (Some(Format::Xml), _) | (None, true)) {
        return Ok(Box::new(Xml::new(settings.clone())));
    }
    if is_xml {
        return Err(
            ReadError::new("wrong-format", "The file is XML. Leave out `format`.").fix("format")
        );
    }
    refuse_markup(head.trim_start())?;
    let settings = settings.clone();
    Ok(match settings.options.format.or_else(|| json_format(head.trim_start())) {
        Some(Format::Lines) => Box::new(Lines::new(settings)),
        Some(Format::Json) => Box::new(Json::new(settings)),
        Some(Format::Jsonl) => Box::new(JsonLines::new(settings)?),
        _ => match find_table(head, is_whole, &settings) {
            Some((separator, sample)) => Box::new(Csv::new(settings, separator, &sample)?),
            None => Box::new(Lines::new(settings)),
        },
    })
}

/// By its root element, since a feed's descriptions may hold any HTML. `<New> Milk` is a name.
fn is_xml(head: &str) -> bool {
    const NOT_XML: &str = "html head body title meta link script style div span p a b i br hr h1 h2 \
        h3 pre font center form img ul thead tbody tr td main section header workbook";
    let mut reader = quick_xml::Reader::from_str(head);
    let mut is_declared = false;
    loop {
        match reader.read_event() {
            Ok(Event::Start(root) | Event::Empty(root)) => {
                let name = root.local_name().into_inner();
                let rest = head.get(reader.buffer_position() as usize..).unwrap_or_default();
                let is_marked_up = rest.trim_start().starts_with('<')
                    || head.contains("</")
                    || head.contains("/>");
                let is_data = is_declared && !is_among(name, "html workbook");
                let is_html = is_among(name, NOT_XML) || name == "table" && head.contains("<td");
                return is_data || is_marked_up && !is_html;
            }
            Ok(Event::DocType(name)) if name.to_ascii_lowercase().starts_with("html") => {
                return false;
            }
            Ok(Event::Decl(_) | Event::DocType(_)) => is_declared = true,
            Ok(Event::Comment(_) | Event::PI(_)) => {}
            Ok(Event::Text(text)) if text.trim().is_empty() => {}
            _ => return is_declared,
        }
    }
}

fn refuse_markup(head: &str) -> Result<()> {
    let text = head[..head.floor_char_boundary(4096)].to_ascii_lowercase();
    let has_any = |marks: &[&str]| marks.iter().any(|mark| text.contains(mark));
    let starts_line =
        |mark: &str| lines(&text).take(5).any(|line| line.trim_start().starts_with(mark));
    if starts_line("<!doctype html") || starts_line("<html") {
        return Err(ReadError::not_a_list("an HTML page"));
    }
    if text.starts_with('<') && has_any(&["</", "/>", "<?xml", "<!--", "<head", "<body"]) {
        let what = if has_any(&["<workbook"]) { "an XML spreadsheet" } else { "an HTML page" };
        return Err(ReadError::not_a_list(what));
    }
    if text.starts_with("--") && has_any(&["content-disposition: form-data"]) {
        let detail = "This is a multipart form. Send the file itself as the body, \
                      as `curl --data-binary @file` does.";
        return Err(ReadError::new("not-a-list", detail));
    }
    Ok(())
}

/// Damaged JSON must be taken for JSON, so as to be refused, while `[Organic] Milk` must not.
fn json_format(head: &str) -> Option<Format> {
    let is_note = |line: &&str| ["//", "/*", "# ", "```"].iter().any(|mark| line.starts_with(mark));
    let filled = lines(head).map(str::trim).filter(|line| !line.is_empty());
    let mut filled = filled.skip_while(is_note);
    let (first, second) = (filled.next()?, filled.next());
    let is_json = |line: &str| serde_json::from_str::<IgnoredAny>(line).is_ok();
    if first.starts_with('"') {
        let strings = || lines(head).take(100).filter(|line| !line.trim().is_empty());
        let is_escaped = strings().any(|line| line.contains("\\u") || line.contains("\\\""));
        return (is_escaped && strings().all(is_json)).then_some(Format::Jsonl);
    }
    let inside = first.strip_prefix(['[', '{'])?.trim_start_matches(['[', ' ', '\t']);
    if is_json(first) {
        let continues = second.is_some_and(|line| line.starts_with(&first[..1]));
        return Some(if continues { Format::Jsonl } else { Format::Json });
    }
    let is_label = first.rfind([']', '}']).is_some_and(|at| {
        first[at + 1..].trim_start().starts_with(char::is_alphanumeric)
            && first.matches(['[', '{']).count() == 1
    });
    let digits = inside.bytes().take_while(u8::is_ascii_digit).count();
    let has_key = first.starts_with('{') && first.contains(':');
    let opens_value = inside.is_empty() || inside.starts_with(['"', '\'', '{']) || digits >= 8;
    ((opens_value || has_key) && !is_label).then_some(Format::Json)
}

/// The separator and first rows, if the text is a table.
fn find_table(head: &str, is_whole: bool, settings: &Settings) -> Option<(u8, Vec<SampleRow>)> {
    let options = &settings.options;
    let declared = declared_separator(head);
    let sample = |separator| {
        let mut rows = csv::sample(head, separator, is_whole);
        rows.drain(..usize::from(declared.is_some()).min(rows.len()));
        (separator, rows)
    };
    if let Some(separator) = options.separator.map(|c| c as u8).or(declared) {
        return Some(sample(separator));
    }
    let first_line = lines(head).next().unwrap_or_default();
    let known_columns = |rows: &[SampleRow]| {
        header_row::recognised(rows, options).filter(|_| options.header != Some(false))
    };
    let rare = RARE_SEPARATORS.into_iter().filter(|&rare| first_line.contains(char::from(rare)));
    let mut samples = Vec::from_iter(SEPARATORS.into_iter().chain(rare).map(sample));
    samples.retain(|(_, rows)| rows.iter().any(|row| row.cells.len() > 1));

    let headed = samples.iter().enumerate().filter_map(|(i, (_, rows))| {
        let (at, known) = known_columns(rows)?;
        (rows[at].cells.len() > 1).then_some((Reverse((known, rows[at].cells.len())), i))
    });
    if let Some((_, i)) = headed.min() {
        return Some(samples.swap_remove(i));
    }
    let one_column = sample(NO_SEPARATOR);
    let has_header = known_columns(&one_column.1).is_some();
    let is_table = |(separator, rows): &(u8, Vec<SampleRow>)| {
        let is_expected = expects_table(options) && !has_header;
        SEPARATORS.contains(separator)
            && is_even(rows)
            && (is_expected || cuts_like_a_table(head, *separator, rows))
    };
    let is_barcodes = are_barcodes(&one_column.1);
    let fallback = (has_header || is_barcodes || expects_table(options)).then_some(one_column);
    samples.into_iter().find(is_table).or(fallback)
}

/// The grocer has said something that only makes sense of a table.
fn expects_table(options: &Options) -> bool {
    options.format == Some(Format::Csv) || options.separator.is_some() || names_columns(options)
}

/// Excel's `sep=;` line.
fn declared_separator(head: &str) -> Option<u8> {
    match head.trim_start_matches('"').as_bytes() {
        [b's' | b'S', b'e' | b'E', b'p' | b'P', b'=', separator @ (b'\t' | b' '..=b'~'), ..] => {
            Some(*separator)
        }
        _ => None,
    }
}

/// The rows of the usual width, without the title or notes that may stand above them.
fn body(rows: &[SampleRow]) -> (usize, &[SampleRow]) {
    let width = most_common(rows.iter().map(|row| row.cells.len()));
    let titles = rows.iter().take(5).take_while(|row| row.cells.len() < width).count();
    (width, &rows[titles..])
}

fn is_even(rows: &[SampleRow]) -> bool {
    let (width, body) = body(rows);
    let even = body.iter().filter(|row| row.cells.len() == width).count();
    let has_two_filled = body.iter().any(|row| row.filled() > 1);
    width > 1 && has_two_filled && 2 * even > rows.len().min(10) && 5 * even >= 3 * body.len()
}

fn cuts_like_a_table(head: &str, separator: u8, rows: &[SampleRow]) -> bool {
    let (width, body) = body(rows);
    let source: Vec<&str> = lines(head).collect();
    let line_of = |row: &SampleRow| source.get(row.line as usize - 1).copied().unwrap_or("");
    let is_cut = |row: &&SampleRow| {
        let line = line_of(row).as_bytes();
        row.filled() > 1 && (0..line.len()).any(|at| line[at] == separator && !is_prose(line, at))
    };
    // `Eggs, 12` is a name, and `Milk, 2.19` is not.
    let holds_value = |row: &&SampleRow| {
        let is_telling = |text: &str| is_value(text) && text.parse::<u16>().is_err();
        row.filled() > 1
            && (row.texts().any(is_telling) || is_cut(row) && row.texts().any(is_value))
    };
    let most = |count: usize| 2 * count >= body.len();
    let is_uniform =
        10 * body.iter().filter(|row| row.cells.len() == width).count() >= 9 * body.len();
    let has_values = body
        .iter()
        .filter(holds_value)
        .any(|row| is_cut(&row) || !has_decimal(line_of(row), separator));
    has_values && most(body.iter().filter(holds_value).count())
        || (body.len() > 1 || separator == b'\t' || width > 2)
            && (is_uniform || separator != b',')
            && most(body.iter().filter(is_cut).count())
}

/// Whether the separator at `at` reads as punctuation: before a space, within a number, or
/// closing an HTML entity.
fn is_prose(line: &[u8], at: usize) -> bool {
    let (before, after) = (&line[..at], &line[at + 1..]);
    let word = before.iter().rev().take_while(|b| b.is_ascii_alphanumeric() || **b == b'#').count();
    let ends_entity = line[at] == b';' && word > 1 && before[..at - word].ends_with(b"&");
    line[at] != b'\t' && (after.starts_with(b" ") || ends_entity || is_decimal(line, at))
}

fn has_decimal(line: &str, separator: u8) -> bool {
    separator == b',' && (0..line.len()).any(|at| is_decimal(line.as_bytes(), at))
}

fn is_decimal(line: &[u8], at: usize) -> bool {
    let whole = line[..at].iter().rev().take_while(|byte| byte.is_ascii_digit()).count();
    let fraction = line[at + 1..].iter().take_while(|byte| byte.is_ascii_digit()).count();
    let goes_on = matches!(line[at + 1 + fraction..], [b'.' | b',' | b'-' | b'/', b'0'..=b'9', ..]);
    line[at] == b',' && (1..=3).contains(&whole) && (1..=3).contains(&fraction) && !goes_on
}
