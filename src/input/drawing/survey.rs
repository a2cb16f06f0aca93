//! Takes note of all that is on a page, before any of it is drawn.

use glam::{Affine2, Vec2};

use super::details::{Details, FEWEST_MARKS, MARKS_A_GLYPH, NARROWEST};
use super::load::Load;
use super::scan::{Grid, Scan};
use super::{Area, Layer, Outline, Place, Resolution, View, Work};
use crate::input::{Error, Limits};

/// A code may fill its page, so this share of the page is added round it as a quiet zone.
const BORDER: f32 = 0.03;

// What one pass over a page costs.
const STEPS_A_GROUP: f32 = 3000.0;
const STEPS_AN_ITEM: f32 = 1000.0;
const STEPS_A_POINT: f32 = 50.0;

/// What a pixel costs to fill with an opaque colour, and with anything else.
const STEPS_A_SOLID_PIXEL: f32 = 0.5;
const STEPS_A_BLENDED_PIXEL: f32 = 4.0;

/// A picture is a scan with so many pixels, and may be a strip of one with a side this long.
const SCAN_PIXELS: f32 = 5e5;
const STRIP_LENGTH: f32 = 1000.0;

/// Once the scans of a page have so many pixels, its other pictures are left to the renderer.
const KEPT_PIXELS: f32 = 3e8;
const MAX_SCANS: usize = 64;

/// A stroke that inks less than this share of its bounds, such as a frame, hides nothing.
const THIN: f32 = 0.1;

/// What a format says of its pages.
#[derive(Clone, Copy)]
pub struct Plan {
    pub overview: Resolution,
    /// Whether it lies on white. If not, the scanner chooses a ground that suits the ink.
    pub on_paper: bool,
    /// Whether the renderer keeps every buffer until a view is finished.
    pub keeps_buffers: bool,
}

pub struct Survey {
    pub(super) page: Area,
    pub(super) plan: Plan,
    pub(super) overview: View,
    pub(super) load: Load,
    pub(super) details: Details,
    pub(super) scans: Vec<Scan>,
    limits: Limits,
    /// How many more pixels of scans may be kept.
    room: f32,
    /// Round all that has been painted so far.
    painted: Option<Area>,
    /// The marks that are neither of scans nor of letters.
    loose_marks: f32,
    /// The glyphs since the last that was surely a letter.
    streak: f32,
}

impl Survey {
    pub fn new(size: Vec2, plan: Plan, limits: Limits) -> Self {
        let page = Area::of_size(size);
        let overview = View {
            area: page.grown(BORDER * size.min_element()),
            scale: plan.overview.scale_for(size),
        };
        Self {
            page,
            plan,
            overview,
            load: Load::new(limits, plan.keeps_buffers),
            details: Details::new(overview),
            scans: Vec::new(),
            limits,
            room: KEPT_PIXELS,
            painted: None,
            loose_marks: 0.0,
            streak: 0.0,
        }
    }

    /// For a page that will be drawn whole, and not searched.
    pub fn without_scans(self) -> Self {
        Self { room: 0.0, ..self }
    }

    pub fn page(&self) -> Area {
        self.page
    }

    /// No view goes past it.
    pub fn surroundings(&self) -> Area {
        self.overview.area
    }

    /// A clip, a group or anything else that draws nothing itself.
    pub fn group(&mut self, place: Place) -> Result<(), Error> {
        Ok(self.load.pass_over(place, STEPS_A_GROUP)?)
    }

    /// So many points that the renderer passes over, in one item.
    pub fn points(&mut self, place: Place, points: f32) -> Result<(), Error> {
        Ok(self
            .load
            .pass_over(place, STEPS_AN_ITEM + STEPS_A_POINT * points)?)
    }

    /// To be asked before so many pixels are decoded for the survey itself.
    pub fn decoded(&mut self, pixels: f32) -> Result<(), Error> {
        Ok(self.load.spend_on_decoding(pixels)?)
    }

    pub fn work(&mut self, place: Place, area: Area, work: Work) -> Result<(), Error> {
        Ok(self.load.add(place, area, work)?)
    }

    pub fn shape(&mut self, place: Place, outline: &Outline, is_solid: bool) -> Result<(), Error> {
        let Some(bounds) = outline.bounds else {
            return Ok(());
        };
        let inked = |width: f32| (outline.length * width / bounds.extent()).min(1.0);
        let share = outline.width.map_or(1.0, inked);
        let steps = if is_solid && place.depth == 0 {
            STEPS_A_SOLID_PIXEL
        } else {
            STEPS_A_BLENDED_PIXEL
        };
        let (points, length, steps) = (outline.points, outline.length, share * steps);
        self.points(place, points)?;
        self.work(
            place,
            bounds,
            Work::Shape {
                points,
                length,
                steps,
            },
        )?;
        self.mark(place, &outline.marks);
        if share >= THIN && place.shows_detail && place.hides {
            self.paint(place, bounds)?;
        }
        Ok(())
    }

    pub fn is_blank(&self) -> bool {
        self.painted.is_none()
    }

    fn mark(&mut self, place: Place, points: &[Vec2]) {
        for &point in points {
            if place.shows_detail && place.window.contains(Area::at(point)) {
                self.details.mark(point, 1.0);
                self.loose_marks += 1.0;
            }
        }
    }

    fn paint(&mut self, place: Place, area: Area) -> Result<(), Error> {
        let Some(area) = area.meet(place.window) else {
            return Ok(());
        };
        self.painted = Some(self.painted.map_or(area, |painted| painted.union(area)));
        self.scans.iter_mut().try_for_each(|scan| scan.cover(area))
    }

    /// Where a glyph is. It may be a module or a few, and its own corners would drown that, so its
    /// shapes are told [without detail](Place::without_detail).
    pub fn glyph(&mut self, place: Place, point: Vec2, is_letter: bool) {
        if place.shows_detail && place.window.contains(Area::at(point)) {
            self.details.mark(point, MARKS_A_GLYPH);
            self.streak = if is_letter {
                0.0
            } else {
                self.streak + MARKS_A_GLYPH
            };
            if self.streak >= FEWEST_MARKS {
                self.loose_marks += self.streak;
            }
        }
    }

    /// A picture of this size, which is decoded if it may be part of a scan. Tells whether it is.
    pub fn picture(
        &mut self,
        place: Place,
        (width, height): (u32, u32),
        placing: Affine2,
        decode: impl FnOnce() -> Result<Option<Layer>, Error>,
    ) -> Result<bool, Error> {
        self.limits.check_pixels(width, height)?;
        let size = Vec2::new(width as f32, height as f32);
        let grid = Grid { size, placing };
        let (area, pixels) = (grid.area(), grid.pixels());
        self.load.pass_over(place, STEPS_AN_ITEM)?;
        self.work(place, area, Work::Picture { pixels })?;
        let (steps, bytes) = (STEPS_A_BLENDED_PIXEL, 0.0);
        let shown = area.meet(place.window);
        self.work(place, shown.unwrap_or(area), Work::Buffer { steps, bytes })?;
        let Some(shown) = shown.filter(|_| place.shows_detail && grid.view().scale.is_normal())
        else {
            return Ok(false);
        };
        let is_large = pixels >= SCAN_PIXELS || size.max_element() >= STRIP_LENGTH;
        let may_join = self
            .scans
            .last()
            .is_some_and(|scan| scan.grid_with(grid).is_some());
        if place.is_plain && self.room > 0.0 && (is_large || may_join) {
            self.decoded(pixels)?;
            if let Some(layer) = decode()?
                && self.keep(place, layer)?
            {
                return Ok(true);
            }
        }
        self.loose_picture(grid, shown);
        // A picture of one pixel serves as a rectangle.
        self.mark(place, &area.corners());
        self.paint(place, area).map(|()| false)
    }

    fn loose_picture(&mut self, grid: Grid, shown: Area) {
        if grid.pixels() > 1.0 {
            self.details.add_picture(View {
                area: shown,
                ..grid.view()
            });
        }
        if grid.size.max_element() >= NARROWEST {
            self.loose_marks += FEWEST_MARKS;
        }
    }

    /// Adds a layer to the last scan or begins another, unless it depends on what lies below.
    fn keep(&mut self, place: Place, layer: Layer) -> Result<bool, Error> {
        let (grid, earlier) = (layer.grid(), self.scans.len());
        let area = grid.area();
        let joined = self.scans.last().and_then(|scan| scan.grid_with(grid));
        let joined = joined.filter(|grid| grid.pixels() <= self.limits.max_pixels() as f32);
        let is_on_white = self.plan.on_paper
            && self
                .painted
                .is_none_or(|painted| painted.meet(area).is_none());
        // A clip that was meant to fit the picture may miss by a rounding.
        let window = place.window.grown(grid.view().scale.recip());
        match (joined, self.scans.last_mut()) {
            (Some(joined), Some(scan)) => {
                self.load
                    .spend(area.extent() * joined.view().scale.powi(2))?;
                scan.add(layer, joined, window);
            }
            _ if earlier < MAX_SCANS && (layer.alpha.is_none() || is_on_white) => {
                self.scans.push(Scan::new(layer, window));
            }
            _ => return Ok(false),
        }
        self.room -= grid.pixels();
        // It covers every scan but its own.
        let own = self.scans.pop();
        self.paint(place, area)?;
        self.scans.extend(own);
        Ok(true)
    }

    /// Takes the scans. Strips that came to little are pictures like any other.
    pub(super) fn take_scans(&mut self) -> Vec<Scan> {
        let scans = std::mem::take(&mut self.scans).into_iter();
        let (scans, small): (Vec<_>, Vec<_>) =
            scans.partition(|scan| scan.grid().pixels() >= SCAN_PIXELS);
        for grid in small.iter().map(Scan::grid) {
            self.loose_picture(grid, grid.area());
        }
        scans
    }

    /// Whether a code could be made of what is not in the scans.
    pub(super) fn has_loose_marks(&self) -> bool {
        self.loose_marks >= FEWEST_MARKS
    }
}
