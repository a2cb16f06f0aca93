//! A number for each module of a rectangle.

use std::ops::{Index, IndexMut};

/// A row-major rectangle of numbers, indexed by `(x, y)`.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct ModuleMap {
    pub width: usize,
    pub height: usize,
    pub values: Vec<f32>,
}

impl ModuleMap {
    pub(crate) fn filled(width: usize, height: usize, value: f32) -> Self {
        Self {
            width,
            height,
            values: vec![value; width * height],
        }
    }

    pub(crate) fn from_fn(
        width: usize,
        height: usize,
        mut value: impl FnMut(usize, usize) -> f32,
    ) -> Self {
        let mut values = Vec::with_capacity(width * height);
        for y in 0..height {
            values.extend((0..width).map(|x| value(x, y)));
        }
        Self {
            width,
            height,
            values,
        }
    }

    pub(crate) fn map(&self, change: impl Fn(f32) -> f32) -> Self {
        Self {
            values: self.values.iter().map(|&value| change(value)).collect(),
            ..*self
        }
    }

    /// Combines two fields of one size, place by place.
    pub(crate) fn zip(&self, other: &Self, combine: impl Fn(f32, f32) -> f32) -> Self {
        let pairs = self.values.iter().zip(&other.values);
        Self {
            values: pairs.map(|(&a, &b)| combine(a, b)).collect(),
            ..*self
        }
    }

    pub(crate) fn transposed(&self) -> Self {
        Self::from_fn(self.height, self.width, |x, y| self[(y, x)])
    }

    /// The field without a border of this width.
    pub(crate) fn trimmed(&self, border: usize) -> Self {
        Self::from_fn(self.width - 2 * border, self.height - 2 * border, |x, y| {
            self[(x + border, y + border)]
        })
    }

    /// The field with a border of zeros of this width.
    pub(crate) fn padded(&self, border: usize) -> Self {
        let mut padded = Self::filled(self.width + 2 * border, self.height + 2 * border, 0.0);
        let rows = padded.values.chunks_exact_mut(padded.width).skip(border);
        for (padded, row) in rows.zip(self.values.chunks_exact(self.width)) {
            padded[border..][..self.width].copy_from_slice(row);
        }
        padded
    }

    /// Each value becomes the sum over the square that reaches `reach` from it.
    pub(crate) fn box_sum(&self, reach: usize) -> Self {
        self.box_fold(reach, 0.0, |sum, value| sum + value)
    }

    /// Each value becomes the highest in the square that reaches `reach` from it.
    pub(crate) fn box_max(&self, reach: usize) -> Self {
        self.box_fold(reach, f32::MIN, |a, b| if a > b { a } else { b })
    }

    fn box_fold(&self, reach: usize, nothing: f32, join: impl Fn(f32, f32) -> f32) -> Self {
        // Rows laid end to end with gaps between them make each pass one long loop.
        let (width, stride) = (self.width, self.width + reach);
        let len = self.height * stride;
        let mut padded = vec![nothing; len + 2 * reach * (stride + 1)];
        let rows = padded[reach * (stride + 1)..].chunks_exact_mut(stride);
        for (padded, row) in rows.zip(self.values.chunks_exact(width)) {
            padded[..width].copy_from_slice(row);
        }
        let fold = |values: &[f32], step: usize, len: usize| {
            let mut folded = values[..len].to_vec();
            for pair in 0..reach {
                let [first, second] = [1, 2].map(|next| &values[(2 * pair + next) * step..][..len]);
                for ((folded, &first), &second) in folded.iter_mut().zip(first).zip(second) {
                    *folded = join(*folded, join(first, second));
                }
            }
            folded
        };
        let folded = fold(&fold(&padded, stride, len + 2 * reach), 1, len);
        padded.clear();
        folded
            .chunks_exact(stride)
            .for_each(|row| padded.extend_from_slice(&row[..width]));
        Self {
            values: padded,
            ..*self
        }
    }

    /// Like [`Self::box_sum`] over twice the reach, with near values counting more than far ones.
    pub(crate) fn tent_sum(&self, reach: usize) -> Self {
        self.box_sum(reach).box_sum(reach)
    }

    pub(crate) fn mean(&self) -> f32 {
        self.values.iter().sum::<f32>() / self.values.len() as f32
    }

    /// The value that this share of all values stays below.
    pub(crate) fn quantile(&self, share: f32) -> f32 {
        let mut values = self.values.clone();
        let rank = ((values.len() - 1) as f32 * share) as usize;
        *values.select_nth_unstable_by(rank, f32::total_cmp).1
    }
}

impl Index<(usize, usize)> for ModuleMap {
    type Output = f32;

    #[inline]
    fn index(&self, (x, y): (usize, usize)) -> &f32 {
        &self.values[y * self.width + x]
    }
}

impl IndexMut<(usize, usize)> for ModuleMap {
    #[inline]
    fn index_mut(&mut self, (x, y): (usize, usize)) -> &mut f32 {
        &mut self.values[y * self.width + x]
    }
}

/// 0 up to `low`, 1 from `high`, and a straight line between.
#[inline]
pub(crate) fn ramp(value: f32, low: f32, high: f32) -> f32 {
    ((value - low) / (high - low)).clamp(0.0, 1.0)
}

/// The darkness of a clear module: 1 for dark, −1 for light.
#[inline]
pub(crate) fn sign_of(dark: bool) -> f32 {
    if dark { 1.0 } else { -1.0 }
}
