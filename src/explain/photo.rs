//! The picture itself, with the outlines of its codes.

use std::f32::consts::FRAC_PI_2;

use glam::Vec2;
use image::imageops::{self, FilterType};
use image::{DynamicImage, Rgb, RgbImage};
use imageproc::drawing::{draw_antialiased_line_segment_mut, draw_filled_circle_mut};
use imageproc::pixelops::interpolate;

use super::page::{INK, MARGIN, MEASURE, PAPER, Page, Panel, Type};
use super::subject::Subject;
use crate::scan::flatten;

/// How much wider than its code a close-up is.
const SURROUNDINGS: f32 = 1.3;
const OVERVIEW_HEIGHT: u32 = 620;
/// Apart from the blue and orange that mark modules, and visible on black and on white.
const OUTLINE: Rgb<u8> = Rgb([0, 176, 128]);
const BADGE_RADIUS: u32 = 18;

/// A part of the picture, scaled to fit a panel.
struct View {
    image: RgbImage,
    /// The part's top left in the picture.
    origin: [f32; 2],
    zoom: f32,
}

impl View {
    fn new(picture: &DynamicImage, origin: [u32; 2], size: [u32; 2], room: [u32; 2]) -> Self {
        let zoom = (room[0] as f32 / size[0] as f32).min(room[1] as f32 / size[1] as f32);
        let [width, height] = size.map(|side| ((side as f32 * zoom).round() as u32).max(1));
        let mut part = picture.crop_imm(origin[0], origin[1], size[0], size[1]);
        if zoom < 0.5 {
            // Averaging is far quicker than filtering, and keeps what follows small.
            part = part.thumbnail_exact((2 * width).min(size[0]), (2 * height).min(size[1]));
        }
        // A tiny code is clearer as the pixels that it is.
        let filter = if zoom > 4.0 {
            FilterType::Nearest
        } else {
            FilterType::CatmullRom
        };
        let image = imageops::resize(&flatten(&part), width, height, filter);
        Self {
            image,
            origin: origin.map(|n| n as f32),
            zoom,
        }
    }

    /// Where a point of the picture falls, kept near enough for lines to it to be quick to draw.
    fn place(&self, point: [f32; 2]) -> (i32, i32) {
        let far = 8.0 * MEASURE as f32;
        let place = |axis: usize| (point[axis] - self.origin[axis]) * self.zoom;
        [0, 1]
            .map(|axis| place(axis).clamp(-far, far).round() as i32)
            .into()
    }

    fn outline(&mut self, subject: Subject) {
        let corners = subject.corners().map(|corner| self.place(corner));
        for side in 0..4 {
            let (from, to) = (corners[side], corners[(side + 1) % 4]);
            for (dx, dy) in [(0, 0), (-1, 0), (0, -1), (-1, -1)] {
                let (from, to) = ((from.0 + dx, from.1 + dy), (to.0 + dx, to.1 + dy));
                draw_antialiased_line_segment_mut(&mut self.image, from, to, OUTLINE, interpolate);
            }
        }
    }

    /// Draws the view in the middle of a panel, and returns where its top left went.
    fn show(&self, page: &mut Page, panel: Panel) -> (u32, u32) {
        let (left, top) = panel.centre(self.image.width(), self.image.height());
        imageops::replace(&mut page.image, &self.image, left.into(), top.into());
        (left, top)
    }
}

/// What brings a code in a picture nearest to upright, so that its damage lies as in the grid.
#[derive(Clone, Copy)]
pub(super) struct Turn {
    /// First, left and right are exchanged.
    pub mirrored: bool,
    /// Then it is turned anticlockwise this many times.
    pub quarters: u8,
}

impl Turn {
    pub fn of(subject: Subject) -> Self {
        let [top_left, clockwise, _, anticlockwise] = subject.corners().map(Vec2::from);
        let mirrored = subject.is_mirrored();
        let top_edge = if mirrored {
            (anticlockwise - top_left) * Vec2::new(-1.0, 1.0)
        } else {
            clockwise - top_left
        };
        let quarters = (top_edge.to_angle() / FRAC_PI_2).round().rem_euclid(4.0) as u8;
        Self { mirrored, quarters }
    }

    fn apply(self, mut image: RgbImage) -> RgbImage {
        if self.mirrored {
            imageops::flip_horizontal_in_place(&mut image);
        }
        (0..self.quarters).fold(image, |image, _| imageops::rotate270(&image))
    }
}

/// One code with a little of its surroundings.
pub(super) fn close_up(page: &mut Page, panel: Panel, picture: &DynamicImage, subject: Subject) {
    let turn = Turn::of(subject);
    let mut room = [panel.width, panel.height];
    room.rotate_left(usize::from(turn.quarters % 2));
    let spans = [0, 1].map(|axis| {
        let values = subject.corners().map(|corner| corner[axis]).into_iter();
        (
            values.clone().fold(f32::MAX, f32::min),
            values.fold(f32::MIN, f32::max),
        )
    });
    let shrink = |axis: usize| (spans[axis].1 - spans[axis].0) / room[axis] as f32;
    let wanted = room.map(|side| side as f32 * SURROUNDINGS * shrink(0).max(shrink(1)));
    let whole = [picture.width(), picture.height()];
    let size = [0, 1].map(|axis| (wanted[axis] as u32).clamp(1, whole[axis]));
    let origin = [0, 1].map(|axis| {
        let start = (spans[axis].0 + spans[axis].1 - size[axis] as f32) / 2.0;
        (start as u32).min(whole[axis] - size[axis])
    });
    let mut view = View::new(picture, origin, size, room);
    view.outline(subject);
    view.image = turn.apply(view.image);
    view.show(page, panel);
}

/// Adds the whole picture with all `subjects` outlined, and the first `numbered` numbered.
pub(super) fn overview(
    page: &mut Page,
    picture: &DynamicImage,
    subjects: &[Subject],
    numbered: usize,
) {
    let size = [picture.width(), picture.height()];
    let mut view = View::new(picture, [0, 0], size, [MEASURE, OVERVIEW_HEIGHT]);
    subjects.iter().for_each(|&subject| view.outline(subject));
    page.grow(20);
    let height = view.image.height();
    let panel = Panel {
        left: MARGIN,
        top: page.grow(height),
        width: MEASURE,
        height,
    };
    page.mount(panel);
    let (left, top) = view.show(page, panel);

    for (index, subject) in subjects[..numbered].iter().enumerate() {
        let (x, y) = view.place(subject.corners()[0]);
        let x = left + (x.max(0) as u32).min(view.image.width());
        let y = top + (y.max(0) as u32).min(view.image.height().saturating_sub(BADGE_RADIUS));
        for (radius, color) in [(BADGE_RADIUS, OUTLINE), (BADGE_RADIUS - 3, INK)] {
            draw_filled_circle_mut(&mut page.image, (x as i32, y as i32), radius as i32, color);
        }
        let (style, number) = (
            Type {
                color: PAPER,
                ..Type::LABEL
            },
            (index + 1).to_string(),
        );
        page.write(
            x + 1 - style.width(&number) / 2,
            y - style.size / 2,
            style,
            &number,
        );
    }
}
