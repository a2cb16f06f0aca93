//! A few samples of a place, to know it again in a later frame.

use glam::Vec2;

use crate::scan::geometry::{Homography, Quad};
use crate::scan::image::Pyramid;

/// Samples each way. A place has changed if they differ on average by this share of their range.
/// Noise and compression stay below it; another code does not.
const SIDE: usize = 16;
const CHANGE: f32 = 1.0 / 20.0;

#[derive(Clone, Debug)]
pub(crate) struct Thumbnail([[f32; SIDE]; SIDE]);

impl Thumbnail {
    pub(crate) fn of(pyramid: &Pyramid<'_>, outline: &Quad) -> Self {
        let plane = Homography::of_corners(SIDE, SIDE, outline.0).unwrap_or(Homography::IDENTITY);
        let view = pyramid.view_spanning(outline.side(), SIDE as f32);
        Self(std::array::from_fn(|y| {
            let (xs, ys) = plane.row(Vec2::new(0.5, y as f32 + 0.5));
            view.gather(xs, ys)
        }))
    }

    pub(crate) fn is_like(&self, other: &Self) -> bool {
        let (a, b) = (self.0.as_flattened(), other.0.as_flattened());
        let range = a.iter().copied().fold(0.0, f32::max) - a.iter().copied().fold(255.0, f32::min);
        let difference: f32 = a.iter().zip(b).map(|(a, b)| (a - b).abs()).sum();
        difference <= CHANGE * range * a.len() as f32
    }
}
