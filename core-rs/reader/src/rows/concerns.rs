//! What about a table as a whole could badge too much, for too long, or at the wrong price.

use super::unknown::in_words;
use super::{Flyer, Table};
use crate::columns::Role;
use crate::error::quoted_list;
use crate::report::{Report, Rule};

impl Table {
    /// Each warning's code and message.
    pub(super) fn concerns(&self) -> Vec<(&'static str, String)> {
        let in_use = self.columns.in_use();
        let unused = |among: &dyn Fn(usize) -> bool| -> Vec<&str> {
            let is_unused = |&i: &usize| among(i) && in_use.iter().all(|&(_, used)| used != i);
            let texts = (0..self.width()).filter(is_unused).map(|i| &self.headers[i].text[..]);
            texts.filter(|text| !text.is_empty()).collect()
        };
        let rule = self.columns.rule();
        let takes_all = rule == Rule::EveryRow && self.offers.report.rows > 0;
        let has_only_skus =
            self.columns.has(Role::Sku) && !self.columns.has_any(&[Role::Name, Role::Barcode]);
        let lacks = |role| !self.columns.has(role) && !self.columns.has(Role::Period);
        let could_matter = |i: usize| {
            let claims_to = self.headers[i].role().is_some_and(Role::is_date);
            claims_to || lacks(Role::Starts) || lacks(Role::Ends)
        };
        let mut unused_dates = unused(&|i| self.surveys[i].has_dates() && could_matter(i));
        unused_dates.extend(self.dated_title.as_deref().filter(|_| lacks(Role::Ends)));
        let may_be_the_price = |i: usize| {
            let (wanted, known): (_, &[Role]) = match rule {
                Rule::Flag => ("salePrice", &[Role::SalePrice]),
                Rule::Deal if !self.columns.has(Role::Price) => ("salePrice", &[]),
                Rule::Deal
                    if self.surveys[i].role() == Some("salePrice")
                        && self.is_headed(Role::Deal, Role::FlagOrPrice) =>
                {
                    ("salePrice", &[])
                }
                Rule::Deal => ("regularPrice", &[Role::RegularPrice]),
                Rule::SalePrice => ("regularPrice", &[Role::Price, Role::RegularPrice]),
                _ => return false,
            };
            !self.columns.has_any(known)
                && self.is_unexplained(i)
                && self.surveys[i].role() == Some(wanted)
        };
        let Report { rows, offers, skipped, .. } = self.offers.report;
        let is_guessed = self.settings.options.flyer.is_none();
        let is_mostly_offers = offers >= 10 && 2 * offers >= rows;
        let may_be_flyer = match rule {
            Rule::WasPrice if is_mostly_offers || offers == 0 && !lacks(Role::Ends) => true,
            Rule::WasPrice | Rule::Deal => {
                self.looks_like_flyer && self.flyer_rows == 0 && self.flyer < Flyer::PricedRows
            }
            _ => false,
        };
        let header_if = |role, applies: bool| -> Vec<&str> {
            self.header(role).iter().filter(|_| applies).map(|header| &header.text[..]).collect()
        };
        let headed = |role, meaning| header_if(role, self.is_headed(role, meaning));
        let untaxed = |role| header_if(role, self.header(role).is_some_and(|h| h.is_untaxed));
        let by_cells = in_words(&self.guesses());
        let inferred = in_use.iter().filter(|(_, i)| self.inferred.contains(i));
        let concerns = [
            (
                "columns-guessed",
                inferred.map(|&(_, i)| &self.headers[i].text[..]).collect(),
                "The cells decided what is in columns whose headers are not wholly known:",
                " Check what each was read as.",
            ),
            (
                "duplicate-column",
                self.columns.twins(&self.headers),
                "Two columns could mean the same, and the first was used. Not used:",
                " To use another, pass its number.",
            ),
            (
                "no-old-price",
                header_if(
                    self.columns.decider(),
                    is_guessed && may_be_flyer && offers + skipped < rows,
                ),
                "This looks like a flyer, but rows are not on sale for want of a reduction under",
                " If the file holds only offers, pass `flyer=true`.",
            ),
            (
                "flyer-rows-taken",
                header_if(self.columns.decider(), is_guessed && self.flyer_rows > 0),
                "This looks like a flyer, so rows are on sale even with nothing under",
                " If they are not, pass `flyer=false`.",
            ),
            (
                "doubtful-price",
                header_if(Role::SalePrice, is_guessed && self.may_be_catalogue),
                "Few rows have a regular price, yet all are on sale for their price under",
                " If that is every product's current price, pass it as `priceColumn`.",
            ),
            (
                "doubtful-price",
                header_if(Role::Price, self.is_price_taken_as_final),
                "The discounts are odd figures, so they are taken to be already off",
                " If that is the price before them, pass it as `regularPriceColumn`.",
            ),
            (
                "doubtful-price",
                header_if(Role::PercentOff, self.is_discount_taken_as_percent),
                "Bare numbers are taken for percentages under",
                " If they are amounts, pass it as `amountOffColumn`.",
            ),
            (
                "doubtful-price",
                unused(&|i| self.unread_remarks.contains(&i)),
                "Prices do not carry the conditions in",
                " If it holds the deals, pass it as `dealColumn`.",
            ),
            (
                "doubtful-price",
                Vec::from_iter(self.in_cents.map(|i| &self.headers[i].text[..])),
                "Whole numbers that look like cents were taken as they stand, under",
                " If they are cents, pass `cents=true`.",
            ),
            (
                "dates-ignored",
                unused_dates,
                "Offers are not limited by the dates in",
                " Dates that say when they run need columns: see `startsColumn` and `endsColumn`.",
            ),
            (
                "date-without-year",
                unused(&|i| self.surveys[i].has_dates_without_year()),
                "Offers are not limited by dates that have no year, as in",
                " Add the year, or replace the list when they are over.",
            ),
            (
                "stores-guessed",
                headed(Role::Store, Role::Location),
                "Offers are shown only in the store that is named under",
                " If those are not stores, pass `storeColumn=none`.",
            ),
            (
                "doubtful-price",
                [headed(Role::Price, Role::NetPrice), headed(Role::Price, Role::UnitPrice)]
                    .concat(),
                "For want of another, the price is taken from",
                " If that is before tax or by unit, shoppers pay another: pass `priceColumn=none`.",
            ),
            (
                "doubtful-price",
                [Role::SalePrice, Role::RegularPrice].map(untaxed).concat(),
                "Shoppers may pay more, since prices seem to be before tax under",
                "",
            ),
            (
                "doubtful-price",
                headed(Role::RegularPrice, Role::RecommendedPrice),
                "The regular price is taken from a maker's recommended one,",
                " If the shop never charged it, pass `regularPriceColumn=none`.",
            ),
            (
                "doubtful-price",
                unused(&|i| may_be_the_price(i) || self.unread_reductions.contains(&i)),
                "There seem to be other prices in",
                " If they are the shop's, pass `salePriceColumn` or `regularPriceColumn`.",
            ),
            (
                "no-name-column",
                unused(&|_| has_only_skus),
                "Products are matched by SKU alone. Columns that were not recognised:",
                " If one holds their names, pass it as `nameColumn`.",
            ),
            (
                "every-row-taken",
                unused(&|_| takes_all),
                "Every row was taken to be on sale. Columns that were not recognised:",
                &format!(
                    "{by_cells} If one says what is on sale, pass it as `flagColumn` or `salePriceColumn`."
                ),
            ),
        ];
        let raised = concerns.into_iter().filter(|(_, columns, ..)| !columns.is_empty());
        raised
            .map(|(code, columns, what, fix)| {
                (code, format!("{what} {}.{fix}", quoted_list(&columns)))
            })
            .collect()
    }
}
