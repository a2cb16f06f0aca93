//! How far each module's ink spreads.

use std::f32::consts::{PI, TAU};

use glam::Vec2;

use crate::scan::geometry::LeastSquares;

/// In modules.
pub(super) const REACH: usize = 5;
const SIDE: usize = 2 * REACH + 1;
const TAPS: usize = SIDE * SIDE;

/// How far a tap may change in one step: this share of itself, of its highest neighbour, and of
/// the highest tap. Blur is sparse, so taps far from all others stay at zero.
const FREEDOM: [f32; 3] = [0.25, 0.08, 0.015];

/// A blur of few parameters, in modules, from which a [`Kernel`] starts.
#[derive(Clone, Copy, Debug)]
pub(super) enum PointSpread {
    /// By its standard deviation.
    Gaussian(f32),
    /// By its radius.
    Disc(f32),
    /// By its length and angle.
    Line(f32, f32),
}

impl PointSpread {
    /// Shapes close enough together that one is near any blur of these kinds.
    pub(super) fn all() -> impl Iterator<Item = Self> {
        let gaussians = (1..12).map(|step| Self::Gaussian(0.15 * step as f32));
        let discs = (5..20).map(|step| Self::Disc(0.18 * step as f32));
        let lines = (0..11).flat_map(|step| {
            let length = 1.8 * 1.17_f32.powi(step);
            let angles = (3.5 * length) as usize;
            (0..angles).map(move |angle| Self::Line(length, PI * angle as f32 / angles as f32))
        });
        gaussians.chain(discs).chain(lines)
    }

    /// The shape, and for a round one also the other round shapes of about its size.
    pub(super) fn round_about(shape: Self) -> impl Iterator<Item = Self> {
        let deviation = match shape {
            Self::Gaussian(deviation) => Some(deviation),
            Self::Disc(radius) => Some(radius / 2.0),
            Self::Line(..) => None,
        };
        let others = deviation.into_iter().flat_map(|deviation| {
            [1.6, 1.75, 1.9, 2.05, 2.2]
                .map(|factor| Self::Disc(factor * deviation))
                .into_iter()
                .chain([Self::Gaussian(deviation)])
        });
        others.chain([shape])
    }

    pub(super) fn scaled(self, factor: f32) -> Self {
        match self {
            Self::Gaussian(deviation) => Self::Gaussian(deviation * factor),
            Self::Disc(radius) => Self::Disc(radius * factor),
            Self::Line(length, angle) => Self::Line(length * factor, angle),
        }
    }

    /// The shapes a small step away.
    pub(super) fn neighbours(self, step: f32) -> Vec<Self> {
        let mut near = vec![self.scaled(1.0 + step), self.scaled(1.0 - step)];
        if let Self::Line(length, angle) = self {
            near.extend(
                [1.0, -1.0].map(|sign| Self::Line(length, angle + sign * 4.0 * step / length)),
            );
        }
        near
    }
}

/// The ink that a dark module puts into the samples round it, row by row.
#[derive(Clone, Debug)]
pub(super) struct Kernel(pub [f32; TAPS]);

impl Kernel {
    /// The shape, with a sum of 1, as seen through square modules and the sampling's own blur.
    pub(super) fn of(shape: PointSpread) -> Self {
        const POINTS: usize = 48;
        // A sunflower's seeds fill a disc evenly.
        let sunflower = |radius: &dyn Fn(f32) -> f32, point: usize| {
            Vec2::from_angle(point as f32 * TAU * 0.381_966)
                * radius((point as f32 + 0.5) / POINTS as f32)
        };
        let mut kernel = Self([0.0; TAPS]);
        match shape {
            PointSpread::Gaussian(deviation) => kernel.splat(Vec2::ZERO, deviation),
            PointSpread::Disc(radius) => (0..POINTS).for_each(|point| {
                let place = sunflower(&|share| radius * share.sqrt(), point);
                [place, -place]
                    .into_iter()
                    .for_each(|place| kernel.splat(place, 0.0));
            }),
            PointSpread::Line(length, angle) => {
                let (line, points) = (
                    Vec2::from_angle(angle) * length,
                    (2.0 * length) as usize + 2,
                );
                (0..points).for_each(|point| {
                    kernel.splat(line * ((point as f32 + 0.5) / points as f32 - 0.5), 0.0)
                });
            }
        }
        kernel.scaled(1.0 / kernel.gain())
    }

    fn splat(&mut self, centre: Vec2, deviation: f32) {
        /// Of a module's own square, the sampling filter and a little softness, together.
        const OWN_VARIANCE: f32 = 0.25;
        let per_square = 0.5 / (deviation * deviation + OWN_VARIANCE);
        let [across, down] = centre.to_array().map(|centre| {
            std::array::from_fn::<f32, SIDE, _>(|tap| {
                let exponent = per_square * (tap as f32 - REACH as f32 - centre).powi(2);
                if exponent < 9.0 {
                    (-exponent).exp()
                } else {
                    0.0
                }
            })
        });
        for (row, down) in self.0.chunks_exact_mut(SIDE).zip(down) {
            row.iter_mut()
                .zip(across)
                .for_each(|(tap, across)| *tap += down * across);
        }
    }

    /// The ink seen where all is dark.
    pub(super) fn gain(&self) -> f32 {
        self.0.iter().sum()
    }

    pub(super) fn scaled(&self, factor: f32) -> Self {
        Self(self.0.map(|tap| tap * factor))
    }

    /// As seen when the next corner clockwise is taken for the top left.
    pub(super) fn turned(&self) -> Self {
        Self(std::array::from_fn(|at| {
            self.0[at % SIDE * SIDE + SIDE - 1 - at / SIDE]
        }))
    }

    /// Takes a Fisher scoring step, given the log-likelihood's slope at each offset and its
    /// curvature between taps at each offset from one another, both as periodic squares of `side`.
    pub(super) fn improve(&mut self, slope: &[f32], curvature: &[f32], side: usize) {
        let offset = |tap: usize| [tap % SIDE, tap / SIDE];
        let highest = self.0.iter().copied().fold(0.0, f32::max);
        let freedoms: [f32; TAPS] = std::array::from_fn(|tap| {
            let [x, y] = offset(tap).map(|at| at.saturating_sub(1)..SIDE.min(at + 2));
            let near = y.flat_map(|y| x.clone().map(move |x| y * SIDE + x));
            FREEDOM[0] * self.0[tap]
                + FREEDOM[1] * near.map(|near| self.0[near]).fold(0.0, f32::max)
                + FREEDOM[2] * highest
        });
        let between = |square: &[f32], [x, y]: [usize; 2], [from_x, from_y]: [usize; 2]| {
            let wrap = |at: usize, from: usize| {
                if at < from {
                    at + side - from
                } else {
                    at - from
                }
            };
            square[wrap(y, from_y) * side + wrap(x, from_x)]
        };
        let equations = LeastSquares::<TAPS>::from_normal(
            |a, b| {
                between(curvature, offset(a), offset(b)) * freedoms[a] * freedoms[b]
                    + f32::from(a == b)
            },
            |tap| between(slope, offset(tap), [REACH; 2]) * freedoms[tap],
        );
        for ((tap, step), freedom) in self
            .0
            .iter_mut()
            .zip(equations.solve().unwrap_or([0.0; TAPS]))
            .zip(freedoms)
        {
            *tap = (*tap + step * freedom).max(0.0);
        }
    }
}
