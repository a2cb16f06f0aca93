//! Where a picture has a symbol's texture, however blurred or torn. Finding that out costs far less
//! than searching plain ground, print and foliage does.
//!
//! Each level is cut into `tiles`. A small network scores the `windows` of tiles for being the middle
//! of a symbol that is three to seven tiles wide. `benches/texture` fits it to generated pictures.

#[cfg(test)]
mod tests;
mod tiles;
mod weights;
mod windows;

use glam::{USizeVec2, Vec2};

use crate::scan::geometry::Quad;
use crate::scan::image::{Area, Pyramid};
use tiles::Tiles;

/// The level whose pixels are the finest tiles. A symbol of a pixel a module is three of them wide.
const FINEST: usize = 3;

/// A place that may be the middle of a symbol.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Window {
    /// The level whose pixels are its tiles.
    pub level: usize,
    tile: USizeVec2,
    /// In nats: a sharp symbol has a window above 4, and a megapixel of photo has a few above 0.
    pub score: f32,
}

impl Window {
    pub(crate) fn centre(&self) -> Vec2 {
        (self.tile.as_vec2() + 0.5) * (1 << self.level) as f32
    }

    /// Its position among levels, where 0 is that of the finest tiles.
    pub(crate) fn octave(&self) -> usize {
        self.level - FINEST
    }

    /// Of a small symbol there, in pixels.
    pub(crate) fn module(&self) -> f32 {
        (1 << self.level) as f32 / 4.0
    }
}

#[derive(Clone, Default)]
pub(crate) struct Texture {
    pub windows: Vec<Window>,
    /// Working memory, for a level and the one before it.
    tiles: [Tiles; 2],
}

impl Texture {
    /// Finds the windows that score more than the `least`. `is_known` says where, at a
    /// size of module, there is no need to look.
    pub(crate) fn measure(
        &mut self,
        pyramid: &Pyramid<'_>,
        least: f32,
        is_known: impl Fn(Vec2, f32) -> bool,
    ) {
        self.windows.clear();
        let [even, odd] = &mut self.tiles;
        let (mut tiles, mut finer) = (even, odd);
        for level in FINEST..pyramid.levels().len() {
            tiles.measure(pyramid, level, finer);
            windows::score(tiles, level, least, &is_known, &mut self.windows);
            std::mem::swap(&mut tiles, &mut finer);
        }
        // A symbol's middle is more than a tile from any other symbol.
        self.windows.retain(|window| {
            let step = 0.7 * (1 << window.level) as f32;
            let mut corners = Quad::between(window.centre() - step, window.centre() + step)
                .0
                .into_iter();
            !corners.any(|corner| is_known(corner, window.module()))
        });
    }
}

/// The parts of a level that are within so many tiles of these windows. Those that meet are joined.
pub(crate) fn areas(
    pyramid: &Pyramid<'_>,
    level: usize,
    windows: &mut [Window],
    reach: usize,
) -> Vec<Area> {
    let top = |window: &Window| (window.tile.y.saturating_sub(reach) << window.level) as i32;
    windows.sort_by_cached_key(top);
    let whole = pyramid.levels()[level].area();
    let (mut done, mut open) = (Vec::new(), Vec::<Area>::new());
    for window in windows {
        let on_level = |tile: USizeVec2| (tile << (window.level - level) as u32).min(whole.high);
        let mut area = Area {
            low: on_level(window.tile.saturating_sub(USizeVec2::splat(reach))),
            high: on_level(window.tile + reach + 1),
        };
        done.extend(open.extract_if(.., |above| above.high.y <= area.low.y));
        while let Some(at) = open.iter().position(|other| other.meets(&area)) {
            area = area.with(&open.swap_remove(at));
        }
        open.push(area);
    }
    done.append(&mut open);
    done
}
