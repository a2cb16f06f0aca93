//! Makes proposals with no finder at all, from any patch whose edges lie on a lattice.

use glam::{IVec2, Mat2, USizeVec2, Vec2};

use super::outline::{Footprint, LatticePatch};
use super::proposal::Proposal;
use crate::order::falling;
use crate::scan::detect::Blob;
use crate::scan::geometry::{Homography, STEP, pitch};
use crate::scan::image::kernels::vectorised;
use crate::scan::image::{Luma, Pyramid};
use crate::scan::register::{LARGEST_SIDE, Lattice, Stiffness, phase};
use crate::symbol::{Family, Version};

/// A picture is probed in tiles of this many pixels, on the levels that have at most this many.
const TILE: usize = 24;
const LARGEST_LEVEL: usize = 3_300_000;

/// How many of the busiest tiles are tried.
const TILES_TRIED: usize = 400;

/// In grey levels a pixel: the crossing edges of a sharp symbol, which one without finders must be.
const MIN_CROSSING: f32 = 20.0;

/// Module sizes are tried in steps of this factor, which one measurement can bridge.
const SIZE_STEP: f32 = 1.1;

/// The weight of the edges round a seed, summed over five patches.
const MIN_SEED_WEIGHT: f32 = 350.0;

/// The mean distance of the modules' greys from their mean, against their spread: 1 for two equally
/// common colours, and 0.8 for noise.
const TWO_COLOURS: f32 = 0.84;

/// The share of modules that differ from their neighbour, and from the next. Some may be covered.
const CHANGES: std::ops::Range<f32> = 0.27..0.68;

/// A patch whose greys span less than this share of the contrast has no modules.
const BLANK: f32 = 0.4;

/// What the four corners lack in all, in modules, where three finders of seven are gone.
const LOST_CORNERS: f32 = 11.0;

/// Nodes without edges that growth may cross.
const MAX_GAP: u8 = 2;

/// The smallest QR code has 36 nodes; a lattice with far fewer is some other texture.
const MIN_NODES: usize = 12;

/// Modules sampled beyond the lattice's last edges, where finders may have been torn off.
const MARGIN: usize = 12;

/// How many rectangles that cover the data well are checked against the fixed patterns.
const COVERS: usize = 80;

/// The centre of a module, with the steps to its neighbours.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Seed {
    pub centre: Vec2,
    axes: Mat2,
    contrast: f32,
    weight: f32,
    /// How many modules the symbol may reach from it.
    reach: usize,
}

impl Seed {
    pub(crate) fn module(&self) -> f32 {
        self.axes.determinant().abs().sqrt()
    }

    /// The best lattice at a place, with these axes times any factor in a range.
    fn near(
        pyramid: &Pyramid<'_>,
        centre: Vec2,
        axes: Mat2,
        factors: std::ops::Range<f32>,
    ) -> Option<Self> {
        let sizes = std::iter::successors(Some(factors.start), |factor| Some(factor * SIZE_STEP));
        let seeds = sizes
            .take_while(|&factor| factor < factors.end)
            .filter_map(|factor| Self::at(pyramid, centre, axes * factor));
        seeds
            .max_by(|a, b| a.weight.total_cmp(&b.weight))
            .filter(|seed| seed.weight >= MIN_SEED_WEIGHT && seed.is_like_data(pyramid))
    }

    /// Whether the modules round a blob's middle end sooner towards the corners than towards the sides.
    /// A full square of them that shows no finder is some other kind of barcode.
    pub(crate) fn lacks_corners(&self, pyramid: &Pyramid<'_>, blob: &Blob) -> bool {
        const SIDE: usize = 4;
        let view = pyramid.view_spanning(pitch(self.axes), 2.0);
        let is_blank = |middle: Vec2| {
            let start =
                |y: usize| blob.centre + self.axes * (middle + Vec2::new(0.0, y as f32) - 1.5);
            let rows: [[f32; SIDE]; SIDE] =
                std::array::from_fn(|y| view.line(start(y), self.axes.x_axis));
            let greys = rows.as_flattened().iter();
            let range =
                greys.clone().fold(0.0, |a, &b| b.max(a)) - greys.fold(255.0, |a, &b| b.min(a));
            range < BLANK * self.contrast
        };
        let modules = (blob.side() / self.module()) as usize;
        let extent = |way: Vec2| {
            let (least, most) = (modules / 5, modules * 2 / 3 + SIDE);
            (least..most)
                .find(|&steps| is_blank(way * steps as f32))
                .unwrap_or(most) as f32
        };
        let ways = [Vec2::X, Vec2::Y, Vec2::NEG_X, Vec2::NEG_Y];
        let lack = ways.map(|way| extent(way) - extent(way + way.perp()));
        lack.iter().sum::<f32>() >= LOST_CORNERS
    }

    /// Whether the modules round it are of two clear colours, and change as often as chance has it
    /// both ways. Those of print, tables and weaves do not.
    fn is_like_data(&self, pyramid: &Pyramid<'_>) -> bool {
        const SIDE: usize = 12;
        let view = pyramid.view_spanning(pitch(self.axes), 2.0);
        let start =
            |y: usize| self.centre + self.axes * (Vec2::new(0.0, y as f32) - (SIDE / 2) as f32);
        let rows: [[f32; SIDE]; SIDE] =
            std::array::from_fn(|y| view.line(start(y), self.axes.x_axis));
        let (greys, count) = (rows.as_flattened(), (SIDE * SIDE) as f32);
        let mean = greys.iter().sum::<f32>() / count;
        let [distance, square] = [1, 2].map(|power| {
            greys
                .iter()
                .map(|grey| (grey - mean).abs().powi(power))
                .sum::<f32>()
                / count
        });
        let changes = |step: usize| {
            let pairs = greys.iter().zip(&greys[step..]);
            pairs.filter(|(a, b)| (**a > mean) != (**b > mean)).count() as f32
                / (greys.len() - step) as f32
        };
        distance > TWO_COLOURS * square.sqrt()
            && [1, 2, SIDE, 2 * SIDE]
                .iter()
                .all(|&step| CHANGES.contains(&changes(step)))
    }

    fn at(pyramid: &Pyramid<'_>, mut centre: Vec2, mut axes: Mat2) -> Option<Self> {
        let view = pyramid.view_spanning(pitch(axes), phase::EDGE_PIXELS);
        let greys = view.line::<32>(
            centre - (axes.x_axis + axes.y_axis) * 4.0,
            (axes.x_axis + axes.y_axis) / 4.0,
        );
        let contrast =
            greys.into_iter().fold(0.0, f32::max) - greys.into_iter().fold(255.0, f32::min) + 8.0;
        for least in [5.0, 40.0] {
            let shift = phase::measure(view, centre, axes, contrast);
            if shift.weight.min_element() < least || pitch(axes) < 1.0 {
                return None;
            }
            centre += axes * shift.offset;
            axes *= (Mat2::IDENTITY - shift.slope).inverse();
        }
        // Only a true lattice is still in step some modules away.
        let weight = [Vec2::ZERO, Vec2::X, Vec2::Y, Vec2::NEG_X, Vec2::NEG_Y]
            .iter()
            .map(|&step| {
                let shift =
                    phase::measure(view, centre + axes * step * STEP as f32, axes, contrast);
                shift.weight.min_element() * (1.0 - 3.0 * shift.offset.length()).max(0.0)
            });
        Some(Self {
            centre,
            axes,
            contrast,
            weight: weight.sum(),
            reach: LARGEST_SIDE - 1,
        })
    }
}

/// Seeds inside a rough outline, the best first.
pub(crate) fn seeds_within(pyramid: &Pyramid<'_>, corners: [Vec2; 4]) -> Vec<Seed> {
    let [a, b, c, d] = corners;
    let mut seeds = Vec::new();
    for spot in 0..25 {
        let Vec2 { x, y } = Vec2::new((spot % 5) as f32, (spot / 5) as f32) * 0.15 + 0.2;
        let (top, bottom) = (a.lerp(b, x), d.lerp(c, x));
        let (across, down) = ((b - a).lerp(c - d, y), bottom - top);
        let sides = if across.perp_dot(down) > 0.0 {
            Mat2::from_cols(across, down)
        } else {
            Mat2::from_cols(down, across)
        };
        let centre = top.lerp(bottom, y);
        if pyramid.contains(centre) && sides.is_finite() {
            seeds.extend(Seed::near(pyramid, centre, sides, 1.0 / 200.0..1.0 / 17.0));
        }
    }
    seeds.sort_by_cached_key(|seed| falling(seed.weight));
    seeds
}

/// A seed near the middle of a blob that may be a symbol up to version 10.
pub(crate) fn seed_in(
    pyramid: &Pyramid<'_>,
    blob: &Blob,
    is_known: impl Fn(Vec2, f32) -> bool,
) -> Option<Seed> {
    let (centre, side) = (blob.centre, blob.side());
    let level = ((side / (3 * TILE) as f32) as usize).max(1).ilog2() as usize;
    let luma = pyramid.levels().get(level)?;
    // The very middle is where a logo goes.
    [Vec2::new(0.2, 0.1), Vec2::new(-0.1, -0.2)]
        .into_iter()
        .find_map(|offset| {
            let place =
                Some(centre + offset * side).filter(|&place| !is_known(place, side / 29.0))?;
            let corner = (place / (1 << level) as f32 - (TILE / 2) as f32).as_usizevec2();
            let (x, y) = (
                corner.x.min(luma.width().checked_sub(TILE + 1)?),
                corner.y.min(luma.height().checked_sub(TILE + 1)?),
            );
            let (strength, angle) = is_half_dark(luma, x, y).then(|| crossing_edges(luma, x, y))?;
            (strength > MIN_CROSSING * (TILE * TILE) as f32).then_some(())?;
            let seed = Seed::near(
                pyramid,
                place,
                Mat2::from_angle(angle) * side,
                1.0 / 57.0..1.0 / 15.0,
            )?;
            let reach = ((side / seed.module()) as usize + MARGIN).next_multiple_of(STEP);
            Some(Seed { reach, ..seed })
        })
}

/// Seeds wherever strong edges run in two directions at right angles, the best first. `is_known`
/// says where, at a size of module, there is no need to look.
pub(crate) fn seeds_anywhere(
    pyramid: &Pyramid<'_>,
    is_known: impl Fn(Vec2, f32) -> bool,
) -> Vec<Seed> {
    let mut tiles = Vec::new();
    for (level, luma) in pyramid.levels().iter().enumerate() {
        if luma.width() * luma.height() > LARGEST_LEVEL {
            continue;
        }
        let scale = (1 << level) as f32;
        let starts = |side: usize| (0..side.saturating_sub(TILE)).step_by(TILE * 2 / 3);
        for (x, y) in starts(luma.height()).flat_map(|y| starts(luma.width()).map(move |x| (x, y)))
        {
            let (strength, angle) = crossing_edges(luma, x, y);
            let centre = (Vec2::new(x as f32, y as f32) + (TILE / 2) as f32) * scale;
            tiles.push((strength, centre, Mat2::from_angle(angle) * scale, level));
        }
    }
    tiles.sort_by_cached_key(|tile| falling(tile.0));
    let open = tiles.iter().take_while(|tile| tile.0 > 0.0);
    let best = open
        .filter(|tile| !is_known(tile.1, 3.0 * tile.2.x_axis.length()))
        .take(TILES_TRIED);
    let mut seeds: Vec<Seed> = best
        .filter_map(|&(_, centre, axes, level)| {
            Seed::near(
                pyramid,
                centre,
                axes,
                if level == 0 { 1.7 } else { 2.6 }..6.0,
            )
        })
        .collect();
    seeds.sort_by_cached_key(|seed| falling(seed.weight));
    seeds
}

/// Whether a tile's mean lies about halfway between its darkest and its lightest. Print is mostly paper.
fn is_half_dark(luma: &Luma<'_>, left: usize, top: usize) -> bool {
    let greys = (top..top + TILE).flat_map(|y| &luma.row(y)[left..left + TILE]);
    let (low, high, sum) = greys.fold((u8::MAX, 0, 0), |(low, high, sum), &grey| {
        (grey.min(low), grey.max(high), sum + u32::from(grey))
    });
    let mean = sum as f32 / (TILE * TILE) as f32;
    (0.3..0.7).contains(&((mean - f32::from(low)) / f32::from(high - low)))
}

/// How strongly a tile's edges run in two directions at right angles, and one of those.
fn crossing_edges(luma: &Luma<'_>, left: usize, top: usize) -> (f32, f32) {
    // As complex numbers, a gradient's square is the same for opposite directions, and its fourth
    // power for all four. Edges in one direction add up in both; crossing edges only in the fourth.
    let mut columns = [[0.0_f32; TILE]; 5];
    vectorised!(for y in top..top + TILE {
        let [upper, lower] = [y, y + 1].map(|y| &luma.row(y)[left..=left + TILE]);
        for x in 0..TILE {
            let (falling, rising) = (
                f32::from(lower[x + 1]) - f32::from(upper[x]),
                f32::from(upper[x + 1]) - f32::from(lower[x]),
            );
            let (across, down) = (falling + rising, falling - rising);
            let length = (across * across + down * down).sqrt() + 1.0;
            let per_length = 1.0 / length;
            let (re, im) = (
                (across * across - down * down) * per_length,
                2.0 * across * down * per_length,
            );
            columns[0][x] += re;
            columns[1][x] += im;
            columns[2][x] += (re * re - im * im) * per_length;
            columns[3][x] += 2.0 * re * im * per_length;
            columns[4][x] += length;
        }
    });
    let [a, b, c, d, total] = columns.map(|column| column.iter().sum::<f32>());
    let (squares, fourths) = (Vec2::new(a, b), Vec2::new(c, d));
    // Dots have edges in every direction, so plain busyness counts a little too.
    (
        fourths.length() + 0.2 * total - squares.length(),
        fourths.to_angle() / 4.0,
    )
}

/// The lattices already grown, so that no second seed grows one of them again.
#[derive(Default)]
pub(crate) struct Explored(Vec<(Homography, USizeVec2, f32)>);

impl Explored {
    fn has(&self, seed: &Seed) -> bool {
        self.0.iter().any(|(to_modules, size, module)| {
            let place = to_modules.apply(seed.centre);
            place.min_element() > 0.0
                && place.cmplt(size.as_vec2()).all()
                && (0.8..1.25).contains(&(seed.module() / module))
        })
    }
}

/// The symbol of each polarity that best fits a lattice grown from a seed.
pub(crate) fn proposals(
    pyramid: &Pyramid<'_>,
    seed: &Seed,
    explored: &mut Explored,
) -> Vec<Proposal> {
    if explored.has(seed) {
        return Vec::new();
    }
    let middle = Vec2::splat(seed.reach as f32 + 0.5);
    let map = Homography::affine(middle, seed.centre, seed.axes);
    let side = 2 * seed.reach + 1;
    let mut lattice = Lattice::new(side, side, map, Stiffness::FLEXIBLE, seed.contrast);
    lattice.anchor(middle + 2.0, &map);
    lattice.grow(pyramid, MAX_GAP);
    let (low, high, nodes) = lattice.extent();
    let first = low.saturating_sub(USizeVec2::splat(MARGIN));
    let size = high + MARGIN - first;
    let lattice = lattice.window(first, size.x, size.y);
    if nodes < MIN_NODES {
        return Vec::new();
    }
    explored
        .0
        .push((lattice.plane().inverse(), size, seed.module()));

    let mut patch = LatticePatch::sample(pyramid, &lattice, size.x, size.y, false);
    let outlines = best_covers(&patch);
    let dark = patch.best_proposal(pyramid, outlines.iter().copied(), |_| false);
    patch.invert();
    let light = patch.best_proposal(pyramid, outlines.into_iter(), |_| false);
    dark.into_iter().chain(light).collect()
}

/// The rectangles of a symbol's size that the data fills best, each in all the ways it may lie.
fn best_covers(patch: &LatticePatch<'_>) -> Vec<Footprint> {
    let squares = Version::all(Family::Qr).map(|version| (version, 0));
    let oblongs = Version::all(Family::Rmqr).flat_map(|version| [(version, 0), (version, 1)]);
    let (mut covers, mut least) = (Vec::new(), f32::MIN);
    for (version, turns) in squares.chain(oblongs) {
        patch.covers(
            Footprint::turned(version, turns, false).size(),
            |corner, cover| {
                if cover > least {
                    covers.push((cover, version, turns, corner));
                }
            },
        );
        if covers.len() > COVERS {
            covers.sort_by_cached_key(|cover| falling(cover.0));
            covers.truncate(COVERS);
            least = covers[COVERS - 1].0;
        }
    }
    let ways = |&(_, version, turns, corner): &(f32, Version, usize, IVec2)| {
        // Recovery tries the mirror image of a square by itself.
        let oblong = version.width() != version.height();
        (0..4).map(move |way| {
            Footprint::turned(version, turns + way, oblong && way % 2 == 1).moved(corner)
        })
    };
    covers.iter().flat_map(ways).collect()
}
