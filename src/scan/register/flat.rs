//! Fits one homography to the edges of a flat symbol's fixed patterns.

use glam::{IVec2, Mat2, Mat3, Vec2};

use super::anchors::{finder_centres, plane_through};
use crate::recover::ramp;
use crate::scan::detect::Finder;
use crate::scan::geometry::{Homography, LeastSquares, Mesh, node_place, nodes_for, pitch};
use crate::scan::image::{Pyramid, Sampler};
use crate::symbol::{Layout, Role, Version, alignment_lines};

/// Edges are measured on the coarsest level that gives a module this many pixels.
const EDGE_PIXELS: f32 = 3.0;

/// A pattern's edges on one side: how far out each is, how far along it is measured either way,
/// and whether it is light on the outside.
const FINDER_EDGES: [(f32, f32, bool); 2] = [(2.5, 1.5, false), (3.5, 2.5, true)];
const ALIGNMENT_EDGES: [(f32, f32, bool); 2] = [(0.5, 0.0, true), (1.5, 0.0, false)];

/// The step from its dark modules to its light ones that it must show, against the finders' contrast.
const MIN_ALIGNMENT: f32 = 0.35;

/// The step that ends the search within two modules of where it should be.
const CLEAR_ALIGNMENT: f32 = 0.6;

/// What that step is charged for each square module that the pattern lies from where it should.
const DISTANCE_COST: f32 = 0.01;

/// The weight of one clear edge in keeping to the first plane, and to ink of the right width.
const PRIOR: f32 = 0.02;

/// A plane, and how far each alignment pattern lies off it.
pub(crate) struct Flat {
    plane: Homography,
    side: f32,
    /// The centres of the patterns along either axis, and their offsets in modules row by row.
    /// Empty if there is at most one pattern, which the plane passes through.
    lines: Vec<f32>,
    offsets: Vec<Vec2>,
}

impl Flat {
    /// Registers the QR code with these finders.
    pub(crate) fn fit(pyramid: &Pyramid<'_>, finders: &[Finder; 3], version: Version) -> Self {
        let (plane, side) = (plane_through(finders, version), version.width() as f32);
        let mut fit = EdgeFit::new(pyramid, &finders[0], plane, side);
        for centre in finder_centres(version) {
            fit.measure(centre, &plane, &FINDER_EDGES);
        }
        let mut plane = fit.solve();
        let lines: Vec<f32> = alignment_lines(version)
            .map(|line| line as f32 + 0.5)
            .collect();
        let count = lines.len();
        let mut pixels = Vec::with_capacity(count * count);
        for (row, column) in (0..count).flat_map(|row| (0..count).map(move |column| (row, column)))
        {
            let place = |row: usize, column: usize| Vec2::new(lines[column], lines[row]);
            let centre = place(row, column);
            let off = |row, column| pixels[row * count + column] - plane.apply(place(row, column));
            let corner = [(0, 0), (0, count - 1), (count - 1, 0)]
                .iter()
                .position(|&at| at == (row, column));
            if let Some(corner) = corner {
                let from_finder = centre - finder_centres(version)[corner];
                pixels.push(finders[corner].centre + finders[corner].axes * from_finder);
                continue;
            }
            let expected = plane.apply(centre)
                + match (row, column) {
                    _ if count == 2 => Vec2::ZERO,
                    (0, _) => off(0, column - 1),
                    (_, 0) => off(row - 1, 0),
                    _ => off(row - 1, column) + off(row, column - 1) - off(row - 1, column - 1),
                };
            let axes = plane.axes(centre);
            let found = fit
                .find_alignment::<8, 16>(expected, axes, CLEAR_ALIGNMENT)
                .or_else(|| fit.find_alignment::<16, 24>(expected, axes, MIN_ALIGNMENT));
            pixels.push(found.map_or(expected, |pixel| {
                let shift = fit.measure(
                    centre,
                    &Homography::affine(centre, pixel, axes),
                    &ALIGNMENT_EDGES,
                );
                plane = fit.solve();
                pixel + axes * shift
            }));
        }
        let to_modules = plane.inverse();
        let offset = |(at, &pixel)| {
            to_modules.apply(pixel) - Vec2::new(lines[at % count], lines[at / count])
        };
        let offsets = if count > 2 {
            pixels.iter().enumerate().map(offset).collect()
        } else {
            Vec::new()
        };
        Self {
            plane,
            side,
            lines,
            offsets,
        }
    }

    /// The homography that holds near a place.
    pub(crate) fn near(&self, place: Vec2) -> Homography {
        if self.offsets.is_empty() {
            return self.plane;
        }
        let count = self.lines.len();
        let [(column, x), (row, y)] = place.to_array().map(|at| {
            let cell = self
                .lines
                .partition_point(|&line| line < at)
                .clamp(1, count - 1)
                - 1;
            (
                cell,
                (at - self.lines[cell]) / (self.lines[cell + 1] - self.lines[cell]),
            )
        });
        let along = |row: usize| {
            self.offsets[row * count + column].lerp(self.offsets[row * count + column + 1], x)
        };
        self.plane.after(&Homography::affine(
            Vec2::ZERO,
            along(row).lerp(along(row + 1), y),
            Mat2::IDENTITY,
        ))
    }

    /// The symbol on exactly this plane.
    pub(crate) fn on(plane: Homography, version: Version) -> Self {
        Self {
            plane,
            side: version.width() as f32,
            lines: Vec::new(),
            offsets: Vec::new(),
        }
    }

    pub(crate) fn mesh(&self) -> Mesh {
        let nodes = nodes_for(self.side as usize);
        Mesh::from_fn(nodes, nodes, |column, row| {
            self.near(node_place(column, row))
                .apply(node_place(column, row))
        })
    }

    /// Clockwise from the top left.
    pub(crate) fn corners(&self) -> [Vec2; 4] {
        [Vec2::ZERO, Vec2::X, Vec2::ONE, Vec2::Y]
            .map(|corner| self.near(corner * self.side).apply(corner * self.side))
    }
}

/// The plane of a Micro QR or rMQR symbol, from a guess that holds at its finder. The fixed patterns'
/// edges are measured a band at a time, and each band places the next.
pub(crate) fn plane_along_patterns(
    pyramid: &Pyramid<'_>,
    finder: &Finder,
    mut plane: Homography,
    version: Version,
) -> Homography {
    const BAND: usize = 6;
    let (layout, width, height) = (Layout::of(version), version.width(), version.height());
    let mut fit = EdgeFit::new(pyramid, finder, plane, width as f32);
    let is_light = |at: IVec2| {
        let (x, y) = (at.x as usize, at.y as usize);
        x >= width || y >= height || layout.role(x, y) == Role::Fixed(false)
    };
    for first in (0..width).step_by(BAND) {
        let places = (0..height).flat_map(|y| (0..width.min(first + BAND)).map(move |x| (x, y)));
        let new = places.filter(|&(x, y)| x.max(y) >= first && y < first + BAND);
        for (x, y) in new.filter(|&(x, y)| layout.role(x, y) == Role::Fixed(true)) {
            let at = IVec2::new(x as i32, y as i32);
            for outward in [IVec2::X, IVec2::Y, IVec2::NEG_X, IVec2::NEG_Y] {
                if is_light(at + outward) {
                    let outward = outward.as_vec2();
                    fit.edge(at.as_vec2() + 0.5 + 0.5 * outward, outward, true, &plane);
                }
            }
        }
        plane = fit.solve();
    }
    plane
}

/// The equations for a map from modules to where they lie on `plane`, and for the ink's spread.
struct EdgeFit<'a> {
    view: Sampler<'a>,
    plane: Homography,
    to_plane: Homography,
    /// Half the symbol's side, which is the unit of the equations.
    half: f32,
    /// Takes a step from dark to light to 1.
    per_grey: f32,
    equations: LeastSquares<9>,
}

impl<'a> EdgeFit<'a> {
    fn new(pyramid: &Pyramid<'a>, finder: &Finder, plane: Homography, side: f32) -> Self {
        let mut equations = LeastSquares::new();
        (0..9).for_each(|unknown| equations.prefer(unknown, 0.0, PRIOR));
        Self {
            view: pyramid.view_spanning(pitch(finder.axes), EDGE_PIXELS),
            plane,
            to_plane: plane.inverse(),
            half: side / 2.0,
            per_grey: if finder.inverted { -1.0 } else { 1.0 } / finder.contrast,
            equations,
        }
    }

    /// Measures the edges of a square pattern, which `guide` places to within a third of a module.
    /// Returns how far it lies from there.
    fn measure(&mut self, centre: Vec2, guide: &Homography, edges: &[(f32, f32, bool)]) -> Vec2 {
        let (mut shifts, mut weights) = (Vec2::ZERO, Vec2::splat(1e-3));
        for outward in [Vec2::X, Vec2::Y, Vec2::NEG_X, Vec2::NEG_Y] {
            for &(out, along, lighter) in edges {
                for &side in &[along, -along][usize::from(along == 0.0)..] {
                    let place = centre + outward * out + outward.perp() * side;
                    let (shift, weight) = self.edge(place, outward, lighter, guide);
                    shifts += outward * shift * weight;
                    weights += outward.abs() * weight;
                }
            }
        }
        shifts / weights
    }

    /// Measures one edge, which is `lighter` on its outside or not. Returns its shift and its weight.
    fn edge(
        &mut self,
        place: Vec2,
        outward: Vec2,
        lighter: bool,
        guide: &Homography,
    ) -> (f32, f32) {
        const STEP: f32 = 1.0 / 6.0;
        let (pixel, step) = (guide.apply(place), guide.axes(place) * outward);
        let greys = self.view.line::<8>(pixel - 3.5 * STEP * step, STEP * step);
        let (inner, outer) = (greys[0].midpoint(greys[1]), greys[6].midpoint(greys[7]));
        let sign = if lighter { 1.0 } else { -1.0 };
        let weight = ramp(sign * (outer - inner) * self.per_grey, 0.15, 0.6);
        if weight <= 0.0 || weight.is_nan() {
            return (0.0, 0.0);
        }
        let mean = greys[2..6].iter().sum::<f32>() / 4.0;
        let shift = 4.0 * STEP * (0.5 - (mean - inner) / (outer - inner)).clamp(-0.5, 0.5);
        self.add(
            place,
            self.to_plane.apply(pixel + step * shift),
            outward,
            sign,
            weight,
        );
        (shift, weight)
    }

    fn add(&mut self, place: Vec2, seen: Vec2, outward: Vec2, sign: f32, weight: f32) {
        let (Vec2 { x: u, y: v }, seen) = (place / self.half - 1.0, seen / self.half - 1.0);
        let Vec2 { x, y } = outward;
        let far = seen.dot(outward);
        let terms = [x * u, x * v, x, y * u, y * v, y, -far * u, -far * v, sign];
        self.equations.add(terms, far - (x * u + y * v), weight);
    }

    fn solve(&self) -> Homography {
        let Some([a, b, c, d, e, f, g, h, _]) = self.equations.solve() else {
            return self.plane;
        };
        let change = Mat3::from_cols_array(&[1.0 + a, d, g, b, 1.0 + e, h, c, f, 1.0]);
        self.plane
            .adjusted(change, Vec2::splat(self.half), self.half)
    }

    /// The pixel of an alignment pattern's centre, among so many half modules each way round where
    /// it was expected. `SIDE` is 8 more.
    fn find_alignment<const PLACES: usize, const SIDE: usize>(
        &self,
        pixel: Vec2,
        axes: Mat2,
        least: f32,
    ) -> Option<Vec2> {
        let half_steps = |steps: usize, middle: usize| (steps as f32 - middle as f32) / 2.0;
        let rows: [[f32; SIDE]; SIDE] = std::array::from_fn(|y| {
            let start = pixel + axes * Vec2::new(half_steps(0, SIDE / 2), half_steps(y, SIDE / 2));
            self.view
                .line(start, axes.x_axis / 2.0)
                .map(|grey| grey * self.per_grey)
        });
        let mut best = (f32::MIN, Vec2::ZERO);
        for y in 0..PLACES {
            // The darkest of the light ring, against the centre and the lightest of the dark ring.
            let mut steps = [0.0; PLACES];
            for (x, step) in steps.iter_mut().enumerate() {
                let at = |dx: usize, dy: usize| rows[y + 2 * dy][x + 2 * dx];
                let less = |a: f32, b: f32| if a < b { a } else { b };
                let light = less(
                    less(at(1, 2) + at(1, 1), at(2, 1) + at(3, 1)),
                    less(at(3, 2) + at(3, 3), at(2, 3) + at(1, 3)),
                );
                let dark = -less(
                    less(-at(0, 1) - at(0, 3), -at(1, 0) - at(3, 0)),
                    less(-at(4, 1) - at(4, 3), -at(1, 4) - at(3, 4)),
                );
                let (ring, middle) = ((light - dark) / 2.0, light / 2.0 - at(2, 2));
                *step = less(ring, 2.0 * middle) + 0.2 * middle;
            }
            for (x, step) in steps.into_iter().enumerate() {
                let shift = Vec2::new(half_steps(x, PLACES / 2), half_steps(y, PLACES / 2));
                let score = step - DISTANCE_COST * shift.length_squared();
                if score > best.0 {
                    best = (score, shift);
                }
            }
        }
        (best.0 > least).then(|| pixel + axes * best.1)
    }
}
