//! A faint third finder, where two good ones say that it should be: for glare and stains on a corner.

use super::{Board, Detector, Judge, Policy, Pyramid, Site, finders, once};
use crate::scan::propose::triples;

pub(in super::super) const DETECTOR: Detector = Detector {
    name: "pairs",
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
    let spare = board.spare_finders(judge);
    let guesses = triples::missing_thirds(&board.finders, |finder| spare[finder]);
    for guess in guesses.iter().take_while(|_| !judge.is_done()) {
        board.finders.look_near(pyramid, guess);
    }
    if board.finders.finders.len() == spare.len() {
        return Vec::new();
    }
    finders::new_triples(pyramid, policy, board, judge)
}
