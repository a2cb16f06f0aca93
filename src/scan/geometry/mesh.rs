//! Where each module of a symbol lies in the picture.

use glam::{Mat2, Vec2};

use super::homography::{Correspondence, Homography, pitch};

/// A corner within this many modules of the plane is taken to lie on it.
const FLAT_TOLERANCE: f32 = 0.6;

/// Modules from one node to the next. The side of a QR code is one more than a multiple of this.
pub(crate) const STEP: usize = 4;

/// The pixels of every fourth module's centre, starting with the first's.
#[derive(Clone, Debug)]
pub(crate) struct Mesh {
    pub columns: usize,
    pub rows: usize,
    pub points: Vec<Vec2>,
}

/// The nodes that span so many modules.
pub(crate) fn nodes_for(modules: usize) -> usize {
    (modules - 1).div_ceil(STEP) + 1
}

/// A node's place in module coordinates.
pub(crate) fn node_place(column: usize, row: usize) -> Vec2 {
    Vec2::new(column as f32, row as f32) * STEP as f32 + 0.5
}

impl Mesh {
    pub(crate) fn from_fn(
        columns: usize,
        rows: usize,
        point: impl Fn(usize, usize) -> Vec2,
    ) -> Self {
        let points = (0..rows * columns).map(|at| point(at % columns, at / columns));
        Self {
            columns,
            rows,
            points: points.collect(),
        }
    }

    /// For a symbol of this size that lies on a plane.
    pub(crate) fn flat(plane: &Homography, width: usize, height: usize) -> Self {
        Self::from_fn(nodes_for(width), nodes_for(height), |column, row| {
            plane.apply(node_place(column, row))
        })
    }

    /// The pixel of a place, and the steps of one module there. Outside, the border cells go on.
    #[inline]
    pub(crate) fn at(&self, place: Vec2) -> (Vec2, Mat2) {
        let node = (place - 0.5) / STEP as f32;
        let column = (node.x as u32 as usize).min(self.columns - 2);
        let row = (node.y as u32 as usize).min(self.rows - 2);
        let within = node - Vec2::new(column as u32 as f32, row as u32 as f32);
        let cell = &self.points[row * self.columns + column..][..self.columns + 2];
        let (upper, lower) = (
            cell[1] - cell[0],
            cell[self.columns + 1] - cell[self.columns],
        );
        let top = cell[0] + upper * within.x;
        let down = cell[self.columns] + lower * within.x - top;
        let across = upper + (lower - upper) * within.y;
        (
            top + down * within.y,
            Mat2::from_cols(across / STEP as f32, down / STEP as f32),
        )
    }

    /// The `x`s and `y`s of the places at steps of one module to the right from `first`.
    #[inline]
    pub(crate) fn row(&self, first: Vec2, xs: &mut [f32], ys: &mut [f32]) {
        let (mut pixel, mut step) = (Vec2::ZERO, Vec2::ZERO);
        for (i, (x, y)) in xs.iter_mut().zip(ys).enumerate() {
            // Within a cell, the row is a straight line.
            let place = first + Vec2::X * i as f32;
            if i == 0 || place.x as i32 % STEP as i32 == 0 {
                let (start, axes) = self.at(place);
                (pixel, step) = (start, axes.x_axis);
            }
            (*x, *y) = pixel.into();
            pixel += step;
        }
    }

    /// Clockwise from the top left, for a symbol of this size.
    pub(crate) fn corners(&self, width: usize, height: usize) -> [Vec2; 4] {
        let size = Vec2::new(width as f32, height as f32);
        let places = [Vec2::ZERO, Vec2::X, Vec2::ONE, Vec2::Y].map(|corner| corner * size);
        let pairs = self
            .points
            .iter()
            .enumerate()
            .map(|(at, &pixel)| Correspondence {
                module: node_place(at % self.columns, at / self.columns),
                pixel,
                weight: 100.0,
            });
        // Nodes on the border are the least sure, so a flat symbol's corners come from all nodes.
        let tolerance = FLAT_TOLERANCE * pitch(self.middle_axes());
        let plane = Homography::fit(pairs);
        places.map(|place| {
            let bent = self.at(place).0;
            let flat = plane.map(|plane| plane.apply(place));
            flat.filter(|flat| flat.distance(bent) < tolerance)
                .unwrap_or(bent)
        })
    }

    pub(crate) fn middle_axes(&self) -> Mat2 {
        self.at(node_place(self.columns / 2, self.rows / 2)).1
    }
}
