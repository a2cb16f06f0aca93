//! Follows the module edges outward from a site's signs, and samples once, each module by itself.

use super::{Candidate, Judge, Method, Policy, Pyramid, Record, Site};
use crate::recover::Depth;

pub(in super::super) const METHOD: Method = Method {
    name: "lattice",
    cost: 5,
    suits: |site, _| site.proposer.is_some(),
    run,
};

fn run(pyramid: &Pyramid, site: &mut Site, _: &Policy, judge: &mut Judge) -> bool {
    let proposal = site.proposer.take().and_then(|propose| propose(pyramid));
    let Some(proposal) = proposal.filter(|own| judge.settings.may_want(own.version.family()))
    else {
        return false;
    };
    let record = Record::new(proposal.version, proposal.inverted);
    let candidate = site.candidate.insert(Candidate {
        proposal,
        record,
        has_finders: !site.finders.is_empty(),
    });
    let mesh = candidate.proposal.lattice.mesh();
    if site.blurred.is_none() {
        site.outline = candidate.outline(&mesh);
    }
    let grid = candidate.sample(pyramid, &mesh).crisp();
    candidate.decode(judge, &mesh, grid, Depth::Quick)
}
