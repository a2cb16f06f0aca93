//! Triples among the finders of all levels, measured in grey: for bends, steep angles and wear.

use super::{Board, Detector, Judge, Policy, Pyramid, Site, once};
use crate::scan::detect::FinderSet;
use crate::scan::propose::triples;
use crate::symbol::Family;

pub(in super::super) const DETECTOR: Detector = Detector {
    name: "finders",
    levels: once,
    run,
};

/// How many triples a corner may put forward.
const PER_CORNER: usize = 3;

fn run(
    pyramid: &Pyramid,
    _: usize,
    policy: &Policy,
    board: &mut Board,
    judge: &Judge,
) -> Vec<Site> {
    let (mut hits, quality) = (std::mem::take(&mut board.hits), policy.pass.min_quality);
    hits.retain(|hit| !judge.explains(hit.centre, hit.module()));
    let likely = hits.extract_if(.., |hit| {
        policy.is_exhaustive || FinderSet::is_likely(pyramid, hit)
    });
    for hit in likely.take_while(|_| !judge.is_done()) {
        board.finders.measure(pyramid, &hit, quality);
    }
    // An unlikely hit can only matter as the partner of a good finder.
    let free = board.free_finders(judge);
    hits.retain(|hit| triples::has_partner(&board.finders, hit, |finder| free[finder]));
    for hit in hits.iter().take_while(|_| !judge.is_done()) {
        board.finders.measure(pyramid, hit, quality);
    }
    // A first look measures finders along the symbol's sides, which holds where the rays fail.
    let looked_at = board.sites.iter().filter(|site| site.has_format);
    looked_at
        .flat_map(|site| &site.finders)
        .for_each(|&finder| board.finders.add(finder));
    new_triples(pyramid, policy, board, judge)
}

pub(super) fn new_triples(
    pyramid: &Pyramid,
    policy: &Policy,
    board: &mut Board,
    judge: &Judge,
) -> Vec<Site> {
    let (free, set, mut sites) = (board.free_finders(judge), &board.finders, Vec::new());
    let corners =
        (0..free.len()).filter(|&corner| free[corner] && judge.settings.may_want(Family::Qr));
    for corner in corners.take_while(|_| !judge.is_done()) {
        for triple in triples::arrangements(set, corner, |finder| free[finder], PER_CORNER) {
            let known = board
                .triples
                .entry(triple.members)
                .or_insert(Some(f32::MAX));
            if known.is_none_or(|score| score < policy.triple_score) {
                continue;
            }
            let finders = triple.members.map(|member| set.finders[member]);
            let weighed = triple.weigh(pyramid, &finders);
            *known = weighed
                .map(|(_, score)| score)
                .filter(|&score| score < policy.triple_score);
            if let Some((version, score)) = weighed.filter(|_| known.is_none()) {
                let site = Site {
                    finders: finders.to_vec(),
                    ..Site::new(triples::outline(&finders), finders[0].inverted, score)
                };
                sites.push(site.proposing(move |pyramid| {
                    Some(triples::proposal(pyramid, finders, version, score))
                }));
            }
        }
    }
    sites
}
