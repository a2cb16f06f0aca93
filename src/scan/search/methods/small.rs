//! The first look at a Micro QR or rMQR symbol: one finder, one homography, errors only.

use super::{Judge, Method, Pyramid, Record, Site};
use crate::recover::Depth;
use crate::scan::geometry::{Homography, Mesh, Quad};
use crate::scan::propose::small;
use crate::scan::register::plane_along_patterns;
use crate::scan::sample::Samples;

pub(in super::super) const METHOD: Method = Method {
    name: "small symbol",
    cost: 1,
    suits: |site, _| site.finders.len() == 1 && site.candidate.is_none(),
    run: |pyramid, site, _, judge| look(pyramid, site, judge).is_some(),
};

fn look(pyramid: &Pyramid, site: &Site, judge: &mut Judge) -> Option<()> {
    let (finder, guess) = (
        &site.finders[0],
        Homography::of_corners(21, 21, site.outline.0)?,
    );
    let version = small::version(pyramid, finder, &guess)?;
    let (width, height) = (version.width(), version.height());
    let plane = plane_along_patterns(pyramid, finder, guess, version);
    let mesh = Mesh::flat(&plane, width, height);
    let grid = Samples::take(pyramid, &mesh, width, height, site.inverted).crisp();
    let (record, outline) = (
        &mut Record::new(version, site.inverted),
        Quad(plane.corners(width, height)),
    );
    judge
        .decode(record, grid, outline, Depth::ErrorsOnly)
        .then_some(())
}
