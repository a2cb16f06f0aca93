//! What is printed at one time: an input's symbols, and the messages whose last part it held.

use std::path::Path;
use std::sync::Arc;

use qrmend::{Charset, Joined};

use crate::cli::report::FileReport;

pub struct Entry {
    pub file: Arc<Path>,
    pub report: FileReport,
    /// Whether it is more of a stream that has had an entry already.
    pub continued: bool,
    /// Each with the page that completed it.
    pub joined: Vec<(usize, Joined)>,
}

/// A whole message, of one symbol or of several.
pub struct Payload<'a> {
    pub text: Option<&'a str>,
    pub bytes: &'a [u8],
    pub charset: Option<Charset>,
    /// Whether the character set is a close guess.
    pub doubtful: bool,
}

impl Entry {
    pub fn payloads(&self) -> impl Iterator<Item = Payload<'_>> {
        let whole = self.report.found().filter(|found| found.part().is_none());
        let whole = whole.map(|found| Payload {
            text: found.text(),
            bytes: found.bytes(),
            charset: found.charset(),
            doubtful: found.is_charset_doubtful(),
        });
        whole.chain(self.joined.iter().map(|(_, joined)| Payload {
            text: joined.text(),
            bytes: joined.bytes(),
            charset: joined.charset(),
            doubtful: joined.is_charset_doubtful(),
        }))
    }
}
