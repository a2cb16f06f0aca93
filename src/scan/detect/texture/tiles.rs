//! What each pixel of a level holds on the finer levels: its extremes and its edges.

use fearless_simd::{Level, dispatch, prelude::*, u8x32};

use super::FINEST;
use crate::scan::image::{Luma, Pyramid};

/// So many tiles are worked on at once.
pub(super) const LANES: usize = 32;

/// The tiles on either side of those that are kept with them. At a row's ends, its last is repeated.
pub(super) const MARGIN: usize = 4;

/// A tile's quarters are the pixels of the next finer level.
#[derive(Clone, Copy)]
pub(super) enum Channel {
    Mean,
    /// Of the picture's own pixels.
    Low,
    High,
    /// Of the quarters' means.
    Darkest,
    Lightest,
    /// The mean and the least of the quarters' ranges.
    Range,
    LeastRange,
    /// The mean size of the Haar wavelets within the quarters.
    Across,
    Down,
    Diagonal,
}

const CHANNELS: usize = Channel::Diagonal as usize + 1;

pub(super) type Batch = [[u8; LANES + 2 * MARGIN]; CHANNELS];

#[derive(Clone, Default)]
pub(super) struct Tiles {
    pub width: usize,
    pub height: usize,
    batches: Vec<Batch>,
}

impl Tiles {
    /// The one that holds this tile.
    #[inline(always)]
    pub(super) fn batch(&self, x: usize, y: usize) -> &Batch {
        &self.batches[y * self.width.div_ceil(LANES) + x / LANES]
    }

    /// The `finer` tiles are those of the level before, unless this is the finest.
    pub(super) fn measure(&mut self, pyramid: &Pyramid<'_>, level: usize, finer: &Self) {
        let levels = pyramid.levels();
        (self.width, self.height) = (levels[level].width(), levels[level].height());
        let (across, last) = (self.width.div_ceil(LANES), (self.width - 1) % LANES);
        let count = self.batches.len().max(across * self.height);
        self.batches.resize(count, [[0; _]; _]);
        let rows = self.batches.chunks_exact_mut(across).take(self.height);
        dispatch!(Level::new(), simd => for (y, row) in rows.enumerate() {
            for (at, batch) in row.iter_mut().enumerate() {
                let patch = Patch { simd, levels: &levels[..=level], x: at * LANES, y };
                patch.measure(finer, batch);
            }
            fill_margins(row, last);
        });
    }
}

/// Gives each batch of a row its neighbours' tiles. The row ends at the `last` lane of its last batch.
#[inline(always)]
fn fill_margins(row: &mut [Batch], last: usize) {
    let final_batch = row.len() - 1;
    for lanes in &mut row[final_batch] {
        let end = lanes[MARGIN + last];
        lanes[MARGIN + last + 1..][..MARGIN].fill(end);
    }
    for lanes in &mut row[0] {
        let first = lanes[MARGIN];
        lanes[..MARGIN].fill(first);
    }
    for at in 1..row.len() {
        let (before, after) = row.split_at_mut(at);
        for (left, right) in before[at - 1].iter_mut().zip(&mut after[0]) {
            right[..MARGIN].copy_from_slice(&left[LANES..][..MARGIN]);
            left[MARGIN + LANES..].copy_from_slice(&right[MARGIN..][..MARGIN]);
        }
    }
}

/// A value for the left and for the right quarter of each tile's upper or lower half.
type Halves<S> = (u8x32<S>, u8x32<S>);

/// The pixels under a batch of tiles, which are those of the last level.
struct Patch<'a, S> {
    simd: S,
    levels: &'a [Luma<'a>],
    x: usize,
    y: usize,
}

impl<S: Simd> Patch<'_, S> {
    #[inline(always)]
    fn measure(&self, finer: &Tiles, batch: &mut Batch) {
        use Channel::*;
        let [(low_a, low_b), (high_a, high_b)] = self.extremes(finer, 0);
        let [(low_c, low_d), (high_c, high_d)] = self.extremes(finer, 1);
        let (a, b) = self.pixels(1, 0, 0).deinterleave(self.pixels(1, 0, 1));
        let (c, d) = self.pixels(1, 1, 0).deinterleave(self.pixels(1, 1, 1));
        let (left, right) = (self.wavelets(0), self.wavelets(1));
        put(batch, Mean, self.pixels(0, 0, 0));
        put(batch, Low, low_a.min(low_b).min(low_c.min(low_d)));
        put(batch, High, high_a.max(high_b).max(high_c.max(high_d)));
        put(batch, Darkest, a.min(b).min(c.min(d)));
        put(batch, Lightest, a.max(b).max(c.max(d)));
        let [a, b, c, d] = [
            high_a - low_a,
            high_b - low_b,
            high_c - low_c,
            high_d - low_d,
        ];
        put(batch, Range, average(average(a, b), average(c, d)));
        put(batch, LeastRange, a.min(b).min(c.min(d)));
        put(batch, Across, of_pairs(left[0], right[0]));
        put(batch, Down, of_pairs(left[1], right[1]));
        put(batch, Diagonal, of_pairs(left[2], right[2]));
    }

    /// One of the vectors of one of the rows, so many levels finer. Past the picture's edge it is 0.
    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    fn pixels(&self, finer: usize, row: usize, vector: usize) -> u8x32<S> {
        let row = self.levels[self.levels.len() - 1 - finer].row((self.y << finer) + row);
        let rest = row
            .get((self.x << finer) + vector * LANES..)
            .unwrap_or_default();
        let padded;
        let lanes = match rest.first_chunk() {
            Some(whole) => whole,
            None => {
                padded = pad(rest);
                &padded
            }
        };
        u8x32::from_slice(self.simd, lanes)
    }

    /// The darkest and the lightest pixels in one half. The finest tiles go by every other row.
    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    fn extremes(&self, finer: &Tiles, half: usize) -> [Halves<S>; 2] {
        if self.levels.len() > FINEST + 1 {
            let (x, y) = (2 * self.x, 2 * self.y + half);
            let (left, right) = (
                finer.batch(x, y),
                finer.batch((x + LANES).min(finer.width - 1), y),
            );
            let (low, high) = (Channel::Low as usize, Channel::High as usize);
            return [
                self.lanes(&left[low]).deinterleave(self.lanes(&right[low])),
                self.lanes(&left[high])
                    .deinterleave(self.lanes(&right[high])),
            ];
        }
        let left = fold(self.columns(half, 0), self.columns(half, 2));
        let right = fold(self.columns(half, 4), self.columns(half, 6));
        [
            left[0].deinterleave(right[0]),
            left[1].deinterleave(right[1]),
        ]
    }

    #[inline(always)]
    fn lanes(&self, row: &[u8]) -> u8x32<S> {
        u8x32::from_slice(self.simd, &row[MARGIN..][..LANES])
    }

    /// The extremes of each two columns in two vectors of a half's own pixels.
    #[inline(always)]
    fn columns(&self, half: usize, vector: usize) -> [u8x32<S>; 2] {
        let (a, b) = (
            self.pixels(3, 4 * half, vector),
            self.pixels(3, 4 * half + 2, vector),
        );
        let (c, d) = (
            self.pixels(3, 4 * half, vector + 1),
            self.pixels(3, 4 * half + 2, vector + 1),
        );
        fold([a.min(b), a.max(b)], [c.min(d), c.max(d)])
    }

    /// For the left or the right of the batch, and for each column of quarters.
    #[inline(always)]
    fn wavelets(&self, side: usize) -> [u8x32<S>; 3] {
        let (upper, lower) = (self.haar(0, 2 * side), self.haar(2, 2 * side));
        [
            average(upper[0], lower[0]),
            average(upper[1], lower[1]),
            average(upper[2], lower[2]),
        ]
    }

    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    fn haar(&self, row: usize, vector: usize) -> [u8x32<S>; 3] {
        let (a, b) = self
            .pixels(2, row, vector)
            .deinterleave(self.pixels(2, row, vector + 1));
        let (c, d) =
            self.pixels(2, row + 1, vector)
                .deinterleave(self.pixels(2, row + 1, vector + 1));
        [
            step(average(a, c), average(b, d)),
            step(average(a, b), average(c, d)),
            step(average(a, d), average(b, c)),
        ]
    }
}

#[inline(always)]
fn put<S: Simd>(batch: &mut Batch, channel: Channel, lanes: u8x32<S>) {
    lanes.store_slice(&mut batch[channel as usize][MARGIN..][..LANES]);
}

#[inline(never)]
fn pad(rest: &[u8]) -> [u8; LANES] {
    let mut padded = [0; LANES];
    padded[..rest.len()].copy_from_slice(rest);
    padded
}

/// The least and the most of each two neighbours.
#[inline(always)]
fn fold<S: Simd>(left: [u8x32<S>; 2], right: [u8x32<S>; 2]) -> [u8x32<S>; 2] {
    let (lows, highs) = (
        left[0].deinterleave(right[0]),
        left[1].deinterleave(right[1]),
    );
    [lows.0.min(lows.1), highs.0.max(highs.1)]
}

/// The mean of each two neighbours.
#[inline(always)]
fn of_pairs<S: Simd>(left: u8x32<S>, right: u8x32<S>) -> u8x32<S> {
    let (even, odd) = left.deinterleave(right);
    average(even, odd)
}

#[inline(always)]
fn step<S: Simd>(a: u8x32<S>, b: u8x32<S>) -> u8x32<S> {
    a.max(b) - a.min(b)
}

/// Rounded up.
#[inline(always)]
pub(super) fn average<S: Simd>(a: u8x32<S>, b: u8x32<S>) -> u8x32<S> {
    (a | b) - ((a ^ b) >> 1)
}
