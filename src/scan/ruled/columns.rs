//! Cuts a run of rulings into a symbol's columns, where many modules change colour at once.

use super::rulings::{ACROSS, Rulings};
use crate::order::falling;
use crate::recover::{ModuleMap, SoftGrid, function_modules};
use crate::scan::geometry::Quad;

/// Rulings to a column.
const WIDTHS: std::ops::Range<usize> = 2..2 * ACROSS + 3;

/// Under perspective the columns fan out. This is tried up to so much, in steps of half a module.
const MAX_FAN: f32 = 0.25;

/// In changes of every module's colour: what it costs for a column to be e times as wide as the last,
/// and the most that any change of width costs, which is what a fold pays.
const WIDTH_COST: f32 = 1.2;
const FOLD_COST: f32 = 0.35;

/// A row with less ink than this is a gap.
const GAP: f32 = 0.07;

/// What a fixed module that agrees is worth, in changes of one module's colour.
const PATTERN_WORTH: f32 = 1.0;

/// A grid for each finder being the top left one, the likelier first.
pub(super) fn grids(rulings: &Rulings) -> Vec<(SoftGrid, Quad)> {
    let (side, first) = (rulings.version.width(), rulings.first);
    let sharpness = |map: &ModuleMap| changes(map).iter().map(|count| count * count).sum::<f32>();
    let steps = (MAX_FAN * 2.0 * side as f32) as i32;
    let fans = (-steps..=steps).map(|step| fanned(rulings, MAX_FAN * step as f32 / steps as f32));
    let Some((_, map)) = fans
        .map(|map| (sharpness(&map), map))
        .max_by(|a, b| a.0.total_cmp(&b.0))
    else {
        return Vec::new();
    };
    let kept = printed(&map);
    let map = ModuleMap::from_fn(side, kept.len(), |x, y| map[(x, kept[y])]);
    let first = kept.partition_point(|&at| at < first);

    let fixed = function_modules(rulings.version, None);
    let mut grids = Vec::from_iter([false, true].into_iter().filter_map(|is_flipped| {
        let along = |y: usize| if is_flipped { side - 1 - y } else { y };
        let patterns = ModuleMap::from_fn(side, side, |x, y| fixed[(x, along(y))]);
        let (score, cuts) = cut(&map, &patterns, first)?;
        let darkness = ModuleMap::from_fn(side, side, |x, y| {
            let (from, to) = (cuts[x], cuts[x + 1]);
            let middle = from + (to - from) / 3..to - (to - from) / 3;
            let sum: f32 = middle.clone().map(|at| map[(along(y), at)]).sum();
            (1.2 * sum / middle.len() as f32).clamp(-1.0, 1.0)
        });
        let [near, far] = [cuts[0], cuts[side] - 1].map(|at| rulings.all[kept[at]].ends);
        let [top, bottom] = [usize::from(is_flipped), usize::from(!is_flipped)];
        let outline = Quad([near[top], far[top], far[bottom], near[bottom]]);
        Some((score, (SoftGrid::from_darkness(darkness), outline)))
    }));
    grids.sort_by_cached_key(|grid| falling(grid.0));
    grids.into_iter().map(|grid| grid.1).collect()
}

/// A row for each ruling, with one end moving on faster than the other by this share.
fn fanned(rulings: &Rulings, fan: f32) -> ModuleMap {
    let side = rulings.version.width();
    ModuleMap::from_fn(side, rulings.all.len(), |x, y| {
        let lead = fan * (x as f32 / side as f32 - 0.5) * (y as f32 - rulings.first as f32);
        let ruling = rulings.all.get((y as f32 + lead + 0.5) as usize);
        ruling
            .and_then(|ruling| ruling.darkness.get(x))
            .map_or(-1.0, |darkness| darkness.clamp(-1.0, 1.0))
    })
}

/// The rows that are not in a gap, nor fading into one. No column of a symbol is all light.
fn printed(map: &ModuleMap) -> Vec<usize> {
    let ink =
        |row: &[f32]| row.iter().map(|darkness| darkness.max(0.0)).sum::<f32>() / row.len() as f32;
    let inks = Vec::from_iter(map.values.chunks_exact(map.width).map(ink));
    let ink = |row: usize| inks.get(row).copied().unwrap_or(0.0);
    let fades = |row: usize, gap: usize, other: usize| {
        ink(gap) < 0.6 * ink(row) && ink(row) < 0.7 * ink(other)
    };
    let is_dip = |row: usize| ink(row) < 0.5 * ink(row.wrapping_sub(2)).min(ink(row + 2));
    let is_gap = |row: usize| ink(row) < GAP || is_dip(row) && ink(row) < 2.5 * GAP;
    let is_printed = |&row: &usize| {
        let (before, after) = (row.wrapping_sub(1), row + 1);
        !(is_gap(row)
            || is_gap(before) && fades(row, before, after)
            || is_gap(after) && fades(row, after, before))
    };
    (0..inks.len()).filter(is_printed).collect()
}

/// The share of the modules that change colour before each row, and after the last.
fn changes(map: &ModuleMap) -> Vec<f32> {
    let blank = vec![-1.0; map.width];
    let rows = || map.values.chunks_exact(map.width);
    let pairs = [&blank[..]]
        .into_iter()
        .chain(rows())
        .zip(rows().chain([&blank[..]]));
    let change =
        |(a, b): (&[f32], &[f32])| a.iter().zip(b).map(|(a, b)| (a - b).abs()).sum::<f32>();
    pairs
        .map(|pair| change(pair) / (2 * map.width) as f32)
        .collect()
}

/// The row at which each column starts and the last ends, by dynamic programming, with their score.
/// Row `first` goes through the middle of the finders.
fn cut(map: &ModuleMap, patterns: &ModuleMap, first: usize) -> Option<(f32, Vec<usize>)> {
    let (side, rows, raw) = (map.width, map.height, changes(map));
    let near = |at: usize| raw.get(at).unwrap_or(&0.0);
    let changes = Vec::from_iter(
        (0..=rows).map(|at| raw[at] + 0.5 * (near(at.wrapping_sub(1)) + near(at + 1))),
    );
    let costs: [[f32; WIDTHS.end]; WIDTHS.end] = std::array::from_fn(|a| {
        std::array::from_fn(|b| {
            (WIDTH_COST * ((a as f32 + 1.0) / (b as f32 + 1.0)).ln().powi(2)).min(FOLD_COST)
        })
    });
    // For each end of the column in hand, and each width: the best score, and the width before it.
    let start = |end: usize| if end < first { changes[end] } else { f32::MIN };
    let mut scores = Vec::from_iter((0..=rows).map(|end| [start(end); WIDTHS.end]));
    let mut trail = Vec::with_capacity(side);
    for column in 0..side {
        let fixed = Vec::from_iter((0..side).filter(|&y| patterns[(column, y)] != 0.0));
        let mut next = vec![[f32::MIN; WIDTHS.end]; rows + 1];
        let mut before = vec![[0_u8; WIDTHS.end]; rows + 1];
        let agreement = Vec::from_iter((0..rows).map(|row| {
            let sum: f32 = fixed
                .iter()
                .map(|&y| patterns[(column, y)] * map[(y, row)] - 1.0)
                .sum();
            PATTERN_WORTH * sum / side as f32
        }));
        for from in (0..rows).filter(|&from| scores[from].iter().any(|&score| score > f32::MIN)) {
            for width in WIDTHS.take_while(|width| from + width <= rows) {
                let earlier = WIDTHS.map(|last| (scores[from][last] - costs[last][width], last));
                let (score, last) =
                    earlier.fold((f32::MIN, 0), |a, b| if b.0 > a.0 { b } else { a });
                // Changes inside a column speak against it.
                let inside: f32 = raw[from + 1..from + width]
                    .iter()
                    .skip(1)
                    .rev()
                    .skip(1)
                    .sum();
                next[from + width][width] =
                    score + changes[from + width] - inside + agreement[from + width / 2];
                before[from + width][width] = last as u8;
            }
        }
        scores = next;
        trail.push(before);
    }
    let ends = (0..=rows).flat_map(|end| WIDTHS.map(move |width| (end, width)));
    let (mut end, mut width) = ends.max_by(|a, b| scores[a.0][a.1].total_cmp(&scores[b.0][b.1]))?;
    let score = Some(scores[end][width]).filter(|&score| score > f32::MIN)?;
    let mut cuts = vec![end];
    for before in trail.iter().rev() {
        (end, width) = (end - width, before[end][width].into());
        cuts.push(end);
    }
    cuts.reverse();
    Some((score, cuts))
}
