//! Measures a finder in grey: its centre, its axes, and how much of it is there.

use std::f32::consts::{FRAC_PI_4, TAU};
use std::sync::LazyLock;

use glam::{Mat2, Vec2};

use super::cross_check::{Grade, Hit};
use crate::recover::ramp;
use crate::scan::geometry::{LeastSquares, pitch};
use crate::scan::image::Sampler;
use crate::scan::image::kernels::vectorised;

const RAYS: usize = 24;

/// Samples along a ray, and how many fall in one unit of the finder's mean radius, which is 1.12
/// modules for a square finder.
const SAMPLES: usize = 28;
const PER_UNIT: f32 = 5.0;

/// A square's log radius swings by this much four times round, about a mean this far above its side's.
const SQUARE_SWING: f32 = 0.139;
const SQUARE_MEAN: f32 = 0.110;

/// A ray whose log radius misses the fitted outline by this much counts half.
const RAY_TOLERANCE: f32 = 0.07;

/// The share of a ray's contrast that must remain between the gap and the ring, however blurred.
const MIN_RING_DEPTH: f32 = 0.07;

/// The quality that a round finder needs above a square one.
const ROUND_PREMIUM: f32 = 0.3;

/// Misses are judged as if so many more rays had been cast, since the first few may be unlucky.
const MISS_ALLOWANCE: f32 = 2.5;

/// What a ray is worth if the ring's outer edge is missing from it.
const PART_RAY: f32 = 0.6;

/// The shares of the contrast by which a likely finder's gap is lighter than its ring and its core,
/// in so many of eight directions; one more if its runs left a doubt.
const LIKELY_RING: f32 = 0.05;
const LIKELY_GAP: f32 = 0.2;
const LIKELY_WAYS: usize = 6;

/// The quality of a finder that was measured along its axes only.
const AXIAL_QUALITY: f32 = 0.75;

/// The pattern in three corners of a QR code.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Finder {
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

/// A level of the picture as the rays see it.
#[derive(Clone, Copy)]
pub(crate) struct Lens<'a> {
    pub view: Sampler<'a>,
    /// Whether to blur over about a module, which joins the dots of a dotted finder.
    pub soft: bool,
}

impl Lens<'_> {
    #[inline]
    fn profile(&self, start: Vec2, step: Vec2) -> [f32; SAMPLES] {
        if !self.soft {
            return self.view.line(start, step);
        }
        let mut profile = [0.0; SAMPLES];
        for corner in [step + step.perp(), step - step.perp()]
            .into_iter()
            .flat_map(|corner| [corner, -corner])
        {
            let line = self.view.line::<SAMPLES>(start + 1.1 * corner, step);
            profile
                .iter_mut()
                .zip(line)
                .for_each(|(grey, part)| *grey += part / 4.0);
        }
        profile
    }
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
    pub(crate) fn fit(
        lens: Lens<'_>,
        mut centre: Vec2,
        mut shape: Mat2,
        inverted: bool,
        min_quality: f32,
    ) -> Option<Self> {
        const ROUNDS: usize = 4;
        for round in 1..=ROUNDS {
            let rays = cast_rays(lens, centre, shape, inverted, min_quality)?;
            let ([size, dx, dy, wide, skew, corner_x, corner_y], quality) = fit_outline(&rays)?;
            let change = [size, dx, dy, wide, skew]
                .iter()
                .fold(0.0_f32, |most, term| most.max(term.abs()));
            let corners = Vec2::new(corner_x, corner_y);
            let squareness = (corners.length() / SQUARE_SWING).min(1.0);
            // Letters and rivets are round too, so a round finder must be nearer to whole.
            let needed = min_quality + ROUND_PREMIUM * (1.0 - ramp(squareness, 0.2, 0.45));
            if quality < (1.0 - change) * needed || change > 0.6 {
                return None;
            }
            centre += shape * Vec2::new(dx, dy) * 2.5;
            shape *= Mat2::from_cols_array(&[1.0 + wide, skew, skew, 1.0 - wide]) * size.exp();
            if change < 0.06 || round == ROUNDS {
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
                return (quality >= needed && pitch(finder.axes) > 0.6).then_some(finder);
            }
        }
        None
    }

    /// A hit taken at its word. Its axes may point anywhere, and its contrast is not known.
    pub(crate) fn rough(hit: &Hit) -> Self {
        Self {
            centre: hit.centre,
            axes: hit.shape * (-SQUARE_MEAN * 1.5).exp(),
            inverted: hit.inverted,
            quality: 1.0,
            squareness: 0.0,
            contrast: 0.0,
        }
    }

    /// Whether a hit shows a gap and a ring in most of the directions that its runs did not take.
    /// This costs a small part of a fit, and few false hits pass it.
    pub(crate) fn is_likely(view: Sampler<'_>, hit: &Hit) -> bool {
        const WAYS: usize = 8;
        // The core, then the gap and the ring beside a square's side, then those towards its corner.
        const RADII: [f32; 5] = [0.6, 1.75, 2.65, 2.2, 3.3];
        const TURNS: [Vec2; 2] = [Vec2::new(0.924, 0.383), Vec2::new(0.383, 0.924)];
        let (mut xs, mut ys) = ([0.0; 5 * WAYS], [0.0; 5 * WAYS]);
        for way in 0..WAYS {
            let quarter = [Vec2::X, Vec2::Y, Vec2::NEG_X, Vec2::NEG_Y][way / 2];
            let step = hit.shape * quarter.rotate(TURNS[way % 2]);
            for (part, radius) in RADII.into_iter().enumerate() {
                (xs[part * WAYS + way], ys[part * WAYS + way]) =
                    (hit.centre + step * radius).into();
            }
        }
        let sign = if hit.inverted { -1.0 } else { 1.0 };
        let greys = vectorised!(view.gather(xs, ys)).map(|grey| sign * grey);
        let core = greys[..WAYS].iter().sum::<f32>() / WAYS as f32;
        let contrast = greys.iter().fold(f32::MIN, |high, &grey| high.max(grey)) - core;
        let shows = |gap: usize| {
            greys[gap] - greys[gap + WAYS] > LIKELY_RING * contrast
                && greys[gap] - core > LIKELY_GAP * contrast
        };
        (0..WAYS)
            .filter(|way| shows(WAYS + way) || shows(3 * WAYS + way))
            .count()
            >= LIKELY_WAYS + usize::from(hit.grade == Grade::Doubtful)
    }

    /// Measures a rough finder with four rays, given the directions of its sides.
    pub(crate) fn along(&self, view: Sampler<'_>, sides: [Vec2; 2]) -> Option<Self> {
        let mut axes = sides.map(|side| side / (self.axes.inverse() * side).length());
        let (mut centre, mut contrast) = (self.centre, 0.0);
        let sign = if self.inverted { -1.0 } else { 1.0 };
        for axis in &mut axes {
            let [ahead, behind] = [*axis, -*axis].map(|step| {
                trace(
                    &view
                        .line::<SAMPLES>(centre, step / PER_UNIT)
                        .map(|grey| sign * grey),
                )
            });
            let (ahead, behind) = (ahead?, behind?);
            contrast += (ahead.contrast + behind.contrast) / 4.0;
            // With the outer edge on one side only, the two would measure different radii.
            let [ahead, behind] = [ahead, behind].map(|ray| ray.inner_unit);
            centre += *axis * (ahead - behind);
            *axis *= ahead.midpoint(behind);
        }
        Some(Self {
            centre,
            axes: Mat2::from_cols(axes[0], axes[1]),
            quality: AXIAL_QUALITY,
            squareness: 1.0,
            contrast,
            ..*self
        })
    }

    /// The side in pixels of a square with a module's area.
    pub(crate) fn module(&self) -> f32 {
        self.axes.determinant().abs().sqrt()
    }

    /// Where a point lies from the centre, in this finder's modules.
    pub(crate) fn locate(&self, point: Vec2) -> Vec2 {
        self.axes.inverse() * (point - self.centre)
    }
}

#[derive(Clone, Copy)]
struct Ray {
    /// Of the outline's distance over what the ellipse foretold.
    log_radius: f32,
    /// That ratio by the two inner edges alone.
    inner_unit: f32,
    contrast: f32,
    /// Whether the ring's outer edge was where it should be.
    whole: bool,
}

impl Ray {
    fn worth(self) -> f32 {
        if self.whole { 1.0 } else { PART_RAY }
    }
}

/// `None` as soon as too many rays have missed.
fn cast_rays(
    lens: Lens<'_>,
    centre: Vec2,
    shape: Mat2,
    inverted: bool,
    min_quality: f32,
) -> Option<[Option<Ray>; RAYS]> {
    let (mut rays, mut misses) = ([None; RAYS], 0.0);
    for turn in 0..RAYS {
        // A stride that spreads the first few rays all round.
        let index = turn * 7 % RAYS;
        let [_, x, y, ..] = HARMONICS[index];
        let mut profile = lens.profile(centre, shape * Vec2::new(x, y) / PER_UNIT);
        if inverted {
            profile.iter_mut().for_each(|grey| *grey = -*grey);
        }
        // A ring that ends at the picture's edge is as whole as it can be.
        let cropped = !lens.view.contains(centre + shape * Vec2::new(x, y) * 4.3);
        rays[index] = trace(&profile).map(|ray| Ray {
            whole: ray.whole || cropped,
            ..ray
        });
        misses += 1.0 - rays[index].map_or(0.0, Ray::worth);
        if misses > (1.0 - min_quality) * (MISS_ALLOWANCE + 0.8 * turn as f32) {
            return None;
        }
    }
    Some(rays)
}

/// Finds the centre's edge and both edges of the ring in the greys along a ray.
fn trace(profile: &[f32; SAMPLES]) -> Option<Ray> {
    let core = (profile[0] + profile[2] + profile[4]) / 3.0;

    // Blur can leave the ring a mere dip, so the deepest dip nearby sets what counts as a turn.
    let larger = |a: f32, b: f32| if a > b { a } else { b };
    let (high, dip) = profile[5..19]
        .iter()
        .fold((core, 0.0), |(high, dip), &grey| {
            (larger(high, grey), larger(dip, high - grey))
        });
    let contrast = high - core;
    let turn = (0.25 * contrast).min(0.5 * dip);
    let next_extreme = |from: usize, sign: f32| {
        let mut best = from;
        for at in from + 1..SAMPLES {
            if sign * profile[at] > sign * profile[best] {
                best = at;
            } else if sign * (profile[best] - profile[at]) > turn {
                break;
            }
        }
        best
    };
    let gap = next_extreme(
        (4..16).find(|&at| profile[at] > core + 0.3 * contrast)?,
        1.0,
    );
    let ring = next_extreme(gap, -1.0);
    let beyond = next_extreme(ring, 1.0);
    let depth = profile[gap] - profile[ring];
    if depth <= MIN_RING_DEPTH * contrast || profile[gap] - core <= 0.5 * depth {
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
        inner_unit: (inner + middle) / 4.0 / PER_UNIT,
        contrast,
        whole: outer.is_some(),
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
    let votes = rays
        .iter()
        .zip(weights)
        .map(|(ray, weight)| weight * ray.map_or(0.0, Ray::worth));
    Some((outline, votes.sum::<f32>() / RAYS as f32))
}
