//! Takes mild blur out of the samples, and moves the mesh to fit the modules so decided.

use super::{Candidate, Judge, Method, Policy, Pyramid, Site};
use crate::recover::Depth;
use crate::scan::register::{self, Lattice, Stiffness};
use crate::scan::request::Effort;
use crate::scan::sample::Equaliser;

/// On the lattice as it was followed: for bends, shadows and stains.
pub(in super::super) const BENT: Method = Method {
    name: "bent",
    cost: 20,
    suits: |site, policy| {
        site.likely(policy).is_some_and(|own| {
            own.is_locked() || own.proposal.finders.is_none() || policy.effort == Effort::Max
        })
    },
    run: |pyramid, site, policy, judge| {
        let mut candidate = site.candidate.iter_mut();
        candidate.any(|candidate| bent(pyramid, candidate, policy, judge))
    },
};

/// On planes: blur, specks and tiny modules lead a flexible lattice astray.
pub(in super::super) const FLAT: Method = Method {
    name: "flat",
    cost: 30,
    suits: |site: &Site, policy| site.likely(policy).is_some(),
    run: |pyramid, site, policy, judge| {
        let mut candidate = site.candidate.iter_mut();
        candidate.any(|candidate| flat(pyramid, candidate, policy, judge))
    },
};

/// A mesh that leaves this little unexplained and lets this little leak cannot be bettered.
const CLEAN_NOISE: f32 = 0.05;
const CLEAN_LEAKAGE: f32 = 0.25;

fn bent(pyramid: &Pyramid, candidate: &mut Candidate, policy: &Policy, judge: &mut Judge) -> bool {
    candidate.proposal.lattice.relax(pyramid);
    let lattice = candidate.proposal.lattice.clone();
    let mesh = lattice.mesh();
    let samples = candidate.sample(pyramid, &mesh);
    candidate.decode(judge, &mesh, samples.crisp(), Depth::Exhaustive)
        || candidate.decode(judge, &mesh, samples.shaded(), Depth::Thorough)
        || equalise(pyramid, candidate, lattice, policy.rounds, judge)
}

fn flat(pyramid: &Pyramid, candidate: &mut Candidate, policy: &Policy, judge: &mut Judge) -> bool {
    let (version, own) = (candidate.proposal.version, &candidate.proposal.lattice);
    let lattices = match candidate.proposal.finders {
        None => vec![own.flattened_onto(*own.plane())],
        Some(finders) => {
            let mut stiff = register::anchored_lattice(&finders, version, Stiffness::STIFF);
            stiff.grow(pyramid, u8::MAX);
            let plane = register::plane_through(&finders, version);
            let planes = register::likely_planes(pyramid, &plane, version, policy.tilts);
            let mut lattices =
                Vec::from_iter(planes.into_iter().map(|plane| stiff.flattened_onto(plane)));
            lattices.push(stiff);
            lattices
        }
    };
    let mut lattices = lattices.into_iter();
    lattices.any(|lattice| equalise(pyramid, candidate, lattice, policy.rounds, judge))
}

/// Goes round so many times, and more while that solves blocks.
fn equalise(
    pyramid: &Pyramid,
    candidate: &mut Candidate,
    mut lattice: Lattice,
    rounds: usize,
    judge: &mut Judge,
) -> bool {
    let mut mesh = lattice.mesh();
    let mut samples = candidate.sample(pyramid, &mesh);
    let mut equaliser = Equaliser::new(&samples, &candidate.record.recovery.known());
    equaliser.improve(&samples);
    let (mut round, mut last) = (0, rounds);
    while round < last && !candidate.record.recovery.is_spliced() && !judge.is_done() {
        round += 1;
        let shift_at = equaliser.shifts(&samples);
        lattice.replace(|place| {
            let (shift, weight) = shift_at(place);
            (mesh.at(place + shift).0, weight)
        });
        mesh = lattice.mesh();
        samples = candidate.sample(pyramid, &mesh);
        equaliser.improve(&samples);
        if equaliser.noise() < CLEAN_NOISE && equaliser.leakage() < CLEAN_LEAKAGE {
            last = round;
        }
        let solved = candidate.record.recovery.solved();
        let depth = if round == last {
            Depth::Thorough
        } else {
            Depth::Quick
        };
        if candidate.decode(judge, &mesh, equaliser.grid(&samples), depth) {
            return true;
        }
        if candidate.record.recovery.solved() > solved {
            last = last.max(round + 2);
        }
        equaliser.learn(&candidate.record.recovery.known());
    }
    false
}
