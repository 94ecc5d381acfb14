//! Finding the header among the first rows, below whatever title or notes come before it.

use crate::cells::period::is_date;
use crate::cells::price;
use crate::columns::{Columns, Header};
use crate::options::Options;

const SEARCHED_ROWS: usize = 30;

/// A row of the sample, with trimmed cells. Empty rows are left out of samples.
#[derive(Clone, Default)]
pub struct SampleRow {
    pub line: u32,
    pub cells: Vec<super::OwnedCell>,
}

impl SampleRow {
    pub fn texts(&self) -> impl Iterator<Item = &str> {
        self.cells.iter().map(|cell| cell.text.as_str())
    }

    pub fn filled(&self) -> usize {
        self.texts().filter(|text| !text.is_empty()).count()
    }

    pub fn headers(&self) -> Vec<Header> {
        self.texts().map(Header::new).collect()
    }
}

/// The row that names the most columns we know, with how many. One known word alone could be a
/// product or a title, so it counts only where a header would stand and over rows of its width.
pub fn recognised(rows: &[SampleRow], options: &Options) -> Option<(usize, usize)> {
    let score = |(i, row): (usize, &SampleRow)| {
        let columns = Columns::new(&row.headers(), options);
        let is_convincing = match columns.recognised {
            0 => false,
            1 => stands_like_a_header(rows, i),
            _ => true,
        };
        (columns.identifies_products() && is_convincing).then_some((i, columns.recognised))
    };
    let scored = rows.iter().enumerate().take(SEARCHED_ROWS).filter_map(score);
    scored.min_by_key(|&(i, known)| (std::cmp::Reverse((known, rows[i].filled())), i))
}

fn stands_like_a_header(rows: &[SampleRow], at: usize) -> bool {
    let (above, row, below) = (&rows[..at], &rows[at], &rows[at + 1..]);
    let is_set_apart = above.last().is_none_or(|last| {
        last.line + 1 < row.line || last.texts().next().is_some_and(|text| text.starts_with('#'))
    });
    let under_titles = above.iter().all(|title| title.filled() < row.filled());
    let fits = |other: &&SampleRow| match row.filled() {
        1 => other.filled() == 1,
        _ => other.cells.len() >= row.filled() || other.cells.iter().any(|cell| cell.is_typed),
    };
    (under_titles || is_set_apart && at <= 5)
        && !row.texts().any(is_value)
        && 2 * below.iter().filter(fits).count() >= below.len()
}

/// Where the table starts when no header for products is known: the first row as full as most, or
/// one above it that lacks a cell, has a known header and has no value.
pub fn assumed(rows: &[SampleRow]) -> usize {
    let usual = most_common(rows.iter().map(SampleRow::filled));
    let full = rows.iter().position(|row| row.filled() >= usual).unwrap_or(0);
    let is_header = |row: &SampleRow| {
        row.filled() + 1 == usual
            && row.headers().iter().any(|header| header.role().is_some())
            && !row.texts().any(is_value)
    };
    rows[..full.min(SEARCHED_ROWS)].iter().position(is_header).unwrap_or(full)
}

/// Ties go to the larger.
pub fn most_common(values: impl Iterator<Item = usize> + Clone) -> usize {
    let count = |value| values.clone().filter(|&other| other == value).count();
    values.clone().max_by_key(|&value| (count(value), value)).unwrap_or(0)
}

/// A price, a barcode or a date. `12 ct` and `75 ft` could be prices, but are likelier sizes.
pub fn is_value(text: &str) -> bool {
    let is_number = !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    let letters: String = text.matches(char::is_alphabetic).collect();
    let is_code = letters.len() == 3 && letters.bytes().all(|byte| byte.is_ascii_uppercase());
    let is_price = || price::read(text).is_some_and(|price| !price.amount.is_empty());
    is_number || (letters.is_empty() || is_code) && is_price() || is_date(text)
}

/// A whole GTIN with nothing around it.
pub fn is_barcode(text: &str) -> bool {
    (8..=14).contains(&text.len()) && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// Whether a list with no header is mostly barcodes.
pub fn are_barcodes(rows: &[SampleRow]) -> bool {
    let is_one = |row: &&SampleRow| is_barcode(row.cells[0].text.trim_end_matches([',', ';']));
    !rows.is_empty() && 2 * rows.iter().filter(is_one).count() >= rows.len()
}
