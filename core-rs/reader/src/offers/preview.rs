use super::Product;
use super::draft::{Choices, Draft, Resolved};
use crate::error::shorten;
use crate::report::PreviewRow;
use shelftag_core::index::PRICE_SCALE;

const OFFERS: usize = 6;
const OTHERS: usize = 2;

/// The first few rows on sale and the first few that are not, for the grocer to check.
#[derive(Default)]
pub struct Preview {
    offers: Vec<(PreviewRow, Draft)>,
    others: Vec<PreviewRow>,
}

impl Preview {
    #[inline]
    pub fn wants_offers(&self) -> bool {
        self.offers.len() < OFFERS
    }

    pub fn add_offer(&mut self, product: Product, draft: Draft) {
        self.offers.push((row(draft.line, product), draft));
    }

    #[inline]
    pub fn add_other(&mut self, line: u32, product: Product) {
        if self.others.len() < OTHERS {
            self.others.push(row(line, product));
        }
    }

    pub fn finish(self, choices: Choices) -> Vec<PreviewRow> {
        let money = |units: u64| (units != 0).then(|| units as f64 / PRICE_SCALE as f64);
        let moment = |millis: u64| {
            let instant = jiff::Timestamp::from_millisecond(millis as i64).ok();
            instant.filter(|_| millis != 0).map(|instant| format!("{instant:.3}"))
        };
        let mut rows = self.others;
        rows.extend(self.offers.into_iter().map(|(row, draft)| match draft.resolve(choices) {
            Resolved::Offer(terms) => PreviewRow {
                on_sale: true,
                price: money(terms.price),
                regular_price: money(terms.regular_price),
                starts_at: moment(terms.starts_at),
                ends_at: moment(terms.ends_at),
                ..row
            },
            _ => row,
        }));
        rows.sort_by_key(|row| row.line);
        rows
    }
}

fn row(line: u32, product: Product) -> PreviewRow {
    let shown = |text: &str| (!text.is_empty()).then(|| shorten(text, 200));
    PreviewRow {
        line,
        name: shown(product.name),
        barcode: shown(product.barcode),
        ..Default::default()
    }
}
