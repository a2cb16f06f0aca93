//! Reads a stream of frames, such as a camera's.
//!
//! In: frames, one after another. Out: for each, an [`Update`].

use glam::Affine2;

use crate::merge::Merger;
use crate::scan::{Effort, Found, Frame, Picture, Quad, Ration, Report, Scanner, Seen, Unread};

/// The views of an unread symbol are added up and decoded on one frame in so many.
const MERGE_EVERY: u64 = 4;

/// A rectangle of a frame, in pixels from its top left.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Region {
    left: usize,
    top: usize,
    width: usize,
    height: usize,
}

impl Region {
    /// What lies outside a frame is left out.
    pub fn new(left: usize, top: usize, width: usize, height: usize) -> Self {
        Self {
            left,
            top,
            width,
            height,
        }
    }
}

/// What one frame showed. Corners are in the pixels of the whole frame.
#[derive(Clone, Debug)]
pub struct Update {
    fresh: Vec<Found>,
    report: Report,
}

impl Update {
    /// The codes that no earlier frame has given.
    pub fn fresh(&self) -> &[Found] {
        &self.fresh
    }

    /// All the codes that were read in this frame.
    pub fn in_view(&self) -> &[Found] {
        self.report.found()
    }

    /// The symbols that it shows and that are not read yet. One that
    /// [is too small](Unread::is_too_small) needs a zoom or a step closer.
    pub fn unread(&self) -> &[Unread] {
        self.report.unread()
    }

    /// Whether the scanner's time limit or stop ended the frame's search.
    pub fn is_cut_short(&self) -> bool {
        self.report.is_cut_short()
    }
}

/// Reads the frames of a camera or a video, and reports each code once.
///
/// It looks first where symbols last were. Each frame gets the cheap methods, and earns a counted
/// amount of the costly ones, which go to one site in turn. A frame in which a turn falls takes
/// longer, and those after it make up for that. What the frames show of a symbol that none of them
/// gives is added up. Memory is bounded, so it may run for ever.
///
/// ```
/// use qrmend::{Encoder, Scanner, Session};
///
/// let frame = Encoder::new().encode("hello")?.to_image(4);
/// let mut session = Session::new(Scanner::new());
/// assert_eq!(session.read((&frame).into()).fresh()[0].text(), Some("hello"));
/// let next = session.read((&frame).into());
/// assert_eq!((next.fresh().len(), next.in_view().len()), (0, 1));
/// # Ok::<(), qrmend::EncodeError>(())
/// ```
#[derive(Debug)]
pub struct Session {
    scanner: Scanner,
    region: Option<Region>,
    frames: u64,
    /// Where the last frame's symbols were read.
    places: Vec<Quad>,
    ration: Ration,
    merger: Merger<()>,
    pub(crate) seen: Seen,
}

impl Session {
    /// A session with this scanner's hints and limits. [`Effort::Max`] would stall a camera, and
    /// counts as [`Effort::Normal`].
    pub fn new(scanner: Scanner) -> Self {
        let effort = scanner.settings().effort.min(Effort::Normal);
        Self::with(scanner.effort(effort), Ration::default())
    }

    /// For the frames of a file, each of which may be the only one to show its symbol.
    #[cfg(feature = "std")]
    pub(crate) fn for_recording(scanner: &Scanner) -> Self {
        Self::with(
            Scanner::with(scanner.settings().clone()),
            Ration::for_recording(),
        )
    }

    fn with(scanner: Scanner, ration: Ration) -> Self {
        Self {
            merger: Merger::following(&scanner),
            scanner,
            region: None,
            frames: 0,
            places: Vec::new(),
            ration,
            seen: Seen::new(),
        }
    }

    /// Searches only this part of the frames that follow, or with `None` all of them.
    pub fn set_region(&mut self, region: Option<Region>) {
        self.region = region;
    }

    /// Forgets which codes have been reported, so that they are fresh again.
    pub fn forget(&mut self) {
        self.seen = Seen::new();
    }

    /// Reads the next frame.
    pub fn read(&mut self, frame: Frame<'_>) -> Update {
        let Region {
            left,
            top,
            width,
            height,
        } = self
            .region
            .unwrap_or(Region::new(0, 0, usize::MAX, usize::MAX));
        let part = frame.crop(left, top, width, height);
        let onto = Affine2::from_translation([left as f32, top as f32].into());
        let report = self.follow(&part, part.width() * part.height(), onto);
        Update {
            fresh: self.seen.new_among(report.found()).cloned().collect(),
            report,
        }
    }

    /// All that the next frame shows.
    pub(crate) fn follow(&mut self, frame: &impl Picture, pixels: usize, onto: Affine2) -> Report {
        self.frames += 1;
        self.ration.next_frame(pixels);
        let mut examination = self
            .scanner
            .begin()
            .in_stream(&mut self.ration, &self.places);
        examination.search(frame, onto);
        let mut report = examination.finish();
        self.places = report
            .found()
            .iter()
            .map(|found| found.corners().into())
            .collect();

        for found in self
            .merger
            .follow(&report, self.frames.is_multiple_of(MERGE_EVERY))
        {
            let outline = Quad::from(found.corners());
            report
                .unread
                .retain(|unread| !outline.is_like(&unread.corners().into()));
            report.found.push(found);
        }
        report.is_cut_short = self.merger.is_cut_short();
        report
    }
}
