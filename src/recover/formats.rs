//! Weighs what is left of the format words and fixed patterns.

use std::borrow::Cow;
use std::sync::OnceLock;

use super::module_map::{ModuleMap, sign_of};
use crate::symbol::{Family, Format, Layout, Role, Version, format_places};

/// The side of the square that holds a finder and its separator.
pub(super) const FINDER_SIDE: usize = 8;

/// Scribbles can look clear, so no single module may speak louder than this.
const LOUDEST: f32 = 0.9;

/// Bits of evidence that a module with this soft bit gives for being of this colour.
#[inline]
pub(crate) fn agreement(soft_bit: f32, dark: bool) -> f32 {
    // log2(1 + x) to within 0.15 over the range, which is all a ranking needs.
    let x = LOUDEST * soft_bit * sign_of(dark);
    x * 2.885 / (2.0 + x) * if x < 0.0 { 1.0 + 0.45 * x * x } else { 1.0 }
}

/// Bits of evidence for a format over unrelated modules.
pub(super) fn format_score(format: Format, soft_bit: impl Fn(usize, usize) -> f32) -> f32 {
    format
        .modules()
        .map(|(x, y, dark)| agreement(soft_bit(x, y), dark))
        .sum()
}

/// The [`format_score`] of every format of one size, from tables of four bits at a time.
pub(super) struct FormatScores([[[f32; 16]; 5]; 2]);

impl FormatScores {
    pub(super) fn new(version: Version, soft_bit: impl Fn(usize, usize) -> f32) -> Self {
        let mut tables = [[[0.0; 16]; 5]; 2];
        for place in format_places(version) {
            let seen = soft_bit(place.x, place.y);
            let (light, dark) = (agreement(seen, false), agreement(seen, true));
            for (nibble, score) in tables[place.copy][place.bit / 4].iter_mut().enumerate() {
                *score += if nibble >> (place.bit % 4) & 1 == 1 {
                    dark
                } else {
                    light
                };
            }
        }
        Self(tables)
    }

    /// The score of the format with these words.
    pub(super) fn of(&self, words: [u32; 2]) -> f32 {
        let copy = |copy: usize| -> f32 {
            (0..5)
                .map(|i| self.0[copy][i][(words[copy] >> (4 * i) & 15) as usize])
                .sum()
        };
        copy(0) + copy(1)
    }
}

/// Every format of a version, with its words.
pub(super) fn formats_of(version: Version) -> &'static [(Format, [u32; 2])] {
    type Formats = Vec<(Format, [u32; 2])>;
    static LISTS: [OnceLock<Formats>; Version::COUNT] = [const { OnceLock::new() }; Version::COUNT];
    LISTS[version.ordinal()].get_or_init(|| {
        Format::all(version)
            .map(|format| (format, format.words()))
            .collect()
    })
}

/// The score of the format of this version that fits best.
pub(crate) fn best_format_score(version: Version, soft_bit: impl Fn(usize, usize) -> f32) -> f32 {
    let scores = FormatScores::new(version, soft_bit);
    formats_of(version)
        .iter()
        .map(|&(_, words)| scores.of(words))
        .fold(f32::MIN, f32::max)
}

/// The darkness of a version's fixed modules, and of its format modules if given; 0 elsewhere.
pub(crate) fn function_modules(version: Version, format: Option<Format>) -> ModuleMap {
    let layout = Layout::of(version);
    let mut darkness = ModuleMap::from_fn(version.width(), version.height(), |x, y| {
        match layout.role(x, y) {
            Role::Fixed(dark) => sign_of(dark),
            Role::Format | Role::Data => 0.0,
        }
    });
    for (x, y, dark) in format.into_iter().flat_map(Format::modules) {
        darkness[(x, y)] = sign_of(dark);
    }
    darkness
}

/// How well the fixed modules outside the finders match, from −1 to 1.
pub(super) fn pattern_match(version: Version, soft_bits: &ModuleMap) -> f32 {
    let fixed = function_modules(version, None);
    let (width, height) = (fixed.width, fixed.height);
    let three_finders = matches!(version.family(), Family::Qr | Family::Model1);
    let (mut matching, mut count) = (0.0, 0.0);
    for y in 0..height {
        for x in 0..width {
            let (left, top) = (x < FINDER_SIDE, y < FINDER_SIDE);
            let in_others = top && x + FINDER_SIDE >= width || left && y + FINDER_SIDE >= height;
            if !(left && top || three_finders && in_others) {
                matching += fixed[(x, y)] * soft_bits[(x, y)];
                count += fixed[(x, y)].abs();
            }
        }
    }
    matching / count
}

/// A format, and whether the grid is its mirror image.
#[derive(Clone, Copy, Debug)]
pub(super) struct Hypothesis {
    pub format: Format,
    pub transposed: bool,
    pub score: f32,
}

impl Hypothesis {
    pub(super) fn is_like(self, other: Self) -> bool {
        (self.format, self.transposed) == (other.format, other.transposed)
    }

    /// Turns a map from the way the grid lies to the way the symbol does, or back.
    pub(super) fn orient(self, map: &ModuleMap) -> Cow<'_, ModuleMap> {
        if self.transposed {
            Cow::Owned(map.transposed())
        } else {
            Cow::Borrowed(map)
        }
    }
}
