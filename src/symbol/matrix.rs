//! A bit-packed rectangle of modules.

use alloc::{vec, vec::Vec};
use core::fmt::{self, Write};
use core::slice::ChunksExact;

/// The dark and light modules of a symbol, without its margin.
///
/// `x` runs right and `y` down, from the top left.
///
/// ```
/// let code = qrmend::Encoder::new().encode("hello")?;
/// let matrix = code.matrix();
/// let top: Vec<bool> = (0..matrix.width()).map(|x| matrix.is_dark(x, 0)).collect();
/// assert_eq!(top[..8], [true, true, true, true, true, true, true, false]);
/// # Ok::<(), qrmend::EncodeError>(())
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Matrix {
    width: usize,
    height: usize,
    /// Upright strips of 64 columns, one after another, each a word a row with its leftmost module
    /// in the lowest bit. Bits past the width are zero.
    words: Vec<u64>,
}

impl Matrix {
    /// Columns in a strip.
    pub(crate) const STRIP: usize = u64::BITS as usize;

    /// An all-light matrix.
    pub(crate) fn new(width: usize, height: usize) -> Self {
        let words = vec![0; width.div_ceil(Self::STRIP) * height];
        Self {
            width,
            height,
            words,
        }
    }

    pub(crate) fn from_fn(
        width: usize,
        height: usize,
        mut is_dark: impl FnMut(usize, usize) -> bool,
    ) -> Self {
        let mut matrix = Self::new(width, height);
        for y in 0..height {
            for x in 0..width {
                matrix.flip_if(x, y, is_dark(x, y));
            }
        }
        matrix
    }

    /// Modules across.
    pub fn width(&self) -> usize {
        self.width
    }

    /// Modules down.
    pub fn height(&self) -> usize {
        self.height
    }

    /// Whether a module is dark. Everything outside the symbol is light.
    #[inline]
    pub fn is_dark(&self, x: usize, y: usize) -> bool {
        x < self.width
            && y < self.height
            && self.words[x / Self::STRIP * self.height + y] >> (x % Self::STRIP) & 1 == 1
    }

    #[inline]
    pub(crate) fn flip_if(&mut self, x: usize, y: usize, flip: bool) {
        debug_assert!(x < self.width && y < self.height);
        self.words[x / Self::STRIP * self.height + y] ^= u64::from(flip) << (x % Self::STRIP);
    }

    /// Flips every module that is dark in `other`, which has the same size.
    pub(crate) fn flip_by(&mut self, other: &Self) {
        debug_assert_eq!((self.width, self.height), (other.width, other.height));
        for (word, flips) in self.words.iter_mut().zip(&other.words) {
            *word ^= flips;
        }
    }

    /// The strips from left to right.
    pub(crate) fn strips(&self) -> ChunksExact<'_, u64> {
        self.words.chunks_exact(self.height)
    }

    /// The matrix with rows and columns exchanged.
    pub(crate) fn transposed(&self) -> Self {
        let mut result = Self::new(self.height, self.width);
        for (across, strip) in self.strips().enumerate() {
            let first_column = across * Self::STRIP;
            let columns = Self::STRIP.min(self.width - first_column);
            for (down, rows) in strip.chunks(Self::STRIP).enumerate() {
                let mut tile = [0; Self::STRIP];
                tile[..rows.len()].copy_from_slice(rows);
                transpose_tile(&mut tile);
                result.words[down * self.width + first_column..][..columns]
                    .copy_from_slice(&tile[..columns]);
            }
        }
        result
    }
}

/// Exchanges the two off-diagonal quarters of the tile, then of each quarter, down to single bits.
fn transpose_tile(tile: &mut [u64; Matrix::STRIP]) {
    fn exchange<const HALF: usize>(tile: &mut [u64; Matrix::STRIP]) {
        let left_halves = u64::MAX / ((1 << HALF) + 1);
        for square in tile.chunks_exact_mut(2 * HALF) {
            let (upper, lower) = square.split_at_mut(HALF);
            for (upper, lower) in upper.iter_mut().zip(lower) {
                let difference = (*upper >> HALF ^ *lower) & left_halves;
                *upper ^= difference << HALF;
                *lower ^= difference;
            }
        }
    }
    exchange::<32>(tile);
    exchange::<16>(tile);
    exchange::<8>(tile);
    exchange::<4>(tile);
    exchange::<2>(tile);
    exchange::<1>(tile);
}

impl fmt::Debug for Matrix {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Matrix {}×{}", self.width, self.height)?;
        for y in 0..self.height {
            f.write_char('\n')?;
            for x in 0..self.width {
                f.write_char(if self.is_dark(x, y) { '#' } else { '.' })?;
            }
        }
        Ok(())
    }
}
