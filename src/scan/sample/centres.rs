//! The cheapest soft grid: one sample a module, against the darkest and lightest nearby.

use glam::Vec2;

use crate::recover::{ModuleMap, SoftGrid};
use crate::scan::geometry::pitch;
use crate::scan::image::Pyramid;
use crate::scan::image::kernels::vectorised;
use crate::scan::register::Flat;

/// Modules are sampled on the coarsest level that gives them this many pixels.
const MODULE_PIXELS: f32 = 3.0;

/// Modules that are sampled at once, which is also the side of a tile that shares its levels.
const TILE: usize = 8;

/// The grid of a flat symbol that is at least a tile wide and high.
pub(crate) fn at_centres(
    pyramid: &Pyramid<'_>,
    flat: &Flat,
    side: usize,
    inverted: bool,
) -> SoftGrid {
    let middle = Vec2::splat(side as f32 / 2.0);
    let view = pyramid.view_spanning(pitch(flat.near(middle).axes(middle)), MODULE_PIXELS);
    let sign = if inverted { -1.0 } else { 1.0 };
    let mut darkness = ModuleMap::filled(side, side, 0.0);
    // The last tile of a row or column overlaps the one before it.
    let starts = || (0..side).step_by(TILE).map(|start| start.min(side - TILE));
    vectorised!({
        for top in starts() {
            for left in starts() {
                let plane = flat.near(Vec2::new(left as f32, top as f32) + TILE as f32 / 2.0);
                let mut tile = [[0.0; TILE]; TILE];
                let (mut low, mut high) = ([f32::MAX; TILE], [f32::MIN; TILE]);
                for (y, row) in (top..).zip(&mut tile) {
                    let (xs, ys) = plane.row(Vec2::new(left as f32, y as f32) + 0.5);
                    *row = view.gather(xs, ys);
                    for i in 0..TILE {
                        low[i] = if row[i] < low[i] { row[i] } else { low[i] };
                        high[i] = if row[i] > high[i] { row[i] } else { high[i] };
                    }
                }
                let (low, high) = levels(low, high);
                let (middle, gain) = (low.midpoint(high), sign * 2.0 / (high - low + 1.0));
                for (y, row) in (top..).zip(tile) {
                    let out = &mut darkness.values[y * side + left..][..TILE];
                    for i in 0..TILE {
                        out[i] = (middle - row[i]) * gain;
                    }
                }
            }
        }
    });
    SoftGrid {
        reliability: darkness
            .map(|darkness| (2.0 * darkness.abs()).min(SoftGrid::FULL_RELIABILITY)),
        darkness,
    }
}

/// A tile's dark and light from its columns' extremes. A column of one colour counts for nothing.
#[inline(always)]
fn levels(lows: [f32; TILE], highs: [f32; TILE]) -> (f32, f32) {
    let (mut weights, mut low, mut high) = (0.0, 0.0, 0.0);
    for i in 0..TILE {
        let weight = (highs[i] - lows[i]).powi(2) + 1e-3;
        (weights, low, high) = (
            weights + weight,
            low + weight * lows[i],
            high + weight * highs[i],
        );
    }
    (low / weights, high / weights)
}
