//! Finds finders by their 1:1:3:1:1 runs.

use glam::Vec2;

use super::cross_check::{CrossCheck, Hit, Rules, is_finder};
use crate::scan::image::{Area, GreyPlane, Pyramid, SMALLEST_SIDE, Thresholded, kernels};

/// So many rows take a millisecond at most.
const ROWS_BETWEEN_STOPS: usize = 256;

/// The least contrast between the centre and the gaps, in margins.
const LEAST_CONTRAST: u8 = 4;

/// One way of looking for finders.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Pass {
    /// Local means are taken over blocks of 2 to this power, up to 3. Small blocks sharpen.
    pub block_shift: usize,
    /// Grey levels of noise to ignore.
    pub margin: u8,
    /// Every so-manyth row is searched. A finder's centre is three modules high.
    pub row_step: usize,
    pub runs: Rules,
    /// The share of a finder's outline that must be in place.
    pub min_quality: f32,
}

/// The hits in an area of one level, in the pixels of the whole picture. `is_known` says where, at a size of
/// module, there is no need to look.
pub(crate) fn hits(
    pyramid: &Pyramid<'_>,
    index: usize,
    pass: Pass,
    area: Area,
    means: &mut GreyPlane,
    is_known: impl Fn(Vec2, f32) -> bool,
    stops: impl Fn() -> bool,
) -> Vec<Hit> {
    let mut hits = Vec::new();
    if (area.high - area.low).min_element() < SMALLEST_SIDE {
        return hits;
    }
    let level = &Thresholded::new(pyramid, index, area, pass.block_shift, pass.margin, means);
    let (rules, finest, scale) = (pass.runs, index == 0, (1 << index) as f32);
    let width = level.luma.width();
    let (mut thresholds, mut bits) = (Vec::new(), Vec::new());
    let (mut starts, mut marks) = (Vec::new(), Vec::new());
    // A finer level will show the smallest finders better, and a coarser one those that are much
    // wider than the local means.
    let (least_core, widest_core) = (if finest { 3 } else { 5 }, 2 * level.window() as i32);
    // A narrower centre may show on one row only. It must have a little more contrast instead, since
    // noise makes such runs all the time.
    let small_core = 3 * pass.row_step + 1;
    let is_wanted = |bounds: [i32; 6]| {
        let core = bounds[3] - bounds[2];
        is_finder(bounds, core >= rules.open_from) & (core >= least_core) & (core <= widest_core)
    };
    // For each column: the last row on which it crossed a likely centre, and the row down to which
    // it has been dealt with.
    let (mut last_seen, mut settled) = (vec![0_u32; width], vec![0_u32; width]);
    let (origin, mut spread) = (area.low.as_vec2() * scale, None);
    let rows = (1..level.luma.height()).step_by(pass.row_step).enumerate();
    let rows = rows.take_while(|(count, _)| (count + 1) % ROWS_BETWEEN_STOPS != 0 || !stops());
    for (_, y) in rows {
        if spread.replace(level.block_row(y)) != Some(level.block_row(y)) {
            level.spread_row(y, &mut thresholds);
        }
        let row = level.luma.row(y);
        kernels::binarise(row, &thresholds, level.margin, &mut bits);
        let count = kernels::run_starts(&bits, row.len(), &mut starts);
        kernels::find_fives(&starts, count, is_wanted, &mut marks);
        for &run in &marks {
            let bounds: [i32; 6] = std::array::from_fn(|bound| starts[run + bound]);
            let [_, before, from, to, after, _] = bounds.map(|bound| bound as usize);
            let (x, core) = ((from + to) / 2, to - from);
            let (margin, small) = (
                kernels::margin_at(thresholds[x], level.margin),
                core < small_core,
            );
            let contrast = |gap: usize| row[gap].abs_diff(row[x]);
            let contrast = contrast((before + from) / 2).min(contrast((to + after) / 2));
            if contrast < LEAST_CONTRAST * (margin + u8::from(small)) {
                continue;
            }
            // Chance rarely repeats itself on the next row, but a finder of some size must.
            let repeated = last_seen[x] as usize + pass.row_step == y;
            let drift = (core / 4).max(1);
            last_seen[x - drift..=x + drift].fill(y as u32);
            if settled[x] as usize > y || !(repeated || small) {
                continue;
            }
            let inverted = bits[x / 64] >> (x % 64) & 1 == 0;
            let place = origin + Vec2::new(x as f32, y as f32) * scale;
            let module = (after - before + core) as f32 / 8.0 * scale;
            let hit = (!is_known(place, module))
                .then(|| {
                    CrossCheck::new(level, rules, bounds, inverted, margin)
                        .run(x as i32, y as i32, index)
                })
                .flatten();
            let rows = if hit.is_some_and(|hit| hit.on_all_lines) {
                core
            } else {
                core / 3
            };
            settled[from..to].fill((y + rows + 1) as u32);
            hits.extend(hit.map(|hit| Hit {
                centre: origin + hit.centre,
                ..hit
            }));
        }
    }
    hits
}
