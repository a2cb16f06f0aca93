//! Gathers the items of a page.

use std::sync::Arc;

use glam::Vec2;
use image::DynamicImage;
use tiny_skia::{BlendMode, Color, FillRule, Path, PathSegment, Shader, Transform};

use super::{Area, Budget, Drawing, Effect, Item, Kind, Shape, Style, bounds_of, paint};
use crate::input::{Error, LimitError, Limits, Warning, guard};

/// Each group within another takes a layer of pixels while it is painted.
const MAX_DEPTH: usize = 64;

// What recording costs, in the budget's steps.
const STEPS_A_GROUP: f32 = 10_000.0;
const STEPS_AN_ITEM: f32 = 2000.0;
const STEPS_A_POINT: f32 = 50.0;
const STEPS_A_DECODED_PIXEL: f32 = 10.0;

/// A pattern is laid tile by tile if it has this few, or if no more than so many fill the page.
/// Any other is a texture, too fine to hold a code, and is painted in its mean colour.
const FEW_TILES: f32 = 16.0;
const TILES_A_PAGE: f32 = 1024.0;

/// What reaches past a clip by this share of the page is not cut.
const SLACK: f32 = 2e-4;

pub struct Recorder {
    drawing: Drawing,
    limits: Limits,
    /// Whether what is recorded now belongs to a glyph.
    pub in_glyph: bool,
}

/// Where a group's items begin.
#[derive(Clone, Copy)]
pub struct Start(usize);

/// A pattern's cell, and how it repeats.
pub struct Tiling {
    pub cell: Area,
    pub step: Vec2,
    /// From the pattern's units to the page's.
    pub transform: Transform,
}

impl Recorder {
    pub fn new(size: Vec2, on_paper: bool, limits: Limits) -> Self {
        let drawing = Drawing {
            page: Area::of_size(size),
            items: Vec::new(),
            on_paper,
            loss: None,
            budget: Budget::new(limits),
        };
        Self {
            drawing,
            limits,
            in_glyph: false,
        }
    }

    pub fn finish(self) -> Drawing {
        self.drawing
    }

    pub fn page(&self) -> Area {
        self.drawing.page
    }

    pub fn lose(&mut self, what: &str) {
        self.drawing
            .loss
            .get_or_insert_with(|| Warning::PartLost(what.into()));
    }

    pub fn shape(&mut self, shape: Shape) -> Result<(), Error> {
        self.drawing
            .budget
            .spend(STEPS_A_POINT * shape.path.len() as f32)?;
        self.add(shape.bounds(), 0, Kind::Shape(Box::new(shape)))
    }

    /// To be asked before a picture is decoded.
    pub fn admit_picture(&mut self, width: u32, height: u32) -> Result<(), Error> {
        self.limits.check_pixels(width, height)?;
        Ok(self
            .drawing
            .budget
            .spend(STEPS_A_DECODED_PIXEL * width as f32 * height as f32)?)
    }

    pub fn picture(
        &mut self,
        picture: Arc<DynamicImage>,
        transform: Transform,
    ) -> Result<(), Error> {
        let size = Vec2::new(picture.width() as f32, picture.height() as f32);
        self.add(
            Area::of_size(size).mapped(transform),
            0,
            Kind::Picture(picture, transform),
        )
    }

    fn add(&mut self, bounds: Area, depth: usize, kind: Kind) -> Result<(), Error> {
        self.drawing.budget.spend(STEPS_AN_ITEM)?;
        if bounds.meet(self.page()).is_some() {
            guard::reserve(&mut self.drawing.items, 1)?;
            self.drawing.items.push(Item {
                bounds,
                depth,
                is_glyph: self.in_glyph,
                kind,
            });
        }
        Ok(())
    }

    pub fn begin(&mut self) -> Result<Start, Error> {
        self.drawing.budget.spend(STEPS_A_GROUP)?;
        Ok(Start(self.drawing.items.len()))
    }

    /// Takes back what has been recorded since the start, to make a mask of.
    pub fn take(&mut self, Start(start): Start) -> Vec<Item> {
        let items = &mut self.drawing.items;
        items.split_off(start.min(items.len()))
    }

    /// Makes a group of what has been recorded since the start.
    pub fn end(&mut self, start: Start, effect: Effect) -> Result<(), Error> {
        if effect.mask.is_none() && effect.opacity >= 1.0 && effect.blend == BlendMode::SourceOver {
            return Ok(());
        }
        let items = self.take(start);
        let mask = effect.mask.as_deref();
        let all = items.iter().chain(mask.iter().flat_map(|mask| &mask.items));
        let (count, depth) = all.fold((0, 1), |(count, depth), item| {
            (count + 1, depth.max(item.depth + 1))
        });
        self.drawing.budget.spend(10.0 * count as f32)?;
        if depth > MAX_DEPTH {
            return Err(LimitError::Nesting { limit: MAX_DEPTH }.into());
        }
        let window = match mask.filter(|mask| !mask.is_inverted) {
            Some(mask) => bounds_of(&mask.items),
            None => Some(self.page()),
        };
        match bounds_of(&items)
            .zip(window)
            .and_then(|(bounds, window)| bounds.meet(window))
        {
            Some(bounds) => self.add(bounds, depth, Kind::Group(items, effect)),
            None => Ok(()),
        }
    }

    /// Cuts what has been recorded since the start to a path, given in the page's units.
    pub fn end_clip(
        &mut self,
        start: Start,
        path: Option<Path>,
        rule: FillRule,
    ) -> Result<(), Error> {
        let items = self.drawing.items.get(start.0..).unwrap_or_default();
        let shown = bounds_of(items).and_then(|bounds| bounds.meet(self.page()));
        self.drawing.budget.spend(10.0 * items.len() as f32)?;
        let (Some(path), Some(shown)) = (path, shown) else {
            self.take(start);
            return Ok(());
        };
        // Most clips cut nothing.
        let slack = SLACK * self.page().size().max_element();
        if is_upright_rectangle(&path) && Area::from(path.bounds()).grown(slack).contains(shown) {
            return Ok(());
        }
        self.end_within(
            start,
            Shape::outline(path.into(), Transform::identity(), Style::Fill(rule)),
        )
    }

    /// Cuts what has been recorded since the start to a shape.
    pub fn end_within(&mut self, start: Start, shape: Shape) -> Result<(), Error> {
        let outline = Start(self.drawing.items.len());
        self.shape(shape)?;
        let mask = self.take(outline);
        self.end(start, Effect::within(mask))
    }

    /// Where to record each tile that is needed to cover an area, and whether the pattern is a
    /// texture. A texture has one tile, which fills the page until [`Self::end_texture`].
    pub fn tiles(&self, tiling: &Tiling, area: Area) -> (Vec<Transform>, bool) {
        if let Some(tiles) = self.coarse_tiles(tiling, area) {
            return (tiles, false);
        }
        let (scale, origin) = (self.page().size() / tiling.step.abs(), tiling.cell.min);
        let swatch = Transform::from_scale(scale.x, scale.y).pre_translate(-origin.x, -origin.y);
        (vec![swatch], true)
    }

    fn coarse_tiles(&self, tiling: &Tiling, area: Area) -> Option<Vec<Transform>> {
        let area = area.meet(self.page())?.mapped(tiling.transform.invert()?);
        let step = tiling.step.abs();
        let first = ((area.min - tiling.cell.max) / step).floor() + 1.0;
        let counts = (((area.max - tiling.cell.min) / step).ceil() - first).max(Vec2::ZERO);
        let count = counts.element_product();
        let is_coarse = Area::of_size(step).mapped(tiling.transform).extent() * TILES_A_PAGE
            >= self.page().extent();
        (count <= FEW_TILES || is_coarse && count <= 4.0 * TILES_A_PAGE).then_some(())?;
        let tiles = (0..count as u32).map(|tile| {
            let place = Vec2::new(
                (tile % counts.x as u32) as f32,
                (tile / counts.x as u32) as f32,
            );
            let shift = (first + place) * step;
            tiling.transform.pre_translate(shift.x, shift.y)
        });
        Some(tiles.collect())
    }

    /// Replaces the tile that has been recorded since the start with an area of its mean colour.
    pub fn end_texture(&mut self, start: Start, area: Area) -> Result<(), Error> {
        let tile = self.take(start);
        let colour = paint::mean_colour(&tile, self.drawing.page, &mut self.drawing.budget)?;
        self.fill(area, colour)
    }

    pub fn fill(&mut self, area: Area, colour: Color) -> Result<(), Error> {
        let Some(path) = area.path() else {
            return Ok(());
        };
        let outline = Shape::outline(
            path.into(),
            Transform::identity(),
            Style::Fill(FillRule::Winding),
        );
        self.shape(Shape {
            ink: Shader::SolidColor(colour),
            ..outline
        })
    }
}

fn is_upright_rectangle(path: &Path) -> bool {
    let (bounds, points) = (path.bounds(), path.points());
    let is_corner = |point: &tiny_skia::Point| {
        [bounds.left(), bounds.right()].contains(&point.x)
            && [bounds.top(), bounds.bottom()].contains(&point.y)
    };
    let is_straight =
        |segment| !matches!(segment, PathSegment::QuadTo(..) | PathSegment::CubicTo(..));
    matches!(points.len(), 4 | 5)
        && points.iter().all(is_corner)
        && points
            .windows(2)
            .all(|side| (side[0].x == side[1].x) != (side[0].y == side[1].y))
        && path.segments().all(is_straight)
}
