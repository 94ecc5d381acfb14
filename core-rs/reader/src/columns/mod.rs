//! Which column plays which role.

mod claim;
mod header;
mod hints;
mod senses;
mod survey;
mod vocabulary;

pub use header::Header;
pub use hints::Hints;
pub use survey::Survey;
pub use vocabulary::{ROLES, Role, role_of_word};

use crate::error::{ReadError, excerpt, shorten};
use crate::options::Options;
use crate::report::Rule;
use Role::*;

/// The roles that a report names, each by its option. The name is the option without `Column`.
const OPTIONS: [(Role, &str); 24] = [
    (Name, "nameColumn"),
    (Barcode, "barcodeColumn"),
    (Sku, "skuColumn"),
    (Size, "sizeColumn"),
    (Unit, "unitColumn"),
    (Store, "storeColumn"),
    (SalePrice, "salePriceColumn"),
    (WeightPrice, "weightPriceColumn"),
    (RegularPrice, "regularPriceColumn"),
    (Price, "priceColumn"),
    (PriorPrice, "priorPriceColumn"),
    (Currency, "currencyColumn"),
    (Deal, "dealColumn"),
    (SecondDeal, "secondDealColumn"),
    (Discount, "discountColumn"),
    (PercentOff, "percentOffColumn"),
    (AmountOff, "amountOffColumn"),
    (Quantity, "quantityColumn"),
    (MemberPrice, "memberPriceColumn"),
    (MemberFlag, "memberFlagColumn"),
    (Flag, "flagColumn"),
    (Starts, "startsColumn"),
    (Ends, "endsColumn"),
    (Period, "periodColumn"),
];

/// Each first role is played by a column of the second, if it has none of its own. An option for
/// the first closes both.
const STAND_INS: [(Role, Role); 12] = [
    (SalePrice, WeightPrice),
    (Price, FinalPrice),
    (Price, NetPrice),
    (Price, UnitPrice),
    (RegularPrice, OldUnitPrice),
    (RegularPrice, RecommendedPrice),
    (Ends, LastDay),
    (Size, Unit),
    (Store, Location),
    (Deal, Discount),
    (SecondDeal, Remark),
    (Quantity, DealQuantity),
];

/// The roles that can put a row on sale with no sale price.
pub const DEALS: [Role; 4] = [Deal, PercentOff, AmountOff, MemberPrice];

/// The value of a column option that says "ignore the column you would have taken".
const NO_COLUMN: &str = "none";

fn name_of(option: &'static str) -> &'static str {
    option.trim_end_matches("Column")
}

pub fn option_of(role: Role) -> &'static str {
    OPTIONS.iter().find(|&&(each, _)| each == role).map_or("", |&(_, option)| option)
}

pub fn names_columns(options: &Options) -> bool {
    options.columns.values().any(|wanted| wanted != NO_COLUMN)
}

pub struct Columns {
    by_role: [Option<usize>; ROLES],
    /// A bit for each role that has a column.
    roles: u64,
    /// How many columns were found by their header, and not by number.
    pub recognised: usize,
    /// An option that names no column, and its value.
    unmatched: Option<(&'static str, String)>,
}

impl Default for Columns {
    fn default() -> Self {
        Self { by_role: [None; ROLES], roles: 0, recognised: 0, unmatched: None }
    }
}

impl Columns {
    pub fn new(headers: &[Header], options: &Options) -> Self {
        let mut columns = Self::default();
        let mut closed = [false; ROLES];
        for (role, option) in OPTIONS {
            let Some(wanted) = options.columns.get(option) else { continue };
            closed[role as usize] = true;
            let found = match wanted.trim().parse::<usize>() {
                Ok(number) => number.checked_sub(1).filter(|&i| i < headers.len()),
                Err(_) => find(headers, wanted).inspect(|_| columns.recognised += 1),
            };
            columns.set(role, found);
            if found.is_none() && wanted != NO_COLUMN {
                columns.unmatched.get_or_insert((option, wanted.to_owned()));
            }
        }
        let lacks_size = closed[Size as usize] && !columns.has(Size);
        for (role, stand_in) in
            STAND_INS.into_iter().chain([(Flag, FlagOrPrice), (Deal, SecondDeal), (Deal, Remark)])
        {
            closed[stand_in as usize] |=
                if role == Size { lacks_size } else { closed[role as usize] };
        }
        closed[Period as usize] |= closed[Starts as usize] || closed[Ends as usize];

        for (role, i) in claims(headers, options) {
            let role = if role == Deal && closed[Deal as usize] { SecondDeal } else { role };
            if !closed[role as usize] && !columns.is_used(i) {
                closed[role as usize] = true;
                columns.set(role, Some(i));
                columns.recognised += 1;
            }
        }
        if let Some(last) = columns.of(FinalPrice) {
            // Beside a final price a plain one is the regular price, unless it is per something else.
            let plain = columns.of(Price).filter(|&i| headers[i].measure == headers[last].measure);
            if !closed[RegularPrice as usize] {
                columns.set(RegularPrice, plain);
            }
            columns.set(Price, None);
        }
        // These are not the shop's own prices, and stand in only where there is nothing else.
        if columns.has_any(&[SalePrice, RegularPrice]) {
            columns.set(UnitPrice, None);
        }
        if !columns.has(UnitPrice) || columns.has_any(&[Price, FinalPrice, NetPrice]) {
            columns.set(OldUnitPrice, None);
        }
        if columns.has(Flag) || columns.has(SalePrice) && columns.has_any(&[Price, FinalPrice]) {
            columns.set(RecommendedPrice, None);
        }
        if columns.has(LastDay) {
            columns.set(Ends, None);
        }
        for (role, stand_in) in STAND_INS {
            columns.settle(
                stand_in,
                role,
                OPTIONS.iter().all(|&(reported, _)| reported != stand_in),
            );
        }
        columns
    }

    /// One column that plays all of `roles`.
    pub fn only(column: usize, roles: &[Role]) -> Self {
        let mut columns = Self::default();
        roles.iter().for_each(|&role| columns.set(role, Some(column)));
        columns
    }

    fn set(&mut self, role: Role, column: Option<usize>) {
        self.by_role[role as usize] = column;
        self.roles = self.roles & !(1 << role as u32) | u64::from(column.is_some()) << role as u32;
    }

    /// Gives the column of `from` the role `to`, unless a better claim to that stands.
    pub fn settle(&mut self, from: Role, to: Role, drops_loser: bool) {
        let column = self.of(from);
        if !self.has(to) || drops_loser {
            self.set(from, None);
        }
        self.set(to, self.of(to).or(column));
    }

    #[inline]
    pub fn of(&self, role: Role) -> Option<usize> {
        self.by_role[role as usize]
    }

    #[inline]
    pub fn has(&self, role: Role) -> bool {
        self.has_any(&[role])
    }

    #[inline(always)]
    pub fn has_any(&self, roles: &[Role]) -> bool {
        roles.iter().fold(0, |mask, &role| mask | 1 << role as u32) & self.roles != 0
    }

    /// The number of each role that has a column, and that column.
    #[inline(always)]
    pub fn played(&self) -> impl Iterator<Item = (usize, usize)> {
        let mut left = self.roles;
        std::iter::from_fn(move || {
            let role = left.trailing_zeros() as usize;
            left &= left.wrapping_sub(1);
            Some((role, (*self.by_role.get(role)?)?))
        })
    }

    pub fn is_used(&self, column: usize) -> bool {
        self.by_role.contains(&Some(column))
    }

    pub fn identifies_products(&self) -> bool {
        self.has_any(&[Name, Barcode, Sku])
    }

    /// There is a handle or a status, as in a shop system's export.
    #[inline]
    pub fn describes_products(&self) -> bool {
        self.has_any(&[Handle, Status, Published, Archived])
    }

    #[inline]
    pub fn has_deals(&self) -> bool {
        self.has_any(&DEALS)
    }

    /// Rows can differ in nothing but their name, and whether they are on sale.
    #[inline]
    pub fn are_bare(&self) -> bool {
        self.roles & !(1 << Name as u32 | 1 << Flag as u32) == 0
    }

    #[inline]
    pub fn rule(&self) -> Rule {
        if self.has(Flag) {
            Rule::Flag
        } else if self.has(SalePrice) {
            Rule::SalePrice
        } else if self.has(RegularPrice) && self.has(Price) {
            Rule::WasPrice
        } else if self.has_deals() || self.has(FlagOrPrice) {
            Rule::Deal
        } else {
            Rule::EveryRow
        }
    }

    /// The role that says what is reduced, where there is no flag and no sale price.
    pub fn decider(&self) -> Role {
        [RegularPrice].into_iter().chain(DEALS).find(|&role| self.has(role)).unwrap_or(FlagOrPrice)
    }

    /// The columns in use, under the names the report gives their roles.
    pub fn in_use(&self) -> Vec<(&'static str, usize)> {
        OPTIONS
            .iter()
            .filter_map(|&(role, option)| Some((name_of(option), self.of(role)?)))
            .collect()
    }

    /// Columns left out although their header has as good a claim as one in use.
    pub fn twins<'a>(&self, headers: &'a [Header]) -> Vec<&'a str> {
        let used: Vec<_> = self.in_use().iter().filter_map(|&(_, i)| headers[i].claim).collect();
        let is_twin = |(i, header): &(usize, &Header)| {
            !self.is_used(*i) && header.claim.is_some_and(|c| used.contains(&c))
        };
        headers.iter().enumerate().filter(is_twin).map(|(_, header)| &header.text[..]).collect()
    }

    /// Why the table cannot be read with these columns, if it cannot. `found` describes them.
    pub fn objection(&self, found: impl FnOnce() -> String) -> Option<Box<ReadError>> {
        if self.unmatched.is_none() && self.identifies_products() {
            return None;
        }
        let found = found();
        if let Some((option, wanted)) = &self.unmatched {
            let detail =
                format!("`{option}` is \"{}\", which is no column. {found}", excerpt(wanted));
            return Some(ReadError::new("no-such-column", detail).fix(option));
        }
        let detail = format!(
            "This is a table, but no column is known to hold product names. {found} Pass \
             `nameColumn` (a header, or a number from 1), and `salePriceColumn` or `flagColumn` if \
             only some rows are on sale. Add `header=false` if the first row is a product, or \
             pass `format=lines` if each whole line is a name."
        );
        Some(ReadError::new("unknown-columns", detail).fix("nameColumn"))
    }
}

/// The roles that columns lay claim to, best first. A file that was read before gets the columns it
/// had then, whatever we have learned since.
fn claims(headers: &[Header], options: &Options) -> Vec<(Role, usize)> {
    let mut ranked: Vec<_> =
        headers.iter().enumerate().filter_map(|(i, header)| Some((header.claim?, i))).collect();
    ranked.sort_by_key(|&((_, rank), i)| (rank, i));
    let claims = ranked.into_iter().map(|((role, _), i)| (role, i));
    let Some(known) = &options.known_columns else {
        return claims.filter(|&(role, _)| role != Ignored).collect();
    };
    let known = OPTIONS.iter().filter_map(|&(role, option)| {
        let text = known.get(name_of(option))?;
        // Of several with one header, or none, it is the one that its cells gave a role.
        let alike = (0..headers.len()).filter(|&i| shorten(&headers[i].text, 200) == *text);
        Some((role, alike.min_by_key(|&i| headers[i].claim.is_none())?))
    });
    let is_unreported = |(role, _): &(Role, usize)| {
        [Handle, Status, Published, Archived, DiscountKind, Cents].contains(role)
    };
    known.chain(claims.filter(is_unreported)).collect()
}

/// The header as typed wins over one that only resembles it.
fn find(headers: &[Header], wanted: &str) -> Option<usize> {
    let exact = headers.iter().position(|header| header.text == wanted.trim());
    let [spelled, _] = claim::spellings(wanted.trim());
    let like = |i: usize| headers.iter().position(|header| header.spellings[i] == spelled);
    exact.or_else(|| (!spelled.is_empty()).then(|| like(0).or_else(|| like(1))).flatten())
}
