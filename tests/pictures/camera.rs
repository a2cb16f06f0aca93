//! Photographs a [`Print`]: any pose and bend, then blur, uneven light and sensor noise.

use fastrand::Rng;
use glam::{Vec2, vec2};
use qrmend::image::{GrayImage, Luma};

use crate::print::{Print, any_direction, within};

/// Modules of paper around the symbol.
pub const MARGIN: f32 = 6.0;
/// No lens is sharper than this standard deviation, in pixels.
const SHARPEST: f32 = 0.4;
/// How much darker the dimmest corner of a picture may be.
const FALLOFF: f32 = 0.15;

pub struct Camera {
    module_pixels: f32,
    heading: Vec2,
    margin: f32,
    unbend: Box<dyn Fn(Vec2) -> Vec2>,
    defocus: f32,
    shake: Vec2,
    noise: f32,
    rng: Rng,
}

impl Camera {
    /// A sharp camera, held at a random angle.
    pub fn new(module_pixels: f32, rng: &mut Rng) -> Self {
        Self {
            module_pixels,
            heading: any_direction(rng),
            margin: MARGIN,
            unbend: Box::new(|seen| seen),
            defocus: 0.0,
            shake: Vec2::ZERO,
            noise: 0.02,
            rng: rng.fork(),
        }
    }

    /// Shows the symbol turned clockwise by this much.
    pub fn turned(self, degrees: f32) -> Self {
        let heading = Vec2::from_angle(degrees.to_radians());
        Self { heading, ..self }
    }

    /// Leaves this many modules around the symbol as it would be without a bend.
    pub fn margin(self, margin: f32) -> Self {
        Self { margin, ..self }
    }

    /// Takes the map from where a point is seen to where it is on the paper, both in modules from
    /// the symbol's centre.
    pub fn bent(self, unbend: impl Fn(Vec2) -> Vec2 + 'static) -> Self {
        let unbend = Box::new(unbend);
        Self { unbend, ..self }
    }

    /// Blurs with a standard deviation of this many modules.
    pub fn defocus(self, defocus: f32) -> Self {
        Self { defocus, ..self }
    }

    /// Moves this far, in modules, while the shutter is open.
    pub fn shake(self, shake: Vec2) -> Self {
        Self { shake, ..self }
    }

    /// Adds noise with this standard deviation, where white is 1.
    pub fn noise(self, noise: f32) -> Self {
        Self { noise, ..self }
    }

    /// The pixel at which a point of an unbent print is seen.
    pub fn project(&self, print: &Print, at: Vec2) -> Vec2 {
        self.heading.rotate(at - print.size() / 2.0) * self.module_pixels + self.frame(print) / 2.0
    }

    pub fn shoot(&self, print: &Print) -> GrayImage {
        let frame = self.frame(print);
        let (width, height) = (frame.x as u32, frame.y as u32);
        let pixels = (0..height).flat_map(|y| (0..width).map(move |x| vec2(x as f32, y as f32)));
        let offsets = self.sample_offsets();
        let back = vec2(self.heading.x, -self.heading.y) / self.module_pixels;
        let tone = |pixel: Vec2| {
            print.tone((self.unbend)(back.rotate(pixel - frame / 2.0)) + print.size() / 2.0)
        };
        let exposed = pixels.map(|pixel| {
            let tones = offsets.iter().map(|&offset| tone(pixel + offset));
            tones.sum::<f32>() / offsets.len() as f32
        });

        let sigma = SHARPEST.max(self.defocus * self.module_pixels);
        let across = blur_and_transpose(&Vec::from_iter(exposed), width as usize, sigma);
        let blurred = blur_and_transpose(&across, height as usize, sigma);

        let mut rng = self.rng.clone();
        let lamp = frame * vec2(rng.f32(), rng.f32());
        GrayImage::from_fn(width, height, |x, y| {
            let light = 1.0 - FALLOFF * lamp.distance(vec2(x as f32, y as f32)) / frame.length();
            let noise: f32 = (0..3).map(|_| within(self.noise, &mut rng)).sum();
            let tone = blurred[(y * width + x) as usize] * light + noise;
            Luma([(255.0 * tone).round() as u8])
        })
    }

    fn frame(&self, print: &Print) -> Vec2 {
        let (size, along) = (print.size(), self.heading.abs());
        let extent = along * size.x + vec2(along.y, along.x) * size.y;
        ((extent + 2.0 * self.margin) * self.module_pixels).round()
    }

    /// Where a pixel gathers its light: finely enough to place a module's edge, and along the shake.
    fn sample_offsets(&self) -> Vec<Vec2> {
        let side = (8.0 / self.module_pixels).ceil() as usize;
        let path = self.shake * self.module_pixels;
        let moments = path.length() as usize + 1;
        let spread = |count: usize| (0..count).map(move |i| (i as f32 + 0.5) / count as f32);
        let area = spread(side).flat_map(|y| spread(side).map(move |x| vec2(x, y)));
        area.flat_map(|at| spread(moments).map(move |time| at + path * (time - 0.5)))
            .collect()
    }
}

/// Half of a Gaussian blur: along the rows, which come back as columns.
fn blur_and_transpose(tones: &[f32], width: usize, sigma: f32) -> Vec<f32> {
    let reach = (3.0 * sigma) as isize;
    let weight = |step: isize| (-0.5 * (step as f32 / sigma).powi(2)).exp();
    let kernel = Vec::from_iter((-reach..=reach).map(|step| (step, weight(step))));
    let total: f32 = kernel.iter().map(|(_, weight)| weight).sum();
    let blurred = |row: &[f32], x: usize| {
        let near = |step| row[x.saturating_add_signed(step).min(width - 1)];
        let terms = kernel.iter().map(|&(step, weight)| weight * near(step));
        terms.sum::<f32>() / total
    };
    (0..width)
        .flat_map(|x| tones.chunks(width).map(move |row| blurred(row, x)))
        .collect()
}
