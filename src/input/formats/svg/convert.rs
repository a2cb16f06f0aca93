//! Records the tree that the parser gives.

use std::collections::HashMap;
use std::sync::Arc;

use glam::Vec2;
use image::DynamicImage;
use tiny_skia::{
    Color, FillRule, GradientStop, LinearGradient, Point, RadialGradient, Shader, SpreadMode,
    Transform,
};
use usvg::{
    BlendMode, ClipPath, Group, ImageKind, MaskType, Node, Paint, PaintOrder, SpreadMethod, Tree,
};

use super::references::MAX_DEPTH;
use crate::input::drawing::{
    Area, Effect, Mask, Recorder, Shape, Start, Style, Tiling, blend_mode,
};
use crate::input::{Error, LimitError, Limits, Options, guard};

struct Recording<'a> {
    recorder: &'a mut Recorder,
    limits: Limits,
    pictures: HashMap<*const Vec<u8>, Option<Arc<DynamicImage>>>,
    depth: usize,
}

pub fn record(tree: &Tree, recorder: &mut Recorder, limits: Limits) -> Result<(), Error> {
    let mut recording = Recording {
        recorder,
        limits,
        pictures: HashMap::new(),
        depth: 0,
    };
    recording.children(tree.root(), Transform::identity())
}

impl Recording<'_> {
    fn children(&mut self, group: &Group, transform: Transform) -> Result<(), Error> {
        self.depth += 1;
        if self.depth > 2 * MAX_DEPTH {
            return Err(LimitError::Nesting { limit: MAX_DEPTH }.into());
        }
        for child in group.children() {
            match child {
                Node::Group(group) => self.group(group, transform.pre_concat(group.transform()))?,
                Node::Path(path) if path.is_visible() => self.path(path, transform)?,
                Node::Image(image) if image.is_visible() => self.image(image, transform)?,
                _ => {}
            }
        }
        self.depth -= 1;
        Ok(())
    }

    fn group(&mut self, group: &Group, transform: Transform) -> Result<(), Error> {
        let effect = Effect {
            mask: None,
            opacity: group.opacity().get(),
            blend: blend_mode!(BlendMode, group.blend_mode()),
        };
        // Generators that draw a module by reference make a group of each.
        if !group.should_isolate() {
            return self.children(group, transform);
        }
        let start = self.recorder.begin()?;
        self.children(group, transform)?;
        for clip in std::iter::successors(group.clip_path(), |clip| clip.clip_path()) {
            self.clip(start, clip, transform)?;
        }
        for mask in std::iter::successors(group.mask(), |mask| mask.mask()) {
            let content = self.recorder.begin()?;
            self.children(mask.root(), transform)?;
            self.cut(content, Area::from(mask.rect().to_rect()), transform)?;
            let mask = Mask {
                items: self.recorder.take(content),
                by_lightness: mask.kind() == MaskType::Luminance,
                is_inverted: false,
            };
            self.recorder.end(
                start,
                Effect {
                    mask: Some(mask.into()),
                    ..Effect::default()
                },
            )?;
        }
        self.recorder.end(start, effect)
    }

    fn clip(&mut self, start: Start, clip: &ClipPath, transform: Transform) -> Result<(), Error> {
        let outlines = self.recorder.begin()?;
        self.children(clip.root(), transform.pre_concat(clip.transform()))?;
        let outlines = self.recorder.take(outlines);
        self.recorder.end(start, Effect::within(outlines))
    }

    fn cut(&mut self, start: Start, area: Area, transform: Transform) -> Result<(), Error> {
        let path = area.path().and_then(|path| path.transform(transform));
        self.recorder.end_clip(start, path, FillRule::Winding)
    }

    fn path(&mut self, path: &usvg::Path, transform: Transform) -> Result<(), Error> {
        let fill = path.fill().map(|fill| {
            let rule = match fill.rule() {
                usvg::FillRule::NonZero => FillRule::Winding,
                usvg::FillRule::EvenOdd => FillRule::EvenOdd,
            };
            (Style::Fill(rule), fill.paint(), fill.opacity().get())
        });
        let stroke = path.stroke().map(|stroke| {
            (
                Style::Stroke(stroke.to_tiny_skia()),
                stroke.paint(),
                stroke.opacity().get(),
            )
        });
        let coats = match path.paint_order() {
            PaintOrder::FillAndStroke => [fill, stroke],
            PaintOrder::StrokeAndFill => [stroke, fill],
        };
        let outline = Arc::new(path.data().clone());
        for (style, paint, opacity) in coats.into_iter().flatten() {
            let shape = Shape::outline(outline.clone(), transform, style);
            if let Paint::Pattern(pattern) = paint {
                self.pattern(shape, pattern, opacity)?;
            } else if let Some(mut ink) = ink(paint) {
                ink.apply_opacity(opacity);
                self.recorder.shape(Shape { ink, ..shape })?;
            }
        }
        Ok(())
    }

    fn pattern(
        &mut self,
        shape: Shape,
        pattern: &usvg::Pattern,
        opacity: f32,
    ) -> Result<(), Error> {
        let rect = pattern.rect();
        let step = Vec2::new(rect.width(), rect.height());
        let tiling = Tiling {
            cell: Area::of_size(step),
            step,
            transform: shape
                .transform
                .pre_concat(pattern.transform())
                .pre_translate(rect.x(), rect.y()),
        };
        let start = self.recorder.begin()?;
        let (places, is_texture) = self.recorder.tiles(&tiling, shape.bounds());
        for place in places {
            let tile = self.recorder.begin()?;
            self.children(pattern.root(), place)?;
            self.cut(tile, tiling.cell, place)?;
        }
        if is_texture {
            self.recorder.end_texture(start, shape.bounds())?;
        }
        self.recorder.end_within(start, shape)?;
        self.recorder.end(
            start,
            Effect {
                opacity,
                ..Effect::default()
            },
        )
    }

    fn image(&mut self, image: &usvg::Image, transform: Transform) -> Result<(), Error> {
        let data = match image.kind() {
            ImageKind::SVG(tree) => return self.children(tree.root(), transform),
            ImageKind::PNG(data)
            | ImageKind::JPEG(data)
            | ImageKind::GIF(data)
            | ImageKind::WEBP(data) => data,
        };
        let size = image.size();
        if !self.pictures.contains_key(&Arc::as_ptr(data)) {
            self.recorder
                .admit_picture(size.width() as u32, size.height() as u32)?;
            let picture = match decode(data, self.limits) {
                Err(Error::Data(_)) => None,
                picture => Some(Arc::new(picture?)),
            };
            self.pictures.insert(Arc::as_ptr(data), picture);
        }
        let Some(picture) = self.pictures[&Arc::as_ptr(data)].clone() else {
            self.recorder.lose("a picture in it cannot be decoded");
            return Ok(());
        };
        let fit = Vec2::new(
            size.width() / picture.width() as f32,
            size.height() / picture.height() as f32,
        );
        self.recorder
            .picture(picture, transform.pre_scale(fit.x, fit.y))
    }
}

fn decode(file: &[u8], limits: Limits) -> Result<DynamicImage, Error> {
    let first = Options::new().limits(limits).open_bytes(file)?.next();
    let page = first
        .ok_or(Error::TRUNCATED)?
        .map_err(|error| error.into_error())?;
    let picture = page.picture()?;
    guard::check_memory(picture.as_bytes().len() as u64)?;
    Ok(picture.into_owned())
}

fn ink(paint: &Paint) -> Option<Shader<'static>> {
    let colour = |colour: usvg::Color, alpha| {
        Color::from_rgba8(colour.red, colour.green, colour.blue, alpha)
    };
    let stops = |gradient: &usvg::BaseGradient| {
        let stop = |stop: &usvg::Stop| {
            GradientStop::new(
                stop.offset().get(),
                colour(stop.color(), stop.opacity().to_u8()),
            )
        };
        gradient.stops().iter().map(stop).collect()
    };
    let spread = |gradient: &usvg::BaseGradient| match gradient.spread_method() {
        SpreadMethod::Pad => SpreadMode::Pad,
        SpreadMethod::Reflect => SpreadMode::Reflect,
        SpreadMethod::Repeat => SpreadMode::Repeat,
    };
    match paint {
        Paint::Color(solid) => Some(Shader::SolidColor(colour(*solid, u8::MAX))),
        Paint::LinearGradient(line) => {
            let (from, to) = (
                Point::from_xy(line.x1(), line.y1()),
                Point::from_xy(line.x2(), line.y2()),
            );
            LinearGradient::new(from, to, stops(line), spread(line), line.transform())
        }
        Paint::RadialGradient(rings) => {
            let (from, to) = (
                Point::from_xy(rings.fx(), rings.fy()),
                Point::from_xy(rings.cx(), rings.cy()),
            );
            RadialGradient::new(
                from,
                rings.fr().get(),
                to,
                rings.r().get(),
                stops(rings),
                spread(rings),
                rings.transform(),
            )
        }
        Paint::Pattern(_) => None,
    }
}
