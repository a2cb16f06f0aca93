//! The fonts of an SVG's text. They are built in, so that a file gives the same result everywhere.

use resvg::usvg::{Font, FontData, FontFamily, FontKey, FontResolver};

use crate::input::drawing::Omissions;

/// For text that names no font.
pub const DEFAULT: &str = "Noto Sans";

const SANS: FontKey = FontKey(0);
const BOLD: FontKey = FontKey(1);
const SERIF: FontKey = FontKey(2);
const MONOSPACE: FontKey = FontKey(3);
/// It has more scripts than the others, and braille.
const SYMBOLS: FontKey = FontKey(4);

const LIGHTEST_BOLD: u16 = 600;

/// What the names of each kind of font contain.
const KINDS: [(FontKey, &[&str]); 3] = [
    (MONOSPACE, &["mono", "courier", "consol", "menlo"]),
    (
        SANS,
        &["sans", "arial", "helvetica", "verdana", "system-ui"],
    ),
    (SERIF, &["serif", "times", "georgia"]),
];

pub struct Fonts<'a>(pub &'a Omissions);

fn kind_of(family: &FontFamily) -> Option<FontKey> {
    match family {
        FontFamily::Monospace => Some(MONOSPACE),
        FontFamily::Serif => Some(SERIF),
        FontFamily::Named(name) => {
            let name = name.to_ascii_lowercase();
            let mut kinds = KINDS.into_iter();
            kinds.find_map(|(key, words)| {
                words.iter().any(|word| name.contains(word)).then_some(key)
            })
        }
        _ => Some(SANS),
    }
}

impl FontResolver for Fonts<'_> {
    fn select_font(&self, font: &Font) -> Option<FontKey> {
        if let Some(FontFamily::Named(name)) = font.families().first()
            && name != DEFAULT
        {
            self.0
                .leave_out(&format!("the font {name:?}, for which another stands in"));
        }
        Some(
            match font.families().iter().find_map(kind_of).unwrap_or(SANS) {
                SANS if font.weight() >= LIGHTEST_BOLD => BOLD,
                key => key,
            },
        )
    }

    fn select_fallback(&self, letter: char, _: &Font, used: &[FontKey]) -> Option<FontKey> {
        let fallback = [SYMBOLS, SANS].into_iter().find(|key| !used.contains(key));
        if fallback.is_none() {
            self.0.leave_out(&format!(
                "the letter {letter:?}, which no built-in font has"
            ));
        }
        fallback
    }

    fn load(&self, key: FontKey) -> Option<FontData> {
        let file: &[u8] = match key {
            SANS => ttf_noto_sans::REGULAR,
            BOLD => ttf_noto_sans::BOLD,
            SERIF => dejavu::serif::regular(),
            MONOSPACE => dejavu::sans_mono::regular(),
            _ => dejavu::sans::regular(),
        };
        Some(FontData::new(file, 0))
    }
}
