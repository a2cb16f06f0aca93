//! Keeps the views that did not read, and tries each new one with them.

use std::collections::VecDeque;

use super::stack::Stack;
use super::view::UnreadView;
use crate::recover::{Depth, Recovery, Tries};
use crate::scan::{Found, Report, Scanner, Seen, Settings};

/// How many unread views are kept: of pictures, and of a stream's frames.
const VIEWS: usize = 16;
const FRAMES: usize = 8;

/// How many unread symbols are taken from one picture, and how many stacks are decoded for each.
const VIEWS_A_PICTURE: usize = 4;
const STACKS: usize = 2;

/// A symbol, and the views that gave it.
#[derive(Clone, Debug)]
pub struct Merged<S> {
    found: Found,
    sources: Vec<S>,
}

impl<S> Merged<S> {
    /// The symbol, with its corners in the last of its views.
    pub fn found(&self) -> &Found {
        &self.found
    }

    /// The symbol.
    pub fn into_found(self) -> Found {
        self.found
    }

    /// The views that it was read from, in the order in which they were added: just one if that
    /// read alone.
    pub fn sources(&self) -> &[S] {
        &self.sources
    }
}

/// Reads symbols from several pictures of them, where glare or a finger hides another part in each.
///
/// `S` names a picture: a path, a page or a frame's number. Only the last 16 unread views and some
/// thousands of symbols are remembered, so a camera may feed a merger for ever.
///
/// ```
/// use qrmend::{Encoder, Level, Merger, Scanner, image};
///
/// let code = Encoder::new().level(Level::L).encode("neither half is enough")?;
/// let mut scanner = Scanner::new();
/// let mut merger = Merger::new(&scanner);
/// let mut read = Vec::new();
/// for (name, top) in [("upper", 52), ("lower", 84)] {
///     let mut picture = code.to_image(4);
///     image::imageops::replace(&mut picture, &image::GrayImage::new(64, 32), 52, top);
///     read.extend(merger.add(name, &scanner.examine(&picture.into())));
/// }
/// assert_eq!(read[0].found().text(), Some("neither half is enough"));
/// assert_eq!(read[0].sources(), ["upper", "lower"]);
/// # Ok::<(), qrmend::EncodeError>(())
/// ```
#[derive(Debug)]
pub struct Merger<S> {
    settings: Settings,
    is_cut_short: bool,
    /// Oldest first, each with its picture's number and name.
    views: VecDeque<(u64, S, UnreadView)>,
    pictures: u64,
    seen: Seen,
    /// Whether the views are a stream's. It has time only for those whose format word gives their turn.
    follows: bool,
    /// One count for all the merging that this will ever do.
    tries: Tries,
}

impl Merger<()> {
    pub(crate) fn following(scanner: &Scanner) -> Self {
        Self {
            follows: true,
            ..Self::new(scanner)
        }
    }

    /// Takes in a stream's next frame, and with `decodes` returns the symbols that it completes.
    pub(crate) fn follow(&mut self, report: &Report, decodes: bool) -> Vec<Found> {
        let merged = self.add_views(&(), report, decodes).into_iter();
        merged.map(Merged::into_found).collect()
    }
}

impl<S: Clone> Merger<S> {
    /// A merger with this scanner's hints, character set and limits.
    pub fn new(scanner: &Scanner) -> Self {
        Self {
            settings: scanner.settings().clone(),
            is_cut_short: false,
            views: VecDeque::new(),
            pictures: 0,
            seen: Seen::new(),
            follows: false,
            tries: Tries::default(),
        }
    }

    /// Takes in what one picture showed, and returns the symbols that are new: those that it gave
    /// by itself, and those that it completes.
    pub fn add(&mut self, source: S, report: &Report) -> Vec<Merged<S>> {
        let alone = report.found().iter().map(|found| Merged {
            found: found.clone(),
            sources: vec![source.clone()],
        });
        let mut read: Vec<Merged<S>> = alone.collect();
        read.extend(self.add_views(&source, report, true));
        read.retain(|merged| self.seen.is_new(&merged.found, 1));
        read
    }

    /// Keeps a picture's unread symbols, and with `decodes` returns those that it completes.
    fn add_views(&mut self, source: &S, report: &Report, decodes: bool) -> Vec<Merged<S>> {
        self.pictures += 1;
        let stop = self.settings.stop.clone();
        let (watch, mut read) = (stop.start(report.time_left), Vec::new());
        let unread = report
            .unread()
            .iter()
            .filter(|unread| !self.follows || unread.level().is_some());
        for view in Vec::from_iter(
            unread
                .take(VIEWS_A_PICTURE)
                .map(|unread| UnreadView::of(unread, self.follows)),
        ) {
            if self.views.len() == if self.follows { FRAMES } else { VIEWS } {
                self.views.pop_front();
            }
            self.views.push_back((self.pictures, source.clone(), view));
            read.extend(
                decodes
                    .then(|| self.merge_newest(&|| watch.stops()))
                    .flatten(),
            );
        }
        self.is_cut_short = report.is_cut_short || watch.has_stopped();
        read
    }

    /// Whether the last picture's search, or its merging, was stopped or ran out of time. The two
    /// share one time limit. Its views are kept all the same.
    pub fn is_cut_short(&self) -> bool {
        self.is_cut_short
    }

    fn merge_newest(&mut self, stops: &dyn Fn() -> bool) -> Option<Merged<S>> {
        // Two symbols in one picture are not views of each other.
        let last = self.views.len() - 1;
        let usable: Vec<usize> = (0..=last)
            .filter(|&at| at == last || self.views[at].0 != self.pictures)
            .collect();
        let views: Vec<&UnreadView> = usable.iter().map(|&at| &self.views[at].2).collect();
        let newest = views.len() - 1;
        for mut stack in Stack::all(&views, stops).into_iter().take(STACKS) {
            while stack.layers.len() > 1 && stack.layers[0].view == newest {
                let mut recovery = Recovery::new(stack.version);
                let attempt = |count: &mut _| {
                    recovery.attempt(
                        &stack.grid(),
                        if self.follows {
                            Depth::Thorough
                        } else {
                            Depth::Exhaustive
                        },
                        self.settings.terms(stops),
                        count,
                    )
                };
                let Some(recovered) = self.tries.at_grid(attempt) else {
                    break;
                };
                let layers = stack.layers.len();
                if stack.confirms(&recovered.code, recovered.transposed) {
                    let placement = views[newest].placement(stack.version, stack.layers[0].pose);
                    let mut used: Vec<usize> = stack
                        .layers
                        .iter()
                        .map(|layer| usable[layer.view])
                        .collect();
                    used.sort_by_cached_key(|&at| at as i32);
                    let taken = used.iter().rev().filter_map(|&at| self.views.remove(at));
                    let mut sources: Vec<_> = taken
                        .map(|(picture, source, _)| (picture, source))
                        .collect();
                    sources.dedup_by_key(|source| source.0);
                    return Some(Merged {
                        found: Found::new(recovered, placement, self.settings.charset),
                        sources: sources.into_iter().rev().map(|source| source.1).collect(),
                    });
                }
                if stack.layers.len() == layers {
                    break;
                }
            }
        }
        None
    }
}
