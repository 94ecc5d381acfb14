//! Deals in words: `2 for $5`, `25% korting`, `$3.99/lb`, `with card`.

mod mention;
mod phrases;

pub use mention::Mention;

use super::words::VOICING;
use shelftag_core::keys::{plain_words, tokens};
use shelftag_core::row::{Currency, PRICE_SCALE};

pub const ALL_PERCENT: u64 = 100 * PRICE_SCALE;

/// What a cell's words mean. Zero means "not said".
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Wording {
    pub clarity: Clarity,
    /// Of one item.
    pub price: u64,
    pub quantity: u64,
    /// For `quantity` together.
    pub total: u64,
    /// The total is the row's price, as after `2 for`.
    pub awaits_total: bool,
    /// How many of `quantity` the reduction applies to, if not all: they cost `special` each, or
    /// have `percent` off.
    pub reduced: u64,
    pub special: u64,
    pub percent: u64,
    pub amount: u64,
    pub per: String,
    pub members_only: bool,
    pub currency: Currency,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Clarity {
    /// Understood, and neither a condition nor a sign of a sale.
    Idle,
    #[default]
    Clear,
    /// Known to be a deal, but it could mean two things, or gives no figure.
    Vague,
    Unknown,
}

/// `None` for a cell that has no words to show a shopper: `1.2.3`, `-2.19`, `#N/A`.
pub fn read(text: &str) -> Option<Wording> {
    let plain = plainly(text);
    let words = words_of(&plain);
    let has_letters = words.iter().any(|word| word.matches(char::is_alphabetic).count() > 1);
    let only_a_price = |found: &Wording| {
        *found == Wording { price: found.price, currency: found.currency, ..Wording::default() }
    };
    // A sign or a bracket that was passed over may have made it another number.
    let is_worded = has_letters || words.starts_with(&["1", "/"]);
    let is_telling = |found: &Wording| is_worded && !plain.starts_with('-') || !only_a_price(found);
    let facts = phrases::understand(&words, |facts| settle(facts).is_some());
    facts.as_ref().and_then(settle).filter(is_telling).or_else(|| {
        let members_only = phrases::occur(&words, |facts| facts.numbers.contains_key("members"));
        let unknown = Wording { clarity: Clarity::Unknown, members_only, ..Wording::default() };
        (has_letters && !plain.starts_with('#')).then_some(unknown)
    })
}

fn plainly(text: &str) -> String {
    let mut plain = plain_words(&text[..text.floor_char_boundary(400)]);
    if !plain.is_ascii() {
        // Japanese has no space after the unit in `100gあたり`.
        plain = plain.replace("gあ", "g あ").replace("g当", "g 当").replace(VOICING, "");
    }
    if plain.contains('-') {
        plain = plain.replace(",-", ",00 ").replace(":-", ".00 ");
    }
    // The Swedish `49:90/kg` and `2 för 49:90`, but not `now 18:00`.
    let is_decimal = |&at: &usize| {
        let cents = plain[at + 1..].bytes().take_while(u8::is_ascii_digit).count();
        let is_money = plain.starts_with(char::is_numeric) || plain[at..].contains("kr");
        cents == 2 && is_money && plain[..at].ends_with(|c: char| c.is_ascii_digit())
    };
    if let Some(at) = plain.find(':').filter(is_decimal) {
        plain.replace_range(at..=at, ".");
    }
    plain
}

fn words_of(plain: &str) -> Vec<&str> {
    let is_noise = |token: &&str| token.len() == 1 && "-.,:;!*()'\"=_".contains(token);
    tokens(plain).filter(|token| !is_noise(token)).collect()
}

/// From the facts as they were worded to the few that a price is worked out from.
fn settle(facts: &phrases::Facts) -> Option<Wording> {
    let fact = |name| facts.numbers.get(name).copied().unwrap_or(0);
    let [quantity, pay, buy, get, nth] = ["quantity", "pay", "buy", "get", "nth"].map(fact);
    let [price, total, special, percent, amount] =
        ["price", "total", "special", "percent", "amount"].map(fact);
    // `1 for $2` is a price like any other.
    let is_single = quantity == 1 && price == 0 && total != 0;
    let (quantity, price, total) = if is_single { (0, total, 0) } else { (quantity, price, total) };
    let (quantity, reduced) = match (quantity, pay, buy, get, nth) {
        (_, 0, 0, 0, 0) => (quantity, 0),
        (_, 1.., 0, 0, 0) if pay < quantity => (quantity, quantity - pay),
        (0, 0, 1.., 1.., 0) => (buy + get, get),
        (0, 0, _, 0, 2..) if buy == 0 || buy + 1 == nth => (nth, 1),
        _ => return None,
    };
    let figures = [total, special, percent, amount].iter().filter(|&&figure| figure != 0).count();
    let may_be_a_count =
        facts.has_bare_money && (fact("needs-mark") != 0 || price != 0 && figures > 0);
    let awaits_total = fact("awaits-total") != 0;
    if awaits_total && (quantity < 2 || price != 0 || figures > 0) {
        return None;
    }
    if may_be_a_count || percent > ALL_PERCENT || percent == ALL_PERCENT && reduced == 0 {
        return None;
    }
    let is_vague = fact("vague") != 0
        // `Buy 3 get 4` may mean one more, or four more.
        || fact("unsaid-free") != 0 && get > buy
        || figures > 1
        || total != 0 && reduced != 0
        // `3 for 1` may be a price or a count, and `$1 off` two items may be off each or both.
        || facts.has_bare_money && total % PRICE_SCALE == 0 && (1..quantity * PRICE_SCALE).contains(&total)
        || amount != 0 && quantity > 1;
    let (members_only, currency) = (fact("members") != 0, facts.currency);
    let known = Wording { members_only, currency, ..Wording::default() };
    Some(match is_vague {
        _ if !facts.is_telling => Wording { clarity: Clarity::Idle, ..Wording::default() },
        true => Wording { clarity: Clarity::Vague, ..known },
        false => {
            let percent = if reduced != 0 && figures == 0 { ALL_PERCENT } else { percent };
            let per = facts.per.clone();
            let known = Wording { awaits_total, per, ..known };
            Wording { price, quantity, total, reduced, special, percent, amount, ..known }
        }
    })
}

impl Wording {
    /// Whether one item costs less than the price beside the words, which is then its regular one.
    pub fn reduces(&self) -> bool {
        self.clarity == Clarity::Vague
            || self.price | self.total | self.reduced | self.percent | self.amount != 0
    }

    /// For when something else in the row leaves its figures unsure.
    pub fn make_vague(&mut self) {
        self.clarity = self.clarity.max(Clarity::Vague);
    }

    /// Adds what another cell of the row says. Cells that disagree leave no figure.
    pub fn add(&mut self, other: &Self) {
        let mut agree = true;
        for (mine, theirs) in [
            (&mut self.price, other.price),
            (&mut self.quantity, other.quantity),
            (&mut self.total, other.total),
            (&mut self.reduced, other.reduced),
            (&mut self.special, other.special),
            (&mut self.percent, other.percent),
            (&mut self.amount, other.amount),
        ] {
            agree &= *mine == 0 || theirs == 0 || *mine == theirs;
            *mine = theirs.max(*mine);
        }
        self.clarity = self.clarity.max(other.clarity);
        self.clarity = self.clarity.max(if agree { Clarity::Clear } else { Clarity::Vague });
        if self.per.is_empty() {
            self.per.clone_from(&other.per);
        }
        self.members_only |= other.members_only;
        self.awaits_total |= other.awaits_total;
        self.currency = self.currency.or(other.currency);
    }
}
