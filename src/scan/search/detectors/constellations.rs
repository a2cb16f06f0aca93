//! Three weak matches with a finder at once: for art, in which the finders have dissolved.

use super::{Board, Detector, Judge, Policy, Pyramid, Site, once};
use crate::scan::detect::{self, Window};
use crate::scan::propose::upright;
use crate::symbol::Family;

pub(in super::super) const DETECTOR: Detector = Detector {
    name: "constellations",
    levels: once,
    run,
};

/// Art fills its picture: the shorter side is at most so many modules.
const ART_MODULES: f32 = 64.0;

fn run(
    pyramid: &Pyramid,
    _: usize,
    policy: &Policy,
    board: &mut Board,
    judge: &Judge,
) -> Vec<Site> {
    let is_art = |window: &Window| {
        window.module() * ART_MODULES >= 1.3 * pyramid.size().min_element()
            && window.score > policy.art_score
    };
    if !judge.settings.may_want(Family::Qr) || board.windows(judge, &is_art).is_empty() {
        return Vec::new();
    }
    let least = policy
        .dissolved_module
        .max(pyramid.size().min_element() / ART_MODULES);
    let is_read = |centre, module| judge.explains(centre, module);
    let all = detect::constellations(pyramid, least, is_read);
    let best = all.iter().take(policy.constellations);
    let proposals = best.filter_map(|constellation| upright::proposal(pyramid, constellation));
    proposals.map(Site::from).collect()
}
