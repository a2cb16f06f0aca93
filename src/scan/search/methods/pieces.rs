//! Puts a torn or pleated symbol back together from its flat pieces.

use glam::Vec2;

use super::{Judge, Method, Policy, Pyramid, Record, Site};
use crate::recover::Depth;
use crate::scan::geometry::{Homography, Quad};
use crate::scan::propose::jigsaw;
use crate::scan::register;
use crate::symbol::Family;

pub(in super::super) const METHOD: Method = Method {
    name: "pieces",
    cost: 150,
    suits: |site, _| {
        site.candidate.as_ref().is_some_and(|own| {
            !site.finders.is_empty()
                && own.is_sure()
                && own.proposal.lattice.locked_share() >= PART_LOCK
                && own.proposal.version.width() <= WIDEST
        })
    },
    run,
};

/// A lattice that is locked at this share of its nodes has followed at least one piece.
const PART_LOCK: f32 = 0.25;

/// Pieces are sought in a square this much wider than the symbol seemed, for symbols up to this wide.
const MARGIN: usize = 32;
const WIDEST: usize = 77;

fn run(pyramid: &Pyramid, site: &mut Site, _: &Policy, judge: &mut Judge) -> bool {
    let is_wanted = judge.settings.may_want(Family::Qr);
    let Some(candidate) = site.candidate.as_ref().filter(|_| is_wanted) else {
        return false;
    };
    let (side, finder) = (candidate.proposal.version.width() + MARGIN, site.finders[0]);
    let area = Homography::affine(
        Vec2::splat(side as f32 / 2.0),
        site.outline.centre(),
        finder.axes,
    );
    let pieces = register::pieces(pyramid, &area, side, finder.contrast);
    if pieces.len() < 2 {
        return false;
    }
    let assemblies = jigsaw::assemblies(pyramid, &pieces, side, site.inverted);
    assemblies.into_iter().any(|whole| {
        let mut record = Record::new(whole.version, site.inverted);
        let outline = Quad(whole.corners);
        let is_read = judge.decode(&mut record, whole.grid, outline, Depth::Thorough);
        site.records
            .extend((record.recovery.solved() > 0).then_some(record));
        is_read
    })
}
