//! The symbols that have been read, and what they explain.

use glam::Vec2;

use super::Found;
use crate::places::Places;
use crate::recover::ModuleMap;
use crate::scan::geometry::{Homography, Quad};
use crate::scan::image::SMALLEST_SIDE;
use crate::scan::register::finder_centres;

use crate::symbol::{Matrix, Version};

/// So many wrong modules among 5×5 may be another symbol, printed over this one.
const COVERED: f32 = 3.0;

/// Anything finer than this share of a symbol's module is the grain of its paper or screen.
const GRAIN: f32 = 0.1;

/// An outline round a symbol that is less than this much larger is its card. No other symbol has
/// room for it.
const CARD: f32 = 1.7;

/// In modules.
const QUIET_ZONE: f32 = 4.0;

struct Read {
    outline: Quad,
    version: Version,
    matrix: Matrix,
    /// In pixels.
    module: f32,
    to_modules: Homography,
    /// The wrong modules round each. `None` if there are none.
    wrong: Option<ModuleMap>,
}

impl Read {
    /// A read explains its own modules, not its area: where they are wrong, another symbol may lie.
    fn explains(&self, point: Vec2, module: f32) -> bool {
        let (place, scale) = (self.to_modules.apply(point), module / self.module);
        let is_own_finder = |centre: &Vec2| centre.distance(place) < 3.0 && scale > 0.6;
        let is_covered = |wrong: &ModuleMap| {
            let (x, y) = (place.x as usize, place.y as usize);
            wrong[(x.min(wrong.width - 1), y.min(wrong.height - 1))] >= COVERED
        };
        let size = Vec2::new(self.version.width() as f32, self.version.height() as f32);
        place.cmpge(Vec2::ZERO).all()
            && place.cmple(size).all()
            && (scale < GRAIN
                || !self.wrong.as_ref().is_some_and(is_covered)
                || finder_centres(self.version).iter().any(is_own_finder))
    }
}

/// In the coordinates that are reported.
#[derive(Default)]
pub(crate) struct Reads(Places<Read>);

impl Reads {
    /// Adds a symbol, and returns whether it is new.
    pub(crate) fn add(&mut self, found: &Found) -> bool {
        let (outline, version) = (Quad::from(found.corners()), found.version());
        let (width, height) = (version.width(), version.height());
        let matrix = found.code().matrix();
        let mut corners = outline.0;
        if found.is_mirrored() {
            corners.swap(1, 3);
        }
        let is_same =
            |read: &Read| read.matrix == *matrix && read.outline.reaches(outline.centre(), 0.0);
        if !outline.side().is_finite() || self.0.any_at(outline.centre(), is_same) {
            return false;
        }
        let plane = Homography::of_corners(width, height, corners);
        self.0.insert(
            outline.bounds(),
            Read {
                outline,
                version,
                matrix: matrix.clone(),
                module: outline.side() / ((width * height) as f32).sqrt(),
                to_modules: plane.unwrap_or(Homography::IDENTITY).inverse(),
                wrong: found.wrong_modules().map(|wrong| wrong.box_sum(2)),
            },
        );
        true
    }

    /// Whether something here with modules of this size is part of a symbol that was read.
    pub(crate) fn explain(&self, point: Vec2, module: f32) -> bool {
        self.0.any_at(point, |read| read.explains(point, module))
    }

    /// Whether this outline is that of a symbol that was read, or of a part of one, or of its card,
    /// or of a group of them on a sheet, which has finders in three corners too.
    pub(crate) fn account_for(&self, outline: &Quad) -> bool {
        let (centre, side) = (outline.centre(), outline.side());
        let is_taken = |corner: &Vec2| {
            let finder = corner.lerp(centre, 0.14);
            self.0.any_at(finder, |read| {
                read.outline.side() < side && read.outline.reaches(finder, 0.0)
            })
        };
        self.0.any_at(centre, |read| {
            read.outline.is_like(outline)
                || side < CARD * read.outline.side()
                    && read.explains(centre, side.min(read.outline.side()) / 21.0)
        }) || outline.0.into_iter().filter(is_taken).count() >= 3
    }

    /// Whether a symbol was read at the middle of this outline.
    pub(crate) fn reach_into(&self, outline: &Quad) -> bool {
        let centre = outline.centre();
        self.0
            .any_at(centre, |read| read.outline.reaches(centre, 0.0))
    }

    /// Whether one flawless symbol and its quiet zone leave no room in this outline for another.
    pub(crate) fn fill(&self, outline: &Quad) -> bool {
        self.0.any_at(outline.centre(), |read| {
            let margin = QUIET_ZONE * read.module + SMALLEST_SIDE as f32;
            let mut corners = outline.0.iter();
            read.wrong.is_none() && corners.all(|&corner| read.outline.reaches(corner, margin))
        })
    }
}
