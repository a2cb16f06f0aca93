//! Measures a finder in grey: its centre, its axes, and how much of it is there.

use std::f32::consts::{FRAC_PI_4, TAU};
use std::sync::LazyLock;

use glam::{Mat2, Vec2};

use super::fitting::LeastSquares;
use super::homography::pitch;
use super::pyramid::View;

const RAYS: usize = 24;

/// Samples along a ray, and how many fall in one unit of the finder's mean radius, which is 1.12
/// modules for a square finder.
const SAMPLES: usize = 27;
const PER_UNIT: f32 = 5.0;

/// A square's log radius swings by this much four times round, about a mean this far above its side's.
const SQUARE_SWING: f32 = 0.139;
const SQUARE_MEAN: f32 = 0.110;

/// A ray whose log radius misses the fitted outline by this much counts half.
const RAY_TOLERANCE: f32 = 0.07;

/// The share of a ray's contrast that must remain between the gap and the ring, however blurred.
const MIN_RING_DEPTH: f32 = 0.07;

/// The share of rays that must agree for a finder to be kept.
const MIN_QUALITY: f32 = 0.42;

/// The pattern in three corners of a QR code.
#[derive(Clone, Copy, Debug)]
pub(super) struct Finder {
    pub centre: Vec2,
    /// One module along each side, turning as the picture's axes do.
    pub axes: Mat2,
    pub inverted: bool,
    /// From 0 to 1: the share of its outline that is in place.
    pub quality: f32,
    /// 0 if round, so that the axes may point anywhere; 1 if its corners are sharp.
    pub squareness: f32,
    /// In grey levels.
    pub contrast: f32,
}

/// For each ray, the harmonics that describe an outline: size, shift, stretch and corners.
static HARMONICS: LazyLock<[[f32; 7]; RAYS]> = LazyLock::new(|| {
    std::array::from_fn(|ray| {
        let [a, b, c] =
            [1.0, 2.0, 4.0].map(|times| Vec2::from_angle(times * TAU * ray as f32 / RAYS as f32));
        [1.0, a.x, a.y, b.x, b.y, c.x, c.y]
    })
});

impl Finder {
    /// Fits a finder from a rough centre and an ellipse through the ring round its central module.
    pub(super) fn fit(
        view: View<'_>,
        mut centre: Vec2,
        mut shape: Mat2,
        inverted: bool,
    ) -> Option<Self> {
        const ROUNDS: usize = 4;
        for round in 1..=ROUNDS {
            let rays = cast_rays(view, centre, shape, inverted)?;
            let ([size, dx, dy, wide, skew, corner_x, corner_y], quality) = fit_outline(&rays)?;
            let change = [size, dx, dy, wide, skew]
                .iter()
                .fold(0.0_f32, |most, term| most.max(term.abs()));
            if quality < 0.75 * MIN_QUALITY || change > 0.6 {
                return None;
            }
            centre += shape * Vec2::new(dx, dy) * 2.5;
            shape *= Mat2::from_cols_array(&[1.0 + wide, skew, skew, 1.0 - wide]) * size.exp();
            if change < 0.06 || round == ROUNDS {
                let corners = Vec2::new(corner_x, corner_y);
                let squareness = (corners.length() / SQUARE_SWING).min(1.0);
                let turn = Mat2::from_angle(corners.to_angle() / 4.0 - FRAC_PI_4);
                let contrasts = rays.iter().flatten().map(|ray| ray.contrast);
                let finder = Self {
                    centre,
                    axes: shape * turn * (-SQUARE_MEAN * (1.25 * squareness).min(1.0)).exp(),
                    inverted,
                    quality,
                    squareness,
                    contrast: contrasts.clone().sum::<f32>() / contrasts.count() as f32,
                };
                return (quality >= MIN_QUALITY && pitch(finder.axes) > 0.6).then_some(finder);
            }
        }
        None
    }

    /// The side in pixels of a square with a module's area.
    pub(super) fn module(&self) -> f32 {
        self.axes.determinant().abs().sqrt()
    }

    /// Where a point lies from the centre, in this finder's modules.
    pub(super) fn locate(&self, point: Vec2) -> Vec2 {
        self.axes.inverse() * (point - self.centre)
    }
}

#[derive(Clone, Copy)]
struct Ray {
    /// Of the outline's distance over what the ellipse foretold.
    log_radius: f32,
    contrast: f32,
}

/// `None` as soon as too many rays have missed.
fn cast_rays(
    view: View<'_>,
    centre: Vec2,
    shape: Mat2,
    inverted: bool,
) -> Option<[Option<Ray>; RAYS]> {
    let (mut rays, mut misses) = ([None; RAYS], 0);
    for turn in 0..RAYS {
        // A stride that spreads the first few rays all round.
        let index = turn * 7 % RAYS;
        let [_, x, y, ..] = HARMONICS[index];
        let mut profile = [0.0; SAMPLES];
        view.line(centre, shape * Vec2::new(x, y) / PER_UNIT, &mut profile);
        if inverted {
            profile = profile.map(|grey| -grey);
        }
        rays[index] = trace(&profile);
        misses += usize::from(rays[index].is_none());
        if misses > 5 + turn / 3 {
            return None;
        }
    }
    Some(rays)
}

/// Finds the centre's edge and both edges of the ring in the greys along a ray.
fn trace(profile: &[f32; SAMPLES]) -> Option<Ray> {
    let extreme = |from: usize, to: usize, sign: f32| {
        let range = from + 1..to.min(SAMPLES);
        range.fold(from, |best, at| {
            if sign * profile[at] > sign * profile[best] {
                at
            } else {
                best
            }
        })
    };
    let gap = extreme(7, 14, 1.0);
    let ring = extreme(gap, gap + 9, -1.0);
    // The ring's far side may be what was found, if the finder is smaller than was thought.
    let beyond = extreme(ring, ring + 8, 1.0);
    let core = (profile[0] + profile[2] + profile[4]) / 3.0;
    let contrast = profile[gap].max(profile[beyond]) - core.min(profile[ring]);
    let depth = profile[gap] - profile[ring];
    if depth <= MIN_RING_DEPTH * contrast
        || profile[gap] - core <= (0.2 * contrast).max(0.5 * depth)
    {
        return None;
    }

    let between = |before: usize, grey: f32| {
        before as f32 + (grey - profile[before]) / (profile[before + 1] - profile[before])
    };
    let half = |a: f32, b: f32| (a + b) / 2.0;
    let grey = half(core, profile[gap]);
    let inner = between((0..gap).rfind(|&at| profile[at] < grey)?, grey);
    let grey = half(profile[gap], profile[ring]);
    let middle = between((gap..ring).find(|&at| profile[at + 1] < grey)?, grey);
    if !(0.4..0.88).contains(&(inner / middle)) {
        return None;
    }
    let grey = half(profile[ring], profile[beyond]);
    let outer = (ring..beyond)
        .find(|&at| profile[at + 1] > grey)
        .map(|at| between(at, grey));
    let outer = outer.filter(|outer| {
        profile[beyond] - profile[ring] > 0.4 * depth && (1.1..1.75).contains(&(outer / middle))
    });
    // Blur and spreading ink move these edges in ways that cancel in these sums.
    let unit = match outer {
        Some(outer) => (inner + 2.0 * middle + outer) / 10.0,
        None => (inner + middle) / 4.0,
    };
    Some(Ray {
        log_radius: (unit / PER_UNIT).ln(),
        contrast,
    })
}

/// The outline's harmonics, and the share of rays that agree with them.
fn fit_outline(rays: &[Option<Ray>; RAYS]) -> Option<([f32; 7], f32)> {
    let mut weights = rays.map(|ray| f32::from(ray.is_some()));
    let mut outline = [0.0; 7];
    for _ in 0..3 {
        let mut equations = LeastSquares::new();
        (1..7).for_each(|term| equations.prefer(term, 0.0, 0.3));
        for ((ray, terms), weight) in rays.iter().zip(&*HARMONICS).zip(weights) {
            equations.add(*terms, ray.map_or(0.0, |ray| ray.log_radius), weight);
        }
        outline = equations.solve()?;
        for ((ray, terms), weight) in rays.iter().zip(&*HARMONICS).zip(&mut weights) {
            if let Some(ray) = ray {
                let fitted: f32 = terms
                    .iter()
                    .zip(outline)
                    .map(|(term, factor)| term * factor)
                    .sum();
                *weight = 1.0 / (1.0 + ((ray.log_radius - fitted) / RAY_TOLERANCE).powi(4));
            }
        }
    }
    Some((outline, weights.iter().sum::<f32>() / RAYS as f32))
}
