//! Eight-bit grey pixels, borrowed and owned.

use glam::{USizeVec2, Vec2};

/// An upright rectangle of pixels.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Area {
    pub low: USizeVec2,
    /// Past its last pixel.
    pub high: USizeVec2,
}

impl Area {
    pub(crate) fn meets(&self, other: &Self) -> bool {
        self.low
            .max(other.low)
            .cmplt(self.high.min(other.high))
            .all()
    }

    /// The least that holds both.
    pub(crate) fn with(&self, other: &Self) -> Self {
        Self {
            low: self.low.min(other.low),
            high: self.high.max(other.high),
        }
    }
}

/// A strided view of grey pixels.
#[derive(Clone, Copy)]
pub(crate) struct Luma<'a> {
    pixels: &'a [u8],
    width: usize,
    height: usize,
    stride: usize,
}

impl<'a> Luma<'a> {
    pub(crate) fn new(pixels: &'a [u8], width: usize, height: usize, stride: usize) -> Self {
        Self {
            pixels,
            width,
            height,
            stride,
        }
    }

    pub(crate) fn width(&self) -> usize {
        self.width
    }

    pub(crate) fn height(&self) -> usize {
        self.height
    }

    #[inline]
    pub(crate) fn row(&self, y: usize) -> &'a [u8] {
        &self.pixels[y * self.stride..][..self.width]
    }

    pub(crate) fn area(&self) -> Area {
        Area {
            low: USizeVec2::ZERO,
            high: USizeVec2::new(self.width, self.height),
        }
    }

    /// The area lies inside.
    pub(crate) fn part(&self, Area { low, high }: Area) -> Self {
        let pixels = self.pixels.get(low.y * self.stride + low.x..);
        let size = high - low;
        Self::new(pixels.unwrap_or_default(), size.x, size.y, self.stride)
    }

    /// The part from one corner up to another, as far as that is inside. It may be empty.
    /// It comes with its top left.
    pub(crate) fn crop(&self, low: Vec2, high: Vec2) -> (Self, Vec2) {
        let size = self.area().high;
        let low = low.as_usizevec2().min(size.saturating_sub(USizeVec2::ONE));
        let high = high.as_usizevec2().clamp(low, size);
        (self.part(Area { low, high }), low.as_vec2())
    }

    /// For each place, the four pixels with it at their top left, in reading order from the lowest
    /// byte. The picture is at least two pixels wide and high.
    #[inline(always)]
    pub(crate) fn squares<const N: usize>(&self, xs: [u32; N], ys: [u32; N]) -> [u32; N] {
        let lower = &self.pixels[self.stride..];
        let upper = &self.pixels[..lower.len()];
        let Some(last) = lower.len().checked_sub(2) else {
            return [0; N];
        };
        let (mut uppers, mut lowers) = ([0_u16; N], [0_u16; N]);
        for i in 0..N {
            // The clamp spares the four checks of bounds.
            let at = (ys[i] as usize * self.stride + xs[i] as usize).min(last);
            uppers[i] = u16::from_le_bytes([upper[at], upper[at + 1]]);
            lowers[i] = u16::from_le_bytes([lower[at], lower[at + 1]]);
        }
        std::array::from_fn(|i| u32::from(uppers[i]) | u32::from(lowers[i]) << 16)
    }

    /// The pixels from one onward, in steps of this many columns and rows.
    #[inline(always)]
    pub(crate) fn ray(&self, x: i32, y: i32, dx: i32, dy: i32) -> impl Fn(i32) -> u8 + use<'a> {
        let (pixels, stride) = (self.pixels, self.stride as isize);
        let (start, step) = (
            y as isize * stride + x as isize,
            dy as isize * stride + dx as isize,
        );
        move |steps| pixels[(start + steps as isize * step) as usize]
    }
}

/// Pixels that the scanner owns.
#[derive(Clone, Debug, Default)]
pub(crate) struct GreyPlane {
    pub pixels: Vec<u8>,
    pub width: usize,
    pub height: usize,
}

impl GreyPlane {
    pub(crate) fn luma(&self) -> Luma<'_> {
        Luma::new(&self.pixels, self.width, self.height, self.width)
    }

    /// Takes a new size, keeping the memory. The pixels are left as they come.
    pub(crate) fn resize(&mut self, width: usize, height: usize) {
        (self.width, self.height) = (width, height);
        self.pixels.resize(width * height, 0);
    }

    pub(crate) fn rows_mut(&mut self) -> impl Iterator<Item = &mut [u8]> {
        self.pixels.chunks_exact_mut(self.width.max(1))
    }
}
