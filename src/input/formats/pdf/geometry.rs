//! The interpreter's geometry, as the survey's.

use glam::{Affine2, DVec2, Vec2};
use hayro::kurbo::{Affine, BezPath, PathEl, Point, Rect};

use crate::input::drawing::{Area, Outline};

pub fn point(Point { x, y }: Point) -> Vec2 {
    DVec2::new(x, y).as_vec2()
}

pub fn map(affine: Affine) -> Affine2 {
    Affine2::from_cols_array(&affine.as_coeffs().map(|number| number as f32))
}

pub fn bounds(rect: Rect) -> Area {
    let corner = |x, y| Area::at(point(Point { x, y }));
    corner(rect.x0, rect.y0).union(corner(rect.x1, rect.y1))
}

pub fn outline(path: &BezPath, placing: Affine) -> Outline {
    let (mut outline, placed) = (Outline::default(), |at: Point| point(placing * at));
    for part in path {
        match part {
            PathEl::MoveTo(to) => outline.start(placed(to)),
            PathEl::LineTo(to) => outline.corner(placed(to)),
            PathEl::QuadTo(a, to) => outline.curve(&[a, to].map(placed)),
            PathEl::CurveTo(a, b, to) => outline.curve(&[a, b, to].map(placed)),
            PathEl::ClosePath => {}
        }
    }
    outline
}
