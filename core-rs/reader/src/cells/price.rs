//! Prices, held exactly. Anything that is not plainly one price (`2 for $5`, `20%`, `2.99/lb`) is
//! left to [`super::wording`].

use super::{Reading, is_blank};
use shelftag_core::keys::is_among;
use shelftag_core::row::{Currency, PRICE_SCALE, Terms};

const CURRENCIES: &str = "$ € £ ¥ ￥ ₩ ₹ ₽ ₺ ₴ ₪ ₫ ฿ ₱ ₦ us$ a$ au$ c$ ca$ nz$ r$ hk$ s$ mx$ \
    euro euros kr kn km zł zl kč kc ft lei лв руб р грн din дин tl fr sfr r rs rp rm 円 元 원 \
    usd eur gbp chf cad aud nzd jpy cny hkd sgd krw inr idr myr thb php vnd twd pkr aed sar qar \
    kwd bhd omr jod ils try egp mad zar ngn kes sek nok dkk isk pln czk huf ron bgn hrk rsd bam \
    mkd uah rub kzt mxn brl ars clp cop pen uyu crc gtq hnl nio pab dop jmd ttd pyg bob ves \
    bdt lkr npr mmk khr mnt uzs kgs azn amd mdl byn iqd irr lbp dzd tnd lyd ghs ugx tzs rwf etb \
    zmw mzn aoa mur bwp nad xof xaf xpf cfa fcfa s/ rd$ ksh ₡ ₲ ₸ ₾ ₼ ৳";
const CENTS: &str = "¢ c ct p";
const PER_ITEM: [&str; 6] = ["/each", "each", "/ea.", "/ea", "ea.", "ea"];

#[derive(Clone, Copy, Default)]
pub struct Price {
    /// The first convention is a decimal point, the second a decimal comma.
    pub amount: Reading,
    pub currency: Currency,
}

impl From<Reading> for Price {
    fn from(amount: Reading) -> Self {
        Self { amount, currency: Currency::NONE }
    }
}

#[inline]
pub fn read(text: &str) -> Option<Price> {
    read_usual(text.as_bytes()).map(Price::from).or_else(|| read_decorated(text))
}

/// A number that reads the same under either convention.
pub fn read_plain(text: &str) -> Option<u64> {
    read(text).filter(|price| !price.amount.is_ambiguous()).map(|price| price.amount.values[0])
}

/// A whole number, also as `3.00`.
pub fn read_count(text: &str) -> Option<u64> {
    read_plain(text).filter(|count| count % PRICE_SCALE == 0).map(|count| count / PRICE_SCALE)
}

pub fn is_currency(word: &str) -> bool {
    is_among(word, CURRENCIES)
}

pub fn is_cents(word: &str) -> bool {
    is_among(word, CENTS)
}

/// A number cell of a workbook or of JSON, rounded to shed binary noise.
pub fn of_number(text: &str) -> Option<Reading> {
    let units = (text.parse::<f64>().ok()? * PRICE_SCALE as f64).round();
    (0.0..=Terms::MAX as f64).contains(&units).then(|| Reading::plain(units as u64))
}

/// `2.19` and `2,19`: nearly every price there is.
#[inline(always)]
pub fn read_usual(text: &[u8]) -> Option<Reading> {
    let [whole @ .., mark @ (b'.' | b','), tenths, hundredths] = text else { return None };
    let digit = |byte: &u8| byte.checked_sub(b'0').filter(|&digit| digit < 10).map(u64::from);
    let append = |number: u64, byte| Some(number * 10 + digit(byte)?);
    let whole = Some(whole).filter(|whole| whole.len() <= 8)?.iter().try_fold(0, append)?;
    let units = append(append(whole, tenths)?, hundredths)? * (PRICE_SCALE / 100);
    Reading::either((*mark == b'.').then_some(units), (*mark == b',').then_some(units))
}

#[inline(never)]
fn read_decorated(text: &str) -> Option<Price> {
    if is_blank(text) || text.eq_ignore_ascii_case("n/a") {
        return Some(Price::default());
    }
    if ["E+", "E-", "e+", "e-"].iter().any(|exponent| text.contains(exponent)) {
        return of_number(&text.replace(',', ".")).map(Price::from);
    }
    let text = text.to_lowercase().chars().map(narrow).collect::<String>();
    // A star points to a footnote, and `-,99` is how German shops write 0,99.
    let text = text.trim_start_matches('\'').trim_end_matches('*');
    let text = text.strip_prefix("(税込").and_then(|rest| rest.strip_suffix(')')).unwrap_or(text);
    let text = text.trim_start_matches("税込").trim_end_matches("(税込)").trim();
    let text =
        text.strip_prefix(['-', '–']).filter(|rest| rest.starts_with([',', '.'])).unwrap_or(text);
    let text = PER_ITEM.iter().find_map(|tail| text.strip_suffix(tail)).unwrap_or(text);
    let Some(first_digit) = text.find(|c: char| c.is_ascii_digit()) else {
        // Accounting formats write zero as `$ -`.
        return is_currency(text.strip_suffix('-')?.trim()).then(Price::default);
    };
    let end = text.rfind(|c: char| c.is_ascii_digit())? + 1;
    // The point of `$.99` is the number's; that of `Fr.5` is not.
    let lead = text[..first_digit].strip_suffix(['.', ',']);
    let start =
        lead.filter(|lead| !lead.ends_with(char::is_alphabetic)).map_or(first_digit, str::len);
    let before = text[..start].trim().trim_end_matches('.');
    let after = [".--", ",--", ".-", ",-", ".–", ",–", ":-"]
        .iter()
        .find_map(|tail| text[end..].strip_prefix(tail));
    let after = after.unwrap_or(&text[end..]).trim().trim_end_matches('.');

    let in_cents = before.is_empty() && is_cents(after);
    if !(in_cents || [before, after].iter().all(|word| word.is_empty() || is_currency(word))) {
        return None;
    }
    let inner = if text[start..end].contains('€') { "€" } else { "" };
    let currency = [after, before, inner].map(Currency::read).into_iter().reduce(Currency::or)?;
    let number = text[start..end].replace('€', ",");
    // `49:90` is how Swedish shops write it.
    if number.contains(':') {
        let amount = read_usual(number.replace(':', ".").as_bytes())?.values[0];
        return Some(Price { amount: Reading::plain(amount), currency });
    }
    let (point, comma) = (read_number(&number, '.', ','), read_number(&number, ',', '.'));
    let groups_by_comma = [before, after].iter().any(|sign| is_among(sign, "$ £ ¥ ￥ ₩ 円 원"));
    let amount = if in_cents {
        Reading::plain(u64::from(number.parse::<u32>().ok()?) * (PRICE_SCALE / 100))
    } else if groups_by_comma && number.contains(',') && point.is_some() {
        Reading::either(point, None)?
    } else {
        Reading::either(point, comma)?
    };
    Some(Price { amount, currency })
}

/// Full-width digits and signs to ASCII, and every kind of space to a plain one.
fn narrow(c: char) -> char {
    match c {
        '！'..='～' => char::from((c as u32 - 0xFEE0) as u8),
        _ if c.is_whitespace() => ' ',
        _ => c,
    }
}

fn read_number(text: &str, decimal: char, thousands: char) -> Option<u64> {
    let (whole, fraction) = text.split_once(decimal).unwrap_or((text, ""));
    let groups: Vec<&str> = whole.split([thousands, ' ', '\'', '’']).collect();
    if let [first, middle @ .., last] = &groups[..] {
        // Pairs in the middle are the Indian way: 1,23,456.
        let is_grouped = (1..=3).contains(&first.len())
            && !first.starts_with('0')
            && middle.iter().all(|group| (2..=3).contains(&group.len()))
            && last.len() == 3;
        is_grouped.then_some(())?;
    }
    let digits = format!("0{}{fraction:0<5}", groups.concat());
    if !digits.bytes().all(|byte| byte.is_ascii_digit()) {
        return None;
    }
    // A fifth decimal is a float's noise, as in 2.1899999999999999.
    let tenths_of_units: u64 =
        digits[..digits.len() - fraction.len().saturating_sub(5)].parse().ok()?;
    Some(tenths_of_units.checked_add(5)? / 10).filter(|&units| units <= Terms::MAX)
}

/// For comparing before the decimal mark is known: the lower reading, or zero for no price.
pub fn figure(text: &str) -> u64 {
    read(text).map_or(0, |price| price.amount.lower())
}
