use super::Product;
use super::draft::{Choices, Draft, Ground, Outcome};
use super::spread::Spread;
use crate::error::shorten;
use crate::report::{PreviewDeal, PreviewRow, Report, moment};
use shelftag_core::keys::{NO_KEY, reference_key};
use shelftag_core::row::{Deal, PRICE_SCALE};

const OFFERS: usize = 6;
const OTHERS: usize = 2;
/// Past this line, a row is not worked out merely in the hope that it is no offer.
const SEARCHED_LINES: u32 = 1000;

/// Rows as they were understood: the first few on sale and the first few that are not, for the
/// grocer to check, and offers from all over the file, for an audit.
pub struct Preview {
    offers: Vec<(PreviewRow, Draft)>,
    others: Vec<PreviewRow>,
    sample: Spread<(PreviewRow, Draft)>,
}

impl Preview {
    pub fn new(sample_size: usize) -> Self {
        Self { offers: Vec::new(), others: Vec::new(), sample: Spread::of(sample_size) }
    }

    #[inline]
    pub fn wants_offers(&self) -> bool {
        self.offers.len() < OFFERS || self.sample.is_wanted()
    }

    #[inline(always)]
    pub fn add(&mut self, product: Product, draft: &Draft) {
        let wants_offer = self.wants_offers() && draft.ground != Ground::None;
        let may_be_other = draft.ground == Ground::None
            || draft.ground != Ground::Said && draft.line <= SEARCHED_LINES;
        let wants_other = self.others.len() < OTHERS && may_be_other;
        if !product.is_skipped && (wants_offer || wants_other) {
            self.consider(product, draft);
        }
    }

    #[inline(never)]
    fn consider(&mut self, product: Product, draft: &Draft) {
        let is_offer =
            |choice| draft.resolve([Some(choice); 2]).is_some_and(|r| r.outcome == Outcome::OnSale);
        let has_code = !product.barcode.is_empty() || !product.sku.is_empty();
        let has_name = || {
            product.name.contains(char::is_alphanumeric) || reference_key(product.name) != NO_KEY
        };
        let kept = || (row(draft.line, product), draft.clone());
        if !is_offer(0) && !is_offer(1) {
            self.others.extend((self.others.len() < OTHERS).then(|| row(draft.line, product)));
        } else if has_code || has_name() {
            self.offers.extend((self.offers.len() < OFFERS).then(kept));
            self.sample.add(kept);
        }
    }

    pub fn finish(self, choices: Choices, report: &mut Report) {
        let resolved = |(row, draft)| with_offer(row, &draft, choices);
        report.preview =
            self.others.into_iter().chain(self.offers.into_iter().map(resolved)).collect();
        report.preview.sort_by_key(|row| row.line);
        report.sample = self.sample.finish().map(resolved).filter(|row| row.on_sale).collect();
    }
}

fn with_offer(row: PreviewRow, draft: &Draft, choices: Choices) -> PreviewRow {
    let resolved = draft.resolve(choices.map(|choice| choice.or(Some(0))));
    let Some(offer) = resolved.filter(|offer| offer.outcome == Outcome::OnSale) else { return row };
    let terms = offer.terms.as_shown();
    PreviewRow {
        on_sale: true,
        price: money(terms.price),
        regular_price: money(terms.regular_price),
        prior_price: money(terms.prior_price),
        deals: Deal::read_all(&offer.deals).map(deal).collect(),
        starts_at: moment(terms.starts_at),
        ends_at: moment(terms.ends_at),
        ..row
    }
}

fn row(line: u32, Product { name, barcode, sku, size, store, .. }: Product) -> PreviewRow {
    let [name, barcode, sku, size, store] = [name, barcode, sku, size, store].map(shown);
    PreviewRow { line, name, barcode, sku, size, store, ..Default::default() }
}

fn deal(deal: Deal) -> PreviewDeal {
    PreviewDeal {
        label: deal.label.to_owned(),
        quantity: Some(deal.quantity).filter(|&quantity| quantity != 0),
        each_price: money(deal.each_price),
        per: shown(deal.per),
        percent_off: money(deal.percent_off),
        amount_off: money(deal.amount_off),
        members_only: deal.members_only,
    }
}

fn shown(text: &str) -> Option<String> {
    (!text.is_empty()).then(|| shorten(text, 200))
}

fn money(units: u64) -> Option<f64> {
    (units != 0).then(|| units as f64 / PRICE_SCALE as f64)
}
