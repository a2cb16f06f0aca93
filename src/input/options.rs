//! What the caller says about a file before it is opened.

use std::fmt;

use super::{Limits, Selection};

/// How files are opened.
///
/// ```no_run
/// use qrmend::input::{Limits, Options};
///
/// let options = Options::new().limits(Limits::new().megabytes(20)).select("1,3-5".parse()?);
/// for page in options.password("sesame").open("invoice.pdf")? {
///     let page = page?;
///     page.picture()?.save(format!("page-{}.png", page.number()))?;
/// }
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Default)]
pub struct Options {
    pub(super) limits: Limits,
    pub(super) password: Option<String>,
    pub(super) selection: Selection,
}

impl Options {
    /// Every page, within the usual limits, with no password.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets how large a file may be.
    #[must_use]
    pub fn limits(mut self, limits: Limits) -> Self {
        self.limits = limits;
        self
    }

    /// Gives the password of a locked PDF. Files that need none still open.
    #[must_use]
    pub fn password(mut self, password: impl Into<String>) -> Self {
        self.password = Some(password.into());
        self
    }

    /// Takes only these pages or frames.
    #[must_use]
    pub fn select(mut self, pages: Selection) -> Self {
        self.selection = pages;
        self
    }
}

impl fmt::Debug for Options {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // The password stays out of logs.
        f.debug_struct("Options")
            .field("limits", &self.limits)
            .field("selection", &self.selection)
            .finish_non_exhaustive()
    }
}
