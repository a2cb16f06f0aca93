//! Gathers the symbols of any number of pictures, sorts them by backup, and restores one.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::fmt;

use super::fragment::Fragment;
use super::label::{self, Label, Series};
use super::mend::{self, Source};
use super::patch::{self, Patch, Sighting};
use super::symbol::{self, Body};
use super::{RestoreError, Summary, identify, stream};
use crate::scan::Report;

/// Gets a file back from what a [`Scanner`](crate::Scanner) saw of its pages.
///
/// Pictures may come in any order and more than once, and show other codes and other backups. It
/// keeps 700 bytes of a symbol that was read, and 1,800 of one that was not.
#[derive(Default)]
pub struct Restorer {
    whole: BTreeMap<Series, BTreeMap<usize, Box<Body>>>,
    half: BTreeMap<Label, Fragment>,
    /// Half-read symbols that are yet to be told apart.
    patches: Vec<Patch>,
    has_seen_newer: bool,
}

/// A whole file, which has the SHA-256 hash that its backup states.
#[derive(Clone, PartialEq, Eq)]
pub struct Restored {
    bytes: Vec<u8>,
    summary: Summary,
}

/// All that there is of one backup.
struct Pile<'a> {
    summary: Summary,
    sources: BTreeMap<usize, Source<'a>>,
}

impl Restorer {
    /// A restorer that has seen nothing.
    pub fn new() -> Self {
        Self::default()
    }

    /// Takes what one picture or page shows, read or not.
    pub fn add(&mut self, report: &Report) {
        let mut sightings = Vec::new();
        for found in report.found() {
            let Some((label, body)) = symbol::parse(found.bytes()) else {
                self.has_seen_newer |= label::is_newer(found.bytes());
                continue;
            };
            let bodies = self.whole.entry(label.series).or_default();
            bodies.entry(label.number).or_insert_with(|| body.into());
            self.half.remove(&label);
            sightings.push(Sighting::new(
                found.corners(),
                found.is_mirrored(),
                Ok(label),
            ));
        }
        sightings.extend(report.unread().iter().filter_map(|unread| {
            let content = Err(Fragment::of(unread)?);
            Some(Sighting::new(
                unread.corners(),
                unread.is_mirrored(),
                content,
            ))
        }));
        for mut patch in patch::patches(sightings) {
            for (label, fragment) in patch.take_labelled() {
                self.keep(label, fragment);
            }
            self.patches
                .extend((!patch.fragments.is_empty()).then_some(patch));
        }
    }

    fn keep(&mut self, label: Label, fragment: Fragment) {
        let bodies = self.whole.get(&label.series);
        if !bodies.is_some_and(|bodies| bodies.contains_key(&label.number)) {
            let entry = self.half.entry(label);
            entry
                .and_modify(|earlier| earlier.merge(&fragment))
                .or_insert(fragment);
        }
    }

    /// The backups that have been seen, the one with the most symbols first.
    pub fn backups(&self) -> Vec<Summary> {
        self.piles().into_iter().map(|pile| pile.summary).collect()
    }

    /// The file. `choice` is the id or the name of the backup. It is needed only if several are
    /// complete, or more pages were seen of another than of the complete one.
    ///
    /// # Errors
    ///
    /// If no backup is complete, or it is not clear which is meant.
    pub fn restore(&self, choice: Option<&str>) -> Result<Restored, RestoreError> {
        let piles = self.piles();
        if piles.is_empty() {
            return Err(match self.has_seen_newer {
                true => RestoreError::NewerFormat,
                false => RestoreError::NoBackup,
            });
        }
        let is_chosen = |summary: &Summary| {
            choice.is_none_or(|choice| {
                summary.id().eq_ignore_ascii_case(choice) || summary.name() == Some(choice)
            })
        };
        // A lost name may be restored with the file.
        let outcomes = piles.into_iter().map(|pile| match &pile.summary {
            summary if is_chosen(summary) || summary.header.is_none() => pile.restore(),
            _ => Err(pile.summary.into()),
        });
        let (mut files, mut failures, mut others) =
            (Vec::<Restored>::new(), Vec::new(), Vec::new());
        for outcome in outcomes {
            match outcome {
                Ok(file) if !is_chosen(&file.summary) => others.push(file.summary),
                Ok(file) if files.iter().any(|other| other.bytes == file.bytes) => {}
                Ok(file) => files.push(file),
                Err(summary) if is_chosen(&summary) => failures.push(*summary),
                Err(summary) => others.push(*summary),
            }
        }
        // One stray page may be the whole of a small backup, and must not pass for the large one.
        if let Some(pages) = files.iter().map(|file| file.summary.read.len()).max() {
            failures.retain(|summary| summary.read.len() > pages);
            if files.len() + failures.len() > 1 {
                let summaries = files.into_iter().map(|file| file.summary);
                return Err(RestoreError::Several(summaries.chain(failures).collect()));
            }
        }
        files
            .pop()
            .ok_or_else(|| match failures.into_iter().next() {
                Some(fullest) if fullest.read() < fullest.needed() => {
                    RestoreError::TooLittle(fullest.into())
                }
                Some(fullest) => RestoreError::Corrupt(fullest.into()),
                None => RestoreError::NoSuchBackup(others),
            })
    }

    fn piles(&self) -> Vec<Pile<'_>> {
        let mut all = BTreeMap::<Series, BTreeMap<usize, Source>>::new();
        for (&series, bodies) in &self.whole {
            let sources = bodies
                .iter()
                .map(|(&number, body)| (number, Source::Whole(body)));
            all.insert(series, sources.collect());
        }
        let by_neighbours = self.half.iter().map(|(&label, fragment)| (label, fragment));
        let by_scraps = identify::label_all(&self.patches, self.whole.keys().copied());
        for (label, fragment) in by_neighbours.chain(by_scraps) {
            let sources = all.entry(label.series).or_default();
            match sources.entry(label.number).or_insert(Source::Lost) {
                Source::Whole(_) => {}
                Source::Half(earlier) => earlier.merge(fragment),
                lost @ Source::Lost => {
                    let mut fragment = fragment.clone();
                    fragment.set_label(label);
                    *lost = Source::Half(fragment);
                }
            }
        }
        let mut piles = Vec::from_iter(all.into_iter().map(Pile::new));
        piles.sort_by_key(|pile| Reverse(pile.sources.len()));
        piles
    }
}

impl<'a> Pile<'a> {
    fn new((series, sources): (Series, BTreeMap<usize, Source<'a>>)) -> Self {
        let header = match sources.get(&0) {
            Some(Source::Whole(body)) => symbol::chunk_in(body).as_deref().and_then(stream::header),
            _ => None,
        };
        let mut summary = Summary {
            series,
            header,
            read: BTreeMap::new(),
            half_read: 0,
        };
        for (number, source) in &sources {
            let read = summary
                .read
                .entry(number / series.per_page() + 1)
                .or_default();
            match source {
                Source::Whole(_) => *read += 1,
                _ => summary.half_read += 1,
            }
        }
        Self { summary, sources }
    }

    fn restore(self) -> Result<Restored, Box<Summary>> {
        let mut summary = self.summary;
        let Some((header, bytes)) = mend::restore(summary.series, self.sources) else {
            return Err(summary.into());
        };
        summary.header = Some(header);
        Ok(Restored { bytes, summary })
    }
}

impl Restored {
    /// The file.
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// The file.
    #[must_use]
    pub fn into_bytes(self) -> Vec<u8> {
        self.bytes
    }

    /// Its name and date, and how much of the backup was seen.
    pub fn summary(&self) -> &Summary {
        &self.summary
    }
}

// What is kept on paper is often secret, so neither shows it.
impl fmt::Debug for Restorer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Restorer").finish_non_exhaustive()
    }
}

impl fmt::Debug for Restored {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Restored")
            .field("summary", &self.summary)
            .finish_non_exhaustive()
    }
}
