//! Where dark ends and light begins, all over an area of one level.

use super::kernels;
use super::luma::{Area, GreyPlane, Luma};
use super::pyramid::Pyramid;

/// An area with a local mean for each square block of its pixels.
pub(crate) struct Thresholded<'a> {
    pub luma: Luma<'a>,
    /// How far a pixel must pass the mean to change the colour of a run.
    pub margin: u8,
    means: &'a GreyPlane,
    /// A block's side is 2 to this power.
    shift: usize,
}

impl<'a> Thresholded<'a> {
    /// The means reach about four blocks wide. The area starts with a block, and holds at least one.
    pub(crate) fn new(
        pyramid: &Pyramid<'a>,
        level: usize,
        area: Area,
        shift: usize,
        margin: u8,
        means: &'a mut GreyPlane,
    ) -> Self {
        let levels = pyramid.levels();
        let shift = shift.min(levels.len() - 1 - level);
        let (low, high) = (area.low >> shift as u32, area.high >> shift as u32);
        smooth(levels[level + shift].part(Area { low, high }), means);
        Self {
            luma: levels[level].part(area),
            margin,
            means,
            shift,
        }
    }

    /// About how many pixels wide the means are.
    pub(crate) fn window(&self) -> usize {
        4 << self.shift
    }

    /// The row of blocks that a row of pixels lies in.
    pub(crate) fn block_row(&self, y: usize) -> usize {
        y >> self.shift
    }

    /// The mean for each pixel of a row, padded to whole words of bits.
    pub(crate) fn spread_row(&self, y: usize, thresholds: &mut Vec<u8>) {
        let means = self.means.luma().row(y >> self.shift);
        thresholds.resize(self.luma.width().next_multiple_of(64), 0);
        // Multiplying copies a byte into every byte of a wider number.
        match self.shift {
            0 => kernels::spread(means, thresholds, |mean| [mean]),
            1 => kernels::spread(means, thresholds, |mean| {
                (u16::from(mean) * 0x0101).to_le_bytes()
            }),
            2 => kernels::spread(means, thresholds, |mean| {
                (u32::from(mean) * 0x0101_0101).to_le_bytes()
            }),
            _ => kernels::spread(means, thresholds, |mean| {
                (u64::from(mean) * 0x0101_0101_0101_0101).to_le_bytes()
            }),
        }
    }

    /// How far above its local mean each pixel is from one onward, in steps of this many columns
    /// and rows.
    #[inline(always)]
    pub(crate) fn excesses(&self, x: i32, y: i32, dx: i32, dy: i32) -> impl Fn(i32) -> i32 {
        let (pixel, shift) = (self.luma.ray(x, y, dx, dy), self.shift);
        let (means, width) = (&self.means.pixels[..], self.means.width);
        move |steps| {
            let [column, row] = [x + steps * dx, y + steps * dy].map(|at| at as usize >> shift);
            i32::from(pixel(steps)) - i32::from(means[row * width + column])
        }
    }
}

/// Blurs by 1 2 2 2 1 each way, and adds a column and a row for the pixels past the last whole block.
fn smooth(blocks: Luma<'_>, means: &mut GreyPlane) {
    let (width, height) = (blocks.width(), blocks.height());
    means.resize(width + 1, height + 1);
    let mut sums = vec![0_u16; width + 5];
    for (y, out) in means.rows_mut().enumerate() {
        let [a, b, c, d, e] =
            [0, 1, 2, 3, 4].map(|i| blocks.row((y + i).saturating_sub(2).min(height - 1)));
        kernels::blur_five([a, b, c, d, e], [1, 2, 2], &mut sums[2..][..width], |sum| {
            sum
        });
        let (first, last) = (sums[2], sums[width + 1]);
        sums[..2].fill(first);
        sums[width + 2..].fill(last);
        let shifted = [0, 1, 2, 3, 4].map(|shift| &sums[shift..]);
        kernels::blur_five(shifted, [1, 2, 2], out, |sum| ((sum + 32) >> 6) as u8);
    }
}
