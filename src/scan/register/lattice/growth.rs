//! Grows a lattice outward from what is known, following the module edges.
//!
//! Each new node is foretold from its measured neighbours, then moved to where the edges round it
//! line up. Nodes with no edges to see, under a blot or outside the frame, keep what was foretold.

use std::collections::BinaryHeap;

use glam::{Mat2, Vec2};

use super::{ANCHOR_WEIGHT, Lattice, ON_LATTICE};
use crate::scan::geometry::pitch;
use crate::scan::image::{Pyramid, Sampler};
use crate::scan::register::phase;

/// A patch whose lattice is tilted by more than this is measured again along that tilt.
const REMEASURE_SLOPE: f32 = 0.05;

/// The variance, in modules, of a forecast that the neighbours agree on.
const FORECAST_NOISE: f32 = 0.15;

impl Lattice {
    /// Measures the nodes not yet visited, the best supported first, going at most `max_gap` nodes
    /// beyond the last that was on the lattice.
    pub(crate) fn grow(&mut self, pyramid: &Pyramid<'_>, max_gap: u8) {
        let mut support = vec![0_u32; self.nodes.len()];
        let mut gaps = vec![u8::MAX; self.nodes.len()];
        let mut frontier = BinaryHeap::new();
        let mut pending = self.visited.clone();
        pending.iter().for_each(|&at| gaps[at] = 0);
        let (mut measured, mut refit_at) = (0, 0);
        loop {
            for at in pending.drain(..) {
                let sureness = self.nodes[at].weight.min_element();
                if sureness >= ON_LATTICE {
                    gaps[at] = 0;
                }
                measured += usize::from(sureness > 0.0);
                for (near, step) in self
                    .around(at, 1)
                    .filter(|&(near, _)| !self.nodes[near].visited)
                {
                    support[near] +=
                        1 + (sureness.min(ANCHOR_WEIGHT) / step.length_squared()) as u32;
                    gaps[near] = gaps[near].min(gaps[at].saturating_add(1));
                    if gaps[near] <= max_gap {
                        frontier.push((support[near], std::cmp::Reverse(near)));
                    }
                }
            }
            if measured >= refit_at {
                self.refit();
                refit_at = measured + 2 + measured / 2;
            }
            let Some((_, std::cmp::Reverse(at))) = frontier.pop() else {
                return self.refit();
            };
            if !self.nodes[at].visited {
                self.measure(pyramid, at);
                pending.push(at);
            }
        }
    }

    /// Measures every visited node again, now that it has neighbours on all sides.
    pub(crate) fn relax(&mut self, pyramid: &Pyramid<'_>) {
        for at in 0..self.nodes.len() {
            if self.nodes[at].visited && !self.nodes[at].anchor {
                self.nodes[at].weight = Vec2::ZERO;
                self.measure(pyramid, at);
            }
        }
        self.refit();
    }

    fn measure(&mut self, pyramid: &Pyramid<'_>, at: usize) {
        let forecast = self.forecast(at);
        let expected = self.place_of(at) + forecast.offset;
        let centre = self.plane.apply(expected);
        let axes = self.plane.axes(expected) * (Mat2::IDENTITY + forecast.slope);
        if !pyramid.contains(centre) || !axes.is_finite() || pitch(axes) < 0.5 {
            return self.place(at, centre, Vec2::ZERO, None);
        }
        let view = pyramid.view_spanning(pitch(axes), phase::EDGE_PIXELS);
        let (pixel, weight, seen_axes) = if self.surface.follows_slopes {
            let (pixel, weight, seen_axes) = follow(view, centre, axes, self.contrast);
            (pixel, weight, Some(seen_axes))
        } else {
            let shift = phase::measure_rigidly(view, centre, axes, self.contrast);
            (centre + axes * shift.offset, shift.weight, None)
        };
        // A shift far beyond what the neighbours allow is more likely a scratch than a bend.
        let moved = axes.inverse() * (pixel - centre);
        let surprise = moved * moved / (4.0 * forecast.variance + FORECAST_NOISE);
        self.place(
            at,
            pixel,
            weight / (1.0 + 4.0 * surprise * surprise),
            seen_axes,
        );
    }
}

/// The module centre nearest an expected one, its weight, and the axes there.
fn follow(view: Sampler<'_>, centre: Vec2, axes: Mat2, contrast: f32) -> (Vec2, Vec2, Mat2) {
    let sureness = |shift: &phase::Shift| shift.weight / (shift.weight + ON_LATTICE);
    let outcome = |centre: Vec2, axes: Mat2, shift: phase::Shift| {
        let slope = Mat2::from_diagonal(sureness(&shift)) * shift.slope;
        (
            centre + axes * shift.offset,
            shift.weight,
            axes * (Mat2::IDENTITY - slope).inverse(),
        )
    };
    let first = phase::measure(view, centre, axes, contrast);
    let tilt = first
        .slope
        .to_cols_array()
        .iter()
        .fold(0.0_f32, |most, slope| most.max(slope.abs()));
    if tilt > REMEASURE_SLOPE && first.weight.max_element() > 5.0 {
        let nearer = centre + axes * (first.offset * sureness(&first));
        let tilted = axes * (Mat2::IDENTITY - first.slope * 0.8).inverse();
        let second = phase::measure(view, nearer, tilted, contrast);
        if second.weight.element_sum() > first.weight.element_sum() {
            return outcome(nearer, tilted, second);
        }
    }
    outcome(centre, axes, first)
}
