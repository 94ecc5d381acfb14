//! What rows and columns mean, whichever format they came in.

mod by_role;
mod cents;
mod concerns;
mod dates;
mod deals;
mod false_friends;
mod figures;
mod flyer;
mod glimpse;
pub mod header_row;
mod inference;
mod measure;
mod nesting;
mod prices;
mod remarks;
mod row;
mod sample;
mod unknown;

use crate::cells::price::Price;
use crate::cells::wording::{Mention, Wording};
use crate::cells::{CellCache, Reading, period};
use crate::columns::{Columns, Header, Role, Survey, names_columns, option_of};
use crate::error::{ReadError, Result, quoted_list, shorten};
use crate::offers::{Finished, Offers};
use crate::options::{MAX_COLUMNS, Settings};
use crate::report::Rule;
pub use flyer::Flyer;
use header_row::SampleRow;
pub use remarks::Condition;
use std::rc::Rc;

#[derive(Clone, Copy, Default)]
pub struct Cell<'a> {
    pub text: &'a str,
    /// A number cell, whose text has a decimal point whatever the file's convention.
    pub is_typed: bool,
}

#[derive(Clone, Default)]
pub struct OwnedCell {
    pub text: String,
    pub is_typed: bool,
}

impl OwnedCell {
    pub fn text(text: &str) -> Self {
        Self { text: text.trim().replace(['\r', '\n'], " "), is_typed: false }
    }

    pub fn number(number: impl ToString) -> Self {
        Self { text: number.to_string(), is_typed: true }
    }
}

/// Lends out the cells of an owned row.
pub fn lend<'a>(cells: &'a [OwnedCell]) -> impl Fn(usize) -> Cell<'a> {
    |i| cells.get(i).map_or_else(Cell::default, |c| Cell { text: &c.text, is_typed: c.is_typed })
}

pub struct Table {
    pub offers: Offers,
    /// For rows without dates of their own.
    pub default_dates: [Reading; 2],
    /// What the objects around the rows add to each offer, with its label.
    pub shared_conditions: Vec<(Wording, String)>,
    pub flyer: Flyer,
    settings: Rc<Settings>,
    headers: Vec<Header>,
    header_line: Option<u32>,
    first_rows: Vec<Vec<String>>,
    columns: Columns,
    /// What the cells have shown the [`Role::FlagOrPrice`] column to be.
    flag_or_price: Option<Role>,
    /// By column, and the columns whose surveys go on.
    surveys: Vec<Survey>,
    surveyed: Vec<usize>,
    likely_price: Option<usize>,
    /// Columns that have their role by their cells, and at most part of their header.
    inferred: Vec<usize>,
    /// A column of prices that may be in cents, though its header does not say so.
    in_cents: Option<usize>,
    has_proven_cents: bool,
    /// A title above the header that seems to say when the offers run.
    dated_title: Option<String>,
    /// The headers are the keys of JSON objects.
    is_growing: bool,
    /// The start of a path that says nothing of the keys after it.
    wrapper: Option<String>,
    /// A column of units may belong to some other number than the price.
    has_other_use_for_units: bool,
    has_unknown_unit_price: bool,
    has_warned_of_midnight: bool,
    is_price_taken_as_final: bool,
    is_discount_taken_as_percent: bool,
    /// Columns with conditions, besides the one that is read.
    unread_remarks: Vec<usize>,
    remarks_are_for: remarks::Purpose,
    has_unread_promotions: bool,
    unread_reductions: Vec<usize>,
    flyer_rows: u64,
    /// The first rows all have a sale price, and few a regular one.
    may_be_catalogue: bool,
    /// Most of the first rows run briefly, or have an end and are often reduced.
    looks_like_flyer: bool,
    /// How many of the first rows are offers.
    percent_offered: usize,
    date_caches: [CellCache<dates::Dates>; 3],
    prices: CellCache<Option<Price>>,
    wordings: CellCache<Option<Box<Wording>>>,
    conditions: CellCache<Option<remarks::Said>>,
    mentions: CellCache<Option<Mention>>,
    parent: row::Parent,
}

impl Table {
    /// A table whose columns appear as it is read, as the keys of JSON objects do.
    pub fn growing(settings: Rc<Settings>) -> Self {
        Self {
            offers: Offers::new(settings.clone()),
            default_dates: Default::default(),
            shared_conditions: Vec::new(),
            settings,
            headers: Vec::new(),
            header_line: None,
            first_rows: Vec::new(),
            columns: Columns::default(),
            flag_or_price: None,
            surveys: Vec::new(),
            surveyed: Vec::new(),
            likely_price: None,
            inferred: Vec::new(),
            in_cents: None,
            has_proven_cents: false,
            dated_title: None,
            is_growing: false,
            wrapper: None,
            has_other_use_for_units: false,
            has_unknown_unit_price: false,
            has_warned_of_midnight: false,
            is_price_taken_as_final: false,
            is_discount_taken_as_percent: false,
            unread_remarks: Vec::new(),
            remarks_are_for: remarks::Purpose::Unknown,
            has_unread_promotions: false,
            unread_reductions: Vec::new(),
            flyer: Flyer::NoRow,
            flyer_rows: 0,
            may_be_catalogue: false,
            looks_like_flyer: false,
            percent_offered: 0,
            date_caches: Default::default(),
            prices: CellCache::default(),
            wordings: CellCache::default(),
            conditions: CellCache::default(),
            mentions: CellCache::default(),
            parent: row::Parent::default(),
        }
    }

    /// Works out the columns from the first rows. Also returns the line on which the data starts.
    pub fn from_sample(settings: Rc<Settings>, rows: &[SampleRow]) -> Result<(Self, u32)> {
        let mut table = Self::growing(settings.clone());
        let options = &settings.options;
        let width = rows.iter().map(|row| row.cells.len()).max().unwrap_or(0);
        if width > MAX_COLUMNS {
            return Err(too_many_columns());
        }
        let may_have_header = options.header != Some(false);
        let recognised = may_have_header.then(|| header_row::recognised(rows, options)).flatten();
        let is_one_column = rows.iter().all(|row| row.texts().skip(1).all(str::is_empty));
        let header = recognised.map(|(at, _)| at).or_else(|| {
            let is_bare = rows.is_empty()
                || is_one_column && options.header.is_none() && !names_columns(options);
            (may_have_header && !is_bare).then(|| header_row::assumed(rows))
        });

        let data = &rows[header.map_or(0, |at| at + 1)..];
        table.header_line = header.map(|at| rows[at].line);
        table.headers = match header {
            Some(at) => rows[at].headers(),
            None => {
                let usual = header_row::most_common(rows.iter().map(|row| row.cells.len()));
                (1..=usual.max(1)).map(|number| Header::new(&number.to_string())).collect()
            }
        };
        table.resolve_columns();
        if header.is_none() && is_one_column && !table.columns.identifies_products() {
            let is_mixed = header_row::are_barcodes(rows);
            table.columns =
                Columns::only(0, &[Role::Name, Role::Barcode][..1 + usize::from(is_mixed)]);
        }
        table.choose_surveyed();
        table.infer_name(data);
        if table.check_columns().is_err() {
            table.survey_sample(data);
            data.iter().for_each(|row| table.keep_if_first(&lend(&row.cells)));
            table.check_columns().map_err(|error| table.with_glimpse(*error))?;
        }
        table.learn_from(data);
        let titles = &rows[..header.unwrap_or(0)];
        table.learn_from_titles(titles);
        table.dated_title = titles.iter().find_map(period_in_title);
        let first_line = table.header_line.map_or(0, |line| line + 1);
        Ok((table, first_line))
    }

    /// Adds a column to a growing table and returns its index.
    pub fn add_column(&mut self, header: &str) -> Result<usize> {
        if self.headers.len() == MAX_COLUMNS {
            return Err(too_many_columns());
        }
        self.add_path(header);
        self.is_growing = true;
        self.resolve_columns();
        Ok(self.headers.len() - 1)
    }

    pub fn width(&self) -> usize {
        self.headers.len()
    }

    pub fn columns(&self) -> &Columns {
        &self.columns
    }

    fn resolve_columns(&mut self) {
        let before = self.columns.rule();
        self.columns = Columns::new(&self.headers, &self.settings.options);
        if let Some(role) = self.flag_or_price {
            let is_closed = self.is_chosen(Role::Deal);
            let role = match role {
                Role::Deal if is_closed => Role::Ignored,
                Role::Deal if self.columns.has(Role::Deal) => Role::SecondDeal,
                role => role,
            };
            self.columns.settle(Role::FlagOrPrice, role, true);
        }
        self.choose_surveyed();
        self.has_other_use_for_units =
            self.has_unknown_unit_price || self.headers.iter().any(Header::takes_a_unit);
        // Rows so far had nothing in the column that now decides, so none of them was on sale.
        // A deal, though, stands whatever prices come later.
        let after = self.columns.rule();
        if after != before && (before != Rule::Deal || after == Rule::Flag) {
            self.offers.withdraw_all();
        }
    }

    /// Whether an option names the column for `role`, or says that there is none.
    fn is_chosen(&self, role: Role) -> bool {
        self.settings.options.columns.contains_key(option_of(role))
    }

    fn header_texts(&self) -> Vec<String> {
        self.headers.iter().map(|header| shorten(&header.text, 200)).collect()
    }

    fn check_columns(&self) -> Result<()> {
        let found =
            || format!("The columns are {}.{}", quoted_list(&self.header_texts()), self.hints());
        self.columns.objection(found).map_or(Ok(()), Err)
    }

    pub fn finish(mut self) -> Result<Finished> {
        // Left empty to the end, a column such as `Sale` says that nothing is.
        if self.columns.has(Role::FlagOrPrice)
            && !self.columns.has_deals()
            && !self.columns.has(Role::SalePrice)
            && self.columns.rule() != Rule::WasPrice
            && self.settings.options.flyer != Some(true)
        {
            self.flag_or_price = Some(Role::Flag);
            self.resolve_columns();
        }
        if self.offers.report.rows > 0 {
            let checked = self.check_columns().and_then(|()| self.refuse_over_other_prices());
            let checked = checked.and_then(|()| self.refuse_if_no_flyer());
            checked.map_err(|error| self.with_glimpse(*error))?;
        }
        self.offers.flush()?;
        let (table, warnings) = (self.glimpse(), self.concerns());
        let with_table =
            |error: Box<ReadError>| Box::new(ReadError { table: Some(table.clone()), ..*error });
        let (mut report, index) = self.offers.finish().map_err(with_table)?;
        for (code, message) in warnings {
            report.warn_of_file(self.header_line.unwrap_or(1), code, message);
        }
        let in_use = self.columns.in_use().into_iter();
        report.read_as.columns = in_use.map(|(role, i)| (role, table.headers[i].clone())).collect();
        report.read_as.rule = self.columns.rule();
        report.table = table;
        Ok((report, index))
    }
}

fn period_in_title(row: &SampleRow) -> Option<String> {
    let title = row.texts().collect::<Vec<_>>().join(" ");
    let dates = title.split_whitespace().take(50).filter(|word| period::is_date(word));
    (dates.count() >= 2).then_some(title)
}

pub fn too_many_columns() -> Box<ReadError> {
    ReadError::new("too-many-columns", format!("The table has more than {MAX_COLUMNS} columns."))
}
