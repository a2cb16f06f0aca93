//! Makes a proposal of three dissolved finders, if a format word bears them out.

use super::proposal::Proposal;
use crate::recover::{agreement, best_format_score, function_modules};
use crate::scan::detect::{Constellation, Finder, SIZE_STEP};
use crate::scan::geometry::Homography;
use crate::scan::image::Pyramid;
use crate::scan::register::{Flat, Stiffness, anchored_lattice, finder_centres};
use crate::scan::sample::at_centres;
use crate::symbol::{Family, Version};

/// The bits of evidence that the format word and the patterns outside the finders must give.
const MIN_EVIDENCE: f32 = 9.0;

/// In grey levels, for want of a measurement.
const USUAL_CONTRAST: f32 = 80.0;

pub(crate) fn proposal(pyramid: &Pyramid<'_>, constellation: &Constellation) -> Option<Proposal> {
    let [corner, right, below] = constellation.centres;
    let span = corner.distance(right).midpoint(corner.distance(below)) / constellation.module;
    let fits =
        |version: &Version| ((version.width() as f32 - 7.0) / span).ln().abs() < SIZE_STEP.ln();
    let weighed = Version::all(Family::Qr).filter(fits).map(|version| {
        let plane = Homography::through(finder_centres(version), constellation.centres, [1.0; 3]);
        let seen =
            at_centres(pyramid, &Flat::on(plane, version), version.width(), false).soft_bits();
        let (fixed, side) = (function_modules(version, None), version.width());
        let places = (0..side * side).map(|at| (at % side, at / side));
        let outside_finders =
            places.filter(|&(x, y)| x.min(y) >= 8 || (8..side - 8).contains(&x.max(y)));
        let of_patterns: f32 = outside_finders
            .filter(|&at| fixed[at] != 0.0)
            .map(|at| agreement(0.6 * seen[at], fixed[at] > 0.0))
            .sum();
        // Some styles leave the timing lines and the alignment pattern out.
        (
            best_format_score(version, |x, y| seen[(x, y)]) + of_patterns.max(0.0),
            version,
            plane,
        )
    });
    let (evidence, version, plane) = weighed.max_by(|a, b| a.0.total_cmp(&b.0))?;
    (evidence >= MIN_EVIDENCE).then(|| {
        let finders = constellation.centres.map(|centre| Finder {
            centre,
            axes: plane.axes(glam::Vec2::ZERO),
            inverted: false,
            quality: constellation.strength / 3.0,
            squareness: 1.0,
            contrast: USUAL_CONTRAST,
        });
        Proposal {
            version,
            lattice: anchored_lattice(&finders, version, Stiffness::FLAT),
            inverted: false,
            finders: Some(finders),
            prior: evidence / MIN_EVIDENCE * 0.7,
        }
    })
}
