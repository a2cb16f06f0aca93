//! The flaws of a drawing that is yet to be made.

use super::Flaw;
use crate::encode::Code;
use crate::render::{Contrast, Medium, RenderError, Style, standard_margin};

impl Code {
    /// What a [`Check`](super::Check) would hold against this code in this style, without drawing it.
    ///
    /// ```
    /// use qrmend::{Encoder, Flaw, Medium, Style};
    ///
    /// let tiny = Style::new().width("5mm".parse()?);
    /// let flaws = Encoder::new().encode("hello")?.flaws(&tiny, Medium::Vector)?;
    /// assert_eq!(flaws, [Flaw::SmallPrint]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the style is outside its limits.
    pub fn flaws(&self, style: &Style, medium: Medium<'_>) -> Result<Vec<Flaw>, RenderError> {
        let of_colors = match style.contrast() {
            Contrast::Good => None,
            Contrast::Inverted => Some(Flaw::Inverted),
            Contrast::Low | Contrast::Invisible => Some(Flaw::LowContrast),
        };
        let version = self.version();
        let margin = style
            .margin
            .map_or(standard_margin(version), |margin| margin as usize);
        let of_layout = Flaw::of_layout(version, margin, medium.module_size(self, style)?);
        Ok(of_colors.into_iter().chain(of_layout).collect())
    }
}
