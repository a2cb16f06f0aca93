//! Measures how far the module edges in a patch lie from where they were expected.
//!
//! Whatever the data, the energy of the grey changes along a row peaks once a module, on the grid
//! lines. The phase of that ripple is the shift, and rows agree on it only where there is a lattice.

use std::f32::consts::{PI, TAU};
use std::sync::LazyLock;

use glam::{Mat2, Vec2};

use super::pyramid::View;
use crate::field::ramp;

/// Four samples a module over eight modules, in this many rows.
const SPAN: usize = 32;
const ROWS: i32 = 5;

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

/// Where the true module centre lies from the expected one, along each axis in modules.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Shift {
    pub offset: Vec2,
    /// Inverse variances.
    pub weight: Vec2,
}

pub(super) fn measure(view: View<'_>, centre: Vec2, axes: Mat2, contrast: f32) -> Shift {
    let (x, x_weight) = along(view, centre, axes.x_axis, axes.y_axis, contrast);
    let (y, y_weight) = along(view, centre, axes.y_axis, axes.x_axis, contrast);
    Shift {
        offset: Vec2::new(x, y),
        weight: Vec2::new(x_weight, y_weight),
    }
}

fn along(view: View<'_>, centre: Vec2, forward: Vec2, sideways: Vec2, contrast: f32) -> (f32, f32) {
    const REACH: usize = TAPS.len();
    let window = &*WINDOW;
    let start = centre - forward * (SPAN / 2 + REACH) as f32 / 4.0;
    let (mut sum, mut lengths) = (Vec2::ZERO, 0.0);
    for row in -ROWS / 2..=ROWS / 2 {
        let mut greys = [0.0; SPAN + 2 * REACH];
        view.line(start + sideways * row as f32, forward / 4.0, &mut greys);
        let energy: [f32; SPAN] = std::array::from_fn(|i| {
            let difference = |reach: usize| greys[i + REACH + reach] - greys[i + REACH - reach];
            let change =
                TAPS[0] * difference(1) + TAPS[1] * difference(2) + TAPS[2] * difference(3);
            change * change * window[i]
        });
        let mut quarters = [0.0; 4];
        for module in energy.as_chunks::<4>().0 {
            quarters = std::array::from_fn(|i| quarters[i] + module[i]);
        }
        // The first quarter is a module's centre, so the ripple should peak in the third.
        let ripple = Vec2::new(quarters[2] - quarters[0], quarters[3] - quarters[1]);
        // The square root keeps one glaring edge from outvoting the other rows.
        let length = ripple.length().sqrt();
        sum += ripple / (length + 1e-3);
        lengths += length;
    }
    let agreement = ramp(sum.length() / (lengths + 1e-3), CHANCE_AGREEMENT, 1.0);
    let strength = ramp(sum.length() / (ROWS as f32 * contrast), RIPPLE.0, RIPPLE.1);
    (
        sum.to_angle() / TAU,
        FULL_WEIGHT * agreement * agreement * strength,
    )
}
