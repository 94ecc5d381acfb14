//! The roles a column can play, and the headers of data/languages that claim them.

use crate::cells::words;
use shelftag_core::keys::plain_words;
use std::sync::LazyLock;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Role {
    #[default]
    Name,
    Barcode,
    Sku,
    Size,
    /// Of the size beside it, or else the size itself.
    Unit,
    Store,
    /// A store, unless it is a place within one.
    Location,
    SalePrice,
    /// A sale price per weight or volume, for rows with no price each.
    WeightPrice,
    /// Also "was" and "compare at".
    RegularPrice,
    /// The regular price beside a sale price, and otherwise the current one.
    Price,
    /// A plain price whose header says that any discount has been taken off.
    FinalPrice,
    /// Those of a price whose own column has only whole numbers.
    Cents,
    /// Before tax.
    NetPrice,
    /// Most often for comparing packs.
    UnitPrice,
    /// The regular price, where a price per unit is the only current one.
    OldUnitPrice,
    /// The maker's.
    RecommendedPrice,
    PriorPrice,
    Currency,
    Deal,
    /// More words about the same deal.
    SecondDeal,
    /// A second deal of which only conditions count, found by its cells.
    Remark,
    /// A deal whose bare numbers could be percentages or amounts.
    Discount,
    PercentOff,
    AmountOff,
    /// Says which of the two a row's bare discount is, and is found by its cells.
    DiscountKind,
    /// The least that must be bought.
    Quantity,
    /// The same, where the price may be that of them all.
    DealQuantity,
    MemberPrice,
    MemberFlag,
    Flag,
    Starts,
    Ends,
    /// An end that means its whole day, even at 00:00.
    LastDay,
    /// A start and an end in one cell.
    Period,
    /// A flag in some files, a sale price or a deal in others. The cells tell.
    FlagOrPrice,
    /// Groups a product's variants, of which only the first has a name and a status.
    Handle,
    Status,
    Published,
    Archived,
    /// Looks like a header we know, and is not.
    Ignored,
}

pub const ROLES: usize = Role::Ignored as usize + 1;

impl Role {
    pub fn is_date(self) -> bool {
        matches!(self, Self::Starts | Self::Ends | Self::LastDay | Self::Period)
    }

    /// One of the shop's own, for an item.
    pub fn is_price(self) -> bool {
        use Role::*;
        matches!(self, Price | FinalPrice | SalePrice | RegularPrice | PriorPrice | MemberPrice)
    }

    /// From `sale price` and the like.
    fn named(heading: &str) -> Self {
        use Role::*;
        #[rustfmt::skip]
        let claimable = [
            Name, Barcode, Sku, Size, Unit, Store, Location,
            SalePrice, RegularPrice, Price, FinalPrice, NetPrice, UnitPrice, OldUnitPrice,
            RecommendedPrice, PriorPrice, Currency, Deal, Discount, PercentOff, AmountOff, Quantity,
            DealQuantity, MemberPrice, MemberFlag, Flag, FlagOrPrice, Starts, Ends,
            LastDay, Period, Handle, Status, Published, Archived, Ignored,
        ];
        let is_it =
            |role: &Self| format!("{role:?}").eq_ignore_ascii_case(&heading.replace(' ', ""));
        claimable
            .into_iter()
            .find(is_it)
            .unwrap_or_else(|| panic!("no role is named \"{heading}\""))
    }
}

/// Added to the rank of a weak claim.
pub const WEAK: usize = 10_000;

struct Pattern {
    role: Role,
    rank: usize,
    /// The choices for each word. An optional word has the empty choice too.
    words: Vec<Vec<String>>,
    /// A bit for each byte that a match can start with, modulo 128, which spares most patterns a try.
    starts: u128,
}

static PATTERNS: LazyLock<Vec<Pattern>> = LazyLock::new(|| {
    let mut roles = std::collections::BTreeMap::new();
    let lines = words::lines().filter(|(heading, _)| !words::is_list(heading));
    let pattern = |(line, (heading, text)): (usize, (&'static str, &str))| {
        let words: Vec<_> = text.split_whitespace().map(choices).collect();
        let optional = words.iter().take_while(|choices| choices.iter().any(String::is_empty));
        let firsts =
            words.iter().take(optional.count() + 1).flatten().filter_map(|c| c.bytes().next());
        let starts = firsts.fold(0, |mask, byte| mask | 1 << (byte % 128));
        let (name, penalty) = match heading.split_once(" (") {
            None => (heading, 0),
            Some((name, "weakest)")) => (name, WEAK * 3 / 2),
            Some((name, _)) => (name, WEAK),
        };
        let role = *roles.entry(name).or_insert_with(|| Role::named(name));
        Pattern { role, rank: line + penalty, words, starts }
    };
    lines.enumerate().map(pattern).collect()
});

fn choices(word: &str) -> Vec<String> {
    let spelled = |choice: &str| match choice {
        _ if choice == "..." || choice.starts_with('=') => choice.to_owned(),
        _ => squashed(&plain_words(choice)),
    };
    word.trim_end_matches('?')
        .split('|')
        .chain(word.ends_with('?').then_some(""))
        .map(spelled)
        .collect()
}

/// Without spaces and punctuation. `Discount %` is not a price, and `Item #` is not a name.
pub fn squashed(plain: &str) -> String {
    plain.chars().filter(|&c| c.is_alphanumeric() || "%#".contains(c)).collect()
}

/// The role of a squashed header, or of `=` and its very text, with a rank that is lower for a
/// better claim. A pattern must match all of it, which is what keeps `BrandName` and `SEO Title` out.
pub fn look_up(header: &str) -> Option<(Role, usize)> {
    let start = 1 << (header.bytes().next()? % 128);
    let fits = |pattern: &&Pattern| pattern.starts & start != 0 && matches(header, &pattern.words);
    PATTERNS.iter().find(fits).map(|pattern| (pattern.role, pattern.rank))
}

pub fn role_of_word(word: &str) -> Option<Role> {
    look_up(&squashed(&plain_words(word))).map(|(role, _)| role)
}

fn matches(header: &str, words: &[Vec<String>]) -> bool {
    let Some((choices, rest)) = words.split_first() else { return header.is_empty() };
    let mut tails = choices.iter().filter_map(|choice| header.strip_prefix(choice));
    choices[0] == "..." || tails.any(|tail| matches(tail, rest))
}
