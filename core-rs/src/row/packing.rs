//! Numbers below 2^61 in as few bytes as they need. The lowest three bits count the further bytes,
//! so each is written with one store.

/// The bytes of `number`, and how many of them count.
#[inline(always)]
pub fn packed(number: u64) -> ([u8; 8], usize) {
    let further = (number << 3 | 1).ilog2() / 8;
    ((number << 3 | u64::from(further)).to_le_bytes(), further as usize + 1)
}

#[inline(always)]
pub fn put(out: &mut Vec<u8>, number: u64) {
    let (bytes, length) = packed(number);
    out.extend_from_slice(&bytes);
    out.truncate(out.len() - bytes.len() + length);
}

/// Writes at `at`, where eight bytes must be free, and returns the place after the number.
#[inline(always)]
pub fn put_at(out: &mut [u8], at: usize, number: u64) -> usize {
    let (bytes, length) = packed(number);
    out[at..][..bytes.len()].copy_from_slice(&bytes);
    at + length
}

/// Bytes, after their length.
pub fn put_bytes(out: &mut Vec<u8>, bytes: &[u8]) {
    put(out, bytes.len() as u64);
    out.extend_from_slice(bytes);
}

#[inline(always)]
pub fn take(bytes: &mut &[u8]) -> Option<u64> {
    let (own, rest) = bytes.split_at_checked(usize::from(bytes.first()? & 7) + 1)?;
    let packed = match bytes.first_chunk() {
        Some(word) => u64::from_le_bytes(*word) & u64::MAX >> (64 - 8 * own.len()),
        None => own.iter().rfold(0, |number, &byte| number << 8 | u64::from(byte)),
    };
    *bytes = rest;
    Some(packed >> 3)
}

#[inline(always)]
pub fn take_bytes<'a>(bytes: &mut &'a [u8]) -> Option<&'a [u8]> {
    let length = take(bytes)?;
    bytes.split_off(..usize::try_from(length).ok()?)
}
