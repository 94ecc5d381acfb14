use super::hash::avalanche;
use super::{Key, NO_KEY};

#[derive(Debug, PartialEq, Eq)]
pub enum BarcodeError {
    /// A spreadsheet rounded it, as in `4,00638E+12`.
    LostDigits,
    NotAGtin,
}

const GTIN_LIMIT: u64 = 10u64.pow(14);

/// GTINs of every length compare as one number, and distinct numbers never share a key.
/// A blank or all-zero barcode is [`NO_KEY`].
#[inline]
pub fn barcode_key(text: &str) -> Result<Key, BarcodeError> {
    let number = match read_digits(text.as_bytes()) {
        Some(number) => number,
        None if text.is_empty() => 0,
        None => read_decorated(text.trim())?,
    };
    Ok(if number == 0 { NO_KEY } else { avalanche(avalanche(number | 1 << 63)) })
}

/// The usual case, 8 to 14 digits and nothing else, eight digits at a time.
#[inline(always)]
fn read_digits(text: &[u8]) -> Option<u64> {
    const ZEROS: u64 = u64::from_le_bytes(*b"00000000");
    let extra = text.len().checked_sub(8).filter(|&extra| extra <= 6)?;
    let [first, last] =
        [text.first_chunk()?, text.last_chunk()?].map(|w| u64::from_le_bytes(*w) ^ ZEROS);
    let is_digits =
        |word: u64| (word | word.wrapping_add(0x0606_0606_0606_0606)) & 0xf0f0_f0f0_f0f0_f0f0 == 0;
    let value = |digits: u64| {
        let pairs = (digits * 10 + (digits >> 8)) & 0x00ff_00ff_00ff_00ff;
        let fours = (pairs * 100 + (pairs >> 16)) & 0x0000_ffff_0000_ffff;
        (fours * 10_000 + (fours >> 32)) & 0xffff_ffff
    };
    (is_digits(first) && is_digits(last))
        .then(|| value(first << 8 << (56 - 8 * extra)) * 100_000_000 + value(last))
}

fn read_decorated(text: &str) -> Result<u64, BarcodeError> {
    let is_mantissa = |part: &str| part.bytes().all(|b| b.is_ascii_digit() || b".,'".contains(&b));
    if let Some((mantissa, exponent)) = text.split_once(['e', 'E'])
        && is_mantissa(mantissa)
        && exponent.parse::<u8>().is_ok()
    {
        return Err(BarcodeError::LostDigits);
    }
    // A tool that took the column for numbers adds decimals, or thousands marks.
    let whole = [".0", ",0", ".00", ",00"].iter().find_map(|tail| text.strip_suffix(tail));
    let whole = whole.unwrap_or(text);
    let is_grouped = whole.split(['.', ',']).skip(1).all(|group| group.len() == 3);
    let mut number = 0;
    for c in whole.chars() {
        let digit = match c {
            '0'..='9' => c as u64 - '0' as u64,
            '０'..='９' => c as u64 - '０' as u64,
            '\'' | '’' | '‘' | '`' | '´' | '-' | '=' | '"' | '\u{200B}' | '\u{FEFF}' => {
                continue;
            }
            '.' | ',' if is_grouped => continue,
            _ if c.is_whitespace() => continue,
            _ => return Err(BarcodeError::NotAGtin),
        };
        number = number * 10 + digit;
        if number >= GTIN_LIMIT {
            return Err(BarcodeError::NotAGtin);
        }
    }
    Ok(number)
}
