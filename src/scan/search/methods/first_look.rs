//! The cheapest way to a read: three hits, one homography, one sample a module, errors only.

use super::{Judge, Method, Policy, Pyramid, Record, Site};
use crate::recover::Depth;
use crate::scan::geometry::Quad;
use crate::scan::propose::triples;
use crate::scan::register::Flat;
use crate::scan::sample::at_centres;

pub(in super::super) const METHOD: Method = Method {
    name: "first look",
    // A corner has few triples, and on a sheet most are false, so they must not use up its place.
    cost: 0,
    suits: |site, _| site.is_rough,
    run,
};

/// The evidence from the timing lines that makes a triple worth sampling.
const MIN_TIMING: f32 = 2.2;

fn run(pyramid: &Pyramid, site: &mut Site, _: &Policy, judge: &mut Judge) -> bool {
    let squared = triples::square_up(pyramid, [0, 1, 2].map(|at| site.finders[at]));
    let Some((finders, version, MIN_TIMING..)) = squared else {
        return false;
    };
    let flat = Flat::fit(pyramid, &finders, version);
    let grid = at_centres(pyramid, &flat, version.width(), site.inverted);
    let mut record = Record::new(version, site.inverted);
    if judge.decode(&mut record, grid, Quad(flat.corners()), Depth::ErrorsOnly) {
        return true;
    }
    if record.recovery.has_format() {
        (site.finders, site.is_rough) = (finders.to_vec(), false);
        site.has_format = true;
        site.records
            .extend(record.recovery.is_spliced().then_some(record));
    }
    false
}
