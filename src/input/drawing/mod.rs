//! Pages that are drawn: what PDF and SVG share.
//!
//! In: shapes, pictures and groups, told to a [`Recorder`]. Out: a [`Drawing`], of which any part can
//! be painted at any scale, and which is searched at the scales that its `details` call for.

mod area;
mod budget;
mod details;
mod paint;
mod record;
mod search;

use std::sync::Arc;

use image::DynamicImage;
use tiny_skia::{BlendMode, FillRule, Path, Shader, Stroke, Transform};

pub use area::Area;
use budget::Budget;
pub use record::{Recorder, Start, Tiling};
pub use search::Resolution;

use super::Warning;

/// All that is on a page, from the bottom up, in the page's own units.
pub struct Drawing {
    page: Area,
    items: Vec<Item>,
    /// Whether it lies on white. If not, the scanner chooses a ground that suits the ink.
    on_paper: bool,
    /// What could not be recorded.
    loss: Option<Warning>,
    budget: Budget,
}

pub struct Item {
    bounds: Area,
    /// How many groups lie within each other in it.
    depth: usize,
    is_glyph: bool,
    kind: Kind,
}

enum Kind {
    Shape(Box<Shape>),
    /// With the map from its pixels to the page.
    Picture(Arc<DynamicImage>, Transform),
    Group(Vec<Item>, Effect),
}

pub struct Shape {
    pub path: Arc<Path>,
    pub transform: Transform,
    pub ink: Shader<'static>,
    pub style: Style,
}

#[derive(Clone)]
pub enum Style {
    Fill(FillRule),
    Stroke(Stroke),
}

/// How a group is laid on what is below it.
pub struct Effect {
    pub mask: Option<Arc<Mask>>,
    pub opacity: f32,
    pub blend: BlendMode,
}

impl Default for Effect {
    fn default() -> Self {
        Self {
            mask: None,
            opacity: 1.0,
            blend: BlendMode::SourceOver,
        }
    }
}

/// Lets a group through where its items are opaque, or where they are light.
pub struct Mask {
    pub items: Vec<Item>,
    pub by_lightness: bool,
    pub is_inverted: bool,
}

impl Effect {
    /// Cuts a group to what these items cover.
    pub fn within(items: Vec<Item>) -> Self {
        let mask = Mask {
            items,
            by_lightness: false,
            is_inverted: false,
        };
        Self {
            mask: Some(Arc::new(mask)),
            ..Self::default()
        }
    }
}

impl Shape {
    /// A shape that is only there to cut something else.
    pub fn outline(path: Arc<Path>, transform: Transform, style: Style) -> Self {
        Self {
            path,
            transform,
            ink: Shader::SolidColor(tiny_skia::Color::BLACK),
            style,
        }
    }

    pub fn bounds(&self) -> Area {
        let reach = match &self.style {
            Style::Fill(_) => 0.0,
            Style::Stroke(stroke) => stroke.width,
        };
        Area::from(self.path.bounds())
            .grown(reach)
            .mapped(self.transform)
    }
}

fn bounds_of(items: &[Item]) -> Option<Area> {
    items.iter().map(|item| item.bounds).reduce(Area::union)
}

/// The painter's blend mode for PDF's or SVG's, which have the same names.
macro_rules! blend_mode {
    ($source:ident, $mode:expr) => {
        $crate::input::drawing::blend_mode!(
            $source, $mode, Multiply Screen Overlay Darken Lighten ColorDodge ColorBurn HardLight
            SoftLight Difference Exclusion Hue Saturation Color Luminosity
        )
    };
    ($source:ident, $mode:expr, $($name:ident)+) => {
        match $mode {
            $($source::$name => tiny_skia::BlendMode::$name,)+
            _ => tiny_skia::BlendMode::SourceOver,
        }
    };
}
pub(super) use blend_mode;
