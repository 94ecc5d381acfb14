//! Pack sizes, as quantities where they can be read and otherwise as text.

use crate::keys::{NO_KEY, is_among, plain_words, reference_key, tokens};

/// Packed from the lowest bit: 3 bits of dimension, 2 of system, 32 of amount and 16 of packs.
/// The amount is the whole, in hundredths of a gram, a millilitre or a piece. Zero is no size.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Size(pub(crate) u64);

#[derive(Clone, Copy, PartialEq)]
enum Dimension {
    Mass = 1,
    Volume,
    Count,
    /// A number with no unit, or words such as `Large`. It can be equal, but never compared.
    Text,
}

#[derive(Clone, Copy, PartialEq)]
enum System {
    Metric,
    Customary,
    /// Held as American ones, though a British pint is a fifth larger.
    Pints,
}

use {Dimension::*, System::*};

type Unit = (Dimension, System, f64);

#[rustfmt::skip]
const UNITS: &[(&str, Unit)] = &[
    ("g gr grs grm gm gms gram grams gramm gramme grammes gramo gramos grammi г гр", (Mass, Metric, 1.0)),
    ("ml mls milliliter milliliters millilitre millilitres mililitros мл", (Volume, Metric, 1.0)),
    ("l lt ltr ltrs liter liters litre litres litro litros litri litr litra litry л", (Volume, Metric, 1000.0)),
    ("kg kgs kilo kilos kilogram kilograms kilogramm kilogramme kilogramos кг", (Mass, Metric, 1000.0)),
    ("cl", (Volume, Metric, 10.0)),
    ("dl", (Volume, Metric, 100.0)),
    ("mg", (Mass, Metric, 0.001)),
    ("dag dkg", (Mass, Metric, 10.0)),
    ("oz ounce ounces", (Mass, Customary, 28.3495)),
    ("lb lbs pound pounds", (Mass, Customary, 453.592)),
    ("floz fl fluid fz", (Volume, Customary, 29.5735)),
    ("qt qts quart quarts", (Volume, Customary, 946.353)),
    ("gal gallon gallons", (Volume, Customary, 3785.41)),
    ("pt pts pint pints", (Volume, Pints, 473.176)),
    ("ct count pc pcs piece pieces st stk stuck stueck stuk stuks ud uds unidad unidades \
      szt sztuk sztuki ks kom pz pezzi шт", (Count, Metric, 1.0)),
    (PACKS, (Count, Metric, 1.0)),
    ("dozen doz dz docena douzaine", (Count, Metric, 12.0)),
];
/// Counts that multiply the measure beside them: `6 pack 330 ml`.
const PACKS: &str = "pack packs pk pak er";

impl Size {
    pub const NONE: Self = Self(0);

    pub fn read(text: &str) -> Self {
        if text.is_empty() {
            return Self::NONE;
        }
        // Shops append the price by unit: `1 L | 4,65 €/L`, `500g (1 kg = 3,98 €)`.
        let text = text.split('|').next().unwrap_or_default();
        let text =
            text.split_once('(').filter(|(_, rest)| rest.contains('=')).map_or(text, |t| t.0);
        let plain = plain_words(&text[..text.floor_char_boundary(100)]);
        quantity(&tokens(&plain).collect::<Vec<_>>()).unwrap_or_else(|| match reference_key(text) {
            NO_KEY => Self::NONE,
            key => Self::new(Text, Metric, (key >> 32) as u32, 1),
        })
    }

    fn new(dimension: Dimension, system: System, amount: u32, packs: u16) -> Self {
        let kind = dimension as u64 | (system as u64) << 3;
        Self(kind | u64::from(amount) << 5 | u64::from(packs.saturating_sub(1)) << 37)
    }

    pub fn is_quantity(self) -> bool {
        self != Self::NONE && self.0 & 7 != Text as u64
    }

    /// Both are quantities of one kind, and they are not equal.
    pub fn rules_out(self, other: Self) -> bool {
        self.is_quantity() && self.0 & 7 == other.0 & 7 && !self.is_as_much_as(other)
    }

    /// As much, and packed alike: `2 x 1 L` is not `2 L`.
    pub fn is_same_as(self, other: Self) -> bool {
        self.is_as_much_as(other) && self.0 >> 37 == other.0 >> 37
    }

    pub fn is_as_much_as(self, other: Self) -> bool {
        let parts = |size: Self| (size.0 >> 3 & 3, f64::from((size.0 >> 5) as u32));
        let ((system, amount), (other_system, other_amount)) = (parts(self), parts(other));
        // A label rounds what it converts: 12 oz is 340 g.
        let is_near = |a: f64, b: f64| (a - b).abs() <= 0.02 * a.max(b);
        let british = |system, amount| if system == Pints as u64 { amount * 1.201 } else { amount };
        self != Self::NONE
            && self.0 & 7 == other.0 & 7
            && match system == other_system {
                true => (amount - other_amount).abs() <= if system == 0 { 0.0 } else { 10.0 },
                false => {
                    is_near(amount, other_amount)
                        || is_near(british(system, amount), british(other_system, other_amount))
                }
            }
    }
}

/// The usual spelling of `word`, if it is a unit of weight or volume.
pub fn measure_name(word: &str) -> Option<&'static str> {
    let (words, _) = UNITS.iter().find(|(words, unit)| unit.0 != Count && is_among(word, words))?;
    words.split(' ').next()
}

fn unit(word: &str) -> Option<Unit> {
    UNITS.iter().find(|(words, _)| is_among(word, words)).map(|&(_, unit)| unit)
}

/// The first weight or volume, times any number of packs; or else a count.
fn quantity(mut rest: &[&str]) -> Option<Size> {
    let (mut measure, mut count, mut times) = (None::<(Unit, f64)>, None, 1.0);
    let (mut follows_times, mut is_packed) = (false, false);
    while let [first, after_first @ ..] = rest {
        let Some((number, after)) = number(rest) else {
            (follows_times, rest) = (matches!(*first, "x" | "*"), after_first);
            continue;
        };
        rest = after.strip_prefix(&["-"]).unwrap_or(after);
        if rest.len() < after.len() && rest.first().is_some_and(|next| next.parse::<u32>().is_ok())
        {
            return None; // A range.
        }
        let word = rest.first().copied().unwrap_or_default();
        let mut words_after = rest.iter().take_while(|token| !token.ends_with(char::is_numeric));
        let precedes_times = words_after.any(|&token| matches!(token, "x" | "*" | "/"))
            && rest.iter().any(|token| token.ends_with(char::is_numeric));
        match (unit(word), &mut measure) {
            (Some(unit @ (Mass | Volume, ..)), None) => measure = Some((unit, number)),
            (Some((Mass, Customary, ounce)), Some(((Mass, Customary, pound), pounds))) => {
                // `1 lb 4 oz`, and not `1 lb (16 oz)`.
                let part = number * ounce / *pound;
                *pounds += if part < 0.99 && pounds.fract() == 0.0 { part } else { 0.0 };
            }
            (Some((Mass | Volume, ..)), _) => {}
            _ if precedes_times => times *= number,
            _ if is_among(word, PACKS) => (times, is_packed) = (times * number, true),
            (Some((_, _, each)), _) => count = count.or(Some(number * each)),
            (None, _) if follows_times => times *= number,
            (None, _) => {}
        }
    }
    let ((dimension, system, each), number, packs) = match (measure, count) {
        (Some((unit, number)), _) => (unit, number, times * count.unwrap_or(1.0)),
        (None, Some(count)) => ((Count, Metric, 1.0), count, times),
        (None, None) if is_packed => ((Count, Metric, 1.0), 1.0, 1.0),
        (None, None) => return None,
    };
    let amount = (100.0 * number * each * times).round();
    (1.0..f64::from(u32::MAX))
        .contains(&amount)
        .then(|| Size::new(dimension, system, amount as u32, packs as u16))
}

/// The number at the start, which may be `1 1/2`, and what follows it.
fn number<'a, 'b>(tokens: &'a [&'b str]) -> Option<(f64, &'a [&'b str])> {
    let whole = |token: &str| token.parse::<u16>().ok().map(f64::from);
    let fraction = |over: &str, under: &str| {
        Some(whole(over)? / whole(under).filter(|_| is_among(under, "2 3 4 8"))?)
            .filter(|&f| f < 1.0)
    };
    match tokens {
        [first, over, "/", under, rest @ ..] if let Some(part) = fraction(over, under) => {
            Some((whole(first)? + part, rest))
        }
        [over, "/", under, rest @ ..] if let Some(part) = fraction(over, under) => {
            Some((part, rest))
        }
        [first, rest @ ..] if first.ends_with(|c: char| c.is_ascii_digit()) => {
            // Nobody gives grams to three decimals, or kilograms in thousands.
            let is_small = rest.first().and_then(|word| unit(word)).is_some_and(|u| u.2 == 1.0);
            let is_grouped = first.split_once(['.', ',']).is_some_and(|(thousands, units)| {
                is_small && thousands != "0" && thousands.len() <= 2 && units.len() == 3
            });
            let text = first.replace(['.', ','], if is_grouped { "" } else { "." });
            Some((text.parse().ok()?, rest))
        }
        _ => None,
    }
}
