//! One row: which product is it, and is it for sale at all?

use super::by_role::Cells;
use super::{Cell, Table};
use crate::cells::flag;
use crate::cells::words::is_word_for;
use crate::columns::{Header, Role};
use crate::error::{Result, excerpt};
use crate::offers::{Draft, Ground, Product};
use shelftag_core::row::{Barcode, Currency};

/// A cell that cannot be read: the warning's code, what was expected, and what was found.
pub(super) struct Unreadable<'a>(pub &'static str, pub &'static str, pub &'a str);

pub(super) type Read<'a, T> = std::result::Result<T, Unreadable<'a>>;

impl Table {
    /// Reads the data row on `line`. `cell` gives trimmed cells with no line break, and empty ones
    /// past the row's end.
    #[inline]
    pub fn read_row<'a>(&mut self, line: u32, cell: impl Fn(usize) -> Cell<'a>) -> Result<()> {
        if self.repeats_header(&cell) {
            return Ok(());
        }
        if let Some(i) = self.columns.of(Role::FlagOrPrice) {
            self.learn_flag_or_price([cell(i).text].into_iter());
        }
        self.offers.report.rows += 1;
        self.keep_if_first(&cell);
        self.survey(&cell);
        let mut row = Cells::NONE;
        row.fill(&self.columns, &cell);
        self.read_cells(line, &row)
    }

    fn read_cells(&mut self, line: u32, row: &Cells) -> Result<()> {
        let (mut name, mut barcode) = (row.text(Role::Name), row.text(Role::Barcode));
        // One column may hold both, and then each cell is whichever it looks like.
        if self.columns.of(Role::Name) == self.columns.of(Role::Barcode) {
            let code = barcode.trim_end_matches([',', ';']);
            (name, barcode) = if Barcode::read(code).is_ok() { ("", code) } else { (name, "") };
        }
        let (is_variant, is_withdrawn) = match self.columns.describes_products() {
            true => self.standing(name, row),
            false => (false, false),
        };
        let mut draft = Draft { line, ..Draft::default() };
        let prices = self.read_prices(row, &mut draft);
        let may_be_on_sale = !is_withdrawn && (prices.is_err() || draft.ground != Ground::None);
        if is_withdrawn {
            draft.ground = Ground::None;
        }
        let fault = match prices.and(self.read_dates(row, &mut draft)) {
            _ if barcode.is_empty() && !is_withdrawn && self.is_total(name) => {
                Some(Unreadable("total-row", "taken to be a product", name))
            }
            read => read.err().filter(|_| may_be_on_sale),
        };
        // A row that is skipped still counts as a product, lest it be given a namesake's price.
        if let Some(Unreadable(code, expected, found)) = fault {
            draft.ground = Ground::None;
            self.offers.skip(line, code, || {
                format!("\"{}\" is not {expected}, so the row was skipped.", excerpt(found))
            });
        }
        if self.columns.has(Role::Currency) {
            draft.currency = Currency::read(row.text(Role::Currency)).or(draft.currency);
        }
        let [sku, size, store] = [Role::Sku, Role::Size, Role::Store].map(|role| row.text(role));
        let size_with_unit = self.with_unit(size, row);
        let product = Product {
            name: if is_variant { &self.parent.name } else { name },
            barcode,
            sku,
            size: size_with_unit.as_deref().unwrap_or(size),
            store,
            is_bare: self.columns.are_bare(),
            is_skipped: fault.is_some(),
        };
        self.offers.add(product, draft)
    }

    /// A size that is a bare number, with the unit from its header or from the cell beside it.
    #[inline]
    fn with_unit<'a>(&self, size: &str, row: &Cells<'a>) -> Option<String> {
        if size.is_empty() || !is_number(size) {
            return None;
        }
        let units = [&self.header(Role::Size)?.measure[..], row.text(Role::Unit)];
        let unit = units.into_iter().find(|unit| unit.contains(char::is_alphabetic))?;
        Some(if unit.starts_with(char::is_numeric) {
            unit.to_owned()
        } else {
            format!("{size} {unit}")
        })
    }

    #[inline]
    pub(super) fn header(&self, role: Role) -> Option<&Header> {
        self.columns.of(role).map(|i| &self.headers[i])
    }

    /// Whether the row is a variant of the product above it, and whether shoppers cannot buy it.
    #[inline(never)]
    fn standing<'a>(&mut self, name: &str, row: &Cells<'a>) -> (bool, bool) {
        let is_withdrawn = is_word_for("withdrawn", row.text(Role::Status))
            || is_word_for("withdrawn", row.text(Role::Published))
            || is_word_for("no", row.text(Role::Published)) && row.text(Role::Published).len() == 1
            || flag::read(row.text(Role::Archived)) == Some(true);
        let handle = row.text(Role::Handle);
        let is_variant = name.is_empty() && !handle.is_empty() && handle == self.parent.handle;
        if !is_variant && !handle.is_empty() {
            self.parent = Parent { handle: handle.to_owned(), name: name.to_owned(), is_withdrawn };
        }
        (is_variant, is_withdrawn || is_variant && self.parent.is_withdrawn)
    }

    /// A sum under the prices would badge any product that happens to be called "Total".
    fn is_total(&self, name: &str) -> bool {
        name.len() <= 9
            && self.width() > 1
            && self.header_line.is_some()
            && is_word_for("total", name.trim_end_matches(':'))
    }

    /// Files that were joined end to end have their header more than once.
    #[inline(always)]
    fn repeats_header<'a>(&self, cell: &impl Fn(usize) -> Cell<'a>) -> bool {
        self.header_line.is_some()
            && self.headers.iter().enumerate().all(|(i, header)| header.text == cell(i).text)
    }
}

pub(super) fn is_number(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_digit() || b".,".contains(&byte))
}

/// The first row of the product whose variants are being read.
#[derive(Default)]
pub struct Parent {
    handle: String,
    name: String,
    is_withdrawn: bool,
}
