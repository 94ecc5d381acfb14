//! ASCII reads the same in every encoding that has to be guessed, so it passes straight through and
//! the guess waits for the first byte that is not ASCII, however far in that is.

use crate::cells::words::lists_of;
use crate::error::Result;
use crate::formats::Text;
use crate::report::Report;
use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{DecoderResult, Encoding, UTF_8, WINDOWS_1250, WINDOWS_1252, WINDOWS_1254};
use std::collections::BTreeSet;

/// How much is held back as evidence, from the first byte that is not ASCII.
const EVIDENCE_BYTES: usize = 1 << 20;
/// How much of that the detector is shown, in lines that are not ASCII. It is slow.
const DETECTOR_BYTES: usize = 64 << 10;

pub struct Decoder {
    state: State,
    /// The last ASCII seen: the start of the word in which the evidence begins.
    context: Vec<u8>,
    /// What the file says of itself. It counts unless the bytes are UTF-8.
    labelled: Option<&'static Encoding>,
    is_doubtful: bool,
    /// Not for a file that was published before words were looked at.
    knows_words: bool,
}

enum State {
    Ascii,
    Gathering(Vec<u8>),
    Decoding(encoding_rs::Decoder),
}

impl Decoder {
    pub fn new(
        known: Option<&'static Encoding>,
        labelled: Option<&'static Encoding>,
        knows_words: bool,
    ) -> Self {
        let state = known.map_or(State::Ascii, |encoding| State::Decoding(encoding.new_decoder()));
        Self { state, context: Vec::new(), labelled, is_doubtful: false, knows_words }
    }

    pub fn push(&mut self, chunk: &[u8], last: bool, text: &mut Text) -> Result<()> {
        match &mut self.state {
            State::Ascii => {
                let ascii = shelftag_core::simd::ascii_prefix(chunk);
                let rest = &chunk[ascii.len()..];
                self.context.extend_from_slice(&ascii.as_bytes()[ascii.len().saturating_sub(16)..]);
                self.context.drain(..self.context.len().saturating_sub(16));
                text.push(ascii)?;
                if rest.is_empty() {
                    return Ok(());
                }
                self.state = State::Gathering(Vec::new());
                self.push(rest, last, text)
            }
            State::Gathering(held) => {
                held.extend_from_slice(chunk);
                if held.len() < EVIDENCE_BYTES && !last {
                    return Ok(());
                }
                let held = std::mem::take(held);
                let encoding = self.guess(&held[..held.len().min(EVIDENCE_BYTES)]);
                self.state = State::Decoding(encoding.new_decoder_without_bom_handling());
                self.push(&held, last, text)
            }
            State::Decoding(decoder) => decode(decoder, chunk, last, text),
        }
    }

    pub fn describe(&self, report: &mut Report) {
        let encoding = match &self.state {
            State::Decoding(decoder) => decoder.encoding(),
            _ => UTF_8,
        };
        let name = encoding.name().to_ascii_lowercase();
        if self.is_doubtful {
            let message = format!(
                "The encoding was guessed to be {name} from very few letters. \
                 If names look wrong, pass `encoding` or save the file as UTF-8."
            );
            report.warn_of_file(1, "encoding-guessed", message);
        }
        report.read_as.encoding = Some(name);
    }

    fn guess(&mut self, evidence: &[u8]) -> &'static Encoding {
        if is_mostly_utf8(evidence) {
            return UTF_8;
        } else if let Some(encoding) = self.labelled {
            return encoding;
        }
        let lines = evidence.split_inclusive(|byte| b"\r\n".contains(byte));
        let telling = lines.filter(|line| !line.is_ascii()).flatten().take(DETECTOR_BYTES);
        let sample: Vec<u8> = self.context.iter().chain(telling).copied().collect();
        let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
        detector.feed(&sample, false);
        detector.feed(b"\n", false);
        let mut encoding = detector.guess(None, Utf8Detection::Deny);
        // The detector weighs letters, so it takes the `£` of every price for a Polish `Ł`.
        let is_pound = |&[before, sign, after]: &[u8; 3]| {
            before.is_ascii()
                && !before.is_ascii_alphabetic()
                && sign == 0xa3
                && after.is_ascii_digit()
        };
        if encoding.is_single_byte()
            && encoding.decode(b"\xa3").0 != "£"
            && sample.array_windows().any(is_pound)
        {
            encoding = WINDOWS_1252;
        }
        if self.knows_words {
            encoding = by_known_words(encoding, &sample);
        }
        let letters = sample.iter().filter(|byte| !byte.is_ascii()).count();
        self.is_doubtful = encoding != WINDOWS_1252 && letters < 12;
        encoding
    }
}

/// In a short file the detector confuses the Latin code pages. Its headers may tell them apart.
fn by_known_words(detected: &'static Encoding, sample: &[u8]) -> &'static Encoding {
    let latin = [WINDOWS_1252, WINDOWS_1250, WINDOWS_1254];
    let count = |encoding: &'static Encoding| {
        let text = encoding.decode_without_bom_handling(&sample[..sample.len().min(2048)]).0;
        let words = text.split(|c: char| c.is_ascii() && !c.is_ascii_alphabetic());
        let known = words.filter(|word| {
            !word.is_ascii()
                && (word.len() > 4 && !lists_of(word).is_empty() || matches!(*word, "Kč" | "zł"))
        });
        BTreeSet::from_iter(known).len()
    };
    if !latin.contains(&detected) {
        return detected;
    }
    let own = count(detected);
    latin.into_iter().find(|&other| other != detected && count(other) > own).unwrap_or(detected)
}

/// A few bad bytes in UTF-8 cost a few rows; taking it for a code page would garble them all.
fn is_mostly_utf8(evidence: &[u8]) -> bool {
    let is_cut = evidence.len() == EVIDENCE_BYTES;
    let whole = if is_cut { &evidence[..char_start(evidence)] } else { evidence };
    if simdutf8::basic::from_utf8(whole).is_ok() {
        return true;
    }
    let (mut good, mut bad) = (0, 0);
    for piece in whole.utf8_chunks() {
        good += piece.valid().bytes().filter(|&byte| byte >= 0xc0).count();
        bad += piece.invalid().len();
    }
    good >= 2 * bad
}

/// Where the last character of `bytes` starts, if they are UTF-8.
fn char_start(bytes: &[u8]) -> usize {
    let continuing = bytes.iter().rev().take(3).take_while(|&&byte| byte & 0xc0 == 0x80).count();
    bytes.len().saturating_sub(continuing + 1)
}

fn decode(
    decoder: &mut encoding_rs::Decoder,
    chunk: &[u8],
    last: bool,
    text: &mut Text,
) -> Result<()> {
    // Valid UTF-8 need not be copied. Only the ends of the chunk, which may cut a character, are.
    if decoder.encoding() == UTF_8
        && let Some(first) = chunk.iter().skip(3).position(u8::is_ascii).map(|at| at + 4)
        && let Some(middle) = chunk.get(first..char_start(chunk))
        && let Ok(middle) = simdutf8::basic::from_utf8(middle)
    {
        transcode(decoder, &chunk[..first], false, text)?;
        text.push(middle)?;
        return transcode(decoder, &chunk[first + middle.len()..], last, text);
    }
    transcode(decoder, chunk, last, text)
}

fn transcode(
    decoder: &mut encoding_rs::Decoder,
    mut chunk: &[u8],
    last: bool,
    text: &mut Text,
) -> Result<()> {
    let mut decoded = String::with_capacity((3 * chunk.len()).clamp(16, 4096));
    loop {
        decoded.clear();
        let (result, read) =
            decoder.decode_to_string_without_replacement(chunk, &mut decoded, last);
        chunk = &chunk[read..];
        text.push(&decoded)?;
        match result {
            DecoderResult::InputEmpty => return Ok(()),
            DecoderResult::OutputFull => {}
            DecoderResult::Malformed(..) => text.push_damage()?,
        }
    }
}
