//! The filtered views that a picture earns, each of which is searched like any other.

use glam::{Affine2, Vec2};

use super::board::Board;
use super::judge::Judge;
use super::policy::Policy;
use crate::scan::detect::{self, Blob};
use crate::scan::geometry::Quad;
use crate::scan::image::{Enhancement, Pyramid};
use crate::scan::report::Cause;
use crate::scan::request::Effort;

/// A plate is filtered on the coarsest level that gives its side this many pixels.
const SIDE_PIXELS: f32 = 130.0;

/// What is enlarged with a window, in tiles, and with an unread symbol, in shares of its size.
const TINY_REACH: usize = 4;
const SURROUND: f32 = 0.25;

/// The whole picture is filtered on the finest level with at most so many pixels.
const WHOLE_PIXELS: usize = 700_000;

/// Each with its level, and its outline on that level.
pub(super) fn views(
    pyramid: &Pyramid<'_>,
    board: &Board,
    judge: &Judge<'_>,
    effort: Effort,
) -> Vec<(Enhancement, usize, Quad)> {
    let (policy, whole) = (
        Policy::of(effort),
        Quad::between(Vec2::ZERO, pyramid.size()),
    );
    if effort == Effort::Fast || judge.reads.fill(&whole.mapped(judge.onto)) {
        return Vec::new();
    }
    let (levels, mut views) = (pyramid.levels(), Vec::<(Enhancement, usize, Quad)>::new());
    let is_open = |blob: &&Blob| !judge.reads.reach_into(&blob.outline().mapped(judge.onto));
    for plate in board.blobs.iter().filter(is_open) {
        let level = ((plate.side() / SIDE_PIXELS) as usize).max(1).ilog2() as usize;
        // It may lie in any turn.
        let reach = 0.72 * plate.side();
        let outline = Quad::between(plate.centre - reach, plate.centre + reach);
        if !views.iter().any(|view| view.2.is_like(&outline)) && plate.is_dented_plate(pyramid) {
            views.push((Enhancement::Relief, level, outline));
        }
    }
    let mut tiny = board.windows(judge, &|window| {
        window.octave() == 0 && window.score > policy.tiny_score
    });
    let areas = detect::areas(pyramid, 0, &mut tiny, TINY_REACH).into_iter();
    let busy = areas.map(|area| (area.low.as_vec2(), area.high.as_vec2()));
    // A wallpaper of finders is full of places without a format word.
    let unread = judge.report.unread.iter();
    let unread = unread.filter(|own| own.cause() != Cause::NoFormat);
    let outlines = unread.map(|own| Quad::from(own.corners()).mapped(judge.onto.inverse()));
    let widened =
        |(low, high): (Vec2, Vec2)| (low.lerp(high, -SURROUND), high.lerp(low, -SURROUND));
    for (low, high) in outlines.map(|own| widened(own.bounds())).chain(busy) {
        let outline = Quad::between(low, high);
        let is_had = |view: &(Enhancement, usize, Quad)| {
            view.0 == Enhancement::Enlarge && view.2.is_like(&outline)
        };
        if (high - low).max_element() <= policy.tiny_side && !views.iter().any(is_had) {
            views.push((Enhancement::Enlarge, 0, outline));
        }
    }
    let fine = levels.partition_point(|level| level.width() * level.height() > WHOLE_PIXELS);
    if effort == Effort::Max || pyramid.is_noisy(fine) {
        views.push((Enhancement::Denoise, fine, whole));
    }
    if effort == Effort::Max {
        views.extend([
            (Enhancement::Relief, fine, whole),
            (Enhancement::Relief, fine + 1, whole),
        ]);
    }
    views.retain(|view| view.1 < levels.len());
    let shrunk = |level: usize| Affine2::from_scale(Vec2::splat(1.0 / (1 << level) as f32));
    views
        .into_iter()
        .map(|(filter, level, outline)| (filter, level, outline.mapped(shrunk(level))))
        .collect()
}
