//! A symbol in its margin.

use super::Style;
use crate::encode::Code;
use crate::symbol::{Family, Matrix, Version};

/// The quiet zone that the standards ask for, in modules.
pub(crate) fn standard_margin(version: Version) -> usize {
    match version.family() {
        Family::Qr | Family::Model1 => 4,
        Family::Micro | Family::Rmqr => 2,
    }
}

/// The centre module of each finder.
pub(crate) fn finder_centres(version: Version) -> Vec<(usize, usize)> {
    let far = version.width() - 4;
    match version.family() {
        Family::Qr | Family::Model1 => vec![(3, 3), (far, 3), (3, far)],
        Family::Micro | Family::Rmqr => vec![(3, 3)],
    }
}

/// A symbol with its margin, in modules.
pub(super) struct Plate<'a> {
    pub matrix: &'a Matrix,
    pub margin: usize,
    pub width: usize,
    pub height: usize,
}

impl<'a> Plate<'a> {
    pub fn new(code: &'a Code, margin: usize) -> Self {
        let matrix = code.matrix();
        let (width, height) = (matrix.width() + 2 * margin, matrix.height() + 2 * margin);
        Self {
            matrix,
            margin,
            width,
            height,
        }
    }

    pub fn standard(code: &'a Code) -> Self {
        Self::new(code, standard_margin(code.version()))
    }

    pub fn is_dark(&self, x: usize, y: usize) -> bool {
        self.matrix
            .is_dark(x.wrapping_sub(self.margin), y.wrapping_sub(self.margin))
    }

    /// The most pixels a module that stay within [`Style::MAX_PIXELS`].
    pub fn largest_scale(&self) -> u32 {
        (Style::MAX_PIXELS / (self.width * self.height) as u64).isqrt() as u32
    }
}
