//! In place of `guess` where only `scan-core` is built: with no tables, there is nothing to guess.

use super::charset::Charset;

#[derive(Default)]
pub(super) struct Guess {
    pub charset: Option<Charset>,
    pub doubtful: bool,
}

impl Guess {
    pub(super) fn sure(charset: Charset) -> Self {
        Self {
            charset: Some(charset),
            ..Self::default()
        }
    }
}

pub(super) fn guess(_: &[u8]) -> Guess {
    Guess::default()
}
