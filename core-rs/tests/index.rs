use fastrand::Rng;
use shelftag_core::build::{Budget, IndexBuilder, Keys, Step};
use shelftag_core::index::{Shard, ShardError};
use shelftag_core::join::Index;
use shelftag_core::keys::{Key, NO_KEY};
use shelftag_core::row::{Deal, Row, Terms};
use shelftag_core::rules::{Item, Reason};

#[derive(Clone, Copy, Default)]
struct Offer {
    store: Key,
    name: Key,
    terms: Terms,
}

fn shards_of(offers: &[Offer], shard_bytes: usize) -> (u32, Vec<Vec<u8>>) {
    let mut builder = IndexBuilder::new(Budget { index_bytes: 1 << 30, memory_bytes: 1 << 30 });
    let mut deals = Vec::new();
    Deal { label: "é", ..Deal::default() }.write(&mut deals);
    for &Offer { store, name, terms } in offers {
        let store = builder.store(store, "A store").unwrap();
        let deals = if terms.price == 250 { &deals[..] } else { &[] };
        builder.add(
            1,
            store,
            Keys { name, ..Keys::default() },
            &Row { terms, deals, ..Row::default() },
        );
    }
    let (mut steps, mut shards) = (builder.finish(shard_bytes, 7), Vec::new());
    loop {
        match steps.step() {
            Step::Working => {}
            Step::Shard(number, bytes) => shards.push((number, bytes)),
            Step::Done(findings) => {
                shards.sort();
                assert!(shards.iter().map(|shard| shard.0).eq(0..shards.len()));
                return (findings.unwrap().shard_bits, shards.into_iter().map(|s| s.1).collect());
            }
        }
    }
}

/// The lowest price in force in the store, or else for every store.
fn naive(offers: &[Offer], store: Key, name: Key, now: u64) -> Option<u64> {
    let lowest = |store| {
        let found =
            offers.iter().filter(|o| (o.store, o.name) == (store, name) && o.terms.cover(now));
        found.map(|offer| offer.terms.price).min_by_key(|&price| (price == 0, price))
    };
    lowest(store).or_else(|| lowest(NO_KEY))
}

fn random_offers(rng: &mut Rng, count: usize, products: usize, stores: usize) -> Vec<Offer> {
    let names: Vec<u64> = (0..products).map(|_| rng.u64(2..)).collect();
    let stores: Vec<u64> =
        (0..=stores).map(|i| if i == 0 { NO_KEY } else { rng.u64(2..) }).collect();
    let offer = |_| {
        let mut maybe = |values: &[u64]| if rng.bool() { *rng.choice(values).unwrap() } else { 0 };
        let terms = Terms {
            price: maybe(&[100, 250, Terms::MAX]),
            prior_price: maybe(&[Terms::MAX]),
            starts_at: maybe(&[10, 20, 30]),
            ends_at: maybe(&[20, 40, Terms::MAX]),
            ..Terms::default()
        };
        // The first stores are large, and the last tiny.
        let among = rng.usize(1..=stores.len());
        Offer { store: stores[rng.usize(..among)], name: *rng.choice(&names).unwrap(), terms }
    };
    (0..count).map(offer).collect()
}

#[test]
fn the_join_agrees_with_a_plain_scan_at_every_size_of_shard() {
    let mut rng = Rng::with_seed(3);
    for (count, products, stores, shard_bytes) in [
        (0, 1, 0, 64),
        (900, 3, 0, 4096),
        (3000, 900, 0, 64),
        (3000, 200, 40, 2048),
        (3000, 900, 5, 1 << 20),
    ] {
        let offers = random_offers(&mut rng, count, products, stores);
        let (bits, shards) = shards_of(&offers, shard_bytes);
        let mut index = Index::new(bits, 7, stores > 0);
        shards.into_iter().enumerate().for_each(|(n, shard)| index.load(n, shard).unwrap());
        let mut pick = || rng.choice(&offers).copied().unwrap_or_default();
        for now in [5, 10, 20, 45].repeat(10) {
            let store = pick().store;
            let items: Vec<_> =
                (0..50).map(|_| Item { name: pick().name, ..Item::default() }).collect();
            for (item, verdict) in
                items.iter().zip(index.join(items.clone(), store, now).unwrap().verdicts)
            {
                let found = (verdict.reason == Reason::OnSale).then_some(verdict.terms.price);
                assert_eq!(found, naive(&offers, store, item.name, now));
            }
        }
    }
}

#[test]
fn any_changed_byte_is_noticed() {
    let (_, shards) = shards_of(&random_offers(&mut Rng::with_seed(4), 40, 20, 0), 1 << 20);
    for at in 0..shards[0].len() {
        let mut bytes = shards[0].clone();
        bytes[at] ^= 0x10;
        assert!(Shard::open(bytes, 7, 0).is_err(), "byte {at}");
    }
}

/// Damage with the checksum put right, so that it reaches the layout checks. `FUZZ_ROUNDS` and
/// `FUZZ_SEED` lengthen and vary the run.
#[test]
fn fuzzed_shards_are_refused_or_searched_without_a_panic() {
    let setting = |name, usual| std::env::var(name).map_or(usual, |text| text.parse().unwrap());
    let mut rng = Rng::with_seed(setting("FUZZ_SEED", 1));
    let offers = random_offers(&mut rng, 60, 30, 0);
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
        let mut index = Index::new(0, 7, false);
        let opened = index.load(0, bytes);
        outcomes[usize::from(opened.is_ok())] += 1;
        let items =
            offers.iter().map(|offer| Item { name: offer.name, price: 9, ..Item::default() });
        match opened {
            Ok(()) => assert!(index.join(items, NO_KEY, 15).is_ok()),
            Err(error) => assert_eq!(error, ShardError::Layout),
        }
    }
    assert!(outcomes.iter().all(|&count| count > 0));
}
