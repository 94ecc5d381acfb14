//! CSV and TSV.

mod split;

use super::{Parser, count_line_ends};
use crate::columns::Role;
use crate::error::{ReadError, Result};
use crate::offers::Finished;
use crate::options::{Format, MAX_COLUMNS, MAX_ROW_BYTES, Settings};
use crate::rows::header_row::SampleRow;
use crate::rows::{Cell, OwnedCell, Table, too_many_columns};
use shelftag_core::simd::find_any;
use split::{Dialect, Record};
use std::rc::Rc;

/// The separator of a file with one column: no cell is ever cut at it.
pub const NO_SEPARATOR: u8 = 0xff;

const SAMPLE_ROWS: usize = 200;

/// The records of `text`, each with its line and its cells.
pub fn split_all(
    mut text: &str,
    separator: u8,
    is_whole: bool,
) -> impl Iterator<Item = (u32, Vec<String>)> {
    let (mut record, mut next_line) = (Record::default(), 1);
    let dialect = Dialect { separator, allows_inner_quotes: false };
    std::iter::from_fn(move || {
        (!text.is_empty()).then_some(())?;
        record.split(text.as_bytes(), dialect, is_whole)?;
        let cells = record.cells.iter().map(|span| span.unescape(text)).collect();
        let line = next_line;
        (text, next_line) = (&text[record.length..], line + record.lines);
        Some((line, cells))
    })
}

/// The first rows of `head` that are not empty.
pub fn sample(head: &str, separator: u8, is_whole: bool) -> Vec<SampleRow> {
    // A stray opening quote must not leave us without rows, so the head is read as if it were all.
    let whole_lines = head.rfind(['\r', '\n']).filter(|_| !is_whole).unwrap_or(head.len());
    let rows = split_all(&head[..whole_lines], separator, true).map(|(line, cells)| SampleRow {
        line,
        cells: cells.iter().take(MAX_COLUMNS + 1).map(|cell| OwnedCell::text(cell)).collect(),
    });
    rows.filter(|row| row.filled() > 0).take(SAMPLE_ROWS).collect()
}

pub struct Csv {
    table: Table,
    separator: u8,
    record: Record,
    /// By column, the current row's cells that needed tidying.
    tidied: Vec<String>,
    line: u32,
    first_data_line: u32,
    skips_joined_rows: bool,
}

impl Csv {
    pub fn new(settings: Rc<Settings>, separator: u8, sample: &[SampleRow]) -> Result<Self> {
        let skips_joined_rows = settings.options.is_first_revision();
        let (table, after_header) = Table::from_sample(settings, sample)?;
        // A `sep=` line is not in the sample, and is no row either.
        let first_data_line = after_header.max(sample.first().map_or(2, |row| row.line));
        Ok(Self {
            table,
            separator,
            record: Record::default(),
            tidied: Vec::new(),
            line: 1,
            first_data_line,
            skips_joined_rows,
        })
    }

    /// Splits the next record into `self.record`. False if more text is needed.
    #[inline]
    fn split(&mut self, text: &[u8], last: bool) -> Result<bool> {
        // At the limit a quote that is still open is taken for a stray one.
        let is_cut = text.len() > MAX_ROW_BYTES;
        let (view, last) = (&text[..text.len().min(MAX_ROW_BYTES)], last || is_cut);
        let dialect = Dialect { separator: self.separator, allows_inner_quotes: false };
        if self.record.split(view, dialect, last).is_none() {
            return Ok(false);
        }
        if is_cut && self.record.length == view.len() {
            return Err(ReadError::too_long("row", self.line, MAX_ROW_BYTES));
        }
        if self.record.has_stray_quote && self.record.cells.len() > self.table.width() {
            let mut other = Record::default();
            let line = &view[..self.record.length];
            other.split(line, Dialect { allows_inner_quotes: true, ..dialect }, true);
            if other.cells.len() == self.table.width() {
                self.record = other;
            }
        }
        if self.record.cells.len() > MAX_COLUMNS {
            return Err(too_many_columns().at(self.line));
        }
        Ok(true)
    }

    #[inline]
    fn read_record(&mut self, text: &str) -> Result<()> {
        let spans = &self.record.cells;
        let raw = |i: usize| spans.get(i).map_or("", |span| trim(&text[span.start..span.end]));
        let is_comment = spans.len() < self.table.width() && text.starts_with('#');
        let starts_filled = text.as_bytes()[spans[0].start..spans[0].end]
            .first()
            .is_some_and(u8::is_ascii_alphanumeric);
        if is_comment
            || !starts_filled && (0..spans.len()).all(|i| raw(i).is_empty() || raw(i) == "\x1a")
        {
            return Ok(());
        }
        if spans.len() != self.table.width()
            && let Some(why) = self.misshapen(&raw)
        {
            self.table.offers.skip_row(self.line, "bad-row", || why);
            return Ok(());
        }
        let lines = self.record.lines;
        if lines > 1 && self.seems_to_join_rows(&raw) {
            let why = || format!("A quoted cell joins {lines} lines that look like rows.");
            if self.skips_joined_rows {
                self.table.offers.skip_row(self.line, "bad-row", why);
                return Ok(());
            }
            let message = || why() + " They were read as one. Check that no quote was left open.";
            self.table.offers.report.warn(self.line, "joined-lines", message);
        }
        for (i, _) in spans.iter().enumerate().filter(|(_, span)| span.needs_tidying) {
            self.tidied.resize(self.tidied.len().max(i + 1), String::new());
            tidy(raw(i), &mut self.tidied[i]);
        }
        let (spans, tidied) = (&spans[..], &self.tidied[..]);
        self.table.read_row(
            self.line,
            #[inline(always)]
            move |i| {
                let text = match spans.get(i) {
                    Some(span) if span.needs_tidying => &tidied[i],
                    Some(span) => trim(&text[span.start..span.end]),
                    None => "",
                };
                Cell { text, is_typed: false }
            },
        )
    }

    /// Why the cells may have slipped out from under their headers.
    #[cold]
    fn misshapen<'a>(&self, cell: &impl Fn(usize) -> &'a str) -> Option<String> {
        let (found, expected) = (self.record.cells.len(), self.table.width());
        let column = |role| self.table.columns().of(role);
        let is_digits = |text: &str| !text.is_empty() && text.bytes().all(|b| b.is_ascii_digit());
        let has_split_price = || {
            let mut prices =
                [Role::SalePrice, Role::Price, Role::RegularPrice].into_iter().filter_map(column);
            let is_split =
                |i| is_digits(cell(i)) && is_digits(cell(i + 1)) && cell(i + 1).len() == 2;
            self.separator == b',' && prices.any(is_split)
        };
        let is_too_wide = found > expected
            && ((expected..found).any(|i| !cell(i).is_empty()) || has_split_price());
        let lacks_dates = [Role::Starts, Role::Ends, Role::Period]
            .into_iter()
            .filter_map(column)
            .any(|i| i >= found);
        (is_too_wide || lacks_dates).then(|| {
            format!(
                "The row has {found} cells where the table has {expected}, so it was skipped. \
                 A cell that holds the separator needs quotes around it."
            )
        })
    }

    /// Rows swallowed by a stray quote bring their separators with them.
    #[cold]
    fn seems_to_join_rows<'a>(&self, cell: &impl Fn(usize) -> &'a str) -> bool {
        let expected = self.table.width();
        let holds_rows = |i: usize| {
            let breaks = count_line_ends(cell(i).as_bytes()) as usize;
            let cuts = cell(i).bytes().filter(|&byte| byte == self.separator).count();
            let is_name = self.table.columns().of(Role::Name) == Some(i);
            breaks > 0 && (cuts == breaks * (expected - 1) || is_name && cuts >= expected - 1)
        };
        (0..self.record.cells.len()).any(holds_rows)
    }
}

/// Undoes doubled quotes, and puts the text on one line.
fn tidy(mut text: &str, out: &mut String) {
    out.clear();
    loop {
        let (plain, rest) = text.split_at(find_any(text.as_bytes(), *b"\"\r\n"));
        out.push_str(plain);
        let Some(special) = rest.bytes().next() else { return };
        out.push(if special == b'"' { '"' } else { ' ' });
        text =
            rest.strip_prefix("\"\"").or_else(|| rest.strip_prefix("\r\n")).unwrap_or(&rest[1..]);
    }
}

#[inline(always)]
fn trim(text: &str) -> &str {
    match text.as_bytes() {
        [b'!'..=b'~', .., b'!'..=b'~'] | [] => text,
        _ => text.trim(),
    }
}

impl Parser for Csv {
    fn consume(&mut self, text: &str, last: bool) -> Result<usize> {
        let mut rest = text;
        while !rest.is_empty() && self.split(rest.as_bytes(), last)? {
            if self.line >= self.first_data_line {
                self.read_record(rest)?;
            }
            self.line += self.record.lines;
            rest = &rest[self.record.length..];
        }
        Ok(text.len() - rest.len())
    }

    fn expect_damage(&mut self) {
        self.table.offers.saw_damage = true;
    }

    fn finish(self: Box<Self>) -> Result<Finished> {
        let (mut report, index) = self.table.finish()?;
        report.read_as.format = Format::Csv;
        report.read_as.separator =
            (self.separator != NO_SEPARATOR).then_some(self.separator.into());
        Ok((report, index))
    }
}
