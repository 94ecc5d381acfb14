//! Other ways in which a list may spell an item's name. They are tried at the join, so they cost the
//! index nothing, and each costs a lookup.

/// Calls `found` with the pieces of each. Most names have none, or only other decimals in their size.
pub fn other_spellings(name: &str, found: &mut impl FnMut(&[&str])) {
    if name.len() > 300 {
        return;
    }
    let name = name.to_lowercase();
    let (mut has_ae, mut has_and) = (false, false);
    // With no branch, so that it is done sixteen bytes at a time.
    for (&a, &b) in name.as_bytes().iter().zip(name.as_bytes().iter().skip(1)) {
        has_ae |= (a == 0xc3) | (b == b'e') & ((a == b'a') | (a == b'o') | (a == b'u'));
        has_and |=
            (a == b'&') | (b == b'&') | (a == b'e') & (b == b't') | (a == b'u') & (b == b'n');
    }
    if has_ae {
        with_other_umlauts(&name, found);
    }
    if has_and {
        with_other_ands(&name, found);
    }
    with_other_zeros(&name, found);
}

fn with_other_umlauts(name: &str, found: &mut impl FnMut(&[&str])) {
    if name.contains(['ä', 'ö', 'ü']) {
        found(&[&name.replace('ä', "ae").replace('ö', "oe").replace('ü', "ue")]);
    } else if (0..name.len()).any(|at| ends_umlaut(name.as_bytes(), at)) {
        let kept = name.char_indices().filter(|&(at, _)| !ends_umlaut(name.as_bytes(), at));
        found(&[&kept.map(|(_, c)| c).collect::<String>()]);
    }
}

fn with_other_ands(name: &str, found: &mut impl FnMut(&[&str])) {
    if name.contains('&') {
        let name = name.replace("&amp;", "&");
        ["und", "et"].iter().for_each(|and| found(&[&name.replace('&', and)]));
    } else if name.split(' ').any(is_and) {
        let words = name.split(' ').map(|word| if is_and(word) { "&" } else { word });
        found(&[&words.collect::<Vec<_>>().join(" ")]);
    }
}

fn is_and(word: &str) -> bool {
    matches!(word, "und" | "et")
}

/// The `e` of `Kaese`, and not that of `blue`, `sauer` or `queso`.
#[inline]
fn ends_umlaut(name: &[u8], at: usize) -> bool {
    name[at] == b'e'
        && name.get(at + 1).is_some_and(u8::is_ascii_alphabetic)
        && match name[..at] {
            [.., b'a' | b'e' | b'q', b'u'] => false,
            [.., b'a' | b'o' | b'u'] => true,
            _ => false,
        }
}

/// `1 L`, `1.0 L` and `1.00 L`. Only before a unit, since the hair dyes `1.1` and `1.10` differ.
fn with_other_zeros(name: &str, found: &mut impl FnMut(&[&str])) {
    let Some((end, most_decimals)) = last_measure(name) else { return };
    let (head, tail) = name.split_at(end);
    let digits = head.bytes().rev().take_while(u8::is_ascii_digit).count();
    let (whole, fraction) = match head[..end - digits].strip_suffix(['.', ',']) {
        Some(whole) if whole.ends_with(|c: char| c.is_ascii_digit()) => {
            (whole, &head[end - digits..])
        }
        Some(_) => return,
        None => (head, ""),
    };
    // `1.000 g` is a kilogram.
    if fraction.len() >= 3 && most_decimals < 3 {
        return;
    }
    let needed = fraction.trim_end_matches('0');
    for decimals in
        (needed.len()..=most_decimals.max(needed.len())).filter(|&n| n != fraction.len())
    {
        let point = if decimals == 0 { "" } else { "." };
        found(&[whole, point, needed, &"000"[..decimals - needed.len()], tail]);
    }
}

/// Where the last number before a unit ends, and how many decimals are usual with that unit.
fn last_measure(name: &str) -> Option<(usize, usize)> {
    name.rmatch_indices(|c: char| c.is_ascii_digit()).find_map(|(at, _)| {
        let unit = name[at + 1..].trim_start().split(|c: char| !c.is_alphabetic()).next()?;
        match unit {
            "l" | "lt" | "ltr" | "liter" | "litre" | "kg" | "л" | "кг" => Some((at + 1, 3)),
            "lb" | "lbs" | "oz" | "fl" | "gal" | "qt" | "pt" => Some((at + 1, 2)),
            "g" | "gr" | "ml" | "cl" | "dl" | "г" | "мл" => Some((at + 1, 1)),
            _ => None,
        }
    })
}
