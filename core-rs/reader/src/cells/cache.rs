const SLOT_BITS: u32 = 12;
const LONGEST: usize = 200;
const MIX: u64 = 0x9e37_79b9_7f4a_7c15;

/// What the cells of a column mean. A million rows share a handful of dates, sizes, stores, prices
/// or deals, and each is slow to read.
#[derive(Default)]
pub struct CellCache<T> {
    slots: Vec<Slot<T>>,
}

#[derive(Clone, Default)]
struct Slot<T> {
    /// The length and the first and last eight bytes: all there is to most cells.
    outline: (usize, u64, u64),
    text: String,
    meaning: T,
}

impl<T: Clone + Default> CellCache<T> {
    /// An empty cell means the default.
    #[inline(always)]
    pub fn read(&mut self, text: &str, read: impl FnOnce(&str) -> T) -> &T {
        let bytes = text.as_bytes();
        let short = || bytes.iter().fold(0, |word, &byte| word << 8 | u64::from(byte));
        let word =
            |part: Option<&[u8; 8]>| part.map_or_else(short, |part| u64::from_le_bytes(*part));
        let outline = (bytes.len(), word(bytes.first_chunk()), word(bytes.last_chunk()));
        let middle = bytes.get(8..).and_then(<[u8]>::first_chunk).map_or(0, |m| word(Some(m)) << 1);
        let hash =
            ((outline.1 ^ middle).wrapping_mul(MIX).rotate_left(32) ^ outline.2).wrapping_mul(MIX);
        if self.slots.is_empty() {
            self.slots.resize(1 << SLOT_BITS, Slot::default());
        }
        let slot = &mut self.slots[(hash >> (64 - SLOT_BITS)) as usize];
        if slot.outline != outline || bytes.len() > 16 && slot.text != text {
            let kept = if bytes.len() <= LONGEST { text } else { "" };
            let meaning = if text.is_empty() { T::default() } else { read(text) };
            *slot = Slot { outline, text: kept.to_owned(), meaning };
        }
        &slot.meaning
    }
}
