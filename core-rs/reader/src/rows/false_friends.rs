//! Columns whose cells are not what their headers say.

use super::Table;
use super::deals::MOST_IN_A_DEAL;
use super::figures::is_below;
use super::header_row::SampleRow;
use super::sample::{cells, figures};
use crate::cells::words::is_word_for;
use crate::cells::{flag, period, price};
use crate::columns::{Header, Role};
use shelftag_core::keys::{plain_words, tokens};
use shelftag_core::row::PRICE_SCALE;

impl Table {
    pub(super) fn drop_false_friends(&mut self, data: &[SampleRow]) {
        (0..self.width()).for_each(|i| self.check_loose_price(data, i));
        (0..self.width()).for_each(|i| self.check_loose_date(data, i));
        self.check_start(data);
        self.check_unit_price(data);
        self.check_deal_quantity(data);
        self.check_for_sale(data);
        self.check_member_flag(data);
        self.check_compare_price(data);
        self.check_shop_prices();
        let names = self.headers.iter().filter(|header| header.role() == Some(Role::Name)).count();
        for role in [Role::Name, Role::Store, Role::Ends, Role::Period] {
            let Some(i) = self.columns.of(role) else { continue };
            let mut cells = cells(data, i);
            let is_false = match role {
                // Beside a `Description`, an `Item` column may hold the till's numbers.
                Role::Name => {
                    names > 1 && 2 * cells.filter(|text| is_code(text)).count() >= data.len().max(1)
                }
                // In some feeds `store` says whether a product can be bought in one.
                Role::Store => cells.any(|text| {
                    matches!(text, "true" | "false")
                        || self.is_headed(role, Role::Location) && is_place_in_store(text)
                }),
                // And `tot` or `bis`, whether a discount is "up to" so much.
                Role::Ends => {
                    cells.clone().any(|text| text == "true") && !cells.any(period::is_date)
                }
                // Flyers print their week with no year, and would lose every row to it.
                // Beside a start and an end, a period may be only a code.
                _ => {
                    let is_spare = self.columns.has(Role::Starts) && self.columns.has(Role::Ends);
                    (is_spare || cells.clone().any(period::lacks_year))
                        && !cells.any(period::is_date)
                }
            };
            if is_false {
                self.reclaim(i, None);
            }
        }
    }

    /// Dutch `Van` is over an old price as often as a first day.
    fn check_start(&mut self, data: &[SampleRow]) {
        let is_van = |&i: &usize| self.headers[i].text.eq_ignore_ascii_case("van");
        let Some(i) = self.columns.of(Role::Starts).filter(is_van) else { return };
        let has_cents = |text: &str| text.contains(['.', ',']) && is_small_figure(text);
        // `27.07` may be a day.
        let may_be_day = |text: &str| period::lacks_year(&format!("{text}."));
        let prices = cells(data, i).filter(|text| has_cents(text));
        if 2 * prices.clone().count() > data.len() && !prices.clone().all(may_be_day) {
            self.reclaim(i, Some(Role::RegularPrice));
        }
    }

    /// `Sale start week` holds numbers.
    fn check_loose_date(&mut self, data: &[SampleRow], column: usize) {
        let header = &self.headers[column];
        if header.role().is_some_and(Role::is_date)
            && header.is_read_loosely()
            && cells(data, column).any(is_small_figure)
            && !cells(data, column).any(period::is_date)
        {
            self.reclaim(column, None);
        }
    }

    /// `Per lb` under `Price per unit` is what the price itself is for.
    fn check_unit_price(&mut self, data: &[SampleRow]) {
        let found = self.headers.iter().position(|header| header.role() == Some(Role::UnitPrice));
        let Some(i) = found.filter(|&i| figures(data, i).all(|figure| figure == 0)) else { return };
        if cells(data, i).any(|text| self.wording(text).is_some_and(|words| words.reduces())) {
            // Beside the figures under `Special`, `$1.50 per 100 g` is for comparing packs.
            let has_figures = |own| figures(data, own).any(|figure| figure > PRICE_SCALE);
            if self.columns.of(Role::FlagOrPrice).is_some_and(has_figures) {
                self.reclaim(i, Some(Role::Ignored));
            }
        } else if cells(data, i).any(|text| self.condition(text).is_some()) {
            self.reclaim(i, None);
        }
    }

    /// `Promo qty` may be how many were ordered for it.
    fn check_deal_quantity(&mut self, data: &[SampleRow]) {
        let is_loose = |&i: &usize| self.headers[i].is_read_loosely();
        let Some(i) = self.columns.of(Role::Quantity).filter(is_loose) else { return };
        let is_no_count =
            |text: &str| price::read_count(text).is_none_or(|count| count > MOST_IN_A_DEAL);
        // Plain offers have a count of 1, or none.
        let is_stock = cells(data, i).any(is_no_count)
            || cells(data, i).all(|text| price::read_count(text) > Some(1));
        if self.is_headed(Role::Quantity, Role::DealQuantity) && is_stock {
            self.reclaim(i, None);
        }
    }

    /// `With card` may be over prices.
    fn check_member_flag(&mut self, data: &[SampleRow]) {
        let of = |role| self.columns.of(role);
        let Some((i, price)) = of(Role::MemberFlag).zip(of(Role::RegularPrice).or(of(Role::Price)))
        else {
            return;
        };
        let is_price = |text: &str| text.contains(['.', ',']) && flag::read(text).is_none();
        let is_open =
            !self.columns.has(Role::MemberPrice) && self.settings.options.known_columns.is_none();
        if is_open && cells(data, i).any(is_price) && is_below(data, i, price) {
            self.reclaim(i, Some(Role::MemberPrice));
        }
    }

    /// `isForSale` on every row, beside sale prices on few, says only that a product can be bought.
    fn check_for_sale(&mut self, data: &[SampleRow]) {
        let is_for_sale = |&i: &usize| self.headers[i].mentions("forsale for_sale");
        let Some(i) = self.columns.of(Role::Flag).filter(is_for_sale) else { return };
        let Some(sale) = self.columns.of(Role::SalePrice) else { return };
        let said = cells(data, i).filter(|text| flag::read(text) == Some(true)).count();
        if said > 2 * figures(data, sale).filter(|&figure| figure != 0).count()
            && 10 * said >= 9 * data.len()
        {
            self.reclaim(i, None);
        }
    }

    /// Beside its own `comparePriceUnit`, or often below the price, a `comparePrice` compares packs.
    fn check_compare_price(&mut self, data: &[SampleRow]) {
        let Some(i) = self.columns.of(Role::RegularPrice) else { return };
        let own = self.headers[i].text.to_ascii_lowercase();
        let is_its_unit = |header: &Header| {
            let text = header.text.to_ascii_lowercase();
            text.strip_prefix(&own).is_some_and(|rest| rest.trim_matches([' ', '_']) == "unit")
        };
        let prices =
            self.columns.of(Role::Price).into_iter().flat_map(|price| figures(data, price));
        let below =
            figures(data, i).zip(prices).filter(|&(own, price)| (1..price).contains(&own)).count();
        // With nothing else to say what is on sale, every row would be.
        let is_decided = self.columns.has_deals() || self.columns.has(Role::Flag);
        let is_often_below =
            own == "compareprice" && is_decided && below >= 2 && 5 * below >= data.len();
        if own.starts_with("compare") && (is_often_below || self.headers.iter().any(is_its_unit)) {
            self.reclaim(i, Some(Role::UnitPrice));
        }
    }

    /// Other headers show whose export this is, and so what its prices mean.
    fn check_shop_prices(&mut self) {
        use Role::*;
        let only_flags = self.columns.has(Flag)
            && !self.columns.has_deals()
            && !self.columns.has_any(&[SalePrice, RegularPrice]);
        let meanings = [
            // Odoo's list price is then what shoppers pay.
            ("compare_list_price", "list_price", Price),
            // PrestaShop's is before tax, and before a reduction that is kept elsewhere.
            ("id_tax_rules_group", "price", if only_flags { Ignored } else { NetPrice }),
        ];
        // Its `On sale (0/1)` only shows a banner, and a reduction applies without it.
        let is_banner = |&i: &usize| self.headers[i].text.ends_with("(0/1)");
        if let Some(i) = self.columns.of(Flag).filter(is_banner)
            && self.columns.has(AmountOff)
            && !self.columns.has(Deal)
        {
            self.reclaim(i, Some(Deal));
        }
        for (sign, header, role) in meanings {
            let find = |text: &str| self.headers.iter().position(|header| header.text == text);
            if let Some(i) = find(sign).and(find(header)) {
                self.reclaim(i, Some(role));
            }
        }
    }

    /// `price_reduced` may say yes or no, and `base_price_text` may be `1 kg = 6.73`.
    fn check_loose_price(&mut self, data: &[SampleRow], column: usize) {
        let header = &self.headers[column];
        let Some(role) = header.role().filter(|role| role.is_price()) else { return };
        if !header.is_read_loosely() {
            // `Price incl. VAT` may only say whether another price includes it.
            let is_word =
                |text: &str| text.contains(char::is_alphabetic) && flag::read(text).is_some();
            if role == Role::Price && !data.is_empty() && cells(data, column).all(is_word) {
                self.reclaim(column, None);
            }
            // And `Sale price?` whether there is one.
            let says_yes = || cells(data, column).any(|text| flag::read(text) == Some(true));
            if role == Role::SalePrice && says_yes() && cells(data, column).all(is_word) {
                self.reclaim(column, Some(Role::Flag));
            }
            return;
        }
        let is_price = |text: &&str| match role {
            _ if price::read(text).is_some() => true,
            Role::RegularPrice => self.old_price_in_words(text).is_some(),
            _ => self.wording(text).is_some_and(|words| words.reduces()),
        };
        let filled = cells(data, column).filter(|text| flag::read(text) != Some(false));
        if 2 * filled.clone().filter(is_price).count() < filled.clone().count() {
            let is_flag =
                role == Role::SalePrice && filled.clone().all(|t| flag::read(t).is_some());
            self.reclaim(column, is_flag.then_some(Role::Flag));
        }
    }
}

/// Too small to be a date written as a number.
fn is_small_figure(text: &str) -> bool {
    (1..10_000 * PRICE_SCALE).contains(&price::figure(text))
}

/// `10023` or `SKU-7`.
fn is_code(text: &str) -> bool {
    text.contains(|c: char| c.is_ascii_digit())
        && !text.contains(|c: char| c == ' ' || c.is_lowercase())
}

fn is_place_in_store(text: &str) -> bool {
    tokens(&plain_words(text)).any(|word| is_word_for("place in store", word))
}
