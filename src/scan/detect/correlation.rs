//! Finds large upright finders by correlation, for art in which they have dissolved too far to give
//! clean runs. No one of them stands out there, so they are sought in threes.

use glam::{IVec2, Vec2};

use crate::order::falling;
use crate::recover::ModuleMap;
use crate::scan::image::Pyramid;
use crate::scan::image::kernels::vectorised;

/// Module sizes are tried in steps of this factor.
pub(crate) const SIZE_STEP: f32 = 1.15;

/// The correlation that makes a peak, and how many of the highest are kept at each size.
const MIN_PEAK: f32 = 0.3;
const PEAKS: usize = 16;

/// The least sum of three finders' correlations.
const MIN_SUM: f32 = 1.0;

/// Half modules between the centres of two finders, from version 1 to 7.
const SPANS: std::ops::Range<i32> = 25..84;

/// Greys that spread less than this are too flat to correlate.
const FLAT: f32 = 6.0;

/// A step in grey that counts as an edge between modules, and how many the smallest symbol has.
const EDGE: u8 = 28;
const MIN_EDGES: usize = 120;

/// Three places that look like the finders of an upright symbol.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Constellation {
    /// Top left, top right and bottom left, in some quarter turn.
    pub centres: [Vec2; 3],
    /// Roughly, in pixels.
    pub module: f32,
    /// The sum of the three correlations.
    pub strength: f32,
}

/// The constellations with modules of at least so many pixels, the strongest first.
pub(crate) fn constellations(
    pyramid: &Pyramid<'_>,
    least_module: f32,
    is_known: impl Fn(Vec2, f32) -> bool,
) -> Vec<Constellation> {
    let sizes = std::iter::successors(Some(pyramid.size().min_element() / 21.0), |size| {
        Some(size / SIZE_STEP)
    });
    let mut all = Vec::new();
    for module in sizes.take_while(|&size| size >= least_module) {
        if !is_busy(pyramid, module) {
            continue;
        }
        let response = response(pyramid, module);
        let at = |place: IVec2| {
            let (x, y) = (place.x as usize, place.y as usize);
            if x < response.width && y < response.height {
                response[(x, y)]
            } else {
                0.0
            }
        };
        let best_near = |place: IVec2| {
            let near = (0..9).map(|i| place + IVec2::new(i % 3 - 1, i / 3 - 1));
            near.fold(
                place,
                |best, near| if at(near) > at(best) { near } else { best },
            )
        };
        let places = (0..response.values.len()).filter(|&i| response.values[i] >= MIN_PEAK);
        let places =
            places.map(|i| IVec2::new((i % response.width) as i32, (i / response.width) as i32));
        let mut peaks: Vec<IVec2> = places.filter(|&place| best_near(place) == place).collect();
        peaks.retain(|peak| !is_known((peak.as_vec2() + 7.0) * module / 2.0, module));
        peaks.sort_by_cached_key(|&peak| falling(at(peak)));
        peaks.truncate(PEAKS);
        let pixel = |place: IVec2| {
            let top = |step: IVec2| {
                let (before, after) = (at(place - step), at(place + step));
                (0.5 * (after - before) / (2.0 * at(place) - before - after).max(1e-3))
                    .clamp(-0.5, 0.5)
            };
            (place.as_vec2() + Vec2::new(top(IVec2::X), top(IVec2::Y)) + 7.0) * module / 2.0
        };
        for (&corner, &other) in peaks
            .iter()
            .flat_map(|corner| peaks.iter().map(move |other| (corner, other)))
        {
            let side = other - corner;
            if side.abs().min_element() > 1 || !SPANS.contains(&side.abs().max_element()) {
                continue;
            }
            let [after, before] =
                [side.perp(), -side.perp()].map(|turned| best_near(corner + turned));
            for places in [[corner, other, after], [corner, before, other]] {
                let strength = places.map(at).iter().sum();
                if strength >= MIN_SUM && places.iter().all(|&place| at(place) > MIN_PEAK / 2.0) {
                    all.push(Constellation {
                        centres: places.map(pixel),
                        module,
                        strength,
                    });
                }
            }
        }
    }
    all.sort_by_cached_key(|entry| falling(entry.strength));
    all.dedup_by_key(|constellation| constellation.centres);
    all
}

/// Whether the rows have enough edges for a symbol with modules of this size. Those of a page of
/// text do not.
fn is_busy(pyramid: &Pyramid<'_>, module: f32) -> bool {
    let levels = pyramid.levels();
    let luma = levels[(module.max(1.0).log2() as usize).min(levels.len() - 1)];
    let edges = (0..luma.height()).map(|y| {
        let row = luma.row(y);
        row.iter()
            .zip(&row[1..])
            .filter(|(a, b)| a.abs_diff(**b) >= EDGE)
            .count()
    });
    edges.sum::<usize>() >= MIN_EDGES
}

/// The correlation with a finder whose top left is at each half module.
fn response(pyramid: &Pyramid<'_>, module: f32) -> ModuleMap {
    const BATCH: usize = 16;
    let (view, step) = (pyramid.view_spanning(module, 1.6), module / 2.0);
    let [width, height] = (pyramid.size() / step).to_array().map(|side| side as usize);
    // Summed-area tables of the greys and their squares. Wrapping leaves the differences exact.
    let stride = width + 1;
    let (mut sums, mut squares) = (
        vec![0_u32; stride * (height + 1)],
        vec![0_u32; stride * (height + 1)],
    );
    let mut row = vec![0; width.next_multiple_of(BATCH)];
    for y in 0..height {
        let (mut sum, mut square) = (0_u32, 0_u32);
        for (batch, greys) in row.as_chunks_mut::<BATCH>().0.iter_mut().enumerate() {
            let first = Vec2::new((batch * BATCH) as f32, y as f32) + 0.5;
            *greys = view
                .line(first * step, Vec2::X * step)
                .map(|grey| grey as u8);
        }
        let [(above, sums), (squares_above, squares)] =
            [&mut sums, &mut squares].map(|table| table[y * stride + 1..].split_at_mut(stride));
        for (x, grey) in row[..width].iter().map(|&grey| u32::from(grey)).enumerate() {
            (sum, square) = (sum.wrapping_add(grey), square.wrapping_add(grey * grey));
            sums[x] = above[x].wrapping_add(sum);
            squares[x] = squares_above[x].wrapping_add(square);
        }
    }
    let (columns, rows) = (width.saturating_sub(13), height.saturating_sub(13));
    let mut response = ModuleMap::filled(columns, rows, 0.0);
    for (y, out) in response.values.chunks_exact_mut(columns.max(1)).enumerate() {
        vectorised!({
            let [whole, inner, core, squares] = [(&sums, 0), (&sums, 2), (&sums, 4), (&squares, 0)]
                .map(|(table, near)| {
                    let (far, len) = (14 - near, out.len());
                    [(far, far), (near, near), (near, far), (far, near)]
                        .map(|(x, down)| &table[(y + down) * stride + x..][..len])
                });
            for (x, out) in out.iter_mut().enumerate() {
                let sum = |[a, b, c, d]: [&[u32]; 4]| {
                    a[x].wrapping_add(b[x])
                        .wrapping_sub(c[x])
                        .wrapping_sub(d[x]) as i32 as f32
                };
                let mean = sum(whole) / 196.0;
                let variance = sum(squares) / 196.0 - mean * mean + FLAT * FLAT;
                // The gap is 64 of the 196 samples.
                *out = ((sum(inner) - sum(core)) / 64.0 - mean) / (variance * 132.0 / 64.0).sqrt();
            }
        });
    }
    response
}
