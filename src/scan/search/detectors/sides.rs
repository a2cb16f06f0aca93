//! Two finders in line with each other: for symbols that are too bent or slipped to make a triple.

use super::{Board, Detector, Judge, Policy, Pyramid, Site, once};
use crate::scan::geometry::Quad;
use crate::scan::propose::triples;

pub(in super::super) const DETECTOR: Detector = Detector {
    name: "sides",
    levels: once,
    run,
};

fn run(_: &Pyramid, _: usize, policy: &Policy, board: &mut Board, judge: &Judge) -> Vec<Site> {
    let free = board.free_finders(judge);
    let mut sides = triples::sides(&board.finders, policy.lone_quality, |finder| free[finder]);
    sides.retain(|&(side, _)| board.sides.insert(side));
    let site = |(side, misfit): ([usize; 2], f32)| {
        let [a, b] = side.map(|finder| board.finders.finders[finder]);
        let across = (b.centre - a.centre).perp() / 2.0;
        let outline = Quad([
            a.centre - across,
            b.centre - across,
            b.centre + across,
            a.centre + across,
        ]);
        Site {
            finders: vec![a, b],
            ..Site::new(outline, a.inverted, -misfit)
        }
    };
    sides.into_iter().map(site).collect()
}
