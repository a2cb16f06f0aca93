//! The grey of each module, and what it says when modules do not leak into each other.

use glam::Vec2;

use crate::recover::{ModuleMap, SoftGrid, ramp};
use crate::scan::geometry::{Mesh, pitch};
use crate::scan::image::Pyramid;
use crate::scan::image::kernels::vectorised;

/// Modules of the quiet zone that are sampled too, since blur brings them in.
pub(crate) const BORDER: usize = 2;

/// Modules are sampled on the coarsest level that gives them this many pixels.
const MODULE_PIXELS: f32 = 3.0;

/// Modules that are sampled at once. No symbol with its border is narrower.
const BATCH: usize = 8;

/// How far from a module's centre its four outer samples lie along each axis.
const SPREAD: f32 = 0.24;

/// The log-odds of a clear module's colour; fainter ones get their share of it.
const CLEAR_ODDS: f32 = 8.6;

/// What the pairs further off, and those of the whole symbol, count against the nearest: only enough
/// to give levels where there are no near pairs.
const FAR_PAIRS: f32 = 0.001;
const ALL_PAIRS: f32 = 0.03;

/// The oddness at which doubt begins, and at which a module counts as covered: so many times what
/// is usual in the symbol, and so much more.
const ODD: (f32, f32) = (1.3, 0.15);
const COVERED: (f32, f32) = (1.6, 0.7);

/// A symbol and its border, module by module.
pub(crate) struct Samples {
    /// Higher is more like ink, also in an inverted symbol.
    pub ink: ModuleMap,
    /// The range of greys within each module.
    pub texture: ModuleMap,
    /// 1 inside the picture, 0 outside.
    pub visible: ModuleMap,
}

impl Samples {
    pub(crate) fn take(
        pyramid: &Pyramid<'_>,
        mesh: &Mesh,
        width: usize,
        height: usize,
        inverted: bool,
    ) -> Self {
        let pitch = pitch(mesh.middle_axes());
        let view = pyramid.view_spanning(pitch, MODULE_PIXELS);
        // With so few pixels, interpolation already reaches the neighbours.
        let spread = SPREAD * ramp(pitch, 1.5, 3.0);
        let blank = ModuleMap::filled(width + 2 * BORDER, height + 2 * BORDER, 0.0);
        let mut samples = Self {
            ink: blank.clone(),
            texture: blank.clone(),
            visible: blank,
        };
        let sign = if inverted { 1.0 } else { -1.0 };
        let row_len = samples.ink.width;
        let (mut xs, mut ys) = (vec![0.0; row_len], vec![0.0; row_len]);
        let size = pyramid.size();
        vectorised!({
            for y in 0..samples.ink.height {
                let start = Vec2::new(0.0, y as f32) + (0.5 - BORDER as f32);
                mesh.row(start, &mut xs, &mut ys);
                // The last batch of a row may overlap the one before it.
                for first in (0..row_len)
                    .step_by(BATCH)
                    .map(|first| first.min(row_len - BATCH))
                {
                    let axes = mesh.at(start + Vec2::X * (first + BATCH / 2) as f32).1;
                    let (xs, ys) = (&xs[first..][..BATCH], &ys[first..][..BATCH]);
                    let (falling, rising) = (
                        axes * Vec2::splat(spread),
                        axes * Vec2::new(spread, -spread),
                    );
                    let (mut all_xs, mut all_ys) = ([0.0; 5 * BATCH], [0.0; 5 * BATCH]);
                    for (part, step) in [Vec2::ZERO, falling, rising, -falling, -rising]
                        .into_iter()
                        .enumerate()
                    {
                        for i in 0..BATCH {
                            all_xs[part * BATCH + i] = xs[i] + step.x;
                            all_ys[part * BATCH + i] = ys[i] + step.y;
                        }
                    }
                    let greys = view.gather(all_xs, all_ys);
                    let at = y * row_len + first;
                    let ink = &mut samples.ink.values[at..][..BATCH];
                    let texture = &mut samples.texture.values[at..][..BATCH];
                    let visible = &mut samples.visible.values[at..][..BATCH];
                    for i in 0..BATCH {
                        let (mut sum, mut low, mut high) = (4.0 * greys[i], greys[i], greys[i]);
                        for part in 1..5 {
                            let outer = greys[part * BATCH + i];
                            sum += outer;
                            low = if outer < low { outer } else { low };
                            high = if outer > high { outer } else { high };
                        }
                        (ink[i], texture[i]) = ((sum / 8.0 - 128.0) * sign, high - low);
                        visible[i] = f32::from(
                            (xs[i] >= 0.0) & (ys[i] >= 0.0) & (xs[i] <= size.x) & (ys[i] <= size.y),
                        );
                    }
                }
            }
        });
        // A lamp or a white frame beside the symbol must not pass for its paper.
        let lightest = samples
            .ink
            .trimmed(BORDER)
            .values
            .into_iter()
            .fold(f32::MAX, |low, ink| if ink < low { ink } else { low });
        samples.ink = samples
            .ink
            .map(|ink| if ink < lightest { lightest } else { ink });
        samples
    }

    /// The ink halfway between dark and light round each module, and how far both lie from it.
    ///
    /// Both come from pairs of unlike neighbours, which blots and blank paper do not have. The
    /// nearest pairs count most, so that the edge of a shadow or of glare is followed.
    pub(crate) fn levels(&self, reach: usize) -> (ModuleMap, ModuleMap) {
        let (width, height) = (self.ink.width, self.ink.height);
        let [mut weights, mut middles, mut swings] =
            std::array::from_fn(|_| ModuleMap::filled(width, height, 0.0));
        // The border may hold anything, so it makes no pairs.
        let paired = ModuleMap::from_fn(width, height, |x, y| {
            let inside =
                (BORDER..width - BORDER).contains(&x) && (BORDER..height - BORDER).contains(&y);
            f32::from(inside) * self.visible[(x, y)]
        });
        for step in [1, width] {
            let len = width * height - step;
            let (first, second) = (&self.ink.values[..len], &self.ink.values[step..][..len]);
            let seen = (&paired.values[..len], &paired.values[step..][..len]);
            for end in [0, step] {
                let [weights, middles, swings] = [&mut weights, &mut middles, &mut swings]
                    .map(|field| &mut field.values[end..][..len]);
                for i in 0..len {
                    let swing = (first[i] - second[i]).abs() / 2.0;
                    let weight = swing * swing * seen.0[i] * seen.1[i];
                    weights[i] += weight;
                    middles[i] += weight * (first[i] + second[i]) / 2.0;
                    swings[i] += weight * swing;
                }
            }
        }

        let [weights, middles, swings] = [weights, middles, swings].map(|field| {
            let (near, whole) = (field.tent_sum(reach), field.mean());
            near.zip(&near.box_sum(4), |near, far| {
                near + FAR_PAIRS * far + ALL_PAIRS * whole
            })
        });
        let per_weight = |sums: ModuleMap| sums.zip(&weights, |sum, weight| sum / (weight + 1e-3));
        (
            per_weight(middles),
            per_weight(swings).map(|swing| swing.max(1.0)),
        )
    }

    /// Like [`Self::levels`], from the darkest and lightest modules nearby. That is noisier, but
    /// stays sharp at the edge of a hard shadow.
    fn envelope(&self) -> (ModuleMap, ModuleMap) {
        const REACH: usize = 2;
        // Taking the most and then the least of that fills the dips and leaves steps where they are.
        let closing = |ink: &ModuleMap| {
            ink.box_max(REACH)
                .map(|ink| -ink)
                .box_max(REACH)
                .map(|ink| -ink)
        };
        let (dark, light) = (
            closing(&self.ink),
            closing(&self.ink.map(|ink| -ink)).map(|ink| -ink),
        );
        let swing = dark.zip(&light, |dark, light| (dark - light) / 2.0);
        let least = 0.1 * swing.quantile(0.9) + 1.0;
        (
            dark.zip(&light, f32::midpoint),
            swing.map(|swing| swing.max(least)),
        )
    }

    /// Each module taken by itself, against the local dark and light.
    pub(crate) fn crisp(&self) -> SoftGrid {
        self.against(self.levels(1))
    }

    /// The same, for a symbol that a hard shadow or a patch of glare lies across.
    pub(crate) fn shaded(&self) -> SoftGrid {
        self.against(self.envelope())
    }

    fn against(&self, (middle, swing): (ModuleMap, ModuleMap)) -> SoftGrid {
        let darkness = self
            .ink
            .zip(&middle, |ink, middle| ink - middle)
            .zip(&swing, |excess, swing| excess / swing);
        let oddness = self
            .texture
            .zip(&swing, |texture, swing| texture / (2.0 * swing));
        let oddness = oddness.zip(&darkness, |texture, darkness| {
            texture + (1.0 - darkness.abs()).max(0.0)
        });
        self.grid(&darkness, &oddness)
    }

    /// The soft grid for these darkness. Where modules look odd more than is usual in this symbol,
    /// something lies over it.
    pub(crate) fn grid(&self, darkness: &ModuleMap, oddness: &ModuleMap) -> SoftGrid {
        let darkness = darkness
            .zip(&self.visible, |darkness, visible| darkness * visible)
            .trimmed(BORDER);
        let oddness = oddness
            .zip(&oddness.box_sum(1), |own, near| {
                0.4 * own + 0.6 * near / 9.0
            })
            .trimmed(BORDER);
        let usual = oddness.quantile(0.35);
        let reliability = darkness.zip(&oddness, |darkness, oddness| {
            let covered = ramp(
                oddness,
                ODD.0 * usual + ODD.1,
                COVERED.0 * usual + COVERED.1,
            );
            // Nearly the exponential, and free of a call that would stop vector instructions.
            let odds = (1.0 + CLEAR_ODDS / 16.0 * darkness.abs().min(1.0)).powi(16);
            (odds - 1.0) / (odds + 1.0) * (1.0 - 0.97 * covered)
        });
        SoftGrid {
            darkness,
            reliability,
        }
    }
}
