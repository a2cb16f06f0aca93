//! What the models of all scripts share.

/// A control or private-use character, other than those that lay out text and separate fields.
pub(super) fn is_stray(character: char) -> bool {
    match character {
        '\t' | '\n' | '\r' | '\x04' | '\x1C'..='\x1E' => false,
        '\u{E000}'..='\u{F8FF}' => true,
        _ => character.is_control(),
    }
}

pub(super) fn ascii(character: char) -> f32 {
    match character {
        'a'..='z' | ' ' => 5.5,
        '0'..='9' => 6.0,
        'A'..='Z' | '.' | ',' | ':' | ';' | '/' | '-' | '\r' | '\n' => 7.0,
        '!'..='~' | '\t' => 10.0,
        _ => 13.0,
    }
}

/// Each character with the one before it.
pub(super) fn with_previous(text: &str) -> impl Iterator<Item = (char, char)> {
    std::iter::once(' ').chain(text.chars()).zip(text.chars())
}
