//! The reader's public face.

use std::panic::AssertUnwindSafe;
use std::sync::Arc;
use std::time::Duration;

use glam::Vec2;
#[cfg(feature = "std")]
use image::DynamicImage;

use super::request::{Cancel, Effort, Settings};
use super::search::{Buffers, Examination};
use crate::payload::Charset;
use crate::recover::{Depth, Grid, Recovery, Reserve, Tries};
use crate::scan::image::{Frame, Picture};
use crate::scan::report::{Found, Placement, Report, Unread};
use crate::symbol::Family;

/// Finds and reads every QR, Micro QR, rMQR and Model 1 symbol in a picture.
///
/// A scanner keeps its working memory between pictures, so use one again, and clone it for each
/// thread. For a camera's frames, see [`Session`](crate::Session).
///
/// ```
/// use qrmend::{Encoder, Scanner};
///
/// let picture = Encoder::new().encode("https://example.org")?.to_image(4).into();
/// let found = Scanner::new().scan(&picture);
/// assert_eq!(found[0].text(), Some("https://example.org"));
/// assert_eq!(found[0].repairs().total(), 0);
/// # Ok::<(), qrmend::EncodeError>(())
/// ```
#[derive(Clone, Default)]
pub struct Scanner {
    settings: Settings,
    buffers: Buffers,
}

impl Scanner {
    /// A scanner at [`Effort::Normal`], with no hints.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets how hard to try.
    #[must_use]
    pub fn effort(mut self, effort: Effort) -> Self {
        self.settings.effort = effort;
        self
    }

    /// Reads bytes in this character set instead of guessing one.
    #[must_use]
    pub fn charset(mut self, charset: Charset) -> Self {
        self.settings.charset = Some(charset);
        self
    }

    /// Tells how the message starts, which stands in for codewords that are lost.
    ///
    /// The parity that is left must confirm it, by the same rule as any other read, so a wrong
    /// prefix does not raise the chance of a wrong read.
    ///
    /// ```
    /// use qrmend::{Encoder, Grid, Level, Scanner};
    ///
    /// let text = "ticket://example.org/walrus/7701";
    /// let code = Encoder::new().level(Level::L).encode(text)?;
    /// // The message starts at the right edge, under the finder.
    /// let mut rows: Vec<String> = code.to_grid().lines().map(String::from).collect();
    /// rows[9..].iter_mut().for_each(|row| row.replace_range(19..23, "????"));
    /// rows[9..17].iter_mut().for_each(|row| row.replace_range(23.., "??"));
    /// let grid: Grid = rows.join("\n").parse()?;
    ///
    /// let read = |prefix| Scanner::new().prefix(prefix).examine_grid(&grid).into_found();
    /// assert_eq!(read("ticket:/")[0].text(), Some(text));
    /// assert!(read("").is_empty() && read("mailto:x").is_empty());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use]
    pub fn prefix(mut self, prefix: impl AsRef<[u8]>) -> Self {
        self.settings.hints.set_prefix(prefix.as_ref());
        self
    }

    /// Tells the form of the whole message. Every bit that the form fixes stands in for a lost one,
    /// however the encoder cut the text into segments.
    ///
    /// Like a [prefix](Self::prefix), it must be confirmed by the parity that is left. It is no
    /// filter: a symbol that reads without it is reported whatever it says.
    ///
    /// ```
    /// use qrmend::{Encoder, Grid, Level, Scanner};
    ///
    /// let text = "004217;lot=A7;site=north-quay;bay=chilled-goods;qty=12";
    /// let whole = Encoder::new().level(Level::L).encode(text)?.to_grid();
    /// let mut rows: Vec<_> = whole.lines().map(String::from).collect();
    /// rows[9..].iter_mut().for_each(|row| row.replace_range(19.., "??????????"));
    /// let grid: Grid = rows.join("\n").parse()?;
    /// assert!(Scanner::new().examine_grid(&grid).found().is_empty());
    ///
    /// let form = r"\d{6};lot=A7;site=north-quay;bay=chilled-goods;qty=\d{1,3}".parse()?;
    /// let scanner = Scanner::new().pattern(form);
    /// assert_eq!(scanner.examine_grid(&grid).found()[0].text(), Some(text));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[cfg(feature = "pattern")]
    #[must_use]
    pub fn pattern(mut self, pattern: crate::Pattern) -> Self {
        self.settings.hints.set_pattern(pattern);
        self
    }

    /// Tells of other symbols from the same source, such as the other labels in the box. Their
    /// form, segments, version and level are learnt, and serve as a pattern does.
    #[must_use]
    pub fn like<'a>(mut self, siblings: impl IntoIterator<Item = &'a Found>) -> Self {
        let siblings = siblings.into_iter();
        let siblings = siblings.map(|own| (&own.payload, own.version(), own.level()));
        self.settings.hints.set_siblings(&Vec::from_iter(siblings));
        self
    }

    /// Tries again, with this scanner's hints, what an earlier scan saw of a symbol. It needs no
    /// picture, and the [bound](Found::evidence) on wrong reads allows for one such call.
    ///
    /// ```no_run
    /// # let picture = qrmend::image::DynamicImage::default();
    /// let sheet = qrmend::Scanner::new().examine(&picture);
    /// let wiser = qrmend::Scanner::new().like(sheet.found());
    /// for found in sheet.unread().iter().filter_map(|unread| wiser.reconsider(unread)) {
    ///     println!("{:?}", found.text());
    /// }
    /// ```
    #[must_use]
    pub fn reconsider(&self, unread: &Unread) -> Option<Found> {
        let watch = self.settings.stop.start(self.settings.stop.time_limit);
        let stops = || watch.stops();
        unread.retry(
            &self.settings,
            self.settings.terms(&stops),
            Reserve::Hindsight,
        )
    }

    /// Accepts only reads [within the standard's limit](Found::is_within_limit), for when a wrong read
    /// costs more than a missed one.
    #[must_use]
    pub fn strict(mut self, strict: bool) -> Self {
        self.settings.strict = strict;
        self
    }

    /// Tells roughly where a symbol's four corners are, in pixels and in order round it, for when
    /// no finder is left. Any corner may come first. The rest of the picture is still searched.
    ///
    /// ```
    /// use qrmend::{Encoder, Scanner, image};
    ///
    /// let mut picture = Encoder::new().encode("no finder is left of this one")?.to_image(6);
    /// for (x, y) in [(24, 24), (156, 24), (24, 156)] {
    ///     image::imageops::replace(&mut picture, &image::GrayImage::new(42, 42), x, y);
    /// }
    /// let outline = [[20.0, 26.0], [200.0, 22.0], [195.0, 200.0], [25.0, 196.0]];
    /// assert_eq!(Scanner::new().corners(outline).scan(&picture.into()).len(), 1);
    /// # Ok::<(), qrmend::EncodeError>(())
    /// ```
    #[must_use]
    pub fn corners(mut self, corners: [[f32; 2]; 4]) -> Self {
        self.settings.corners = Some(corners.map(Vec2::from));
        self
    }

    /// Takes back the hint that [`Self::corners`] gave.
    #[must_use]
    pub fn clear_corners(mut self) -> Self {
        self.settings.corners = None;
        self
    }

    /// Reads symbols of these families only.
    #[must_use]
    pub fn families(mut self, families: impl IntoIterator<Item = Family>) -> Self {
        self.settings.families = Some(families.into_iter().collect());
        self
    }

    /// Stops on each picture as soon as so many symbols are read.
    #[must_use]
    pub fn max_symbols(mut self, count: usize) -> Self {
        self.settings.max_symbols = Some(count);
        self
    }

    /// Stops, with what has been read so far, once this flag is set.
    #[must_use]
    pub fn cancel_on(mut self, cancel: Cancel) -> Self {
        self.settings.stop.cancel = Some(cancel);
        self
    }

    /// Stops, with what has been read so far, once this holds. It is asked every few milliseconds,
    /// on the scanning thread.
    #[must_use]
    pub fn stop_when(mut self, condition: impl Fn() -> bool + Send + Sync + 'static) -> Self {
        self.settings.stop.condition = Some(Arc::new(AssertUnwindSafe(Box::new(condition))));
        self
    }

    /// Stops on each picture or page after this long, with what has been read so far, and then says
    /// that it [was cut short](Report::is_cut_short). Only with a limit do results depend on a clock.
    ///
    /// Unpacking or drawing a picture is not interrupted. WebAssembly in a browser has no clock of
    /// this kind, so use [`Self::stop_when`] there.
    #[must_use]
    pub fn time_limit(mut self, limit: Duration) -> Self {
        self.settings.stop.time_limit = Some(limit);
        self
    }

    /// Keeps a [trace](Report::trace) of which detectors and methods ran where, and what they cost.
    /// It needs a clock, as a time limit does.
    #[must_use]
    pub fn trace(mut self, trace: bool) -> Self {
        self.settings.traces = trace;
        self
    }

    /// Reads the symbols in a picture, row by row from its top left.
    #[cfg(feature = "std")]
    #[must_use]
    pub fn scan(&mut self, picture: &DynamicImage) -> Vec<Found> {
        self.examine(picture).into_found()
    }

    /// Reads the symbols in pixels that someone else owns, such as a camera's.
    #[must_use]
    pub fn scan_frame(&mut self, frame: Frame<'_>) -> Vec<Found> {
        self.examine_frame(frame).into_found()
    }

    /// Like [`Self::scan`], and also tells of the symbols that could not be read.
    ///
    /// ```
    /// use qrmend::{Encoder, Scanner};
    ///
    /// let mut picture = Encoder::new().encode("half of this is missing")?.to_image(4);
    /// for (x, y, pixel) in picture.enumerate_pixels_mut() {
    ///     if x > 52 && y > 52 {
    ///         pixel.0 = [255];
    ///     }
    /// }
    /// let report = Scanner::new().examine(&picture.into());
    /// assert!(report.found().is_empty());
    /// assert!(report.unread()[0].to_string().starts_with("found a 25×25 symbol at level M"));
    /// # Ok::<(), qrmend::EncodeError>(())
    /// ```
    #[cfg(feature = "std")]
    #[must_use]
    pub fn examine(&mut self, picture: &DynamicImage) -> Report {
        self.examine_picture(picture)
    }

    /// Like [`Self::scan_frame`], and also tells of the symbols that could not be read.
    #[must_use]
    pub fn examine_frame(&mut self, frame: Frame<'_>) -> Report {
        self.examine_picture(&frame)
    }

    fn examine_picture(&mut self, picture: &impl Picture) -> Report {
        let mut examination = self.begin();
        examination.search(picture, glam::Affine2::IDENTITY);
        examination.finish()
    }

    pub(crate) fn settings(&self) -> &Settings {
        &self.settings
    }

    /// Starts on one picture or page, of which several views may be searched.
    pub(crate) fn begin(&mut self) -> Examination<'_> {
        Examination::new(&self.settings, &mut self.buffers)
    }

    /// Reads a symbol that is given module by module. See [`Grid`] for an example.
    #[must_use]
    pub fn examine_grid(&self, grid: &Grid) -> Report {
        let (width, height) = grid.size();
        let size = Vec2::new(width as f32, height as f32);
        let mut report = Report::default();
        let mut tries = Tries::default();
        let watch = self.settings.stop.start(self.settings.stop.time_limit);
        for way in grid.orientations() {
            let mut corners = [Vec2::ZERO, Vec2::X, Vec2::ONE, Vec2::Y].map(|corner| corner * size);
            if way.mirrored {
                corners.swap(1, 3);
            }
            corners.rotate_right(way.turns);
            let placement = Placement {
                corners,
                inverted: way.inverted,
            };
            let mut recovery = Recovery::new(way.version);
            if let Some(recovered) = tries.at_grid(|count| {
                recovery.attempt(
                    &way.grid,
                    Depth::Exhaustive,
                    self.settings.terms(&|| watch.stops()),
                    count,
                )
            }) {
                let mut found = vec![Found::new(recovered, placement, self.settings.charset)];
                found.retain(|found| self.settings.wants(found.version().family()));
                (report.found, report.unread) = (found, Vec::new());
                break;
            }
            if report.unread.is_empty() {
                report
                    .unread
                    .push(Unread::new(recovery.failure(&way.grid), placement));
            }
        }
        let last = report.unread.first_mut();
        if let Some(found) = last.and_then(|own| own.last_resort(&self.settings, &|| watch.stops()))
        {
            (report.found, report.unread) = (vec![found], Vec::new());
        }
        report.is_cut_short = watch.has_stopped();
        report.time_left = watch.time_left();
        report
    }
}

#[cfg(feature = "std")]
impl Scanner {
    /// With working memory of its own.
    pub(crate) fn with(settings: Settings) -> Self {
        Self {
            settings,
            ..Self::default()
        }
    }
}

impl std::fmt::Debug for Scanner {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Scanner")
            .field("settings", &self.settings)
            .finish_non_exhaustive()
    }
}
