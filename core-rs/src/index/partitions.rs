//! Records on their way into shards, kept apart by the first byte of their key.
//!
//! A partition is a chain of equal pages, so memory never grows by doubling and is never copied.

use super::{key_bits, key_of};

pub(super) const PARTITION_BITS: u32 = 8;
const PAGE_BYTES: usize = 4096;

pub(super) struct Partitions<const N: usize> {
    /// The page that each partition is filling.
    open: Box<[Vec<[u8; N]>; 1 << PARTITION_BITS]>,
    full: Vec<Vec<Vec<[u8; N]>>>,
}

impl<const N: usize> Default for Partitions<N> {
    fn default() -> Self {
        Self {
            open: Box::new([const { Vec::new() }; 1 << PARTITION_BITS]),
            full: vec![Vec::new(); 1 << PARTITION_BITS],
        }
    }
}

impl<const N: usize> Partitions<N> {
    #[inline(always)]
    pub fn push(&mut self, record: [u8; N]) {
        let partition = key_bits(key_of(&record), 0, PARTITION_BITS);
        if self.open[partition].len() == self.open[partition].capacity() {
            self.turn_page(partition);
        }
        self.open[partition].push(record);
    }

    #[cold]
    fn turn_page(&mut self, partition: usize) {
        let page = std::mem::replace(&mut self.open[partition], Vec::with_capacity(PAGE_BYTES / N));
        self.full[partition].push(page);
    }

    /// Takes the pages of the partitions that hold keys starting with the `bits`-bit `prefix`.
    pub fn take(&mut self, prefix: usize, bits: u32) -> Vec<Vec<[u8; N]>> {
        let width = 1 << (PARTITION_BITS - bits);
        let mut pages = Vec::new();
        for partition in prefix * width..(prefix + 1) * width {
            pages.append(&mut self.full[partition]);
            pages.push(std::mem::take(&mut self.open[partition]));
        }
        pages
    }
}
