//! Splits a torn or pleated symbol into the flat pieces over which its lattice runs unbroken.

use std::collections::VecDeque;

use glam::{IVec2, Mat2, Vec2};

use super::phase;
use crate::order::falling;
use crate::scan::geometry::{Correspondence, Homography, pitch};
use crate::scan::image::{Pyramid, Sampler};

/// Modules between seeds, and between the nodes of a piece.
const SEED_STEP: f32 = 4.0;
const NODE_STEP: i32 = 2;

/// The least weight of the edges at a seed, and at a node.
const SEED_WEIGHT: f32 = 60.0;
const NODE_WEIGHT: f32 = 25.0;

/// How far, in modules, the edges at a node may be from where the piece's plane puts them.
const TOLERANCE: f32 = 0.15;

/// The fewest nodes of a piece, and the most pieces.
const MIN_NODES: usize = 10;
const MAX_PIECES: usize = 6;

/// A flat part of a symbol.
pub(crate) struct FlatPiece {
    /// From the modules of the whole area, to within a few of which it lies where it should.
    pub plane: Homography,
    /// The modules at which it was measured.
    pub nodes: Vec<IVec2>,
}

/// The pieces in a square of so many modules on this plane, the largest first.
pub(crate) fn pieces(
    pyramid: &Pyramid<'_>,
    area: &Homography,
    side: usize,
    contrast: f32,
) -> Vec<FlatPiece> {
    let middle = Vec2::splat(side as f32 / 2.0);
    let view = pyramid.view_spanning(pitch(area.axes(middle)), phase::EDGE_PIXELS);
    let count = (side as f32 / SEED_STEP) as usize;
    let places = (0..count * count)
        .map(|at| Vec2::new((at % count) as f32, (at / count) as f32) * SEED_STEP + 2.5);
    let mut seeds: Vec<(f32, Vec2, Homography)> = places
        .filter_map(|place| seed(view, area, place, contrast))
        .collect();
    seeds.sort_by_cached_key(|seed| falling(seed.0));

    let mut pieces: Vec<FlatPiece> = Vec::new();
    for (_, place, plane) in seeds {
        let is_near = |node: &IVec2| (node.as_vec2() + 0.5).distance(place) < SEED_STEP;
        if pieces.len() < MAX_PIECES && !pieces.iter().any(|piece| piece.nodes.iter().any(is_near))
        {
            pieces.extend(
                grow(view, plane, place.as_ivec2(), side, contrast)
                    .filter(|piece| piece.nodes.len() >= MIN_NODES),
            );
        }
    }
    pieces.sort_by_cached_key(|piece| falling(piece.nodes.len() as f32));
    pieces
}

/// The weight of the lattice at a place, the place, and the map that follows the lattice there.
fn seed(
    view: Sampler<'_>,
    area: &Homography,
    place: Vec2,
    contrast: f32,
) -> Option<(f32, Vec2, Homography)> {
    let (mut centre, mut axes, mut weight) = (area.apply(place), area.axes(place), 0.0);
    for least in [5.0, SEED_WEIGHT / 2.0, SEED_WEIGHT] {
        let shift = phase::measure(view, centre, axes, contrast);
        weight = shift.weight.min_element();
        (weight >= least && view.contains(centre)).then_some(())?;
        centre += axes * shift.offset;
        axes *= (Mat2::IDENTITY - shift.slope).inverse();
    }
    Some((weight, place, Homography::affine(place, centre, axes)))
}

/// Takes in, nearest first, the nodes whose edges lie where the plane so far says.
fn grow(
    view: Sampler<'_>,
    mut plane: Homography,
    start: IVec2,
    side: usize,
    contrast: f32,
) -> Option<FlatPiece> {
    let steps = [IVec2::X, IVec2::Y, IVec2::NEG_X, IVec2::NEG_Y];
    // The seed's own axes hold the plane until there are nodes enough.
    let held = steps.map(|step| (start + 3 * step).as_vec2() + 0.5);
    let mut pairs = held
        .map(|module| Correspondence {
            module,
            pixel: plane.apply(module),
            weight: NODE_WEIGHT,
        })
        .to_vec();
    let (mut nodes, mut visited) = (Vec::new(), vec![false; side * side]);
    let mut frontier = VecDeque::from([start]);
    let mut refit_at = 3;
    while let Some(node) = frontier.pop_front() {
        let inside = node.min_element() >= 0 && node.max_element() < side as i32;
        if !inside
            || std::mem::replace(&mut visited[node.y as usize * side + node.x as usize], true)
        {
            continue;
        }
        let module = node.as_vec2() + 0.5;
        let shift = phase::measure_rigidly(view, plane.apply(module), plane.axes(module), contrast);
        let weight = shift.weight.min_element();
        if weight >= NODE_WEIGHT && shift.offset.abs().max_element() < TOLERANCE {
            pairs.push(Correspondence {
                module,
                pixel: plane.apply(module + shift.offset),
                weight,
            });
            nodes.push(node);
            frontier.extend(
                steps
                    .into_iter()
                    .flat_map(|step| [step, step + step.perp()])
                    .map(|step| node + NODE_STEP * step),
            );
            if nodes.len() >= refit_at {
                (plane, refit_at) = (
                    Homography::fit(pairs.iter().copied())?,
                    refit_at + 1 + refit_at / 4,
                );
            }
        }
    }
    Some(FlatPiece {
        plane: Homography::fit(pairs.into_iter())?,
        nodes,
    })
}
