//! Guesses the charset of unlabelled bytes that are not UTF-8.
//!
//! Each candidate is a rough model of its languages that says how surprising each character is, in
//! bits: a character from a set of 4,000 equally likely ones costs 12. Binary data costs 8 a byte.
//! The least surprising reading wins, so the evidence that is needed scales with the text.

use super::charset::Charset;

/// Codes hold text far more often than binary data.
const BINARY_PRIOR: f32 = 5.0;
/// Changing script within a line is uncommon, and within a word much more so.
const SCRIPT_CHANGE: f32 = 2.0;
const INSIDE_A_WORD: f32 = 3.0;
/// Half-width katakana is rare, and almost any short Chinese text also reads as it.
const HALF_WIDTH_PRIOR: f32 = 7.0;

/// Chinese characters that make up about half of ordinary text, with some common on labels.
const FREQUENT_HANZI: &str = "\
    的一是不了在人有我他这个们中来上大为和国地到以说时要就出会可也你对生能而子那得于着下自之年过发后作里\
    用道行所然家种事成方多经么去法学如都同现当没动面起看定天分还进好小部其些主样理心她本前开但因只从想实\
    日者意无力它与长把机十民第公此已工使情明性知全三又关点正业外将两高间由问很最重并物手应向头文体美相见\
    被利什二等产或新己制身果加西月话合回特代内信表化老给世位次度门任常先海通教儿原东声提立及比员解水名真\
    论处走义各入几口认条平系气题活更别打女变四总何电数安少报才结反受目太量再感建务做接场件计管期市直资山\
    金指统区保至社便空治展马科司五基书非听白界达光放强即且权王设式色路记南品住告类求据程北张交规万取格术\
    领确传师观清今院让识带导运步改收根造联持组每济车亲林服快办元证流注网专称号码价单店商京省县街楼室址姓\
    请扫描查欢迎谢您微支付账密编型测试维详登录购票优惠广州深圳江河湖城";

/// The likeliest charset of `bytes`, or `None` if they are more likely binary.
pub(super) fn guess(bytes: &[u8]) -> Option<Charset> {
    if let Some(utf16) = marked_utf16(bytes) {
        return Some(utf16);
    }
    if bytes.contains(&0) {
        return None;
    }
    let candidates = [
        (Charset::WINDOWS_1252, western as fn(&[u8], &str) -> f32),
        (Charset::SHIFT_JIS, japanese),
        (Charset::GBK, chinese),
    ];
    let binary = 8.0 * bytes.len() as f32 + BINARY_PRIOR;
    candidates
        .into_iter()
        .filter_map(|(charset, surprise)| Some((charset, surprise(bytes, &charset.decode(bytes)?))))
        .filter(|&(_, surprise)| surprise < binary)
        .min_by(|a, b| a.1.total_cmp(&b.1))
        .map(|(charset, _)| charset)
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

/// A control or private-use character, other than those that lay out text and separate fields.
fn is_stray(character: char) -> bool {
    match character {
        '\t' | '\n' | '\r' | '\x04' | '\x1C'..='\x1E' => false,
        '\u{E000}'..='\u{F8FF}' => true,
        _ => character.is_control(),
    }
}

fn ascii(character: char) -> f32 {
    match character {
        'a'..='z' | ' ' => 5.5,
        '0'..='9' => 6.0,
        'A'..='Z' | '.' | ',' | ':' | ';' | '/' | '-' | '\r' | '\n' => 7.0,
        '!'..='~' | '\t' => 10.0,
        _ => 13.0,
    }
}

/// Each character with the one before it.
fn with_previous(text: &str) -> impl Iterator<Item = (char, char)> {
    std::iter::once(' ').chain(text.chars()).zip(text.chars())
}

/// Latin-1, with the punctuation that Windows adds to it.
fn western(_: &[u8], text: &str) -> f32 {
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
            _ if "ÉÀÁÄÅÇÑÓÖØÜÆëìîïòùû’".contains(character) => 7.5,
            _ if "£€°§©®«»¿¡µ²³½×±ºª·“”„–—…•™¥\u{A0}".contains(character) => {
                9.0
            }
            'À'..='ÿ' | 'œ' | 'Š' | 'š' | 'Ž' | 'ž' => 10.0,
            _ => 13.0,
        };
        let crowded = if previous.is_ascii() { 0.0 } else { 2.0 };
        alone + crowded + misfit(previous, character)
    };
    with_previous(text).map(surprise).sum()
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

fn japanese(mut bytes: &[u8], text: &str) -> f32 {
    let is_half_width = |character| matches!(character, '｡'..='ﾟ');
    let surprise = |(previous, character): (char, char)| {
        let single = character <= '\u{80}' || is_half_width(character);
        let lead = bytes[0];
        bytes = &bytes[if single { 1 } else { 2 }..];
        let alone = match (character, lead) {
            _ if character.is_ascii() => ascii(character),
            _ if is_stray(character) => 24.0,
            _ if is_half_width(character) => half_width(previous, character),
            ('ぁ'..='ん' | 'ァ'..='ヶ' | 'ー' | '、' | '。' | '\u{3000}', _) => 7.0,
            // Punctuation and full-width letters, then the 2,965 everyday kanji.
            (_, 0x81..=0x82) => 10.0,
            (_, 0x88..=0x98) => 12.0,
            _ => 18.0,
        };
        let changes_width = is_half_width(character) != is_half_width(previous);
        let mixed = changes_width && !previous.is_ascii() && !character.is_ascii();
        alone + script_change(previous, character) + if mixed { SCRIPT_CHANGE } else { 0.0 }
    };
    let prior = if text.chars().any(is_half_width) {
        HALF_WIDTH_PRIOR
    } else {
        0.0
    };
    prior + with_previous(text).map(surprise).sum::<f32>()
}

/// Voicing marks and small kana follow only certain letters, which Chinese read as kana ignores.
fn half_width(previous: char, character: char) -> f32 {
    let (expected, cost) = match character {
        'ﾞ' => (matches!(previous, 'ｳ' | 'ｶ'..='ﾄ' | 'ﾊ'..='ﾎ'), 2.0),
        'ﾟ' => (matches!(previous, 'ﾊ'..='ﾎ'), 2.0),
        'ｬ'..='ｮ' => ("ｷｼﾁﾆﾋﾐﾘﾌﾞﾟ".contains(previous), 3.0),
        'ｧ'..='ｫ' => ("ｳｸｼﾁﾂﾃﾄﾌﾞ".contains(previous), 4.0),
        'ｰ' | 'ｯ' | 'ﾝ' => (matches!(previous, 'ｧ'..='ﾟ'), 4.0),
        'ｱ' | 'ｲ' | 'ｳ' | 'ｶ' | 'ｸ' | 'ｺ' | 'ｼ' | 'ｽ' | 'ﾀ' | 'ﾃ' | 'ﾄ' | 'ﾗ' | 'ﾘ' | 'ﾙ' => {
            (true, 5.0)
        }
        'ｱ'..='ﾜ' => (true, 6.0),
        _ => (true, 9.0),
    };
    if expected { cost } else { 14.0 }
}

fn chinese(mut bytes: &[u8], text: &str) -> f32 {
    let surprise = |(previous, character): (char, char)| {
        let (len, alone) = match *bytes {
            [..0x80, ..] => (1, ascii(character)),
            [0x80, ..] => (1, 18.0),
            [_, b'0'..=b'9', ..] => (4, 36.0),
            _ if is_stray(character) => (2, 24.0),
            _ if FREQUENT_HANZI.contains(character) || "，。：、！".contains(character) => {
                (2, 9.0)
            }
            // Punctuation and full-width letters, then GB 2312's everyday and rarer characters.
            [0xA1 | 0xA3, 0xA1..=0xFE, ..] => (2, 12.0),
            [0xB0..=0xD7, 0xA1..=0xFE, ..] => (2, 13.0),
            [0xA2..=0xF7, 0xA1..=0xFE, ..] => (2, 16.0),
            _ => (2, 17.0),
        };
        bytes = &bytes[len..];
        alone + script_change(previous, character)
    };
    with_previous(text).map(surprise).sum()
}

/// The cost of stepping between ASCII and an East Asian script.
fn script_change(previous: char, character: char) -> f32 {
    match (previous.is_ascii(), character.is_ascii()) {
        (true, false) if previous.is_ascii_alphabetic() => SCRIPT_CHANGE + INSIDE_A_WORD,
        (true, false) => SCRIPT_CHANGE,
        (false, true) if character.is_ascii_lowercase() => INSIDE_A_WORD,
        _ => 0.0,
    }
}
