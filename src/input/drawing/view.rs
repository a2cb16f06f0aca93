//! A part of a page, at some scale.

use glam::{Affine2, Vec2};

use super::Area;

/// The renderers count pixels in 16 bits.
const MAX_SIDE: f32 = 32_000.0;

#[derive(Clone, Copy, Debug)]
pub struct View {
    pub area: Area,
    /// Pixels to the unit of the page.
    pub scale: f32,
}

impl View {
    pub fn size(self) -> (u32, u32) {
        let size = (self.area.size() * self.scale).round();
        size.max(Vec2::ONE).as_uvec2().into()
    }

    pub fn pixels(self) -> f32 {
        let (width, height) = self.size();
        width as f32 * height as f32
    }

    /// As fine as it can be with at most so many pixels.
    pub fn within(self, pixels: f32) -> Self {
        // A sliver is bounded by its length.
        let longest = (pixels.sqrt() * 8.0).min(MAX_SIDE) / self.area.size().max_element();
        let scale = self.scale.min((pixels / self.area.extent()).sqrt());
        Self {
            scale: scale.min(longest),
            ..self
        }
    }

    pub fn union(self, other: Self) -> Self {
        Self {
            area: self.area.union(other.area),
            scale: self.scale.max(other.scale),
        }
    }

    /// From its pixels to the page's units.
    pub fn onto(self) -> Affine2 {
        Affine2::from_scale_angle_translation(Vec2::splat(self.scale.recip()), 0.0, self.area.min)
    }
}

/// How finely a whole page is seen: at most so many pixels to the unit, and so many in all.
#[derive(Clone, Copy)]
pub struct Resolution {
    pub scale: f32,
    pub pixels: f32,
}

impl Resolution {
    pub fn scale_for(self, size: Vec2) -> f32 {
        let (area, scale) = (Area::of_size(size), self.scale);
        View { area, scale }.within(self.pixels).scale
    }
}
