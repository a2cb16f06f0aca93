//! Single finders: a torn QR code's last, and the only one of a Micro QR or rMQR symbol.

use super::{Board, Detector, Judge, Policy, Pyramid, Site, once};
use crate::scan::propose::lone;
use crate::scan::register::Stiffness;
use crate::scan::request::Effort;

pub(in super::super) const DETECTOR: Detector = Detector {
    name: "lone finders",
    levels: once,
    run,
};

fn run(
    pyramid: &Pyramid,
    _: usize,
    policy: &Policy,
    board: &mut Board,
    judge: &Judge,
) -> Vec<Site> {
    let (free, spare) = (board.free_finders(judge), board.spare_finders(judge));
    let mut sites = Vec::new();
    for (index, &finder) in board.finders.finders.iter().enumerate() {
        // Where a triple has failed, its bend may still be followed from one corner.
        let is_due = spare[index] || free[index] && policy.effort > Effort::Fast;
        if !is_due
            || finder.quality < policy.lone_quality
            || finder.squareness < policy.lone_squareness
        {
            continue;
        }
        let turns = lone::turns(pyramid, &finder, policy.turn_scores);
        let is_stiff = spare[index] || policy.effort == Effort::Max;
        let stiff_turns = if is_stiff { policy.stiff_turns } else { 0 };
        let flexible = turns.iter().map(|&turn| (turn, Stiffness::FLEXIBLE));
        let stiff = turns.iter().map(|&turn| (turn, Stiffness::STIFF));
        for (turn, surface) in flexible.chain(stiff.take(stiff_turns)) {
            let (key, outline) = (
                (index, turn, surface == Stiffness::STIFF),
                lone::outline(&finder, turn),
            );
            if board.lone.insert(key) {
                let mut site = Site::new(outline, finder.inverted, finder.quality);
                site.finders.push(finder);
                sites.push(site.proposing(move |all| lone::proposal(all, &finder, turn, surface)));
            }
        }
    }
    sites
}
