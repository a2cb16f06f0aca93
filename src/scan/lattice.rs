//! Grows a mesh outward from what is known, following the module edges.
//!
//! The symbol is taken to be a plane in perspective plus a smooth bend. Each new node is foretold
//! from its measured neighbours, then moved to where the edges round it line up. Nodes with no
//! edges to see, under a blot or outside the frame, keep what was foretold.

use std::collections::BinaryHeap;

use glam::{Mat2, Vec2};

use super::homography::{Homography, Sighting, pitch};
use super::mesh::{Mesh, STEP, node_place, nodes_for};
use super::phase;
use super::pyramid::Pyramid;

/// How many nodes away a measurement still counts.
const REACH: usize = 3;

/// The inverse variance, in modules, of a node placed by a finder.
const ANCHOR_WEIGHT: f32 = 120.0;

/// A node measured this surely along both axes is on the lattice.
const ON_LATTICE: f32 = 25.0;

/// How firmly the bend, and its slope from node to node, keep to zero without measurements.
const FLAT_OFFSET: f32 = 1.0;
const FLAT_SLOPE: f32 = 5.0;

/// Edges are measured on the coarsest level that gives a module this many pixels.
const EDGE_PIXELS: f32 = 2.4;

/// How far, in modules, a surface may leave its tangent from one node to the next.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Bend(pub f32);

#[derive(Clone, Copy, Debug, Default)]
struct Node {
    pixel: Vec2,
    /// From the node's place on the plane to where it was seen, in modules.
    offset: Vec2,
    /// The inverse variance along each axis; zero until measured.
    weight: Vec2,
    anchor: bool,
    visited: bool,
}

/// What the neighbours say of a node.
struct Forecast {
    offset: Vec2,
    /// The change of the offset for each module across and down.
    slope: Mat2,
    variance: Vec2,
}

#[derive(Clone, Debug)]
pub(super) struct Lattice {
    columns: usize,
    rows: usize,
    nodes: Vec<Node>,
    plane: Homography,
    pub bend: Bend,
    /// The finders', in grey levels.
    contrast: f32,
}

impl Lattice {
    /// A lattice for a symbol of this size, lying on a plane.
    pub(super) fn new(
        width: usize,
        height: usize,
        plane: Homography,
        bend: Bend,
        contrast: f32,
    ) -> Self {
        let (columns, rows) = (nodes_for(width), nodes_for(height));
        Self {
            columns,
            rows,
            nodes: vec![Node::default(); columns * rows],
            plane,
            bend,
            contrast,
        }
    }

    /// Pins the nodes inside the finder with this centre to where its own map puts them.
    pub(super) fn anchor(&mut self, centre: Vec2, map: &Homography) {
        let first = ((centre - 3.5) / STEP as f32).ceil();
        for (column, row) in [(0, 0), (1, 0), (0, 1), (1, 1)] {
            let (column, row) = (first.x as usize + column, first.y as usize + row);
            let at = row * self.columns + column;
            self.place(
                at,
                map.apply(node_place(column, row)),
                Vec2::splat(ANCHOR_WEIGHT),
            );
            self.nodes[at].anchor = true;
        }
    }

    /// Measures the nodes not yet visited, the best supported first, going at most `max_gap` nodes
    /// beyond the last that was on the lattice.
    pub(super) fn grow(&mut self, pyramid: &Pyramid<'_>, max_gap: u8) {
        let mut support = vec![0_u32; self.nodes.len()];
        let mut gaps = vec![u8::MAX; self.nodes.len()];
        let mut frontier = BinaryHeap::new();
        let mut pending: Vec<usize> = (0..self.nodes.len())
            .filter(|&at| self.nodes[at].visited)
            .collect();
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
    pub(super) fn relax(&mut self, pyramid: &Pyramid<'_>) {
        for at in 0..self.nodes.len() {
            if self.nodes[at].visited && !self.nodes[at].anchor {
                self.nodes[at].weight = Vec2::ZERO;
                self.measure(pyramid, at);
            }
        }
        self.refit();
    }

    /// Replaces all measurements by a pixel and inverse variances for each node.
    pub(super) fn replace(&mut self, sighting: impl Fn(Vec2) -> (Vec2, Vec2)) {
        for at in 0..self.nodes.len() {
            let (pixel, weight) = sighting(self.place_of(at));
            self.place(at, pixel, weight);
        }
        self.refit();
    }

    /// The bent surface.
    pub(super) fn mesh(&self) -> Mesh {
        Mesh::from_fn(self.columns, self.rows, |column, row| {
            let forecast = self.forecast(row * self.columns + column);
            self.plane.apply(node_place(column, row) + forecast.offset)
        })
    }

    /// The plane alone.
    pub(super) fn flat_mesh(&self) -> Mesh {
        Mesh::from_fn(self.columns, self.rows, |column, row| {
            self.plane.apply(node_place(column, row))
        })
    }

    /// Whether the node nearest a module is on the lattice.
    pub(super) fn holds(&self, x: usize, y: usize) -> bool {
        let (column, row) = ((x + STEP / 2) / STEP, (y + STEP / 2) / STEP);
        column < self.columns
            && row < self.rows
            && self.nodes[row * self.columns + column].weight.min_element() >= ON_LATTICE
    }

    /// The share of the nodes that are on the lattice, finders aside.
    pub(super) fn hold(&self) -> f32 {
        let free = self.nodes.iter().filter(|node| !node.anchor);
        let held = free
            .clone()
            .filter(|node| node.weight.min_element() >= ON_LATTICE);
        held.count() as f32 / free.count().max(1) as f32
    }

    /// The modules across and down to the last nodes that are on the lattice, and how many are.
    pub(super) fn extent(&self) -> (usize, usize, usize) {
        let held =
            (0..self.nodes.len()).filter(|&at| self.nodes[at].weight.min_element() >= ON_LATTICE);
        held.fold((0, 0, 0), |(width, height, count), at| {
            let (x, y) = (at % self.columns * STEP + 1, at / self.columns * STEP + 1);
            (width.max(x), height.max(y), count + 1)
        })
    }

    /// The lattice of a symbol of this size, whose node at (column, row) is this one's at `source`.
    pub(super) fn cut(
        &self,
        width: usize,
        height: usize,
        source: impl Fn(usize, usize) -> (usize, usize),
    ) -> Self {
        let mut cut = Self::new(width, height, self.plane, self.bend, self.contrast);
        for at in 0..cut.nodes.len() {
            let (column, row) = source(at % cut.columns, at / cut.columns);
            if column < self.columns && row < self.rows {
                cut.nodes[at] = self.nodes[row * self.columns + column];
            }
        }
        if source(0, 0).1 != source(1, 0).1 {
            cut.nodes
                .iter_mut()
                .for_each(|node| node.weight = Vec2::new(node.weight.y, node.weight.x));
        }
        cut.refit();
        cut
    }

    fn measure(&mut self, pyramid: &Pyramid<'_>, at: usize) {
        let forecast = self.forecast(at);
        let expected = self.place_of(at) + forecast.offset;
        let centre = self.plane.apply(expected);
        let axes = self.plane.axes(expected) * (Mat2::IDENTITY + forecast.slope);
        if !pyramid.contains(centre) || !axes.is_finite() || pitch(axes) < 0.5 {
            return self.place(at, centre, Vec2::ZERO);
        }
        let view = pyramid.view_spanning(pitch(axes), EDGE_PIXELS);
        let shift = phase::measure(view, centre, axes, self.contrast);
        // A shift far beyond what the neighbours allow is more likely a scratch than a bend.
        let surprise = shift.offset * shift.offset / (4.0 * forecast.variance + 0.03);
        self.place(
            at,
            centre + axes * shift.offset,
            shift.weight / (1.0 + surprise * surprise * 4.0),
        );
    }

    fn place(&mut self, at: usize, pixel: Vec2, weight: Vec2) {
        let offset = self.plane.inverse().apply(pixel) - self.place_of(at);
        let (offset, weight) = if offset.is_finite() {
            (offset, weight)
        } else {
            (Vec2::ZERO, Vec2::ZERO)
        };
        self.nodes[at] = Node {
            pixel,
            offset,
            weight,
            visited: true,
            ..self.nodes[at]
        };
    }

    /// Fits the plane to all measurements, leaving the bend as what remains.
    fn refit(&mut self) {
        let measured: Vec<usize> = (0..self.nodes.len())
            .filter(|&at| self.nodes[at].weight != Vec2::ZERO)
            .collect();
        let sightings = measured.iter().map(|&at| Sighting {
            module: self.place_of(at),
            pixel: self.nodes[at].pixel,
            weight: self.nodes[at].weight.min_element(),
        });
        self.plane = Homography::fit(sightings).unwrap_or(self.plane);
        let inverse = self.plane.inverse();
        for at in measured {
            self.nodes[at].offset = inverse.apply(self.nodes[at].pixel) - self.place_of(at);
        }
    }

    /// Fits a tilted plane to the nearby offsets, for both axes at once. A neighbour counts less
    /// the more the surface could have bent on the way to it.
    fn forecast(&self, at: usize) -> Forecast {
        let (mut total, mut x, mut y, mut xy) =
            (Vec2::splat(FLAT_OFFSET), Vec2::ZERO, Vec2::ZERO, Vec2::ZERO);
        let (mut xx, mut yy) = (Vec2::splat(FLAT_SLOPE), Vec2::splat(FLAT_SLOPE));
        let (mut sum, mut sum_x, mut sum_y) = (Vec2::ZERO, Vec2::ZERO, Vec2::ZERO);
        for (near, step) in self.around(at, REACH) {
            let node = &self.nodes[near];
            if node.weight == Vec2::ZERO {
                continue;
            }
            let drift = (self.bend.0 * step.length_squared()).powi(2);
            let weight = node.weight / (1.0 + node.weight * drift);
            let (along_x, along_y) = (weight * step.x, weight * step.y);
            (total, x, y) = (total + weight, x + along_x, y + along_y);
            (xx, xy, yy) = (
                xx + along_x * step.x,
                xy + along_x * step.y,
                yy + along_y * step.y,
            );
            sum += weight * node.offset;
            (sum_x, sum_y) = (sum_x + along_x * node.offset, sum_y + along_y * node.offset);
        }
        // Eliminate the two slopes, solve for the offset, and put it back.
        let determinant = xx * yy - xy * xy;
        let slopes = |a: Vec2, b: Vec2| {
            (
                (a * yy - b * xy) / determinant,
                (b * xx - a * xy) / determinant,
            )
        };
        let (lean_x, lean_y) = slopes(x, y);
        let variance = 1.0 / (total - lean_x * x - lean_y * y).max(Vec2::splat(FLAT_OFFSET));
        let offset = (sum - lean_x * sum_x - lean_y * sum_y) * variance;
        let (across, down) = slopes(sum_x - x * offset, sum_y - y * offset);
        Forecast {
            offset,
            slope: Mat2::from_cols(across / STEP as f32, down / STEP as f32),
            variance,
        }
    }

    /// The nodes within reach, the node itself included, each with the step to it.
    #[inline]
    fn around(&self, at: usize, reach: usize) -> impl Iterator<Item = (usize, Vec2)> + use<> {
        let (columns, column, row) = (self.columns, at % self.columns, at / self.columns);
        let span = move |middle: usize, end: usize| {
            middle.saturating_sub(reach)..end.min(middle + reach + 1)
        };
        span(row, self.rows).flat_map(move |y| {
            span(column, columns).map(move |x| {
                (
                    y * columns + x,
                    Vec2::new(
                        (x as i32 - column as i32) as f32,
                        (y as i32 - row as i32) as f32,
                    ),
                )
            })
        })
    }

    fn place_of(&self, at: usize) -> Vec2 {
        node_place(at % self.columns, at / self.columns)
    }
}
