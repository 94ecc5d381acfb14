//! Cutting a record into cells.
//!
//! Hand-written because real exports break the quoting rules, and a strict or a carelessly lenient
//! parser answers one stray quote by swallowing the rows after it. Here a quote opens a cell only
//! if a proper closing quote follows; otherwise it is an inch mark like any other character.

use crate::formats::line_end_length;
use shelftag_core::simd::find_any;

/// A cell's place in the record, without its quotes.
#[derive(Clone, Copy)]
pub struct Span {
    pub start: usize,
    pub end: usize,
    /// It is quoted, and holds a doubled quote or a line break.
    pub needs_tidying: bool,
}

#[derive(Default)]
pub struct Record {
    pub cells: Vec<Span>,
    /// With the line end.
    pub length: usize,
    pub lines: u32,
    /// A cell began with a quote and had another in its middle.
    pub has_stray_quote: bool,
}

#[derive(Clone, Copy)]
pub struct Dialect {
    pub separator: u8,
    /// Read `"Pizza 12" Cheese, large"` as one quoted cell, instead of as two bare ones.
    pub allows_inner_quotes: bool,
}

impl Record {
    /// Splits the first record of `text`. `None` if more text is needed to know where it ends.
    #[inline]
    pub fn split(&mut self, text: &[u8], dialect: Dialect, last: bool) -> Option<()> {
        self.cells.clear();
        (self.lines, self.has_stray_quote) = (1, false);
        let mut start = 0;
        loop {
            let quoted = match text.get(start) {
                Some(b'"' | b' ') => self.quoted_cell(text, start, dialect, last)?,
                _ => None,
            };
            let end = quoted.unwrap_or_else(|| {
                let end = start + find_any(&text[start..], [dialect.separator, b'\r', b'\n']);
                self.cells.push(Span { start, end, needs_tidying: false });
                end
            });
            if text.get(end) != Some(&dialect.separator) {
                self.length = end + line_end_length(&text[end..], last)?;
                return Some(());
            }
            start = end + 1;
        }
    }

    /// Takes the cell at `from` if it is properly quoted, and gives the position after it.
    #[inline]
    fn quoted_cell(
        &mut self,
        text: &[u8],
        from: usize,
        dialect: Dialect,
        last: bool,
    ) -> Option<Option<usize>> {
        let is_padding = |byte: &&u8| **byte == b' ' && dialect.separator != b' ';
        let skip_padding = |at: usize| at + text[at..].iter().take_while(is_padding).count();
        let start = skip_padding(from) + 1;
        if text.get(start - 1) != Some(&b'"') {
            return Some(None);
        }
        let (mut at, mut lines) = (start, 0);
        loop {
            let end = at + find_any(&text[at..], *b"\"\r\n");
            match text[end..] {
                [] => return last.then_some(None),
                [b'"', ..] => {}
                _ => {
                    lines += u32::from(!text[end..].starts_with(b"\r\n"));
                    at = end + 1;
                    continue;
                }
            }
            let after = skip_padding(end + 1);
            match text.get(after) {
                None if !last => return None,
                Some(b'"') if after == end + 1 && !dialect.allows_inner_quotes => at = end + 2,
                Some(&byte) if byte != dialect.separator && byte != b'\r' && byte != b'\n' => {
                    self.has_stray_quote = true;
                    if !dialect.allows_inner_quotes {
                        return Some(None);
                    }
                    at = end + 1;
                }
                _ => {
                    self.lines += lines;
                    self.cells.push(Span { start, end, needs_tidying: at != start });
                    return Some(Some(after));
                }
            }
        }
    }
}

impl Span {
    pub fn unescape(&self, record: &str) -> String {
        let text = &record[self.start..self.end];
        if self.needs_tidying { text.replace("\"\"", "\"") } else { text.to_owned() }
    }
}
