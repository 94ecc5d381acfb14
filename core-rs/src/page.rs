//! A page of a catalogue, from text to the numbers that the join compares. That is most of a join's
//! work and depends on no list, so the caller keeps the numbers with the page.

use crate::keys::{Key, NO_KEY, NameKeyer, other_spellings, sku_key};
use crate::row::{Barcode, Currency, PRICE_SCALE, Size};
use crate::rules::Item;

/// Appends the numbers of a page, which is a line for each name and a line of details for each.
pub fn key_page(names: &str, details: &str, keyer: &mut NameKeyer, out: &mut Vec<u64>) {
    let (mut others, mut places) = (String::with_capacity(2 * names.len()), Vec::new());
    let lines = names.split('\n').zip(details.split('\n'));
    for (name, (text, line)) in keys_of(names, keyer).into_iter().zip(lines) {
        let mut fields = line.split('\t');
        let [barcode, price, currency, size, sku] =
            std::array::from_fn(|_| fields.next().unwrap_or_default());
        out.extend([
            name,
            Barcode::read(barcode).unwrap_or_default().0,
            sku_key(sku),
            Size::read(size).0,
            price.parse().map_or(0, |price: f64| (price * PRICE_SCALE as f64).round() as u64),
            Currency::read(currency).0,
            0,
        ]);
        let count_at = out.len() - 1;
        let mut add = |pieces: &[&str]| {
            others.extend(pieces.iter().copied().chain(["\n"]));
            places.push(out.len());
            out.push(NO_KEY);
            out[count_at] += 1;
        };
        if name != NO_KEY && !size.is_empty() {
            add(&[text, " ", size]);
        }
        other_spellings(text, &mut add);
    }
    places.into_iter().zip(keys_of(&others, keyer)).for_each(|(at, key)| out[at] = key);
}

/// The items of what [`key_page`] wrote.
pub fn items_of(mut numbers: &[u64]) -> impl Iterator<Item = Item<'_>> {
    std::iter::from_fn(move || {
        let (&[name, barcode, sku, size, price, currency, others], rest) =
            numbers.split_first_chunk()?;
        let other_names;
        (other_names, numbers) = rest.split_at(others as usize);
        let (barcode, size, currency) = (Barcode(barcode), Size(size), Currency(currency));
        Some(Item { name, other_names, barcode, sku, size, price, currency })
    })
}

/// A few kilobytes at a time, since the keyer's buffers grow to fit and never shrink.
fn keys_of(mut lines: &str, keyer: &mut NameKeyer) -> Vec<Key> {
    let mut keys = Vec::new();
    while !lines.is_empty() {
        let after_line = lines.bytes().skip(8192).position(|byte| byte == b'\n');
        let some;
        (some, lines) = lines.split_at(after_line.map_or(lines.len(), |at| 8192 + at + 1));
        keys.extend(keyer.keys(some));
    }
    keys
}
