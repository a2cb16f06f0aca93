//! The text under a code: its lines, its size, and the outlines of its letters.

use std::sync::LazyLock;

use ab_glyph::{Font, FontRef, OutlineCurve, Point};
use glam::{Vec2, vec2};

use super::path::{Path, Step};
use super::plate::Plate;
use super::{Color, RenderError, Style};

/// The full size of the letters, as a share of the plate's side.
const FULL_SIZE: f32 = 0.09;
/// From one baseline to the next, in ems.
const LEADING: f32 = 1.25;
/// From the top of a line to its baseline, in ems.
const ASCENT: f32 = 0.95;
/// Clear space below the last line, in ems of the full size.
const PADDING: f32 = 0.6;
/// The share of its room that a line may take. An SVG viewer's font may be a sixth wider than ours.
const MEASURE: f32 = 0.85;
const SHRINKING_STEP: f32 = 0.95;

static FONT: LazyLock<FontRef> = LazyLock::new(|| {
    FontRef::try_from_slice(ttf_noto_sans::REGULAR).expect("the built-in font is valid")
});

pub(super) struct Caption {
    pub color: Color,
    /// An em, in modules.
    pub size: f32,
    pub lines: Vec<Line>,
}

pub(super) struct Line {
    pub text: String,
    /// The middle of its baseline.
    pub anchor: Vec2,
}

impl Style {
    /// The caption's first character that the built-in font lacks, which has Latin, Greek and
    /// Cyrillic. PNG, PDF and EPS show a box in its place; SVG leaves the font to the viewer.
    #[must_use]
    pub fn missing_glyph(&self) -> Option<char> {
        let mut characters = self.caption.as_deref()?.chars();
        characters.find(|&character| !is_space(character) && FONT.glyph_id(character).0 == 0)
    }
}

/// The modules that the caption adds below the plate. It depends on the line breaks alone, so that
/// the labels of one list are all alike.
pub(super) fn height(plate: &Plate, style: &Style) -> Result<f32, RenderError> {
    match &style.caption {
        None => Ok(0.0),
        Some(text) if text.chars().count() > Style::MAX_CAPTION => Err(RenderError::CaptionTooLong),
        Some(text) => Ok(band(plate, text)),
    }
}

fn band(plate: &Plate, text: &str) -> f32 {
    full_size(plate) * (text.lines().count().max(1) as f32 * LEADING + PADDING)
}

fn full_size(plate: &Plate) -> f32 {
    FULL_SIZE * ((plate.width * plate.height) as f32).sqrt()
}

impl Caption {
    /// The style's caption at the largest size that fits its band, as wide as the plate or `room`.
    pub fn new(plate: &Plate, style: &Style, room: f32) -> Option<Self> {
        let text = style.caption.as_deref()?;
        let mut size = full_size(plate);
        let room = room.max(plate.width as f32) * MEASURE;
        let depth = band(plate, text) - PADDING * size / 4.0;
        let lines = loop {
            let lines = wrap(text, room / size);
            let is_narrow = lines.iter().all(|line| width(line) * size <= room);
            if is_narrow && lines.len() as f32 * LEADING * size <= depth {
                break lines;
            }
            size *= SHRINKING_STEP;
        };
        let lines = lines.into_iter().enumerate().map(|(index, text)| {
            let baseline = plate.height as f32 + size * (ASCENT + LEADING * index as f32);
            let anchor = vec2(plate.width as f32 / 2.0, baseline);
            Line { text, anchor }
        });
        Some(Self {
            color: style.foreground.over(Color::WHITE),
            size,
            lines: lines.collect(),
        })
    }

    /// Where a line's first letter stands.
    pub fn start(&self, line: &Line) -> Vec2 {
        line.anchor - vec2(width(&line.text) * self.size / 2.0, 0.0)
    }

    pub fn outlines(&self) -> Path {
        let mut path = Path::default();
        for line in &self.lines {
            let mut pen = self.start(line);
            for character in line.text.chars() {
                path.append(&outline(character).map(|at| pen + at * vec2(self.size, -self.size)));
                pen.x += advance(character) * self.size;
            }
        }
        path
    }
}

/// Control characters and noncharacters have no look, and XML forbids most of them.
fn is_space(character: char) -> bool {
    character.is_whitespace()
        || character.is_control()
        || matches!(character, '\u{FFFE}' | '\u{FFFF}')
}

/// Lines of at most `room` ems, where no word is longer.
fn wrap(text: &str, room: f32) -> Vec<String> {
    let mut lines = Vec::new();
    for paragraph in text.lines() {
        let mut line = String::new();
        for word in paragraph.split(is_space).filter(|word| !word.is_empty()) {
            if line.is_empty() {
                line = word.to_owned();
            } else if width(&line) + advance(' ') + width(word) <= room {
                line.extend([" ", word]);
            } else {
                lines.push(std::mem::replace(&mut line, word.to_owned()));
            }
        }
        lines.push(line);
    }
    lines
}

fn width(text: &str) -> f32 {
    text.chars().map(advance).sum()
}

fn em() -> f32 {
    FONT.units_per_em().expect("the built-in font is valid")
}

/// In ems. A letter that the font lacks gets a whole one, as in Chinese and Japanese fonts.
pub(super) fn advance(character: char) -> f32 {
    match FONT.glyph_id(character) {
        glyph if glyph.0 == 0 => 1.0,
        glyph => FONT.h_advance_unscaled(glyph) / em(),
    }
}

/// A letter in ems, with y running up from its baseline.
pub(super) fn outline(character: char) -> Path {
    let curves = FONT
        .outline(FONT.glyph_id(character))
        .map(|outline| outline.curves);
    let em = em();
    let at = |point: Point| vec2(point.x, point.y) / em;
    let (mut path, mut pen) = (Path::default(), None);
    for curve in curves.into_iter().flatten() {
        let (from, step) = match curve {
            OutlineCurve::Line(from, to) => (from, Step::Line(at(to))),
            OutlineCurve::Quad(from, control, to) => {
                let [a, b] = [from, to].map(|end| at(end).lerp(at(control), 2.0 / 3.0));
                (from, Step::Curve(a, b, at(to)))
            }
            OutlineCurve::Cubic(from, a, b, to) => (from, Step::Curve(at(a), at(b), at(to))),
        };
        if pen != Some(at(from)) {
            path.push(Step::Move(at(from)));
        }
        path.push(step);
        pen = step.end();
    }
    path
}
