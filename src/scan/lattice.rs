//! Grows a mesh outward from what is known, following the module edges.
//!
//! The symbol is taken to be a plane in perspective plus a smooth bend. Each new node is foretold
//! from its measured neighbours, then moved to where the edges round it line up. Nodes with no
//! edges to see, under a blot or outside the frame, keep what was foretold.

use std::collections::BinaryHeap;

use glam::{IVec2, Mat2, USizeVec2, Vec2};

use super::homography::{Homography, Sighting, pitch};
use super::mesh::{Mesh, STEP, node_place, nodes_for};
use super::phase;
use super::pyramid::{Pyramid, View};

/// How many nodes away a measurement still counts.
const REACH: usize = 3;

/// The inverse variance, in modules, of a node placed by a finder.
const ANCHOR_WEIGHT: f32 = 120.0;

/// A node measured this surely along both axes is on the lattice.
const ON_LATTICE: f32 = 25.0;

/// How firmly the bend, and its slope from node to node, keep to zero without measurements.
const FLAT_OFFSET: f32 = 1.0;
const FLAT_SLOPE: f32 = 5.0;

/// Modules along the side of the largest symbol.
pub(super) const LARGEST_SIDE: usize = 177;

/// A patch whose lattice is tilted by more than this is measured again along that tilt.
const REMEASURE_SLOPE: f32 = 0.05;

/// The variance, in modules, of a forecast that the neighbours agree on.
const FORECAST_NOISE: f32 = 0.15;

/// The variance of a measured slope, over a node's distance, against that of the offset.
const SLOPE_NOISE: f32 = 1.5;

/// What a symbol is supposed to be printed on.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Surface {
    /// How far, in modules, it may leave its tangent from one node to the next.
    bend: f32,
    /// Whether each patch's own stretch and shear are followed.
    follows_slopes: bool,
}

impl Surface {
    /// Bottles, creases and crumpled paper.
    pub(super) const SUPPLE: Self = Self {
        bend: 0.12,
        follows_slopes: true,
    };
    /// Paper that is not quite flat, or a lens that is not quite true.
    pub(super) const STIFF: Self = Self {
        bend: 0.03,
        follows_slopes: false,
    };
    pub(super) const FLAT: Self = Self {
        bend: 0.0,
        follows_slopes: false,
    };
}

#[derive(Clone, Copy, Debug, Default)]
struct Node {
    pixel: Vec2,
    /// From the node's place on the plane to where it was seen, in modules.
    offset: Vec2,
    /// The inverse variance along each axis; zero until measured.
    weight: Vec2,
    /// The steps of one module as measured here, if they were.
    axes: Option<Mat2>,
    /// What those say of the offset's change from node to node.
    slope: Mat2,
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
    surface: Surface,
    /// The finders', in grey levels.
    contrast: f32,
}

impl Lattice {
    /// A lattice for a symbol of this size, lying on a plane.
    pub(super) fn new(
        width: usize,
        height: usize,
        plane: Homography,
        surface: Surface,
        contrast: f32,
    ) -> Self {
        let (columns, rows) = (nodes_for(width), nodes_for(height));
        Self {
            columns,
            rows,
            nodes: vec![Node::default(); columns * rows],
            plane,
            surface,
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
                Some(map.axes(centre)),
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
            self.place(at, pixel, weight, None);
        }
        self.refit();
    }

    /// The surface that the measurements describe.
    pub(super) fn mesh(&self) -> Mesh {
        Mesh::from_fn(self.columns, self.rows, |column, row| {
            let flat = self.surface == Surface::FLAT;
            let offset = if flat {
                Vec2::ZERO
            } else {
                self.forecast(row * self.columns + column).offset
            };
            self.plane.apply(node_place(column, row) + offset)
        })
    }

    pub(super) fn plane(&self) -> &Homography {
        &self.plane
    }

    /// The pixel at the middle, and a module's size there.
    pub(super) fn middle(&self) -> (Vec2, f32) {
        let place = node_place(self.columns - 1, self.rows - 1) / 2.0;
        (
            self.plane.apply(place),
            self.plane.axes(place).determinant().abs().sqrt(),
        )
    }

    pub(super) fn with_surface(&self, surface: Surface) -> Self {
        Self {
            surface,
            ..self.clone()
        }
    }

    pub(super) fn flattened_onto(&self, plane: Homography) -> Self {
        Self {
            plane,
            ..self.with_surface(Surface::FLAT)
        }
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

    /// The first module of the nodes that are on the lattice, the one past their last, and how many
    /// such nodes there are.
    pub(super) fn extent(&self) -> (USizeVec2, USizeVec2, usize) {
        let held =
            (0..self.nodes.len()).filter(|&at| self.nodes[at].weight.min_element() >= ON_LATTICE);
        held.fold(
            (USizeVec2::MAX, USizeVec2::ZERO, 0),
            |(low, high, count), at| {
                let module = USizeVec2::new(at % self.columns, at / self.columns) * STEP;
                (low.min(module), high.max(module + 1), count + 1)
            },
        )
    }

    /// The part of this size that starts at a node's module.
    pub(super) fn window(&self, first: USizeVec2, width: usize, height: usize) -> Self {
        let plane = self.plane.after(&Homography::affine(
            Vec2::ZERO,
            first.as_vec2(),
            Mat2::IDENTITY,
        ));
        let mut window = Self::new(width, height, plane, self.surface, self.contrast);
        for at in 0..window.nodes.len() {
            let (column, row) = (
                first.x / STEP + at % window.columns,
                first.y / STEP + at / window.columns,
            );
            if column < self.columns && row < self.rows {
                window.nodes[at] = self.nodes[row * self.columns + column];
            }
        }
        window
    }

    /// The lattice of a symbol that lies on this one's mesh, turned and moved by `source`.
    pub(super) fn cut(
        &self,
        mesh: &Mesh,
        width: usize,
        height: usize,
        turn: Mat2,
        source: impl Fn(Vec2) -> Vec2,
    ) -> Self {
        let plane = self
            .plane
            .after(&Homography::affine(Vec2::ZERO, source(Vec2::ZERO), turn));
        let mut cut = Self::new(width, height, plane, self.surface, self.contrast);
        for at in 0..cut.nodes.len() {
            let place = source(cut.place_of(at));
            let IVec2 { x, y } = ((place - 0.5) / STEP as f32).round().as_ivec2();
            if (x as usize) < self.columns && (y as usize) < self.rows {
                let nearest = self.nodes[y as usize * self.columns + x as usize];
                if nearest.visited {
                    let (pixel, axes) = mesh.at(place);
                    cut.place(
                        at,
                        pixel,
                        (turn.transpose() * nearest.weight).abs(),
                        Some(axes * turn),
                    );
                }
            }
        }
        cut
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

    fn place(&mut self, at: usize, pixel: Vec2, weight: Vec2, axes: Option<Mat2>) {
        self.nodes[at] = Node {
            pixel,
            weight,
            axes,
            visited: true,
            ..self.nodes[at]
        };
        self.relate(at, &self.plane.inverse());
    }

    /// Works out how a node departs from the plane.
    fn relate(&mut self, at: usize, inverse: &Homography) {
        let place = self.place_of(at);
        let node = &mut self.nodes[at];
        node.offset = inverse.apply(node.pixel) - place;
        let axes = node
            .axes
            .map_or(Mat2::IDENTITY, |axes| inverse.axes(node.pixel) * axes);
        node.slope = (axes - Mat2::IDENTITY) * STEP as f32;
        if !(node.offset.is_finite() && node.slope.is_finite()) {
            node.weight = Vec2::ZERO;
        }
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
            self.relate(at, &inverse);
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
            let drift = (self.surface.bend * step.length_squared()).powi(2);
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
            if node.axes.is_some() {
                let weight = node.weight / (SLOPE_NOISE + 2.0 * node.weight * drift);
                (xx, yy) = (xx + weight, yy + weight);
                (sum_x, sum_y) = (
                    sum_x + weight * node.slope.x_axis,
                    sum_y + weight * node.slope.y_axis,
                );
            }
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

/// The module centre nearest an expected one, its weight, and the axes there.
fn follow(view: View<'_>, centre: Vec2, axes: Mat2, contrast: f32) -> (Vec2, Vec2, Mat2) {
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
