//! A picture at every power of two, and grey values between its pixels.

use glam::Vec2;

use super::{Frame, kernels};

/// Halving stops here: thresholds still need a pixel or two of the smallest level.
const SMALLEST_SIDE: usize = 2;

/// Pixels that the scanner owns.
#[derive(Clone, Debug, Default)]
pub(super) struct Plane {
    pub pixels: Vec<u8>,
    pub width: usize,
    pub height: usize,
}

impl Plane {
    pub(super) fn frame(&self) -> Frame<'_> {
        Frame::packed(&self.pixels, self.width, self.height)
    }

    /// Takes a new size, keeping the memory. The pixels are left as they come.
    pub(super) fn resize(&mut self, width: usize, height: usize) {
        (self.width, self.height) = (width, height);
        self.pixels.resize(width * height, 0);
    }

    pub(super) fn rows_mut(&mut self) -> impl Iterator<Item = &mut [u8]> {
        self.pixels.chunks_exact_mut(self.width.max(1))
    }
}

/// The picture, then its half, its quarter and so on.
pub(super) struct Pyramid<'a> {
    levels: Vec<Frame<'a>>,
}

impl<'a> Pyramid<'a> {
    /// The picture is at least two pixels wide and high.
    pub(super) fn build(picture: Frame<'a>, planes: &'a mut Vec<Plane>) -> Self {
        let halvings = (picture.width().min(picture.height()) / SMALLEST_SIDE).ilog2() as usize;
        planes.resize_with(halvings.max(planes.len()), Plane::default);
        let mut levels = vec![picture];
        for plane in &mut planes[..halvings] {
            let finer = levels[levels.len() - 1];
            plane.resize(finer.width() / 2, finer.height() / 2);
            for (y, row) in plane.rows_mut().enumerate() {
                kernels::halve(finer.row(2 * y), finer.row(2 * y + 1), row);
            }
            levels.push(plane.frame());
        }
        Self { levels }
    }

    pub(super) fn levels(&self) -> &[Frame<'a>] {
        &self.levels
    }

    pub(super) fn view(&self, level: usize) -> View<'a> {
        let level = level.min(self.levels.len() - 1);
        let frame = self.levels[level];
        View {
            frame,
            scale: 1.0 / (1 << level) as f32,
            last: Vec2::new(frame.width() as f32, frame.height() as f32) - 1.0,
        }
    }

    /// The coarsest level on which this length still spans so many pixels.
    pub(super) fn view_spanning(&self, length: f32, pixels: f32) -> View<'a> {
        self.view(((length / pixels) as usize).max(1).ilog2() as usize)
    }

    pub(super) fn size(&self) -> Vec2 {
        Vec2::new(
            self.levels[0].width() as f32,
            self.levels[0].height() as f32,
        )
    }

    pub(super) fn contains(&self, point: Vec2) -> bool {
        point.cmpge(Vec2::ZERO).all() && point.cmple(self.size()).all()
    }
}

/// One level, addressed in the pixels of the full picture. A pixel's centre is at its half.
#[derive(Clone, Copy)]
pub(super) struct View<'a> {
    frame: Frame<'a>,
    scale: f32,
    last: Vec2,
}

/// Positions along a line advance in this many fractional bits.
const FRACTION_BITS: u32 = 24;

impl View<'_> {
    /// The grey at a point, or at the nearest point inside the picture.
    #[inline]
    pub(super) fn at(&self, point: Vec2) -> f32 {
        let point = (point * self.scale - 0.5).max(Vec2::ZERO).min(self.last);
        let x = (point.x as u32 as usize).min(self.frame.width() - 2);
        let y = (point.y as u32 as usize).min(self.frame.height() - 2);
        let weight = |along: f32, pixel: usize| ((along - pixel as u32 as f32) * 256.0) as i32;
        self.blend(x, y, weight(point.x, x), weight(point.y, y))
    }

    /// The greys at even steps along a line.
    #[inline]
    pub(super) fn line(&self, start: Vec2, step: Vec2, greys: &mut [f32]) {
        let (first, stride) = (start * self.scale - 0.5, step * self.scale);
        let end = first + stride * greys.len() as f32;
        if first.min(end).cmpgt(Vec2::splat(0.1)).all()
            && first.max(end).cmplt(self.last - 0.1).all()
        {
            let fixed = |value: f32| (value * (1 << FRACTION_BITS) as f32) as i64;
            let (mut x, mut y, dx, dy) = (
                fixed(first.x),
                fixed(first.y),
                fixed(stride.x),
                fixed(stride.y),
            );
            let weight = |along: i64| (along >> (FRACTION_BITS - 8) & 0xFF) as i32;
            for grey in greys {
                *grey = self.blend(
                    (x >> FRACTION_BITS) as usize,
                    (y >> FRACTION_BITS) as usize,
                    weight(x),
                    weight(y),
                );
                (x, y) = (x + dx, y + dy);
            }
        } else {
            for (index, grey) in greys.iter_mut().enumerate() {
                *grey = self.at(start + step * index as f32);
            }
        }
    }

    /// The weights are in 256ths.
    #[inline]
    fn blend(&self, x: usize, y: usize, right: i32, down: i32) -> f32 {
        let [upper, lower] = self.frame.square(x, y).map(|[a, b]| {
            let (a, b) = (i32::from(a), i32::from(b));
            (a << 8) + (b - a) * right
        });
        ((upper << 8) + (lower - upper) * down) as f32 / 65536.0
    }
}
