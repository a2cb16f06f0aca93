//! Grey pictures in which a symbol shows that does not in the brightness itself.

use glam::Vec2;

use super::kernels;
use super::luma::{GreyPlane, Luma};
use super::pyramid::Pyramid;

/// A mean step between neighbours that drowns the thresholds' margins.
const NOISY: f32 = 5.0;

/// Nothing can be made of greys that vary by less than this.
const LEAST_SWING: f32 = 0.5;

/// What is made of a picture.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Enhancement {
    /// Smoothed and stretched, for a symbol that is fainter than the noise.
    Denoise,
    /// Dark where the grey changes quickly, for dents and engraving that have no colour of their own.
    Relief,
    /// Twice as large, for modules of a pixel or two: a cubic follows them better than sampling does.
    Enlarge,
}

impl Pyramid<'_> {
    /// Whether a level is mostly noise, which unlike any texture halves on the next level.
    pub(crate) fn is_noisy(&self, level: usize) -> bool {
        let roughness = |luma: &Luma<'_>| {
            let rows = (0..luma.height())
                .step_by(luma.height().div_ceil(16))
                .map(|y| luma.row(y));
            let steps = |row: &[u8]| {
                let pairs = row.iter().zip(&row[1..]);
                pairs
                    .map(|(a, b)| u32::from(a.abs_diff(*b).min(60)))
                    .sum::<u32>() as f32
            };
            let count = rows.len() * (luma.width() - 1);
            rows.map(steps).sum::<f32>() / count as f32
        };
        match self.levels().get(level..level + 2) {
            Some([fine, coarse]) => roughness(fine) > NOISY.max(1.5 * roughness(coarse)),
            _ => false,
        }
    }
}

impl Enhancement {
    /// The side of one of its pixels, in the pixels that it was made from.
    pub(crate) fn pixel(self) -> f32 {
        if self == Self::Enlarge { 0.5 } else { 1.0 }
    }

    /// Filters grey pixels into `out`. Returns `false` if nothing shows.
    pub(crate) fn apply(
        self,
        luma: Luma<'_>,
        out: &mut GreyPlane,
        scratch: &mut GreyPlane,
    ) -> bool {
        let (width, height) = (luma.width(), luma.height());
        out.resize(width, height);
        match self {
            Self::Denoise => {
                // The light is taken from a level on which a symbol is a pixel or two.
                let mut levels = Vec::new();
                let pyramid = Pyramid::build(luma, &mut levels);
                let light = pyramid.view_spanning(pyramid.size().min_element(), 3.0);
                let excess = |y: usize, sums: &[u16], excess: &mut [f32]| {
                    for (first, (sums, excess)) in (0..)
                        .step_by(16)
                        .zip(sums.chunks(16).zip(excess.chunks_mut(16)))
                    {
                        let light =
                            light.line::<16>(Vec2::new(first as f32, y as f32) + 0.5, Vec2::X);
                        for ((excess, &sum), light) in excess.iter_mut().zip(sums).zip(light) {
                            *excess = f32::from(sum) / 256.0 - light;
                        }
                    }
                };
                let (mut row, mut squares) = (vec![0.0; width], 0.0);
                smooth_rows(luma, 8, |y, sums| {
                    excess(y, sums, &mut row);
                    squares += row.iter().map(|excess| excess * excess).sum::<f32>();
                });
                let spread = (squares / (width * height.div_ceil(8)) as f32).sqrt();
                let mut rows = out.rows_mut();
                smooth_rows(luma, 1, |y, sums| {
                    excess(y, sums, &mut row);
                    for (out, excess) in rows.next().into_iter().flatten().zip(&row) {
                        *out = (128.0 + excess * 24.0 / spread) as u8;
                    }
                });
                spread > LEAST_SWING / 2.0
            }
            Self::Enlarge => {
                double_turned(luma, scratch);
                double_turned(scratch.luma(), out);
                true
            }
            Self::Relief => {
                let slopes = scratch;
                slopes.resize(width, height);
                for (y, row) in slopes.rows_mut().enumerate() {
                    let [above, here, below] =
                        [0, 1, 2].map(|next| luma.row((y + next).clamp(1, height) - 1));
                    for (x, slope) in row.iter_mut().enumerate() {
                        let across = here[x.max(1) - 1].abs_diff(here[(x + 1).min(width - 1)]);
                        *slope = (f32::from(across).powi(2)
                            + f32::from(above[x].abs_diff(below[x])).powi(2))
                        .sqrt() as u8;
                    }
                }
                let mean = slopes
                    .pixels
                    .iter()
                    .map(|&slope| f64::from(slope))
                    .sum::<f64>() as f32
                    / (width * height) as f32;
                let mut rows = out.rows_mut();
                smooth_rows(slopes.luma(), 1, |_, sums| {
                    for (out, &sum) in rows.next().into_iter().flatten().zip(sums) {
                        // Strong edges, such as a plate's own, must not drown the dents.
                        let slope = f32::from(sum) / 256.0;
                        *out = (255.0 * 3.0 * mean / (3.0 * mean + slope)) as u8;
                    }
                });
                mean > LEAST_SWING
            }
        }
    }
}

/// Makes each row a column of twice its length, by Catmull–Rom interpolation.
fn double_turned(luma: Luma<'_>, out: &mut GreyPlane) {
    let width = luma.width();
    out.resize(luma.height(), 2 * width);
    for y in 0..luma.height() {
        let row = luma.row(y);
        for x in 0..width {
            let [a, b, c, d, e] =
                [0, 1, 2, 3, 4].map(|at| i32::from(row[(x + at).saturating_sub(2).min(width - 1)]));
            for (half, sum) in [29 * b - 3 * a - 9 * d, 29 * d - 3 * e - 9 * b]
                .into_iter()
                .enumerate()
            {
                out.pixels[(2 * x + half) * out.width + y] =
                    ((111 * c + sum + 64) >> 7).clamp(0, 255) as u8;
            }
        }
    }
}

/// Calls `visit` with every so-manyth row blurred by 1 4 6 4 1 each way, in 256ths.
fn smooth_rows(luma: Luma<'_>, every: usize, mut visit: impl FnMut(usize, &[u16])) {
    const WEIGHTS: [u16; 3] = [1, 4, 6];
    let (width, height) = (luma.width(), luma.height());
    let (mut columns, mut sums) = (vec![0; width + 4], vec![0; width]);
    for y in (0..height).step_by(every) {
        let rows = [0, 1, 2, 3, 4].map(|i| luma.row((y + i).saturating_sub(2).min(height - 1)));
        kernels::blur_five(rows, WEIGHTS, &mut columns[2..][..width], |sum| sum);
        let (first, last) = (columns[2], columns[width + 1]);
        columns[..2].fill(first);
        columns[width + 2..].fill(last);
        kernels::blur_five(
            [0, 1, 2, 3, 4].map(|shift| &columns[shift..]),
            WEIGHTS,
            &mut sums,
            |sum| sum,
        );
        visit(y, &sums);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_enlarged_slope_has_its_greys_in_the_same_places() {
        let pixels = Vec::from_iter((0..9 * 7_u8).map(|at| 8 * (at % 9) + 20 * (at / 9)));
        let (mut out, mut scratch) = (GreyPlane::default(), GreyPlane::default());
        assert!(Enhancement::Enlarge.apply(Luma::new(&pixels, 9, 7, 9), &mut out, &mut scratch));
        assert_eq!((out.width, out.height), (18, 14));
        for (x, y) in (4..14).flat_map(|x| (4..10).map(move |y| (x, y))) {
            assert_eq!(usize::from(out.luma().row(y)[x]), 4 * x + 10 * y - 7);
        }
    }
}
