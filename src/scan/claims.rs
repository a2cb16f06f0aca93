//! The areas that have been read, which get no more effort and no second report.

use glam::Vec2;
use rstar::{AABB, RTree, RTreeObject};

use crate::symbol::Version;

/// A finder whose modules are this much smaller or larger than a symbol's is another symbol's,
/// printed inside it or round it.
const OTHER_SCALE: f32 = 1.9;

/// Anything finer than this share of a symbol's module is the grain of its paper or screen.
const GRAIN: f32 = 0.1;

/// The outline of a symbol that was read.
#[derive(Clone, Copy, Debug)]
pub(super) struct Claim {
    /// Clockwise.
    corners: [Vec2; 4],
    /// In pixels.
    module: f32,
}

impl Claim {
    pub(super) fn covers(&self, point: Vec2, module: f32) -> bool {
        let inside = (0..4).all(|i| {
            let (from, to) = (self.corners[i], self.corners[(i + 1) % 4]);
            (to - from).perp_dot(point - from) >= 0.0
        });
        let scale = module / self.module;
        inside && (scale < GRAIN || (1.0 / OTHER_SCALE..OTHER_SCALE).contains(&scale))
    }

    pub(super) fn bounds(&self) -> AABB<[f32; 2]> {
        AABB::from_points(&self.corners.map(<[f32; 2]>::from))
    }
}

impl RTreeObject for Claim {
    type Envelope = AABB<[f32; 2]>;

    fn envelope(&self) -> Self::Envelope {
        self.bounds()
    }
}

#[derive(Default)]
pub(super) struct Claims(RTree<Claim>);

impl Claims {
    /// Whether something here with modules of this size is part of a symbol that was read.
    pub(super) fn cover(&self, point: Vec2, module: f32) -> bool {
        let mut near = self
            .0
            .locate_in_envelope_intersecting(AABB::from_point(point.into()));
        near.any(|claim| claim.covers(point, module))
    }

    /// Whether a point is inside a symbol that was read.
    pub(super) fn contain(&self, point: Vec2) -> bool {
        self.cover(point, 0.0)
    }

    /// Claims a symbol's area, unless it has been read before.
    pub(super) fn stake(&mut self, corners: [[f32; 2]; 4], version: Version) -> Option<Claim> {
        let corners @ [a, b, c, d] = corners.map(Vec2::from);
        let modules = version.width() * version.height();
        let module = ((c - a).perp_dot(d - b).abs() / 2.0 / modules as f32).sqrt();
        let claim = Claim { corners, module };
        (module.is_finite() && !self.cover((a + b + c + d) / 4.0, module)).then(|| {
            self.0.insert(claim);
            claim
        })
    }
}
