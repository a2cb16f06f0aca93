//! The picture straightened, with one sample of ink a module.

use glam::{Mat2, Vec2};

use super::fourier::GRAIN;
use crate::scan::geometry::{Homography, pitch};
use crate::scan::image::Pyramid;
use crate::scan::image::kernels::vectorised;

/// Modules that are sampled on each side of the symbol, at least.
const BORDER: usize = 7;

/// The picture is sampled twice a module, on the coarsest level that gives one this many pixels.
const MODULE_PIXELS: f32 = 2.5;

/// Takes four of those samples to one.
const FILTER: [f32; 4] = [1.0 / 12.0, 5.0 / 12.0, 5.0 / 12.0, 1.0 / 12.0];

/// The terms of a quadratic surface.
pub(super) const LIGHT_TERMS: usize = 6;

/// Where a symbol is, and how it is lit.
#[derive(Clone, Debug)]
pub(super) struct Camera {
    pub plane: Homography,
    /// Modules along the symbol's side.
    pub modules: usize,
    pub inverted: bool,
    /// The grey that counts as full light, and the light over the symbol against that.
    pub paper: f32,
    pub light: [f32; LIGHT_TERMS],
    /// Light is grey to this power.
    pub gamma: f32,
}

impl Camera {
    /// The side of the sampled square, and how far inside it the symbol starts.
    pub(super) fn frame(&self) -> (usize, usize) {
        let side = (self.modules + 2 * BORDER).next_multiple_of(GRAIN);
        (side, (side - self.modules) / 2)
    }

    /// A sample's place, from −1 to 1 over the symbol.
    #[inline]
    pub(super) fn place(&self, x: usize, y: usize) -> Vec2 {
        (Vec2::new(x as f32, y as f32) + (0.5 - self.frame().1 as f32))
            * (2.0 / self.modules as f32)
            - 1.0
    }

    #[inline]
    pub(super) fn light_terms(Vec2 { x, y }: Vec2) -> [f32; LIGHT_TERMS] {
        [1.0, x, y, x * x, x * y, y * y]
    }

    /// The share of the light that each sample lacks: 0 on paper. In an inverted symbol the ground
    /// is the ink.
    pub(super) fn ink(&self, pyramid: &Pyramid<'_>) -> Vec<f32> {
        let (side, border) = self.frame();
        let view = pyramid.view_spanning(
            pitch(self.plane.axes(Vec2::splat(self.modules as f32 / 2.0))),
            MODULE_PIXELS,
        );
        let fine = self.plane.after(&Homography::affine(
            Vec2::ZERO,
            Vec2::splat(-0.25 - border as f32),
            Mat2::IDENTITY / 2.0,
        ));
        let lights: [f32; 257] =
            std::array::from_fn(|grey| (grey as f32 / self.paper).powf(self.gamma));
        let (mut row, mut rows) = (
            vec![0.0; 2 * side + 16],
            Vec::with_capacity((2 * side + 2) * side),
        );
        vectorised!(for y in 0..2 * side + 2 {
            for (x, out) in (0..).step_by(16).zip(row.as_chunks_mut::<16>().0) {
                let (xs, ys) = fine.row::<16>(Vec2::new(x as f32, y as f32));
                for (out, grey) in out.iter_mut().zip(view.gather(xs, ys)) {
                    let whole = grey as u8;
                    let [below, above] = [0, 1].map(|next| lights[usize::from(whole) + next]);
                    *out = below + (above - below) * (grey - f32::from(whole));
                }
            }
            rows.extend(
                row.windows(4)
                    .step_by(2)
                    .take(side)
                    .map(|four| FILTER[0] * (four[0] + four[3]) + FILTER[1] * (four[1] + four[2])),
            );
        });
        let mut ink = Vec::with_capacity(side * side);
        for y in 0..side {
            ink.extend((0..side).map(|x| {
                let seen: f32 = (0..4)
                    .map(|tap| FILTER[tap] * rows[(2 * y + tap) * side + x])
                    .sum();
                let terms =
                    Self::light_terms(self.place(x, y).clamp(Vec2::splat(-1.3), Vec2::splat(1.3)));
                let light: f32 = terms
                    .iter()
                    .zip(self.light)
                    .map(|(term, factor)| term * factor)
                    .sum();
                let lacking = 1.0 - seen / light.max(0.1);
                if self.inverted { -lacking } else { lacking }
            }));
        }
        ink
    }
}
