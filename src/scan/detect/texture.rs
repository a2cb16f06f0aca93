//! Where a picture has a symbol's texture: evenly busy, and about half dark. Plain ground, single
//! edges, tables and most print have not, and finding that out costs far less than searching them.

use std::ops::Range;

use glam::Vec2;

use crate::scan::image::kernels::{self, vectorised};
use crate::scan::image::{GreyPlane, Luma, Pyramid};

/// A tile is a pixel of this level.
const TILE_LEVEL: usize = 3;
const TILE: usize = 1 << TILE_LEVEL;

/// A pixel is busy if the greys in it, two levels finer, span this much.
const MIN_RANGE: u32 = 8;

/// So many of 5×5 pixels must be busy. The rest allows for finders' cores and stains.
const MIN_BUSY: u16 = 20;

/// Over 5×5 pixels, the mean is at most so many quarters as far from the darkest as from the lightest,
/// or the other way round. Print has about 24.
const MAX_IMBALANCE: u16 = 9;

/// A level of so few pixels is cheap to search all over, which finds symbols of dots or of letters.
const SMALL_LEVEL: usize = 2500;

/// The same for the 2×2 tiles that the tiniest symbol fills, in eighths.
const MAX_FINE_IMBALANCE: u16 = 15;

/// The least range of each of those tiles, and how many such squares must lie among 5×5: for runs,
/// and for blobs on the levels finer than the tiles, which cost far more.
const FINE_TEXTURES: [(u16, u16); 2] = [(14, 7), (44, 8)];

/// A bold place has so many times the texture of the 40×40 tiles round it.
const STANDS_OUT: u16 = 3;

/// Without a picture, it rules nothing out.
#[derive(Default)]
pub(crate) struct Texture {
    /// For each level from the tiles' on: the darkest and the lightest of the picture's own pixels.
    extremes: Vec<[GreyPlane; 2]>,
    /// For each row of tiles: the columns of pixels that may cross a symbol with tiny modules.
    spans: Vec<Vec<Range<usize>>>,
    /// For each tile: not 0 if that texture is also bold there.
    bold: Vec<u8>,
}

impl Texture {
    pub(crate) fn of(pyramid: &Pyramid<'_>) -> Self {
        let (levels, mut texture) = (pyramid.levels(), Self::default());
        let mut scratch = vec![0; 2 * levels[0].width()];
        for level in levels.iter().skip(TILE_LEVEL) {
            let mut planes = [GreyPlane::default(), GreyPlane::default()];
            planes
                .iter_mut()
                .for_each(|plane| plane.resize(level.width(), level.height()));
            let [lows, highs] = &mut planes;
            for (y, (low, high)) in lows.rows_mut().zip(highs.rows_mut()).enumerate() {
                match texture.extremes.last() {
                    None => {
                        fold::<TILE>(levels[0], y, &mut scratch, low, u8::min);
                        fold::<TILE>(levels[0], y, &mut scratch, high, u8::max);
                    }
                    Some([lows, highs]) => {
                        fold::<2>(lows.luma(), y, &mut scratch, low, u8::min);
                        fold::<2>(highs.luma(), y, &mut scratch, high, u8::max);
                    }
                }
            }
            texture.extremes.push(planes);
        }
        if let Some(tiles) = levels
            .get(TILE_LEVEL)
            .filter(|tiles| tiles.width() * tiles.height() > SMALL_LEVEL)
        {
            let [faint, bold] = half_dark(*tiles, &texture.extremes[0]);
            texture.spans = faint.chunks_exact(tiles.width()).map(spans).collect();
            texture.bold = bold;
        }
        texture
    }

    /// The parts of a row of the finest level that are worth searching. `None` for all of it.
    pub(super) fn spans(&self, y: usize) -> Option<&[Range<usize>]> {
        self.spans
            .get(y / TILE)
            .or(self.spans.last())
            .map(Vec::as_slice)
    }

    /// A byte for each pixel of a level, row by row: not 0 within four pixels of a place that has a
    /// symbol's texture and is not known. `None` if there is no such place.
    pub(super) fn areas(
        &self,
        pyramid: &Pyramid<'_>,
        level: usize,
        is_known: impl Fn(Vec2, f32) -> bool,
    ) -> Option<Vec<u8>> {
        let luma = pyramid.levels()[level];
        let is_large = luma.width() * luma.height() > SMALL_LEVEL;
        if level >= TILE_LEVEL || self.bold.is_empty() {
            let extremes = level
                .checked_sub(TILE_LEVEL)
                .and_then(|level| self.extremes.get(level));
            let even = even(pyramid, level, extremes.filter(|_| is_large))?;
            let near = spread(&unknown(even, luma.width(), level, is_known)?, luma.width());
            return Some(spread(&near, luma.width()));
        }
        let (shift, tiles) = (TILE_LEVEL - level, self.extremes[0][0].width);
        let bold = spread(
            &unknown(self.bold.clone(), tiles, TILE_LEVEL, is_known)?,
            tiles,
        );
        let mut mask = vec![0; luma.width() * luma.height()];
        for (rows, bold) in mask
            .chunks_mut(luma.width() << shift)
            .zip(bold.chunks_exact(tiles))
        {
            for row in rows
                .chunks_exact_mut(luma.width())
                .filter(|_| bold.contains(&1))
            {
                row.chunks_mut(1 << shift)
                    .zip(bold)
                    .for_each(|(part, &bold)| part.fill(bold));
            }
        }
        Some(mask)
    }
}

/// The pixels of a level round which it is busy all over and, given its extremes, about half dark.
fn even(pyramid: &Pyramid<'_>, level: usize, extremes: Option<&[GreyPlane; 2]>) -> Option<Vec<u8>> {
    let luma = pyramid.levels()[level];
    let (width, height) = (luma.width(), luma.height());
    let mut busy = vec![1; width * height];
    if let Some(finer) = level.checked_sub(2) {
        let rows = busy.chunks_exact_mut(width).enumerate();
        rows.for_each(|(y, row)| mark_busy(pyramid.levels()[finer], y, row));
    }
    let busy = Luma::new(&busy, width, height, width);
    let mut even = sums_near(busy, |count| u8::from(count >= MIN_BUSY));
    even.contains(&1).then_some(())?;
    if let Some([lows, highs]) = extremes {
        let [lows, means, highs] =
            [lows.luma(), luma, highs.luma()].map(|luma| sums_near(luma, |sum| sum));
        for (((even, &low), &mean), &high) in even.iter_mut().zip(&lows).zip(&means).zip(&highs) {
            let (down, up) = (mean.saturating_sub(low), high.saturating_sub(mean));
            *even &= u8::from(4 * down.max(up) <= MAX_IMBALANCE * down.min(up));
        }
    }
    Some(even)
}

/// A level's flags without those that are known, or `None` if none is left. One in four is asked
/// about and kept, since each is spread out again.
fn unknown(
    mut flags: Vec<u8>,
    width: usize,
    level: usize,
    is_known: impl Fn(Vec2, f32) -> bool,
) -> Option<Vec<u8>> {
    let scale = (1 << level) as f32;
    for (y, row) in flags
        .chunks_exact_mut(width)
        .enumerate()
        .filter(|row| row.1.contains(&1))
    {
        for (x, pair) in row
            .chunks_mut(2)
            .enumerate()
            .filter(|pair| pair.1.iter().any(|&flag| flag != 0))
        {
            let place = Vec2::new(2.0 * x as f32 + 1.0, y as f32 + 0.5) * scale;
            pair.fill(u8::from(y % 2 == 0 && !is_known(place, scale)));
        }
    }
    flags.contains(&1).then_some(flags)
}

/// Flags the pixels within two of any flag.
fn spread(flags: &[u8], width: usize) -> Vec<u8> {
    let flags = Luma::new(flags, width, flags.len() / width, width);
    sums_near(flags, |count| u8::from(count > 0))
}

/// Picks one of the pixels in each square of a row of squares, from every other row of a large one.
#[inline(always)]
fn fold<const SIDE: usize>(
    finer: Luma<'_>,
    y: usize,
    scratch: &mut [u8],
    out: &mut [u8],
    pick: impl Fn(u8, u8) -> u8,
) {
    let row = |part: usize| &finer.row(SIDE * y + part * SIDE / 4)[..SIDE * out.len()];
    let (a, b, c, d) = (row(0), row(1), row(2), row(3));
    let (mut whole, mut half) = scratch.split_at_mut(a.len());
    vectorised!({
        for ((((out, &a), &b), &c), &d) in whole.iter_mut().zip(a).zip(b).zip(c).zip(d) {
            *out = pick(pick(a, b), pick(c, d));
        }
        for halving in 0..SIDE.ilog2() {
            for (out, pair) in half
                .iter_mut()
                .zip(whole[..a.len() >> halving].as_chunks().0)
            {
                let both = u16::from_le_bytes(*pair);
                *out = pick(both as u8, (both >> 8) as u8);
            }
            std::mem::swap(&mut whole, &mut half);
        }
    });
    out.copy_from_slice(&whole[..out.len()]);
}

/// For each of the [`FINE_TEXTURES`], a byte for each tile: not 0 near it.
fn half_dark(means: Luma<'_>, [lows, highs]: &[GreyPlane; 2]) -> [Vec<u8>; 2] {
    let (width, height) = (means.width(), means.height());
    let (mut ranges, mut squares) = (
        vec![0; width * height],
        [(); 3].map(|()| vec![0_u16; width]),
    );
    for (y, out) in ranges.chunks_exact_mut(width).enumerate().skip(1) {
        vectorised!({
            for (sums, luma) in squares.iter_mut().zip([lows.luma(), means, highs.luma()]) {
                let (upper, lower) = (luma.row(y - 1), luma.row(y));
                for ((((sum, &a), &b), &c), &d) in sums
                    .iter_mut()
                    .zip(upper)
                    .zip(&upper[1..])
                    .zip(lower)
                    .zip(&lower[1..])
                {
                    *sum = u16::from(a) + u16::from(b) + u16::from(c) + u16::from(d);
                }
            }
            for (((out, low), mean), high) in out
                .iter_mut()
                .zip(&squares[0])
                .zip(&squares[1])
                .zip(&squares[2])
            {
                let (down, up) = (mean.saturating_sub(*low), high.saturating_sub(*mean));
                let is_balanced = 8 * down.max(up) <= MAX_FINE_IMBALANCE * down.min(up);
                *out = ((down + up) / 4) as u8 * u8::from(is_balanced);
            }
        });
    }
    let [faint, mut bold] = FINE_TEXTURES.map(|(range, least)| {
        let flags = Vec::from_iter(ranges.iter().map(|&own| u8::from(u16::from(own) >= range)));
        sums_near(Luma::new(&flags, width, height, width), |count| {
            u8::from(count >= least)
        })
    });
    // Foliage and close print are bold all over, but a small symbol stands out from what is round it.
    let (ranges, mut planes) = (Luma::new(&ranges, width, height, width), Vec::new());
    if bold.contains(&1) && width.min(height) >= 16 {
        let wide = Pyramid::build(ranges, &mut planes).levels()[3];
        let (near, around) = (sums_near(ranges, |sum| sum), sums_near(wide, |sum| sum));
        for (at, bold) in bold.iter_mut().enumerate().filter(|tile| *tile.1 != 0) {
            let (x, y) = (
                (at % width / 8).min(wide.width() - 1),
                (at / width / 8).min(wide.height() - 1),
            );
            *bold = u8::from(near[at] > STANDS_OUT * around[y * wide.width() + x]);
        }
    }
    [faint, bold]
}

/// The columns of pixels round a row's marked tiles. Runs are found 64 pixels at a time, so a
/// shorter gap would save nothing.
fn spans(tiles: &[u8]) -> Vec<Range<usize>> {
    let mut spans = Vec::<Range<usize>>::new();
    for (group, _) in tiles
        .chunks(4)
        .enumerate()
        .filter(|group| group.1.contains(&1))
    {
        let span = (4 * group).saturating_sub(2) * TILE..(4 * group + 6) * TILE;
        match spans.last_mut() {
            Some(last) if last.end + 64 >= span.start => last.end = span.end,
            _ => spans.push(span),
        }
    }
    spans
}

fn mark_busy(fine: Luma<'_>, y: usize, out: &mut [u8]) {
    let [a, b, c, d] = [0, 1, 2, 3].map(|row| fine.row(4 * y + row).as_chunks::<4>().0);
    vectorised!(
        for ((((out, a), b), c), d) in out.iter_mut().zip(a).zip(b).zip(c).zip(d) {
            let word = |bytes: &[u8; 4]| u32::from_le_bytes(*bytes);
            // The corners and the middle of the square are sample enough.
            let greys = [
                word(a) & 0xFF,
                word(a) >> 24,
                word(b) >> 8 & 0xFF,
                word(c) >> 16 & 0xFF,
                word(d) & 0xFF,
                word(d) >> 24,
            ];
            let (mut low, mut high) = (greys[0], greys[0]);
            for grey in greys {
                (low, high) = (low.min(grey), high.max(grey));
            }
            *out = u8::from(high - low >= MIN_RANGE);
        }
    );
}

/// What is made of the sum of the 5×5 values round each.
#[inline(always)]
fn sums_near<T: Clone + Default>(values: Luma<'_>, finish: impl Fn(u16) -> T) -> Vec<T> {
    let (width, height) = (values.width(), values.height());
    let (mut out, mut sums) = (vec![T::default(); width * height], vec![0_u16; width + 4]);
    for (y, out) in out.chunks_exact_mut(width).enumerate() {
        let row = |next: usize| values.row((y + next).saturating_sub(2).min(height - 1));
        kernels::blur_five(
            [row(0), row(1), row(2), row(3), row(4)],
            [1; 3],
            &mut sums[2..][..width],
            |sum| sum,
        );
        let shifted = [&sums[..], &sums[1..], &sums[2..], &sums[3..], &sums[4..]];
        kernels::blur_five(shifted, [1; 3], out, &finish);
    }
    out
}
