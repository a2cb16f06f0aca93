//! An upright rectangle on a page.

use glam::{Affine2, Vec2};
use tiny_skia::{Path, PathBuilder, Rect, Transform};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Area {
    pub min: Vec2,
    pub max: Vec2,
}

impl Area {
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

    pub fn mapped(self, transform: Transform) -> Self {
        let (Self { min, max }, map) = (self, affine(transform));
        let corners = [min, Vec2::new(max.x, min.y), max, Vec2::new(min.x, max.y)];
        Self::round(corners.map(|corner| map.transform_point2(corner)))
    }

    pub fn path(self) -> Option<Path> {
        Rect::from_ltrb(self.min.x, self.min.y, self.max.x, self.max.y).map(PathBuilder::from_rect)
    }

    /// Out to whole numbers.
    pub fn snapped(self) -> Self {
        Self {
            min: self.min.floor(),
            max: self.max.ceil(),
        }
    }
}

impl From<Rect> for Area {
    fn from(rect: Rect) -> Self {
        Self {
            min: Vec2::new(rect.left(), rect.top()),
            max: Vec2::new(rect.right(), rect.bottom()),
        }
    }
}

pub fn affine(
    Transform {
        sx,
        ky,
        kx,
        sy,
        tx,
        ty,
    }: Transform,
) -> Affine2 {
    Affine2::from_cols_array(&[sx, ky, kx, sy, tx, ty])
}

/// How long a step across, and a step down, become.
pub fn stretch(transform: Transform) -> Vec2 {
    let axes = affine(transform).matrix2;
    Vec2::new(axes.x_axis.length(), axes.y_axis.length())
}
