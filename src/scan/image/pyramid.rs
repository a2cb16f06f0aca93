//! A picture at every power of two, and grey values between its pixels.

use glam::Vec2;

use super::kernels::{self, vectorised};
use super::luma::{GreyPlane, Luma};

/// No symbol is narrower than this many modules, so no picture of one has fewer pixels.
pub(crate) const SMALLEST_SIDE: usize = 7;

/// Halving stops here: thresholds still need a pixel or two of the smallest level.
const SMALLEST_LEVEL: usize = 2;

/// Single precision cannot tell positions within a pixel apart beyond this.
const MAX_SIDE: f32 = (1 << 22) as f32;

/// The picture, then its half, its quarter and so on.
pub(crate) struct Pyramid<'a> {
    levels: Vec<Luma<'a>>,
}

impl<'a> Pyramid<'a> {
    /// The picture is at least two pixels wide and high.
    pub(crate) fn build(picture: Luma<'a>, planes: &'a mut Vec<GreyPlane>) -> Self {
        let halvings = (picture.width().min(picture.height()) / SMALLEST_LEVEL).ilog2() as usize;
        planes.resize_with(halvings.max(planes.len()), GreyPlane::default);
        let mut levels = vec![picture];
        for plane in &mut planes[..halvings] {
            let finer = levels[levels.len() - 1];
            plane.resize(finer.width() / 2, finer.height() / 2);
            for (y, row) in plane.rows_mut().enumerate() {
                kernels::halve(finer.row(2 * y), finer.row(2 * y + 1), row);
            }
            levels.push(plane.luma());
        }
        Self { levels }
    }

    pub(crate) fn levels(&self) -> &[Luma<'a>] {
        &self.levels
    }

    pub(crate) fn view(&self, level: usize) -> Sampler<'a> {
        let level = level.min(self.levels.len() - 1);
        let luma = self.levels[level];
        Sampler {
            luma,
            scale: 1.0 / (1 << level) as f32,
            last: Vec2::new(luma.width() as f32, luma.height() as f32).min(Vec2::splat(MAX_SIDE))
                - 1.0,
        }
    }

    /// The coarsest level on which this length still spans so many pixels.
    pub(crate) fn view_spanning(&self, length: f32, pixels: f32) -> Sampler<'a> {
        self.view(((length / pixels) as usize).max(1).ilog2() as usize)
    }

    pub(crate) fn size(&self) -> Vec2 {
        Vec2::new(
            self.levels[0].width() as f32,
            self.levels[0].height() as f32,
        )
    }

    pub(crate) fn contains(&self, point: Vec2) -> bool {
        point.cmpge(Vec2::ZERO).all() && point.cmple(self.size()).all()
    }
}

/// One level, addressed in the pixels of the full picture. A pixel's centre is at its half.
#[derive(Clone, Copy)]
pub(crate) struct Sampler<'a> {
    luma: Luma<'a>,
    scale: f32,
    last: Vec2,
}

impl Sampler<'_> {
    pub(crate) fn contains(&self, point: Vec2) -> bool {
        point.min_element() >= 0.0 && (point * self.scale).cmple(self.last + 1.0).all()
    }

    /// The grey at a point, or at the nearest point inside the picture.
    #[inline]
    pub(crate) fn at(&self, point: Vec2) -> f32 {
        self.gather([point.x], [point.y])[0]
    }

    /// The greys at even steps along a line.
    #[inline]
    pub(crate) fn line<const N: usize>(&self, start: Vec2, step: Vec2) -> [f32; N] {
        vectorised!({
            let (mut xs, mut ys) = ([0.0; N], [0.0; N]);
            for i in 0..N {
                (xs[i], ys[i]) = (start.x + step.x * i as f32, start.y + step.y * i as f32);
            }
            self.gather(xs, ys)
        })
    }

    /// The greys at many points. Only the middle loop cannot use vector instructions.
    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    pub(crate) fn gather<const N: usize>(&self, mut xs: [f32; N], mut ys: [f32; N]) -> [f32; N] {
        let (mut columns, mut rows) = ([0; N], [0; N]);
        for i in 0..N {
            (columns[i], xs[i]) = split(xs[i] * self.scale - 0.5, self.last.x);
            (rows[i], ys[i]) = split(ys[i] * self.scale - 0.5, self.last.y);
        }
        let squares = self.luma.squares(columns, rows);
        let mut greys = [0.0; N];
        for i in 0..N {
            let [a, b, c, d] = unpack(squares[i]);
            let (upper, lower) = (a + (b - a) * xs[i], c + (d - c) * xs[i]);
            greys[i] = upper + (lower - upper) * ys[i];
        }
        greys
    }
}

/// The four greys of one of the [`Luma::squares`].
#[inline(always)]
fn unpack(square: u32) -> [f32; 4] {
    let grey = |shift: u32| (square >> shift & 0xFF) as i32 as f32;
    [grey(0), grey(8), grey(16), grey(24)]
}

/// A position as a pixel before `last` and the way from it to the next.
#[inline(always)]
fn split(position: f32, last: f32) -> (u32, f32) {
    /// Adding this rounds a float to a whole number and leaves that in its low bits, which unlike a
    /// cast needs no check for overflow.
    const WHOLE: f32 = (3 << 22) as f32;
    // Comparisons, unlike `clamp`, also dispose of NaN.
    let within = |value: f32, high: f32| {
        let value = if value > 0.0 { value } else { 0.0 };
        if value < high { value } else { high }
    };
    let position = within(position, last);
    let rounded = within(position - 0.5, last - 1.0) + WHOLE;
    (
        rounded.to_bits() - WHOLE.to_bits(),
        position - (rounded - WHOLE),
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lines_match_naive_interpolation_also_outside_the_picture() {
        let rng = &mut fastrand::Rng::with_seed(5);
        let pixels: Vec<u8> = (0..23 * 17).map(|_| rng.u8(..)).collect();
        let mut planes = Vec::new();
        let pyramid = Pyramid::build(Luma::new(&pixels, 23, 17, 23), &mut planes);
        for _ in 0..500 {
            let start = Vec2::new(rng.f32(), rng.f32()) * 40.0 - 10.0;
            let step = Vec2::new(rng.f32(), rng.f32()) * 2.0 - 1.0;
            for (i, grey) in pyramid
                .view(0)
                .line::<20>(start, step)
                .into_iter()
                .enumerate()
            {
                let at = (start + step * i as f32 - 0.5).clamp(Vec2::ZERO, Vec2::new(22.0, 16.0));
                let shares = pixels.iter().enumerate().map(|(index, &pixel)| {
                    let distance = (Vec2::new((index % 23) as f32, (index / 23) as f32) - at).abs();
                    f32::from(pixel) * (1.0 - distance).max(Vec2::ZERO).element_product()
                });
                assert!((grey - shares.sum::<f32>()).abs() < 0.01);
            }
        }
    }
}
