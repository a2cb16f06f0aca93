//! What the caller knows of a message, and asks of a read.

/// The same for every try at every symbol.
#[derive(Clone, Copy)]
pub(crate) struct Terms<'a> {
    /// How the message starts.
    pub prefix: &'a [u8],
    /// Whether to stay within the standard's limit.
    pub strict: bool,
    /// Asked before each costly step.
    pub stops: &'a dyn Fn() -> bool,
}

impl Default for Terms<'_> {
    fn default() -> Self {
        Self {
            prefix: &[],
            strict: false,
            stops: &|| false,
        }
    }
}
