//! The grey pictures that can be made of a colour one.

use glam::Vec2;

use super::frame::{Frame, PixelFormat};
use super::luma::{GreyPlane, Luma};
use super::{alpha, kernels};

/// Rec. 601 in 256ths, as JPEG and cameras have it.
const LUMA: [i16; 3] = [77, 150, 29];

/// Colours that vary by less than this many levels cannot hold a symbol.
const MIN_CHROMA: f32 = 2.0;

/// About this many pixels are looked at to choose a direction in colour space.
const CHROMA_SAMPLES: usize = 1 << 16;

/// Anything that can be searched for symbols.
pub(crate) trait Picture {
    /// The brightness: the picture's own pixels if they are eight-bit grey, or else drawn into `plane`.
    fn brightness<'a>(&'a self, plane: &'a mut GreyPlane) -> Luma<'a>;

    /// The picture along the direction in which its colour varies most, brightness aside. `None` if
    /// it has no colour to speak of.
    fn chroma<'a>(&self, plane: &'a mut GreyPlane) -> Option<Luma<'a>>;
}

impl Picture for Frame<'_> {
    fn brightness<'a>(&'a self, plane: &'a mut GreyPlane) -> Luma<'a> {
        self.as_luma()
            .unwrap_or_else(|| self.draw_brightness(plane))
    }

    fn chroma<'a>(&self, plane: &'a mut GreyPlane) -> Option<Luma<'a>> {
        let bytes = self.format().bytes();
        if bytes < 3 {
            return None;
        }
        // An odd stride, so as not to stay in the same columns.
        let step = ((self.width() * self.height()) / CHROMA_SAMPLES) | 1;
        let pixels = self.rows().enumerate().flat_map(|(y, row)| {
            let first = (step - y * self.width() % step) % step;
            row.chunks_exact(bytes).skip(first).step_by(step)
        });
        let chromas = pixels.map(|pixel| {
            let [first, green, third] = [pixel[0], pixel[1], pixel[2]].map(f32::from);
            Vec2::new(first - green, third - green)
        });
        // Squaring as complex numbers doubles the angles, so that opposite colours add up.
        let (count, sum, squares) = chromas.fold(
            (0.0, glam::DVec2::ZERO, glam::DVec2::ZERO),
            |(count, sum, squares), chroma| {
                (
                    count + 1.0,
                    sum + chroma.as_dvec2(),
                    squares + chroma.rotate(chroma).as_dvec2(),
                )
            },
        );
        let mean = sum / count;
        let doubled = (squares / count - mean.rotate(mean)).as_vec2();
        (doubled.length() > MIN_CHROMA * MIN_CHROMA).then_some(())?;
        let direction = Vec2::from_angle(doubled.to_angle() / 2.0) * 0.7;
        let [first, third] = [direction.x, direction.y].map(|weight| (256.0 * weight) as i16);
        let offset = 128 - direction.dot(mean.as_vec2()) as i32;
        self.mix([first, -first - third, third], offset, plane);
        Some(plane.luma())
    }
}

impl Frame<'_> {
    pub(super) fn draw_brightness<'a>(&self, plane: &'a mut GreyPlane) -> Luma<'a> {
        let [red, green, blue] = LUMA;
        match self.format() {
            PixelFormat::Bgr | PixelFormat::Bgra => self.mix([blue, green, red], 0, plane),
            _ => self.mix(LUMA, 0, plane),
        }
        if self.format().bytes() == 4 && !self.rows().all(kernels::is_opaque) {
            let pixels = self.rows().flat_map(|row| row.as_chunks::<4>().0);
            alpha::flatten(&mut plane.pixels, pixels.map(|pixel| pixel[3]));
        }
        plane.luma()
    }

    /// Weighs the first three channels of colour pixels, and takes the first of any others.
    fn mix(&self, weights: [i16; 3], offset: i32, plane: &mut GreyPlane) {
        plane.resize(self.width(), self.height());
        for (out, row) in plane.rows_mut().zip(self.rows()) {
            match self.format().bytes() {
                1 => out.copy_from_slice(row),
                2 => kernels::first_of_two(row, out),
                3 => kernels::mix::<3>(row, weights, offset, out),
                _ => kernels::mix::<4>(row, weights, offset, out),
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_format_gives_the_same_brightness() {
        let formats: [(PixelFormat, &[u8]); 6] = [
            (PixelFormat::Grey, &[124]),
            (PixelFormat::Yuyv, &[124, 9]),
            (PixelFormat::Rgb, &[200, 100, 50]),
            (PixelFormat::Bgr, &[50, 100, 200]),
            (PixelFormat::Rgba, &[200, 100, 50, 255]),
            (PixelFormat::Bgra, &[50, 100, 200, 0]),
        ];
        for (format, pixel) in formats {
            let row = [pixel, pixel, &[7; 3]].concat();
            let (bytes, mut plane) = (row.repeat(2), GreyPlane::default());
            let frame = Frame::with_format(&bytes, 2, 2, row.len(), format).unwrap();
            assert_eq!(
                frame.brightness(&mut plane).row(1),
                [124, 124],
                "{format:?}"
            );
        }
    }

    #[test]
    fn equally_bright_colours_differ_in_chroma_and_greys_have_none() {
        let chroma = |pixels: [u8; 6]| {
            let frame = Frame::with_format(&pixels, 2, 1, 6, PixelFormat::Rgb).unwrap();
            let mut plane = GreyPlane::default();
            frame
                .chroma(&mut plane)
                .map(|luma| luma.row(0)[0].abs_diff(luma.row(0)[1]))
        };
        assert!(chroma([200, 60, 90, 40, 140, 90]).unwrap() > 100);
        assert_eq!(chroma([0, 0, 0, 255, 255, 255]), None);
    }
}
