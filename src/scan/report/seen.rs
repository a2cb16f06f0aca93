//! Reports a code once over the frames that show it.

use std::collections::HashMap;

use super::Found;
use crate::payload::Part;

/// So many codes are remembered at least, and twice as many at most.
const MEMORY: usize = 4096;

/// How many copies of each message one frame has shown.
type Copies = HashMap<(Vec<u8>, Option<Part>), usize>;

/// The codes that the frames of a video have shown so far.
///
/// Its memory is bounded: a code is forgotten only after 4,096 others have been seen since it last
/// was.
///
/// ```
/// use qrmend::{Encoder, Scanner, input::Seen};
///
/// let frame = Encoder::new().encode("hello")?.to_image(4).into();
/// let (mut scanner, mut seen) = (Scanner::new(), Seen::new());
/// assert_eq!(seen.keep_new(scanner.examine(&frame)).found().len(), 1);
/// assert_eq!(seen.keep_new(scanner.examine(&frame)).found().len(), 0);
/// # Ok::<(), qrmend::EncodeError>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Seen {
    recent: Copies,
    older: Copies,
    #[cfg(feature = "std")]
    any_symbol: bool,
}

impl Seen {
    /// Nothing seen yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Takes out of a frame's report what earlier frames have given.
    ///
    /// A code is kept as many times as any one frame shows it. Symbols that were not read are kept
    /// only from the first frame that shows any symbol.
    #[cfg(feature = "std")]
    #[must_use]
    pub fn keep_new(&mut self, mut report: super::Report) -> super::Report {
        if self.any_symbol {
            report.unread.clear();
        }
        self.any_symbol |= !report.found.is_empty() || !report.unread.is_empty();
        report.found = self.new_among(&report.found).cloned().collect();
        report
    }

    /// Those of one frame's codes that earlier frames have not given.
    pub(crate) fn new_among<'a>(&mut self, found: &'a [Found]) -> impl Iterator<Item = &'a Found> {
        let mut in_this_frame = Copies::new();
        found.iter().filter(move |found| {
            let copies = in_this_frame
                .entry((found.bytes().to_vec(), found.part()))
                .or_default();
            *copies += 1;
            self.is_new(found, *copies)
        })
    }

    /// Whether no frame has shown so many copies of this code.
    pub(crate) fn is_new(&mut self, found: &Found, copies: usize) -> bool {
        if self.recent.len() >= MEMORY {
            self.older = std::mem::take(&mut self.recent);
        }
        let message = (found.bytes().to_vec(), found.part());
        let long_ago = self.older.get(&message).copied().unwrap_or(0);
        let before = self.recent.entry(message).or_insert(long_ago);
        copies > std::mem::replace(before, copies.max(*before))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Encoder, Grid, Scanner};

    #[test]
    fn memory_is_bounded_and_keeps_a_code_that_stays() {
        let report = |text: &str| {
            let grid: Grid = Encoder::new()
                .encode(text)
                .unwrap()
                .to_grid()
                .parse()
                .unwrap();
            Scanner::new().examine_grid(&grid)
        };
        let (mut seen, staying) = (Seen::new(), report("staying"));
        let mut times_reported = 0;
        for number in 0..2 * MEMORY + 10 {
            assert_eq!(seen.keep_new(report(&number.to_string())).found.len(), 1);
            times_reported += seen.keep_new(staying.clone()).found.len();
        }
        assert_eq!(times_reported, 1);
        assert!(seen.recent.len() + seen.older.len() <= 2 * MEMORY);
    }
}
