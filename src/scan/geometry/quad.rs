//! A symbol's outline in the picture.

use glam::{Affine2, Vec2};

/// Two outlines of one symbol differ by at most this share of its side in place, and this factor
/// in size.
const SAME_PLACE: f32 = 0.25;
const SAME_SIZE: f32 = 1.35;

/// Of the side: about two modules of a small symbol.
const SAME_CORNER: f32 = 0.09;

/// Four corners in order round a convex outline.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Quad(pub [Vec2; 4]);

impl Quad {
    /// An upright rectangle.
    pub(crate) fn between(low: Vec2, high: Vec2) -> Self {
        Self([Vec2::ZERO, Vec2::X, Vec2::ONE, Vec2::Y].map(|corner| low + corner * (high - low)))
    }

    pub(crate) fn centre(&self) -> Vec2 {
        self.0.iter().sum::<Vec2>() / 4.0
    }

    /// Of a square with its area.
    pub(crate) fn side(&self) -> f32 {
        self.signed_area().abs().sqrt()
    }

    /// 0 for a square. It grows as the logarithm of its sides' ratio, and with perspective.
    pub(crate) fn distortion(&self) -> f32 {
        let [a, b, c, d] = self.0;
        let ratio = (a.distance(b) + c.distance(d)) / (b.distance(c) + d.distance(a));
        ratio.ln().abs() + 0.5 * (a + c - b - d).length() / self.side()
    }

    /// The top left and the bottom right of the upright rectangle round it.
    pub(crate) fn bounds(&self) -> (Vec2, Vec2) {
        let [a, b, c, d] = self.0;
        (a.min(b).min(c).min(d), a.max(b).max(c).max(d))
    }

    /// Whether a point is inside, or at most so many pixels outside.
    pub(crate) fn reaches(&self, point: Vec2, margin: f32) -> bool {
        let turn = self.signed_area().signum();
        (0..4).all(|i| {
            let (from, to) = (self.0[i], self.0[(i + 1) % 4]);
            turn * (to - from).normalize().perp_dot(point - from) >= -margin
        })
    }

    /// Whether the middle of either lies in the other.
    pub(crate) fn overlaps(&self, other: &Self) -> bool {
        self.reaches(other.centre(), 0.0) || other.reaches(self.centre(), 0.0)
    }

    /// Whether both may be outlines of one symbol.
    pub(crate) fn is_like(&self, other: &Self) -> bool {
        let side = self.side();
        self.centre().distance(other.centre()) < SAME_PLACE * side
            && (1.0 / SAME_SIZE..SAME_SIZE).contains(&(other.side() / side))
    }

    /// Whether each corner is so near one of the other's that working on both would give the same.
    pub(crate) fn is_near(&self, other: &Self) -> bool {
        let near = (SAME_CORNER * self.side()).powi(2);
        let has = |corner: &Vec2| {
            other
                .0
                .iter()
                .any(|own| own.distance_squared(*corner) < near)
        };
        self.0.iter().all(has)
    }

    pub(crate) fn mapped(&self, map: Affine2) -> Self {
        Self(self.0.map(|corner| map.transform_point2(corner)))
    }

    fn signed_area(&self) -> f32 {
        let [a, b, c, d] = self.0;
        (c - a).perp_dot(d - b) / 2.0
    }
}

impl From<[[f32; 2]; 4]> for Quad {
    fn from(corners: [[f32; 2]; 4]) -> Self {
        Self(corners.map(Vec2::from))
    }
}
