//! The standard's penalty score for a masked symbol, 64 lines at a time.
//!
//! A word holds one row of 64 columns, so logic on successive words looks down 64 columns at once.
//! Rows are scored the same way, in the transposed symbol.

use alloc::{vec, vec::Vec};

use super::stencil::Stencil;
use crate::symbol::Matrix;

// The standard's weights N2 to N4. N1 is built into `long_runs`.
const SQUARE_PENALTY: u32 = 3;
const FINDER_PENALTY: u32 = 40;
const IMBALANCE_PENALTY: u32 = 10;

/// The light margin that a false finder can make use of at either end of a line.
const MARGIN: usize = 4;

/// Scores one square of placed bits under many stencils. The penalty is
/// [`common`](Self::common) plus [`rare`](Self::rare).
pub(super) struct Scorer<'a> {
    upright: &'a Matrix,
    transposed: Matrix,
    /// One masked strip between its margins.
    line: Vec<u64>,
    scratch: Vec<u64>,
}

impl<'a> Scorer<'a> {
    pub(super) fn new(bits: &'a Matrix) -> Self {
        let line = vec![0; bits.height() + 2 * MARGIN];
        Self {
            upright: bits,
            transposed: bits.transposed(),
            scratch: line.clone(),
            line,
        }
    }

    /// All of the penalty but that for enlarged false finders.
    pub(super) fn common(&mut self, stencil: &Stencil) -> u32 {
        // The same code, inlined once for each width of vector that the processor may have.
        #[cfg(feature = "scan-core")]
        return fearless_simd::dispatch!(fearless_simd::Level::new(), _ => self.count_common(stencil));
        #[cfg(not(feature = "scan-core"))]
        self.count_common(stencil)
    }

    #[inline(always)]
    fn count_common(&mut self, stencil: &Stencil) -> u32 {
        let size = self.upright.width();
        let mut penalty = 0;
        for (bits, stencil) in [
            (self.upright, &stencil.upright),
            (&self.transposed, &stencil.transposed),
        ] {
            for (index, (bits, stencil)) in bits.strips().zip(stencil.strips()).enumerate() {
                load(&mut self.line, bits, stencil);
                penalty += long_runs(
                    &self.line[MARGIN..][..size],
                    columns(index, size),
                    &mut self.scratch,
                );
                penalty += FINDER_PENALTY * false_finders(&self.line);
            }
        }

        let mut dark = 0;
        // From right to left, since a strip's last column pairs with the first of the next.
        self.scratch.fill(0);
        for (index, (bits, stencil)) in self
            .upright
            .strips()
            .zip(stencil.upright.strips())
            .enumerate()
            .rev()
        {
            load(&mut self.line, bits, stencil);
            let strip = &self.line[MARGIN..][..size];
            dark += count(strip.iter().copied());
            penalty += SQUARE_PENALTY * squares(strip, &self.scratch, columns(index, size - 1));
            self.scratch[..size].copy_from_slice(strip);
        }
        penalty + IMBALANCE_PENALTY * imbalance(dark, (size * size) as u32)
    }

    /// The penalty for false finders of twice the true size or more.
    pub(super) fn rare(&mut self, stencil: &Stencil) -> u32 {
        let mut found = 0;
        for (bits, stencil) in [
            (self.upright, &stencil.upright),
            (&self.transposed, &stencil.transposed),
        ] {
            for (bits, stencil) in bits.strips().zip(stencil.strips()) {
                load(&mut self.line, bits, stencil);
                found += enlarged_finders(&self.line);
            }
        }
        FINDER_PENALTY * found
    }
}

#[inline(always)]
fn load(line: &mut [u64], bits: &[u64], stencil: &[u64]) {
    for ((word, bits), stencil) in line[MARGIN..].iter_mut().zip(bits).zip(stencil) {
        *word = bits ^ stencil;
    }
}

/// The bits of a strip that lie in the first `width` columns of the symbol.
fn columns(strip: usize, width: usize) -> u64 {
    let inside = (width - strip * Matrix::STRIP) as u32;
    !u64::MAX.unbounded_shl(inside)
}

#[inline(always)]
fn count(words: impl Iterator<Item = u64>) -> u32 {
    let mut ones = 0;
    for word in words {
        ones += u64::from(word.count_ones());
    }
    ones as u32
}

/// A run of n ≥ 5 like modules costs n − 2: its n − 4 windows of five, smeared over two more places.
#[inline(always)]
fn long_runs(strip: &[u64], columns: u64, scratch: &mut [u64]) -> u32 {
    let fives = &mut scratch[..strip.len()];
    let (ends, rest) = fives.split_at_mut(2);
    ends.fill(0);
    rest[strip.len() - 4..].fill(0);
    for (five, w) in rest.iter_mut().zip(strip.windows(5)) {
        *five = columns & !((w[0] ^ w[1]) | (w[1] ^ w[2]) | (w[2] ^ w[3]) | (w[3] ^ w[4]));
    }
    count(fives.windows(3).map(|w| w[0] | w[1] | w[2]))
}

/// Counts 1:1:3:1:1 patterns, once for each side that has four light modules.
#[inline(always)]
fn false_finders(line: &[u64]) -> u32 {
    let core = |w: &[u64]| w[1] & w[3] & w[4] & w[5] & w[7] & !(w[0] | w[2] | w[6] | w[8]);
    // No twelve modules match both, so one count serves.
    count(
        line.windows(12)
            .map(|w| (core(&w[3..]) & !(w[0] | w[1] | w[2])) | (core(w) & !(w[9] | w[10] | w[11]))),
    )
}

/// The same for n:n:3n:n:n with 4n light modules on one side and n on the other, n ≥ 2.
fn enlarged_finders(line: &[u64]) -> u32 {
    let mut found = 0;
    for (index, w) in line.windows(13).enumerate() {
        // A first sieve that few places pass: the long dark run starts at w[4].
        let doubled = w[0] & w[1] & !(w[10] | w[11]);
        let larger = !w[1] & w[10] & w[11] & w[12];
        let mut alive =
            (doubled | larger) & !(w[2] | w[3]) & w[4] & w[5] & w[6] & w[7] & w[8] & w[9];
        let mut n = 2;
        while alive != 0 {
            // Spans are in units of n, from the start of the long dark run.
            let span = |from: isize, to: isize| {
                (from * n..to * n).map(|step| {
                    line.get((index + 4).wrapping_add_signed(step))
                        .copied()
                        .unwrap_or(0)
                })
            };
            let dark = |from, to| span(from, to).fold(u64::MAX, |all, word| all & word);
            let light = |from, to| span(from, to).fold(u64::MAX, |all, word| all & !word);
            alive &= light(-1, 0) & dark(0, 3);
            let core = alive & dark(-2, -1) & light(3, 4) & dark(4, 5);
            if core != 0 {
                found += (core & light(-6, -2) & light(5, 6)).count_ones();
                found += (core & light(-3, -2) & light(5, 9)).count_ones();
            }
            n += 1;
        }
    }
    found
}

/// Counts 2×2 squares of one colour whose left column is among `columns`.
#[inline(always)]
fn squares(strip: &[u64], next_strip: &[u64], columns: u64) -> u32 {
    count(
        strip
            .windows(2)
            .zip(next_strip.windows(2))
            .map(|(left, next)| {
                let right = [0, 1].map(|row| left[row] >> 1 | next[row] << (Matrix::STRIP - 1));
                columns & !((left[0] ^ left[1]) | (left[0] ^ right[0]) | (left[0] ^ right[1]))
            }),
    )
}

/// How many steps of 5% the share of dark modules lies outside 45% to 55%.
fn imbalance(dark: u32, total: u32) -> u32 {
    (20 * dark)
        .abs_diff(10 * total)
        .div_ceil(total)
        .saturating_sub(1)
}
