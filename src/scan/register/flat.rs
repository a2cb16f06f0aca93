//! Fits one homography to the edges of a flat symbol's finders and last alignment pattern.

use glam::{Mat3, Vec2};

use super::anchors::{finder_centres, plane_through};
use crate::recover::ramp;
use crate::scan::detect::Finder;
use crate::scan::geometry::{Homography, LeastSquares, pitch};
use crate::scan::image::{Pyramid, View};
use crate::symbol::Version;

/// Edges are measured on the coarsest level that gives a module this many pixels.
const EDGE_PIXELS: f32 = 3.0;

/// A pattern's edges on one side: how far out each is, how far along it is measured either way,
/// and whether it is light on the outside.
const FINDER_EDGES: [(f32, f32, bool); 2] = [(2.5, 1.5, false), (3.5, 2.5, true)];
const ALIGNMENT_EDGES: [(f32, f32, bool); 2] = [(0.5, 0.0, true), (1.5, 0.0, false)];

/// An alignment pattern is sought this many half modules each way.
const REACH: usize = 7;

/// The step from its dark modules to its light ones that it must show, against the finders' contrast.
const MIN_ALIGNMENT: f32 = 0.35;

/// What that step is charged for each square module that the pattern lies from where it should.
const DISTANCE_COST: f32 = 0.01;

/// The weight of one clear edge in keeping to the first plane, and to ink of the right width.
const PRIOR: f32 = 0.02;

/// The plane of a QR code with these finders.
pub(crate) fn flat_plane(
    pyramid: &Pyramid<'_>,
    finders: &[Finder; 3],
    version: Version,
) -> Homography {
    let plane = plane_through(finders, version);
    let mut fit = EdgeFit {
        view: pyramid.view_spanning(pitch(finders[0].axes), EDGE_PIXELS),
        plane,
        half: version.width() as f32 / 2.0,
        per_grey: if finders[0].inverted { -1.0 } else { 1.0 } / finders[0].contrast,
        equations: LeastSquares::new(),
    };
    (0..9).for_each(|unknown| fit.equations.prefer(unknown, 0.0, PRIOR));
    for centre in finder_centres(version) {
        fit.measure(centre, &plane, &FINDER_EDGES);
    }
    let plane = fit.solve();
    if version.number() < 2 {
        return plane;
    }
    let centre = Vec2::splat(version.width() as f32 - 6.5);
    let Some(near) = fit.find_alignment(centre, &plane) else {
        return plane;
    };
    fit.measure(centre, &near, &ALIGNMENT_EDGES);
    fit.solve()
}

/// The equations for a map from modules to where they lie on `plane`, and for the ink's spread.
struct EdgeFit<'a> {
    view: View<'a>,
    plane: Homography,
    /// Half the symbol's side, which is the unit of the equations.
    half: f32,
    /// Takes a step from dark to light to 1.
    per_grey: f32,
    equations: LeastSquares<9>,
}

impl EdgeFit<'_> {
    /// Measures the edges of a square pattern, which `guide` places to within a third of a module.
    fn measure(&mut self, centre: Vec2, guide: &Homography, edges: &[(f32, f32, bool)]) {
        const STEPS: [f32; 8] = [-0.55, -0.45, -0.3, -0.1, 0.1, 0.3, 0.45, 0.55];
        let to_plane = self.plane.inverse();
        for outward in [Vec2::X, Vec2::Y, Vec2::NEG_X, Vec2::NEG_Y] {
            for &(out, along, lighter) in edges {
                for side in [along, -along] {
                    let place = centre + outward * out + outward.perp() * side;
                    let (pixel, step) = (guide.apply(place), guide.axes(place) * outward);
                    let greys = self.view.gather(
                        STEPS.map(|at| pixel.x + at * step.x),
                        STEPS.map(|at| pixel.y + at * step.y),
                    );
                    let (inner, outer) = (greys[0].midpoint(greys[1]), greys[6].midpoint(greys[7]));
                    let sign = if lighter { 1.0 } else { -1.0 };
                    let weight = ramp(sign * (outer - inner) * self.per_grey, 0.15, 0.6);
                    if weight > 0.0 {
                        let mean = greys[2..6].iter().sum::<f32>() / 4.0;
                        let shift = 0.8 * (0.5 - (mean - inner) / (outer - inner)).clamp(-0.5, 0.5);
                        let seen = to_plane.apply(pixel + step * shift);
                        self.add(place, seen, outward, sign, weight);
                    }
                }
            }
        }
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

    /// The plane moved so that an alignment pattern lies at `centre`.
    fn find_alignment(&self, centre: Vec2, plane: &Homography) -> Option<Homography> {
        const PLACES: usize = 2 * REACH + 1;
        const SIDE: usize = PLACES + 8;
        let (pixel, axes) = (plane.apply(centre), plane.axes(centre));
        let half_steps = |steps: usize, middle: usize| (steps as f32 - middle as f32) / 2.0;
        let rows: [[f32; SIDE + 1]; SIDE] = std::array::from_fn(|y| {
            let start = pixel + axes * Vec2::new(half_steps(0, SIDE / 2), half_steps(y, SIDE / 2));
            self.view
                .line(start, axes.x_axis / 2.0)
                .map(|grey| grey * self.per_grey)
        });
        let mut best = (f32::MIN, Vec2::ZERO);
        for y in 0..PLACES {
            // The darkest of the light ring, against the centre and the lightest of the dark ring.
            let mut steps = [0.0; PLACES + 1];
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
            for (x, step) in steps.into_iter().enumerate().take(PLACES) {
                let shift = Vec2::new(half_steps(x, REACH), half_steps(y, REACH));
                let score = step - DISTANCE_COST * shift.length_squared();
                if score > best.0 {
                    best = (score, shift);
                }
            }
        }
        (best.0 > MIN_ALIGNMENT).then(|| Homography::affine(centre, pixel + axes * best.1, axes))
    }
}
