//! A header that fits no pattern, read word by word: `Std. VK Brutto`, `PVC promo TTC`, `Kamp.pris`.
//! Words may come in any order and from any language, but each must be known.

use super::claim::is_sign;
use super::vocabulary::Role::{self, *};
use crate::cells::words::{SHORTEST_PART, lists_of_plain, senses_in};
use shelftag_core::keys::is_among;

/// A role, the senses that its header must have, and those that it may have besides filler.
#[rustfmt::skip]
const RULES: [(Role, &str, &str); 22] = [
    (Ignored, "cost", "price untaxed unit new regular percent first"),
    (UnitPrice, "price unit", "label untaxed"),
    (NetPrice, "price untaxed", "label first"),
    (MemberPrice, "price member", "label sale advert"),
    (SalePrice, "price sale", "label advert new first"),
    (SalePrice, "price advert", "label"),
    (RegularPrice, "price regular", "label first"),
    (FinalPrice, "price new", "label"),
    (Price, "price", "label first"),
    (Starts, "start date", "sale advert label"),
    (Starts, "start sale", "advert price"),
    (Ends, "end date", "sale advert label"),
    (Ends, "end sale", "advert price"),
    (Flag, "sale flag", ""),
    (FlagOrPrice, "sale advert", ""),
    (PercentOff, "discount percent", "sale"),
    (Discount, "discount", ""),
    (Quantity, "least quantity", "sale"),
    (DealQuantity, "sale quantity", ""),
    (MemberFlag, "only member", "sale"),
    (Name, "name label", "product"),
    (Name, "name product", ""),
];

const LONGEST_HEADER: usize = 60;

/// The headings of the lists that have a word.
type Senses = &'static [&'static str];

pub fn role_by_senses(words: &[&str]) -> Option<Role> {
    let parts = known_parts(words)?;
    let has = |part: Senses, senses: &str| senses_in(part).any(|sense| is_among(sense, senses));
    let fits = |&&(role, needed, allowed): &&(Role, &str, &str)| {
        // One word says too little, unless it is to be left out.
        (parts.len() > 1 || role == Ignored)
            && needed.split(' ').all(|sense| parts.iter().any(|part| has(part, sense)))
            && parts.iter().all(|part| has(part, needed) || has(part, allowed) || is_filler(part))
    };
    RULES.iter().find(fits).map(|&(role, ..)| role)
}

/// As `Sale price (excl. VAT)` is.
pub fn ends_untaxed(words: &[&str]) -> bool {
    let words = Vec::from_iter(words.iter().copied().filter(|word| is_spelled(word)));
    (words.len().saturating_sub(3)..words.len())
        .any(|at| lists_of_plain(&words[at..].concat()).contains(&"word for untaxed"))
}

fn is_filler(part: Senses) -> bool {
    part.contains(&"filler") || part.contains(&"padding")
}

pub fn is_known(part: Senses) -> bool {
    is_filler(part) || senses_in(part).next().is_some()
}

pub fn is_spelled(word: &str) -> bool {
    word.starts_with(|c: char| c.is_alphanumeric() || "%#".contains(c))
}

/// Cuts all of `words` into known ones, each as long as can be.
fn known_parts(words: &[&str]) -> Option<Vec<Senses>> {
    let is_kept = |word: &&str| is_spelled(word) && !is_sign(word);
    let (mut text, mut edges) = (String::new(), vec![0]);
    for word in words.iter().copied().filter(is_kept) {
        text.push_str(word);
        edges.push(text.len());
    }
    if text.len() > LONGEST_HEADER {
        return None;
    }
    // For each place, the parts that lead up to it.
    let mut reached = vec![None; text.len() + 1];
    reached[0] = Some(Vec::new());
    for start in 0..text.len() {
        let Some(parts) = reached[start].clone() else { continue };
        for end in (start + 1..=text.len()).filter(|&end| text.is_char_boundary(end)) {
            let is_whole = edges.contains(&start) && edges.contains(&end);
            let senses = lists_of_plain(&text[start..end]);
            if is_known(senses) && (is_whole || end - start >= SHORTEST_PART) {
                reached[end].get_or_insert_with(|| [&parts[..], &[senses]].concat());
            }
        }
    }
    reached.pop()?
}
