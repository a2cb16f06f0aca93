//! Records what the interpreter draws.

use std::collections::HashMap;
use std::sync::{Arc, OnceLock};

use glam::Vec2;
use hayro_interpret::font::{Glyph, GlyphRun};
use hayro_interpret::hayro_syntax::object::ObjectIdentifier;
use hayro_interpret::hayro_syntax::page::Page;
use hayro_interpret::kurbo::{Affine, BezPath, Rect};
use hayro_interpret::pattern::{Pattern, TilingPattern};
use hayro_interpret::{
    BlendMode, CacheKey, ClipPath, Context, Device, DrawMode, DrawProps, Image, ImageDrawProps,
    InterpreterCache, InterpreterSettings, InterpreterWarning, MaskType, Paint, SoftMask,
    TransformExt,
};
use tiny_skia::{FillRule, Path, Shader};

use super::geometry::{self, transform};
use super::pictures::{self, Decoded};
use crate::input::drawing::{Area, Drawing, Effect, Mask, Recorder, Shape, Start, Style, Tiling};
use crate::input::{Error, Limits, guard};

/// A clip or a group that has been begun.
enum Open {
    Clip(Option<Path>, FillRule),
    Group(Effect),
}

struct Recording {
    recorder: Recorder,
    limits: Limits,
    open: Vec<(Start, Open)>,
    glyphs: HashMap<u128, Option<Arc<Path>>>,
    masks: HashMap<u128, Arc<Mask>>,
    pictures: HashMap<ObjectIdentifier, Option<Decoded>>,
}

pub fn record(
    page: &Page<'_>,
    size: Vec2,
    user_unit: f32,
    limits: Limits,
) -> Result<Drawing, Error> {
    let loss = Arc::new(OnceLock::new());
    let noted = loss.clone();
    let settings = InterpreterSettings {
        warning_sink: Arc::new(move |warning| {
            if let InterpreterWarning::ImageDecodeFailure = warning {
                noted.get_or_init(|| pictures::UNDECODED);
            }
        }),
        ..InterpreterSettings::default()
    };
    let mut device = Recording {
        recorder: Recorder::new(size, true, limits),
        limits,
        open: Vec::new(),
        glyphs: HashMap::new(),
        masks: HashMap::new(),
        pictures: HashMap::new(),
    };
    let to_points = Affine::scale(user_unit.into()) * page.initial_transform(true).to_kurbo();
    let bounds = Rect::new(0.0, 0.0, size.x.into(), size.y.into());
    let cache = InterpreterCache::new();
    let mut context = Context::new(to_points, bounds, &cache, page.xref(), settings);
    hayro_interpret::interpret_page(page, &mut context, &mut device);
    while !device.open.is_empty() {
        device.close()?;
    }
    if let Some(loss) = loss.get() {
        device.recorder.lose(loss);
    }
    if page.raw().contains_key(b"Contents") && page.page_stream().is_none() {
        device.recorder.lose("its content is missing or corrupt");
    }
    Ok(device.recorder.finish())
}

impl Recording {
    fn begin(&mut self, open: Open) -> Result<(), Error> {
        let start = self.recorder.begin()?;
        self.open.push((start, open));
        Ok(())
    }

    fn close(&mut self) -> Result<(), Error> {
        match self.open.pop() {
            Some((start, Open::Clip(path, rule))) => self.recorder.end_clip(start, path, rule),
            Some((start, Open::Group(effect))) => self.recorder.end(start, effect),
            None => Ok(()),
        }
    }

    fn effect(
        &mut self,
        opacity: f32,
        mask: Option<&SoftMask<'_>>,
        blend: BlendMode,
    ) -> Result<Effect, Error> {
        Ok(Effect {
            mask: mask.map(|mask| self.mask(mask)).transpose()?,
            opacity,
            blend: geometry::blend(blend),
        })
    }

    fn mask(&mut self, mask: &SoftMask<'_>) -> Result<Arc<Mask>, Error> {
        if let Some(known) = self.masks.get(&mask.cache_key()) {
            return Ok(known.clone());
        }
        let (start, by_lightness) = (
            self.recorder.begin()?,
            mask.mask_type() == MaskType::Luminosity,
        );
        let backdrop = geometry::colour(&mask.background_color());
        if by_lightness && backdrop != tiny_skia::Color::BLACK {
            self.recorder.fill(self.recorder.page(), backdrop)?;
        }
        mask.interpret(self);
        let mut ends = [0, u8::MAX];
        if let Some(function) = mask.transfer_function() {
            function.apply_to(&mut ends);
        }
        let recorded = Arc::new(Mask {
            items: self.recorder.take(start),
            by_lightness,
            is_inverted: ends[0] > ends[1],
        });
        self.masks.insert(mask.cache_key(), recorded.clone());
        Ok(recorded)
    }

    /// Records something under its own mask and blend mode, which it seldom has.
    fn under(
        &mut self,
        props: &DrawProps<'_>,
        draw: impl FnOnce(&mut Self) -> Result<(), Error>,
    ) -> Result<(), Error> {
        if props.soft_mask.is_none() && props.blend_mode == BlendMode::Normal {
            return draw(self);
        }
        let effect = self.effect(1.0, props.soft_mask.as_ref(), props.blend_mode)?;
        self.begin(Open::Group(effect))?;
        draw(self)?;
        self.close()
    }

    fn path(
        &mut self,
        path: &Arc<Path>,
        placing: Affine,
        paint: &Paint<'_>,
        mode: &DrawMode,
    ) -> Result<(), Error> {
        let (fill, stroke) = match mode {
            DrawMode::Fill(rule) => (Some(rule), None),
            DrawMode::Stroke(stroke) => (None, Some(stroke)),
            DrawMode::FillAndStroke(rule, stroke) => (Some(rule), Some(stroke)),
            DrawMode::Invisible => (None, None),
        };
        let fill = fill.map(|&rule| Style::Fill(geometry::rule(rule)));
        let stroke = stroke.map(|stroke| Style::Stroke(geometry::stroke(stroke)));
        for style in fill.into_iter().chain(stroke) {
            let is_stroke = matches!(style, Style::Stroke(_));
            let mut shape = Shape::outline(path.clone(), transform(placing), style);
            match paint {
                Paint::Color(colour) => {
                    shape.ink = Shader::SolidColor(geometry::colour(colour));
                    self.recorder.shape(shape)?;
                }
                Paint::Pattern(pattern) => {
                    let start = self.recorder.begin()?;
                    self.cover(shape.bounds(), pattern, is_stroke)?;
                    self.recorder.end_within(start, shape)?;
                }
            }
        }
        Ok(())
    }

    /// Covers at least this area with a pattern.
    fn cover(&mut self, area: Area, pattern: &Pattern<'_>, is_stroke: bool) -> Result<(), Error> {
        let Some(area) = area.meet(self.recorder.page()) else {
            return Ok(());
        };
        match pattern {
            Pattern::Shading(shading) => {
                let (picture, placing) = pictures::shading(shading, area, self.recorder.page());
                self.recorder
                    .admit_picture(10 * picture.width(), picture.height())?;
                self.recorder.picture(picture.into(), placing)
            }
            Pattern::Tiling(pattern) => self.tile(area, pattern, is_stroke),
        }
    }

    fn tile(
        &mut self,
        area: Area,
        pattern: &TilingPattern<'_>,
        is_stroke: bool,
    ) -> Result<(), Error> {
        let tiling = Tiling {
            cell: geometry::area(pattern.bbox),
            step: Vec2::new(pattern.x_step, pattern.y_step),
            transform: transform(pattern.matrix),
        };
        let start = self.recorder.begin()?;
        let (places, is_texture) = self.recorder.tiles(&tiling, area);
        for place in places {
            pattern.interpret(self, geometry::affine(place), is_stroke);
        }
        if is_texture {
            self.recorder.end_texture(start, area)?;
        }
        self.recorder.end(
            start,
            Effect {
                opacity: pattern.opacity,
                ..Effect::default()
            },
        )
    }

    fn glyph(
        &mut self,
        glyph: &Glyph<'_>,
        placing: Affine,
        props: &DrawProps<'_>,
        mode: &DrawMode,
    ) -> Result<(), Error> {
        let Glyph::Outline(glyph) = glyph else {
            return Ok(());
        };
        let known = self.glyphs.entry(glyph.identifier().cache_key());
        let outline = known
            .or_insert_with(|| geometry::path(&glyph.outline()).map(Arc::new))
            .clone();
        match (outline, mode) {
            (None, _) => Ok(()),
            (Some(outline), DrawMode::Fill(_)) => {
                self.path(&outline, props.transform * placing, &props.paint, mode)
            }
            // A stroke's width is not in the glyph's units.
            (Some(outline), _) => match Path::clone(&outline).transform(transform(placing)) {
                Some(outline) => self.path(&outline.into(), props.transform, &props.paint, mode),
                None => Ok(()),
            },
        }
    }

    fn image(&mut self, image: &Image<'_, '_>, placing: Affine) -> Result<(), Error> {
        let area = geometry::area(Rect::new(
            0.0,
            0.0,
            image.width().into(),
            image.height().into(),
        ));
        let area = area.mapped(transform(placing));
        if area.meet(self.recorder.page()).is_none() {
            return Ok(());
        }
        let name = pictures::name(image);
        let decoded = match name.and_then(|name| self.pictures.get(&name)) {
            Some(known) => known.clone(),
            None => {
                self.recorder.admit_picture(image.width(), image.height())?;
                pictures::decode(image, self.limits)?
            }
        };
        self.pictures
            .extend(name.map(|name| (name, decoded.clone())));
        match decoded {
            Some(decoded) => decoded.record(&mut self.recorder, transform(placing)),
            None => {
                self.recorder.lose(pictures::UNDECODED);
                Ok(())
            }
        }
    }
}

/// The interpreter cannot be told to stop, so an error is thrown past it.
impl<'a> Device<'a> for Recording {
    fn draw_path(&mut self, path: &BezPath, props: DrawProps<'a>, mode: &DrawMode) {
        if let Some(path) = geometry::path(path) {
            guard::or_throw(self.under(&props, |this| {
                this.path(&path.into(), props.transform, &props.paint, mode)
            }));
        }
    }

    fn draw_glyph_run(&mut self, run: &GlyphRun<'_, 'a>, props: DrawProps<'a>, mode: &DrawMode) {
        if let DrawMode::Invisible = mode {
            return;
        }
        guard::or_throw(self.under(&props, |this| {
            for glyph in run.glyphs() {
                let was_in_glyph = std::mem::replace(&mut this.recorder.in_glyph, true);
                this.glyph(glyph, glyph.transform(), &props, mode)?;
                if let Glyph::Type3(drawn) = &**glyph {
                    // It may draw nothing but other glyphs, so it costs as a group does.
                    this.recorder.begin()?;
                    drawn.interpret(this, props.transform, glyph.transform(), &props.paint);
                }
                this.recorder.in_glyph = was_in_glyph;
            }
            Ok(())
        }));
    }

    fn draw_image(&mut self, image: Image<'a, '_>, props: ImageDrawProps<'a>) {
        self.push_transparency_group(1.0, props.soft_mask, props.blend_mode);
        guard::or_throw(self.image(&image, props.transform));
        self.pop_transparency_group();
    }

    fn push_clip_path(&mut self, clip: &ClipPath) {
        guard::or_throw(self.begin(Open::Clip(
            geometry::path(&clip.path),
            geometry::rule(clip.fill),
        )));
    }

    fn push_transparency_group(
        &mut self,
        opacity: f32,
        mask: Option<SoftMask<'a>>,
        blend: BlendMode,
    ) {
        let effect = self.effect(opacity, mask.as_ref(), blend);
        guard::or_throw(effect.and_then(|effect| self.begin(Open::Group(effect))));
    }

    fn pop_clip(&mut self) {
        guard::or_throw(self.close());
    }

    fn pop_transparency_group(&mut self) {
        guard::or_throw(self.close());
    }
}
