//! The character sets that ECI numbers name.

use encoding_rs::{self as web, Encoding};

/// The largest ECI number.
pub(crate) const MAX_ECI: u32 = 999_999;

pub(super) const CP437_UPPER_HALF: &str = "\
    ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒ\
    áíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐\
    └┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀\
    αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u{A0}";

/// The encoding, of those that browsers have, that is this ECI's character set or contains it.
pub(super) fn web_encoding(eci: u32) -> Option<&'static Encoding> {
    Some(match eci {
        4 => web::ISO_8859_2,
        5 => web::ISO_8859_3,
        6 => web::ISO_8859_4,
        7 => web::ISO_8859_5,
        8 => web::ISO_8859_6,
        9 => web::ISO_8859_7,
        10 => web::ISO_8859_8,
        // ISO 8859-9 and -11, with more characters in place of control codes.
        11 => web::WINDOWS_1254,
        13 => web::WINDOWS_874,
        12 => web::ISO_8859_10,
        15 => web::ISO_8859_13,
        16 => web::ISO_8859_14,
        17 => web::ISO_8859_15,
        18 => web::ISO_8859_16,
        20 => web::SHIFT_JIS,
        21 => web::WINDOWS_1250,
        22 => web::WINDOWS_1251,
        23 => web::WINDOWS_1252,
        24 => web::WINDOWS_1256,
        25 => web::UTF_16BE,
        // 27 and 170 are ASCII and its invariant subset.
        26 | 27 | 170 => web::UTF_8,
        28 => web::BIG5,
        29 | 31 => web::GBK,
        30 => web::EUC_KR,
        32 => web::GB18030,
        33 => web::UTF_16LE,
        _ => return None,
    })
}
