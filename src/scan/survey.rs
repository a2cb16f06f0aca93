//! Collects the finders of a picture, level by level.

use glam::Vec2;
use rstar::primitives::GeomWithData;
use rstar::{AABB, RTree};

use super::finder::Finder;
use super::homography::pitch;
use super::pyramid::{Plane, Pyramid};
use super::runs;
use super::threshold::Thresholded;

/// A level must hold the smallest symbol at a pixel a module.
const SMALLEST_LEVEL: usize = 7;

/// Finders are measured on the coarsest level that gives a module this many pixels.
const FIT_PIXELS: f32 = 2.5;

/// One way of looking for finders.
#[derive(Clone, Copy, Debug)]
pub(super) struct Pass {
    /// Local means are taken over blocks of 2 to this power, up to 3. Small blocks sharpen.
    pub block_shift: usize,
    /// Grey levels of noise to ignore.
    pub margin: u8,
    /// Whether a finder's ring may merge with a dark surround on one side.
    pub open: bool,
}

/// The finders found so far, in the order of finding.
#[derive(Default)]
pub(super) struct Survey {
    pub finders: Vec<Finder>,
    index: RTree<GeomWithData<[f32; 2], usize>>,
}

impl Survey {
    /// Adds the finders that show on these levels, coarsest first, where `wanted` wants them.
    pub(super) fn extend(
        &mut self,
        pyramid: &Pyramid<'_>,
        levels: std::ops::Range<usize>,
        pass: Pass,
        means: &mut Plane,
        wanted: impl Fn(Vec2, f32) -> bool,
    ) {
        for level in (levels.start..levels.end.min(pyramid.levels().len())).rev() {
            let frame = pyramid.levels()[level];
            if frame.width().min(frame.height()) < SMALLEST_LEVEL {
                continue;
            }
            let scale = (1 << level) as f32;
            let thresholded =
                Thresholded::new(pyramid, level, pass.block_shift, pass.margin, means);
            runs::spots(&thresholded, pass.open, |spot| {
                let (centre, shape) = (spot.centre * scale, spot.shape * scale);
                let module = shape.determinant().abs().sqrt();
                if !wanted(centre, module) || self.has(centre, module, spot.inverted) {
                    return true;
                }
                // A dotted finder holds together only on the level that showed it.
                let sharp = pitch(shape) >= 2.0 * FIT_PIXELS * scale || level == 0;
                let fit = |view| Finder::fit(view, centre, shape, spot.inverted);
                let finder = fit(pyramid.view_spanning(pitch(shape), FIT_PIXELS)).or_else(|| {
                    (!sharp && pitch(shape) < FIT_PIXELS * scale)
                        .then(|| fit(pyramid.view(level)))
                        .flatten()
                });
                finder.inspect(|&finder| self.add(finder)).is_some()
            });
        }
    }

    /// The finders by their distance from a point.
    pub(super) fn nearest(&self, point: Vec2) -> impl Iterator<Item = usize> {
        self.index
            .nearest_neighbor_iter(point.to_array())
            .map(|entry| entry.data)
    }

    pub(super) fn within(&self, bounds: AABB<[f32; 2]>) -> impl Iterator<Item = usize> {
        self.index
            .locate_in_envelope(bounds)
            .map(|entry| entry.data)
    }

    fn add(&mut self, finder: Finder) {
        if !self.has(finder.centre, finder.module(), finder.inverted) {
            self.index.insert(GeomWithData::new(
                finder.centre.to_array(),
                self.finders.len(),
            ));
            self.finders.push(finder);
        }
    }

    fn has(&self, centre: Vec2, module: f32, inverted: bool) -> bool {
        let near = self
            .index
            .locate_within_distance(centre.to_array(), (1.5 * module).powi(2));
        near.map(|entry| &self.finders[entry.data]).any(|finder| {
            finder.inverted == inverted && (0.7..1.43).contains(&(finder.module() / module))
        })
    }
}
