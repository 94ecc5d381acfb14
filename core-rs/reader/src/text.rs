//! What every stage knows of decoded text.

use std::borrow::Cow;

/// Stands for bytes that mean nothing in the file's encoding. A noncharacter, so no file holds it.
pub const DAMAGED: char = '\u{FFFF}';
/// Stands where several values are and one belongs, so that the cell is unreadable and not empty.
pub const SEVERAL: &str = "[…]";

/// Lines that end in LF, CR LF or CR.
pub fn lines(text: &str) -> impl Iterator<Item = &str> {
    text.split_terminator('\n').flat_map(|line| line.strip_suffix('\r').unwrap_or(line).split('\r'))
}

/// Office and .NET write `_x000D_` for a UTF-16 unit that XML, or a name in it, cannot hold.
pub fn unescape_units(text: &str) -> Cow<'_, str> {
    if !text.contains("_x") {
        return text.into();
    }
    let (mut units, mut rest) = (Vec::new(), text);
    while let Some(first) = rest.chars().next() {
        let digits = rest.get(..7).and_then(|code| code.strip_prefix("_x")?.strip_suffix('_'));
        let unit = digits.and_then(|digits| u16::from_str_radix(digits, 16).ok());
        match unit {
            Some(unit) => units.push(unit),
            None => units.extend_from_slice(first.encode_utf16(&mut [0; 2])),
        }
        rest = &rest[unit.map_or(first.len_utf8(), |_| 7)..];
    }
    String::from_utf16_lossy(&units).into()
}
