//! The loops that touch every pixel, compiled for each instruction set and chosen at run time.
//!
//! Only what is inlined into such a loop gets its instructions. WebAssembly has a single set, so there
//! the large helpers are left out of line, which keeps the download small.

use fearless_simd::{Level, dispatch, prelude::*, u8x64};

/// Runs a loop that the compiler can vectorise with the widest instructions that this CPU has.
macro_rules! vectorised {
    ($body:expr) => {
        fearless_simd::dispatch!(fearless_simd::Level::new(), _simd => $body)
    };
}
pub(crate) use vectorised;

/// Averages two rows in squares of two by two.
pub(crate) fn halve(upper: &[u8], lower: &[u8], out: &mut [u8]) {
    let pair_sum = |pair: &[u8; 2]| {
        let both = u16::from_le_bytes(*pair);
        (both & 0xFF) + (both >> 8)
    };
    let (upper, lower) = (upper.as_chunks().0, lower.as_chunks().0);
    vectorised!({
        for ((out, upper), lower) in out.iter_mut().zip(upper).zip(lower) {
            *out = ((pair_sum(upper) + pair_sum(lower) + 2) >> 2) as u8;
        }
    });
}

/// Turns pixels of `N` channels, the first three red, green and blue, into one. The weights are in
/// 256ths; `offset` is added afterwards.
pub(crate) fn mix<const N: usize>(pixels: &[u8], weights: [i16; 3], offset: i32, out: &mut [u8]) {
    let [red, green, blue] = weights.map(i32::from);
    let offset = 256 * offset + 128;
    vectorised!({
        for (out, pixel) in out.iter_mut().zip(pixels.as_chunks::<N>().0) {
            let sum = red * i32::from(pixel[0])
                + green * i32::from(pixel[1])
                + blue * i32::from(pixel[2]);
            *out = ((sum + offset) >> 8).clamp(0, 255) as u8;
        }
    });
}

/// Takes the first byte of every two.
pub(crate) fn first_of_two(pairs: &[u8], out: &mut [u8]) {
    vectorised!({
        for (out, pair) in out.iter_mut().zip(pairs.as_chunks().0) {
            *out = u16::from_le_bytes(*pair) as u8;
        }
    });
}

/// Whether the last byte of every four is 255.
pub(crate) fn is_opaque(pixels: &[u8]) -> bool {
    let words = pixels
        .as_chunks()
        .0
        .iter()
        .map(|&pixel| u32::from_le_bytes(pixel));
    vectorised!(words.fold(u32::MAX, |all, word| all & word)) >> 24 == 0xFF
}

/// Writes a block of bytes for each byte.
#[inline]
pub(crate) fn spread<const SIDE: usize>(
    bytes: &[u8],
    out: &mut [u8],
    block: impl Fn(u8) -> [u8; SIDE],
) {
    let blocks = out.as_chunks_mut().0;
    vectorised!(
        blocks
            .iter_mut()
            .zip(bytes)
            .for_each(|(out, &byte)| *out = block(byte))
    );
}

/// Sums five rows with these weights for the outer two, the next two and the middle one.
#[inline(always)]
pub(crate) fn blur_five<T: Copy + Into<u16>, U>(
    rows: [&[T]; 5],
    [outer, inner, middle]: [u16; 3],
    out: &mut [U],
    finish: impl Fn(u16) -> U,
) {
    vectorised!({
        let [a, b, c, d, e] = rows;
        let columns = a.iter().zip(b).zip(c).zip(d).zip(e);
        for (out, ((((&a, &b), &c), &d), &e)) in out.iter_mut().zip(columns) {
            *out = finish(
                outer * (a.into() + e.into()) + inner * (b.into() + d.into()) + middle * c.into(),
            );
        }
    });
}

/// The margin for a threshold. In the dark everything is fainter, the noise too.
#[inline]
pub(crate) fn margin_at(threshold: u8, margin: u8) -> u8 {
    margin.min(threshold / 16 + 1)
}

/// Writes a bit for each pixel: set from where one falls below its threshold by more than the
/// margin, until one rises as far above it. Noise within the margin thus starts no runs.
///
/// The margin is [`margin_at`] each threshold, and `thresholds` is padded to whole words.
pub(crate) fn binarise(row: &[u8], thresholds: &[u8], margin: u8, bits: &mut Vec<u64>) {
    let (whole, rest) = row.as_chunks::<64>();
    let thresholds = thresholds.as_chunks::<64>().0;
    // Pixels past the end equal their thresholds, so they change nothing.
    let mut last = thresholds.get(whole.len()).copied().unwrap_or([0; 64]);
    last[..rest.len()].copy_from_slice(rest);
    bits.resize(thresholds.len(), 0);
    dispatch!(Level::new(), simd => {
        let mut carry = 0;
        for (at, (out, thresholds)) in bits.iter_mut().zip(thresholds).enumerate() {
            let pixels = whole.get(at).unwrap_or(&last);
            let pixels = u8x64::from_slice(simd, pixels);
            let thresholds = u8x64::from_slice(simd, thresholds);
            let margin = ((thresholds >> 4) + 1).min(margin);
            let dark = pixels.simd_lt(thresholds.saturating_sub(margin)).to_bitmask();
            let light = thresholds.saturating_add(margin).simd_lt(pixels).to_bitmask();
            // Adding one to the start of a stretch of undecided pixels flips the whole stretch.
            let undecided = !(dark | light);
            let after_dark = (dark << 1 | carry) & undecided;
            let word = dark | (undecided.wrapping_add(after_dark) ^ undecided) & undecided;
            carry = word >> 63;
            *out = word;
        }
    });
}

/// Runs that [`find_fives`] tests at once.
const BATCH: usize = 16;

/// Writes where each run of a packed row starts, and then the row's end; returns how many numbers
/// that is. `starts` is only ever lengthened, and what follows them in it means nothing.
pub(crate) fn run_starts(bits: &[u64], width: usize, starts: &mut Vec<i32>) -> usize {
    const BURST: usize = 8;
    starts.resize(starts.len().max(64 * bits.len() + 2 * BATCH), 0);
    let count = vectorised!({
        let mut count = 0;
        let mut carry = bits.first().map_or(0, |first| !first & 1);
        for (word, base) in bits.iter().zip((0..).step_by(64)) {
            let mut changes = word ^ (word << 1 | carry);
            carry = word >> 63;
            let end = count + changes.count_ones() as usize;
            // Writing past the end costs less than the branches that would stop there.
            while count < end {
                for start in &mut starts[count..count + BURST] {
                    *start = base + changes.trailing_zeros() as i32;
                    changes &= changes.wrapping_sub(1);
                }
                count += BURST;
            }
            count = end;
        }
        count
    });
    starts[count] = width as i32;
    count + 1
}

/// Lists each stretch of five runs, among so many [`run_starts`], that passes a test of its six bounds.
#[inline]
pub(crate) fn find_fives(
    starts: &[i32],
    count: usize,
    test: impl Fn([i32; 6]) -> bool,
    found: &mut Vec<usize>,
) {
    found.clear();
    let stretches = count.saturating_sub(5);
    vectorised!({
        for first in (0..stretches).step_by(BATCH) {
            let bounds = &starts[first..first + BATCH + 5];
            let mut passed = 0_u32;
            for i in 0..BATCH {
                let six = [
                    bounds[i],
                    bounds[i + 1],
                    bounds[i + 2],
                    bounds[i + 3],
                    bounds[i + 4],
                    bounds[i + 5],
                ];
                passed |= u32::from(test(six)) << i;
            }
            passed &= (1 << BATCH.min(stretches - first)) - 1;
            while passed != 0 {
                found.push(first + passed.trailing_zeros() as usize);
                passed &= passed - 1;
            }
        }
    });
}

#[cfg(test)]
mod tests {
    use super::*;

    fn noise(rng: &mut fastrand::Rng, len: usize, range: std::ops::RangeInclusive<u8>) -> Vec<u8> {
        (0..len).map(|_| rng.u8(range.clone())).collect()
    }

    #[test]
    fn halving_matches_the_naive_mean() {
        let rng = &mut fastrand::Rng::with_seed(1);
        for width in 0..300 {
            let (upper, lower) = (noise(rng, width, 0..=255), noise(rng, width, 0..=255));
            let mut out = vec![0; width / 2];
            halve(&upper, &lower, &mut out);
            for (x, &mean) in out.iter().enumerate() {
                let square = [
                    upper[2 * x],
                    upper[2 * x + 1],
                    lower[2 * x],
                    lower[2 * x + 1],
                ];
                assert_eq!(
                    u32::from(mean),
                    (square.map(u32::from).iter().sum::<u32>() + 2) / 4
                );
            }
        }
    }

    #[test]
    fn mixing_matches_the_naive_sum() {
        let rng = &mut fastrand::Rng::with_seed(2);
        for width in 0..200 {
            let pixels = noise(rng, 3 * width, 0..=255);
            let (weights, offset) = ([(); 3].map(|()| rng.i16(-300..300)), rng.i32(-100..200));
            let mut out = vec![0; width];
            mix::<3>(&pixels, weights, offset, &mut out);
            for (pixel, &grey) in pixels.chunks(3).zip(&out) {
                let terms = pixel.iter().zip(weights);
                let sum: f64 = terms
                    .map(|(&c, w)| f64::from(c) * f64::from(w) / 256.0)
                    .sum();
                assert_eq!(grey, (sum + f64::from(offset) + 0.5).floor() as u8);
            }
        }
    }

    #[test]
    fn spreading_and_blurring_match_their_naive_twins() {
        let rng = &mut fastrand::Rng::with_seed(4);
        for width in 0..200 {
            let rows = [(); 5].map(|()| noise(rng, width, 0..=255));
            let (mut blocks, mut sums) = (vec![0; 4 * width], vec![0; width]);
            spread(&rows[0], &mut blocks, |byte| [byte; 4]);
            assert!((0..4 * width).all(|x| blocks[x] == rows[0][x / 4]));
            blur_five(
                rows.each_ref().map(Vec::as_slice),
                [1, 2, 2],
                &mut sums,
                |sum| sum,
            );
            for (x, &sum) in sums.iter().enumerate() {
                let terms = rows.iter().zip([1, 2, 2, 2, 1]);
                assert_eq!(
                    sum,
                    terms
                        .map(|(row, weight)| weight * u16::from(row[x]))
                        .sum::<u16>()
                );
            }
        }
    }

    #[test]
    fn packed_runs_match_a_walk_over_the_pixels() {
        let rng = &mut fastrand::Rng::with_seed(3);
        for width in 1..600_usize {
            let range = [0..=255, 0..=12, 120..=136, 244..=255][width % 4].clone();
            let row = noise(rng, width, range.clone());
            let thresholds = noise(rng, width.next_multiple_of(64), range);
            let margin = rng.u8(0..14);
            let (mut bits, mut starts) = (Vec::new(), Vec::new());
            binarise(&row, &thresholds, margin, &mut bits);
            let count = run_starts(&bits, width, &mut starts);

            let (mut dark, mut expected) = (false, Vec::new());
            for x in 0..width {
                let (was_dark, above) = (dark, i32::from(row[x]) - i32::from(thresholds[x]));
                if above.abs() > margin_at(thresholds[x], margin).into() {
                    dark = above < 0;
                }
                assert_eq!(bits[x / 64] >> (x % 64) & 1 == 1, dark);
                if x == 0 || dark != was_dark {
                    expected.push(x as i32);
                }
            }
            expected.push(width as i32);
            assert_eq!(starts[..count], expected);

            let test = |bounds: [i32; 6]| bounds[3] - bounds[2] > bounds[5] - bounds[4];
            let mut found = Vec::new();
            find_fives(&starts, count, test, &mut found);
            let runs = 0..count.saturating_sub(5);
            assert!(
                runs.filter(|&run| test(std::array::from_fn(|i| starts[run + i])))
                    .eq(found)
            );
        }
    }
}
