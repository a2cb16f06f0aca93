//! Three hits on one level that stand as a symbol's finders do. Nearly every symbol is found here.

use super::{Board, Detector, Judge, Policy, Pyramid, Site};
use crate::scan::detect::{self, FinderSet, Grade, Hit};
use crate::scan::geometry::Quad;
use crate::scan::propose::triples;
use crate::symbol::Family;

pub(in super::super) const DETECTOR: Detector = Detector {
    name: "runs",
    levels: |pyramid, _| 0..pyramid.levels().len(),
    run,
};

/// On a full sheet, so many triples of other symbols' finders may look better than a corner's own.
const PER_CORNER: usize = 12;

fn run(
    pyramid: &Pyramid,
    level: usize,
    policy: &Policy,
    board: &mut Board,
    judge: &Judge,
) -> Vec<Site> {
    let is_read = |centre, module| judge.explains(centre, module);
    let stops = || judge.is_done();
    let (pass, texture, means) = (policy.pass, &board.texture, &mut board.means);
    let hits = detect::hits(pyramid, level, pass, texture, means, is_read, stops);
    let mut sites = Vec::new();
    for grade in [Grade::Whole, Grade::Marginless] {
        let clear = hits.iter().copied().filter(|hit: &Hit| hit.grade == grade);
        if clear.clone().nth(2).is_none() || !judge.settings.may_want(Family::Qr) {
            continue;
        }
        let rough = FinderSet::rough(clear);
        for corner in (0..rough.finders.len()).take_while(|_| !stops()) {
            for triple in triples::arrangements(&rough, corner, |_| true, PER_CORNER) {
                let finders = triple.members.map(|member| rough.finders[member]);
                let outline = triples::outline(&finders);
                let has_had = |site: &Site| site.has_format && is_same(&site.outline, &outline);
                if !board.sites.iter().any(has_had) {
                    sites.push(Site {
                        finders: finders.to_vec(),
                        is_rough: true,
                        ..Site::new(outline, finders[0].inverted, -triple.cost())
                    });
                }
            }
        }
    }
    board.hits.extend(hits);
    sites
}

fn is_same(a: &Quad, b: &Quad) -> bool {
    let near = a.side() / 16.0;
    [0, 1, 3].iter().all(|&at| a.0[at].distance(b.0[at]) < near)
}
