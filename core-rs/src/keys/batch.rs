//! The fast path: the keys of many lines in three passes over buffers that stay in cache.
//!
//! The first pass copies ASCII a block at a time and replaces the rest from a table of characters
//! already seen; only a line with an entity or a combining mark goes through [`simplify`]. The
//! second squeezes, without regard to where lines begin. The third hashes.

use super::Key;
use super::hash::{GROUP, hash_padded};
use super::simd::{BLOCK, ends_line, special_mask, squeeze_block, squeeze_slowly};
use super::simplify::{entity_length, simplify, stands_alone};

/// What [`simplify`] makes of one character.
#[derive(Clone, Copy, Default)]
struct Spelling {
    of: char,
    bytes: [u8; BLOCK],
    /// `None` when it depends on the character's neighbours, or does not fit.
    length: Option<u8>,
}

/// Enough that no two Latin, Greek or Cyrillic letters share a slot.
const SPELLING_SLOTS: usize = 2048;

/// Holds the buffers that make keying cheap the second time.
#[derive(Default)]
pub struct NameKeyer {
    spellings: Vec<Spelling>,
    simple: Vec<u8>,
    folded: Vec<u8>,
    /// Where each line ends in `folded`.
    ends: Vec<u32>,
    keys: Vec<Key>,
}

impl NameKeyer {
    /// The key of each line of `text`. Every line, the last too, must end in LF, CR LF or CR.
    /// Fastest on a few kilobytes at a time.
    pub fn keys(&mut self, text: &str) -> &[Key] {
        let length = self.simplify_lines(text);
        let lines = self.squeeze_lines(length);
        let mut start = 0;
        self.keys.clear();
        self.keys.extend(self.ends[..lines].iter().map(|&end| {
            let key = hash_padded(&self.folded[start..], end as usize - start);
            start = end as usize;
            key
        }));
        &self.keys
    }

    /// Fills `simple[1..=length]` and leaves spaces around it, so that every block has a window.
    #[inline(never)]
    fn simplify_lines(&mut self, text: &str) -> usize {
        let bytes = text.as_bytes();
        let (mut read, mut written) = (0, 1);
        while read < bytes.len() {
            reserve(&mut self.simple, written + bytes.len() - read + 3 * BLOCK);
            let plain = copy_plain(&bytes[read..], &mut self.simple[written..]);
            (read, written) = (read + plain, written + plain);
            let Some(c) = text[read..].chars().next() else { break };
            let is_entity = c == '&' && entity_length(&bytes[read..]).is_some();
            match spelling(&mut self.spellings, c) {
                Spelling { bytes, length: Some(length), .. } if !is_entity => {
                    self.simple[written..][..BLOCK].copy_from_slice(bytes);
                    (read, written) = (read + c.len_utf8(), written + usize::from(*length));
                }
                _ => (read, written) = self.redo_line(text, read, written),
            }
        }
        reserve(&mut self.simple, written + BLOCK + 1);
        self.simple[0] = b' ';
        self.simple[written..][..=BLOCK].fill(b' ');
        written - 1
    }

    /// Takes the line around `read` through the Unicode path. Returns the positions after it.
    #[cold]
    fn redo_line(&mut self, text: &str, read: usize, written: usize) -> (usize, usize) {
        let start = text[..read].rfind(['\r', '\n']).map_or(0, |at| at + 1);
        let end = text[read..].find(['\r', '\n']).map_or(text.len(), |at| read + at);
        let so_far = self.simple[1..written].iter().rposition(|byte| b"\r\n".contains(byte));
        let from = so_far.map_or(1, |at| at + 2);
        let mut line = vec![b' '];
        simplify(&text[start..end], &mut line);
        reserve(&mut self.simple, from + line.len());
        self.simple[from..][..line.len()].copy_from_slice(&line);
        (end, from + line.len())
    }

    /// Fills `folded` and `ends`. Returns the number of lines.
    #[inline(never)]
    fn squeeze_lines(&mut self, length: usize) -> usize {
        reserve(&mut self.folded, 2 * length + BLOCK + GROUP);
        reserve(&mut self.ends, length + BLOCK);
        let (text, folded, ends) = (&self.simple[..], &mut self.folded[..], &mut self.ends[..]);
        let (mut written, mut lines) = (0, 0);
        for at in (0..length).step_by(BLOCK) {
            let window = text[at..].first_chunk().expect("the text is padded");
            let out = folded[written..].first_chunk_mut().expect("the output is padded");
            let Some(block) = squeeze_block(window, out) else {
                for at in at + 1..=at + BLOCK {
                    written += squeeze_slowly(text, at, &mut folded[written..]);
                    ends[lines] = written as u32;
                    lines += usize::from(ends_line(text[at], text[at + 1]));
                }
                continue;
            };
            // The first end is written whether or not there is one: that branch is unpredictable.
            let mut pending = block.line_ends;
            loop {
                let before_end = (pending ^ pending.wrapping_sub(1)) & block.kept;
                ends[lines] = written as u32 + before_end.count_ones();
                lines += usize::from(pending != 0);
                pending &= pending.wrapping_sub(1);
                if pending == 0 {
                    break;
                }
            }
            written += block.kept.count_ones() as usize;
        }
        lines
    }
}

/// Copies up to the first `&` or non-ASCII byte, and perhaps a little more. Returns how far it is.
#[inline(always)]
fn copy_plain(text: &[u8], out: &mut [u8]) -> usize {
    let (blocks, tail) = text.as_chunks::<BLOCK>();
    for (i, (block, copy)) in blocks.iter().zip(out.as_chunks_mut().0).enumerate() {
        *copy = *block;
        let special = special_mask(block);
        if special != 0 {
            return i * BLOCK + special.trailing_zeros() as usize;
        }
    }
    let (done, mut last) = (text.len() - tail.len(), [b'&'; BLOCK]);
    last[..tail.len()].copy_from_slice(tail);
    out[done..][..BLOCK].copy_from_slice(&last);
    done + special_mask(&last).trailing_zeros() as usize
}

#[inline(always)]
fn spelling(known: &mut Vec<Spelling>, c: char) -> &Spelling {
    reserve(known, SPELLING_SLOTS);
    let slot = &mut known[c as usize % SPELLING_SLOTS];
    if slot.of != c {
        *slot = spell(c);
    }
    slot
}

#[cold]
fn spell(c: char) -> Spelling {
    let mut simple = Vec::new();
    simplify(c.encode_utf8(&mut [0; 4]), &mut simple);
    let mut spelling = Spelling { of: c, ..Spelling::default() };
    // A character that vanishes could bring a CR and an LF together.
    if stands_alone(c) && (1..=BLOCK).contains(&simple.len()) {
        spelling.bytes[..simple.len()].copy_from_slice(&simple);
        spelling.length = Some(simple.len() as u8);
    }
    spelling
}

#[inline(always)]
fn reserve<T: Clone + Default>(buffer: &mut Vec<T>, length: usize) {
    if buffer.len() < length {
        buffer.resize(length.next_power_of_two(), T::default());
    }
}
