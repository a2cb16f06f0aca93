//! An upright rectangle on a page.

use glam::{Affine2, Vec2};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Area {
    pub min: Vec2,
    pub max: Vec2,
}

impl Area {
    /// Wider than any page, and still of a finite extent.
    pub const EVERYWHERE: Self = Self {
        min: Vec2::splat(-1e18),
        max: Vec2::splat(1e18),
    };

    pub fn of_size(size: Vec2) -> Self {
        Self {
            min: Vec2::ZERO,
            max: size,
        }
    }

    pub fn at(point: Vec2) -> Self {
        Self {
            min: point,
            max: point,
        }
    }

    pub fn round(corners: [Vec2; 4]) -> Self {
        let [a, b, c, d] = corners.map(Self::at);
        a.union(b).union(c).union(d)
    }

    pub fn size(self) -> Vec2 {
        self.max - self.min
    }

    pub fn extent(self) -> f32 {
        self.size().element_product()
    }

    pub fn grown(self, margin: f32) -> Self {
        Self {
            min: self.min - margin,
            max: self.max + margin,
        }
    }

    pub fn union(self, other: Self) -> Self {
        Self {
            min: self.min.min(other.min),
            max: self.max.max(other.max),
        }
    }

    /// `None` if they share nothing, or either is not a number.
    pub fn meet(self, other: Self) -> Option<Self> {
        let overlaps = self.min.cmple(other.max).all() && other.min.cmple(self.max).all();
        overlaps.then(|| Self {
            min: self.min.max(other.min),
            max: self.max.min(other.max),
        })
    }

    pub fn contains(self, other: Self) -> bool {
        self.min.cmple(other.min).all() && other.max.cmple(self.max).all()
    }

    pub fn corners(self) -> [Vec2; 4] {
        let Self { min, max } = self;
        [min, Vec2::new(max.x, min.y), max, Vec2::new(min.x, max.y)]
    }

    pub fn mapped(self, map: Affine2) -> Self {
        Self::round(self.corners().map(|corner| map.transform_point2(corner)))
    }
}

/// How long a step across, and a step down, become.
pub fn stretch(map: Affine2) -> Vec2 {
    Vec2::new(map.matrix2.x_axis.length(), map.matrix2.y_axis.length())
}
