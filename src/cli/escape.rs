//! Keeps a stranger's text from steering a terminal or passing for something else.

/// Control characters, line separators, and the marks that reorder what follows them.
fn is_hazard(character: char) -> bool {
    character.is_control() || matches!(character, '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
}

/// The bytes as one line of text, with escapes such as `\n`, `\x1b` and `\u{202e}`.
pub fn visible(bytes: &[u8]) -> String {
    let mut shown = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        for character in chunk.valid().chars() {
            match u8::try_from(character) {
                _ if !is_hazard(character) => shown.push(character),
                Ok(byte) if byte.is_ascii() => shown.extend(byte.escape_ascii().map(char::from)),
                _ => shown.extend(character.escape_unicode()),
            }
        }
        shown.extend(chunk.invalid().escape_ascii().map(char::from));
    }
    shown
}

/// The same JSON, with `\u` escapes also for the hazards that JSON allows in a string.
pub fn json(compact: &str) -> String {
    let mut safe = String::with_capacity(compact.len());
    for character in compact.chars() {
        if is_hazard(character) {
            safe += &format!("\\u{:04x}", u32::from(character));
        } else {
            safe.push(character);
        }
    }
    safe
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn hazards_become_visible_and_letters_stay() {
        let text = "é日\\\"\x1b[2J\r\n\t\0\x7f\u{9b}\u{202e}";
        let shown = r#"é日\"\x1b[2J\r\n\t\x00\x7f\u{9b}\u{202e}"#;
        assert_eq!(visible(text.as_bytes()), shown);
        assert_eq!(visible(b"a\xff\xc3"), r"a\xff\xc3");
    }

    #[test]
    fn json_keeps_its_meaning() {
        let text = "a\u{7f}\u{85}\u{2028}é";
        let safe = json(&serde_json::to_string(text).unwrap());
        assert_eq!(safe, r#""a\u007f\u0085\u2028é""#);
        assert_eq!(serde_json::from_str::<String>(&safe).unwrap(), text);
    }
}
