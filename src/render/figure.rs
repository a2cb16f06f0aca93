//! A code as it is to look, before any file format: fills, a logo and a caption, in modules.

use std::borrow::Cow;

use glam::{Vec2, vec2};

use super::caption::{self, Caption};
use super::logo::{Cover, Logo};
use super::path::{Path, Rounding};
use super::plate::finder_centres;
use super::size::Grain;
use super::{Color, RenderError, Shape, Style};
use crate::encode::Code;
use crate::symbol::{Family, Layout, Role};

const ROUNDED: Rounding = Rounding {
    convex: 0.5,
    concave: 0.25,
};
/// A dot's diameter. Dots that touched would blot together in print.
const DOT: f32 = 0.9;

pub(super) struct Figure<'a> {
    pub size: Vec2,
    pub ground: Color,
    /// They do not overlap, and each takes the place of the ground instead of lying on it.
    pub inks: Vec<(Color, Path)>,
    pub logo: Option<PlacedLogo<'a>>,
    pub caption: Option<Caption>,
}

pub(super) struct PlacedLogo<'a> {
    pub logo: &'a Logo,
    pub corner: Vec2,
    pub size: Vec2,
}

impl<'a> Figure<'a> {
    pub fn new(code: &Code, style: &'a Style) -> Result<Self, RenderError> {
        Self::with_caption_room(code, style, 0.0)
    }

    /// A figure whose modules are to be whole pixels.
    pub fn in_pixels(code: &Code, style: &'a Style) -> Result<Self, RenderError> {
        Self::of(code, style, 0.0, Grain::Pixels)
    }

    /// A figure whose caption may be `room` modules wide, if that is wider than the figure.
    pub fn with_caption_room(
        code: &Code,
        style: &'a Style,
        room: f32,
    ) -> Result<Self, RenderError> {
        Self::of(code, style, room, Grain::Exact)
    }

    fn of(code: &Code, style: &'a Style, room: f32, grain: Grain) -> Result<Self, RenderError> {
        let plate = style.plate(code)?;
        if has_lone_finder(code)
            && style
                .finder_shape
                .is_some_and(|shape| shape != Shape::Square)
        {
            return Err(RenderError::LoneFinder);
        }
        let plate_size = vec2(plate.width as f32, plate.height as f32);
        let placing = style
            .logo
            .as_ref()
            .map(|logo| logo.placing(code.version(), style, grain))
            .transpose()?;
        let cover = placing
            .map(|placing| placing.checked_cover(code.level()))
            .transpose()?;
        let inks = inks(code, style, cover.as_ref()).into_iter();
        Ok(Self {
            size: plate_size + vec2(0.0, caption::height(&plate, style)?),
            ground: style.background,
            inks: Vec::from_iter(
                inks.map(|(color, path)| (color, path.map(|at| at + plate.margin as f32))),
            ),
            logo: placing.map(|placing| {
                let (logo, size) = (placing.logo, placing.extent());
                let corner = (plate_size - size) / 2.0;
                PlacedLogo { logo, corner, size }
            }),
            caption: Caption::new(&plate, style, room),
        })
    }

    /// The ground, with holes for the inks that the page shows through. `None` if there are none.
    pub fn pierced_ground(&self) -> Option<Path> {
        let mut sheer = self
            .inks
            .iter()
            .filter(|(color, _)| color.alpha() < 0xFF)
            .peekable();
        sheer.peek()?;
        let mut path = Path::default();
        path.hole(self.size / 2.0, self.size, 0.0);
        sheer.for_each(|(_, ink)| path.append(ink));
        Some(path)
    }

    /// All that shows of the ground and the inks, to be painted one over the other.
    pub fn layers(&self) -> impl Iterator<Item = (Color, Cow<'_, Path>)> {
        let ground = self.pierced_ground().unwrap_or_else(|| {
            let mut whole = Path::default();
            whole.rectangle(self.size / 2.0, self.size, 0.0);
            whole
        });
        let inks = self
            .inks
            .iter()
            .map(|(color, path)| (*color, Cow::Borrowed(path)));
        let layers = [(self.ground, Cow::Owned(ground))].into_iter().chain(inks);
        layers.filter(|(color, _)| color.alpha() > 0)
    }
}

fn has_lone_finder(code: &Code) -> bool {
    finder_centres(code.version()).len() == 1
}

fn inks(code: &Code, style: &Style, cover: Option<&Cover>) -> Vec<(Color, Path)> {
    let (version, matrix) = (code.version(), code.matrix());
    let size = (version.width(), version.height());
    let finders = if style.has_plain_modules() {
        Vec::new()
    } else {
        finder_centres(version)
    };
    let is_inked = |x: usize, y: usize| {
        let in_finder = |&(cx, cy): &(usize, usize)| x.abs_diff(cx).max(y.abs_diff(cy)) <= 3;
        matrix.is_dark(x, y)
            && !cover.is_some_and(|cover| cover.hides(x, y))
            && !finders.iter().any(in_finder)
    };
    let centre = |(x, y): (usize, usize)| vec2(x as f32, y as f32) + 0.5;

    let mut modules = Path::default();
    match style.shape {
        Shape::Square => modules.trace(size, is_inked, Rounding::default()),
        Shape::Rounded => modules.trace(size, is_inked, ROUNDED),
        Shape::Dots => {
            // Readers look for alignment patterns as unbroken rings.
            let is_fixed = |x: usize, y: usize| {
                let is_version_word =
                    version.family() == Family::Qr && x.min(y) < 6 && x.max(y) + 11 >= size.0;
                matches!(Layout::of(version).role(x, y), Role::Fixed(_)) && !is_version_word
            };
            modules.trace(size, |x, y| is_inked(x, y) && is_fixed(x, y), ROUNDED);
            let all = (0..size.1).flat_map(|y| (0..size.0).map(move |x| (x, y)));
            for dot in all.filter(|&(x, y)| is_inked(x, y) && !is_fixed(x, y)) {
                modules.rectangle(centre(dot), Vec2::splat(DOT), DOT / 2.0);
            }
        }
    }

    let (shape, color) = style.finders();
    // Radii in proportion to the sides keep a finder's 1:1:3:1:1 along every line through its centre.
    let roundness = match shape {
        _ if has_lone_finder(code) => 0.0,
        Shape::Square => 0.0,
        Shape::Rounded => 0.2,
        Shape::Dots => 0.5,
    };
    let mut rings = Path::default();
    for &finder in &finders {
        rings.rectangle(centre(finder), Vec2::splat(7.0), 7.0 * roundness);
        rings.hole(centre(finder), Vec2::splat(5.0), 5.0 * roundness);
        rings.rectangle(centre(finder), Vec2::splat(3.0), 3.0 * roundness);
    }
    if color == style.foreground {
        modules.append(&rings);
        return vec![(color, modules)];
    }
    vec![(style.foreground, modules), (color, rings)]
}
