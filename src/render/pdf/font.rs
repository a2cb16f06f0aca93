//! The letters that a PDF uses, as Type 3 fonts: only their outlines are embedded, and the text can
//! still be searched and copied.

use std::collections::HashMap;

use pdf_writer::types::{SystemInfo, UnicodeCmap};
use pdf_writer::{Content, Name, Rect, Ref, Str};

use super::{Objects, fill};
use crate::render::caption;

const LETTERS_A_FONT: usize = 256;
const UNITS_AN_EM: f32 = 1000.0;
/// Left, bottom, right and top of a box that holds any letter.
const BOUNDS: [f32; 4] = [-700.0, -400.0, 2900.0, 1100.0];

#[derive(Default)]
pub(super) struct Fonts {
    /// In order of first use, which gives each its font and its code.
    letters: Vec<char>,
    places: HashMap<char, usize>,
}

impl Fonts {
    /// The text as runs of one font each: the font's index, and the letters' codes.
    pub fn spell(&mut self, text: &str) -> Vec<(usize, Vec<u8>)> {
        let mut runs: Vec<(usize, Vec<u8>)> = Vec::new();
        for letter in text.chars() {
            let place = *self.places.entry(letter).or_insert_with(|| {
                self.letters.push(letter);
                self.letters.len() - 1
            });
            let (font, code) = (place / LETTERS_A_FONT, (place % LETTERS_A_FONT) as u8);
            match runs.last_mut() {
                Some((last, codes)) if *last == font => codes.push(code),
                _ => runs.push((font, vec![code])),
            }
        }
        runs
    }

    pub fn write(&self, objects: &mut Objects) -> Vec<Ref> {
        let fonts = self.letters.chunks(LETTERS_A_FONT);
        fonts.map(|letters| write_font(letters, objects)).collect()
    }
}

fn write_font(letters: &[char], objects: &mut Objects) -> Ref {
    let [left, bottom, right, top] = BOUNDS;
    let width = |letter| caption::advance(letter) * UNITS_AN_EM;
    let system = SystemInfo {
        registry: Str(b"Adobe"),
        ordering: Str(b"UCS"),
        supplement: 0,
    };
    let mut meanings = UnicodeCmap::<u8>::new(Name(b"Caption"), system);
    let mut glyphs = Vec::new();
    for (code, &letter) in letters.iter().enumerate() {
        meanings.pair(code as u8, letter);
        let mut glyph = Content::new();
        glyph.start_shape_glyph(width(letter), left, bottom, right, top);
        fill(
            &mut glyph,
            &caption::outline(letter).map(|at| (at * UNITS_AN_EM).round()),
        );
        let name = format!("u{:04X}", u32::from(letter));
        glyphs.push((name, objects.stream(glyph.finish().as_slice())));
    }
    let (meanings, id) = (
        objects.stream(meanings.finish().as_slice()),
        objects.reserve(),
    );
    let glyphs = glyphs.iter().map(|(name, id)| (Name(name.as_bytes()), *id));

    let mut font = objects.pdf.type3_font(id);
    font.bbox(Rect::new(left, bottom, right, top))
        .matrix([1.0 / UNITS_AN_EM, 0.0, 0.0, 1.0 / UNITS_AN_EM, 0.0, 0.0])
        .first_char(0)
        .last_char((letters.len() - 1) as u8)
        .widths(letters.iter().copied().map(width))
        .to_unicode(meanings);
    font.char_procs().pairs(glyphs.clone());
    font.encoding_custom()
        .differences()
        .consecutive(0, glyphs.map(|(name, _)| name));
    id
}
