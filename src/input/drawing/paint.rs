//! Paints a part of a drawing at some scale.

use glam::Vec2;
use image::DynamicImage;
use tiny_skia::{Color, FilterQuality, IntSize, MaskType, Paint, Pixmap, PixmapPaint, Transform};

use super::area::stretch;
use super::{Area, Budget, Drawing, Effect, Item, Kind, Shape, Style};
use crate::input::{Error, guard, samples};

/// A large view is painted in bands of about so many pixels.
const BAND_PIXELS: u32 = 1 << 22;

// What painting costs, in the budget's steps.
const STEPS_AN_ITEM: f32 = 4.0;
const STEPS_A_FILLED_PIXEL: f32 = 1.0;
const STEPS_A_LAYER_PIXEL: f32 = 4.0;
const STEPS_A_POINT: f32 = 100.0;
const STEPS_AN_EDGE_PIXEL: f32 = 10.0;

/// A part of a page, and the pixels that it is to have to the unit.
#[derive(Clone, Copy, Debug)]
pub struct View {
    pub area: Area,
    pub scale: f32,
}

impl View {
    pub fn size(self) -> (u32, u32) {
        (self.area.size() * self.scale)
            .round()
            .max(Vec2::ONE)
            .as_uvec2()
            .into()
    }

    pub fn pixels(self) -> f32 {
        let (width, height) = self.size();
        width as f32 * height as f32
    }

    /// From the page's units to its pixels.
    pub fn transform(self) -> Transform {
        let origin = self.area.min;
        Transform::from_scale(self.scale, self.scale).pre_translate(-origin.x, -origin.y)
    }
}

impl Drawing {
    /// In colour.
    pub fn picture(&mut self, view: View) -> Result<DynamicImage, Error> {
        self.paint(view, |[red, green, blue, alpha]| [red, green, blue, alpha])
    }

    /// In grey, which takes a quarter of the memory.
    pub fn grey_picture(&mut self, view: View) -> Result<DynamicImage, Error> {
        let grey = |[red, green, blue, _]: [u8; 4]| {
            ((77 * u32::from(red) + 150 * u32::from(green) + 29 * u32::from(blue)) >> 8) as u8
        };
        if self.on_paper {
            self.paint(view, |pixel| [grey(pixel)])
        } else {
            self.paint(view, |pixel| [grey(pixel), pixel[3]])
        }
    }

    fn paint<const CHANNELS: usize>(
        &mut self,
        view: View,
        convert: impl Fn([u8; 4]) -> [u8; CHANNELS],
    ) -> Result<DynamicImage, Error> {
        let (width, height) = view.size();
        let mut pixels: Vec<[u8; CHANNELS]> = Vec::new();
        guard::reserve(&mut pixels, u64::from(width) * u64::from(height))?;
        let rows = (BAND_PIXELS / width).max(1);
        for top in (0..height).step_by(rows as usize) {
            let mut band = layer(
                Vec2::new(width as f32, rows.min(height - top) as f32),
                &mut self.budget,
            )?;
            if self.on_paper {
                band.data_mut().fill(u8::MAX);
            }
            let transform = view.transform().post_translate(0.0, -(top as f32));
            paint_items(&self.items, &mut band, transform, &mut self.budget)?;
            let painted = if self.on_paper {
                band.take()
            } else {
                band.take_demultiplied()
            };
            pixels.extend(painted.as_chunks().0.iter().map(|&pixel| convert(pixel)));
        }
        samples::picture_8((width, height), CHANNELS, pixels.into_flattened())
    }
}

pub fn mean_colour(items: &[Item], page: Area, budget: &mut Budget) -> Result<Color, Error> {
    const SIDE: f32 = 16.0;
    let (mut swatch, scale) = (layer(Vec2::splat(SIDE), budget)?, SIDE / page.size());
    paint_items(
        items,
        &mut swatch,
        Transform::from_scale(scale.x, scale.y),
        budget,
    )?;
    let sum = |channel: usize| {
        swatch.data()[channel..]
            .iter()
            .step_by(4)
            .map(|&level| f32::from(level))
            .sum::<f32>()
    };
    let [red, green, blue] = [0, 1, 2].map(|channel| (sum(channel) / sum(3).max(1.0)).min(1.0));
    let alpha = sum(3) / (255.0 * SIDE * SIDE);
    Ok(Color::from_rgba(red, green, blue, alpha).unwrap_or(Color::TRANSPARENT))
}

fn layer(size: Vec2, budget: &mut Budget) -> Result<Pixmap, Error> {
    budget.spend(STEPS_A_LAYER_PIXEL * size.element_product())?;
    let (width, height) = size.max(Vec2::ONE).as_uvec2().into();
    pixmap(
        guard::zeroed(4 * u64::from(width) * u64::from(height))?,
        width,
        height,
    )
}

fn pixmap(premultiplied: Vec<u8>, width: u32, height: u32) -> Result<Pixmap, Error> {
    let pixmap =
        IntSize::from_wh(width, height).and_then(|size| Pixmap::from_vec(premultiplied, size));
    pixmap.ok_or_else(|| Error::corrupt("something on the page has no size"))
}

fn paint_items(
    items: &[Item],
    target: &mut Pixmap,
    transform: Transform,
    budget: &mut Budget,
) -> Result<(), Error> {
    let window = Area::of_size(Vec2::new(target.width() as f32, target.height() as f32));
    budget.spend(STEPS_AN_ITEM * items.len() as f32)?;
    for item in items {
        let Some(shown) = item.bounds.mapped(transform).grown(1.0).meet(window) else {
            continue;
        };
        let shown = shown.snapped();
        match &item.kind {
            Kind::Shape(shape) => paint_shape(shape, target, transform, shown, budget)?,
            Kind::Picture(picture, placing) => {
                paint_picture(
                    picture,
                    target,
                    transform.pre_concat(*placing),
                    shown,
                    budget,
                )?;
            }
            Kind::Group(items, effect) => {
                paint_group(items, effect, target, transform, shown, budget)?
            }
        }
    }
    Ok(())
}

fn paint_shape(
    shape: &Shape,
    target: &mut Pixmap,
    transform: Transform,
    shown: Area,
    budget: &mut Budget,
) -> Result<(), Error> {
    let transform = transform.pre_concat(shape.transform);
    let points = shape.path.points();
    let edges = points
        .windows(2)
        .map(|edge| edge[0].distance(edge[1]))
        .sum::<f32>();
    let scale = stretch(transform).max_element();
    let edge_pixels = (edges * scale).min(points.len() as f32 * shown.size().element_sum());
    let covered = match &shape.style {
        Style::Fill(_) => shown.extent(),
        Style::Stroke(stroke) => shown.extent().min(edge_pixels * stroke.width * scale),
    };
    let per_pixel = match shape.ink {
        tiny_skia::Shader::SolidColor(colour) if colour.is_opaque() => STEPS_A_FILLED_PIXEL,
        _ => STEPS_A_LAYER_PIXEL,
    };
    budget.spend(
        STEPS_A_POINT * points.len() as f32
            + STEPS_AN_EDGE_PIXEL * edge_pixels
            + per_pixel * covered,
    )?;

    let paint = Paint {
        shader: shape.ink.clone(),
        ..Paint::default()
    };
    match &shape.style {
        Style::Fill(rule) => target.fill_path(&shape.path, &paint, *rule, transform, None),
        Style::Stroke(stroke) => {
            let dashed = stroke
                .dash
                .as_ref()
                .and_then(|dash| shape.path.dash(dash, scale));
            let path = dashed.as_ref().unwrap_or(&shape.path);
            budget.spend(4.0 * STEPS_A_POINT * path.len() as f32)?;
            let solid = tiny_skia::Stroke {
                dash: None,
                ..stroke.clone()
            };
            target.stroke_path(path, &paint, &solid, transform, None);
        }
    }
    Ok(())
}

fn paint_picture(
    picture: &DynamicImage,
    target: &mut Pixmap,
    transform: Transform,
    shown: Area,
    budget: &mut Budget,
) -> Result<(), Error> {
    let whole = Area::of_size(Vec2::new(picture.width() as f32, picture.height() as f32));
    let part = transform
        .invert()
        .and_then(|back| shown.mapped(back).grown(2.0).snapped().meet(whole));
    let Some(part) = part.filter(|part| part.extent() > 0.0) else {
        return Ok(());
    };
    budget.spend(STEPS_A_LAYER_PIXEL * (part.extent() + 4.0 * shown.extent()))?;
    // Several pixels that fall on one are averaged first.
    let scale = stretch(transform);
    let size = (part.size() / scale.recip().floor().max(Vec2::ONE)).ceil();
    let copies =
        f32::from(picture.color().bytes_per_pixel()) * part.extent() + 8.0 * size.element_product();
    guard::check_memory(copies as u64)?;
    let (origin, cut, (width, height)) = (
        part.min.as_uvec2(),
        part.size().as_uvec2(),
        size.as_uvec2().into(),
    );
    let mut piece = picture.crop_imm(origin.x, origin.y, cut.x, cut.y);
    if size != part.size() {
        piece = piece.thumbnail_exact(width, height);
    }
    let mut pixels = piece.into_rgba8().into_raw();
    if picture.color().has_alpha() {
        for [colours @ .., alpha] in pixels.as_chunks_mut::<4>().0 {
            *colours = colours.map(|level| (u16::from(level) * u16::from(*alpha) / 255) as u8);
        }
    }
    let paint = PixmapPaint {
        // A picture of one pixel a module is meant to be seen as squares.
        quality: if scale.min_element() < 2.0 {
            FilterQuality::Bilinear
        } else {
            FilterQuality::Nearest
        },
        ..PixmapPaint::default()
    };
    let shrunk = part.size() / size;
    let transform = transform
        .pre_translate(part.min.x, part.min.y)
        .pre_scale(shrunk.x, shrunk.y);
    target.draw_pixmap(
        0,
        0,
        pixmap(pixels, width, height)?.as_ref(),
        &paint,
        transform,
        None,
    );
    Ok(())
}

fn paint_group(
    items: &[Item],
    effect: &Effect,
    target: &mut Pixmap,
    transform: Transform,
    shown: Area,
    budget: &mut Budget,
) -> Result<(), Error> {
    let transform = transform.post_translate(-shown.min.x, -shown.min.y);
    let mut group = layer(shown.size(), budget)?;
    paint_items(items, &mut group, transform, budget)?;
    if let Some(mask) = &effect.mask {
        let mut painted = layer(shown.size(), budget)?;
        paint_items(&mask.items, &mut painted, transform, budget)?;
        let kind = if mask.by_lightness {
            MaskType::Luminance
        } else {
            MaskType::Alpha
        };
        let mut levels = tiny_skia::Mask::from_pixmap(painted.as_ref(), kind);
        if mask.is_inverted {
            levels.invert();
        }
        group.apply_mask(&levels);
    }
    let paint = PixmapPaint {
        opacity: effect.opacity,
        blend_mode: effect.blend,
        quality: FilterQuality::Nearest,
    };
    let origin = shown.min.as_ivec2();
    target.draw_pixmap(
        origin.x,
        origin.y,
        group.as_ref(),
        &paint,
        Transform::identity(),
        None,
    );
    Ok(())
}
