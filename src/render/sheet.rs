//! Pages of labels.

use std::str::FromStr;

use glam::{DVec2, dvec2};

use super::figure::Figure;
use super::length::{POINTS_A_MILLIMETRE, POINTS_AN_INCH};
use super::pdf::Document;
use super::{Color, Length, RenderError, Style, caption};
use crate::encode::Code;

/// Office printers cannot print to the edge.
const DEFAULT_MARGIN: Length = Length::millimetres(10.0);
const SMALLEST_LABEL: f64 = 2.0 * POINTS_A_MILLIMETRE;

/// A size of paper, upright. It parses from `a4` or `letter`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Paper {
    /// 210 × 297 mm.
    #[default]
    A4,
    /// 8.5 × 11 inches.
    Letter,
}

/// The text names no [`Paper`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the paper is a4 or letter")]
#[non_exhaustive]
pub struct ParsePaperError;

impl Paper {
    pub(super) fn points(self) -> DVec2 {
        match self {
            Self::A4 => dvec2(210.0, 297.0) * POINTS_A_MILLIMETRE,
            Self::Letter => dvec2(8.5, 11.0) * POINTS_AN_INCH,
        }
    }
}

impl FromStr for Paper {
    type Err = ParsePaperError;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        match text.to_ascii_lowercase().as_str() {
            "a4" => Ok(Self::A4),
            "letter" => Ok(Self::Letter),
            _ => Err(ParsePaperError),
        }
    }
}

/// A page cut into equal labels. A length in pixels counts as points here.
///
/// ```
/// use qrmend::{Encoder, Sheet, Style};
///
/// let mut labels = Vec::new();
/// for name in ["Ada", "Grace"] {
///     labels.push((Encoder::new().encode(name)?, Style::new().caption(name)));
/// }
/// let pdf = Sheet::new(3, 8).to_pdf(labels)?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[must_use]
pub struct Sheet {
    columns: u32,
    rows: u32,
    paper: Paper,
    margins: [Length; 2],
    gaps: [Length; 2],
}

impl Sheet {
    /// So many labels across and down, on A4 with margins of 10 mm and no gaps.
    pub fn new(columns: u32, rows: u32) -> Self {
        Self {
            columns,
            rows,
            paper: Paper::A4,
            margins: [DEFAULT_MARGIN; 2],
            gaps: [Length::pixels(0); 2],
        }
    }

    /// The size of the pages.
    pub fn paper(self, paper: Paper) -> Self {
        Self { paper, ..self }
    }

    /// The space to the left and right of the labels, and that above and below them.
    pub fn margins(self, sides: Length, ends: Length) -> Self {
        Self {
            margins: [sides, ends],
            ..self
        }
    }

    /// The space between two columns, and that between two rows.
    pub fn gaps(self, columns: Length, rows: Length) -> Self {
        Self {
            gaps: [columns, rows],
            ..self
        }
    }

    /// The bytes of a PDF file with a code in the middle of each label, row by row, on as many pages
    /// as it takes. A code has its style's [width](Style::width), or else is as large as fits.
    ///
    /// # Errors
    ///
    /// If there are no codes, or one cannot be drawn or does not fit its label.
    pub fn to_pdf(
        &self,
        labels: impl IntoIterator<Item = (Code, Style)>,
    ) -> Result<Vec<u8>, RenderError> {
        let label = self.label()?;
        let mut labels = labels.into_iter().peekable();
        labels.peek().ok_or(RenderError::EmptySheet)?;
        let mut document = Document::new(self.paper.points().as_vec2());
        while labels.peek().is_some() {
            for (index, (code, style)) in (0..self.columns * self.rows).zip(&mut labels) {
                let scale = self.points_a_module(&code, &style)?;
                // Beside a coloured ground, the caption's colour might not show.
                let is_on_paper = style.background.over(Color::WHITE) == Color::WHITE;
                let room = if is_on_paper { label.x / scale } else { 0.0 };
                let figure = Figure::with_caption_room(&code, &style, room as f32)?;
                let place = dvec2((index % self.columns).into(), (index / self.columns).into());
                let corner = points(self.margins) + place * (label + points(self.gaps));
                let inset = (label - figure.size.as_dvec2() * scale) / 2.0;
                document.draw(&figure, (corner + inset).as_vec2(), scale as f32);
            }
            document.end_page();
        }
        Ok(document.finish())
    }

    /// A label's size in points.
    fn label(&self) -> Result<DVec2, RenderError> {
        let count = dvec2(self.columns.into(), self.rows.into());
        let room =
            self.paper.points() - 2.0 * points(self.margins) - (count - 1.0) * points(self.gaps);
        Some(room / count)
            .filter(|label| label.is_finite() && label.min_element() >= SMALLEST_LABEL)
            .ok_or(RenderError::NoRoomOnSheet)
    }

    pub(super) fn points_a_module(&self, code: &Code, style: &Style) -> Result<f64, RenderError> {
        let plate = style.plate(code)?;
        let down = plate.height as f64 + f64::from(caption::height(&plate, style)?);
        let size = dvec2(plate.width as f64, down);
        let largest = (self.label()? / size).min_element();
        if style.width.is_none() {
            if style
                .logo
                .as_ref()
                .is_some_and(|logo| logo.size.is_length())
            {
                return Err(RenderError::LogoLength);
            }
            return Ok(largest);
        }
        let tenths = (largest * size.x / POINTS_A_MILLIMETRE * 10.0) as u32;
        Some(style.points_a_module(size.x)?)
            .filter(|&exact| exact <= largest * 1.0001)
            .ok_or(RenderError::WiderThanLabel { tenths })
    }
}

fn points(lengths: [Length; 2]) -> DVec2 {
    lengths
        .map(|length| length.in_points(POINTS_AN_INCH))
        .into()
}
