//! Guesses the charset of unlabelled bytes that are not UTF-8.
//!
//! Each candidate is a rough model of its languages that says how surprising each character is, in
//! bits: a character from a set of 4,000 equally likely ones costs 12. Binary data costs 8 a byte.
//! The least surprising reading wins, so the evidence that is needed scales with the text.
//!
//! The character sets that codes commonly hold are always candidates. `chardetng`, which knows many
//! more but is made for whole web pages, adds one, and has a say on all but the commonest.

mod alphabets;
mod characters;
mod east_asian;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};

use super::charset::Charset;
use characters::is_stray;

/// Codes hold text far more often than binary data, though not text in the rarer character sets.
const BINARY_PRIOR: f32 = 5.0;
/// What a character set that is not the commonest loses when the detector names another.
const UNDETECTED: f32 = 6.0;
/// A guess is doubtful when another reading, or random bytes, come within this many bits of it.
const CLOSE: f32 = 6.0;
/// In fewer bytes, one that separates fields is more likely there by chance.
const SHORTEST_RECORD: usize = 8;

type Model = fn(&[u8], &str) -> f32;

/// Each with how many bits less likely it is, before the text is seen, than the commonest.
const COMMON: [(Charset, Model, f32); 6] = [
    (Charset::WINDOWS_1252, alphabets::western, 0.0),
    (Charset::SHIFT_JIS, east_asian::japanese, 0.0),
    (Charset::GBK, east_asian::simplified_chinese, 0.0),
    (Charset::BIG5, east_asian::traditional_chinese, 2.0),
    (Charset::WINDOWS_1251, alphabets::alphabet, 4.0),
    (Charset::EUC_KR, east_asian::korean, 7.0),
];
/// The same for a character set that only the detector names.
const RARE_PRIOR: f32 = 8.0;

pub(super) struct Guess {
    /// `None` for binary data.
    pub charset: Option<Charset>,
    pub doubtful: bool,
}

impl Guess {
    pub(super) fn sure(charset: Charset) -> Self {
        Self {
            charset: Some(charset),
            doubtful: false,
        }
    }
}

pub(super) fn guess(bytes: &[u8]) -> Guess {
    if let Some(utf16) = marked_utf16(bytes) {
        return Guess::sure(utf16);
    }
    let noise = 8.0 * bytes.len() as f32;
    let binary = noise + BINARY_PRIOR;
    let mut readings = vec![(binary, None, None)];
    let mut detected_text = None;
    if !has_stray_control(bytes) {
        let detected = detect(bytes);
        detected_text = detected.decode(bytes);
        let candidates = COMMON.into_iter().chain(rare(detected));
        let is_sampler = alphabets::is_sampler(bytes);
        for (charset, model, prior) in candidates.filter(|entry| entry.2 == 0.0 || !is_sampler) {
            let is_upper_control = |character| matches!(character, '\u{80}'..='\u{9F}');
            let text = charset.decode(bytes);
            if let Some(text) = text.filter(|text| !text.contains(is_upper_control)) {
                let is_favoured = prior == 0.0 || charset == detected;
                let prior = if is_favoured {
                    prior
                } else {
                    prior + UNDETECTED
                };
                let surprise = prior + model(bytes, &text);
                if prior == 0.0 || surprise + BINARY_PRIOR < binary {
                    readings.push((surprise, Some(charset), Some(text)));
                }
            }
        }
    }
    readings.sort_by(|a, b| a.0.total_cmp(&b.0));
    let (least, charset, text) = &readings[0];
    let is_close = |(surprise, _, other): &(f32, _, _)| other != text && surprise - least < CLOSE;
    let is_weak = text.is_some() && (*text != detected_text || noise - least < CLOSE);
    Guess {
        charset: *charset,
        doubtful: is_weak || readings.iter().any(is_close),
    }
}

/// Whether there is a control byte that text would not have. In none of the candidates is such a
/// byte half of a character.
fn has_stray_control(bytes: &[u8]) -> bool {
    // Some Chinese cards put two before the name of their first field.
    let body = match bytes {
        [1..0x20, 1..0x20, body @ ..] if starts_with_field(body) => body,
        _ => bytes,
    };
    let has_fields = bytes.len() >= SHORTEST_RECORD;
    let mut controls = body.iter().filter(|byte| byte.is_ascii_control());
    controls.any(|&byte| is_stray(byte.into()) || !has_fields && !b"\t\n\r".contains(&byte))
}

fn starts_with_field(bytes: &[u8]) -> bool {
    let name = bytes.iter().take_while(|byte| byte.is_ascii_uppercase());
    let len = name.count();
    len > 1 && bytes.get(len) == Some(&b':')
}

fn detect(bytes: &[u8]) -> Charset {
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(bytes, true);
    Charset::from_encoding(detector.guess(None, Utf8Detection::Deny))
}

/// The candidate for a character set that is not among the common ones.
fn rare(charset: Charset) -> Option<(Charset, Model, f32)> {
    let model: Model = match charset {
        _ if COMMON.iter().any(|common| common.0 == charset) => return None,
        _ if charset == Charset::EUC_JP => east_asian::euc_japanese,
        _ => alphabets::alphabet,
    };
    Some((charset, model, RARE_PRIOR))
}

fn marked_utf16(bytes: &[u8]) -> Option<Charset> {
    let charset = match bytes {
        [0xFE, 0xFF, _, ..] => Charset::UTF16BE,
        [0xFF, 0xFE, _, ..] => Charset::UTF16LE,
        _ => return None,
    };
    // Two bytes are thin evidence, and most 16-bit values are characters: ask for some ASCII too.
    let text = charset.decode(bytes)?;
    let plausible = text.chars().any(|c| c.is_ascii_graphic()) && !text.chars().any(is_stray);
    plausible.then_some(charset)
}
