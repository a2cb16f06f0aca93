//! The surprise of text in the character sets that have one byte a letter.

use super::characters::{ascii, is_stray, with_previous};

/// Letters that make up about three quarters of Cyrillic, Greek, Hebrew, Arabic and Thai text.
const FREQUENT_LETTERS: &str = "оеаинтсрвлкмдпіαοιετσνηρπκμάςיוהלמראתבשםנاليمونرتبةานรอกเงมยว่ั";

/// Latin-1, with the punctuation that Windows adds to it.
pub(super) fn western(_: &[u8], text: &str) -> f32 {
    let surprise = |(previous, character): (char, char)| {
        // Any bytes are valid here, so a control character is the only sign that they are not text.
        if is_stray(character) {
            return f32::INFINITY;
        }
        if character.is_ascii() {
            return ascii(character) + misfit(previous, character);
        }
        // Portuguese endings, which in capitals are also everyday Chinese characters.
        if matches!((previous, character), ('ç', 'ã' | 'õ') | ('Ç', 'Ã' | 'Õ')) {
            return 1.0;
        }
        let alone = match character {
            _ if "éèêàáâãäåçíñóôõöøúüßæ".contains(character) => 6.0,
            _ if "ÉÀÁÄÅÇÑÓÖØÜÆëìîïòùûðþý’".contains(character) => 7.5,
            _ if "£€°§©®«»¿¡µ²³½×±ºª·“”„–—…•™¥\u{A0}".contains(character) => {
                9.0
            }
            'À'..='ÿ' | 'œ' | 'Š' | 'š' | 'Ž' | 'ž' => 10.0,
            _ => 13.0,
        };
        let crowded = if previous.is_ascii() { 0.0 } else { 2.0 };
        alone + crowded + misfit(previous, character)
    };
    // The letters of Central Europe, read as these, give signs in the middle of words.
    let characters: Vec<char> = text.chars().collect();
    let is_odd = |three: &&[char]| {
        let in_word = three[0].is_alphabetic() && three[2].is_alphabetic();
        in_word && "¡£¥¯±³¶¹¼¾¿".contains(three[1])
    };
    let oddities = characters.windows(3).filter(is_odd).count();
    with_previous(text).map(surprise).sum::<f32>() + 3.0 * oddities as f32
}

/// Whether in Latin-1 the bytes list one language's accented letters, as people do to try a reader.
/// That is no word, and so is unlikely by any model, but other alphabets make a poor word of it too.
pub(super) fn is_sampler(bytes: &[u8]) -> bool {
    const LANGUAGES: [&str; 6] = [
        "äöüß",
        "åäæöø",
        "áéíñóúü",
        "àèéìòù",
        "àáâãçéêíóôõú",
        "àâçèéêëîïôùûü",
    ];
    let run = bytes.chunk_by(|a, b| a.is_ascii() == b.is_ascii());
    let mut runs = run.filter(|run| !run[0].is_ascii());
    let (Some(run), None) = (runs.next(), runs.next()) else {
        return false;
    };
    let letters = || run.iter().flat_map(|&byte| char::from(byte).to_lowercase());
    run.len() >= 3
        && (1..run.len()).all(|end| !run[..end].contains(&run[end]))
        && (LANGUAGES.iter()).any(|language| letters().all(|letter| language.contains(letter)))
}

/// Accented letters belong in words: not before a capital, nor against digits and signs.
fn misfit(previous: char, character: char) -> f32 {
    let is_accented = |c: char| !c.is_ascii() && c.is_alphabetic();
    let suits_words = |c: char| c.is_alphabetic() || " \r\n.,:;!?-/'\"()’“”„«»¿¡\u{A0}".contains(c);
    let odd_case = previous.is_lowercase() && character.is_uppercase();
    let odd = odd_case || !suits_words(previous) || !suits_words(character);
    if odd && (is_accented(previous) || is_accented(character)) {
        4.0
    } else {
        0.0
    }
}

/// Any other alphabet, or Latin with other accents.
pub(super) fn alphabet(_: &[u8], text: &str) -> f32 {
    let surprise = |(previous, character): (char, char)| {
        if is_stray(character) {
            return f32::INFINITY;
        }
        let is_frequent = || {
            character
                .to_lowercase()
                .all(|c| FREQUENT_LETTERS.contains(c))
        };
        let alone = match character {
            ' ' if is_foreign(previous) => 3.0,
            _ if character.is_ascii() => ascii(character),
            _ if is_foreign(character) && is_frequent() => 4.2,
            'є' | 'ї' | 'ё' => 7.0,
            'Ѐ'..='Џ' | 'ѐ'..='џ' | 'Ґ' | 'ґ' | 'Ъ' | 'ъ' | 'ф' => 10.0,
            _ if is_foreign(character) => 6.5,
            _ if character.is_alphabetic() => 6.0,
            _ if "«»–—…№€°“”„’\u{A0}".contains(character) => 9.0,
            _ => 14.0,
        };
        let capital = match (previous.is_uppercase(), character.is_uppercase()) {
            _ if character.is_ascii() => 0.0,
            (false, true) => 1.5,
            (true, true) => 0.8,
            (_, false) => 0.0,
        };
        let in_one_word = previous.is_alphabetic() && character.is_alphabetic();
        let neighbour = match (is_foreign(previous), is_foreign(character)) {
            (true, true) if previous.is_lowercase() && character.is_uppercase() => 7.0,
            (true, true) => 0.0,
            (true, false) | (false, true) if in_one_word => 9.0,
            (false, true) => 2.0,
            (true, false) => misfit(previous, character),
            (false, false) if !previous.is_ascii() && !character.is_ascii() => {
                2.0 + misfit(previous, character)
            }
            (false, false) => misfit(previous, character),
        };
        alone + capital + neighbour
    };
    with_previous(text).map(surprise).sum()
}

/// Whether it is a letter or mark of an alphabet other than Latin.
fn is_foreign(character: char) -> bool {
    matches!(character, 'Ά'..='\u{E4E}')
}
