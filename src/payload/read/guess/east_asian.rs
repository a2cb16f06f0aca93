//! The surprise of text in the character sets that have two bytes a character.

use encoding_rs::SHIFT_JIS;

use super::characters::{ascii, is_stray, with_previous};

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

/// The traditional forms of those, where they differ.
const FREQUENT_TRADITIONAL: &str = "\
    這個們來為國說時會對於著發後裡種經麼學現當沒動還進樣開從實無與長機關點業將兩間問並應頭體見產話內給門\
    兒東聲員論處義幾認條氣題別變總電數報結務場計資區馬書聽達強權設記類據張規萬術領確傳師觀讓識帶導運聯組\
    濟車親辦證網專稱號碼價單縣樓請掃歡謝賬編測試維詳錄購優惠廣臺台灣檔案訊";

/// Syllables that make up about three quarters of Korean text.
const FREQUENT_HANGUL: &str = "\
    이다는의에을하고가지한로기서사은를도리자대어시인나수일아정그들적으부있상해전구게제주보스니라과장소것\
    만성국동면우여원화요내문했세신비위마공경거조개계용연오학무와용미모중회치관선방유실생할업없진트분야간\
    행재안습합입터드명식물당영금산발호통년월번품름울역점김박최민교감입력파크프코";

pub(super) fn japanese(mut bytes: &[u8], text: &str) -> f32 {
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
            // Some encoders use Kanji mode's tables for any text that they reach.
            ('а'..='я' | 'α'..='ω', _) => 7.0,
            ('А'..='Я' | 'Α'..='Ω' | 'Ё' | 'ё', _) => 9.0,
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

/// The same characters as in Shift JIS, and the same odds.
pub(super) fn euc_japanese(_: &[u8], text: &str) -> f32 {
    match SHIFT_JIS.encode(text) {
        (bytes, _, false) => japanese(&bytes, text),
        _ => f32::INFINITY,
    }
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

pub(super) fn simplified_chinese(mut bytes: &[u8], text: &str) -> f32 {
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

pub(super) fn traditional_chinese(bytes: &[u8], text: &str) -> f32 {
    double_bytes(bytes, text, |code, character| match code {
        _ if FREQUENT_TRADITIONAL.contains(character) || "，。：、！".contains(character) => {
            9.0
        }
        // Punctuation, then the 5,401 everyday characters.
        0xA140..=0xA1FE => 12.0,
        0xA440..=0xC67E if FREQUENT_HANZI.contains(character) => 9.0,
        0xA440..=0xC67E => 13.5,
        _ => 19.0,
    })
}

pub(super) fn korean(bytes: &[u8], text: &str) -> f32 {
    let syllables = double_bytes(bytes, text, |code, character| match code.to_be_bytes() {
        _ if FREQUENT_HANGUL.contains(character) => 7.0,
        // The 2,350 everyday syllables, then punctuation.
        [0xB0..=0xC8, 0xA1..=0xFE] => 12.5,
        [0xA1..=0xA3, 0xA1..=0xFE] => 14.0,
        _ => 20.0,
    });
    // Unlike Chinese, it has spaces between its words.
    let spaces = with_previous(text).filter(|&pair| matches!(pair, ('가'..='힣', ' ')));
    syllables - 4.0 * spaces.count() as f32
}

/// Sums `cost`, of a two-byte code and its character, and the cost of the ASCII in between.
fn double_bytes(mut bytes: &[u8], text: &str, cost: fn(u16, char) -> f32) -> f32 {
    let surprise = |(previous, character): (char, char)| {
        let (rest, alone) = match *bytes {
            [..0x80, ref rest @ ..] => (rest, ascii(character)),
            [lead, trail, ref rest @ ..] if !is_stray(character) => {
                (rest, cost(u16::from_be_bytes([lead, trail]), character))
            }
            // A few codes of Big5 stand for two characters, and so the bytes can run out.
            _ => return f32::INFINITY,
        };
        bytes = rest;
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
