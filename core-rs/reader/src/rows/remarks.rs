//! A column that no header explains may put a condition on a row's price, which must not be missed.

use super::Table;
use super::by_role::Cells;
use super::header_row::SampleRow;
use super::sample::{cells, figures};
use crate::cells::wording::{self, Clarity, Mention};
use crate::cells::words::{is_aside, is_word_for};
use crate::cells::{flag, is_blank};
use crate::columns::{DEALS, Header, Role};
use crate::offers::{Draft, Ground};
use crate::report::Rule;
use crate::text::SEVERAL;
use shelftag_core::keys::is_among;

const MOST_CLAUSES: usize = 6;
const OF_PROMOTIONS: &str = "sale advert discount mechanic";

/// Earlier ones mislead more if they are missed.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Condition {
    /// `2 for`, where the row's price goes on from there.
    PriceForSeveral,
    Multibuy,
    Members,
    /// Of some kind, among words that we do not all know.
    Mentioned,
    ByWeight,
    /// Not a condition, but `now 2.95` is as bad to miss.
    OwnPrice,
}

/// Whether a condition is only one clause of its text, and which it is.
pub(super) type Said = (bool, Condition);

impl Condition {
    /// Of the whole text, or else of a clause in it.
    fn within(text: &str) -> Option<Said> {
        let clauses = text.split(['•', '·', '|', ';']).flat_map(|part| part.split(", "));
        let clauses = clauses.flat_map(|part| part.split(". ")).flat_map(|part| part.split(" - "));
        let in_clauses = || {
            let parts = clauses.take(MOST_CLAUSES).filter(|clause| clause.len() < text.len());
            parts.filter_map(Self::of).filter(|&said| said != Self::PriceForSeveral).min()
        };
        Self::of(text).map(|said| (false, said)).or_else(|| Some((true, in_clauses()?)))
    }

    /// The shortest do not count: `6x1` may be a pack, and `Nectar` a juice.
    pub fn of(text: &str) -> Option<Self> {
        let words = (text.len() <= 60).then(|| wording::read(text))??;
        // In bytes, since a few kanji say much.
        let letters: usize = text.matches(char::is_alphabetic).map(str::len).sum();
        let is_bare = words.clarity == Clarity::Clear && !words.reduces();
        // `3 for 2` may end in a price or a count.
        let is_for_several = words.quantity > 1
            || words.clarity == Clarity::Vague
                && text.starts_with(char::is_numeric)
                && !text.contains('%');
        match () {
            _ if words.awaits_total => Some(Self::PriceForSeveral),
            _ if is_for_several && letters > 2 => Some(Self::Multibuy),
            _ if is_bare && words.members_only && letters > 6 => Some(Self::Members),
            _ if is_bare && is_among(&words.per, "kg lb 100g") => Some(Self::ByWeight),
            _ => None,
        }
    }
}

/// What a column is kept for, by the words in its header and the multi-buys in its cells.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Purpose {
    Unknown,
    Remarks,
    Promotions,
}

impl Purpose {
    fn of(header: &Header, has_multibuys: bool) -> Self {
        match header.hints() {
            hints if hints.has(OF_PROMOTIONS) && !hints.has("cost other") => Self::Promotions,
            hints if has_multibuys || hints.has("remark label") || hints.has(OF_PROMOTIONS) => {
                Self::Remarks
            }
            _ => Self::Unknown,
        }
    }
}

impl Table {
    pub(super) fn find_remarks(&mut self, data: &[SampleRow]) {
        use Condition::*;
        // A rebuild is handed the remarks as a second deal.
        let pinned =
            self.columns.of(Role::SecondDeal).filter(|_| !self.is_chosen(Role::SecondDeal));
        let with_units =
            Vec::from_iter((0..self.width()).filter(|&i| self.headers[i].takes_a_unit()));
        let mut found = Vec::new();
        for i in 0..self.width() {
            let header = &self.headers[i];
            let is_unit = header.role() == Some(Role::Unit);
            let is_open = header.role().is_none_or(|role| role.is_price() || role == Role::Name)
                && !is_aside(&header.text)
                && (!self.columns.is_used(i) || pinned == Some(i));
            // A column of prices with a multi-buy among them must be left to be refused.
            let is_of_figures =
                2 * figures(data, i).filter(|&figure| figure != 0).count() > data.len();
            let may_be_prices =
                header.role().is_none() && self.columns.rule() == Rule::EveryRow && is_of_figures;
            if !is_open && !is_unit || may_be_prices {
                continue;
            }
            // Elsewhere than before a price, `12/` is the size of a case.
            let is_before_price = header.mentions("price");
            let texts = cells(data, i).filter(|text| is_before_price || !text.ends_with('/'));
            let is_name = header.role() == Some(Role::Name);
            let is_multibuy = |text| self.condition(text) == Some((false, Multibuy));
            let has_multibuys = !is_name && texts.clone().any(is_multibuy);
            let purpose = Purpose::of(&self.headers[i], has_multibuys);
            let said = Vec::from_iter(texts.filter_map(|text| self.remark(text, purpose)));
            // A weight on most rows, or among litres or by a price per unit, is for comparing packs.
            let is_for_comparing = self.has_unknown_unit_price
                || with_units.iter().any(|&other| other != i)
                || 2 * said.iter().filter(|(is_clause, _)| !is_clause).count() > data.len()
                || said.iter().any(|&(_, said)| said == ByWeight)
                    && cells(data, i).any(|text| self.wording(text).is_some_and(|w| w.per == "l"));
            let counts = |&(_, condition): &Said| match condition {
                PriceForSeveral => true,
                Multibuy | Members | Mentioned => is_open,
                OwnPrice => {
                    is_open
                        && !self.columns.has(Role::SalePrice)
                        && self.columns.rule() != Rule::WasPrice
                }
                ByWeight => is_open && !is_for_comparing,
            };
            // A column that is kept for conditions misses fewer than a description or a price does.
            found.extend(
                said.into_iter()
                    .filter(counts)
                    .min()
                    .map(|said| ((is_name || is_of_figures, said), i, purpose)),
            );
        }
        let nests_promotions = |&i: &usize| {
            (self.headers[i].mentions("promo")
                || is_word_for("key of promotions", &self.headers[i].text))
                && cells(data, i).any(|text| text == SEVERAL)
        };
        let nested = Vec::from_iter((0..self.width()).filter(nests_promotions));
        self.has_unread_promotions = !nested.is_empty();
        self.unread_remarks = found.iter().map(|&(_, i, _)| i).chain(nested).collect();
        if let Some((_, i, purpose)) = found.into_iter().min_by_key(|&(said, i, _)| (said, i)) {
            self.remarks_are_for = purpose;
            self.reclaim(i, Some(Role::Remark));
        }
    }

    /// A remark qualifies an offer. A multi-buy also makes one, in place of today's price, under a
    /// header that speaks of promotions, or in a list that is more offer sheet than catalogue.
    pub(super) fn does_remark_apply(&mut self, text: &str, row: &Cells, draft: &Draft) -> bool {
        let is_offer = draft.is_reduced(draft.price[0], draft.regular[0])
            || DEALS.into_iter().any(|role| flag::read(row.text(role)) != Some(false));
        let lacks_price = self.columns.rule() == Rule::WasPrice
            && is_blank(row.text(Role::Price))
            && draft.regular != [0; 2];
        let purpose = self.remarks_are_for;
        let expects_offers = purpose == Purpose::Promotions || self.percent_offered >= 20;
        // Looking for mentions is slow, and most rows of a catalogue have no use for one.
        let searched =
            if is_offer || lacks_price || expects_offers { purpose } else { Purpose::Unknown };
        match self.remark(text, searched) {
            None => false,
            Some((_, Condition::PriceForSeveral)) => true,
            Some((_, Condition::Multibuy)) if !is_offer && !lacks_price => {
                let is_understood = |table: &mut Self| {
                    table.wording(text).is_some_and(|words| words.clarity != Clarity::Unknown)
                };
                expects_offers
                    && (purpose == Purpose::Promotions || is_understood(self))
                    && self.mention(text) == Some(Mention::Multibuy)
            }
            Some((_, Condition::Multibuy)) => true,
            Some((_, Condition::OwnPrice)) => {
                let own = self.wording(text).map_or(0, |words| words.price);
                let shelf = draft.regular[0].max(draft.price[0]);
                draft.ground == Ground::Said
                    && (draft.is_plain || draft.price == [0; 2])
                    && (shelf / 3..shelf).contains(&own)
            }
            Some(_) => is_offer,
        }
    }

    /// In a column that is kept for remarks, a condition need only be mentioned.
    fn remark(&mut self, text: &str, purpose: Purpose) -> Option<Said> {
        let is_for_remarks = purpose != Purpose::Unknown;
        self.condition(text).or_else(|| match is_for_remarks.then(|| self.mention(text))?? {
            Mention::Multibuy => Some((true, Condition::Multibuy)),
            Mention::Proviso => Some((true, Condition::Mentioned)),
            Mention::Price => Some((false, Condition::OwnPrice)),
        })
    }

    pub(super) fn mention(&mut self, text: &str) -> Option<Mention> {
        *self.mentions.read(text, Mention::within)
    }

    pub(super) fn condition(&mut self, text: &str) -> Option<Said> {
        *self.conditions.read(text, Condition::within)
    }
}
