//! One supposed symbol under blur: its modules, plane, kernel and light, each estimated in turn.
//!
//! The modules that are not known act as noise with the kernel's own spectrum. Weighting each
//! frequency by that is what lets the known ones place the plane, and gives the linear estimate of
//! the rest. Expectation propagation then feeds back that each module is black or white.

use std::f32::consts::{PI, TAU};

use glam::{Mat3, Vec2};

use super::fourier::{Fourier, Spectrum, conjugate};
use super::kernel::{Kernel, REACH};
use super::rectify::{Camera, LIGHT_TERMS};
use crate::recover::{ModuleMap, SoftGrid, ramp};
use crate::scan::geometry::{LeastSquares, Quad};
use crate::scan::image::Pyramid;
use crate::symbol::Version;

/// Modules of paper that are taken for granted round the symbol, and that are usual. What lies
/// further out is estimated.
const SURE_MARGIN: f32 = 2.0;
const USUAL_MARGIN: f32 = 4.0;

/// Samples count in full this far outside the symbol, and not at all from that far.
const WINDOW: (f32, f32) = (1.5, 7.0);

/// The share of the old estimate that each round keeps, without which the rounds oscillate.
const DAMPING: f32 = 0.35;

/// No model is so exact that less than this variance of a module is left.
const LEAST_VARIANCE: f32 = 0.01;

/// The usual error in one step: of the plane in modules, of the light, of the gain and of the gamma.
const STEP_ERRORS: [f32; 4] = [0.4, 0.03, 0.2, 0.15];

/// A blurred symbol as estimated so far. Modules run from 0 (light) to 2 (dark).
#[derive(Clone)]
pub(crate) struct Model {
    version: Version,
    pub(super) camera: Camera,
    pub(super) kernel: Kernel,
    pub(super) fourier: &'static Fourier,
    /// For each sample: how far outside the symbol it is, its weight, and its ink.
    outside: Vec<f32>,
    window: Vec<f32>,
    ink: Vec<f32>,
    /// What is expected of each module before its samples are seen, and whether it is open.
    pub(super) means: Vec<f32>,
    open: Vec<bool>,
    /// Of the open modules about their means, and of the samples' noise.
    prior_variance: f32,
    pub(super) noise: f32,
    /// What the samples alone say of each module, from −1 to 1, and the variance of that.
    estimates: Vec<f32>,
    variance: f32,
}

/// What a model expects and leaves unexplained, by frequency.
pub(super) struct Prediction {
    pub kernel: Spectrum,
    pub means: Spectrum,
    pub expected: Vec<f32>,
    pub residual: Spectrum,
}

impl Model {
    /// A model that knows only the symbol's outline. The kernel's sum is 1.
    pub(super) fn new(
        pyramid: &Pyramid<'_>,
        version: Version,
        camera: Camera,
        kernel: &Kernel,
    ) -> Self {
        let (side, _) = camera.frame();
        let places = (0..side * side).map(|at| camera.place(at % side, at / side));
        let half = camera.modules as f32 / 2.0;
        let outside: Vec<f32> = places
            .map(|place| (place.abs().max_element() - 1.0) * half)
            .collect();
        let ink = camera.ink(pyramid);
        let inner = ink
            .iter()
            .zip(&outside)
            .filter(|pair| *pair.1 < -2.0)
            .map(|pair| *pair.0);
        let gain = (inner.clone().sum::<f32>() / inner.count() as f32).max(1e-3);
        let mean = |(&out, ink): (&f32, &f32)| match out {
            ..0.0 => 1.0,
            _ => ramp(out, USUAL_MARGIN - 0.5, USUAL_MARGIN + 0.5) * ink / gain,
        };
        Self {
            version,
            kernel: kernel.scaled(gain),
            fourier: Fourier::of(side),
            window: outside
                .iter()
                .map(|&out| 0.5 + 0.5 * (PI * ramp(out, WINDOW.0, WINDOW.1)).cos())
                .collect(),
            means: outside.iter().zip(&ink).map(mean).collect(),
            open: outside.iter().map(|&out| out < 0.0).collect(),
            prior_variance: 1.0,
            noise: (0.05 * gain).powi(2),
            estimates: vec![0.0; side * side],
            variance: 1.0,
            camera,
            outside,
            ink,
        }
    }

    pub(crate) fn version(&self) -> Version {
        self.version
    }

    pub(crate) fn outline(&self) -> Quad {
        let Camera { plane, modules, .. } = self.camera;
        Quad(plane.corners(modules, modules))
    }

    /// The variance of the modules' estimates; under about a half, most are right.
    pub(crate) fn variance(&self) -> f32 {
        self.variance
    }

    /// Takes in what is known of the modules: ±1 fixes one, and less only leans it.
    pub(crate) fn learn(&mut self, known: &ModuleMap) {
        let (side, border) = self.camera.frame();
        for (at, &known) in known
            .values
            .iter()
            .enumerate()
            .filter(|pair| *pair.1 != 0.0)
        {
            let at = (at / self.camera.modules + border) * side + at % self.camera.modules + border;
            (self.means[at], self.open[at]) = (1.0 + known, known.abs() < 1.0);
        }
    }

    /// Forgets what was inferred of the open modules, which may have settled on a wrong pattern, and
    /// keeps the better plane, kernel and light that it gave.
    pub(crate) fn restart(&mut self) {
        self.means
            .iter_mut()
            .zip(&self.open)
            .filter(|pair| *pair.1)
            .for_each(|(mean, _)| *mean = 1.0);
        self.prior_variance = 1.0;
        (0..4).for_each(|_| self.infer());
    }

    /// One round of everything.
    pub(crate) fn improve(&mut self, pyramid: &Pyramid<'_>) {
        self.adjust(pyramid, true, 0.0);
        self.infer();
        self.infer();
    }

    pub(crate) fn grid(&self) -> SoftGrid {
        let ((side, border), modules) = (self.camera.frame(), self.camera.modules);
        let darkness = ModuleMap::from_fn(modules, modules, |x, y| {
            self.estimates[(y + border) * side + x + border]
        });
        // Errors come in clusters, so the odds are less sure than they look.
        let reliability =
            darkness.map(|estimate| (0.7 * estimate.abs() / self.variance).tanh().min(0.99));
        SoftGrid {
            darkness,
            reliability,
        }
    }

    pub(super) fn fit(&self) -> Prediction {
        let (kernel, means) = (
            self.fourier.of_taps(&self.kernel.0, REACH),
            self.fourier.forward(&self.means),
        );
        let expected = self
            .fourier
            .inverse(&means.map(|at, mean| mean.rotate(kernel.at(at))));
        let misses = self.ink.iter().zip(&expected).zip(&self.window);
        let misses: Vec<f32> = misses
            .map(|((ink, expected), weight)| (ink - expected) * weight)
            .collect();
        Prediction {
            residual: self.fourier.forward(&misses),
            kernel,
            means,
            expected,
        }
    }

    /// How many samples carry noise, and the share of them that are open modules.
    pub(super) fn extent(&self) -> (f32, f32) {
        let samples: f32 = self.window.iter().map(|weight| weight * weight).sum();
        (
            samples,
            self.open.iter().filter(|&&open| open).count() as f32 / samples,
        )
    }

    /// The inverse variance of the residual at each frequency, where this share of modules is open.
    pub(super) fn weights(&self, fit: &Prediction, share: f32) -> Vec<f32> {
        fit.kernel
            .power()
            .iter()
            .map(|power| 1.0 / (share * self.prior_variance * power + self.noise))
            .collect()
    }

    /// Moves the noise towards what the residual shows, to no less than `floor` times the gain.
    fn measure_noise(&mut self, fit: &Prediction, floor: f32) {
        let ((samples, share), powers) = (self.extent(), fit.residual.power());
        for _ in 0..3 {
            let weights = self.weights(fit, share);
            let seen: f32 = weights
                .iter()
                .zip(&powers)
                .map(|(weight, power)| weight * weight * power)
                .sum();
            self.noise *= (seen / samples / weights.iter().sum::<f32>()).clamp(0.2, 5.0);
        }
        self.noise = self
            .noise
            .max((floor.max(2e-3) * self.kernel.gain()).powi(2));
    }

    /// A Gauss–Newton step for the plane, the light and the gamma, and with `free` a step for the
    /// kernel. A `floor` under the noise leaves only the coarse features, which pull from further.
    pub(super) fn adjust(&mut self, pyramid: &Pyramid<'_>, free: bool, floor: f32) {
        let mut fit = self.fit();
        self.measure_noise(&fit, floor);
        if free {
            self.adjust_kernel(&fit);
            fit = self.fit();
        }
        let (fourier, weights) = (self.fourier, self.weights(&fit, 1.0));
        let roots: Vec<f32> = weights.iter().map(|weight| weight.sqrt()).collect();
        let whitened =
            |spectrum: &Spectrum| fourier.inverse(&spectrum.map(|at, value| value * roots[at]));
        let expected = fit.means.map(|at, mean| mean.rotate(fit.kernel.at(at)));
        // Near half a cycle a module, a frequency and its alias slope opposite ways.
        let slope = |axis: usize| {
            whitened(&expected.map(|at, value| {
                let frequency = fourier.frequencies[at][axis];
                value.perp() * TAU * frequency * ramp(frequency.abs(), 0.5, 0.38)
            }))
        };
        let sign = if self.camera.inverted { -1.0 } else { 1.0 };
        let by_gamma = fit.expected.iter().map(|&ink| {
            let light = (1.0 - sign * ink).max(0.02);
            -sign * light * light.ln()
        });
        let by_gamma = whitened(&fourier.forward(&by_gamma.collect::<Vec<_>>()));
        let (misses, across, down, ink) = (
            whitened(&fit.residual),
            slope(0),
            slope(1),
            whitened(&expected),
        );

        let mut equations = LeastSquares::<{ 8 + LIGHT_TERMS + 2 }>::new();
        let (side, half) = (fourier.side, self.camera.modules as f32 / 2.0);
        for at in (0..side * side).filter(|&at| self.outside[at] < SURE_MARGIN + 1.0) {
            let place @ Vec2 { x: u, y: v } = self.camera.place(at % side, at / side);
            let (x, y, weight) = (across[at], down[at], self.window[at]);
            let (far, light) = (-(x * u + y * v), ink[at] - sign * roots[0]);
            let [a, b, c, d, e, f] = Camera::light_terms(place).map(|term| term * light);
            let terms = [
                x * u,
                x * v,
                x,
                y * u,
                y * v,
                y,
                far * u,
                far * v,
                a,
                b,
                c,
                d,
                e,
                f,
                ink[at],
                by_gamma[at],
            ];
            equations.add(
                terms,
                misses[at],
                weight / (1.0 + misses[at] * misses[at] / 9.0),
            );
        }
        // Gamma shows only once the modules are known; before that it would stand in for other errors.
        let [plane, light, gain, gamma] = STEP_ERRORS;
        let errors = [
            [plane; 8].as_slice(),
            &[light * self.kernel.gain().min(1.0); LIGHT_TERMS],
            &[gain, gamma * ramp(self.prior_variance, 0.5, 0.1) + 1e-3],
        ]
        .concat();
        errors
            .iter()
            .enumerate()
            .for_each(|(unknown, error)| equations.prefer(unknown, 0.0, error.powi(-2)));
        let Some([a, b, c, d, e, f, g, h, light @ .., gain, gamma]) = equations.solve() else {
            return;
        };
        // The samples show the model moved by this much, so the plane goes the other way.
        let change =
            Mat3::IDENTITY - Mat3::from_cols_array(&[a, d, g, b, e, h, c, f, 0.0]) * (1.0 / half);
        let camera = &mut self.camera;
        camera.plane = camera.plane.adjusted(change, Vec2::splat(half), half);
        let level = camera.light[0];
        camera
            .light
            .iter_mut()
            .zip(light)
            .for_each(|(factor, step)| *factor += level * step);
        let power = ((1.0 - gamma) * camera.gamma).clamp(0.8, 3.0) / camera.gamma;
        camera.gamma *= power;
        camera.light = camera.light.map(|factor| factor * power);
        camera.light[0] = (camera.light[0] / power).max(0.1).powf(power);
        self.kernel = self.kernel.scaled((1.0 + gain).clamp(0.7, 1.4));
        self.ink = self.camera.ink(pyramid);
        self.estimate_surroundings(&self.pull(&fit, &weights));
    }

    /// The known modules tell the kernel's phase, and the spectrum of the rest its size.
    fn adjust_kernel(&mut self, fit: &Prediction) {
        let (samples, share) = self.extent();
        let (weights, spread) = (self.weights(fit, share), share * self.prior_variance);
        let slope = fit.residual.map(|at, miss| {
            let excess = weights[at] * miss.length_squared() - samples;
            (miss.rotate(conjugate(fit.means.at(at))) + fit.kernel.at(at) * spread * excess)
                * weights[at]
        });
        let curvature = fit.means.map(|at, mean| {
            let of_size =
                2.0 * samples * spread * spread * fit.kernel.at(at).length_squared() * weights[at];
            Vec2::X * (mean.length_squared() + of_size) * weights[at]
        });
        self.kernel.improve(
            &self.fourier.inverse(&slope),
            &self.fourier.inverse(&curvature),
            self.fourier.side,
        );
    }

    /// The slope of the log-likelihood for each module.
    pub(super) fn pull(&self, fit: &Prediction, weights: &[f32]) -> Vec<f32> {
        self.fourier.inverse(
            &fit.residual
                .map(|at, miss| miss.rotate(conjugate(fit.kernel.at(at))) * weights[at]),
        )
    }

    fn estimate_surroundings(&mut self, pull: &[f32]) {
        for ((mean, &out), pull) in self.means.iter_mut().zip(&self.outside).zip(pull) {
            *mean += ramp(out, SURE_MARGIN, USUAL_MARGIN) * self.prior_variance * pull;
        }
    }

    /// One step of expectation propagation, with one variance for all open modules.
    fn infer(&mut self) {
        let fit = self.fit();
        self.measure_noise(&fit, 0.0);
        let weights = self.weights(&fit, 1.0);
        let pull = self.pull(&fit, &weights);
        let powers = fit
            .kernel
            .power()
            .into_iter()
            .zip(&weights)
            .zip(&self.fourier.shares);
        let grip: f32 = powers
            .map(|((power, weight), share)| power * weight * share)
            .sum();
        let open: Vec<usize> = (0..pull.len()).filter(|&at| self.open[at]).collect();
        let mean_over_open = |value: &dyn Fn(usize) -> f32| {
            open.iter().map(|&at| value(at)).sum::<f32>() / open.len().max(1) as f32
        };
        self.estimates = self
            .means
            .iter()
            .zip(&pull)
            .map(|(mean, pull)| mean - 1.0 + pull / grip)
            .collect();
        // Where the model is off, the estimates scatter more than it says they should.
        let scatter = mean_over_open(&|at| (self.estimates[at].abs() - 1.0).powi(2));
        self.variance = (1.0 / grip - self.prior_variance)
            .max(scatter)
            .max(LEAST_VARIANCE);
        let posteriors: Vec<f32> = self
            .estimates
            .iter()
            .map(|estimate| soft_sign(estimate / self.variance))
            .collect();
        let left = mean_over_open(&|at| 1.0 - posteriors[at].powi(2));
        // What the samples said is taken out again, or the next step would count it twice.
        let echo = (left / self.variance).min(0.9);
        self.estimate_surroundings(&pull);
        for &at in &open {
            let mean = 1.0 + (posteriors[at] - echo * self.estimates[at]) / (1.0 - echo);
            self.means[at] += (1.0 - DAMPING) * (mean - self.means[at]);
        }
        self.prior_variance += (1.0 - DAMPING)
            * ((left / (1.0 - echo)).clamp(LEAST_VARIANCE, 1.0) - self.prior_variance);
    }
}

/// The hyperbolic tangent, to within 0.025.
fn soft_sign(value: f32) -> f32 {
    let value = value.clamp(-3.0, 3.0);
    value * (27.0 + value * value) / (27.0 + 9.0 * value * value)
}
