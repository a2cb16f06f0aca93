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
        if !is_due || finder.quality < policy.lone_quality {
            continue;
        }
        let turns = lone::turns(pyramid, &finder, policy.turn_scores);
        let stiff_turns = if spare[index] || policy.effort == Effort::Max {
            policy.stiff_turns
        } else {
            0
        };
        for (surface, count) in [
            (Stiffness::FLEXIBLE, turns.len()),
            (Stiffness::STIFF, stiff_turns),
        ] {
            for &turn in turns.iter().take(count) {
                if board
                    .lone
                    .insert((index, turn, surface == Stiffness::STIFF))
                {
                    let site = Site {
                        finders: vec![finder],
                        ..Site::new(
                            lone::outline(&finder, turn),
                            finder.inverted,
                            finder.quality,
                        )
                    };
                    sites.push(
                        site.proposing(move |pyramid| {
                            lone::proposal(pyramid, &finder, turn, surface)
                        }),
                    );
                }
            }
        }
    }
    sites
}
