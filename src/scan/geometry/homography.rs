//! How a flat symbol looks from an angle.

use glam::{Mat2, Mat3, Vec2, Vec3};

use super::least_squares::LeastSquares;

/// How firmly a fit keeps to no perspective, per module of change in depth a module. It stops a few
/// close points from making up a vanishing point.
const NO_PERSPECTIVE: f32 = 16000.0;

/// A perspective map from module coordinates to pixels.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Homography(Mat3);

/// A place in the symbol, where it was seen, and how surely (an inverse variance in modules).
#[derive(Clone, Copy, Debug)]
pub(crate) struct Correspondence {
    pub module: Vec2,
    pub pixel: Vec2,
    pub weight: f32,
}

impl Homography {
    pub(crate) const IDENTITY: Self = Self(Mat3::IDENTITY);

    /// The map with these axes that takes `module` to `pixel`.
    pub(crate) fn affine(module: Vec2, pixel: Vec2, axes: Mat2) -> Self {
        let origin = pixel - axes * module;
        Self(Mat3::from_cols(
            axes.x_axis.extend(0.0),
            axes.y_axis.extend(0.0),
            origin.extend(1.0),
        ))
    }

    /// The map through three points, given how far each is from the camera.
    pub(crate) fn through(modules: [Vec2; 3], pixels: [Vec2; 3], depths: [f32; 3]) -> Self {
        let [a, b, c] = modules.map(|module| module.extend(1.0));
        let [p, q, r] = std::array::from_fn(|i| pixels[i].extend(1.0) * depths[i] / depths[0]);
        Self(Mat3::from_cols(p, q, r) * Mat3::from_cols(a, b, c).inverse())
    }

    /// The map that takes a rectangle of this size to these corners, clockwise from its top left.
    /// `None` unless they are a convex outline.
    pub(crate) fn of_corners(width: usize, height: usize, [a, b, c, d]: [Vec2; 4]) -> Option<Self> {
        // The corner opposite the first is a sum of the other three, each at its depth.
        let depths = Mat3::from_cols(-Vec3::Z, (b - a).extend(1.0), (d - a).extend(1.0)).inverse()
            * (c - a).extend(1.0);
        let (width, height) = (Vec2::X * width as f32, Vec2::Y * height as f32);
        (depths.is_finite() && depths.min_element() > 0.0)
            .then(|| Self::through([Vec2::ZERO, width, height], [a, b, d], depths.into()))
    }

    /// The map that agrees best with some pairs.
    pub(crate) fn fit(pairs: impl Iterator<Item = Correspondence> + Clone) -> Option<Self> {
        // Centred and scaled, since single precision cannot square raw pixel coordinates.
        let total: f32 = pairs.clone().map(|seen| seen.weight).sum();
        let normalise = |pick: fn(&Correspondence) -> Vec2| {
            let centre = pairs
                .clone()
                .map(|seen| pick(&seen) * seen.weight)
                .sum::<Vec2>()
                / total;
            let squares = pairs
                .clone()
                .map(|seen| pick(&seen).distance_squared(centre) * seen.weight);
            (centre, (squares.sum::<f32>() / total).sqrt())
        };
        let (module_centre, module_spread) = normalise(|seen| seen.module);
        let (pixel_centre, pixel_spread) = normalise(|seen| seen.pixel);

        let mut equations = LeastSquares::<8>::new();
        for seen in pairs.clone() {
            let Vec2 { x: u, y: v } = (seen.module - module_centre) / module_spread;
            let Vec2 { x, y } = (seen.pixel - pixel_centre) / pixel_spread;
            equations.add([u, v, 1.0, 0.0, 0.0, 0.0, -u * x, -v * x], x, seen.weight);
            equations.add([0.0, 0.0, 0.0, u, v, 1.0, -u * y, -v * y], y, seen.weight);
        }
        for unknown in [6, 7] {
            equations.prefer(unknown, 0.0, NO_PERSPECTIVE / module_spread.powi(4));
        }
        let [a, b, c, d, e, f, g, h] = equations.solve()?;
        let place = |centre: Vec2, spread: f32| {
            Mat3::from_scale_angle_translation(Vec2::splat(spread), 0.0, centre)
        };
        let normalised = Mat3::from_cols_array(&[a, d, g, b, e, h, c, f, 1.0]);
        let map = place(pixel_centre, pixel_spread)
            * normalised
            * place(module_centre, module_spread).inverse();
        map.inverse().is_finite().then_some(Self(map))
    }

    #[inline]
    pub(crate) fn apply(&self, point: Vec2) -> Vec2 {
        let Vec3 { x, y, z } = self.0 * point.extend(1.0);
        Vec2::new(x, y) / z
    }

    /// The steps in pixels of one module across and one down, at a point.
    #[inline]
    pub(crate) fn axes(&self, point: Vec2) -> Mat2 {
        let mapped = self.0 * point.extend(1.0);
        let pixel = mapped.truncate() / mapped.z;
        let step = |column: Vec3| (column.truncate() - pixel * column.z) / mapped.z;
        Mat2::from_cols(step(self.0.x_axis), step(self.0.y_axis))
    }

    /// The map that applies `first`, then this one.
    pub(crate) fn after(&self, first: &Self) -> Self {
        Self(self.0 * first.0)
    }

    /// This map after a change that is given in units of `scale` modules about `centre`.
    pub(crate) fn adjusted(&self, change: Mat3, centre: Vec2, scale: f32) -> Self {
        let to_modules = Mat3::from_scale_angle_translation(Vec2::splat(scale), 0.0, centre);
        Self(self.0 * to_modules * change * to_modules.inverse())
    }

    /// Clockwise from the top left, for a symbol of this size.
    pub(crate) fn corners(&self, width: usize, height: usize) -> [Vec2; 4] {
        let size = Vec2::new(width as f32, height as f32);
        [Vec2::ZERO, Vec2::X, Vec2::ONE, Vec2::Y].map(|corner| self.apply(corner * size))
    }

    /// The `x`s and `y`s of the points at steps of one module to the right from `first`.
    #[inline(always)]
    pub(crate) fn row<const N: usize>(&self, first: Vec2) -> ([f32; N], [f32; N]) {
        let (start, step) = (self.0 * first.extend(1.0), self.0.x_axis);
        let (mut xs, mut ys) = ([0.0; N], [0.0; N]);
        for i in 0..N {
            let nearness = 1.0 / (start.z + step.z * i as f32);
            xs[i] = (start.x + step.x * i as f32) * nearness;
            ys[i] = (start.y + step.y * i as f32) * nearness;
        }
        (xs, ys)
    }

    /// The map that first exchanges `x` and `y`.
    pub(crate) fn transposed(&self) -> Self {
        Self(Mat3::from_cols(self.0.y_axis, self.0.x_axis, self.0.z_axis))
    }

    pub(crate) fn inverse(&self) -> Self {
        Self(self.0.inverse())
    }
}

/// The narrower width in pixels of a module with these axes.
pub(crate) fn pitch(axes: Mat2) -> f32 {
    axes.determinant().abs() / axes.x_axis.length().max(axes.y_axis.length())
}
