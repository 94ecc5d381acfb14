/// Prices are whole ten-thousandths of the currency's unit.
pub const PRICE_SCALE: u64 = 10_000;

/// What an offer promises, and when. Each field is stored in 48 bits, and zero means "not given".
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Terms {
    pub price: u64,
    pub regular_price: u64,
    /// Milliseconds since the Unix epoch.
    pub starts_at: u64,
    /// Exclusive.
    pub ends_at: u64,
}

impl Terms {
    /// The largest value of a field: 28 billion as a price, the year 10889 as a time.
    pub const MAX: u64 = (1 << 48) - 1;

    #[inline(always)]
    pub(super) fn to_words(self) -> [u64; 3] {
        [
            self.price | self.regular_price << 48,
            self.regular_price >> 16 | self.starts_at << 32,
            self.starts_at >> 32 | self.ends_at << 16,
        ]
    }

    pub(super) fn of_record(record: &[u8; super::TERMED_BYTES]) -> Self {
        let field = |i: usize| {
            let mut word = [0; 8];
            word[..6].copy_from_slice(&record[8 + 6 * i..][..6]);
            u64::from_le_bytes(word)
        };
        Self { price: field(0), regular_price: field(1), starts_at: field(2), ends_at: field(3) }
    }

    /// Sorts the better offer first: a known price, the lowest, and then the one that lasts.
    pub fn rank(&self) -> impl Ord + use<> {
        let lasts = std::cmp::Reverse(self.ends_at.wrapping_sub(1));
        (self.price.wrapping_sub(1), lasts, self.regular_price.wrapping_sub(1))
    }
}
