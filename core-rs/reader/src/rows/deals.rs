//! What a row says beyond one price for anyone: deals, discounts, conditions and card prices.

use super::by_role::Cells;
use super::prices::Priced;
use super::row::{Read, Unreadable};
use super::{Cell, Table};
use crate::cells::wording::{ALL_PERCENT, Clarity, Wording};
use crate::cells::words::is_word_for;
use crate::cells::{flag, is_blank, price};
use crate::columns::Role::{self, *};
use crate::offers::{Draft, Extras, Ground, Promise};
use crate::report::Rule;
use shelftag_core::row::{self, PRICE_SCALE};

/// A larger count is a stock or an order.
pub(super) const MOST_IN_A_DEAL: u64 = 24;
const MINUS: [char; 3] = ['-', '−', '–'];

impl Table {
    #[inline(always)]
    pub(super) fn has_deal_cells<'a>(&self, row: &Cells<'a>) -> bool {
        let roles = [Deal, SecondDeal, Discount, PercentOff, AmountOff, MemberPrice];
        self.columns.has_any(&roles) && roles.iter().any(|&role| !is_blank(row.text(role)))
    }

    #[inline(always)]
    pub(super) fn has_extra_cells<'a>(&self, row: &Cells<'a>) -> bool {
        self.columns.has_any(&[PriorPrice, Quantity, MemberFlag])
            || self.has_deal_cells(row)
            || !self.shared_conditions.is_empty()
            || self.may_name_measure(row)
            || self.columns.has(Flag) && flag::read(row.text(Flag)).is_none()
    }

    #[inline(never)]
    pub(super) fn read_extras<'a>(
        &mut self,
        row: &Cells<'a>,
        price: &Priced<'a>,
        regular: &Priced,
        draft: &mut Draft,
    ) -> Read<'a, ()> {
        let mut promise = Promise::default();
        if let Some(words) = &price.words {
            if matches!(words.clarity, Clarity::Idle | Clarity::Unknown)
                && draft.ground != Ground::Said
            {
                return Err(Unreadable("bad-price", "a price", price.text));
            }
            self.add_words(&mut promise, words, price, draft.line);
        }
        let mut says_on_sale = !price.is_figure();
        for role in [Flag, Deal, SecondDeal, Discount] {
            let said = self.read_deal(role, row, draft, &mut promise);
            says_on_sale |= self.unless_redundant(said)?;
        }
        if promise.wording.awaits_total && promise.wording.total == 0 {
            promise.wording.total = price.amount.lower();
            if price.amount.is_ambiguous() {
                promise.wording.make_vague();
            }
        }
        if !promise.wording.reduces() {
            let read = self.read_discount(row, draft, &mut promise);
            self.unless_redundant(read)?;
            // The saving may be that on several items, which only the promotion would say.
            let is_worked_out = draft.regular == [0; 2] && self.is_headed(Price, Price);
            if self.has_unread_promotions && draft.is_plain && is_worked_out && promise.reduces() {
                promise.wording.make_vague();
            }
        }
        self.read_conditions(row, draft, &mut promise)?;
        self.read_measure(row, (price, regular), draft, &mut promise.wording);
        let (member_price, member_promise) = self.read_member_price(row, draft, &promise)?;

        let is_reduced = promise.reduces() && price.is_figure();
        let is_for_others = !promise.wording.members_only && draft.ground != Ground::Said;
        if draft.is_plain && (is_reduced || member_promise.is_some() && is_for_others) {
            self.take_price_as_regular(draft, &promise);
        }
        if draft.ground != Ground::Said && (says_on_sale || is_reduced) {
            draft.ground = Ground::Offered;
        } else if draft.ground == Ground::None && member_promise.is_some() {
            draft.ground = Ground::Compared;
        }
        draft.currency = draft.currency.or(promise.wording.currency);

        let prior = self.priced(PriorPrice, row).ok().filter(|prior| prior.words.is_none());
        let prior = prior.inspect(|prior| self.rely_on(draft.line, prior)).unwrap_or_default();
        // With no price of its own to qualify, a condition is only the card price's.
        let is_idle = member_promise.is_some() && draft.price == [0; 2] && !promise.reduces();
        let says_more = (promise.reduces() || promise.wording != Wording::default()) && !is_idle;
        if says_more && promise.label.is_empty() {
            promise.add_label(&self.label(price.role, price.text));
        }
        if says_more || member_promise.is_some() || !prior.is_empty() {
            let (prior, promise) = (prior.amount.values, says_more.then_some(promise));
            draft.extras = Some(Box::new(Extras { prior, promise, member_price, member_promise }));
        }
        Ok(())
    }

    /// Where prices say what is on sale, a discount beside them is mostly a formula over them, and
    /// one that makes no sense loses nothing.
    fn unless_redundant<'a, T: Default>(&self, read: Read<'a, T>) -> Read<'a, T> {
        let has_prices = self.columns.has(SalePrice)
            || self.columns.has(RegularPrice) && self.columns.has(Price);
        if has_prices { Ok(read.unwrap_or_default()) } else { read }
    }

    /// Beside a deal a plain price is the regular one, unless its header says that it is final.
    fn take_price_as_regular(&self, draft: &mut Draft, promise: &Promise) {
        let Wording { price, total, reduced, special, percent, amount, .. } = promise.wording;
        let is_markdown = reduced == 0 && (percent | amount != 0 || promise.amount != [0; 2]);
        let is_final = is_markdown && self.is_headed(Price, FinalPrice);
        if draft.regular == [0; 2] && !is_final || draft.regular == draft.price {
            let is_stated = draft.regular == [0; 2] && draft.price == [price; 2];
            let is_the_deals = is_stated || [[total; 2], [special; 2]].contains(&draft.price);
            draft.regular = if is_the_deals { [0; 2] } else { draft.price };
            draft.price = [0; 2];
        }
    }

    /// Adds the words of one column. Returns whether they put the row on sale.
    fn read_deal<'a>(
        &mut self,
        role: Role,
        row: &Cells<'a>,
        draft: &mut Draft,
        promise: &mut Promise,
    ) -> Read<'a, bool> {
        let text = row.text(role);
        if self.is_headed(role, Remark) && !self.does_remark_apply(text, row, draft) {
            return Ok(false);
        }
        let is_discount = self.is_headed(role, Discount);
        match flag::read(text).filter(|_| !is_discount || price::read(text).is_none()) {
            Some(true)
                if role != Flag
                    && (self.columns.rule() != Rule::SalePrice || draft.price == [0; 2]) =>
            {
                draft.ground = Ground::Said;
                return Ok(true);
            }
            Some(_) => return Ok(false),
            None => {}
        }
        let bad = |expected| Err(Unreadable("bad-deal", expected, text));
        let Ok(cell) = self.priced(role, row) else { return bad("a deal") };
        let mut words = Wording {
            currency: cell.currency,
            ..cell.words.as_deref().cloned().unwrap_or_default()
        };
        let is_figure = cell.words.is_none() && !self.is_headed(role, Remark);
        let is_bare = is_figure && cell.currency == row::Currency::NONE;
        match cell.amount.values[0] {
            _ if cell.is_empty() || words.clarity == Clarity::Idle => return Ok(false),
            _ if is_bare && is_discount => {
                return bad("marked as a percentage or an amount (see `percentOffColumn`)");
            }
            // A number by itself may be the code of a promotion.
            _ if is_bare && (self.columns.has(SalePrice) || !self.is_headed(role, FlagOrPrice)) => {
                return Ok(false);
            }
            _ if cell.amount.is_ambiguous() => return bad("a deal"),
            amount if is_discount && is_figure => words.amount = amount,
            price => words.price = price,
        }
        self.add_words(promise, &words, &cell, draft.line);
        Ok(words.clarity != Clarity::Unknown)
    }

    fn read_discount<'a>(
        &mut self,
        row: &Cells<'a>,
        draft: &mut Draft,
        promise: &mut Promise,
    ) -> Read<'a, ()> {
        let is_turned =
            self.columns.has(DiscountKind) && is_word_for("percentage", row.text(DiscountKind));
        let roles = if is_turned { [AmountOff, PercentOff] } else { [PercentOff, AmountOff] };
        let [percent, amount] = roles.map(|role| row.cell(role));
        let unsigned = Cell { text: amount.text.trim_start_matches(MINUS), ..amount };
        let off = self.price(AmountOff, unsigned).ok_or(Unreadable(
            "bad-deal",
            "an amount",
            amount.text,
        ))?;
        if !off.amount.is_empty() {
            self.offers
                .decimal
                .rely_on(draft.line, [(off.amount, amount.text), Default::default()]);
            (promise.amount, draft.currency) = (off.amount.values, draft.currency.or(off.currency));
            promise.add_label(&self.label(AmountOff, amount.text));
        } else if !is_blank(percent.text) {
            let bad = Unreadable("bad-deal", "a percentage from 1 to 99", percent.text);
            promise.wording.percent = read_percent(percent.text).ok_or(bad)?;
            if promise.wording.percent != 0 {
                promise.add_label(&self.label(roles[0], percent.text));
            }
        }
        Ok(())
    }

    /// Adds the columns of quantities and of members' flags, and what stands around the row.
    fn read_conditions<'a>(
        &mut self,
        row: &Cells<'a>,
        draft: &mut Draft,
        promise: &mut Promise,
    ) -> Read<'a, ()> {
        let [quantity, members] = [Quantity, MemberFlag].map(|role| row.text(role));
        let count = price::read_count(quantity).ok_or(Unreadable(
            "bad-deal",
            "a whole number",
            quantity,
        ))?;
        if count > 1 && promise.wording.quantity == 0 {
            promise.wording.quantity = count.min(1_000_000);
            promise.add_label(&self.label(Quantity, quantity));
            // Tills give `2` and `5.00` for two at five, which only a dearer price gives away.
            if self.is_headed(Quantity, DealQuantity) && draft.price != [0; 2] {
                match (1..draft.price[0]).contains(&draft.regular[0]) {
                    true => promise.wording.total = draft.price[0],
                    false => promise.wording.make_vague(),
                }
            }
        }
        // A word we do not know, such as the name of a card, is safer taken as a yes. Points are not.
        let is_yes =
            flag::read(members).unwrap_or(!members.starts_with(|c: char| c.is_ascii_digit()));
        promise.wording.members_only |= is_yes;
        for (words, label) in &self.shared_conditions {
            // The row's own quantity or multi-buy is the nearer word.
            if words.members_only || promise.wording.quantity == 0 {
                promise.wording.add(words);
                promise.add_label(label);
            }
        }
        Ok(())
    }

    /// A card price is by the same weight, and for the same least quantity, as the row's own.
    fn read_member_price<'a>(
        &mut self,
        row: &Cells<'a>,
        draft: &mut Draft,
        main: &Promise,
    ) -> Read<'a, ([u64; 2], Option<Promise>)> {
        let cell = self.priced(MemberPrice, row)?;
        if cell.is_empty() {
            return Ok(([0; 2], None));
        }
        self.rely_on(draft.line, &cell);
        draft.currency = draft.currency.or(cell.currency);
        let mut words =
            Wording { members_only: true, ..cell.words.as_deref().cloned().unwrap_or_default() };
        if words.per.is_empty() {
            words.per.clone_from(&main.wording.per);
        }
        if words.quantity == 0 && main.wording.total | main.wording.reduced == 0 {
            words.quantity = main.wording.quantity;
        }
        let mut promise = Promise::default();
        self.add_words(&mut promise, &words, &cell, draft.line);
        Ok((cell.amount.values, Some(promise)))
    }

    fn add_words(&mut self, promise: &mut Promise, words: &Wording, cell: &Priced, line: u32) {
        if words.clarity == Clarity::Unknown {
            self.offers.note_unknown_words(line, cell.text);
        }
        promise.wording.add(words);
        promise.add_label(&self.label(cell.role, cell.text));
    }

    /// The list's own words for a cell. A bare figure says nothing without its header.
    fn label(&self, role: Role, text: &str) -> String {
        let has_headers = self.header_line.is_some() || self.is_growing;
        let header = self.header(role).filter(|_| has_headers && price::read(text).is_some());
        header.map_or_else(|| text.to_owned(), |header| format!("{} {text}", header.text))
    }

    /// Whether the column that plays `role` has a header that says `meaning`.
    pub(super) fn is_headed(&self, role: Role, meaning: Role) -> bool {
        self.header(role).is_some_and(|header| header.role() == Some(meaning))
    }
}

/// `25`, `25 %` or `-25%`. Below 1 and with no sign it could be a fraction, so it is unreadable.
pub(super) fn read_percent(text: &str) -> Option<u64> {
    let number = text.trim_start_matches(MINUS).trim_end_matches('%').trim();
    let percent = price::of_number(&number.replace(',', "."))?.values[0];
    let is_fraction = (1..PRICE_SCALE).contains(&percent) && !text.ends_with('%');
    (percent < ALL_PERCENT && !is_fraction).then_some(percent)
}
