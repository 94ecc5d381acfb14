use shelftag_core::index::Terms;

/// A row that is on sale, unless the file's conventions turn out to say otherwise. Each value is
/// given under both conventions.
#[derive(Clone, Copy, Default)]
pub struct Draft {
    pub line: u32,
    /// The price, then the regular price.
    pub prices: [[u64; 2]; 2],
    /// The start, then the end.
    pub dates: [[u64; 2]; 2],
    /// On sale only if the regular price is above the price.
    pub must_be_reduced: bool,
}

/// The decimal mark and the date order, as far as they are known.
pub type Choices = [Option<usize>; 2];

pub enum Resolved {
    Offer(Terms),
    NotReduced,
    EndsBeforeStart,
    Undecided,
}

impl Draft {
    #[inline]
    pub fn resolve(&self, [decimal, date_order]: Choices) -> Resolved {
        let pick = |[a, b]: [[u64; 2]; 2], choice: Option<usize>| {
            let choice = choice.or((a[0] == a[1] && b[0] == b[1]).then_some(0))? & 1;
            Some((a[choice], b[choice]))
        };
        let (Some((price, regular)), Some((starts_at, ends_at))) =
            (pick(self.prices, decimal), pick(self.dates, date_order))
        else {
            return Resolved::Undecided;
        };
        let is_reduced = regular > price;
        if self.must_be_reduced && !is_reduced {
            Resolved::NotReduced
        } else if ends_at != 0 && ends_at <= starts_at {
            Resolved::EndsBeforeStart
        } else {
            // Striking through a price that is no higher would claim a saving there is not.
            let regular_price = if is_reduced { regular } else { 0 };
            Resolved::Offer(Terms { price, regular_price, starts_at, ends_at })
        }
    }
}
