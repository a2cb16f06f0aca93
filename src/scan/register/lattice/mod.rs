//! Measurements of where a symbol's modules lie, a node every four modules.
//!
//! The symbol is taken to be a plane in perspective plus a smooth bend.

mod bend;
mod growth;

use glam::{IVec2, Mat2, USizeVec2, Vec2};

use crate::scan::geometry::{Homography, Mesh, STEP, node_place, nodes_for};

/// The inverse variance, in modules, of a node placed by a finder.
const ANCHOR_WEIGHT: f32 = 120.0;

/// A node measured this surely along both axes is on the lattice.
const ON_LATTICE: f32 = 25.0;

/// Modules along the side of the largest symbol.
pub(crate) const LARGEST_SIDE: usize = 177;

/// What a symbol is supposed to be printed on.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Stiffness {
    /// How far, in modules, it may leave its tangent from one node to the next.
    bend: f32,
    /// Whether each patch's own stretch and shear are followed.
    follows_slopes: bool,
}

impl Stiffness {
    /// Bottles, creases and crumpled paper.
    pub(crate) const FLEXIBLE: Self = Self {
        bend: 0.12,
        follows_slopes: true,
    };
    /// Paper that is not quite flat, or a lens that is not quite true.
    pub(crate) const STIFF: Self = Self {
        bend: 0.03,
        follows_slopes: false,
    };
    /// Not bent at all.
    pub(crate) const FLAT: Self = Self {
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

#[derive(Clone, Debug)]
pub(crate) struct Lattice {
    columns: usize,
    rows: usize,
    nodes: Vec<Node>,
    /// The positions of the visited nodes, which in a lattice of unknown extent are few.
    visited: Vec<usize>,
    plane: Homography,
    surface: Stiffness,
    /// The finders', in grey levels.
    contrast: f32,
}

impl Lattice {
    /// A lattice for a symbol of this size, lying on a plane.
    pub(crate) fn new(
        width: usize,
        height: usize,
        plane: Homography,
        surface: Stiffness,
        contrast: f32,
    ) -> Self {
        let (columns, rows) = (nodes_for(width), nodes_for(height));
        Self {
            columns,
            rows,
            nodes: vec![Node::default(); columns * rows],
            visited: Vec::new(),
            plane,
            surface,
            contrast,
        }
    }

    /// Pins the nodes inside the finder with this centre to where its own map puts them.
    pub(crate) fn anchor(&mut self, centre: Vec2, map: &Homography) {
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

    /// Replaces all measurements by a pixel and inverse variances for each node.
    pub(crate) fn replace(&mut self, measurement: impl Fn(Vec2) -> (Vec2, Vec2)) {
        for at in 0..self.nodes.len() {
            let (pixel, weight) = measurement(self.place_of(at));
            self.place(at, pixel, weight, None);
        }
        self.refit();
    }

    /// The surface that the measurements describe.
    pub(crate) fn mesh(&self) -> Mesh {
        Mesh::from_fn(self.columns, self.rows, |column, row| {
            let flat = self.surface == Stiffness::FLAT;
            let offset = if flat {
                Vec2::ZERO
            } else {
                self.forecast(row * self.columns + column).offset
            };
            self.plane.apply(node_place(column, row) + offset)
        })
    }

    pub(crate) fn plane(&self) -> &Homography {
        &self.plane
    }

    pub(crate) fn flattened_onto(&self, plane: Homography) -> Self {
        Self {
            plane,
            surface: Stiffness::FLAT,
            ..self.clone()
        }
    }

    /// Whether the node nearest a module is on the lattice.
    pub(crate) fn is_locked(&self, x: usize, y: usize) -> bool {
        let (column, row) = ((x + STEP / 2) / STEP, (y + STEP / 2) / STEP);
        column < self.columns
            && row < self.rows
            && self.nodes[row * self.columns + column].weight.min_element() >= ON_LATTICE
    }

    /// The share of the nodes that are on the lattice, finders aside.
    pub(crate) fn locked_share(&self) -> f32 {
        let free = self.nodes.iter().filter(|node| !node.anchor);
        let held = free
            .clone()
            .filter(|node| node.weight.min_element() >= ON_LATTICE);
        held.count() as f32 / free.count().max(1) as f32
    }

    /// The first module of the nodes that are on the lattice, the one past their last, and how many
    /// such nodes there are.
    pub(crate) fn extent(&self) -> (USizeVec2, USizeVec2, usize) {
        let held = self
            .visited
            .iter()
            .copied()
            .filter(|&at| self.nodes[at].weight.min_element() >= ON_LATTICE);
        held.fold(
            (USizeVec2::MAX, USizeVec2::ZERO, 0),
            |(low, high, count), at| {
                let module = USizeVec2::new(at % self.columns, at / self.columns) * STEP;
                (low.min(module), high.max(module + 1), count + 1)
            },
        )
    }

    /// The part of this size that starts at a node's module.
    pub(crate) fn window(&self, first: USizeVec2, width: usize, height: usize) -> Self {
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
                window
                    .visited
                    .extend(window.nodes[at].visited.then_some(at));
            }
        }
        window
    }

    /// The lattice of a symbol that lies on this one's mesh, turned and moved by `source`.
    pub(crate) fn cut(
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
