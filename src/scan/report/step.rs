//! One line of a search's trace.

use std::fmt;
use std::time::Duration;

use crate::scan::request::Effort;

/// One run of a detector over a picture, or of a method on a site that a detector found. It displays
/// as a line for people. The names are those of docs/architecture.md, and may change in any release.
#[derive(Clone, Debug)]
pub struct Step {
    pub(crate) effort: Effort,
    pub(crate) detector: &'static str,
    pub(crate) method: Option<&'static str>,
    pub(crate) corners: [[f32; 2]; 4],
    pub(crate) duration: Duration,
    /// The sites that a detector found, or the symbols that a method read.
    pub(crate) gain: usize,
}

impl Step {
    /// The detector that ran, or that found the site.
    pub fn detector(&self) -> &'static str {
        self.detector
    }

    /// The method that ran, or `None` if the detector did.
    pub fn method(&self) -> Option<&'static str> {
        self.method
    }

    /// Where it ran, in the units of [`Found::corners`](crate::Found::corners).
    pub fn corners(&self) -> [[f32; 2]; 4] {
        self.corners
    }

    /// How long it took.
    pub fn duration(&self) -> Duration {
        self.duration
    }

    /// Whether it read a symbol.
    pub fn is_read(&self) -> bool {
        self.method.is_some() && self.gain > 0
    }
}

impl fmt::Display for Step {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let milliseconds = self.duration.as_secs_f64() * 1e3;
        write!(
            f,
            "{milliseconds:8.3} ms  {:6}  {}",
            self.effort, self.detector
        )?;
        let Some(method) = self.method else {
            return write!(f, ": {} sites", self.gain);
        };
        write!(f, " > {method} at")?;
        for [x, y] in self.corners {
            write!(f, " {x:.0},{y:.0}")?;
        }
        f.write_str(if self.is_read() { ": read" } else { "" })
    }
}
