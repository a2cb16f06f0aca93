//! Picks out a symbol from a lattice of unknown extent: its family, its size and which way it lies.

use std::sync::OnceLock;

use glam::{IVec2, Vec2};

use super::proposal::Proposal;
use crate::order::falling;
use crate::recover::{ModuleMap, agreement, best_format_score, discounted, ramp};
use crate::scan::geometry::Mesh;
use crate::scan::image::Pyramid;
use crate::scan::register::Lattice;
use crate::scan::sample::Samples;
use crate::symbol::{Family, Layout, Role, Version};

/// Bits of evidence for lying inside the symbol, of a module that looks like data, of one that
/// does not, and of one that was not sampled.
const LIKE_DATA: f32 = 0.12;
const UNLIKE_DATA: f32 = -0.05;
const UNSEEN: f32 = -0.015;

/// How many outlines have their format words weighed too.
const SHORTLIST: usize = 12;

/// The bits that the best of all format words gets by chance.
const CHANCE_FORMAT: f32 = 4.0;

/// The evidence from fixed patterns and format that makes an outline worth decoding.
const MIN_EVIDENCE: f32 = 3.0;

/// The evidence that leaves no doubt that there is a symbol.
const CLEAR_EVIDENCE: f32 = 25.0;

/// Micro QR has few modules to show it with, and costs little to refine.
const CLEAR_MICRO_EVIDENCE: f32 = 5.0;

/// Where a symbol may lie on a patch.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Footprint {
    pub version: Version,
    /// The patch's module under the symbol's top left one, and the steps across and down from it.
    pub origin: IVec2,
    pub across: IVec2,
    pub down: IVec2,
}

impl Footprint {
    /// The symbol whose rectangle starts at the patch's origin, turned clockwise so many quarters,
    /// having first been mirrored or not.
    pub(crate) fn turned(version: Version, turns: usize, mirrored: bool) -> Self {
        let steps = [IVec2::X, IVec2::Y, IVec2::NEG_X, IVec2::NEG_Y];
        let (across, down) = (
            steps[(turns + usize::from(mirrored)) % 4],
            steps[(turns + usize::from(!mirrored)) % 4],
        );
        let diagonal = across * (version.width() as i32 - 1) + down * (version.height() as i32 - 1);
        Self {
            version,
            origin: -diagonal.min(IVec2::ZERO),
            across,
            down,
        }
    }

    pub(crate) fn moved(self, by: IVec2) -> Self {
        Self {
            origin: self.origin + by,
            ..self
        }
    }

    /// The modules that it spans along the patch's axes.
    pub(crate) fn size(&self) -> IVec2 {
        (self.across * self.version.width() as i32 + self.down * self.version.height() as i32).abs()
    }

    /// The first module that it covers, and the one past its last.
    pub(super) fn bounds(&self) -> (IVec2, IVec2) {
        let last = self.place(self.version.width() - 1, self.version.height() - 1);
        (self.origin.min(last), self.origin.max(last) + 1)
    }

    /// The symbol's own corners, from its top left.
    pub(super) fn corners(&self) -> [Vec2; 4] {
        let size = Vec2::new(self.version.width() as f32, self.version.height() as f32);
        [Vec2::ZERO, Vec2::X, Vec2::ONE, Vec2::Y].map(|corner| {
            let Vec2 { x, y } = corner * size - 0.5;
            self.origin.as_vec2() + 0.5 + self.across.as_vec2() * x + self.down.as_vec2() * y
        })
    }

    /// What a map has under one of the symbol's modules; 0 outside it.
    #[inline]
    pub(super) fn value(&self, map: &ModuleMap, x: usize, y: usize) -> f32 {
        let place = self.place(x, y);
        let (x, y) = (place.x as usize, place.y as usize);
        if x < map.width && y < map.height {
            map[(x, y)]
        } else {
            0.0
        }
    }

    /// What a map has under the whole symbol.
    pub(super) fn cut(&self, map: &ModuleMap) -> ModuleMap {
        ModuleMap::from_fn(self.version.width(), self.version.height(), |x, y| {
            self.value(map, x, y)
        })
    }

    #[inline]
    pub(super) fn place(&self, x: usize, y: usize) -> IVec2 {
        self.origin + self.across * x as i32 + self.down * y as i32
    }
}

/// The modules of a lattice, sampled before it is known where among them the symbol is.
pub(crate) struct LatticePatch<'a> {
    lattice: &'a Lattice,
    mesh: Mesh,
    inverted: bool,
    soft_bits: ModuleMap,
    /// For each corner between modules, the evidence that all above and left of it are inside.
    inside: ModuleMap,
}

impl<'a> LatticePatch<'a> {
    pub(crate) fn sample(
        pyramid: &Pyramid<'_>,
        lattice: &'a Lattice,
        width: usize,
        height: usize,
        inverted: bool,
    ) -> Self {
        let mesh = lattice.mesh();
        let grid = Samples::take(pyramid, &mesh, width, height, inverted).crisp();
        let soft_bits = discounted(&grid);
        let mut inside = ModuleMap::filled(width + 1, height + 1, 0.0);
        for y in 0..height {
            let mut row = 0.0;
            for x in 0..width {
                let like_data =
                    soft_bits[(x, y)].abs() * if lattice.is_locked(x, y) { 1.0 } else { 0.4 };
                row += UNLIKE_DATA + (LIKE_DATA - UNLIKE_DATA) * like_data;
                inside[(x + 1, y + 1)] = row + inside[(x + 1, y)];
            }
        }
        Self {
            lattice,
            mesh,
            inverted,
            soft_bits,
            inside,
        }
    }

    /// The same patch with dark and light exchanged.
    pub(crate) fn invert(&mut self) {
        self.inverted = !self.inverted;
        self.soft_bits = self.soft_bits.map(|soft_bit| -soft_bit);
    }

    /// The evidence that the data fills this outline and no more.
    fn cover(&self, outline: &Footprint) -> f32 {
        let (width, height) = (outline.version.width(), outline.version.height());
        let (first, end) = outline.bounds();
        let size = IVec2::new(self.soft_bits.width as i32, self.soft_bits.height as i32);
        let [low, high] = [first, end].map(|corner| corner.clamp(IVec2::ZERO, size));
        let sum = |x: i32, y: i32| self.inside[(x as usize, y as usize)];
        let unseen = (width * height) as i32 - (high - low).element_product();
        sum(high.x, high.y) - sum(low.x, high.y) - sum(high.x, low.y)
            + sum(low.x, low.y)
            + UNSEEN * unseen as f32
    }

    /// Visits each rectangle of this size inside the patch, with its first module and its [cover](Self::cover).
    pub(crate) fn covers(&self, size: IVec2, mut visit: impl FnMut(IVec2, f32)) {
        let rows = self.inside.values.chunks_exact(self.inside.width);
        for (y, (top, bottom)) in (0..).zip(rows.clone().zip(rows.skip(size.y as usize))) {
            let sides = top.iter().zip(bottom).map(|(top, bottom)| bottom - top);
            for (x, (left, right)) in (0..).zip(sides.clone().zip(sides.skip(size.x as usize))) {
                visit(IVec2::new(x, y), right - left);
            }
        }
    }

    /// The best outline as a proposal. Modules where `given` holds count as no evidence, since
    /// every outline was made to fit them.
    pub(crate) fn best_proposal(
        &self,
        pyramid: &Pyramid<'_>,
        outlines: impl Iterator<Item = Footprint>,
        given: impl Fn(IVec2) -> bool,
    ) -> Option<Proposal> {
        let (width, height) = (self.soft_bits.width, self.soft_bits.height);
        let places =
            (0..height as i32).flat_map(|y| (0..width as i32).map(move |x| IVec2::new(x, y)));
        let votes: Vec<[f32; 2]> = places
            .zip(&self.soft_bits.values)
            .map(|(place, &seen)| {
                let seen = if given(place) { 0.0 } else { 0.85 * seen };
                [false, true].map(|dark| agreement(seen, dark))
            })
            .collect();
        let mut ranked: Vec<(f32, f32, Footprint)> = outlines
            .map(|outline| {
                let mut evidence = 0.0;
                for &(x, y, dark) in fixed_modules(outline.version) {
                    let place = outline.place(x.into(), y.into());
                    let (x, y) = (place.x as usize, place.y as usize);
                    if x < width && y < height {
                        evidence += votes[y * width + x][usize::from(dark)];
                    }
                }
                (evidence + self.cover(&outline), evidence, outline)
            })
            .collect();
        ranked.sort_by_cached_key(|entry| falling(entry.0));
        ranked.truncate(SHORTLIST);
        for (score, evidence, outline) in &mut ranked {
            let version = outline.version;
            let mut format =
                best_format_score(version, |x, y| outline.value(&self.soft_bits, x, y));
            if version.width() == version.height() {
                format = format.max(best_format_score(version, |x, y| {
                    outline.value(&self.soft_bits, y, x)
                }));
            }
            let format = (format - CHANCE_FORMAT).max(-CHANCE_FORMAT);
            (*score, *evidence) = (*score + format, *evidence + format);
        }
        ranked.sort_by_cached_key(|entry| falling(entry.0));

        let &(_, evidence, outline) = ranked.first()?;
        let clear = match outline.version.family() {
            Family::Micro => CLEAR_MICRO_EVIDENCE,
            _ => CLEAR_EVIDENCE,
        };
        let prior = ramp(evidence, 0.0, clear);
        (evidence >= MIN_EVIDENCE).then(|| self.proposal(pyramid, &outline, prior))
    }

    fn proposal(&self, pyramid: &Pyramid<'_>, outline: &Footprint, prior: f32) -> Proposal {
        let turn = glam::Mat2::from_cols(outline.across.as_vec2(), outline.down.as_vec2());
        let on_sheet = |place: Vec2| outline.origin.as_vec2() + 0.5 + turn * (place - 0.5);
        let (width, height) = (outline.version.width(), outline.version.height());
        let mut lattice = self.lattice.cut(&self.mesh, width, height, turn, on_sheet);
        lattice.grow(pyramid, u8::MAX);
        Proposal {
            version: outline.version,
            lattice,
            inverted: self.inverted,
            finders: None,
            prior,
        }
    }
}

/// `x`, `y` and darkness of a version's fixed modules.
pub(super) fn fixed_modules(version: Version) -> &'static [(u8, u8, bool)] {
    type Modules = Vec<(u8, u8, bool)>;
    static LISTS: [OnceLock<Modules>; Version::COUNT] = [const { OnceLock::new() }; Version::COUNT];
    LISTS[version.ordinal()].get_or_init(|| {
        let layout = Layout::of(version);
        let all = (0..version.height()).flat_map(|y| (0..version.width()).map(move |x| (x, y)));
        let fixed = all.filter_map(|(x, y)| match layout.role(x, y) {
            Role::Fixed(dark) => Some((x as u8, y as u8, dark)),
            Role::Format | Role::Data => None,
        });
        fixed.collect()
    })
}
