//! What the caller knows of a message, and asks of a read.

use crate::payload::Hints;

/// The same for every try at every symbol.
#[derive(Clone, Copy)]
pub(crate) struct Terms<'a> {
    /// `None` if there are none.
    pub hints: Option<&'a Hints>,
    /// Whether to stay within the standard's limit.
    pub strict: bool,
    /// Asked before each costly step.
    pub stops: &'a dyn Fn() -> bool,
}

impl Default for Terms<'_> {
    fn default() -> Self {
        Self {
            hints: None,
            strict: false,
            stops: &|| false,
        }
    }
}
