//! Which product a row is about, and in which store.

use super::refusal;
use crate::cells::words::is_word_for;
use crate::cells::{CellCache, is_blank};
use crate::error::{ReadError, Result, excerpt, shorten};
use crate::options::{MAX_NAME_BYTES, Settings};
use crate::report::Report;
use crate::text::DAMAGED;
use shelftag_core::build::{BuildError, IndexBuilder, Keys, StoreNumber};
use shelftag_core::keys::{Key, NO_KEY, is_among, reference_key, sku_key};
use shelftag_core::row::{Barcode, BarcodeError, Size};

/// The cells that say so. None holds a line break.
#[derive(Clone, Copy, Default)]
pub struct Product<'a> {
    pub name: &'a str,
    pub barcode: &'a str,
    pub sku: &'a str,
    pub size: &'a str,
    pub store: &'a str,
    /// The table has nothing by which rows of one name could differ.
    pub is_bare: bool,
    /// The row has been reported as unreadable.
    pub is_skipped: bool,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Identity {
    pub keys: Keys,
    pub barcode: Barcode,
    pub size: Size,
    pub store: StoreNumber,
    pub has_sized_name: bool,
    pub is_bare: bool,
}

impl Identity {
    pub fn of_name(name: Key) -> Self {
        Self { keys: Keys { name, ..Keys::default() }, is_bare: true, ..Self::default() }
    }

    /// Names are keyed in batches, after the rest.
    #[inline]
    pub fn take_name_keys(&mut self, keys: &mut impl Iterator<Item = Key>) {
        self.keys.name = keys.next().expect("a line for each name");
        let sized_name = self.has_sized_name.then(|| keys.next()).flatten();
        self.keys.sized_name = sized_name.filter(|_| self.keys.name != NO_KEY).unwrap_or(NO_KEY);
    }
}

#[derive(Default)]
pub(super) struct Identifier {
    sizes: CellCache<Size>,
    stores: CellCache<Option<StoreNumber>>,
}

impl Identifier {
    /// Empties the cells that cannot be used. `None` if nothing is left to know the product by. Only
    /// rows that may be on sale are given a `report` to warn in.
    #[inline(always)]
    pub fn identify(
        &mut self,
        product: &mut Product,
        line: u32,
        saw_damage: bool,
        mut report: Option<&mut Report>,
    ) -> Result<Option<Identity>> {
        if product.name.len() > MAX_NAME_BYTES {
            report
                .is_none()
                .then_some(())
                .ok_or_else(|| ReadError::too_long("name", line, MAX_NAME_BYTES))?;
            product.name = "";
        }
        let mut warn = |code, message: &dyn Fn() -> String| {
            if let Some(report) = &mut report {
                report.warn(line, code, message);
            }
        };
        let barcode = Barcode::read(product.barcode).unwrap_or_else(|error| {
            let text = std::mem::take(&mut product.barcode);
            if !is_none(text) {
                let (code, why) = fault_of_barcode(error);
                warn(code, &|| {
                    format!("The barcode \"{}\" {why}, so the name is used.", excerpt(text))
                });
            }
            Barcode::NONE
        });
        let sku = if is_none(product.sku) || has_lost_digits(product.sku) {
            NO_KEY
        } else {
            sku_key(product.sku)
        };
        let has_code = barcode != Barcode::NONE || sku != NO_KEY;
        if saw_damage && product.name.contains(DAMAGED) {
            let name = std::mem::take(&mut product.name);
            warn("bad-encoding", &|| damaged(name));
        } else if !has_code && product.name.is_empty() {
            warn("no-name", &|| "The row has no name, barcode or SKU.".into());
        }
        let size = if is_none(product.size) {
            Size::NONE
        } else {
            *self.sizes.read(product.size, Size::read)
        };
        Ok((has_code || !product.name.is_empty()).then(|| Identity {
            keys: Keys { barcode: barcode.key(), sku, ..Keys::default() },
            barcode,
            size,
            store: StoreNumber::default(),
            has_sized_name: size != Size::NONE && product.size.len() <= 100,
            is_bare: product.is_bare,
        }))
    }

    #[inline(always)]
    pub fn store(
        &mut self,
        name: &str,
        index: &mut IndexBuilder,
        settings: &Settings,
    ) -> Result<StoreNumber> {
        if is_none(name) {
            return Ok(StoreNumber::default());
        }
        let number = self.stores.read(name, |name| {
            let is_every = is_word_for("every store", name);
            let name = shorten(name, 199);
            index.store(if is_every { NO_KEY } else { reference_key(&name) }, &name)
        });
        number.ok_or_else(|| refusal(&BuildError::TooManyStores, &settings.limits))
    }
}

#[inline]
fn is_none(text: &str) -> bool {
    text.is_empty() || text.len() <= 4 && (is_blank(text) || is_among(text, "n/a na #n/a"))
}

/// A spreadsheet rounds a long number, and many products then share what is left.
fn has_lost_digits(sku: &str) -> bool {
    sku.contains('+') && Barcode::read(sku) == Err(BarcodeError::LostDigits)
}

fn fault_of_barcode(error: BarcodeError) -> (&'static str, &'static str) {
    match error {
        BarcodeError::LostDigits => {
            ("barcode-lost-digits", "has lost digits (format the column as text)")
        }
        BarcodeError::NotAGtin => ("bad-barcode", "is not a number of up to 14 digits"),
    }
}

pub(super) fn damaged(name: &str) -> String {
    format!("The name \"{}\" has bytes that do not fit the file's `encoding`.", excerpt(name))
}
