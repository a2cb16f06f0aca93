//! The interpreter's geometry and styles, as the painter's.

use hayro_interpret::kurbo::{Affine, BezPath, Cap, Join, PathEl, Point, Rect};
use hayro_interpret::{BlendMode, FillRule, StrokeProps};
use tiny_skia::{Color, LineCap, LineJoin, Path, PathBuilder, Stroke, StrokeDash, Transform};

use crate::input::drawing::Area;

pub fn transform(affine: Affine) -> Transform {
    let [a, b, c, d, e, f] = affine.as_coeffs().map(|number| number as f32);
    Transform::from_row(a, b, c, d, e, f)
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
) -> Affine {
    Affine::new([sx, ky, kx, sy, tx, ty].map(f64::from))
}

pub fn area(rect: Rect) -> Area {
    let corner = |x, y| Area::at(glam::DVec2::new(x, y).as_vec2());
    corner(rect.x0, rect.y0).union(corner(rect.x1, rect.y1))
}

/// `None` if it is empty, or not made of numbers.
pub fn path(path: &BezPath) -> Option<Path> {
    let single = |point: Point| (point.x as f32, point.y as f32);
    let mut builder = PathBuilder::new();
    for element in path.iter() {
        match element {
            PathEl::MoveTo(to) => builder.move_to(to.x as f32, to.y as f32),
            PathEl::LineTo(to) => builder.line_to(to.x as f32, to.y as f32),
            PathEl::QuadTo(a, to) => {
                let [a, to] = [a, to].map(single);
                builder.quad_to(a.0, a.1, to.0, to.1);
            }
            PathEl::CurveTo(a, b, to) => {
                let [a, b, to] = [a, b, to].map(single);
                builder.cubic_to(a.0, a.1, b.0, b.1, to.0, to.1);
            }
            PathEl::ClosePath => builder.close(),
        }
    }
    builder.finish()
}

pub fn colour(colour: &hayro_interpret::color::Color) -> Color {
    let [red, green, blue, alpha] = colour.to_rgba().to_rgba8();
    Color::from_rgba8(red, green, blue, alpha)
}

pub fn rule(rule: FillRule) -> tiny_skia::FillRule {
    match rule {
        FillRule::NonZero => tiny_skia::FillRule::Winding,
        FillRule::EvenOdd => tiny_skia::FillRule::EvenOdd,
    }
}

pub fn stroke(stroke: &StrokeProps) -> Stroke {
    // An odd list of dashes swaps dashes and gaps each time round.
    let dashes = stroke.dash_array.repeat(1 + stroke.dash_array.len() % 2);
    Stroke {
        width: stroke.line_width.abs(),
        miter_limit: stroke.miter_limit,
        line_cap: match stroke.line_cap {
            Cap::Butt => LineCap::Butt,
            Cap::Square => LineCap::Square,
            Cap::Round => LineCap::Round,
        },
        line_join: match stroke.line_join {
            Join::Bevel => LineJoin::Bevel,
            Join::Miter => LineJoin::Miter,
            Join::Round => LineJoin::Round,
        },
        dash: StrokeDash::new(dashes, stroke.dash_offset),
    }
}

pub fn blend(mode: BlendMode) -> tiny_skia::BlendMode {
    crate::input::drawing::blend_mode!(BlendMode, mode)
}
