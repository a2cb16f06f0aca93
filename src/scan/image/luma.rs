//! Eight-bit grey pixels, borrowed and owned.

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

    #[inline]
    pub(crate) fn pixel(&self, x: usize, y: usize) -> u8 {
        self.pixels[y * self.stride + x]
    }

    /// The four pixels with this one at their top left, in reading order from the lowest byte.
    #[inline(always)]
    pub(crate) fn square(&self, x: usize, y: usize) -> u32 {
        let pair = |at: usize| match self.pixels.get(at..at + 2) {
            Some(&[left, right]) => u32::from(u16::from_le_bytes([left, right])),
            _ => 0,
        };
        let at = y * self.stride + x;
        pair(at) | pair(at + self.stride) << 16
    }
}

/// Pixels that the scanner owns.
#[derive(Clone, Debug, Default)]
pub(crate) struct Plane {
    pub pixels: Vec<u8>,
    pub width: usize,
    pub height: usize,
}

impl Plane {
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
