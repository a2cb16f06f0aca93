//! The filtered views that a picture earns, each of which is searched like any other.

use glam::{Affine2, Vec2};

use crate::scan::detect::Blob;
use crate::scan::geometry::Quad;
use crate::scan::image::{Enhancement, Pyramid};
use crate::scan::request::Effort;

/// A blob that is this full and this nearly square, with so many pixels to its side, may be a plate
/// with a symbol dented into it.
const PLATE_FILL: f32 = 0.9;
const PLATE_ELONGATION: f32 = 1.4;
const PLATE_SIDE: f32 = 100.0;

/// Dents have less [`Blob::coarseness`] than this, and most print and textures have more.
const DENTED: f32 = 0.2;

/// A plate is filtered on the coarsest level that gives its side this many pixels.
const SIDE_PIXELS: f32 = 130.0;

/// The whole picture is filtered on the finest level with at most so many pixels.
const WHOLE_PIXELS: usize = 700_000;

/// Each with its level, and its outline on that level.
pub(super) fn views(
    pyramid: &Pyramid<'_>,
    blobs: &[Blob],
    effort: Effort,
) -> Vec<(Enhancement, usize, Quad)> {
    let (levels, mut views) = (pyramid.levels(), Vec::<(Enhancement, usize, Quad)>::new());
    let is_plate = |blob: &&Blob| {
        blob.fill >= PLATE_FILL && blob.elongation() < PLATE_ELONGATION && blob.side() >= PLATE_SIDE
    };
    for plate in blobs.iter().filter(is_plate) {
        let level = ((plate.side() / SIDE_PIXELS) as usize).max(1).ilog2() as usize;
        // It may lie in any turn.
        let outline = Quad::between(
            plate.centre - 0.72 * plate.side(),
            plate.centre + 0.72 * plate.side(),
        );
        if !views.iter().any(|view| view.2.is_like(&outline)) && plate.coarseness(pyramid) < DENTED
        {
            views.push((Enhancement::Relief, level, outline));
        }
    }
    let fine = levels.partition_point(|level| level.width() * level.height() > WHOLE_PIXELS);
    let whole = Quad::between(Vec2::ZERO, pyramid.size());
    if effort == Effort::Max || effort == Effort::Normal && pyramid.is_noisy(fine) {
        views.push((Enhancement::Denoise, fine, whole));
    }
    if effort == Effort::Max {
        views.extend([
            (Enhancement::Relief, fine, whole),
            (Enhancement::Relief, fine + 1, whole),
        ]);
    }
    views.retain(|view| view.1 < levels.len());
    let shrunk = |level: usize| Affine2::from_scale(Vec2::splat(1.0 / (1 << level) as f32));
    views
        .into_iter()
        .map(|(filter, level, outline)| (filter, level, outline.mapped(shrunk(level))))
        .collect()
}
