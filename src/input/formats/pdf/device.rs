//! Tells a survey of all that the interpreter would have drawn.

use std::collections::{HashMap, HashSet};

use glam::{Affine2, Vec2};
use hayro::hayro_interpret::font::{Glyph, GlyphRun, OutlineGlyph};
use hayro::hayro_interpret::pattern::{Pattern, ShadingPattern, TilingPattern};
use hayro::hayro_interpret::shading::ShadingType;
use hayro::hayro_interpret::{
    BlendMode, CacheKey, ClipPath, Context, Device, DrawMode, DrawProps, Image, ImageDrawProps,
    InterpreterCache, Paint, SoftMask, interpret_page,
};
use hayro::hayro_syntax::object::ObjectIdentifier;
use hayro::kurbo::{Affine, BezPath, PathEl, Point, Rect};

use super::draw::Sheet;
use super::geometry::{bounds, map, outline, point};
use super::update::Update;
use super::{mends, pictures};
use crate::input::drawing::{
    Area, Omissions, Outline, Place, Reach, Survey, Tiling, Work, stretch,
};
use crate::input::{Error, Limits, guard};

// What the renderer takes for each pixel: of a mask, of a tile, of a shading that it
// samples, and of a mesh, whose samples it keeps in a table.
const MASK: Work = Work::Buffer {
    steps: 3.0,
    bytes: 1.0,
};
const TILE: Work = Work::Buffer {
    steps: 4.0,
    bytes: 4.0,
};
const SAMPLED: Work = Work::Buffer {
    steps: 60.0,
    bytes: 4.0,
};
const MESH: Work = Work::Buffer {
    steps: 150.0,
    bytes: 48.0,
};

/// A patch of a mesh is drawn as about so many triangles.
const TRIANGLES_A_PATCH: f32 = 700.0;

/// A dot is one contour of at most so many parts. A curved glyph with more is a letter.
const DOT_PARTS: usize = 11;

struct Surveyor<'s> {
    survey: Survey,
    place: Place,
    /// The places round this one.
    outer: Vec<Place>,
    glyphs: HashMap<u128, Figure>,
    /// The renderer draws each mask once, and anew within a mask or a tile.
    masks: HashSet<u128>,
    checked: HashSet<ObjectIdentifier>,
    /// `None` once the page has been mended.
    mends: Option<&'s mut Update>,
    omissions: &'s Omissions,
    limits: Limits,
}

/// What matters of a glyph's outline.
#[derive(Clone, Copy)]
struct Figure {
    bounds: Rect,
    points: usize,
    is_letter: bool,
}

/// Whatever must be mended is added to `mends`, and the survey is then of no use.
pub fn survey(
    sheet: &Sheet<'_>,
    survey: Survey,
    mends: Option<&mut Update>,
    limits: Limits,
) -> Result<Survey, Error> {
    let (page, corner) = (sheet.page, survey.page().max.as_dvec2());
    let mut surveyor = Surveyor {
        place: Place::on(survey.page()),
        survey,
        outer: Vec::new(),
        glyphs: HashMap::new(),
        masks: HashSet::new(),
        checked: HashSet::new(),
        mends,
        omissions: &sheet.omissions,
        limits,
    };
    let (bounds, cache) = (
        Rect::new(0.0, 0.0, corner.x, corner.y),
        InterpreterCache::new(),
    );
    let mut context = Context::new(
        sheet.to_points,
        bounds,
        &cache,
        page.xref(),
        sheet.settings.clone(),
    );
    interpret_page(page, &mut context, &mut surveyor);
    if page.raw().contains_key(b"Contents") && page.page_stream().is_none() {
        sheet.omissions.lose("its content is missing or corrupt");
    }
    Ok(surveyor.survey)
}

impl Surveyor<'_> {
    fn enter(&mut self, place: Place) -> Result<(), Error> {
        self.outer.push(std::mem::replace(&mut self.place, place));
        self.survey.group(place)
    }

    fn leave(&mut self) {
        self.place = self.outer.pop().unwrap_or(self.place);
    }

    /// Interprets what the renderer draws on a canvas of its own.
    fn apart(&mut self, place: Place, interpret: impl FnOnce(&mut Self)) -> Result<(), Error> {
        let masks = std::mem::take(&mut self.masks);
        self.enter(place)?;
        interpret(self);
        self.leave();
        self.masks = masks;
        Ok(())
    }

    /// The place of what has this mask and blend mode.
    fn under(&mut self, mask: Option<&SoftMask<'_>>, blend: BlendMode) -> Result<Place, Error> {
        if mask.is_none() && blend == BlendMode::Normal {
            return Ok(self.place);
        }
        let place = self.place.nested()?;
        if let Some(mask) = mask.filter(|mask| self.masks.insert(mask.cache_key())) {
            let window = self.survey.surroundings();
            self.survey.work(place, window, MASK)?;
            self.apart(Place { window, ..place }, |this| mask.interpret(this))?;
        }
        Ok(place)
    }

    fn paint(
        &mut self,
        place: Place,
        mut outline: Outline,
        props: &DrawProps<'_>,
        mode: &DrawMode,
    ) -> Result<(), Error> {
        if let DrawMode::Fill(_) | DrawMode::FillAndStroke(..) = mode {
            self.coat(place, &outline, &props.paint, false)?;
        }
        if let DrawMode::Stroke(stroke) | DrawMode::FillAndStroke(_, stroke) = mode {
            let (scale, dashes) = (stretch(map(props.transform)), &stroke.dash_array);
            let period = 2.0 * dashes.iter().sum::<f32>() / dashes.len() as f32;
            outline.stroke(
                stroke.line_width.abs() * scale.max_element(),
                Some(period * scale.min_element()),
            );
            self.coat(place, &outline, &props.paint, true)?;
        }
        Ok(())
    }

    fn coat(
        &mut self,
        place: Place,
        outline: &Outline,
        paint: &Paint<'_>,
        is_stroke: bool,
    ) -> Result<(), Error> {
        match (paint, outline.bounds()) {
            (_, None) => Ok(()),
            (Paint::Color(colour), _) => match colour.to_rgba().to_rgba8() {
                [u8::MAX, u8::MAX, u8::MAX, _] if self.survey.is_blank() && place.is_plain => {
                    self.survey.shape(
                        Place {
                            hides: false,
                            ..place
                        },
                        outline,
                        true,
                    )
                }
                [.., alpha] => self.survey.shape(place, outline, alpha == u8::MAX),
            },
            (Paint::Pattern(pattern), Some(bounds)) => {
                self.survey.shape(place, outline, false)?;
                self.pattern(place, pattern, bounds, is_stroke)
            }
        }
    }

    fn pattern(
        &mut self,
        place: Place,
        pattern: &Pattern<'_>,
        area: Area,
        is_stroke: bool,
    ) -> Result<(), Error> {
        match pattern {
            Pattern::Shading(shading) => self.shading(place, shading, area),
            Pattern::Tiling(tiling) => self.tiling(place, tiling, area, is_stroke),
        }
    }

    fn shading(&mut self, place: Place, pattern: &ShadingPattern, area: Area) -> Result<(), Error> {
        let round = |points: &[Point]| {
            let points = points
                .iter()
                .map(|&at| Area::at(point(pattern.matrix * at)));
            points.reduce(Area::union).map_or(0.0, Area::extent)
        };
        let (extent, triangles): (f32, f32) = match &*pattern.shading.shading_type {
            ShadingType::RadialAxial { .. } | ShadingType::Dummy => {
                return self.survey.group(place);
            }
            ShadingType::FunctionBased { .. } => (0.0, 0.0),
            ShadingType::TriangleMesh { triangles, .. } => {
                let extents = triangles
                    .iter()
                    .map(|each| round(&[each.p0.point, each.p1.point, each.p2.point]));
                (extents.sum(), triangles.len() as f32)
            }
            ShadingType::CoonsPatchMesh { patches, .. } => {
                let extents = patches.iter().map(|patch| round(&patch.control_points));
                (extents.sum(), TRIANGLES_A_PATCH * patches.len() as f32)
            }
            ShadingType::TensorProductPatchMesh { patches, .. } => {
                let extents = patches.iter().map(|patch| round(&patch.control_points));
                (extents.sum(), TRIANGLES_A_PATCH * patches.len() as f32)
            }
        };
        self.survey.work(place, area, SAMPLED)?;
        let whole = Place {
            reach: Reach::Whole,
            ..place
        };
        self.survey
            .work(whole, Area::of_size(Vec2::splat(extent.sqrt())), MESH)?;
        self.survey.points(place, 3.0 * triangles)
    }

    fn tiling(
        &mut self,
        place: Place,
        pattern: &TilingPattern<'_>,
        area: Area,
        is_stroke: bool,
    ) -> Result<(), Error> {
        let tiling = Tiling {
            cell: bounds(pattern.bbox),
            step: Vec2::new(pattern.x_step, pattern.y_step).abs(),
            map: map(pattern.matrix),
        };
        let cell = Area::of_size(tiling.step).mapped(tiling.map).size();
        let reach = if place.reach == Reach::Whole {
            Reach::Whole
        } else {
            Reach::Cell
        };
        self.survey.work(
            Place { reach, ..place },
            Area::of_size(cell.min(area.size())),
            TILE,
        )?;
        // Where a cell is larger than its step, those that reach into it are drawn too.
        let times = place.times * (tiling.cell.size() / tiling.step).ceil().element_product();
        let within = Place {
            reach,
            times,
            ..place.nested()?.clipped(area)
        };
        for (place, onto) in within.tiles(&tiling, self.survey.page()) {
            let onto = Affine::new(onto.to_cols_array().map(f64::from));
            self.apart(place, |this| _ = pattern.interpret(this, onto, is_stroke))?;
        }
        Ok(())
    }

    fn figure(&mut self, glyph: &OutlineGlyph) -> Figure {
        *self
            .glyphs
            .entry(glyph.identifier().cache_key())
            .or_insert_with(|| {
                let outline = glyph.outline();
                let is_curve = |part| matches!(part, PathEl::QuadTo(..) | PathEl::CurveTo(..));
                let points = outline.elements().len();
                Figure {
                    bounds: outline.control_box(),
                    points,
                    is_letter: points > DOT_PARTS && outline.iter().any(is_curve),
                }
            })
    }

    fn glyphs<'a>(
        &mut self,
        run: &GlyphRun<'_, 'a>,
        props: &DrawProps<'a>,
        mode: &DrawMode,
    ) -> Result<(), Error> {
        let place = self.under(props.soft_mask.as_ref(), props.blend_mode)?;
        for glyph in run.glyphs() {
            let placing = props.transform * glyph.transform();
            match &**glyph {
                Glyph::Outline(shape) => {
                    let figure = self.figure(shape);
                    if figure.points > 0 {
                        self.survey.glyph(
                            place,
                            point(placing * figure.bounds.center()),
                            figure.is_letter,
                        );
                        let outline = Outline::within(
                            bounds(figure.bounds).mapped(map(placing)),
                            figure.points,
                        );
                        self.paint(place.without_detail(), outline, props, mode)?;
                    }
                }
                Glyph::Type3(drawn) => {
                    self.survey
                        .glyph(place, point(placing * Point::ZERO), false);
                    self.enter(place.without_detail())?;
                    drawn.interpret(self, props.transform, glyph.transform(), &props.paint);
                    self.leave();
                }
            }
        }
        Ok(())
    }

    fn image(&mut self, image: &Image<'_, '_>, props: &ImageDrawProps<'_>) -> Result<(), Error> {
        let place = self.under(props.soft_mask.as_ref(), props.blend_mode)?;
        let stated = Vec2::new(image.width() as f32, image.height() as f32);
        let area = Area::of_size(stated).mapped(map(props.transform));
        if place.reach == Reach::View && area.meet(self.survey.surroundings()).is_none() {
            return Ok(());
        }
        let streams = pictures::streams(image);
        if pictures::name(&streams[0]).is_none_or(|name| self.checked.insert(name)) {
            for stream in &streams {
                pictures::check(stream, self.limits)?;
                if let Some(update) = &mut self.mends {
                    mends::of_picture(stream, update, self.omissions, self.limits)?;
                }
            }
        }
        // Its finest part says how closely to look, and the others are work all the same.
        let pixels = |(width, height): (u32, u32)| width as f32 * height as f32;
        let mut sizes = Vec::from_iter(streams.iter().map(pictures::size));
        sizes.sort_by(|&a, &b| pixels(b).total_cmp(&pixels(a)));
        for &size in &sizes[1..] {
            self.survey.work(
                place,
                area,
                Work::Picture {
                    pixels: pixels(size),
                },
            )?;
        }
        let fit = stated / Vec2::new(sizes[0].0 as f32, sizes[0].1 as f32);
        let is_in_vain = self.mends.as_ref().is_some_and(|mends| !mends.is_empty());
        let decode = || {
            Ok((!is_in_vain)
                .then(|| pictures::decode(image, map(props.transform)))
                .flatten())
        };
        let placing = map(props.transform) * Affine2::from_scale(fit);
        let is_scan = self.survey.picture(place, sizes[0], placing, decode)?;

        // A stencil tells its paint only to whoever decodes it.
        let mut outcome = Ok(());
        if let Image::Stencil(stencil) = image
            && !is_scan
        {
            self.survey.decoded(pixels(sizes[0]))?;
            stencil.with_stencil(
                |_, paint| {
                    if let Paint::Pattern(pattern) = paint {
                        outcome = self
                            .survey
                            .work(place, self.survey.surroundings(), TILE)
                            .and_then(|()| self.pattern(place, pattern, area, false));
                    }
                },
                None,
            );
        }
        outcome
    }

    fn clip(&mut self, clip: &ClipPath) -> Result<(), Error> {
        let outline = outline(&clip.path, Affine::IDENTITY);
        self.survey.shape(
            Place {
                hides: false,
                ..self.place
            },
            &outline,
            true,
        )?;
        let place = if outline.as_upright_rectangle().is_some() {
            self.place
        } else {
            self.place.nested()?
        };
        self.enter(place.clipped(outline.bounds().unwrap_or(Area::at(Vec2::NAN))))
    }

    fn group(
        &mut self,
        opacity: f32,
        mask: Option<&SoftMask<'_>>,
        blend: BlendMode,
    ) -> Result<(), Error> {
        let mut place = self.under(mask, blend)?;
        if opacity < 1.0 && place.depth == self.place.depth {
            place = place.nested()?;
        }
        self.enter(place)
    }
}

/// The interpreter cannot be told to stop, so an error is thrown past it.
impl<'a> Device<'a> for Surveyor<'_> {
    fn draw_path(&mut self, path: &BezPath, props: DrawProps<'a>, mode: &DrawMode) {
        let place = self.under(props.soft_mask.as_ref(), props.blend_mode);
        guard::or_throw(
            place.and_then(|place| self.paint(place, outline(path, props.transform), &props, mode)),
        );
    }

    fn draw_glyph_run(&mut self, run: &GlyphRun<'_, 'a>, props: DrawProps<'a>, mode: &DrawMode) {
        if !matches!(mode, DrawMode::Invisible) {
            guard::or_throw(self.glyphs(run, &props, mode));
        }
    }

    fn draw_image(&mut self, image: Image<'a, '_>, props: ImageDrawProps<'a>) {
        guard::or_throw(self.image(&image, &props));
    }

    fn push_clip_path(&mut self, clip: &ClipPath) {
        guard::or_throw(self.clip(clip));
    }

    fn push_transparency_group(
        &mut self,
        opacity: f32,
        mask: Option<SoftMask<'a>>,
        blend: BlendMode,
    ) {
        guard::or_throw(self.group(opacity, mask.as_ref(), blend));
    }

    fn pop_clip(&mut self) {
        self.leave();
    }

    fn pop_transparency_group(&mut self) {
        self.leave();
    }
}
