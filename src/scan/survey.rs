//! Collects the finders of a picture, level by level.

use std::ops::Range;

use glam::Vec2;
use rstar::primitives::GeomWithData;
use rstar::{AABB, RTree};

use super::claims::Claims;
use super::finder::Finder;
use super::homography::pitch;
use super::pyramid::{Plane, Pyramid};
use super::runs;
use super::threshold::Thresholded;

/// A level must hold the smallest symbol at a pixel a module.
const SMALLEST_LEVEL: usize = 7;

/// Finders are measured on the coarsest level that gives a module this many pixels.
const FIT_PIXELS: f32 = 2.5;

/// A finder of this quality is not measured again when another row or level shows it.
const GOOD_ENOUGH: f32 = 0.7;

/// The quality that will do for a finder where two others said one should be.
const EXPECTED_QUALITY: f32 = 0.35;

/// One way of looking for finders.
#[derive(Clone, Copy, Debug)]
pub(super) struct Pass {
    /// Local means are taken over blocks of 2 to this power, up to 3. Small blocks sharpen.
    pub block_shift: usize,
    /// Grey levels of noise to ignore.
    pub margin: u8,
    pub runs: runs::Rules,
    /// The share of a finder's outline that must be in place.
    pub min_quality: f32,
}

/// The finders found so far, in the order of finding.
#[derive(Default)]
pub(super) struct Survey {
    pub finders: Vec<Finder>,
    index: RTree<GeomWithData<[f32; 2], usize>>,
}

impl Survey {
    /// Adds the finders that show on these levels, coarsest first, outside the symbols already read.
    pub(super) fn extend(
        &mut self,
        pyramid: &Pyramid<'_>,
        levels: Range<usize>,
        pass: Pass,
        means: &mut Plane,
        claims: &Claims,
    ) {
        for level in (levels.start..levels.end.min(pyramid.levels().len())).rev() {
            let frame = pyramid.levels()[level];
            if frame.width().min(frame.height()) < SMALLEST_LEVEL {
                continue;
            }
            let scale = (1 << level) as f32;
            let thresholded =
                Thresholded::new(pyramid, level, pass.block_shift, pass.margin, means);

            runs::spots(&thresholded, pass.runs, level == 0, |spot| {
                let (centre, shape) = (spot.centre * scale, spot.shape * scale);
                let module = shape.determinant().abs().sqrt();
                if claims.cover(centre, module)
                    || self.has(centre, module, spot.inverted, GOOD_ENOUGH)
                {
                    return true;
                }
                let fit = |view| Finder::fit(view, centre, shape, spot.inverted, pass.min_quality);
                // A dotted finder holds together only on the level that showed it.
                let finer = level > 0 && pitch(shape) < FIT_PIXELS * scale;
                let finder = if finer {
                    fit(pyramid.view(level)).map(|rough| {
                        fit(pyramid.view(level - 1))
                            .filter(|fine| fine.quality > rough.quality - 0.1)
                            .unwrap_or(rough)
                    })
                } else {
                    fit(pyramid.view_spanning(pitch(shape), FIT_PIXELS))
                };
                finder.inspect(|&finder| self.add(finder)).is_some()
            });
        }
    }

    /// Adds the finder near where one was expected, if there is any.
    pub(super) fn look_near(&mut self, pyramid: &Pyramid<'_>, expected: &Finder) {
        // Seen coarsely enough, a finder's centre is the darkest spot for some modules round.
        let coarse = pyramid.view_spanning(pitch(expected.axes), 1.0);
        let sign = if expected.inverted { -1.0 } else { 1.0 };
        let grey = |at: Vec2| sign * coarse.at(expected.centre + expected.axes * at);
        let likeness = |at: Vec2| {
            let sides = [Vec2::X, Vec2::Y, Vec2::NEG_X, Vec2::NEG_Y];
            let steps = sides.iter().map(|&side| {
                grey(at + 2.0 * side) + grey(at + 2.0 * side + 1.5 * side.perp())
                    - 2.0 * grey(at + 0.7 * (side + side.perp()))
            });
            steps.sum::<f32>()
        };
        let offsets =
            (-4..=4).flat_map(|y| (-4..=4).map(move |x| Vec2::new(x as f32, y as f32) * 0.8));
        let scored = offsets.map(|at| (likeness(at), at));
        let Some((_, best)) = scored.max_by(|a, b| a.0.total_cmp(&b.0)) else {
            return;
        };
        let centre = expected.centre + expected.axes * best;
        let view = pyramid.view_spanning(pitch(expected.axes), FIT_PIXELS);
        if pyramid.contains(centre)
            && let Some(finder) = Finder::fit(
                view,
                centre,
                expected.axes * 1.1,
                expected.inverted,
                EXPECTED_QUALITY,
            )
        {
            self.add(finder);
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
        if !self.has(
            finder.centre,
            finder.module(),
            finder.inverted,
            finder.quality - 0.15,
        ) {
            self.index.insert(GeomWithData::new(
                finder.centre.to_array(),
                self.finders.len(),
            ));
            self.finders.push(finder);
        }
    }

    fn has(&self, centre: Vec2, module: f32, inverted: bool, quality: f32) -> bool {
        let near = self
            .index
            .locate_within_distance(centre.to_array(), (1.5 * module).powi(2));
        near.map(|entry| &self.finders[entry.data]).any(|finder| {
            finder.inverted == inverted
                && finder.quality >= quality
                && (0.7..1.43).contains(&(finder.module() / module))
        })
    }
}
