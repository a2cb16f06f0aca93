//! Sorts the parts in many pictures into messages.

use std::fmt;

use super::series::{Latest, PartSet, Series};
use crate::payload::Part;
use crate::scan::Found;

/// How many series are remembered, so that memory does not grow with the input.
const MAX_SERIES: usize = 256;
/// An orderly pile has so many sets open at a time: the one in hand, and one that lost a part.
const MOST_LOOSE: usize = 2;

/// Gathers structured-append messages from pictures, pages or frames, in bounded memory.
///
/// Parts may come in any order, again and again, and among those of other messages. Each message is
/// given once. `S` is whatever the caller knows a picture by.
///
/// Only a total and a parity byte say which parts belong together, and two messages often share
/// both. Such messages are joined if they come one after the other. A set is refused if a leftover
/// part beside it, or another way of pairing the parts, puts it in doubt. As that may come to light
/// after a set looks complete, a message waits until 32 pictures have had no part like its own. If
/// parts were lost or mingled it waits for up to 1,024. [`flush`](Self::flush) and
/// [`finish`](Self::finish) end the wait.
///
/// When look-alike messages are shuffled, or lose parts, in just such a way that flawless sets are
/// left, nothing can show it.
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
    latest: Latest,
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
        let (now, before) = (self.pictures, self.latest);
        let parts = symbols.into_iter();
        let mut rest = Vec::from_iter(parts.filter_map(|found| Some((found.part()?, found))));
        while let Some(&(part, _)) = rest.first() {
            let mut series = self.take_series(part);
            let own = Vec::from_iter(rest.extract_if(.., |(part, _)| series.admits(*part)));
            series.add(&own, &source, now, before);
            self.latest = Latest {
                part: now,
                message: self
                    .latest
                    .message
                    .max(series.latest_message().unwrap_or(0)),
            };
            self.series.push(series);
        }
        let mut done = Vec::new();
        let surplus = self.series.len().saturating_sub(MAX_SERIES);
        for mut series in self.series.drain(..surplus) {
            series.finish(&mut done);
        }
        let loose = self.series.iter().filter(|series| series.is_loose(now));
        let shuffled = loose.count() > MOST_LOOSE;
        for series in &mut self.series {
            series.review(now, shuffled, &mut done);
        }
        done
    }

    /// Gives the messages that are waiting. For live input, call it after each picture.
    #[must_use]
    pub fn flush(&mut self) -> Vec<PartSet<S>> {
        let mut done = Vec::new();
        for series in &mut self.series {
            series.flush(self.pictures, &mut done);
        }
        done
    }

    /// The pictures that completed the messages that are waiting; of look-alikes, the first.
    pub fn waiting(&self) -> impl Iterator<Item = &S> {
        self.series.iter().filter_map(Series::waiting)
    }

    /// Gives the messages that are waiting, and the sets that never became one.
    #[must_use]
    pub fn finish(self) -> Vec<PartSet<S>> {
        let mut done = Vec::new();
        for mut series in self.series {
            series.finish(&mut done);
        }
        done
    }

    fn take_series(&mut self, part: Part) -> Series<S> {
        let place = self.series.iter().position(|series| series.admits(part));
        place.map_or_else(|| Series::of(part), |place| self.series.remove(place))
    }
}

impl<S> Default for Joiner<S> {
    fn default() -> Self {
        Self {
            series: Vec::new(),
            pictures: 0,
            latest: Latest::default(),
        }
    }
}

impl<S> fmt::Debug for Joiner<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Joiner").finish_non_exhaustive()
    }
}
