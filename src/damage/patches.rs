//! Wear that hides a stated share of the symbol: a blot and a tear.
//!
//! Each is a landscape over the symbol, with heights in modules, flooded to the level at which
//! just that share is under water.

use image::{Rgb, RgbImage};
use imageproc::pixelops::interpolate;

use super::chance::{Chance, Noise};
use super::surface::{Spot, Surface, distance};

/// Samples along each side when measuring a share; enough for a tenth of a percent.
const SAMPLES: usize = 200;
/// How far wear runs on past the symbol, in modules: through the usual margin, but not on to a
/// neighbouring code.
const REACH: f32 = 4.5;

const THIN_INK: Rgb<u8> = Rgb([38, 52, 120]);
const THICK_INK: Rgb<u8> = Rgb([14, 18, 56]);
const PAPER_FIBRE: Rgb<u8> = Rgb([236, 232, 222]);
const DARK_CARDBOARD: Rgb<u8> = Rgb([150, 116, 80]);
const LIGHT_CARDBOARD: Rgb<u8> = Rgb([184, 150, 110]);

pub(super) struct Blot {
    centre: Spot,
    /// The size of its lobes.
    lobe: f32,
    noise: Noise,
    level: f32,
}

impl Blot {
    pub fn new(surface: &Surface, share: f32, tear: &Tear, mut chance: Chance) -> Self {
        let centre = [surface.width, surface.height].map(|side| side * chance.between(0.4, 0.65));
        let lobe = 0.5 * (share * surface.width * surface.height).sqrt();
        let blot = Self {
            centre: centre.into(),
            lobe,
            noise: Noise(chance.next()),
            level: 0.0,
        };
        let height = |spot| {
            if tear.height(spot) < tear.level {
                f32::MAX
            } else {
                blot.height(spot)
            }
        };
        Self {
            level: flood_level(surface, share, height),
            ..blot
        }
    }

    fn height(&self, (x, y): Spot) -> f32 {
        distance((x, y), self.centre)
            * (1.0 + 0.25 * self.noise.ragged(x / self.lobe, y / self.lobe))
    }

    pub fn paint(&self, picture: &mut RgbImage, surface: &Surface) {
        flood(
            picture,
            surface,
            self.level,
            |spot| self.height(spot),
            |(x, y), _| {
                interpolate(
                    THIN_INK,
                    THICK_INK,
                    0.5 + 0.3 * self.noise.ragged(x / self.lobe, y / self.lobe),
                )
            },
        );
    }
}

pub(super) struct Tear {
    /// A unit vector into the corner that goes first.
    outward: (f32, f32),
    /// The size of the bends in its edge.
    bend: f32,
    noise: Noise,
    level: f32,
}

impl Tear {
    pub fn new(surface: &Surface, share: f32, mut chance: Chance) -> Self {
        let slant = chance.between(0.3, 0.7);
        let length = distance((0.0, 0.0), (slant, 1.0 - slant));
        let tear = Self {
            outward: (slant / length, (1.0 - slant) / length),
            bend: surface.width.min(surface.height) / 5.0,
            noise: Noise(chance.next()),
            level: 0.0,
        };
        Self {
            level: flood_level(surface, share, |spot| tear.height(spot)),
            ..tear
        }
    }

    fn height(&self, (x, y): Spot) -> f32 {
        let along = x * self.outward.1 - y * self.outward.0;
        let wander = 0.25 * self.bend * self.noise.ragged(along / self.bend, 0.5);
        wander - x * self.outward.0 - y * self.outward.1
    }

    /// Shows the cardboard under the label, past a rim of split paper.
    pub fn paint(&self, picture: &mut RgbImage, surface: &Surface) {
        flood(
            picture,
            surface,
            self.level,
            |spot| self.height(spot),
            |(x, y), depth| {
                let rim = 0.5 + 0.3 * self.noise.at(x / 2.0, y / 2.0);
                let grain = 0.5 + 0.3 * self.noise.ragged(x / 4.0, 1.5 * y);
                let cardboard = interpolate(LIGHT_CARDBOARD, DARK_CARDBOARD, grain);
                interpolate(cardboard, PAPER_FIBRE, cover(surface, depth - rim))
            },
        );
    }
}

/// The height below which `share` of the symbol lies.
fn flood_level(surface: &Surface, share: f32, height: impl Fn(Spot) -> f32) -> f32 {
    let rank = (share * (SAMPLES * SAMPLES) as f32) as usize;
    if rank == 0 {
        return f32::NEG_INFINITY;
    }
    let fraction = |index: usize| (index as f32 + 0.5) / SAMPLES as f32;
    let spot = |at| {
        (
            surface.width * fraction(at % SAMPLES),
            surface.height * fraction(at / SAMPLES),
        )
    };
    let mut heights: Vec<f32> = (0..SAMPLES * SAMPLES).map(|at| height(spot(at))).collect();
    if rank >= heights.len() {
        return f32::MAX;
    }
    *heights.select_nth_unstable_by(rank, f32::total_cmp).1
}

/// Paints whatever is below `level` in a colour that depends on its spot and depth.
fn flood(
    picture: &mut RgbImage,
    surface: &Surface,
    level: f32,
    height: impl Fn(Spot) -> f32,
    color: impl Fn(Spot, f32) -> Rgb<u8>,
) {
    if level == f32::NEG_INFINITY {
        return;
    }
    let far_corner = (surface.width + REACH, surface.height + REACH);
    surface.paint(picture, (-REACH, -REACH), far_corner, |spot, pixel| {
        let depth = level - height(spot);
        let cover = cover(surface, depth);
        if cover > 0.0 {
            *pixel = interpolate(color(spot, depth), *pixel, cover);
        }
    });
}

/// How much of a pixel is covered when its centre is `depth` modules inside an edge.
fn cover(surface: &Surface, depth: f32) -> f32 {
    (0.5 + depth * surface.module_pixels).clamp(0.0, 1.0)
}
