//! How large a drawing comes out, in pixels and in points.

use super::length::{POINTS_A_MILLIMETRE, POINTS_AN_INCH};
use super::plate::{Plate, standard_margin};
use super::{Length, RenderError, Sheet, Style, caption};
use crate::encode::Code;
use crate::symbol::Version;

/// The resolution of a PNG that has a physical width and no other.
const PRINT_DPI: u32 = 300;
/// With fewer pixels a module, a curve is only a grey smudge.
const LEAST_CURVED_SCALE: u32 = 3;

/// The pixels of a PNG.
pub(super) struct Raster {
    pub scale: u32,
    pub width: u32,
    pub height: u32,
    pub dpi: Option<u32>,
    /// Pixels across that no module takes.
    spare: u32,
}

impl Raster {
    pub fn of(plate: &Plate, style: &Style) -> Result<Self, RenderError> {
        let is_physical = style.width.is_some_and(|width| width.is_physical());
        let dpi = style.checked_dpi()?.or(is_physical.then_some(PRINT_DPI));
        let across = plate.width as u64;
        let width = match style.width {
            Some(width) => width.in_pixels(dpi.unwrap_or(PRINT_DPI).into()).round() as u64,
            None => across * u64::from(style.checked_scale()?),
        };
        let (scale, spare) = (width / across, width % across);
        let least_scale = if style.has_curves() {
            LEAST_CURVED_SCALE
        } else {
            1
        };
        if scale < least_scale.into() {
            let least = least_scale * plate.width as u32;
            return Err(RenderError::TooNarrow { least });
        }
        let down = plate.height as f64 + f64::from(caption::height(plate, style)?);
        let height = (down * scale as f64).round() as u64 + spare;
        if width.saturating_mul(height) > Style::MAX_PIXELS {
            return Err(RenderError::TooLarge {
                width,
                height,
                largest_scale: (Style::MAX_PIXELS as f64 / (across as f64 * down)).sqrt() as u32,
            });
        }
        Ok(Self {
            scale: scale as u32,
            width: width as u32,
            height: height as u32,
            dpi,
            spare: spare as u32,
        })
    }

    /// The pixels to the left of the plate, and above it.
    pub fn offset(&self) -> u32 {
        self.spare / 2
    }
}

/// Whether a module may have any size, or only whole pixels.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Grain {
    Exact,
    Pixels,
}

impl Style {
    /// How many modules a length spans in a drawing of this version.
    pub(super) fn modules_in(
        &self,
        length: Length,
        version: Version,
        grain: Grain,
    ) -> Result<f64, RenderError> {
        let dpi = match self.checked_dpi()? {
            Some(dpi) => dpi.into(),
            None if length.is_physical() == self.width.is_some_and(Length::is_physical) => {
                PRINT_DPI.into()
            }
            None => return Err(RenderError::LogoLength),
        };
        let margin = self
            .margin
            .map_or(standard_margin(version) as f64, f64::from);
        let across = version.width() as f64 + 2.0 * margin;
        let scale = match self.width.map(|width| width.in_pixels(dpi)) {
            Some(width) if grain == Grain::Pixels => (width.round() / across).floor(),
            Some(width) => width / across,
            None => self.checked_scale()?.into(),
        };
        if scale == 0.0 {
            return Err(RenderError::TooNarrow {
                least: across as u32,
            });
        }
        Ok(length.in_pixels(dpi) / scale)
    }

    /// The side of a module in PDF and EPS, for a drawing of so many modules across.
    pub(super) fn points_a_module(&self, across: f64) -> Result<f64, RenderError> {
        let dpi = self.checked_dpi()?.map_or(POINTS_AN_INCH, f64::from);
        match self.width.map(|width| width.in_points(dpi)) {
            Some(0.0) => Err(RenderError::TooNarrow { least: 1 }),
            Some(points) => Ok(points / across),
            None => Ok(f64::from(self.checked_scale()?) / dpi * POINTS_AN_INCH),
        }
    }
}

/// What a code is drawn as, which settles the size of its modules.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Medium<'a> {
    /// A PNG picture.
    Png,
    /// SVG, PDF or EPS.
    Vector,
    /// A label on this sheet.
    Sheet(&'a Sheet),
}

impl Medium<'_> {
    /// A module's side in pixels and in millimetres, as far as the drawing fixes them.
    pub(crate) fn module_size(
        self,
        code: &Code,
        style: &Style,
    ) -> Result<[Option<f32>; 2], RenderError> {
        let plate = style.plate(code)?;
        let (pixels, points) = match self {
            Self::Png => {
                let Raster { scale, dpi, .. } = Raster::of(&plate, style)?;
                let points = dpi.map(|dpi| f64::from(scale) / f64::from(dpi) * POINTS_AN_INCH);
                (Some(scale as f32), points)
            }
            Self::Vector => (None, Some(style.points_a_module(plate.width as f64)?)),
            Self::Sheet(sheet) => (None, Some(sheet.points_a_module(code, style)?)),
        };
        Ok([
            pixels,
            points.map(|points| (points / POINTS_A_MILLIMETRE) as f32),
        ])
    }
}
