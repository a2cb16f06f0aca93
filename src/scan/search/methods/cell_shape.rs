//! Learns which part of a cell tells its colour: for centre dots, halftones, and thin or fat ink.

use super::{Judge, Method, Policy, Pyramid, Site};
use crate::recover::{Depth, function_modules};
use crate::scan::register::{self, Flat};
use crate::scan::sample::by_cell_shape;

pub(in super::super) const METHOD: Method = Method {
    name: "cell shape",
    cost: 10,
    suits: |site, policy| {
        site.likely(policy)
            .is_some_and(|own| own.proposal.finders.is_some())
    },
    run,
};

/// Styles that change the modules' shape also lead a lattice astray, so this goes by the finders.
fn run(pyramid: &Pyramid, site: &mut Site, _: &Policy, judge: &mut Judge) -> bool {
    let Some(candidate) = &mut site.candidate else {
        return false;
    };
    let (version, fixed) = (
        candidate.proposal.version,
        function_modules(candidate.proposal.version, None),
    );
    let fits = candidate.proposal.finders.into_iter().flat_map(|finders| {
        let plane = register::plane_through(&finders, version);
        [
            Flat::fit(pyramid, &finders, version),
            Flat::on(plane, version),
        ]
    });
    fits.take(if candidate.is_locked() { 1 } else { 2 })
        .any(|flat| {
            let mesh = flat.mesh();
            let mut grids = by_cell_shape(pyramid, &mesh, &fixed, site.inverted).into_iter();
            grids.any(|grid| candidate.decode(judge, &mesh, grid, Depth::Thorough))
        })
}
