//! The two kernels that work on sixteen bytes at a time, each beside its scalar twin.
//! All of the workspace's `unsafe` is here: one load and one store.

use super::squeeze::squeeze;

pub(super) const BLOCK: usize = 16;

/// A block with the byte before it and the byte after it.
pub(super) type Window = [u8; BLOCK + 2];

/// What became of a block. Bit `i` of each mask is about byte `i`.
pub(super) struct Squeezed {
    pub kept: u32,
    pub line_ends: u32,
}

#[cfg(not(all(target_arch = "wasm32", target_feature = "simd128")))]
pub(super) use scalar::{special_mask, squeeze_block};
#[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
pub(super) use vector::{special_mask, squeeze_block};

/// CR LF ends one line, at its LF.
pub(super) fn ends_line(byte: u8, next: u8) -> bool {
    byte == b'\n' || byte == b'\r' && next != b'\n'
}

/// The block that the kernel declined, by the reference rules. Returns how much it wrote.
#[cold]
pub(super) fn squeeze_slowly(text: &[u8], at: usize, out: &mut [u8]) -> usize {
    squeeze(text, at).zip(out).map(|(byte, slot)| *slot = byte).count()
}

#[cfg(not(all(target_arch = "wasm32", target_feature = "simd128")))]
mod scalar {
    use super::{BLOCK, Squeezed, Window, ends_line, squeeze};

    pub fn special_mask(block: &[u8; BLOCK]) -> u32 {
        block.iter().rfold(0, |mask, &byte| mask << 1 | u32::from(byte == b'&' || byte >= 0x80))
    }

    pub fn squeeze_block(window: &Window, out: &mut [u8; BLOCK]) -> Option<Squeezed> {
        let mut block = Squeezed { kept: 0, line_ends: 0 };
        for (i, &[before, byte, after]) in window.array_windows().enumerate() {
            let may_count = byte == b'/' || b".,".contains(&byte) && after.is_ascii_digit();
            if may_count && !(before.is_ascii_digit() && after.is_ascii_digit()) {
                return None;
            }
            if let Some(kept) = squeeze(window, i + 1).next() {
                out[block.kept.count_ones() as usize] = kept;
                block.kept |= 1 << i;
            }
            block.line_ends |= u32::from(ends_line(byte, after)) << i;
        }
        Some(block)
    }
}

#[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
#[allow(unsafe_code)]
mod vector {
    use super::super::squeeze::CONTINUES;
    use super::{BLOCK, Squeezed, Window};
    use core::arch::wasm32::*;

    /// Bit `i` is set when byte `i` is `&` or not ASCII.
    #[inline(always)]
    pub fn special_mask(block: &[u8; BLOCK]) -> u32 {
        let bytes = load(block);
        u8x16_bitmask(v128_or(bytes, u8x16_eq(bytes, u8x16_splat(b'&')))).into()
    }

    /// Writes what survives of the window's middle to the front of `out`. Declines a block with a
    /// `/`, or a point before a digit, that is not between two digits: those need a wider view.
    #[inline(always)]
    pub fn squeeze_block(window: &Window, out: &mut [u8; BLOCK]) -> Option<Squeezed> {
        let [before, bytes, after] = [0, 1, 2].map(|at| load(window[at..].first_chunk().unwrap()));
        let follows_digit = within(before, b'0', b'9');
        let precedes_digit = within(after, b'0', b'9');

        // Row 0x20 of the ASCII table. A swizzle gives zero for every byte outside it.
        let column = v128_xor(bytes, u8x16_splat(0x20));
        let sign = u8x16_swizzle(load(b"\0\0\0\0\0%\0\0\0\0*+\0\0\0\0"), column);
        let joiner = u8x16_swizzle(load(b"\0\0\0\0\0\0\0\0\0\0\0\0.\0./"), column);
        let between_digits = v128_and(follows_digit, precedes_digit);
        // Of `.` and `/` only the slash is odd.
        let in_doubt = v128_and(joiner, v128_or(precedes_digit, u8x16_splat(1)));
        if v128_any_true(v128_andnot(in_doubt, between_digits)) {
            return None;
        }

        let lower = v128_or(bytes, u8x16_splat(0x20));
        let letter = v128_and(lower, within(lower, b'a', b'z'));
        let marked = v128_xor(bytes, v128_and(follows_digit, u8x16_splat(CONTINUES)));
        let digit = v128_and(marked, within(bytes, b'0', b'9'));
        let foreign = v128_and(bytes, i8x16_lt(bytes, i8x16_splat(0)));
        let signs = v128_or(sign, v128_and(joiner, between_digits));
        let folded = v128_or(v128_or(letter, digit), v128_or(foreign, signs));

        let kept = !u32::from(u8x16_bitmask(u8x16_eq(folded, u8x16_splat(0)))) & 0xffff;
        compact(folded, kept, out);

        let line_feed = u8x16_splat(b'\n');
        let lone_return =
            v128_andnot(u8x16_eq(bytes, u8x16_splat(b'\r')), u8x16_eq(after, line_feed));
        let line_ends = u8x16_bitmask(v128_or(u8x16_eq(bytes, line_feed), lone_return)).into();
        Some(Squeezed { kept, line_ends })
    }

    /// For each mask of eight lanes, the lanes that are set, in order.
    static LANES: [u64; 256] = {
        let mut table = [0; 256];
        let mut mask = 1usize;
        while mask < 256 {
            table[mask] = table[mask & (mask - 1)] << 8 | mask.trailing_zeros() as u64;
            mask += 1;
        }
        table
    };

    #[inline(always)]
    fn compact(bytes: v128, kept: u32, out: &mut [u8; BLOCK]) {
        let (low, high) = (kept as u8, (kept >> 8) as u8);
        let lanes = u64x2(LANES[low as usize], LANES[high as usize] | 0x0808_0808_0808_0808);
        let halves = u8x16_swizzle(bytes, lanes);
        store(halves, out);
        let upper = u64x2_extract_lane::<1>(halves).to_le_bytes();
        out[low.count_ones() as usize..][..8].copy_from_slice(&upper);
    }

    #[inline(always)]
    fn within(bytes: v128, first: u8, last: u8) -> v128 {
        // Moves `last` to 127, so that one signed comparison tests both ends.
        let shifted = u8x16_add(bytes, u8x16_splat(127 - last));
        i8x16_gt(shifted, u8x16_splat(126 - (last - first)))
    }

    #[inline(always)]
    fn load(block: &[u8; BLOCK]) -> v128 {
        // SAFETY: the array type guarantees 16 readable bytes, and this load needs no alignment.
        unsafe { v128_load(block.as_ptr().cast()) }
    }

    #[inline(always)]
    fn store(bytes: v128, block: &mut [u8; BLOCK]) {
        // SAFETY: the array type guarantees 16 writable bytes, and this store needs no alignment.
        unsafe { v128_store(block.as_mut_ptr().cast(), bytes) }
    }
}
