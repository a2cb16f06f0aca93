//! Encapsulated PostScript.

use std::fmt::{self, Write};

use super::color::Process;
use super::figure::{Figure, PlacedLogo};
use super::path::{Path, Step, rounded};
use super::{Color, RenderError, Style};
use crate::encode::Code;

/// Keeps lines within the 255 characters that the document conventions allow.
const SAMPLES_A_LINE: usize = 96;

impl Code {
    /// An EPS drawing. PostScript has no partial transparency, so such colours are mixed with white.
    ///
    /// ```
    /// let style = qrmend::Style::new().width("1in".parse()?);
    /// let eps = qrmend::Encoder::new().encode("hello")?.to_eps(&style)?;
    /// assert!(eps.contains("%%BoundingBox: 0 0 72 72"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the style is outside its limits, or its logo does not fit.
    pub fn to_eps(&self, style: &Style) -> Result<String, RenderError> {
        let figure = Figure::new(self, style)?;
        let scale = style.points_a_module(figure.size.x.into())?;
        let mut eps = String::new();
        write_figure(&mut eps, &figure, scale).expect("writing to memory cannot fail");
        Ok(eps)
    }
}

fn write_figure(eps: &mut String, figure: &Figure, scale: f64) -> fmt::Result {
    let [width, height] = ((figure.size.as_dvec2() * scale * 1e4).round() / 1e4).to_array();
    writeln!(
        eps,
        "%!PS-Adobe-3.0 EPSF-3.0\n\
         %%BoundingBox: 0 0 {} {}\n\
         %%HiResBoundingBox: 0 0 {width} {height}\n\
         %%LanguageLevel: 2\n\
         %%EndComments\n\
         save 5 dict begin\n\
         /m /moveto load def /l /lineto load def /c /curveto load def /z /closepath load def\n\
         0 {height} translate {scale:.6} -{scale:.6} scale",
        width.ceil(),
        height.ceil(),
    )?;
    for (color, path) in figure.layers() {
        write_fill(eps, color, &path)?;
    }
    if let Some(placed) = &figure.logo {
        write_logo(eps, placed, figure.ground)?;
    }
    if let Some(caption) = &figure.caption {
        write_fill(eps, caption.color, &caption.outlines())?;
    }
    writeln!(eps, "end restore showpage\n%%EOF")
}

fn write_fill(eps: &mut String, color: Color, path: &Path) -> fmt::Result {
    match color.over(Color::WHITE).process() {
        Process::Grey(grey) => writeln!(eps, "{grey:.4} setgray")?,
        Process::Rgb([red, green, blue]) => {
            writeln!(eps, "{red:.4} {green:.4} {blue:.4} setrgbcolor")?
        }
        Process::Cmyk([c, m, y, k]) => writeln!(eps, "{c:.4} {m:.4} {y:.4} {k:.4} setcmykcolor")?,
    }
    writeln!(eps, "newpath")?;
    for &step in path.map(rounded).steps() {
        match step {
            Step::Move(to) => writeln!(eps, "{} {} m", to.x, to.y)?,
            Step::Line(to) => writeln!(eps, "{} {} l", to.x, to.y)?,
            Step::Curve(a, b, to) => {
                writeln!(eps, "{} {} {} {} {} {} c", a.x, a.y, b.x, b.y, to.x, to.y)?
            }
            Step::Close => writeln!(eps, "z")?,
        }
    }
    writeln!(eps, "fill")
}

fn write_logo(eps: &mut String, placed: &PlacedLogo, ground: Color) -> fmt::Result {
    let (corner, size) = (rounded(placed.corner), rounded(placed.size));
    let picture = placed.logo.picture();
    let (width, height) = picture.dimensions();
    let paper = ground.over(Color::WHITE);
    let colors = || {
        picture
            .pixels()
            .map(|pixel| Color::from(pixel.0).over(paper))
    };
    let (samples, channels, operator) = match colors().map(Color::as_grey).collect() {
        Some(greys) => (greys, 1, "image"),
        None => (
            Vec::from_iter(colors().flat_map(Color::rgb)),
            3,
            "false 3 colorimage",
        ),
    };
    write!(
        eps,
        "gsave {} {} translate {} {} scale /row {width} {channels} mul string def\n\
         {width} {height} 8 [{width} 0 0 {height} 0 0] \
         {{currentfile row readhexstring pop}} {operator}",
        corner.x, corner.y, size.x, size.y,
    )?;
    for line in samples.chunks(SAMPLES_A_LINE) {
        eps.push('\n');
        line.iter()
            .try_for_each(|sample| write!(eps, "{sample:02X}"))?;
    }
    writeln!(eps, "\ngrestore")
}
