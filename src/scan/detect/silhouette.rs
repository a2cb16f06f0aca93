//! Finds a symbol by what survives any blur: a mid-grey square inside its quiet zone.

use std::f32::consts::{FRAC_PI_4, TAU};

use glam::{Mat2, Vec2};

use super::blobs::Blob;
use crate::scan::geometry::{Homography, Quad, pitch};
use crate::scan::image::kernels::vectorised;
use crate::scan::image::{Pyramid, Sampler};

/// How much darker than its sides a blob's corners must make a ring round it, against its step.
const MIN_SQUARENESS: f32 = 0.12;

/// The least step from the symbol's mean to its paper, in grey levels.
const MIN_STEP: f32 = 1.0;

/// Samples across an edge, from this share of the side within it to that share outside it.
const ACROSS: usize = 24;
const REACH: (f32, f32) = (0.2, 0.26);

/// The least step at any part of the outline, against the mean step.
const MIN_EVENNESS: f32 = 0.45;

/// The spread of the greys inside, against the step. Sharp modules have 1.
const TEXTURE: std::ops::Range<f32> = 0.08..4.0;

/// How far the mean of a ninth of the square may be from the whole's, against the step.
const MAX_PATCHINESS: f32 = 0.5;

/// A blob that is this full and this nearly square, with so many pixels to its side, may be a plate
/// with a symbol dented into it.
const PLATE_FILL: f32 = 0.9;
const PLATE_ELONGATION: f32 = 1.4;
const PLATE_SIDE: f32 = 100.0;

/// Dents have less [`Blob::coarseness`] than this, and most print and textures have more.
const DENTED: f32 = 0.2;

/// A four-sided patch of even texture on a lighter ground, or if inverted on a darker one.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Silhouette {
    /// Clockwise, from any corner.
    pub outline: Quad,
    pub inverted: bool,
    /// In grey levels, from the patch's mean to the ground.
    pub step: f32,
    /// The spread of the greys inside, against the step: 1 for sharp modules, less for blurred ones.
    pub texture: f32,
}

impl Silhouette {
    /// The one that a blob shows, unless its outline is known.
    pub(crate) fn of(
        pyramid: &Pyramid<'_>,
        blob: &Blob,
        is_known: impl Fn(&Quad) -> bool,
    ) -> Option<Self> {
        let rough = square_up(pyramid.view(blob.level), blob)
            .filter(|&corners| !is_known(&Quad(corners)))?;
        measure(pyramid, rough, blob.inverted).filter(|new| !is_known(&new.outline))
    }

    /// Like its texture, but among the picture's own pixels, where fine print has far more than blur.
    pub(super) fn grain(&self, pyramid: &Pyramid<'_>) -> f32 {
        let plane = Homography::of_corners(1, 1, self.outline.0);
        plane.map_or(0.0, |plane| interior(pyramid.view(0), &plane).1 / self.step)
    }
}

impl Blob {
    pub(crate) fn is_dented_plate(&self, pyramid: &Pyramid<'_>) -> bool {
        self.fill >= PLATE_FILL
            && self.elongation() < PLATE_ELONGATION
            && self.side() >= PLATE_SIDE
            && self.coarseness(pyramid) < DENTED
    }

    /// The share of its texture that is left at the scale of a small symbol's modules. A dent is
    /// light on one side and dark on the other, so hardly anything is left of it.
    fn coarseness(&self, pyramid: &Pyramid<'_>) -> f32 {
        let plane = Homography::affine(Vec2::splat(0.5), self.centre, self.shape * 1.4);
        let [coarse, fine] = [16.0, 130.0].map(|pixels| {
            let (_, spread, patchiness) =
                interior(pyramid.view_spanning(self.side(), pixels), &plane);
            (spread * spread - patchiness * patchiness).max(0.0).sqrt()
        });
        coarse / fine
    }
}

/// The corners of a blob, if it has four: they darken a ring that passes outside its sides.
fn square_up(view: Sampler<'_>, blob: &Blob) -> Option<[Vec2; 4]> {
    const WAYS: usize = 24;
    let (turn, mut way) = (Vec2::from_angle(TAU / WAYS as f32), Vec2::X);
    let (mut harmonic, mut step) = (Vec2::ZERO, 0.0);
    for _ in 0..WAYS {
        let along = blob.shape * way;
        let [_, _, inside, _, near, ring, far, _] =
            view.line::<8>(blob.centre + 0.15 * along, 0.2 * along);
        let twice = way.rotate(way);
        harmonic -= twice.rotate(twice) * (near + 2.0 * ring + far) / 4.0;
        step += far - inside;
        way = way.rotate(turn);
    }
    let sign = if blob.inverted { -1.0 } else { 1.0 };
    let (harmonic, step) = (harmonic * sign, step * sign);
    (step > MIN_STEP * WAYS as f32 / 2.0 && harmonic.length() > MIN_SQUARENESS * step).then(|| {
        let axes = blob.shape * Mat2::from_angle(harmonic.to_angle() / 4.0 - FRAC_PI_4);
        [Vec2::ZERO, Vec2::X, Vec2::ONE, Vec2::Y]
            .map(|corner| blob.centre + axes * (2.0 * corner - 1.0))
    })
}

/// Moves each side to where the grey is halfway from the inside's to the paper's.
fn measure(pyramid: &Pyramid<'_>, mut corners: [Vec2; 4], inverted: bool) -> Option<Silhouette> {
    let sign = if inverted { -1.0 } else { 1.0 };
    let mut silhouette = None;
    for _ in 0..3 {
        let plane = Homography::of_corners(1, 1, corners)?;
        let view = pyramid.view_spanning(pitch(plane.axes(Vec2::splat(0.5))), 32.0);
        let (mean, spread, patchiness) = interior(view, &plane);
        let (mut sides, mut steps) = ([[Vec2::ZERO; 2]; 4], [[0.0; 2]; 4]);
        for (side, outward) in [Vec2::NEG_Y, Vec2::X, Vec2::Y, Vec2::NEG_X]
            .into_iter()
            .enumerate()
        {
            for half in 0..2 {
                let middle = 0.5 + 0.5 * outward + outward.perp() * (0.44 * half as f32 - 0.22);
                let profile =
                    profile(view, &plane, middle, outward).map(|grey| sign * (grey - mean));
                let (out, step) = edge(&profile)?;
                (sides[side][half], steps[side][half]) =
                    (plane.apply(middle + outward * out), step);
            }
        }
        let step = steps.as_flattened().iter().sum::<f32>() / 8.0;
        let is_even = steps
            .as_flattened()
            .iter()
            .all(|&part| part > MIN_EVENNESS * step);
        (step > MIN_STEP
            && is_even
            && patchiness < MAX_PATCHINESS * step
            && TEXTURE.contains(&(spread / step)))
        .then_some(())?;
        corners = std::array::from_fn(|corner| crossing(sides[(corner + 3) % 4], sides[corner]));
        silhouette = Some(Silhouette {
            outline: Quad(corners),
            inverted,
            step,
            texture: spread / step,
        });
    }
    // Text passes for an even grey on a coarse level, so the texture is measured on a fine one.
    let plane = Homography::of_corners(1, 1, corners)?;
    let view = pyramid.view_spanning(pitch(plane.axes(Vec2::splat(0.5))), 160.0);
    silhouette.map(|rough: Silhouette| Silhouette {
        texture: interior(view, &plane).1 / rough.step,
        ..rough
    })
}

/// The mean and the spread of the greys inside, and how far the mean of a ninth strays.
fn interior(view: Sampler<'_>, plane: &Homography) -> (f32, f32, f32) {
    const SIDE: usize = 24;
    let inner = plane.after(&Homography::affine(
        Vec2::splat(SIDE as f32 / 2.0),
        Vec2::splat(0.5),
        Mat2::IDENTITY * (0.82 / SIDE as f32),
    ));
    let (mut ninths, mut squares) = ([[0.0_f32; 3]; 3], 0.0);
    vectorised!(for y in 0..SIDE {
        let (xs, ys) = inner.row::<SIDE>(Vec2::new(0.5, y as f32 + 0.5));
        let greys = view.gather(xs, ys);
        for (sum, third) in ninths[y * 3 / SIDE].iter_mut().zip(greys.chunks(SIDE / 3)) {
            *sum += third.iter().sum::<f32>() * (9.0 / (SIDE * SIDE) as f32);
        }
        squares += greys.iter().map(|grey| grey * grey).sum::<f32>();
    });
    let mean = ninths.as_flattened().iter().sum::<f32>() / 9.0;
    let strays = ninths
        .as_flattened()
        .iter()
        .map(|ninth| (ninth - mean).powi(2));
    let variance = squares / (SIDE * SIDE) as f32 - mean * mean;
    (
        mean,
        variance.max(0.0).sqrt(),
        (strays.sum::<f32>() / 9.0).sqrt(),
    )
}

/// The greys across a side, averaged along nearly half of it.
fn profile(view: Sampler<'_>, plane: &Homography, middle: Vec2, outward: Vec2) -> [f32; ACROSS] {
    const LINES: usize = 8;
    let mut sums = [0.0; ACROSS];
    for line in 0..LINES {
        let place = middle + outward.perp() * 0.42 * ((line as f32 + 0.5) / LINES as f32 - 0.5);
        let (pixel, step) = (plane.apply(place), plane.axes(place) * outward);
        let greys = view.line::<ACROSS>(
            pixel - step * REACH.0,
            step * (REACH.0 + REACH.1) / (ACROSS - 1) as f32,
        );
        sums.iter_mut()
            .zip(greys)
            .for_each(|(sum, grey)| *sum += grey / LINES as f32);
    }
    sums
}

/// How far out a profile last rises through half of the paper's lightness, and that lightness.
fn edge(profile: &[f32; ACROSS]) -> Option<(f32, f32)> {
    // The paper is the first broad peak, since what lies beyond it may be lighter still.
    let broad = |at: usize| profile[at].min(profile[at - 1]);
    let highest = (ACROSS / 3..ACROSS * 3 / 4)
        .map(broad)
        .fold(f32::MIN, f32::max);
    let first = (ACROSS / 3..ACROSS).find(|&at| broad(at) >= 0.9 * highest)?;
    let step = profile[first..ACROSS.min(first + 3)]
        .iter()
        .copied()
        .fold(f32::MIN, f32::max);
    let before = (0..first)
        .rfind(|&at| profile[at] < step / 2.0)
        .filter(|_| highest > 0.0)?;
    let at = before as f32
        + ((step / 2.0 - profile[before]) / (profile[before + 1] - profile[before])).min(1.0);
    Some((
        at / (ACROSS - 1) as f32 * (REACH.0 + REACH.1) - REACH.0,
        step,
    ))
}

fn crossing([a, b]: [Vec2; 2], [c, d]: [Vec2; 2]) -> Vec2 {
    a + (b - a) * (c - a).perp_dot(d - c) / (b - a).perp_dot(d - c)
}
