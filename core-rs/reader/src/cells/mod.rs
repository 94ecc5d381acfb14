//! What a single cell says.

mod cache;
pub mod date;
pub mod flag;
pub mod period;
pub mod price;
pub mod wording;
pub mod words;

pub use cache::CellCache;

/// A value that may depend on a convention of the file: the decimal mark, or the order of day and
/// month. Zero means that the cell is empty.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Reading {
    /// Under the first convention (point; day first) and under the second (comma; month first).
    pub values: [u64; 2],
    pub evidence: Evidence,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Evidence {
    #[default]
    None,
    /// The cell makes sense under this convention only.
    Proves(u8),
    /// Both would do, but nobody writes it this way under the second.
    SuggestsFirst,
}

impl Reading {
    pub fn plain(value: u64) -> Self {
        Self { values: [value; 2], evidence: Evidence::None }
    }

    /// From what the cell would mean under each convention, if anything.
    pub fn either(first: Option<u64>, second: Option<u64>) -> Option<Self> {
        Some(match (first, second) {
            (Some(first), Some(second)) => Self { values: [first, second], ..Self::default() },
            (Some(value), None) => Self { values: [value; 2], evidence: Evidence::Proves(0) },
            (None, Some(value)) => Self { values: [value; 2], evidence: Evidence::Proves(1) },
            (None, None) => return None,
        })
    }

    pub fn lower(&self) -> u64 {
        self.values[0].min(self.values[1])
    }

    pub fn is_ambiguous(&self) -> bool {
        self.values[0] != self.values[1]
    }

    pub fn is_empty(&self) -> bool {
        self.values[0] | self.values[1] == 0
    }
}

/// The ways exports say "nothing here".
pub fn is_blank(text: &str) -> bool {
    text.len() <= 4
        && (text.chars().all(|c| "-–—'".contains(c))
            || ["null", "none", "nil", "nan", "\\n"].iter().any(|w| text.eq_ignore_ascii_case(w)))
}
