//! Codes drawn with characters.

use super::plate::Plate;
use super::{Color, RenderError, Style};
use crate::encode::Code;

/// White on black. Themes redefine the first sixteen colours, so those are only the fallback for
/// terminals that lack the fixed 256.
const FIXED_COLORS: &str = "\x1b[40;97m\x1b[48;5;16m\x1b[38;5;231m";
const RESET: &str = "\x1b[0m";

impl Code {
    /// Half blocks with ANSI colours, so that the code scans on dark and light terminals alike.
    ///
    /// ```
    /// let code = qrmend::Encoder::new().encode("hello")?;
    /// print!("{}", code.to_terminal(&qrmend::Style::new())?);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the margin is above [`Style::MAX_MARGIN`].
    pub fn to_terminal(&self, style: &Style) -> Result<String, RenderError> {
        let colors = [style.foreground, style.background].map(|color| color.over(Color::WHITE));
        let escape = if colors == [Color::BLACK, Color::WHITE] {
            FIXED_COLORS.to_owned()
        } else {
            let [dark, light] = colors.map(|color| color.rgb().map(|n| n.to_string()).join(";"));
            format!("\x1b[48;2;{dark}m\x1b[38;2;{light}m")
        };
        let plain = self.to_utf8(style)?;
        Ok(plain
            .lines()
            .map(|line| format!("{escape}{line}{RESET}\n"))
            .collect())
    }

    /// Half blocks without colours, two rows a line. As in `qrencode -t UTF8`, the blocks are the
    /// light modules, so it looks right in light text on a dark ground.
    ///
    /// ```
    /// let text = qrmend::Encoder::new().encode("hello")?.to_utf8(&qrmend::Style::new())?;
    /// assert_eq!(text.lines().count(), 15);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the margin is above [`Style::MAX_MARGIN`].
    pub fn to_utf8(&self, style: &Style) -> Result<String, RenderError> {
        let plate = style.plate(self)?;
        Ok(lines(&plate, 2, |x, y| {
            match (plate.is_dark(x, y), plate.is_dark(x, y + 1)) {
                (false, false) => "█",
                (false, true) => "▀",
                (true, false) => "▄",
                (true, true) => " ",
            }
        }))
    }

    /// `##` for a dark module and two spaces for a light one, as in `qrencode -t ASCII`.
    ///
    /// ```
    /// let style = qrmend::Style::new().margin(0);
    /// let text = qrmend::Encoder::new().encode("hello")?.to_ascii(&style)?;
    /// assert!(text.starts_with("##############  "));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the margin is above [`Style::MAX_MARGIN`].
    pub fn to_ascii(&self, style: &Style) -> Result<String, RenderError> {
        let plate = style.plate(self)?;
        Ok(lines(&plate, 1, |x, y| {
            if plate.is_dark(x, y) { "##" } else { "  " }
        }))
    }

    /// A row a line, `#` dark and `.` light, without a margin.
    ///
    /// ```
    /// let grid = qrmend::Encoder::new().encode("hello")?.to_grid();
    /// assert!(grid.starts_with("#######."));
    /// # Ok::<(), qrmend::EncodeError>(())
    /// ```
    #[must_use]
    pub fn to_grid(&self) -> String {
        let plate = Plate::new(self, 0);
        lines(
            &plate,
            1,
            |x, y| if plate.is_dark(x, y) { "#" } else { "." },
        )
    }
}

fn lines(plate: &Plate, rows_a_line: usize, cell: impl Fn(usize, usize) -> &'static str) -> String {
    let mut text = String::new();
    for y in (0..plate.height).step_by(rows_a_line) {
        text.extend((0..plate.width).map(|x| cell(x, y)));
        text.push('\n');
    }
    text
}
