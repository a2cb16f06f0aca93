//! Supposes finders in the corners of a silhouette, for when stripes, a style or a steep angle hide
//! them from the detectors that need whole runs.

use glam::{Mat2, Vec2};

use super::triples::{Correlation, pattern_evidence};
use crate::recover::sign_of;
use crate::scan::detect::{Finder, Silhouette};
use crate::scan::geometry::{Homography, pitch};
use crate::scan::image::Pyramid;
use crate::scan::image::kernels::vectorised;
use crate::symbol::{Family, Version};

/// A module needs this many pixels to show by itself.
const MIN_PITCH: f32 = 0.9;

/// A silhouette is not exact enough to place the finders of a larger version.
const VERSIONS: usize = 12;

/// How well three corners must match a finder, in standard deviations above chance, and how well
/// the worst of them.
const MIN_MATCH: f32 = 9.0;
const MIN_CORNER_MATCH: f32 = 1.5;

/// The three finders, the version and the evidence of the timing lines that fit a silhouette best.
pub(crate) fn triple(
    pyramid: &Pyramid<'_>,
    silhouette: &Silhouette,
) -> Option<([Finder; 3], Version, f32)> {
    let fits = Version::all(Family::Qr)
        .take(VERSIONS)
        .filter_map(|version| {
            let side = version.width();
            let planes = [0, 1, 2, 3].map(|turns| {
                let mut corners = silhouette.outline.0;
                corners.rotate_left(turns);
                Homography::of_corners(side, side, corners)
            });
            let planes = [planes[0]?, planes[1]?, planes[2]?, planes[3]?];
            (pitch(planes[0].axes(Vec2::splat(side as f32 / 2.0))) >= MIN_PITCH).then_some(())?;
            let matches = planes.map(|plane| finder_match(pyramid, &plane, silhouette));
            let empty = (0..4).min_by(|&a, &b| matches[a].0.total_cmp(&matches[b].0))?;
            // Top left, top right and bottom left.
            let corners = [2, 3, 1].map(|turns| (empty + turns) % 4);
            let total: f32 = corners.iter().map(|&corner| matches[corner].0).sum();
            (total >= MIN_MATCH
                && corners
                    .iter()
                    .all(|&corner| matches[corner].0 >= MIN_CORNER_MATCH))
            .then_some(())?;
            let finders = corners.map(|corner| Finder {
                centre: planes[corner].apply(matches[corner].1),
                axes: planes[corner].axes(matches[corner].1),
                inverted: silhouette.inverted,
                quality: (0.5 + matches[corner].0 / 16.0).min(1.0),
                squareness: 1.0,
                contrast: 2.0 * silhouette.step,
            });
            let timing = pattern_evidence(pyramid, &finders, version);
            Some((total + timing, (finders, version, timing)))
        });
    fits.max_by(|a, b| a.0.total_cmp(&b.0)).map(|fit| fit.1)
}

/// How well the top left corner of a plane shows a finder, and where near there its centre fits best.
fn finder_match(pyramid: &Pyramid<'_>, plane: &Homography, silhouette: &Silhouette) -> (f32, Vec2) {
    let view = pyramid.view_spanning(pitch(plane.axes(Vec2::splat(3.5))), 1.6);
    let score = |shift: Vec2| {
        let moved = plane.after(&Homography::affine(Vec2::ZERO, shift, Mat2::IDENTITY));
        let mut correlation = Correlation::default();
        vectorised!(for y in 0..8_usize {
            let (xs, ys) = moved.row::<8>(Vec2::new(0.5, y as f32 + 0.5));
            for (x, grey) in (0..8_usize).zip(view.gather(xs, ys)) {
                let ring = x.abs_diff(3).max(y.abs_diff(3));
                correlation.add(
                    grey,
                    sign_of(matches!(ring, 0 | 1 | 3) != silhouette.inverted),
                );
            }
        });
        correlation.deviations(0.1 * silhouette.step)
    };
    // Finders are darker than data, so they draw a silhouette's corners outward.
    let mut best = (score(Vec2::splat(0.2)), Vec2::splat(0.2));
    let steps = if best.0 > MIN_CORNER_MATCH / 2.0 {
        &[0.4, 0.2][..]
    } else {
        &[]
    };
    for &step in steps {
        for axis in [Vec2::X, Vec2::Y] {
            for shift in [best.1 + axis * step, best.1 - axis * step] {
                let moved = (score(shift), shift);
                best = if moved.0 > best.0 { moved } else { best };
            }
        }
    }
    (best.0, best.1 + 3.5)
}
