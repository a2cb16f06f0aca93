//! Tells a survey of all that `resvg` will draw.

use glam::{Affine2, Vec2};
use image::DynamicImage;
use resvg::tiny_skia::{self, PathSegment, Point};
use resvg::usvg::filtra_types::Primitive;
use resvg::usvg::{
    BlendMode, Group, Image, ImageKind, Node, Paint, Path, Pattern, Rect, Text, Transform, Tree,
    filter,
};

use super::embedded;
use super::references::MAX_DEPTH;
use crate::input::drawing::{
    Area, Layer, Outline, Place, Plane, Reach, Survey, Tiling, Work, stretch,
};
use crate::input::{Error, LimitError, Limits};

/// What the renderer takes for each pixel of a group, a clip, a mask or a tile.
const LAYER: Work = Work::Buffer {
    steps: 6.0,
    bytes: 6.0,
};

/// And for each pixel of each step of a filter, or each term of its sum.
const STEPS_A_FILTERED_PIXEL: f32 = 8.0;
const STEPS_A_TERM: f32 = 2.0;
const TERMS_AN_OCTAVE: f32 = 16.0;

struct Walk {
    survey: Survey,
    limits: Limits,
    /// Of groups within each other, with those that take no layer.
    depth: usize,
}

pub fn survey(tree: &Tree, survey: Survey, limits: Limits) -> Result<Survey, Error> {
    let place = Place::on(survey.page());
    let mut walk = Walk {
        survey,
        limits,
        depth: 0,
    };
    walk.children(tree.root(), place, Affine2::IDENTITY)?;
    Ok(walk.survey)
}

impl Walk {
    fn children(&mut self, group: &Group, place: Place, map: Affine2) -> Result<(), Error> {
        self.depth += 1;
        if self.depth > 2 * MAX_DEPTH {
            return Err(LimitError::Nesting { limit: MAX_DEPTH }.into());
        }
        for child in group.children() {
            match child {
                Node::Group(group) => self.group(group, place, map)?,
                Node::Path(path) if path.is_visible() => self.path(path, place, map)?,
                Node::Image(image) if image.is_visible() => self.image(image, place, map)?,
                Node::Text(text) => self.text(text, place, map)?,
                _ => {}
            }
        }
        self.depth -= 1;
        Ok(())
    }

    fn group(&mut self, group: &Group, outer: Place, map: Affine2) -> Result<(), Error> {
        let map = map * affine(group.transform());
        // Generators that draw a module by reference make a group of each.
        if !group.should_isolate() {
            return self.children(group, outer, map);
        }
        let Some(bounds) = group.layer_bounding_box() else {
            return Ok(());
        };
        let (area, mut place) = (area(bounds.to_rect()).mapped(map), outer.nested()?);
        if !group.filters().is_empty() && place.reach == Reach::View {
            place.reach = Reach::Near;
        }
        self.layer(place, area)?;
        for filter in group.filters() {
            self.filter(filter, place, area, map)?;
        }
        for mask in std::iter::successors(group.mask(), |mask| mask.mask()) {
            self.layer(place, area)?;
            self.children(mask.root(), place.clipped(area), map)?;
        }
        let mut is_plain = outer.is_plain
            && group.filters().is_empty()
            && group.mask().is_none()
            && group.opacity().get() >= 1.0
            && group.blend_mode() == BlendMode::Normal;
        for clip in std::iter::successors(group.clip_path(), |clip| clip.clip_path()) {
            let onto = map * affine(clip.transform());
            self.layer(place, area)?;
            self.children(
                clip.root(),
                Place {
                    hides: false,
                    ..place
                },
                onto,
            )?;
            match upright_rectangle(clip.root(), onto) {
                Some(window) => place = place.clipped(window),
                None => is_plain = false,
            }
        }
        self.children(group, Place { is_plain, ..place }, map)
    }

    fn layer(&mut self, place: Place, area: Area) -> Result<(), Error> {
        self.survey.group(place)?;
        self.survey.work(place, area, LAYER)
    }

    fn filter(
        &mut self,
        filter: &filter::Filter,
        place: Place,
        area: Area,
        map: Affine2,
    ) -> Result<(), Error> {
        for node in filter.nodes() {
            let terms = match &node.primitive {
                Primitive::ConvolveMatrix(matrix) => matrix.kernel.len() as f32,
                Primitive::Turbulence(noise) => TERMS_AN_OCTAVE * noise.num_octaves.max(0) as f32,
                Primitive::Image(root) => {
                    let reach = Reach::Whole;
                    self.children(
                        root,
                        Place {
                            reach,
                            ..place.without_detail()
                        },
                        map,
                    )?;
                    0.0
                }
                _ => node.inputs.len() as f32,
            };
            // Each step's result may be kept for the last.
            let (steps, bytes) = (
                STEPS_A_FILTERED_PIXEL + STEPS_A_TERM * terms,
                4.0 * filter.nodes().len() as f32,
            );
            self.survey.group(place)?;
            self.survey.work(
                Place { depth: 0, ..place },
                area,
                Work::Buffer { steps, bytes },
            )?;
        }
        Ok(())
    }

    fn path(&mut self, path: &Path, place: Place, map: Affine2) -> Result<(), Error> {
        let mut outline = outline(path.data(), map);
        if let Some(fill) = path.fill() {
            self.coat(&outline, fill.paint(), fill.opacity().get(), place, map)?;
        }
        if let Some(stroke) = path.stroke() {
            let scale = stretch(map);
            let period = stroke
                .dasharray()
                .map(|dashes| 2.0 * dashes.iter().sum::<f32>() / dashes.len() as f32);
            outline.stroke(
                stroke.width().get() * scale.max_element(),
                period.map(|period| period * scale.min_element()),
            );
            self.coat(&outline, stroke.paint(), stroke.opacity().get(), place, map)?;
        }
        Ok(())
    }

    fn coat(
        &mut self,
        outline: &Outline,
        paint: &Paint,
        opacity: f32,
        place: Place,
        map: Affine2,
    ) -> Result<(), Error> {
        self.survey.shape(
            place,
            outline,
            matches!(paint, Paint::Color(_)) && opacity >= 1.0,
        )?;
        match (paint, outline.bounds()) {
            (Paint::Pattern(pattern), Some(bounds)) => {
                self.pattern(pattern, place.clipped(bounds), map)
            }
            _ => Ok(()),
        }
    }

    fn pattern(&mut self, pattern: &Pattern, place: Place, map: Affine2) -> Result<(), Error> {
        let cell = area(pattern.rect().to_rect());
        let tiling = Tiling {
            cell: Area::of_size(cell.size()),
            step: cell.size(),
            map: map * affine(pattern.transform()) * Affine2::from_translation(cell.min),
        };
        let place = Place {
            reach: Reach::Whole,
            ..place.nested()?
        };
        self.layer(place, tiling.cell.mapped(tiling.map))?;
        for (place, map) in place.tiles(&tiling, self.survey.page()) {
            self.survey.group(place)?;
            self.children(pattern.root(), place, map)?;
        }
        Ok(())
    }

    fn text(&mut self, text: &Text, place: Place, map: Affine2) -> Result<(), Error> {
        for glyph in text
            .layouted()
            .iter()
            .flat_map(|span| &span.positioned_glyphs)
        {
            if !glyph.text.trim().is_empty() {
                let origin = map.transform_point2(affine(glyph.transform()).translation);
                self.survey
                    .glyph(place, origin, glyph.text.contains(char::is_lowercase));
            }
        }
        self.group(text.flattened(), place.without_detail(), map)
    }

    fn image(&mut self, image: &Image, place: Place, placing: Affine2) -> Result<(), Error> {
        let ImageKind::PNG(file) = image.kind() else {
            return match image.kind() {
                ImageKind::SVG(tree) => {
                    self.layer(place, self.survey.surroundings())?;
                    self.children(tree.root(), place.nested()?, placing)
                }
                _ => Ok(()),
            };
        };
        let (size, limits) = (
            (image.size().width() as u32, image.size().height() as u32),
            self.limits,
        );
        let decode = || {
            let pixels = embedded::decode(file, limits)?;
            let colours = is_opaque(&pixels).then_some(Plane { pixels, placing });
            Ok(colours.map(|colours| Layer {
                colours,
                alpha: None,
            }))
        };
        self.survey.picture(place, size, placing, decode).map(drop)
    }
}

fn is_opaque(picture: &DynamicImage) -> bool {
    let Some(rgba) = picture.as_rgba8() else {
        return !picture.has_alpha();
    };
    rgba.pixels().all(|pixel| pixel[3] == u8::MAX)
}

fn affine(
    Transform {
        sx,
        ky,
        kx,
        sy,
        tx,
        ty,
    }: Transform,
) -> Affine2 {
    Affine2::from_cols_array(&[sx, ky, kx, sy, tx, ty])
}

fn area(rect: Rect) -> Area {
    Area {
        min: Vec2::new(rect.left(), rect.top()),
        max: Vec2::new(rect.right(), rect.bottom()),
    }
}

fn outline(path: &tiny_skia::Path, map: Affine2) -> Outline {
    let mut outline = Outline::default();
    let placed = |at: Point| map.transform_point2(Vec2::new(at.x, at.y));
    for segment in path.segments() {
        match segment {
            PathSegment::MoveTo(to) => outline.start(placed(to)),
            PathSegment::LineTo(to) => outline.corner(placed(to)),
            PathSegment::QuadTo(a, to) => outline.curve(&[a, to].map(placed)),
            PathSegment::CubicTo(a, b, to) => outline.curve(&[a, b, to].map(placed)),
            PathSegment::Close => {}
        }
    }
    outline
}

/// The window of a clip that is no more than that.
fn upright_rectangle(clip: &Group, map: Affine2) -> Option<Area> {
    match clip.children() {
        [Node::Path(path)] => outline(path.data(), map).as_upright_rectangle(),
        _ => None,
    }
}
