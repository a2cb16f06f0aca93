//! Which text Kanji mode can hold.

use alloc::vec::Vec;

use encoding_rs::SHIFT_JIS;

/// Codes that JIS X 0208 and Windows map to different characters (dashes, wave dash, ¢ £ ¬ …),
/// so that what a reader shows depends on its tables.
const DISPUTED: [u16; 8] = [
    0x815C, 0x815F, 0x8160, 0x8161, 0x817C, 0x8191, 0x8192, 0x81CA,
];
/// The lead byte of circled digits and units, which only Windows has.
const VENDOR_ROW: u8 = 0x87;

/// Whether `byte` opens a two-byte Shift JIS character.
pub(super) fn is_lead(byte: u8) -> bool {
    matches!(byte, 0x81..=0x9F | 0xE0..=0xFC)
}

/// The 13 bits of a two-byte Shift JIS character, if Kanji mode reaches it.
pub(super) fn value(lead: u8, trail: u8) -> Option<u32> {
    let offset = match u32::from(u16::from_be_bytes([lead, trail])) {
        code @ 0x8140..=0x9FFC => code - 0x8140,
        code @ 0xE040..=0xEBBF => code - 0xC140,
        _ => return None,
    };
    Some((offset >> 8) * 0xC0 + (offset & 0xFF))
}

pub(super) fn is_shift_jis(data: &[u8]) -> bool {
    SHIFT_JIS
        .decode_without_bom_handling_and_without_replacement(data)
        .is_some()
}

/// `text` in Shift JIS, if every character is ASCII or one that Kanji mode holds beyond dispute.
pub(super) fn transcode(text: &str) -> Option<Vec<u8>> {
    let (encoded, _, unmappable) = SHIFT_JIS.encode(text);
    if unmappable {
        return None;
    }
    let mut bytes = encoded.iter().copied();
    for character in text.chars() {
        let lead = bytes.next()?;
        // Strict Shift JIS has a yen sign and an overline in the places of these two.
        if matches!(character, '\\' | '~') {
            return None;
        }
        if !character.is_ascii() {
            let trail = bytes.next()?;
            value(lead, trail)?;
            if lead == VENDOR_ROW || DISPUTED.contains(&u16::from_be_bytes([lead, trail])) {
                return None;
            }
        }
    }
    Some(encoded.into_owned())
}
