//! Finds how a flat symbol is tilted when it is too blurred to follow patch by patch.
//!
//! Three finders leave two numbers open, which say where the fourth corner is. A blurred patch has
//! too faint a ripple to steer by, but under the right two numbers all patches add up in phase.

use std::f32::consts::TAU;

use glam::Vec2;

use super::anchors::finder_centres;
use super::phase;
use crate::order::falling;
use crate::scan::geometry::{Homography, pitch};
use crate::scan::image::Pyramid;
use crate::symbol::Version;

/// Steps of the fourth corner, in modules, and how many are taken each way.
const STEP: f32 = 0.2;
const STEPS: usize = 20;

/// How far the finders' sizes usually misplace the fourth corner, as a share of the symbol's side.
const USUAL_ERROR: f32 = 0.06;

/// The most patches along a side.
const PATCHES: usize = 14;

/// The planes near this one whose module edges line up best, the best first.
pub(crate) fn likely_planes(
    pyramid: &Pyramid<'_>,
    plane: &Homography,
    version: Version,
    count: usize,
) -> Vec<Homography> {
    const SIDE: usize = 2 * STEPS + 1;
    let centres = finder_centres(version);
    let span = centres[1].x - centres[0].x;
    let view = pyramid.view_spanning(pitch(plane.axes(centres[1])), phase::EDGE_PIXELS);
    let shift_of = |step: usize| (step as f32 - STEPS as f32) * STEP;

    let mut scores = [[0.0_f32; SIDE]; SIDE];
    let mut power = 0.0;
    let places = (2..version.width() - 1).step_by((version.width() / PATCHES).max(3));
    for (x, y) in places
        .clone()
        .flat_map(|y| places.clone().map(move |x| (x, y)))
    {
        let place = Vec2::new(x as f32, y as f32) + 0.5;
        let Vec2 { x: s, y: t } = (place - centres[0]) / span;
        let ripples = phase::ripples(view, plane.apply(place), plane.axes(place));
        // How far this patch moves along each axis for each of the two numbers.
        let movements = [
            Vec2::new(s * (1.0 - s), -s * t),
            Vec2::new(-s * t, t * (1.0 - t)),
        ];
        for (ripple, movement) in ripples.into_iter().zip(movements) {
            power += ripple.length_squared();
            let turns = |rate: f32, start: Vec2| {
                let (mut turned, step) = (
                    start.rotate(Vec2::from_angle(-TAU * rate * shift_of(0))),
                    Vec2::from_angle(-TAU * rate * STEP),
                );
                std::array::from_fn::<Vec2, SIDE, _>(|_| {
                    let current = turned;
                    turned = turned.rotate(step);
                    current
                })
            };
            let second = turns(movement.y, Vec2::X);
            let (real, imaginary) = (second.map(|turn| turn.x), second.map(|turn| turn.y));
            for (row, first) in scores.iter_mut().zip(turns(movement.x, ripple)) {
                for ((score, real), imaginary) in row.iter_mut().zip(real).zip(imaginary) {
                    *score += first.x * real - first.y * imaginary;
                }
            }
        }
    }

    let mut peaks = Vec::new();
    for a in 1..SIDE - 1 {
        for b in 1..SIDE - 1 {
            let score = scores[a][b];
            if scores[a - 1..=a + 1]
                .iter()
                .flat_map(|row| &row[b - 1..=b + 1])
                .all(|&near| near <= score)
            {
                let tilt = Vec2::new(shift_of(a), shift_of(b)) / span;
                let deviations = score / (power / 2.0 + 1e-3).sqrt();
                peaks.push((
                    deviations - 0.5 * tilt.length_squared() / USUAL_ERROR.powi(2),
                    tilt,
                ));
            }
        }
    }
    peaks.sort_by_cached_key(|peak| falling(peak.0));
    let tilted = |&(_, tilt): &(f32, Vec2)| {
        plane.after(&Homography::through(
            centres,
            centres,
            [1.0, 1.0 + tilt.x, 1.0 + tilt.y],
        ))
    };
    peaks.iter().take(count).map(tilted).collect()
}
