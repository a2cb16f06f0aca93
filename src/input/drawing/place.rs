//! What surrounds something on a page: its clips, groups, masks and patterns.

use glam::{Affine2, Vec2};

use super::{Area, Reach};
use crate::input::LimitError;

/// Each group within another takes a layer of pixels while it is drawn.
const MAX_DEPTH: usize = 64;

/// A pattern is surveyed tile by tile if it has this few, or if no more than so many fill the page.
/// Any other is a texture, too fine to hold a code.
const FEW_TILES: f32 = 16.0;
const TILES_A_PAGE: f32 = 1024.0;

#[derive(Clone, Copy)]
pub struct Place {
    /// Nothing shows outside it.
    pub window: Area,
    /// Whether it is laid on the page as it is, through no more than a rectangle.
    pub is_plain: bool,
    /// Not within a letter or a texture, whose corners say nothing of a code.
    pub shows_detail: bool,
    /// Whether it may hide what lies below. The outline of a clip does not.
    pub hides: bool,
    pub reach: Reach,
    /// How often the renderer draws it for one view.
    pub times: f32,
    pub depth: usize,
}

/// A pattern's cell, and how it repeats.
pub struct Tiling {
    pub cell: Area,
    pub step: Vec2,
    /// From the pattern's units to the page's.
    pub map: Affine2,
}

impl Place {
    pub fn on(page: Area) -> Self {
        Self {
            window: page,
            is_plain: true,
            shows_detail: true,
            hides: true,
            reach: Reach::View,
            times: 1.0,
            depth: 0,
        }
    }

    pub fn clipped(self, area: Area) -> Self {
        let window = self.window.meet(area);
        Self {
            window: window.unwrap_or(Area::at(self.window.min)),
            ..self
        }
    }

    /// Within something that changes how it looks.
    pub fn nested(self) -> Result<Self, LimitError> {
        if self.depth == MAX_DEPTH {
            return Err(LimitError::Nesting { limit: MAX_DEPTH });
        }
        Ok(Self {
            is_plain: false,
            depth: self.depth + 1,
            ..self
        })
    }

    pub fn without_detail(self) -> Self {
        Self {
            shows_detail: false,
            is_plain: false,
            ..self
        }
    }

    /// The tiles to survey of a pattern that fills the window, each with its map to the page. A
    /// renderer draws one and repeats its pixels, so only the first is weighed.
    pub fn tiles(self, tiling: &Tiling, page: Area) -> Vec<(Self, Affine2)> {
        let (area, step) = (self.window.mapped(tiling.map.inverse()), tiling.step.abs());
        let first = ((area.min - tiling.cell.max) / step).floor() + 1.0;
        let counts = ((area.max - tiling.cell.min) / step).ceil() - first;
        let count = counts.max(Vec2::ZERO).element_product();
        let extent = Area::of_size(step).mapped(tiling.map).extent();
        let is_coarse = extent * TILES_A_PAGE >= page.extent() && count <= 4.0 * TILES_A_PAGE;
        if !(self.shows_detail && count >= 1.0 && (count <= FEW_TILES || is_coarse)) {
            return vec![(self.without_detail(), tiling.map)];
        }
        let tiles = (0..count as u32).map(|tile| {
            let (row, column) = (tile / counts.x as u32, tile % counts.x as u32);
            let shift = (first + Vec2::new(column as f32, row as f32)) * step;
            let times = if tile == 0 { self.times } else { 0.0 };
            let map = tiling.map * Affine2::from_translation(shift);
            (Self { times, ..self }, map)
        });
        tiles.collect()
    }
}
