//! A code on paper, and what has happened to the paper.
//!
//! Positions are in modules from the symbol's top left. Tones run from 0 (black) to 1 (white).

use fastrand::Rng;
use glam::{Vec2, vec2};
use qrmend::{Code, Matrix};

pub const INK: f32 = 0.1;
pub const GREY: f32 = 0.5;
pub const PAPER: f32 = 0.9;

type Layer = Box<dyn Fn(Vec2, f32) -> f32>;

pub struct Print {
    matrix: Matrix,
    layers: Vec<Layer>,
}

impl Print {
    pub fn of(code: &Code) -> Self {
        Self {
            matrix: code.matrix().clone(),
            layers: Vec::new(),
        }
    }

    /// The same code on a fresh sheet.
    pub fn fresh(&self) -> Self {
        Self {
            matrix: self.matrix.clone(),
            layers: Vec::new(),
        }
    }

    pub fn size(&self) -> Vec2 {
        vec2(self.matrix.width() as f32, self.matrix.height() as f32)
    }

    /// The centres of a QR code's finders: top left, top right, bottom left.
    pub fn finders(&self) -> [Vec2; 3] {
        let far = self.size().x - 3.5;
        [vec2(3.5, 3.5), vec2(far, 3.5), vec2(3.5, far)]
    }

    /// Replaces each tone by a function of its position and of what it was.
    pub fn layer(mut self, layer: impl Fn(Vec2, f32) -> f32 + 'static) -> Self {
        self.layers.push(Box::new(layer));
        self
    }

    pub fn cover(self, shape: impl Fn(Vec2) -> bool + 'static, tone: f32) -> Self {
        self.layer(move |at, under| if shape(at) { tone } else { under })
    }

    /// Draws something else in place of each finder, given the offset from its centre.
    pub fn restyle_finders(self, is_dark: impl Fn(Vec2) -> bool + 'static) -> Self {
        let finders = self.finders();
        self.layer(move |at, under| {
            let mut offsets = finders.iter().map(|&centre| at - centre);
            let offset = offsets.find(|offset| offset.abs().max_element() < 3.5);
            offset.map_or(under, |offset| ink_if(is_dark(offset)))
        })
    }

    pub fn tone(&self, at: Vec2) -> f32 {
        let dark = at.min_element() >= 0.0 && self.matrix.is_dark(at.x as usize, at.y as usize);
        let layers = self.layers.iter();
        layers.fold(ink_if(dark), |tone, layer| layer(at, tone))
    }
}

pub fn ink_if(dark: bool) -> f32 {
    if dark { INK } else { PAPER }
}

/// A number between `-reach` and `reach`.
pub fn within(reach: f32, rng: &mut Rng) -> f32 {
    reach * (2.0 * rng.f32() - 1.0)
}

pub fn any_direction(rng: &mut Rng) -> Vec2 {
    Vec2::from_angle(within(std::f32::consts::PI, rng))
}

/// A smooth random field, mostly between -1 and 1, whose hills are about `wavelength` apart.
pub fn waves(wavelength: f32, rng: &mut Rng) -> impl Fn(Vec2) -> f32 + use<> {
    let waves = [0.8, 1.0, 1.3].map(|pitch| {
        let frequency = pitch * std::f32::consts::TAU / wavelength;
        (any_direction(rng) * frequency, 7.0 * rng.f32())
    });
    move |at| {
        let heights = waves.iter().map(|(k, phase)| (k.dot(at) + phase).sin());
        heights.sum::<f32>() / 2.0
    }
}

/// A random tone for each square of side `grain`.
pub fn speckle(grain: f32, rng: &mut Rng) -> impl Fn(Vec2) -> f32 + use<> {
    let seed = rng.u64(..);
    move |at| {
        let cell = (at / grain).floor().as_i64vec2();
        Rng::with_seed(seed.wrapping_add_signed(cell.x * 65_537 + cell.y)).f32()
    }
}

pub fn rectangle(from: Vec2, to: Vec2) -> impl Fn(Vec2) -> bool {
    move |at| at.cmpge(from).all() && at.cmplt(to).all()
}

pub fn square(centre: Vec2, side: f32) -> impl Fn(Vec2) -> bool {
    rectangle(centre - side / 2.0, centre + side / 2.0)
}

pub fn disc(centre: Vec2, radius: f32) -> impl Fn(Vec2) -> bool {
    move |at| at.distance(centre) < radius
}

/// An uneven patch over about this share of a symbol, a little off its middle.
pub fn blot(size: Vec2, share: f32, rng: &mut Rng) -> impl Fn(Vec2) -> bool + use<> {
    let centre = size * 0.55 + any_direction(rng);
    let radius = (share * size.element_product() / std::f32::consts::PI).sqrt();
    let edge = waves(radius, rng);
    move |at| {
        let past = at.distance(centre) / radius - 1.0;
        past < 0.25 && past < 0.15 * edge(at)
    }
}
