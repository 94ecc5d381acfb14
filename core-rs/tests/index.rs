use fastrand::Rng;
use shelftag_core::index::{IndexBuilder, Offer, Shard, ShardError, Terms};
use shelftag_core::join::{Index, Item, Outcome};
use shelftag_core::keys::NO_KEY;

fn shards_of(offers: &[Offer], shard_bytes: usize) -> (u32, Vec<Vec<u8>>) {
    let mut builder = IndexBuilder::default();
    offers.iter().for_each(|&offer| builder.add(offer));
    let mut shards = builder.finish(shard_bytes, 7);
    (shards.bits(), std::iter::from_fn(|| shards.next_shard().map(<[u8]>::to_vec)).collect())
}

/// The design's matching rules, over a plain list.
fn naive(offers: &[Offer], item: &Item, now: u64) -> Option<(Outcome, u64)> {
    let in_force = |t: &Terms| t.starts_at <= now && (t.ends_at == 0 || now < t.ends_at);
    let lowest = |matches: &dyn Fn(&Offer) -> bool| {
        let found = offers.iter().filter(|offer| matches(offer) && in_force(&offer.terms));
        found.map(|offer| offer.terms.price).min_by_key(|&price| (price == 0, price))
    };
    let by_barcode = lowest(&|offer| item.barcode != NO_KEY && offer.barcode == item.barcode);
    let by_name = lowest(&|offer| {
        let either_lacks_barcode = item.barcode == NO_KEY || offer.barcode == NO_KEY;
        item.name != NO_KEY && offer.name == item.name && either_lacks_barcode
    });
    (by_barcode.map(|price| (Outcome::OnSaleByBarcode, price)))
        .or(by_name.map(|price| (Outcome::OnSaleByName, price)))
}

fn random_offers(rng: &mut Rng, count: usize, products: usize) -> Vec<Offer> {
    let keys: Vec<u64> = (0..2 * products).map(|_| rng.u64(2..)).collect();
    let (names, barcodes) = keys.split_at(products);
    let mut maybe = |values: &[u64]| if rng.bool() { *rng.choice(values).unwrap() } else { 0 };
    let offer = |_| Offer {
        name: maybe(names),
        barcode: maybe(barcodes),
        terms: Terms {
            price: maybe(&[100, 250, Terms::MAX]),
            regular_price: maybe(&[Terms::MAX]),
            starts_at: maybe(&[10, 20, 30]),
            ends_at: maybe(&[20, 40, Terms::MAX]),
        },
    };
    (0..count).map(offer).collect()
}

#[test]
fn the_join_agrees_with_a_plain_scan_at_every_size_of_shard() {
    let mut rng = Rng::with_seed(3);
    for (count, products, shard_bytes) in
        [(0, 1, 64), (900, 3, 4096), (3000, 900, 64), (3000, 900, 1 << 20)]
    {
        let offers = random_offers(&mut rng, count, products);
        let (bits, shards) = shards_of(&offers, shard_bytes);
        let mut index = Index::new(bits, 7);
        shards.into_iter().enumerate().for_each(|(n, shard)| index.load(n, shard).unwrap());
        let mut pick = || rng.choice(&offers).copied().unwrap_or_default();
        let items: Vec<Item> =
            (0..300).map(|_| Item { name: pick().name, barcode: pick().barcode }).collect();
        for now in [5, 10, 20, 45] {
            for (item, verdict) in items.iter().zip(index.join(&items, now).unwrap().verdicts) {
                let is_on_sale = verdict.outcome <= Outcome::OnSaleByName;
                let found = is_on_sale.then_some((verdict.outcome, verdict.terms.price));
                assert_eq!(found, naive(&offers, item, now));
            }
        }
    }
}

#[test]
fn any_changed_byte_is_noticed() {
    let (_, shards) = shards_of(&random_offers(&mut Rng::with_seed(4), 40, 20), 1 << 20);
    for at in 0..shards[0].len() {
        let mut bytes = shards[0].clone();
        bytes[at] ^= 0x10;
        assert!(Shard::open(bytes, 7, 0, 0).is_err(), "byte {at}");
    }
}

/// Damage with the checksum put right, so that it reaches the layout checks. `FUZZ_ROUNDS` and
/// `FUZZ_SEED` lengthen and vary the run.
#[test]
fn fuzzed_shards_are_refused_or_searched_without_a_panic() {
    let setting = |name, usual| std::env::var(name).map_or(usual, |text| text.parse().unwrap());
    let mut rng = Rng::with_seed(setting("FUZZ_SEED", 1));
    let offers = random_offers(&mut rng, 60, 30);
    let (_, shards) = shards_of(&offers, 1 << 20);
    let mut outcomes = [0; 2];
    for _ in 0..10 * setting("FUZZ_ROUNDS", 2000) {
        let mut bytes = shards[0].clone();
        bytes.truncate(if rng.u8(..8) == 0 { rng.usize(20..bytes.len()) } else { bytes.len() });
        for _ in 0..rng.u8(1..4) {
            let at = rng.usize(4..bytes.len() / 4) * 4;
            bytes[at..at + 4].copy_from_slice(&(rng.u32(..) >> rng.u32(..32)).to_le_bytes());
        }
        let (length, sum) = (bytes.len() as u32, xxhash_rust::xxh64::xxh64(&bytes[16..], 7 << 32));
        bytes[..4].copy_from_slice(&length.to_le_bytes());
        bytes[8..16].copy_from_slice(&sum.to_le_bytes());
        let opened = Shard::open(bytes, 7, 0, 0);
        outcomes[usize::from(opened.is_ok())] += 1;
        match opened {
            Ok(shard) => offers.iter().for_each(|offer| shard.find(offer.name, |_, _| {})),
            Err(error) => assert_eq!(error, ShardError::Layout),
        }
    }
    assert!(outcomes.iter().all(|&count| count > 0));
}
