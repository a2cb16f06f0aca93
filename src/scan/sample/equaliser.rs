//! Takes blur back out of the samples.
//!
//! Each sample is modelled as a weighted sum of the 5×5 modules round it. The weights and the
//! modules are estimated in turn, starting from the patterns that are known. What the model cannot
//! explain then shows where the mesh is off and where the symbol is covered.

use glam::Vec2;

use super::samples::{BORDER, Samples};
use crate::recover::{ModuleMap, SoftGrid};
use crate::scan::geometry::LeastSquares;
use crate::scan::image::kernels::vectorised;

/// How many modules away blur is followed.
const REACH: usize = 2;
const SIDE: usize = 2 * REACH + 1;

/// Blur is the same in opposite directions, so the weights up to the middle one say it all.
const WEIGHTS: usize = SIDE * SIDE / 2 + 1;

/// Gains for successive sweeps. At 1 a sweep solves least squares within ±1, which has a single
/// optimum; higher gains then push undecided modules to a colour.
const GAINS: [f32; 7] = [1.0, 1.0, 1.0, 1.0, 1.05, 1.15, 1.3];

/// Neighbours that are wrong together explain each other, so darkness are less sure than they look.
const MODESTY: f32 = 0.75;

/// Modules decided from a shifted mesh take up part of the shift, which this gives back.
const SHIFT_GAIN: f32 = 1.4;

/// Local dark and light are averaged over twice this many modules each way.
const LEVEL_REACH: usize = 3;

/// Samples' worth of the whole symbol's levels in each local estimate, to carry it across a blot.
const LEVEL_PRIOR: f32 = 20.0;

/// A sample with this many known modules among its nine counts so many times in fitting the blur:
/// in the first round, when the other modules are guesses, and later.
const WELL_KNOWN: f32 = 8.0;
const KNOWN_EMPHASIS: [f32; 2] = [8.0, 2.0];

type Overlap = [[f32; 2 * SIDE - 1]; 2 * SIDE - 1];

/// A symbol's modules and the blur over them, as estimated so far.
pub(crate) struct Equaliser {
    /// From −1 to 1, with room for the blur's reach round the sampled area.
    modules: ModuleMap,
    /// Over the sampled area: the darkness of known modules, else 0.
    known: ModuleMap,
    blur: [[f32; SIDE]; SIDE],
    /// What each sample should be, and by how much it is not.
    expected: ModuleMap,
    residual: ModuleMap,
    darkness: ModuleMap,
    fresh: bool,
}

impl Equaliser {
    pub(crate) fn new(samples: &Samples, known: &ModuleMap) -> Self {
        let (middle, swing) = samples.levels(LEVEL_REACH);
        let darkness = samples
            .ink
            .zip(&middle, |ink, middle| ink - middle)
            .zip(&swing, |excess, swing| excess / swing);
        let (width, height) = (darkness.width, darkness.height);
        let mut equaliser = Self {
            modules: ModuleMap::filled(width + 2 * REACH, height + 2 * REACH, -1.0),
            known: ModuleMap::filled(width, height, 0.0),
            blur: Default::default(),
            expected: darkness.clone(),
            residual: ModuleMap::filled(width, height, 0.0),
            darkness,
            fresh: true,
        };
        // Unsharp masking makes the first guess.
        let near = equaliser.darkness.box_sum(1);
        for y in 0..height {
            for x in 0..width {
                let sharpened = equaliser.darkness[(x, y)] - 0.5 * near[(x, y)] / 9.0;
                equaliser.modules[(x + REACH, y + REACH)] = (4.0 * sharpened).clamp(-1.0, 1.0);
            }
        }
        equaliser.learn(known);
        equaliser
    }

    /// Fixes the modules whose darkness are known.
    pub(crate) fn learn(&mut self, known: &ModuleMap) {
        for y in 0..known.height {
            for x in 0..known.width {
                self.known[(x + BORDER, y + BORDER)] = known[(x, y)];
                if known[(x, y)] != 0.0 {
                    self.modules[(x + BORDER + REACH, y + BORDER + REACH)] = known[(x, y)];
                }
            }
        }
    }

    /// One round: local levels, then the blur, then the modules.
    pub(crate) fn improve(&mut self, samples: &Samples) {
        let weights = self.sample_weights(samples);
        let levelled = if self.fresh {
            self.darkness.clone()
        } else {
            self.level(samples, &weights)
        };
        let bias = self.fit_blur(&levelled, &weights);
        self.fresh = false;

        self.expected = convolve(&self.blur, &self.modules, 0);

        // The residual gets the same room round it as the modules have.
        let mut residual = ModuleMap::filled(self.modules.width, self.modules.height, 0.0);
        for y in 0..levelled.height {
            for x in 0..levelled.width {
                let miss = levelled[(x, y)] - bias - self.expected[(x, y)];
                residual[(x + REACH, y + REACH)] = miss * samples.visible[(x, y)];
            }
        }
        let (mut pull, overlap) = (convolve(&self.blur, &residual, 2 * REACH), self.overlap());
        for gain in GAINS {
            self.sweep(&mut pull, &overlap, gain);
        }

        self.expected = convolve(&self.blur, &self.modules, 0);
        self.residual = levelled
            .zip(&self.expected, |seen, expected| seen - bias - expected)
            .zip(&samples.visible, |miss, visible| miss * visible);
    }

    pub(crate) fn grid(&self, samples: &Samples) -> SoftGrid {
        samples.grid(
            &self.darkness.map(|darkness| MODESTY * darkness),
            &self.residual.map(|miss| 1.5 * miss.abs()),
        )
    }

    /// The share of a module's ink that falls in other modules' samples.
    pub(crate) fn leakage(&self) -> f32 {
        1.0 - self.blur[REACH][REACH] / self.blur.as_flattened().iter().sum::<f32>()
    }

    /// The typical size of what the model leaves unexplained.
    pub(crate) fn noise(&self) -> f32 {
        self.residual.trimmed(BORDER).map(f32::abs).quantile(0.6)
    }

    /// How far the true centres lie from the sampled ones round a place, and the inverse variances.
    pub(crate) fn shifts(&self, samples: &Samples) -> impl Fn(Vec2) -> (Vec2, Vec2) + use<> {
        let (width, height) = (self.expected.width, self.expected.height);
        let weights = self.sample_weights(samples);
        let variance = self.noise().powi(2) + 0.005;
        let [across, down] = [(1, 0), (0, 1)].map(|(dx, dy)| {
            let slope = ModuleMap::from_fn(width, height, |x, y| {
                let inside = x >= dx && y >= dy && x + dx < width && y + dy < height;
                if inside {
                    (self.expected[(x + dx, y + dy)] - self.expected[(x - dx, y - dy)]) / 2.0
                } else {
                    0.0
                }
            });
            let weighted = slope.zip(&weights, |slope, weight| slope * weight);
            let sum = |other: &ModuleMap| weighted.zip(other, |a, b| a * b).box_sum(2);
            (sum(&self.residual), sum(&slope))
        });
        move |place| {
            let at = (
                (place.x as usize + BORDER).min(width - 1),
                (place.y as usize + BORDER).min(height - 1),
            );
            let (pull, grip) = (
                Vec2::new(across.0[at], down.0[at]),
                Vec2::new(across.1[at], down.1[at]),
            );
            (
                (-pull * SHIFT_GAIN / (grip + 0.2)).clamp(Vec2::splat(-0.4), Vec2::splat(0.4)),
                (0.5 * grip / variance).min(Vec2::splat(300.0)),
            )
        }
    }

    /// Samples that the model explains badly count less.
    fn sample_weights(&self, samples: &Samples) -> ModuleMap {
        let scale = 3.0 * self.noise() + 0.1;
        self.residual.zip(&samples.visible, |miss, visible| {
            visible / (1.0 + (miss / scale).powi(2))
        })
    }

    /// The samples in units of darkness, by regressing them locally on what was expected.
    fn level(&self, samples: &Samples, weights: &ModuleMap) -> ModuleMap {
        let weighted = |field: &ModuleMap| field.zip(weights, |value, weight| value * weight);
        let (expected, ink) = (weighted(&self.expected), weighted(&samples.ink));
        let products = [
            expected.zip(&self.expected, |a, b| a * b),
            ink.zip(&self.expected, |a, b| a * b),
        ];
        let [count, expected, ink, squares, cross] =
            [weights, &expected, &ink, &products[0], &products[1]].map(|field| {
                let whole = field.mean();
                field
                    .tent_sum(LEVEL_REACH)
                    .map(|near| near + LEVEL_PRIOR * whole)
            });
        ModuleMap::from_fn(count.width, count.height, |x, y| {
            let mean = |field: &ModuleMap| field[(x, y)] / (count[(x, y)] + 1e-3);
            let variance = mean(&squares) - mean(&expected).powi(2);
            let swing =
                ((mean(&cross) - mean(&ink) * mean(&expected)) / (variance + 1e-3)).max(1.0);
            (samples.ink[(x, y)] - mean(&ink)) / swing + mean(&expected)
        })
    }

    /// Fits the blur to the modules' colours, and returns the constant left over.
    fn fit_blur(&mut self, levelled: &ModuleMap, weights: &ModuleMap) -> f32 {
        let mut equations = LeastSquares::<{ WEIGHTS + 1 }>::new();
        (0..WEIGHTS - 1).for_each(|weight| equations.prefer(weight, 0.0, 2.0));
        let colours = self.modules.map(|module| (2.0 * module).clamp(-1.0, 1.0));
        let sure = self.known.map(f32::abs).box_sum(1);
        let known_emphasis = KNOWN_EMPHASIS[usize::from(!self.fresh)];
        // A few hundred samples settle so few weights.
        let stride = 1 + levelled.values.len() / 1500;
        for y in (1..levelled.height - 1).filter(|y| y % stride == 0 || *y < 10) {
            for x in 1..levelled.width - 1 {
                let terms = std::array::from_fn(|i| {
                    let (dx, dy) = (i % SIDE, i / SIDE);
                    match WEIGHTS - i {
                        0 => 1.0,
                        1 => colours[(x + dx, y + dy)],
                        _ => {
                            colours[(x + dx, y + dy)]
                                + colours[(x + SIDE - 1 - dx, y + SIDE - 1 - dy)]
                        }
                    }
                });
                let emphasis = if sure[(x, y)] >= WELL_KNOWN {
                    known_emphasis
                } else {
                    1.0
                };
                equations.add(terms, levelled[(x, y)], weights[(x, y)] * emphasis);
            }
        }
        let mut none = [0.0; WEIGHTS + 1];
        none[WEIGHTS - 1] = 1.0;
        let fitted = equations
            .solve()
            .filter(|fitted| fitted[WEIGHTS - 1] > 0.02)
            .unwrap_or(none);
        for (i, weight) in self.blur.as_flattened_mut().iter_mut().enumerate() {
            *weight = fitted[i.min(SIDE * SIDE - 1 - i)];
        }
        fitted[WEIGHTS]
    }

    /// How much the blur of a module has in common with that of each module round it.
    fn overlap(&self) -> Overlap {
        let mut overlap = Overlap::default();
        let weights = || self.blur.as_flattened().iter().enumerate();
        for ((a, first), (b, second)) in weights().flat_map(|a| weights().map(move |b| (a, b))) {
            overlap[a / SIDE + b / SIDE][a % SIDE + b % SIDE] += first * second;
        }
        overlap
    }

    /// Sets each module in turn to what best explains the samples round it. `pull` is the residual
    /// as each module sees it, so one that stays as it is costs next to nothing.
    fn sweep(&mut self, pull: &mut ModuleMap, overlap: &Overlap, gain: f32) {
        let per_energy = 1.0 / overlap[2 * REACH][2 * REACH];
        for y in 0..self.darkness.height {
            for x in 0..self.darkness.width {
                let module = &mut self.modules[(x + REACH, y + REACH)];
                let best = *module + pull[(x + 2 * REACH, y + 2 * REACH)] * per_energy;
                // Later sweeps overstate their case, so the darkness keeps some of the earlier ones.
                self.darkness[(x, y)] = if gain > 1.0 {
                    (self.darkness[(x, y)] + best) / 2.0
                } else {
                    best
                };
                let change = (gain * best).clamp(-1.0, 1.0) - *module;
                if self.known[(x, y)] == 0.0 && change != 0.0 {
                    *module += change;
                    for (dy, weights) in overlap.iter().enumerate() {
                        let row = &mut pull.values[(y + dy) * pull.width + x..][..weights.len()];
                        row.iter_mut()
                            .zip(weights)
                            .for_each(|(miss, weight)| *miss -= change * weight);
                    }
                }
            }
        }
    }
}

/// The weighted sum of each square of a map, with so much empty room round the result.
fn convolve(weights: &[[f32; SIDE]; SIDE], map: &ModuleMap, room: usize) -> ModuleMap {
    let (width, height) = (map.width - 2 * REACH, map.height - 2 * REACH);
    let mut sums = ModuleMap::filled(width + 2 * room, height + 2 * room, 0.0);
    vectorised!(for y in 0..height {
        let sums = &mut sums.values[(y + room) * (width + 2 * room) + room..][..width];
        for (dy, weights) in weights.iter().enumerate() {
            let row = &map.values[(y + dy) * map.width..][..width + SIDE - 1];
            for x in 0..width {
                sums[x] += (0..SIDE).map(|dx| weights[dx] * row[x + dx]).sum::<f32>();
            }
        }
    });
    sums
}
