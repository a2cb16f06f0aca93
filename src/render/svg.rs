//! SVG.

use std::fmt::{self, Write};

use base64::prelude::{BASE64_STANDARD, Engine};
use glam::Vec2;

use super::caption::Caption;
use super::figure::{Figure, PlacedLogo};
use super::length::Unit;
use super::path::{Path, Step, rounded};
use super::{Color, RenderError, Style};
use crate::encode::Code;

impl Code {
    /// An SVG document in which a module is one unit, and all modules of one colour are one path.
    ///
    /// ```
    /// let svg = qrmend::Encoder::new().encode("hello")?.to_svg(&qrmend::Style::new())?;
    /// assert!(svg.contains(r#"viewBox="0 0 29 29""#));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the style is outside its limits, or its logo does not fit.
    pub fn to_svg(&self, style: &Style) -> Result<String, RenderError> {
        let figure = Figure::new(self, style)?;
        let size = rounded(figure.size);
        // Unless told not to, ImageMagick strokes the outlines a whole module thick.
        let mut svg = format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{}\" height=\"{}\" \
             viewBox=\"0 0 {} {}\" stroke=\"none\"{}>\n",
            length(size.x, size.x, style)?,
            length(size.y, size.x, style)?,
            size.x,
            size.y,
            if style.has_curves() {
                ""
            } else {
                " shape-rendering=\"crispEdges\""
            },
        );
        write_figure(&mut svg, &figure).expect("writing to memory cannot fail");
        Ok(svg)
    }
}

/// So many modules, with a unit, in a drawing that is `across` modules wide.
fn length(modules: f32, across: f32, style: &Style) -> Result<String, RenderError> {
    let share = f64::from(modules) / f64::from(across);
    let pixels = match style.width.map(|width| width.0) {
        None => f64::from(modules) * f64::from(style.checked_scale()?),
        Some(Unit::Pixels(0) | Unit::Micrometres(0)) => {
            return Err(RenderError::TooNarrow { least: 1 });
        }
        Some(Unit::Pixels(width)) => f64::from(width) * share,
        Some(Unit::Micrometres(width)) => {
            return Ok(format!("{}mm", (f64::from(width) * share).round() / 1000.0));
        }
    };
    Ok(match style.checked_dpi()? {
        Some(dpi) => format!("{}in", pixels as f32 / dpi as f32),
        None => ((pixels * 1000.0).round() / 1000.0).to_string(),
    })
}

fn write_figure(svg: &mut String, figure: &Figure) -> fmt::Result {
    let Vec2 {
        x: width,
        y: height,
    } = rounded(figure.size);
    if let Some(ground) = figure.pierced_ground() {
        write_path(svg, figure.ground, &ground)?;
    } else if figure.ground.alpha() > 0 {
        let fill = fill(figure.ground);
        writeln!(svg, "<rect width=\"{width}\" height=\"{height}\" {fill}/>")?;
    }
    for (color, path) in &figure.inks {
        write_path(svg, *color, path)?;
    }
    if let Some(placed) = &figure.logo {
        write_logo(svg, placed)?;
    }
    if let Some(caption) = &figure.caption {
        write_caption(svg, caption)?;
    }
    writeln!(svg, "</svg>")
}

fn fill(color: Color) -> String {
    let [red, green, blue] = color.rgb();
    let mut fill = format!("fill=\"#{red:02x}{green:02x}{blue:02x}\"");
    if color.alpha() < 0xFF {
        fill += &format!(" fill-opacity=\"{:.3}\"", f32::from(color.alpha()) / 255.0);
    }
    fill
}

fn write_path(svg: &mut String, color: Color, path: &Path) -> fmt::Result {
    if color.alpha() == 0 {
        return Ok(());
    }
    write!(svg, "<path {} d=\"", fill(color))?;
    let mut pen = Vec2::ZERO;
    for &step in path.map(rounded).steps() {
        let relative = |to: Vec2| rounded(to - pen);
        match step {
            Step::Move(to) => write!(svg, "M{} {}", to.x, to.y)?,
            Step::Line(to) if to.y == pen.y => write!(svg, "h{}", relative(to).x)?,
            Step::Line(to) if to.x == pen.x => write!(svg, "v{}", relative(to).y)?,
            Step::Line(to) => write!(svg, "L{} {}", to.x, to.y)?,
            Step::Curve(a, b, to) => {
                let [a, b, to] = [a, b, to].map(relative);
                write!(svg, "c{} {} {} {} {} {}", a.x, a.y, b.x, b.y, to.x, to.y)?;
            }
            Step::Close => svg.push('z'),
        }
        pen = step.end().unwrap_or(pen);
    }
    writeln!(svg, "\"/>")
}

fn write_logo(svg: &mut String, placed: &PlacedLogo) -> fmt::Result {
    let (corner, size) = (rounded(placed.corner), rounded(placed.size));
    // Print software still wants the link in SVG 1.1's namespace.
    writeln!(
        svg,
        "<image x=\"{}\" y=\"{}\" width=\"{}\" height=\"{}\" \
         xmlns:xlink=\"http://www.w3.org/1999/xlink\" xlink:href=\"data:image/png;base64,{}\"/>",
        corner.x,
        corner.y,
        size.x,
        size.y,
        BASE64_STANDARD.encode(placed.logo.png()),
    )
}

fn write_caption(svg: &mut String, caption: &Caption) -> fmt::Result {
    for line in &caption.lines {
        let anchor = rounded(line.anchor);
        // Browsers enlarge tiny font sizes to their minimum, so the letters are set large and scaled.
        writeln!(
            svg,
            "<text transform=\"translate({} {}) scale({:.5})\" font-size=\"100\" \
             font-family=\"Noto Sans, Arial, sans-serif\" text-anchor=\"middle\" {}>{}</text>",
            anchor.x,
            anchor.y,
            caption.size / 100.0,
            fill(caption.color),
            line.text
                .replace('&', "&amp;")
                .replace('<', "&lt;")
                .replace('>', "&gt;"),
        )?;
    }
    Ok(())
}
