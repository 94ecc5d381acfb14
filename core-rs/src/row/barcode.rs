use crate::keys::{Key, NO_KEY, avalanche};

#[derive(Debug, PartialEq, Eq)]
pub enum BarcodeError {
    /// A spreadsheet rounded it, as in `4,00638E+12`.
    LostDigits,
    NotAGtin,
}

const GTIN_LIMIT: u64 = 10u64.pow(14);

/// GTINs of every length compare as one number. A blank or all-zero one is [`Barcode::NONE`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Barcode(pub(crate) u64);

impl Barcode {
    pub const NONE: Self = Self(0);
    /// Stands for a barcode that a row is known to have, and that is not the item's.
    pub(crate) const ANOTHER: Self = Self(GTIN_LIMIT);

    #[inline(always)]
    pub fn read(text: &str) -> Result<Self, BarcodeError> {
        Ok(Self(match read_digits(text.as_bytes()) {
            Some(number) => number,
            None if text.is_empty() => 0,
            None => read_decorated(text.trim())?,
        }))
    }

    /// Distinct barcodes never share a key.
    #[inline]
    pub fn key(self) -> Key {
        if self == Self::NONE { NO_KEY } else { avalanche(avalanche(self.0 | 1 << 63)) }
    }

    /// Whether the two are known to be on different products.
    pub fn rules_out(self, other: Self) -> bool {
        let (short, long) = (self.0.min(other.0), self.0.max(other.0));
        short != long
            && with_check_digit(short) != long
            && !self.is_local()
            && !other.is_local()
            && !self.other_forms().contains(&other)
    }

    /// The same code as other systems write it, or else none: with or without its check digit, as
    /// UPC-A or UPC-E, and as ISBN-13 or ISBN-10.
    pub fn other_forms(self) -> [Self; 2] {
        if self == Self::NONE {
            return [Self::NONE; 2];
        }
        let number = self.0;
        let is_checked = with_check_digit(number / 10) == number;
        let by_check_digit = match number {
            // Shorter ones are too easily another product's whole code, or a PLU.
            ..1_000_000_000 | GTIN_LIMIT.. => None,
            _ => Some(if is_checked { number / 10 } else { with_check_digit(number) }),
        };
        let by_kind = match number {
            1_000_000..20_000_000 => upc_a_of(number),
            _ if is_checked && number / 10u64.pow(10) == 978 => isbn_10_of(number),
            10_000_000..10_000_000_000 if isbn_check(number / 10) == number % 10 => {
                Some(isbn_13_of(number / 10))
            }
            _ if is_checked => upc_e_of(number),
            _ => None,
        };
        [by_check_digit, by_kind].map(|form| Self(form.unwrap_or(0)))
    }

    /// A PLU, or a code from the ranges that GS1 leaves to each shop, where scales put the weight.
    fn is_local(self) -> bool {
        match self.0 {
            ..10_000_000 | 20_000_000..30_000_000 => true,
            200_000_000_000..300_000_000_000 | 2_000_000_000_000..3_000_000_000_000 => true,
            // Unless it is a German EAN that lacks its check digit.
            400_000_000_000..500_000_000_000 => with_check_digit(self.0 / 10) == self.0,
            _ => false,
        }
    }
}

/// UPC-E is a system digit, six digits whose last says where zeros were left out, and a check digit.
fn upc_a_of(short: u64) -> Option<u64> {
    let (system, five, last) = (short / 10_000_000, short / 100 % 100_000, short / 10 % 10);
    let ten = match last {
        0..=2 => five / 1000 * 100_000_000 + last * 10_000_000 + five % 1000,
        3 => five / 100 * 10_000_000 + five % 100,
        4 => five / 10 * 1_000_000 + five % 10,
        _ => five * 100_000 + last,
    };
    Some(with_check_digit(system * 10_000_000_000 + ten)).filter(|long| long % 10 == short % 10)
}

fn upc_e_of(long: u64) -> Option<u64> {
    let (system, ten) = (long / 100_000_000_000, long / 10 % 10_000_000_000);
    let sixes = [
        (ten / 100_000_000 * 1000 + ten % 1000) * 10 + ten / 10_000_000 % 10,
        (ten / 10_000_000 * 100 + ten % 100) * 10 + 3,
        (ten / 1_000_000 * 10 + ten % 10) * 10 + 4,
        ten / 100_000 * 10 + ten % 10,
    ];
    let mut shorts = sixes.into_iter().map(|six| system * 10_000_000 + six * 10 + long % 10);
    shorts.find(|&short| (1_000_000..20_000_000).contains(&short) && upc_a_of(short) == Some(long))
}

/// Of an ISBN's nine digits. Ten is written `X`.
fn isbn_check(nine: u64) -> u64 {
    (0..9).map(|place| nine / 10u64.pow(place) % 10 * u64::from(9 - place)).sum::<u64>() % 11
}

fn isbn_13_of(nine: u64) -> u64 {
    with_check_digit(978_000_000_000 + nine)
}

fn isbn_10_of(long: u64) -> Option<u64> {
    let nine = long / 10 % 1_000_000_000;
    Some(nine * 10 + isbn_check(nine)).filter(|short| short / 10 == nine)
}

fn with_check_digit(number: u64) -> u64 {
    let digits = std::iter::successors(Some(number), |rest| (*rest > 9).then_some(rest / 10));
    let sum: u64 = digits.zip([3, 1].iter().cycle()).map(|(rest, weight)| rest % 10 * weight).sum();
    number * 10 + (10 - sum % 10) % 10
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
    if let Some(nine) =
        text.strip_suffix(['X', 'x']).and_then(|n| n.replace(['-', ' '], "").parse().ok())
        && (1_000_000..1_000_000_000).contains(&nine)
        && isbn_check(nine) == 10
    {
        return Ok(isbn_13_of(nine));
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
