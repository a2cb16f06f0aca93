//! Measures how far the module edges in a patch lie from where they were expected.
//!
//! Whatever the data, the energy of the grey changes along a row peaks once a module, on the grid
//! lines. The phase of that ripple is the shift, and rows agree on it only where there is a lattice.

use std::f32::consts::{PI, TAU};
use std::sync::LazyLock;

use glam::{Mat2, Vec2, Vec4, Vec4Swizzles};

use crate::recover::ramp;
use crate::scan::image::Sampler;

/// Four samples a module over eight modules, in this many rows.
const SPAN: usize = 32;
const ROWS: usize = 5;

/// A differencing filter that passes half a cycle a module, where all the timing information is,
/// and stops whole cycles, where dots and gaps between modules would mislead.
const TAPS: [f32; 3] = [0.65, 0.75, 0.35];

/// The inverse variance, in modules, of a shift on which all rows agree.
const FULL_WEIGHT: f32 = 300.0;

/// Agreement among the rows that unrelated texture often reaches.
const CHANCE_AGREEMENT: f32 = 0.55;

/// Ripple, against the finder's contrast, that counts as none and as plenty.
const RIPPLE: (f32, f32) = (0.02, 0.15);

/// A Hann window over the span.
static WINDOW: LazyLock<[f32; SPAN]> =
    LazyLock::new(|| std::array::from_fn(|i| (PI * i as f32 / SPAN as f32).sin().powi(2)));

/// The Hann window's variance, in square modules.
const WINDOW_VARIANCE: f32 = 2.09;

/// The most that the shift is followed changing from one module to the next.
const MAX_SLOPE: f32 = 0.2;

/// Any rows agree better once a slope is fitted to them; this takes that back.
const SLOPE_PENALTY: f32 = 5.0;

/// Edges are measured on the coarsest level that gives a module this many pixels.
pub(crate) const EDGE_PIXELS: f32 = 2.4;

/// Where the true module centre lies from the expected one, along each axis in modules.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Shift {
    pub offset: Vec2,
    /// The change of the offset for each module across and down.
    pub slope: Mat2,
    /// Inverse variances of the offset.
    pub weight: Vec2,
}

/// The shift along one axis.
struct Ripple {
    offset: f32,
    /// The change of the offset for each module forward, and for each row sideways.
    stretch: f32,
    shear: f32,
    weight: f32,
}

/// Measures the shift, and with it how the lattice is stretched and sheared.
pub(crate) fn measure(view: Sampler<'_>, centre: Vec2, axes: Mat2, contrast: f32) -> Shift {
    let x = along(&rows(view, centre, axes.x_axis, axes.y_axis), contrast);
    let y = along(&rows(view, centre, axes.y_axis, axes.x_axis), contrast);
    Shift {
        offset: Vec2::new(x.offset, y.offset),
        slope: Mat2::from_cols_array(&[x.stretch, y.shear, x.shear, y.stretch]),
        weight: Vec2::new(x.weight, y.weight),
    }
}

/// Measures the shift alone, trusting the axes. Blur disturbs this far less.
pub(crate) fn measure_rigidly(view: Sampler<'_>, centre: Vec2, axes: Mat2, contrast: f32) -> Shift {
    let [x, y] =
        [(axes.x_axis, axes.y_axis), (axes.y_axis, axes.x_axis)].map(|(forward, sideways)| {
            let ripples = rows(view, centre, forward, sideways).map(|[ripple, _]| ripple);
            let (sum, lengths) = (
                ripples.iter().sum::<Vec2>(),
                ripples.iter().map(|ripple| ripple.length()).sum::<f32>(),
            );
            (
                sum.to_angle() / TAU,
                weight(sum.length() / (lengths + 1e-3), sum, contrast),
            )
        });
    Shift {
        offset: Vec2::new(x.0, y.0),
        slope: Mat2::ZERO,
        weight: Vec2::new(x.1, y.1),
    }
}

/// The ripple along each axis as a complex number, whose angle is the shift in turns.
pub(crate) fn ripples(view: Sampler<'_>, centre: Vec2, axes: Mat2) -> [Vec2; 2] {
    [(axes.x_axis, axes.y_axis), (axes.y_axis, axes.x_axis)].map(|(forward, sideways)| {
        rows(view, centre, forward, sideways)
            .iter()
            .map(|row| row[0])
            .sum()
    })
}

fn weight(agreement: f32, sum: Vec2, contrast: f32) -> f32 {
    let strength = ramp(sum.length() / (ROWS as f32 * contrast), RIPPLE.0, RIPPLE.1);
    FULL_WEIGHT * ramp(agreement, CHANCE_AGREEMENT, 1.0).powi(2) * strength
}

fn rows(view: Sampler<'_>, centre: Vec2, forward: Vec2, sideways: Vec2) -> [[Vec2; 2]; ROWS] {
    std::array::from_fn(|row| {
        row_ripple(
            view,
            centre + sideways * (row as f32 - (ROWS / 2) as f32),
            forward,
        )
    })
}

fn along(rows: &[[Vec2; 2]; ROWS], contrast: f32) -> Ripple {
    // As complex numbers: the turn from row to row is the shear, which is taken out before summing.
    let turn: Vec2 = rows
        .windows(2)
        .map(|pair| pair[1][0].rotate(conjugate(pair[0][0])))
        .sum();
    let shear = (turn.to_angle() / TAU).clamp(-MAX_SLOPE, MAX_SLOPE);
    let step = Vec2::from_angle(TAU * shear);
    let mut untwist = step.rotate(step);
    let (mut sum, mut moment, mut lengths) = (Vec2::ZERO, Vec2::ZERO, 1e-3);
    for &[ripple, row_moment] in rows {
        (sum, moment) = (
            sum + ripple.rotate(untwist),
            moment + row_moment.rotate(untwist),
        );
        lengths += ripple.length();
        untwist = untwist.rotate(conjugate(step));
    }
    // The moment's real part tells where the edges were, and its imaginary part the stretch.
    let moment = moment.rotate(conjugate(sum)) / (sum.length_squared() + 1e-3);
    let stretch = (moment.y / (TAU * WINDOW_VARIANCE)).clamp(-MAX_SLOPE, MAX_SLOPE);
    let agreement = sum.length() / lengths - SLOPE_PENALTY * (shear * shear + stretch * stretch);
    Ripple {
        offset: sum.to_angle() / TAU - stretch * moment.x.clamp(-2.0, 2.0),
        stretch,
        shear,
        weight: weight(agreement, sum, contrast),
    }
}

/// One row's ripple as a complex number, and its first moment along the row.
#[inline]
fn row_ripple(view: Sampler<'_>, centre: Vec2, forward: Vec2) -> [Vec2; 2] {
    const REACH: usize = TAPS.len();
    let window = &*WINDOW;
    let greys = view.line::<{ SPAN + 2 * REACH + 2 }>(
        centre - forward * (SPAN / 2 + REACH) as f32 / 4.0,
        forward / 4.0,
    );
    let (mut energies, mut moments) = (Vec4::ZERO, Vec4::ZERO);
    for first in (0..SPAN).step_by(4) {
        let at = |start: usize| Vec4::from_slice(&greys[start..]);
        let difference = |reach: usize| at(first + REACH + reach) - at(first + REACH - reach);
        let change = TAPS[0] * difference(1) + TAPS[1] * difference(2) + TAPS[2] * difference(3);
        let energy = change * change * Vec4::from_slice(&window[first..]);
        energies += energy;
        moments +=
            energy * (Vec4::new(0.0, 0.25, 0.5, 0.75) + (first as f32 - (SPAN / 2) as f32) / 4.0);
    }
    // The first quarter is a module's centre, so the ripple should peak in the third.
    let [ripple, moment] = [energies, moments].map(|quarters| quarters.zw() - quarters.xy());
    // The square root keeps one glaring edge from outvoting the other rows.
    let scale = 1.0 / (ripple.length().sqrt() + 1e-3);
    [ripple * scale, moment * scale]
}

fn conjugate(number: Vec2) -> Vec2 {
    Vec2::new(number.x, -number.y)
}
