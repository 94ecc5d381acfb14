//! Short texts, such as sizes and deals, as words to compare with those we know.

use super::{Folding, simplify};

/// Lower case and without accents. Signs such as `*` stay as they are.
pub fn plain_words(text: &str) -> String {
    if text.is_ascii() && !text.contains(['&', '\r', '\n']) {
        return text.to_ascii_lowercase();
    }
    let mut simple = Vec::new();
    simplify(text, Folding::Format1, &mut simple);
    String::from_utf8(simple).expect("simplified text is UTF-8")
}

/// Whether `word` is among the space-separated `words`.
pub fn is_among(word: &str, words: &str) -> bool {
    words
        .as_bytes()
        .split(|&byte| byte == b' ')
        .any(|each| each.eq_ignore_ascii_case(word.as_bytes()))
}

/// Numbers with their decimal marks, runs of letters, and other characters singly. Spaces go.
pub fn tokens(text: &str) -> impl Iterator<Item = &str> {
    let mut at = 0;
    std::iter::from_fn(move || {
        let rest = text[at..].trim_start();
        let start = text.len() - rest.len();
        let first = rest.chars().next()?;
        let is_in_number = |i: usize| {
            matches!(rest.as_bytes()[i..], [b'0'..=b'9', ..] | [b'.' | b',', b'0'..=b'9', ..])
        };
        // The point of `ca.200 g` is not the number's.
        let ends_word = !first.is_ascii_digit() && text[..start].ends_with(char::is_alphabetic);
        let length = if is_in_number(0) && !ends_word {
            (0..rest.len()).take_while(|&i| is_in_number(i)).count()
        } else if first.is_alphabetic() {
            rest.find(|c: char| !c.is_alphabetic()).unwrap_or(rest.len())
        } else {
            first.len_utf8()
        };
        at = start + length;
        Some(&rest[..length])
    })
}
