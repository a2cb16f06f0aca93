//! Any patch whose edges lie on a lattice: for symbols with no finder left.

use super::{Detector, Judge, Pyramid, Site, once};
use crate::scan::geometry::Quad;
use crate::scan::propose::blind::{self, Explored, Seed};

/// A symbol that is sharp enough for a lattice has a window that scores more than this.
const SHARP_SCORE: f32 = 0.0;

/// Inside the outline that the caller gave.
pub(in super::super) const IN_CORNERS: Detector = Detector {
    name: "given corners",
    levels: |_, policy| 0..usize::from(policy.effort == crate::scan::request::Effort::Fast),
    run: |pyramid, _, _, _, judge| {
        let outline = judge
            .settings
            .corners
            .map(|corners| Quad(corners).mapped(judge.onto.inverse()));
        let seeds = outline.map(|outline| blind::seeds_within(pyramid, outline.0));
        grow(pyramid, seeds.unwrap_or_default(), judge)
    },
};

/// In the middle of each blob that has lost its corners or shows a finder, where nothing else has found
/// a symbol.
pub(in super::super) const IN_BLOBS: Detector = Detector {
    name: "blobs",
    levels: |_, policy| 0..usize::from(policy.effort == crate::scan::request::Effort::Normal),
    run: |pyramid, _, policy, board, judge| {
        let is_sure = |site: &&Site| site.candidate.as_ref().is_some_and(|own| own.is_sure());
        let mut known = Vec::from_iter(board.sites.iter().filter(is_sure).map(|site| site.outline));
        let seeds = board
            .blobs
            .iter()
            .filter(|blob| {
                blob.elongation() < 1.7 && blob.fill >= policy.blob_fill && blob.score > SHARP_SCORE
            })
            .filter_map(|blob| {
                let outline = blob.outline();
                let is_new = !judge.accounts_for(&outline)
                    && !known.iter().any(|known| known.is_like(&outline));
                is_new.then(|| known.push(outline))?;
                let seed = blind::seed_in(pyramid, blob, |centre, module| {
                    judge.explains(centre, module)
                })?;
                let mut finders = board.finders.nearest(blob.centre, seed.module());
                let has_finder = finders.any(|at| {
                    board.finders.finders[at].centre.distance(blob.centre) < 0.7 * blob.side()
                });
                (has_finder || seed.lacks_corners(pyramid, blob)).then_some(seed)
            });
        grow(pyramid, seeds.collect(), judge)
    },
};

pub(in super::super) const ANYWHERE: Detector = Detector {
    name: "lattices",
    levels: once,
    run: |pyramid, _, _, _, judge| {
        let is_done = |centre, module| judge.explains(centre, module) || judge.is_done();
        grow(pyramid, blind::seeds_anywhere(pyramid, is_done), judge)
    },
};

fn grow(pyramid: &Pyramid, seeds: Vec<Seed>, judge: &Judge) -> Vec<Site> {
    let mut explored = Explored::default();
    let seeds = seeds.iter().take_while(|_| !judge.is_done());
    let proposals = seeds.flat_map(|seed| blind::proposals(pyramid, seed, &mut explored));
    proposals.map(Site::from).collect()
}
