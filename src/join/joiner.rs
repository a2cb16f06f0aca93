//! Sorts the parts in many pictures into messages.

use std::fmt;

use super::series::{PartSet, Piece, Series};
use crate::payload::Part;
use crate::scan::Found;

/// How many series are remembered, so that memory does not grow with the input.
const MAX_SERIES: usize = 256;
/// For how many more pictures a complete set waits: twice the most parts that one can have.
const PATIENCE: u64 = 32;

/// Gathers structured-append messages from pictures, pages or frames, in bounded memory.
///
/// Parts may come in any order, again and again, and among those of other messages. Each message is
/// given once. `S` is whatever the caller knows a picture by.
///
/// Only a total and a parity byte say which parts belong together, and two messages often share
/// both. Such messages are joined if each is complete before the next begins. Otherwise two parts
/// claim one place, and none is joined. As that may come to light after a set looks complete, a
/// message waits for 32 more pictures, or for [`flush`](Self::flush) or [`finish`](Self::finish).
///
/// ```
/// use qrmend::{Encoder, Joiner, Scanner, Version};
///
/// let message = "a message that is too long for one small symbol";
/// let codes = Encoder::new().min_version(Version::qr(1).unwrap()).encode_parts(message)?;
/// let (mut joiner, mut sets) = (Joiner::new(), Vec::new());
/// for (number, code) in codes.iter().enumerate().rev() {
///     let report = Scanner::new().examine_grid(&code.matrix().into());
///     sets.extend(joiner.add(number, report.found()));
/// }
/// sets.extend(joiner.finish());
/// assert_eq!(sets[0].message().unwrap().text(), Some(message));
/// assert_eq!(sets[0].sources().last(), Some(&0));
/// # Ok::<(), qrmend::EncodeError>(())
/// ```
pub struct Joiner<S = ()> {
    /// The one that last had a part comes last.
    series: Vec<Series<S>>,
    pictures: u64,
}

impl<S: Clone> Joiner<S> {
    /// A joiner that has seen nothing.
    pub fn new() -> Self {
        Self::default()
    }

    /// Takes in the symbols of one picture, and gives the sets whose fate is now known.
    /// Symbols that are not parts are passed over.
    #[must_use]
    pub fn add<'a>(
        &mut self,
        source: S,
        symbols: impl IntoIterator<Item = &'a Found>,
    ) -> Vec<PartSet<S>> {
        self.pictures += 1;
        let now = self.pictures;
        let mut done = self.release(now.saturating_sub(PATIENCE));
        let piece = |found: &Found| {
            Some(Piece {
                part: found.part()?,
                source: source.clone(),
                payload: found.payload.clone(),
                charset: found.charset,
                repeat: false,
            })
        };
        let mut rest: Vec<Piece<S>> = symbols.into_iter().filter_map(piece).collect();
        while let Some(part) = rest.first().map(|piece| piece.part) {
            let mut series = self.take_series(part);
            // A set of one has no place for two parts to claim.
            let together = if part.total() == 1 { 1 } else { rest.len() };
            let pieces = rest.extract_if(..together, |piece| series.admits(piece.part));
            let pieces = pieces.collect();
            series.add(pieces, now, &mut done);
            self.series.push(series);
        }
        let surplus = self.series.len().saturating_sub(MAX_SERIES);
        for series in self.series.drain(..surplus) {
            series.finish(&mut done);
        }
        done
    }

    /// Gives the messages that are waiting. For live input, call it after each picture.
    #[must_use]
    pub fn flush(&mut self) -> Vec<PartSet<S>> {
        self.release(u64::MAX)
    }

    /// The pictures that completed the messages that are waiting.
    pub fn waiting(&self) -> impl Iterator<Item = &S> {
        let waiting = self.series.iter().filter_map(Series::waiting);
        waiting.map(|(_, source)| source)
    }

    /// Gives the messages that are waiting, and the sets that never became one.
    #[must_use]
    pub fn finish(self) -> Vec<PartSet<S>> {
        let mut done = Vec::new();
        for series in self.series {
            series.finish(&mut done);
        }
        done
    }

    fn take_series(&mut self, part: Part) -> Series<S> {
        let place = self.series.iter().position(|series| series.admits(part));
        place.map_or_else(|| Series::of(part), |place| self.series.remove(place))
    }

    /// Gives the messages that were completed by this picture or an earlier one.
    fn release(&mut self, picture: u64) -> Vec<PartSet<S>> {
        let mut done = Vec::new();
        for series in &mut self.series {
            if series.waiting().is_some_and(|(since, _)| since <= picture) {
                series.release(&mut done);
            }
        }
        done
    }
}

impl<S> Default for Joiner<S> {
    fn default() -> Self {
        Self {
            series: Vec::new(),
            pictures: 0,
        }
    }
}

impl<S> fmt::Debug for Joiner<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Joiner").finish_non_exhaustive()
    }
}
