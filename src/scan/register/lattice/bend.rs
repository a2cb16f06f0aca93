//! Fits the plane to a lattice's measurements, and the bend to what the plane leaves over.

use glam::{Mat2, Vec2};

use super::{Lattice, Node};
use crate::scan::geometry::{Correspondence, Homography, STEP};

/// How many nodes away a measurement still counts.
const REACH: usize = 3;

/// The weight of a sure node.
const SURE: f32 = 60.0;

/// How firmly the bend, and its slope from node to node, keep to zero without measurements.
const FLAT_OFFSET: f32 = 1.0;
const FLAT_SLOPE: f32 = 5.0;

/// The variance of a measured slope, over a node's distance, against that of the offset.
const SLOPE_NOISE: f32 = 1.5;

/// What the neighbours say of a node.
pub(super) struct Forecast {
    pub offset: Vec2,
    /// The change of the offset for each module across and down.
    pub slope: Mat2,
    pub variance: Vec2,
}

impl Lattice {
    pub(super) fn place(&mut self, at: usize, pixel: Vec2, weight: Vec2, axes: Option<Mat2>) {
        if !self.nodes[at].visited {
            self.visited.push(at);
        }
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
    pub(super) fn refit(&mut self) {
        let mut measured = self.visited.clone();
        measured.retain(|&at| self.nodes[at].weight != Vec2::ZERO);
        let pairs = measured.iter().map(|&at| Correspondence {
            module: self.place_of(at),
            pixel: self.nodes[at].pixel,
            weight: self.nodes[at].weight.min_element(),
        });
        self.plane = Homography::fit(pairs).unwrap_or(self.plane);
        let inverse = self.plane.inverse();
        for at in measured {
            self.relate(at, &inverse);
        }
    }

    /// Fits a tilted plane to the nearby offsets, for both axes at once. A neighbour counts less
    /// the more the surface could have bent on the way to it.
    pub(super) fn forecast(&self, at: usize) -> Forecast {
        let (mut total, mut x, mut y, mut xy) =
            (Vec2::splat(FLAT_OFFSET), Vec2::ZERO, Vec2::ZERO, Vec2::ZERO);
        let (mut xx, mut yy) = (Vec2::splat(FLAT_SLOPE), Vec2::splat(FLAT_SLOPE));
        let (mut sum, mut sum_x, mut sum_y) = (Vec2::ZERO, Vec2::ZERO, Vec2::ZERO);
        // On a flexible surface, sure neighbours leave nothing for farther nodes to add.
        let sure = self
            .around(at, 1)
            .filter(|&(near, _)| self.nodes[near].weight.min_element() >= SURE)
            .count();
        let reach = match sure {
            _ if !self.surface.follows_slopes => REACH,
            ..3 => REACH,
            3..7 => 2,
            _ => 1,
        };
        for (near, step) in self.around(at, reach) {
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
}
