//! Finds the version, the turn and the rough blur of what lies in an outline.

use glam::Vec2;

use super::fourier::MAX_SIDE;
use super::kernel::{Kernel, PointSpread, REACH};
use super::model::Model;
use super::rectify::Camera;
use crate::recover::{ModuleMap, function_modules};
use crate::scan::geometry::{Homography, pitch};
use crate::scan::image::Pyramid;
use crate::symbol::Version;

/// Of sRGB, roughly.
const USUAL_GAMMA: f32 = 2.2;

/// A blur that was found for one version serves those up to this much wider or narrower.
const SHARED_SHAPE: f32 = 1.4;

/// The noise, against the gain, under which the first steps are taken: coarse, then finer.
const FLOORS: [f32; 4] = [0.12, 0.06, 0.03, 0.015];

/// A model in these corners, which run clockwise from any, for each of these versions, with the
/// log-likelihood that its fixed patterns add.
pub(crate) fn models(
    pyramid: &Pyramid<'_>,
    corners: [Vec2; 4],
    inverted: bool,
    versions: impl Iterator<Item = Version>,
) -> impl Iterator<Item = (f32, Model)> {
    let mut shared: Option<(PointSpread, f32)> = None;
    versions.filter_map(move |version| {
        let modules = version.width();
        let plane = Homography::of_corners(modules, modules, corners)?;
        let paper = paper(pyramid, &plane, modules).max(16.0);
        let camera = Camera {
            plane,
            modules,
            inverted,
            paper,
            light: [1.0, 0.0, 0.0, 0.0, 0.0, 0.0],
            gamma: first_gamma(pyramid, &plane, modules, paper),
        };
        (camera.frame().0 <= MAX_SIDE).then_some(())?;
        let mut model = Model::new(
            pyramid,
            version,
            camera,
            &Kernel::of(PointSpread::Gaussian(0.7)),
        );
        model.learn(&corner_finders(version, |_| 0.75));
        let shape = match shared
            .filter(|&(_, width)| (modules as f32 / width).ln().abs() <= SHARED_SHAPE.ln())
        {
            Some((shape, width)) => best_shape(
                &mut model,
                [shape.scaled(modules as f32 / width)].into_iter(),
            ),
            None => {
                shared
                    .insert((best_shape(&mut model, PointSpread::all()), modules as f32))
                    .0
            }
        };
        FLOORS[..2]
            .iter()
            .for_each(|&floor| model.adjust(pyramid, false, floor));
        // With the plane in place, the finer features of the blur show.
        best_shape(&mut model, PointSpread::round_about(shape));
        FLOORS[2..]
            .iter()
            .for_each(|&floor| model.adjust(pyramid, true, floor));
        let mut model = upright(pyramid, &model);
        model.adjust(pyramid, true, FLOORS[3]);
        Some((pattern_evidence(&model), model)).filter(|model| model.0.is_finite())
    })
}

/// The usual gamma, unless that would make the symbol darker than the blackest ink can: about half
/// of its modules are paper. A picture that was blurred in an editor has a gamma of 1.
fn first_gamma(pyramid: &Pyramid<'_>, plane: &Homography, modules: usize, paper: f32) -> f32 {
    const LEAST_LIGHT: f32 = 0.48;
    let side = modules as f32;
    let view = pyramid.view_spanning(pitch(plane.axes(Vec2::splat(side / 2.0))) * side, 8.0);
    let places = (0..36).map(|at| (Vec2::new((at % 6) as f32, (at / 6) as f32) + 1.5) * side / 8.0);
    let grey = places.map(|place| view.at(plane.apply(place))).sum::<f32>() / 36.0;
    if grey < paper {
        (LEAST_LIGHT.ln() / (grey / paper).ln()).clamp(1.0, USUAL_GAMMA)
    } else {
        USUAL_GAMMA
    }
}

/// The mean grey in the middle of the quiet zone.
fn paper(pyramid: &Pyramid<'_>, plane: &Homography, modules: usize) -> f32 {
    let half = modules as f32 / 2.0;
    let view = pyramid.view_spanning(pitch(plane.axes(Vec2::splat(half))), 1.0);
    let sides = [Vec2::X, Vec2::Y, Vec2::NEG_X, Vec2::NEG_Y].into_iter();
    let places = sides.flat_map(|outward| {
        [-0.7, -0.25, 0.25, 0.7]
            .map(|along| half + outward * (half + 2.2) + outward.perp() * along * half)
    });
    places.map(|place| view.at(plane.apply(place))).sum::<f32>() / 16.0
}

/// A finder in each corner, clockwise from the top left, as strongly as `weight` says.
fn corner_finders(version: Version, weight: impl Fn(usize) -> f32) -> ModuleMap {
    let (side, fixed) = (version.width(), function_modules(version, None));
    ModuleMap::from_fn(side, side, |x, y| {
        let (right, low) = (2 * x > side, 2 * y > side);
        let (x, y) = (x.min(side - 1 - x), y.min(side - 1 - y));
        let corner = if low {
            3 - usize::from(right)
        } else {
            usize::from(right)
        };
        if x.max(y) < 8 {
            fixed[(x, y)] * weight(corner)
        } else {
            0.0
        }
    })
}

/// Gives the model the likeliest of these shapes, or one near it.
fn best_shape(model: &mut Model, shapes: impl Iterator<Item = PointSpread>) -> PointSpread {
    let (fit, gain, (samples, share)) = (model.fit(), model.kernel.gain(), model.extent());
    let seen = fit
        .residual
        .map(|at, miss| miss + fit.means.at(at).rotate(fit.kernel.at(at)));
    let cost = |shape: PointSpread| {
        let kernel = model
            .fourier
            .of_taps(&Kernel::of(shape).scaled(gain).0, REACH);
        let misses = seen
            .map(|at, seen| seen - fit.means.at(at).rotate(kernel.at(at)))
            .power();
        let powers = kernel.power();
        let at_noise = |noise: f32| {
            let (noise, mut cost) = ((noise * gain).powi(2), [0.0; 8]);
            for (misses, powers) in misses
                .as_chunks::<8>()
                .0
                .iter()
                .zip(powers.as_chunks::<8>().0)
            {
                for i in 0..8 {
                    let variance = share * powers[i] + noise;
                    cost[i] += rough_ln(variance) + misses[i] / (samples * variance);
                }
            }
            cost.iter().sum::<f32>()
        };
        (
            [0.01, 0.02, 0.04, 0.08, 0.16, 0.32]
                .map(at_noise)
                .into_iter()
                .fold(f32::MAX, f32::min),
            shape,
        )
    };
    let cheapest = |a: (f32, PointSpread), b: (f32, PointSpread)| if b.0 < a.0 { b } else { a };
    let mut best = shapes
        .map(cost)
        .fold((f32::MAX, PointSpread::Gaussian(0.7)), cheapest);
    for step in [0.07, 0.035] {
        best = best
            .1
            .neighbours(step)
            .into_iter()
            .map(cost)
            .fold(best, cheapest);
    }
    model.kernel = Kernel::of(best.1).scaled(gain);
    best.1
}

/// A logarithm to within 0.06 and a constant, from the bits of a float. It can be vectorised.
#[inline]
fn rough_ln(value: f32) -> f32 {
    (value.to_bits() as i32 - 0x3800_0000) as f32 * (std::f32::consts::LN_2 / (1 << 23) as f32)
}

/// The model turned so that the corner that looks least like a finder is its bottom right, and
/// told of all its fixed patterns.
fn upright(pyramid: &Pyramid<'_>, model: &Model) -> Model {
    let (version, fit) = (model.version(), model.fit());
    let pull = model.pull(&fit, &model.weights(&fit, 1.0));
    let ((side, border), modules) = (model.camera.frame(), model.camera.modules);
    let likeness = |corner: usize| -> f32 {
        let finder = corner_finders(version, |other| f32::from(other == corner)).values;
        finder
            .iter()
            .enumerate()
            .map(|(at, sign)| sign * pull[(at / modules + border) * side + at % modules + border])
            .sum()
    };
    let empty = (0..4)
        .map(|corner| (likeness(corner), corner))
        .min_by(|a, b| a.0.total_cmp(&b.0));
    let (mut camera, mut kernel) = (model.camera.clone(), model.kernel.clone());
    for _ in 0..empty.map_or(0, |(_, corner)| (corner + 2) % 4) {
        let turn = glam::Mat2::from_cols(Vec2::Y, Vec2::NEG_X);
        camera.plane = camera.plane.after(&Homography::affine(
            Vec2::ZERO,
            Vec2::X * modules as f32,
            turn,
        ));
        let [one, x, y, xx, xy, yy] = camera.light;
        (camera.light, kernel) = ([one, y, -x, yy, -xy, xx], kernel.turned());
    }
    let mut turned = Model::new(pyramid, version, camera, &kernel);
    (turned.kernel, turned.noise) = (kernel, model.noise);
    turned.learn(&function_modules(version, None));
    turned
}

/// How much likelier the samples are with the fixed patterns than with grey in their place.
fn pattern_evidence(model: &Model) -> f32 {
    let mut plain = model.clone();
    plain.learn(&function_modules(model.version(), None).map(|sign| sign * 1e-3));
    let [with, without] = [model, &plain].map(|model| {
        let fit = model.fit();
        let terms = fit
            .residual
            .power()
            .into_iter()
            .zip(model.weights(&fit, 1.0))
            .zip(&model.fourier.shares);
        terms
            .map(|((power, weight), share)| power * weight * share)
            .sum::<f32>()
    });
    (without - with) / 2.0
}
