//! A row's price and regular price, and whether they or its flag put it on sale.

use super::by_role::Cells;
use super::row::{Read, Unreadable, is_number};
use super::{Cell, Table};
use crate::cells::price::{self, Price};
use crate::cells::wording::{self, Clarity, Mention, Wording};
use crate::cells::{Reading, flag, is_blank};
use crate::columns::{Role, role_of_word};
use crate::error::excerpt;
use crate::offers::{Draft, Ground};
use crate::report::Rule;
use shelftag_core::row::{Currency, PRICE_SCALE};

/// A cell of a price column: a figure, or words in its place.
#[derive(Default)]
pub(super) struct Priced<'a> {
    pub role: Role,
    pub text: &'a str,
    pub amount: Reading,
    pub currency: Currency,
    pub is_per_by_header: bool,
    /// Also for a figure that is by weight.
    pub words: Option<Box<Wording>>,
}

impl Priced<'_> {
    pub fn is_empty(&self) -> bool {
        self.amount.is_empty() && self.words.is_none()
    }

    pub fn per(&self) -> &str {
        self.words.as_ref().map_or("", |words| &words.per)
    }

    /// One price, of an item or a weight.
    pub fn is_figure(&self) -> bool {
        self.words.as_deref().is_none_or(|words| {
            *words
                == Wording {
                    per: words.per.clone(),
                    currency: words.currency,
                    ..Wording::default()
                }
        })
    }
}

impl Table {
    /// Fills in the draft's prices, and why it is on sale if it is. They are read on every row, for
    /// what they prove of the file's conventions, but can be wrong only on one that is on sale.
    #[inline]
    pub(super) fn read_prices<'a>(&mut self, row: &Cells<'a>, draft: &mut Draft) -> Read<'a, ()> {
        let role = self.price_role(row);
        let has_regular = !row.text(Role::RegularPrice).is_empty();
        let regular_role =
            if has_regular || role == Role::Price { Role::RegularPrice } else { Role::Price };
        let (price, regular) = (self.priced(role, row), self.priced(regular_role, row));
        let regular = regular.and_then(|regular| match regular.is_figure() {
            true => Ok(regular),
            false => Err(Unreadable("bad-price", "a price", regular.text)),
        });
        draft.is_plain = role == Role::Price;
        draft.price = price.as_ref().map_or([0; 2], |price| price.amount.values);
        draft.regular = regular.as_ref().map_or([0; 2], |regular| regular.amount.values);

        let is_empty = |cell: &Read<Priced>| cell.as_ref().is_ok_and(Priced::is_empty);
        let rule = self.columns.rule();
        draft.ground = match rule {
            Rule::Flag if self.is_flagged(row.text(Role::Flag))? => Ground::Said,
            Rule::SalePrice if !is_empty(&price) => Ground::Offered,
            Rule::WasPrice if !is_empty(&price) && !is_empty(&regular) => Ground::Compared,
            Rule::WasPrice | Rule::Deal if is_empty(&regular) && self.is_in_flyer(row) => {
                self.flyer_rows += 1;
                if is_empty(&price) { Ground::Said } else { Ground::Offered }
            }
            Rule::EveryRow => Ground::Said,
            _ => Ground::None,
        };
        let has_words = price.as_ref().is_ok_and(|price| !price.is_figure());
        let may_have_deal = rule != Rule::Flag && (has_words || self.has_deal_cells(row));
        if draft.ground == Ground::None && !may_have_deal {
            return Ok(());
        }
        let price = price?;
        let regular = match regular {
            // Where the old price decides, only words such as `None given` can be taken for none.
            Err(Unreadable(_, _, found))
                if rule != Rule::WasPrice || !found.contains(char::is_numeric) =>
            {
                self.offers.report.warn(draft.line, "bad-regular-price", || {
                    format!("\"{}\" is not a price, so no regular price is shown.", excerpt(found))
                });
                Priced::default()
            }
            regular => regular?,
        };
        self.rely_on(draft.line, &price);
        self.rely_on(draft.line, &regular);
        draft.currency = price.currency.or(regular.currency);
        if price.words.is_some() || regular.words.is_some() || self.has_extra_cells(row) {
            self.read_extras(row, &price, &regular, draft)?;
        }
        Ok(())
    }

    #[inline]
    fn price_role<'a>(&self, row: &Cells<'a>) -> Role {
        match self.columns.has(Role::WeightPrice) {
            true if is_blank(row.text(Role::SalePrice)) => Role::WeightPrice,
            _ if self.columns.has(Role::SalePrice) => Role::SalePrice,
            _ => Role::Price,
        }
    }

    /// A deal in a column that had seemed to hold only yes and no says yes.
    #[inline]
    fn is_flagged<'a>(&mut self, text: &'a str) -> Read<'a, bool> {
        let knows_deals = !self.settings.options.is_first_revision();
        let is_deal = || (knows_deals && self.wording(text)?.reduces()).then_some(true);
        let expected = "a yes or a no (see `flagColumn`)";
        flag::read(text).or_else(is_deal).ok_or(Unreadable("bad-flag", expected, text))
    }

    #[inline(always)]
    pub(super) fn priced<'a>(&mut self, role: Role, row: &Cells<'a>) -> Read<'a, Priced<'a>> {
        let cell = row.cell(role);
        let Some(header) = self.columns.of(role).filter(|_| !cell.text.is_empty()) else {
            return Ok(Priced { role, ..Priced::default() });
        };
        let Some(Price { mut amount, currency }) = self.price(role, cell) else {
            return self.worded(role, cell.text).ok_or(Unreadable(
                "bad-price",
                "a price",
                cell.text,
            ));
        };
        if role == Role::Price && self.columns.has(Role::Cents) {
            let cents = row.text(Role::Cents);
            let count = price::read_count(cents).filter(|&count| count < 100);
            let count = count.ok_or(Unreadable("bad-price", "the cents of a price", cents))?;
            amount.values = amount.values.map(|whole| whole + count * (PRICE_SCALE / 100));
        }
        let header = &self.headers[header];
        let is_per_by_header = !header.measure.is_empty() && !amount.is_empty();
        let by_weight = || Box::new(Wording { per: header.measure.clone(), ..Wording::default() });
        let (currency, words) = (currency.or(header.currency), is_per_by_header.then(by_weight));
        Ok(Priced { role, text: cell.text, amount, currency, is_per_by_header, words })
    }

    #[cold]
    fn worded<'a>(&mut self, role: Role, text: &'a str) -> Option<Priced<'a>> {
        let is_nothing_off = text.ends_with('%') && text.chars().all(|c| "0.,-% ".contains(c));
        if is_nothing_off || flag::read(text) == Some(false) {
            return Some(Priced { role, ..Priced::default() });
        }
        if role == Role::RegularPrice
            && let Some(Price { amount, currency }) = self.old_price_in_words(text)
        {
            return Some(Priced { role, text, amount, currency, ..Priced::default() });
        }
        let mut words = self.wording(text)?.clone();
        if words.clarity == Clarity::Unknown
            && !self.settings.options.is_first_revision()
            && self.mention(text) == Some(Mention::Multibuy)
        {
            words.clarity = Clarity::Vague;
        }
        let amount = Reading::plain(std::mem::take(&mut words.price));
        let currency = std::mem::take(&mut words.currency);
        let words = (words != Wording::default() || amount.is_empty()).then(|| Box::new(words));
        Some(Priced { role, text, amount, currency, is_per_by_header: false, words })
    }

    pub(super) fn old_price_in_words(&mut self, text: &str) -> Option<Price> {
        let mut read = |text: &str| {
            self.price(Role::RegularPrice, Cell { text: text.trim(), is_typed: false })
        };
        // `Was $3.99` repeats its header, and `RRP 3.99` is no old price of the shop's.
        for (end, _) in text.match_indices([' ', ':']).take(4) {
            let mut rest = || read(text[end..].trim_start_matches([' ', ':']));
            match role_of_word(&text[..end]) {
                Some(Role::RegularPrice) if let Some(price) = rest() => return Some(price),
                Some(Role::RecommendedPrice) if rest().is_some() => return Some(Price::default()),
                _ => {}
            }
        }
        // Of `8.84-9.36`, for a row that stands for several flavours, the lower promises less.
        let (low, high) =
            text.split_once(['-', '–']).map(|(low, high)| (low.trim(), high.trim()))?;
        // With no decimals, `59-90` may be one price.
        let is_range = low.contains(['.', ',', ':'])
            && (price::figure(high) / 2..price::figure(high)).contains(&price::figure(low));
        let (low, high) = (is_range.then(|| read(low))??, read(high)?);
        Some(Price { currency: low.currency.or(high.currency), ..low })
    }

    #[inline(always)]
    pub(super) fn price(&mut self, role: Role, Cell { text, is_typed }: Cell) -> Option<Price> {
        let price = if is_typed {
            price::of_number(text).map(Price::from)
        } else if text.is_empty() {
            Some(Price::default())
        } else {
            let usual = price::read_usual(text.as_bytes()).map(Price::from);
            usual.or_else(|| *self.prices.read(text, price::read))
        };
        let mut price = price.filter(|price| self.offers.decimal.observe(&price.amount))?;
        let by_file = || {
            self.header(role).is_some_and(|header| header.is_in_cents)
                || self.has_proven_cents && text.trim_end_matches(".0").parse::<u64>().is_ok()
        };
        // The option is for a whole file, in which `$1.99` and `99¢` name their own unit.
        if self.settings.options.cents.map_or_else(by_file, |is_told| is_told && is_number(text)) {
            price.amount.values = price.amount.values.map(|value| value / 100);
        }
        Some(price)
    }

    pub(super) fn wording(&mut self, text: &str) -> Option<&Wording> {
        self.wordings.read(text, |text| wording::read(text).map(Box::new)).as_deref()
    }

    #[inline(always)]
    pub(super) fn rely_on(&mut self, line: u32, cell: &Priced) {
        if cell.amount.is_ambiguous() {
            self.offers.decimal.rely_on(line, [(cell.amount, cell.text), Default::default()]);
        }
    }
}
