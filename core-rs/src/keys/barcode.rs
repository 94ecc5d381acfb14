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
pub fn barcode_key(text: &str) -> Result<Key, BarcodeError> {
    let plain =
        |number: u64, byte: u8| byte.is_ascii_digit().then(|| number * 10 + u64::from(byte - b'0'));
    let number = match (text.len() <= 14).then(|| text.bytes().try_fold(0, plain)).flatten() {
        Some(number) => number,
        None => read_decorated(text.trim())?,
    };
    Ok(if number == 0 { NO_KEY } else { avalanche(avalanche(number | 1 << 63)) })
}

fn read_decorated(text: &str) -> Result<u64, BarcodeError> {
    let is_mantissa = |part: &str| part.bytes().all(|b| b.is_ascii_digit() || b".,'".contains(&b));
    if let Some((mantissa, exponent)) = text.split_once(['e', 'E'])
        && is_mantissa(mantissa)
        && exponent.parse::<u8>().is_ok()
    {
        return Err(BarcodeError::LostDigits);
    }
    // A tool that took the column for numbers adds decimals.
    let whole = [".0", ",0", ".00", ",00"].iter().find_map(|tail| text.strip_suffix(tail));
    let mut number = 0;
    for c in whole.unwrap_or(text).chars() {
        let digit = match c {
            '0'..='9' => c as u64 - '0' as u64,
            '０'..='９' => c as u64 - '０' as u64,
            '\'' | '’' | '‘' | '`' | '´' | '-' | '=' | '"' | '\u{200B}' | '\u{FEFF}' => {
                continue;
            }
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
