//! Mid-grey squares with dark corners: for symbols whose finders blur, stripes or a style has hidden.

use super::{Board, Detector, Judge, Policy, Pyramid, Site};
use crate::recover::ramp;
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

/// The most that the two costs below ask of a symbol that is sharp enough for a lattice.
const MAX_SHARP_COST: f32 = 0.1;

/// Blocks of text and labels come in all shapes, but symbols are mostly seen about square.
const DISTORTION_COST: f32 = 0.55;

/// The sharper a symbol is, the better its finders match, and Data Matrix does not.
const SHARPNESS_COST: f32 = 0.25;

/// From this texture on there is no blur to undo. A phone's sharpening comes close to it.
const SHARP_TEXTURE: f32 = 0.95;

/// A block of text has about twice this, and a blurred symbol less than half, noise included.
const PRINT_GRAIN: f32 = 1.3;

/// Smooth dark things have less texture than any blur that can be undone leaves.
const MIN_TEXTURE: f32 = 0.12;

fn run(
    pyramid: &Pyramid,
    level: usize,
    policy: &Policy,
    board: &mut Board,
    judge: &Judge,
) -> Vec<Site> {
    let luma = pyramid.levels()[level];
    let is_large = luma.width() * luma.height() > LARGE_LEVEL.0;
    let windows = board.windows(judge, |window| {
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
            let site = site(pyramid, silhouette, blob.score, policy);
            if site.as_ref().is_some_and(|site| site.blurred.is_some()) {
                &mut board.silhouettes
            } else {
                &mut rejected
            }
            .push(silhouette);
            sites.extend(site);
        }
    }
    board.blobs.extend(blobs);
    sites
}

fn site(
    pyramid: &Pyramid,
    silhouette: Silhouette,
    window_score: f32,
    policy: &Policy,
) -> Option<Site> {
    (silhouette.texture >= MIN_TEXTURE).then_some(())?;
    let cost = DISTORTION_COST * silhouette.outline.distortion()
        + SHARPNESS_COST * ramp(silhouette.texture, 0.5, 1.0);
    let doubt = policy.doubt_cost * (-window_score).max(0.0);
    let least = policy.corner_likeness + doubt + cost.min(MAX_SHARP_COST);
    let corners = detect::corners(pyramid, &silhouette, least)?;
    let score = corners.likeness - cost - doubt;
    let is_blurred = score >= policy.corner_likeness
        && silhouette.texture < SHARP_TEXTURE
        && silhouette.grain(pyramid) < PRINT_GRAIN;
    let site = Site {
        blurred: is_blurred.then_some(corners.versions),
        ..Site::new(silhouette.outline, silhouette.inverted, score)
    };
    Some(site.proposing(move |pyramid| {
        let (finders, version, timing) = squares::triple(pyramid, &silhouette)?;
        Some(triples::proposal(pyramid, finders, version, timing))
    }))
}
