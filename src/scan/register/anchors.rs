//! What three finders say of where a symbol lies.

use glam::{Mat2, Vec2};

use super::lattice::{Lattice, Stiffness};
use crate::scan::detect::Finder;
use crate::scan::geometry::Homography;
use crate::symbol::Version;

/// The centres of a version's three finders.
pub(crate) fn finder_centres(version: Version) -> [Vec2; 3] {
    let far = version.width() as f32 - 3.5;
    [Vec2::splat(3.5), Vec2::new(far, 3.5), Vec2::new(3.5, far)]
}

/// The flat symbol through three finders. A module's area falls with the cube of its distance.
pub(crate) fn plane_through(finders: &[Finder; 3], version: Version) -> Homography {
    let depths = finders.map(|finder| finder.axes.determinant().abs().powf(-1.0 / 3.0));
    Homography::through(
        finder_centres(version),
        finders.map(|finder| finder.centre),
        depths,
    )
}

/// A lattice that is pinned at three finders and not yet grown.
pub(crate) fn anchored_lattice(
    finders: &[Finder; 3],
    version: Version,
    surface: Stiffness,
) -> Lattice {
    let contrast = finders
        .iter()
        .map(|finder| finder.contrast)
        .fold(f32::MAX, f32::min);
    let mut lattice = Lattice::new(
        version.width(),
        version.height(),
        plane_through(finders, version),
        surface,
        contrast,
    );
    for (centre, map) in finder_centres(version)
        .into_iter()
        .zip(local_maps(finders, version))
    {
        lattice.anchor(centre, &map);
    }
    lattice
}

/// Each finder's own axes, turned to lie as the symbol's do.
pub(crate) fn local_maps(finders: &[Finder; 3], version: Version) -> [Homography; 3] {
    let (plane, centres) = (plane_through(finders, version), finder_centres(version));
    std::array::from_fn(|i| {
        let relative = finders[i].axes.inverse() * plane.axes(centres[i]);
        let mut turn = (relative.x_axis - relative.y_axis.perp()).to_angle();
        if finders[i].squareness > 0.4 {
            turn = (turn / std::f32::consts::FRAC_PI_2).round() * std::f32::consts::FRAC_PI_2;
        }
        Homography::affine(
            centres[i],
            finders[i].centre,
            finders[i].axes * Mat2::from_angle(turn),
        )
    })
}
