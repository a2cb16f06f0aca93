//! Tells a symbol's silhouette from any other square, by what blur leaves of its finders.

use glam::Vec2;

use super::silhouette::Silhouette;
use crate::order::rising;
use crate::recover::ramp;
use crate::scan::geometry::{Homography, pitch};
use crate::scan::image::Pyramid;
use crate::scan::image::kernels::vectorised;

/// The versions that are tried, about an eighth apart in width. The blur model takes none larger.
const VERSIONS: [u8; 12] = [1, 2, 3, 4, 5, 6, 8, 10, 12, 14, 17, 20];

/// A silhouette's corner may be off by so many half modules.
const SLACK: usize = 3;

/// Samples along the side of a corner, two to a module: a finder, a module round it, and the slack.
const SIDE: usize = 24;
const PLACES: usize = 2 * SLACK + 1;
const LANES: usize = PLACES + 1;

/// A version whose match is this share of the best one's may be the symbol's.
const NEARLY: f32 = 0.9;

/// A corner that varies less than this share of the symbol's texture counts as flat.
const FLAT: f32 = 0.7;

/// Against the mean correlation of three corners with a sharp finder: the worth of that with its
/// core, and of the weakest corner's, and the cost of the fourth corner's. Patterns and frames have
/// four corners alike.
const CORE_WORTH: f32 = 1.3;
const WEAKEST_WORTH: f32 = 0.5;
const EMPTY_COST: f32 = 0.8;

/// With less texture than this, a lens's blur may have turned a finder inside out, so that it seems
/// smaller by up to this factor. The blur itself shows best at the coarsest version, so that is first.
const HEAVY_BLUR: f32 = 0.34;
const SHRUNK: f32 = 0.62;

/// The most that a version's likeness exceeds that of those beside it.
const NEIGHBOUR_GAIN: f32 = 0.15;

/// A module needs so many pixels.
const MIN_PITCH: f32 = 0.75;

/// The most that the two costs below ask of a symbol that is sharp enough for a lattice.
const MAX_SHARP_COST: f32 = 0.1;

/// Blocks of text and labels come in all shapes, but symbols are mostly seen about square.
const DISTORTION_COST: f32 = 0.55;

/// The sharper a symbol is, the better its finders match, and Data Matrix does not.
const SHARPNESS_COST: f32 = 0.25;

/// From this texture on there is no blur to undo. A phone's sharpening comes close to it.
const SHARP_TEXTURE: f32 = 0.95;

/// A block of text has about twice this, and a blurred symbol less than half, noise included.
const PRINT_GRAIN: f32 = 1.3;

/// Smooth dark things have less texture than any blur that can be undone leaves.
const MIN_TEXTURE: f32 = 0.12;

/// How well a silhouette's corners match finders.
#[derive(Clone, Debug)]
pub(super) struct Corners {
    /// Blurred symbols have about 1.1, and one other square in a hundred has 0.8.
    pub likeness: f32,
    /// Those that the finders' size allows, the likeliest first.
    pub versions: Vec<u8>,
}

/// The correlations of one corner with a finder.
#[derive(Clone, Copy, Default)]
struct Match {
    /// With a sharp one, and with what heavy blur leaves of it: a dark core in a grey square.
    sharp: f32,
    core: f32,
}

/// How like a symbol a silhouette is, by its corners, its shape and its texture, and if it is blurred
/// and at least so like one, its versions. `None` if it is not even worth a lattice.
pub(crate) fn likeness(
    pyramid: &Pyramid<'_>,
    silhouette: &Silhouette,
    least: f32,
) -> Option<(f32, Option<Vec<u8>>)> {
    (silhouette.texture >= MIN_TEXTURE).then_some(())?;
    let cost = DISTORTION_COST * silhouette.outline.distortion()
        + SHARPNESS_COST * ramp(silhouette.texture, 0.5, 1.0);
    let corners = corners(pyramid, silhouette, least + cost.min(MAX_SHARP_COST))?;
    let likeness = corners.likeness - cost;
    let is_blurred = likeness >= least
        && silhouette.texture < SHARP_TEXTURE
        && silhouette.grain(pyramid) < PRINT_GRAIN;
    Some((likeness, is_blurred.then_some(corners.versions)))
}

/// `None` if their likeness is below the `least` that is of use.
pub(super) fn corners(
    pyramid: &Pyramid<'_>,
    silhouette: &Silhouette,
    least: f32,
) -> Option<Corners> {
    let (rough, width) = (silhouette.outline.0, |version: u8| {
        17 + 4 * usize::from(version)
    });
    let fit = |version: u8| {
        let mut matches = [Match::default(); 4];
        for (corner, best) in matches.iter_mut().enumerate() {
            let turned = std::array::from_fn(|at| rough[(corner + at) % 4]);
            let plane = Homography::of_corners(2 * width(version), 2 * width(version), turned)?;
            *best = best_match(pyramid, &plane, silhouette);
        }
        matches.sort_by_cached_key(|own| rising(own.sharp + 0.5 * own.core));
        let [empty, weakest, ..] = matches;
        let three: f32 = matches[1..]
            .iter()
            .map(|own| own.sharp + CORE_WORTH * own.core)
            .sum();
        let size_fit = three / 3.0 + WEAKEST_WORTH * weakest.sharp;
        Some((size_fit, size_fit - EMPTY_COST * empty.sharp, version))
    };
    let is_seen = |&version: &u8| silhouette.outline.side() > MIN_PITCH * width(version) as f32;
    let [some, others] = [0, 1].map(|half| {
        VERSIONS
            .into_iter()
            .skip(half)
            .step_by(2)
            .filter(is_seen)
            .filter_map(fit)
    });
    let mut fits = Vec::from_iter(some);
    fits.iter()
        .any(|fit| fit.1 > least - NEIGHBOUR_GAIN)
        .then_some(())?;
    fits.extend(others);
    let &(best, likeness, version) = fits.iter().max_by(|a, b| a.0.total_cmp(&b.0))?;
    (likeness >= least).then_some(())?;
    let near = fits
        .iter()
        .filter(|fit| fit.0 >= NEARLY * best)
        .map(|fit| fit.2);
    let (low, high) = (near.clone().min()?, near.max()?);
    let mut versions = Vec::from_iter(1..=(high + 1).min(20));
    if silhouette.texture < HEAVY_BLUR {
        versions.retain(|&own| width(own) as f32 >= SHRUNK * width(version) as f32);
    } else {
        versions.retain(|&own| own + 1 + low / 4 >= low);
        versions.sort_by_cached_key(|own| i32::from(own.abs_diff(version - version / 9)));
    }
    Some(Corners { likeness, versions })
}

/// The best match with a finder near the origin of a plane of half modules.
fn best_match(pyramid: &Pyramid<'_>, plane: &Homography, silhouette: &Silhouette) -> Match {
    let view = pyramid.view_spanning(pitch(plane.axes(Vec2::ZERO)), 0.8);
    let sign = if silhouette.inverted { 1.0 } else { -1.0 };
    // Summed-area tables of the ink and of its square.
    let mut tables = [[[0.0_f32; SIDE + 2]; SIDE + 1]; 2];
    let level = view.at(plane.apply(Vec2::splat(7.0)));
    let floor = (FLAT * silhouette.texture * silhouette.step).powi(2);
    let mut best = (f32::MIN, Match::default());
    vectorised!({
        for y in 0..SIDE {
            let (xs, ys) = plane.row::<SIDE>(Vec2::new(0.0, y as f32) - (SLACK as f32 + 1.5));
            let (mut sum, mut squares) = (0.0, 0.0);
            for (x, grey) in view.gather(xs, ys).into_iter().enumerate() {
                let ink = sign * (grey - level);
                (sum, squares) = (sum + ink, squares + ink * ink);
                tables[0][y + 1][x + 1] = tables[0][y][x + 1] + sum;
                tables[1][y + 1][x + 1] = tables[1][y][x + 1] + squares;
            }
        }
        for y in 0..PLACES {
            // Each lane is a place in the row. The sums are over the modules from one to another,
            // where the finder has 1 to 8.
            let sum = |table: usize, from: usize, to: usize, x: usize| {
                let at = |right: usize, down: usize| tables[table][y + 2 * down][x + 2 * right];
                (at(to, to) + at(from, from) - at(from, to) - at(to, from)) / 4.0
            };
            let [mut sharp, mut cores] = [[[0.0; LANES]; 2]; 2];
            for from in 0..2 {
                let count = ((9 - from) * (9 - from)) as f32;
                let [for_sharp, for_core] = [(33.0_f32, 33.0), (58.0, 76.0)]
                    .map(|(sum, squares)| (count * squares - sum * sum).sqrt().recip());
                for x in 0..LANES {
                    let both = sum(0, 1, 8, x) + sum(0, 3, 6, x);
                    let mean = sum(0, from, 9, x) * count.recip();
                    let variance = sum(1, from, 9, x) * count.recip() - mean * mean;
                    let per_spread = (variance.max(0.0) + floor).sqrt().recip();
                    sharp[from][x] =
                        (both - sum(0, 2, 7, x) - 33.0 * mean) * per_spread * for_sharp;
                    cores[from][x] = (both - 58.0 * mean) * per_spread * for_core;
                }
            }
            for x in 0..PLACES {
                // Any dark square is light outside, so that side only helps to place the finder.
                let fit = sharp[0][x] + sharp[1][x] + 0.3 * (cores[0][x] + cores[1][x]);
                if fit > best.0 {
                    let (sharp, core) = (sharp[1][x], cores[1][x]);
                    best = (fit, Match { sharp, core });
                }
            }
        }
    });
    best.1
}
