//! The grey of each module, and what it says when modules do not leak into each other.

use glam::Vec2;

use super::homography::pitch;
use super::mesh::Mesh;
use super::pyramid::Pyramid;
use crate::field::{Field, ramp};
use crate::recover::SoftGrid;

/// Modules of the quiet zone that are sampled too, since blur brings them in.
pub(super) const BORDER: usize = 2;

/// Modules are sampled on the coarsest level that gives them this many pixels.
const MODULE_PIXELS: f32 = 3.0;

/// How far from a module's centre its four outer samples lie along each axis.
const SPREAD: f32 = 0.24;

/// The log-odds of a clear module's colour; fainter ones get their share of it.
const CLEAR_ODDS: f32 = 6.9;

/// A symbol and its border, module by module.
pub(super) struct Samples {
    /// Higher is more like ink, also in an inverted symbol.
    pub ink: Field,
    /// The range of greys within each module.
    pub texture: Field,
    /// 1 inside the picture, 0 outside.
    pub visible: Field,
}

impl Samples {
    pub(super) fn take(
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
        let mut texture = Field::filled(width + 2 * BORDER, height + 2 * BORDER, 0.0);
        let mut visible = texture.clone();
        let ink = Field::from_fn(texture.width, texture.height, |x, y| {
            let (centre, axes) = mesh.at(Vec2::new(x as f32, y as f32) + (0.5 - BORDER as f32));
            if !pyramid.contains(centre) {
                return 0.0;
            }
            let (falling, rising) = (
                axes * Vec2::splat(spread),
                axes * Vec2::new(spread, -spread),
            );
            let middle = view.at(centre);
            let outer = [falling, rising, -falling, -rising].map(|step| view.at(centre + step));
            let (low, high) = outer.iter().fold((middle, middle), |(low, high), &grey| {
                (low.min(grey), high.max(grey))
            });
            (texture[(x, y)], visible[(x, y)]) = (high - low, 1.0);
            let grey = 0.5 * middle + 0.125 * outer.iter().sum::<f32>();
            if inverted { grey } else { 255.0 - grey }
        });
        Self {
            ink,
            texture,
            visible,
        }
    }

    /// The ink halfway between dark and light round each module, and how far both lie from it.
    ///
    /// Both come from pairs of unlike neighbours, which blots and blank paper do not have. The
    /// nearest pairs count most, so that the edge of a shadow or of glare is followed.
    pub(super) fn levels(&self, reach: usize) -> (Field, Field) {
        let (width, height) = (self.ink.width, self.ink.height);
        let [mut weights, mut middles, mut swings] =
            std::array::from_fn(|_| Field::filled(width, height, 0.0));
        let mut pair = |a: usize, b: usize| {
            let (first, second) = (self.ink.values[a], self.ink.values[b]);
            let swing = (first - second).abs() / 2.0;
            let weight = swing * swing * self.visible.values[a] * self.visible.values[b];
            for at in [a, b] {
                weights.values[at] += weight;
                middles.values[at] += weight * (first + second) / 2.0;
                swings.values[at] += weight * swing;
            }
        };
        for y in 0..height {
            (y * width + 1..(y + 1) * width).for_each(|at| pair(at - 1, at));
        }
        (width..width * height).for_each(|at| pair(at - width, at));

        let [weights, middles, swings] = [weights, middles, swings].map(|field| {
            let (near, whole) = (field.tent_sum(reach), field.mean());
            near.zip(&near.box_sum(4), |near, far| {
                near + 0.001 * far + 0.03 * whole
            })
        });
        let per_weight = |sums: Field| sums.zip(&weights, |sum, weight| sum / (weight + 1e-3));
        (
            per_weight(middles),
            per_weight(swings).map(|swing| swing.max(1.0)),
        )
    }

    /// Each module taken by itself, against the local dark and light.
    pub(super) fn crisp(&self) -> SoftGrid {
        let (middle, swing) = self.levels(1);
        let tone = self
            .ink
            .zip(&middle, |ink, middle| ink - middle)
            .zip(&swing, |excess, swing| excess / swing);
        let oddness = self
            .texture
            .zip(&swing, |texture, swing| texture / (2.0 * swing));
        let oddness = oddness.zip(&tone, |texture, tone| texture + (1.0 - tone.abs()).max(0.0));
        self.grid(&tone, &oddness)
    }

    /// The soft grid for these tones. Where modules look odd more than is usual in this symbol,
    /// something lies over it.
    pub(super) fn grid(&self, tone: &Field, oddness: &Field) -> SoftGrid {
        let tone = tone
            .zip(&self.visible, |tone, visible| tone * visible)
            .trimmed(BORDER);
        let oddness = oddness
            .zip(&oddness.box_sum(1), |own, near| {
                0.4 * own + 0.6 * near / 9.0
            })
            .trimmed(BORDER);
        let usual = oddness.quantile(0.35);
        let trust = tone.zip(&oddness, |tone, oddness| {
            let covered = ramp(oddness, 1.3 * usual + 0.12, 1.6 * usual + 0.6);
            let odds = (CLEAR_ODDS * tone.abs().min(1.0)).exp();
            (odds - 1.0) / (odds + 1.0) * (1.0 - 0.9 * covered)
        });
        SoftGrid { tone, trust }
    }
}
