use crate::cells::Reading;
use crate::cells::date::{self, Edge};
use jiff::tz::TimeZone;

const SLOTS: usize = 1024;

/// A start and an end, or `None` for an unreadable cell.
type Dates = Option<[Reading; 2]>;

/// Reads one column of dates. A million rows share a handful, and each is slow to read.
pub struct DateCache {
    /// `None` for a column of periods.
    edge: Option<Edge>,
    slots: Vec<(String, Dates)>,
}

impl DateCache {
    pub fn new(edge: Option<Edge>) -> Self {
        Self { edge, slots: Vec::new() }
    }

    #[inline]
    pub fn read(&mut self, text: &str, zone: &TimeZone) -> &Dates {
        if self.slots.is_empty() {
            self.slots.resize(SLOTS, (String::new(), Some(Default::default())));
        }
        let hash = xxhash_rust::xxh64::xxh64(text.as_bytes(), 0) as usize;
        let (known, dates) = &mut self.slots[hash % SLOTS];
        if text.len() > 200 {
            return &None;
        }
        if known != text {
            text.clone_into(known);
            *dates = read(text, self.edge, zone);
        }
        dates
    }
}

/// A period is understood in any date column, since an option may point at one.
fn read(text: &str, edge: Option<Edge>, zone: &TimeZone) -> Dates {
    let single = edge.and_then(|edge| {
        let mut dates = [Reading::default(); 2];
        dates[edge as usize] = date::read(text, edge, zone)?;
        Some(dates)
    });
    single.or_else(|| date::read_range(text, zone))
}
