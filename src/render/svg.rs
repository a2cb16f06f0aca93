//! SVG as one path around the dark regions. Touching modules share no edge, so no renderer can
//! leave a hairline between them.

use super::style::Sheet;
use super::{Color, RenderError, Style};
use crate::encode::Code;
use crate::symbol::Matrix;

/// Right, down, left and up: each a right turn from the one before.
const HEADINGS: [(isize, isize); 4] = [(1, 0), (0, 1), (-1, 0), (0, -1)];
/// From a grid point to the module on the right of the edge that leaves it, for each heading.
const RIGHT_HAND: [(isize, isize); 4] = [(0, 0), (-1, 0), (-1, -1), (0, -1)];

impl Code {
    /// An SVG document in which a module is one unit, and all dark modules are one path.
    ///
    /// ```
    /// let svg = qrmend::Encoder::new().encode("hello")?.to_svg(&qrmend::Style::new())?;
    /// assert!(svg.contains(r#"viewBox="0 0 29 29""#));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the style is outside its limits.
    pub fn to_svg(&self, style: &Style) -> Result<String, RenderError> {
        let sheet = style.sheet(self)?;
        let (scale, dpi) = (style.checked_scale()?, style.checked_dpi()?);
        let length = |modules: usize| {
            let pixels = modules as u64 * u64::from(scale);
            match dpi {
                Some(dpi) => format!("{}in", pixels as f32 / dpi as f32),
                None => pixels.to_string(),
            }
        };
        let Sheet { width, height, .. } = sheet;
        // Unless told not to, ImageMagick strokes the outlines a whole module thick.
        let mut svg = format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{}\" height=\"{}\" \
             viewBox=\"0 0 {width} {height}\" stroke=\"none\" shape-rendering=\"crispEdges\">\n",
            length(width),
            length(height),
        );
        if style.background.alpha() > 0 {
            let fill = fill(style.background);
            svg += &format!("<rect width=\"{width}\" height=\"{height}\" {fill}/>\n");
        }
        svg += &format!(
            "<path {} d=\"{}\"/>\n</svg>\n",
            fill(style.foreground),
            outlines(&sheet)
        );
        Ok(svg)
    }
}

fn fill(color: Color) -> String {
    let [red, green, blue] = color.rgb();
    let mut fill = format!("fill=\"#{red:02x}{green:02x}{blue:02x}\"");
    if color.alpha() < 0xFF {
        fill += &format!(" fill-opacity=\"{:.3}\"", f32::from(color.alpha()) / 255.0);
    }
    fill
}

/// Path data that walks every border with the dark side on its right, so holes wind the other way.
fn outlines(sheet: &Sheet) -> String {
    let matrix = sheet.matrix;
    let mut path = String::new();
    // Every loop has a rightward edge, the top of a dark module; these are the ones drawn so far.
    let mut drawn = vec![false; matrix.width() * matrix.height()];
    for index in 0..drawn.len() {
        let (x, y) = (index % matrix.width(), index / matrix.width());
        let start = (x as isize, y as isize);
        if drawn[index] || !is_border(matrix, start, 0) {
            continue;
        }
        path += &format!("M{} {}", x + sheet.margin, y + sheet.margin);
        let (mut point, mut heading) = (start, 0);
        loop {
            let (dx, dy) = HEADINGS[heading];
            let mut length = 0;
            while is_border(matrix, point, heading) {
                if heading == 0 {
                    drawn[point.1 as usize * matrix.width() + point.0 as usize] = true;
                }
                point = (point.0 + dx, point.1 + dy);
                length += dx + dy;
            }
            // Where two modules meet at a corner, turning right keeps their outlines apart.
            let right = (heading + 1) % 4;
            heading = if is_border(matrix, point, right) {
                right
            } else {
                (heading + 3) % 4
            };
            if (point, heading) == (start, 0) {
                break;
            }
            path += &format!("{}{length}", if dy == 0 { 'h' } else { 'v' });
        }
        path.push('z');
    }
    path
}

/// Whether the edge that leaves `point` has a dark module on its right and a light one on its left.
fn is_border(matrix: &Matrix, (x, y): (isize, isize), heading: usize) -> bool {
    let is_dark = |(dx, dy): (isize, isize)| matrix.is_dark((x + dx) as usize, (y + dy) as usize);
    is_dark(RIGHT_HAND[heading]) && !is_dark(RIGHT_HAND[(heading + 3) % 4])
}
