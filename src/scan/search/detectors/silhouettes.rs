//! Mid-grey squares with dark corners: for symbols whose finders blur, stripes or a style has hidden.

use super::{Board, Detector, Judge, Policy, Pyramid, Site};
use crate::scan::detect::{self, Blob, Silhouette};
use crate::scan::geometry::Quad;
use crate::scan::propose::{squares, triples};
use crate::symbol::Family;

pub(in super::super) const DETECTOR: Detector = Detector {
    name: "silhouettes",
    levels: |pyramid, _| 1..pyramid.levels().len(),
    run,
};

/// A level with more pixels than this takes too long, even at `max`, unless its windows stand out.
const LARGE_LEVEL: (usize, f32) = (800_000, -1.5);

/// Words are long and full too, so at `normal` a blob that is longer than this is measured on only
/// the coarsest level that shows it.
const NEARLY_SQUARE: f32 = 1.5;

fn run(
    pyramid: &Pyramid,
    level: usize,
    policy: &Policy,
    board: &mut Board,
    judge: &Judge,
) -> Vec<Site> {
    let luma = pyramid.levels()[level];
    let is_large = luma.width() * luma.height() > LARGE_LEVEL.0;
    let windows = board.windows(judge, &|window| {
        let least = policy.blob_scores[window.octave().min(4)];
        (level + 1..=level + 2).contains(&window.level)
            && window.score > least
            && !(is_large && window.score < LARGE_LEVEL.1)
    });
    let blobs = detect::blobs(pyramid, level, windows, || judge.is_done());
    let is_wanted = |blob: &&Blob| {
        let is_large = blob.side() / (1 << level) as f32 > policy.long_blob_side;
        let longest = if is_large {
            NEARLY_SQUARE
        } else {
            policy.blob_elongation
        };
        blob.fill >= policy.blob_fill && blob.elongation() < longest
    };
    let wanted = blobs.iter().filter(is_wanted);
    let (mut sites, mut rejected) = (Vec::new(), Vec::new());
    for blob in wanted.take_while(|_| judge.settings.may_want(Family::Qr)) {
        let is_known = |outline: &Quad| {
            let is_same = |other: &Silhouette| {
                other.inverted == blob.inverted && other.outline.is_near(outline)
            };
            judge.accounts_for(outline)
                || board.silhouettes.iter().chain(&rejected).any(is_same)
                || judge.is_done()
        };
        if let Some(silhouette) = Silhouette::of(pyramid, blob, is_known) {
            let site = site(pyramid, silhouette, policy.corner_likeness);
            match site.as_ref().is_some_and(|site| site.blurred.is_some()) {
                true => board.silhouettes.push(silhouette),
                false => rejected.push(silhouette),
            }
            sites.extend(site);
        }
    }
    board.blobs.extend(blobs);
    sites
}

fn site(pyramid: &Pyramid, silhouette: Silhouette, least: f32) -> Option<Site> {
    let (likeness, blurred) = detect::likeness(pyramid, &silhouette, least)?;
    let mut site = Site::new(silhouette.outline, silhouette.inverted, likeness);
    site.blurred = blurred;
    Some(site.proposing(move |pyramid| {
        let (finders, version, timing) = squares::triple(pyramid, &silhouette)?;
        Some(triples::proposal(pyramid, finders, version, timing))
    }))
}
