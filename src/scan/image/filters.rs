//! Grey pictures in which a symbol shows that does not in the brightness itself.

use glam::Vec2;

use super::kernels;
use super::luma::{Luma, Plane};
use super::pyramid::Pyramid;

/// A picture is faint if no grey on a coarse level is this far from the ones round it.
const FAINT: u8 = 14;

/// Nothing can be made of greys that vary by less than this.
const LEAST_SWING: f32 = 0.5;

/// What is made of a picture.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Filter {
    /// Smoothed and stretched, for a symbol that is fainter than the noise.
    Denoise,
    /// Dark where the grey changes quickly, for dents and engraving that have no colour of their own.
    Relief,
}

impl Pyramid<'_> {
    /// Whether the whole picture has hardly any contrast, slow changes of light aside.
    pub(crate) fn is_faint(&self) -> bool {
        let luma = self.levels()[2.min(self.levels().len() - 1)];
        (2..luma.height()).all(|y| {
            let steps = luma.row(y).iter().skip(2).zip(luma.row(y - 2));
            steps.fold(0, |most, (a, b)| a.abs_diff(*b).max(most)) < 2 * FAINT
        })
    }
}

impl Filter {
    /// Filters one level of a pyramid into `out`. Returns `false` if nothing shows.
    pub(crate) fn apply(
        self,
        pyramid: &Pyramid<'_>,
        level: usize,
        out: &mut Plane,
        scratch: &mut Plane,
    ) -> bool {
        let luma = pyramid.levels()[level];
        let (width, height) = (luma.width(), luma.height());
        out.resize(width, height);
        match self {
            Self::Denoise => {
                // The light is taken from a level on which a symbol is a pixel or two.
                let (light, scale) = (
                    pyramid.view_spanning(pyramid.size().min_element(), 3.0),
                    (1 << level) as f32,
                );
                let excess = |y: usize, sums: &[u16], excess: &mut [f32]| {
                    for (first, (sums, excess)) in (0..)
                        .step_by(16)
                        .zip(sums.chunks(16).zip(excess.chunks_mut(16)))
                    {
                        let light = light.line::<16>(
                            (Vec2::new(first as f32, y as f32) + 0.5) * scale,
                            Vec2::X * scale,
                        );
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
            Self::Relief => {
                let slopes = scratch;
                slopes.resize(width, height);
                for (y, row) in slopes.rows_mut().enumerate() {
                    let [above, here, below] =
                        [0, 1, 2].map(|next| luma.row((y + next).clamp(1, height) - 1));
                    for (x, slope) in row.iter_mut().enumerate() {
                        let across = here[x.max(1) - 1].abs_diff(here[(x + 1).min(width - 1)]);
                        *slope = f32::from(across).hypot(above[x].abs_diff(below[x]).into()) as u8;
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
