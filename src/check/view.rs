//! A symbol in black and white, as an ordinary reader sees it.

use glam::{Vec2, vec2};
use image::{DynamicImage, GenericImageView};
use imageproc::geometric_transformations::Projection;

use crate::render::Color;
use crate::scan::Found;

pub(super) struct View<'a> {
    picture: &'a DynamicImage,
    /// From modules to pixels. `None` if the corners enclose nothing.
    projection: Option<Projection>,
    /// What shows through transparent pixels.
    page: Color,
    /// The median brightness of the modules that should be inked, and of the others.
    ink: f32,
    paper: f32,
    module_pixels: f32,
}

impl<'a> View<'a> {
    pub fn new(picture: &'a DynamicImage, found: &Found) -> Self {
        let on_white = Self::on(Color::WHITE, picture, found);
        if !picture.color().has_alpha() {
            return on_white;
        }
        let on_black = Self::on(Color::BLACK, picture, found);
        if on_black.contrast() > on_white.contrast() {
            on_black
        } else {
            on_white
        }
    }

    fn on(page: Color, picture: &'a DynamicImage, found: &Found) -> Self {
        let matrix = found.code().matrix();
        let (width, height) = (matrix.width() as f32, matrix.height() as f32);
        let mut corners = found.corners().map(Vec2::from);
        if found.is_mirrored() {
            corners.swap(1, 3);
        }
        let outline = [(0.0, 0.0), (width, 0.0), (width, height), (0.0, height)];
        let pitch = |side: usize| {
            corners[side].distance(corners[(side + 1) % 4]) / [width, height][side % 2]
        };
        let mut view = Self {
            picture,
            projection: Projection::from_control_points(outline, corners.map(Vec2::into)),
            page,
            ink: 0.0,
            paper: 0.0,
            module_pixels: (0..4).map(pitch).fold(f32::INFINITY, f32::min),
        };
        [view.ink, view.paper] = [true, false].map(|is_dark| {
            let all = (0..matrix.height()).flat_map(|y| (0..matrix.width()).map(move |x| (x, y)));
            let own = all.filter(|&(x, y)| matrix.is_dark(x, y) == is_dark);
            median(
                own.filter_map(|(x, y)| view.brightness(vec2(x as f32, y as f32) + 0.5))
                    .collect(),
            )
        });
        view
    }

    pub fn contrast(&self) -> f32 {
        (self.paper - self.ink).abs()
    }

    pub fn module_pixels(&self) -> f32 {
        self.module_pixels
    }

    /// Whether the centre of a module is inked. `None` outside the picture.
    pub fn module(&self, x: isize, y: isize) -> Option<bool> {
        self.is_inked(vec2(x as f32, y as f32) + 0.5)
    }

    /// The same for any point, in modules.
    pub fn is_inked(&self, at: Vec2) -> Option<bool> {
        let brightness = self.brightness(at)?;
        Some((brightness - self.ink).abs() < (brightness - self.paper).abs())
    }

    fn brightness(&self, at: Vec2) -> Option<f32> {
        let (x, y) = self.projection? * (at.x, at.y);
        let is_inside = x >= 0.0 && y >= 0.0 && self.picture.in_bounds(x as u32, y as u32);
        is_inside.then(|| {
            Color::from(self.picture.get_pixel(x as u32, y as u32).0)
                .over(self.page)
                .luma()
        })
    }
}

fn median(mut values: Vec<f32>) -> f32 {
    values.sort_by(f32::total_cmp);
    values.get(values.len() / 2).copied().unwrap_or(0.0)
}
