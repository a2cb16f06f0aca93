//! Text into the character set that an ECI names.

use alloc::borrow::Cow;
use alloc::vec::Vec;

use crate::payload::eci::{CP437_UPPER_HALF, web_encoding};

/// The characters in which the national forms of ISO 646 differ.
const NATIONAL: &str = "#$@[\\]^`{|}~";

/// UTF-8 text in the ECI's character set, or else the first character that the set lacks.
///
/// Other bytes, and any under an ECI that names no character set, stay as they are.
pub(crate) fn convert(data: &[u8], eci: u32) -> Result<Cow<'_, [u8]>, char> {
    let is_charset = matches!(eci, 0..=3 | 34 | 35) || web_encoding(eci).is_some();
    let Some(text) = str::from_utf8(data).ok().filter(|_| is_charset) else {
        return Ok(Cow::Borrowed(data));
    };
    let mut bytes = Vec::with_capacity(data.len());
    for character in text.chars() {
        push(&mut bytes, character, eci).ok_or(character)?;
    }
    Ok(Cow::Owned(bytes))
}

/// Whether a character may hold bytes that look like ASCII. Some readers convert each segment by
/// itself, so such text must stay in one.
pub(crate) fn is_multibyte(eci: u32) -> bool {
    matches!(eci, 20 | 25 | 28..=35)
}

fn push(bytes: &mut Vec<u8>, character: char, eci: u32) -> Option<()> {
    let units = &mut [0; 2];
    let units = character.encode_utf16(units).iter();
    match eci {
        25 => bytes.extend(units.flat_map(|unit| unit.to_be_bytes())),
        33 => bytes.extend(units.flat_map(|unit| unit.to_le_bytes())),
        34 => bytes.extend(u32::from(character).to_be_bytes()),
        35 => bytes.extend(u32::from(character).to_le_bytes()),
        170 if NATIONAL.contains(character) => return None,
        _ if character.is_ascii() => bytes.push(character as u8),
        27 | 170 => return None,
        0 | 2 => {
            bytes.push(0x80 + CP437_UPPER_HALF.chars().position(|own| own == character)? as u8)
        }
        1 | 3 => bytes.push(u8::try_from(character).ok()?),
        _ => {
            let (encoding, text) = (web_encoding(eci)?, &mut [0; 4]);
            let text = &*character.encode_utf8(text);
            let (encoded, ..) = encoding.encode(text);
            // Browsers' encodings stand in for what they lack, and some extend the set that is meant.
            let is_exact = encoding.decode_without_bom_handling(&encoded).0 == text;
            let is_extension = match eci {
                11 | 13 => encoded[0] < 0xA0,
                29 | 30 => encoded.iter().any(|&byte| byte < 0xA1),
                _ => false,
            };
            bytes.extend((is_exact && !is_extension).then_some(&*encoded)?);
        }
    }
    Some(())
}
