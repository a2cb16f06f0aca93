//! Scores each window of tiles: by how even and how balanced it is, and how it stands out.

use std::sync::LazyLock;

use fearless_simd::{Level, dispatch, f32x8, f32x16, prelude::*, u8x32};
use glam::{USizeVec2, Vec2};

use super::tiles::{Batch, Channel, LANES, MARGIN, Tiles, average};
use super::weights::{BIASES, OFFSET, OUTPUTS, WEIGHTS};
use super::{FINEST, Window};

/// The least mean range of a busy window's quarters. Its calmest parts must have half of its own.
const BUSY: u8 = 6;

/// On the finest level, where most windows are, only a sharp and bold symbol could be read.
const FINEST_DIAGONAL: u8 = 3;

/// The network's inputs are first greys, then steps between greys, and then four that stand alone.
const GREYS: usize = 9;
const MEASURES: usize = 20;
const INPUTS: usize = WEIGHTS.len();

/// Adds the busy windows that are not known and score more than the `least`. With no least, even
/// the finest need not be bold.
pub(super) fn score(
    tiles: &Tiles,
    level: usize,
    least: f32,
    is_known: &dyn Fn(Vec2, f32) -> bool,
    windows: &mut Vec<Window>,
) {
    use Channel::*;
    let floor = if level == FINEST && least > f32::MIN {
        FINEST_DIAGONAL
    } else {
        0
    };
    dispatch!(Level::new(), simd => for y in 0..tiles.height {
        for x in (0..tiles.width).step_by(LANES) {
            let near = Near::new(simd, tiles, x, y);
            let (activity, diagonal) = (near.smooth(Range), near.smooth(Diagonal));
            let (calmest, evenness) = (near.smooth(LeastRange), near.cross(Range)[0]);
            let is_even = calmest.min(evenness).simd_ge(activity >> 1);
            let is_busy = activity.simd_ge(BUSY) & diagonal.simd_ge(floor) & is_even;
            let mut busy = is_busy.to_bitmask() as u32;
            busy &= u32::MAX >> (x + LANES).saturating_sub(tiles.width);
            if busy == 0 {
                continue;
            }
            let (measures, means, highs) = (near.measures(), near.smooth(Mean), near.smooth(High));
            while busy != 0 {
                let i = busy.trailing_zeros() as usize % LANES;
                busy &= busy - 1;
                let mut window = Window { level, tile: USizeVec2::new(x + i, y), score: 0.0 };
                if !is_known(window.centre(), window.module()) {
                    let mut own = [0.0; INPUTS];
                    for at in 0..MEASURES {
                        own[at] = f32::from(measures[at][i]);
                    }
                    window.score = network(simd, own, means[i].into(), highs[i].into(), level);
                    windows.extend((window.score > least).then_some(window));
                }
            }
        }
    });
}

/// One hidden layer of rectified units. The measures count against the window's contrast.
#[inline(always)]
fn network<S: Simd>(simd: S, mut inputs: [f32; INPUTS], grey: f32, high: f32, level: usize) -> f32 {
    const fn floats<const N: usize>(row: [i16; N]) -> [f32; N] {
        let (mut floats, mut at) = ([0.0; N], 0);
        while at < N {
            floats[at] = row[at] as f32 / 256.0;
            at += 1;
        }
        floats
    }
    static ROWS: LazyLock<[[f32; 16]; INPUTS]> = LazyLock::new(|| WEIGHTS.map(floats));
    let contrast = high - inputs[0] + 2.0;
    inputs[..GREYS].iter_mut().for_each(|own| *own -= grey);
    for eight in inputs.as_chunks_mut::<8>().0 {
        *eight = *(f32x8::from_slice(simd, eight) / contrast)
            .max(-2.0)
            .min(2.0);
    }
    inputs[MEASURES..].copy_from_slice(&[
        contrast / (contrast + 40.0),
        grey / 255.0,
        f32::from(level == FINEST),
        f32::from(level == FINEST + 1),
    ]);
    // Four sums, so that an addition need not wait for the last.
    let mut sums = [f32x16::splat(simd, 0.0); 4];
    for (rows, inputs) in ROWS
        .as_chunks::<4>()
        .0
        .iter()
        .zip(inputs.as_chunks::<4>().0)
    {
        for part in 0..4 {
            sums[part] += f32x16::from_slice(simd, &rows[part]) * inputs[part];
        }
    }
    let biases = f32x16::from_slice(simd, &const { floats(BIASES) });
    let units = (biases + (sums[0] + sums[1]) + (sums[2] + sums[3])).max(0.0);
    let (left, right) = (units * f32x16::from_slice(simd, &const { floats(OUTPUTS) })).split();
    let (left, right) = (left + right).split();
    (left + right).iter().sum::<f32>() + f32::from(OFFSET) / 256.0
}

/// What lies round each of a row of tiles.
struct Near<'a, S> {
    simd: S,
    /// From the farthest above to the farthest below.
    rows: [&'a Batch; 2 * MARGIN + 1],
}

impl<'a, S: Simd> Near<'a, S> {
    #[inline(always)]
    fn new(simd: S, tiles: &'a Tiles, x: usize, y: usize) -> Self {
        let mut rows = [tiles.batch(x, y); _];
        for (down, row) in rows.iter_mut().enumerate() {
            *row = tiles.batch(x, (y + down).saturating_sub(MARGIN).min(tiles.height - 1));
        }
        Self { simd, rows }
    }

    #[inline(always)]
    fn measures(&self) -> [u8x32<S>; MEASURES] {
        use Channel::*;
        let light = self.rays(Lightest, true);
        let (dark, calm) = (self.rays(Darkest, false), self.rays(Range, false));
        let (across, down) = (self.smooth(Across), self.smooth(Down));
        let (means, ranges) = (self.cross(Mean), self.cross(Range));
        let (lows, highs) = (self.cross(Low), self.cross(High));
        [
            self.smooth(Low),
            self.smooth(Darkest),
            self.smooth(Lightest),
            means[0],
            means[1],
            light[0],
            light[1],
            dark[0],
            dark[1],
            across.min(down),
            across.max(down),
            self.smooth(Diagonal),
            self.smooth(Range),
            self.smooth(LeastRange),
            ranges[0],
            ranges[1],
            lows[1] - lows[0],
            highs[1] - highs[0],
            calm[0],
            calm[1],
        ]
    }

    #[inline(always)]
    fn at(&self, channel: Channel, across: isize, down: isize) -> u8x32<S> {
        let row = &self.rows[MARGIN.wrapping_add_signed(down)][channel as usize];
        u8x32::from_slice(
            self.simd,
            &row[MARGIN.wrapping_add_signed(across)..][..LANES],
        )
    }

    /// Blurred by 1 2 1 each way.
    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    fn smooth(&self, channel: Channel) -> u8x32<S> {
        let sides = average(self.along(channel, -1), self.along(channel, 1));
        average(sides, self.along(channel, 0))
    }

    #[inline(always)]
    fn along(&self, channel: Channel, down: isize) -> u8x32<S> {
        let sides = average(self.at(channel, -1, down), self.at(channel, 1, down));
        average(sides, self.at(channel, 0, down))
    }

    /// The least and the most of the tile and the four that it shares a side with.
    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    fn cross(&self, channel: Channel) -> [u8x32<S>; 2] {
        let (a, b) = (self.at(channel, -1, 0), self.at(channel, 1, 0));
        let (c, d) = (self.at(channel, 0, -1), self.at(channel, 0, 1));
        let own = self.at(channel, 0, 0);
        [
            own.min(a.min(b)).min(c.min(d)),
            own.max(a.max(b)).max(c.max(d)),
        ]
    }

    /// A quiet zone would show in each of eight directions, as the most or the least of the tiles that
    /// way. This gives the direction where it shows worst, and the mean of all.
    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    fn rays(&self, channel: Channel, most: bool) -> [u8x32<S>; 2] {
        let lines = [
            self.line(channel, most, 1, 0),
            self.line(channel, most, 0, 1),
            self.line(channel, most, 1, 1),
            self.line(channel, most, -1, 1),
        ];
        let [[a, b], [c, d], [e, f], [g, h]] = lines;
        let worst = pick(pick(a, c, !most), pick(e, g, !most), !most);
        [worst, average(average(b, d), average(f, h))]
    }

    /// The same for two opposite directions.
    #[inline(always)]
    fn line(&self, channel: Channel, most: bool, across: isize, down: isize) -> [u8x32<S>; 2] {
        let ahead = self.ray(channel, most, across, down);
        let behind = self.ray(channel, most, -across, -down);
        [pick(ahead, behind, !most), average(ahead, behind)]
    }

    #[inline(always)]
    fn ray(&self, channel: Channel, most: bool, across: isize, down: isize) -> u8x32<S> {
        let end = if across * down == 0 { 4 } else { 1 };
        let middle = self.at(channel, 2 * across, 2 * down);
        let both = pick(middle, self.at(channel, 3 * across, 3 * down), most);
        pick(both, self.at(channel, end * across, end * down), most)
    }
}

#[inline(always)]
fn pick<S: Simd>(a: u8x32<S>, b: u8x32<S>, most: bool) -> u8x32<S> {
    if most { a.max(b) } else { a.min(b) }
}
