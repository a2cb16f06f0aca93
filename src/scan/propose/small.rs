//! Names a Micro QR or rMQR symbol by the timing line and the format word beside its finder.

use glam::Vec2;

use crate::recover::{best_format_score, sign_of};
use crate::scan::detect::Finder;
use crate::scan::geometry::{Homography, pitch};
use crate::scan::image::Pyramid;
use crate::symbol::{Family, Version};

/// The modules each way that hold the finder and the nearest format word.
const NEAR: usize = 12;

/// The bits that a clear format word gives, less what one doubtful module costs.
const MIN_FORMAT: f32 = 10.0;

/// The version of the symbol whose finder lies at the top left of this plane, if it shows one clearly.
pub(crate) fn version(
    pyramid: &Pyramid<'_>,
    finder: &Finder,
    plane: &Homography,
) -> Option<Version> {
    let view = pyramid.view_spanning(pitch(finder.axes), 3.0);
    let row = |y: usize| {
        let (xs, ys) = plane.row::<NEAR>(Vec2::new(0.5, y as f32 + 0.5));
        view.gather(xs, ys)
    };
    let (top, per_grey) = (row(0), sign_of(!finder.inverted) * 3.0 / finder.contrast);
    let middle = (top[7] + top[9] + top[8] + top[10]) / 4.0;
    let soft_bit = |grey: f32| ((middle - grey) * per_grey).clamp(-1.0, 1.0);
    (7..=10)
        .all(|x| soft_bit(top[x]) * sign_of(x % 2 == 0) > 0.3)
        .then_some(())?;
    let rows: [[f32; NEAR]; NEAR] = std::array::from_fn(row);
    let seen = |x: usize, y: usize| {
        if x.max(y) < NEAR {
            soft_bit(rows[y][x])
        } else {
            0.0
        }
    };
    let versions = Version::all(Family::Micro).chain(Version::all(Family::Rmqr));
    let scored = versions.map(|version| (best_format_score(version, seen), version));
    let (score, version) = scored.max_by(|a, b| a.0.total_cmp(&b.0))?;
    (score >= MIN_FORMAT).then_some(version)
}
