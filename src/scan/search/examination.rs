//! The searches of one picture or page, which share one count of tries and one report.

use glam::{Affine2, Vec2};

use super::context::Context;
use super::read_areas::tidy;
use super::settings::{Effort, Settings};
use super::state::Search;
use super::stop::Watch;
use crate::recover::Tries;
use crate::scan::image::{Filter, Luma, Picture, Plane, Pyramid};
use crate::scan::report::Report;

/// No symbol is narrower than this many modules, so no picture of one has fewer pixels.
pub(super) const SMALLEST_SIDE: usize = 7;

/// Filters are applied to the finest level with at most so many pixels, at normal and at max effort.
const FILTERED_PIXELS: [usize; 2] = [160_000, 700_000];

#[derive(Clone, Copy, PartialEq)]
enum View {
    Brightness,
    Colour,
    Filtered,
}

/// The working memory that a scanner keeps between pictures.
#[derive(Clone, Default)]
pub(crate) struct Buffers {
    grey: Plane,
    filtered: Plane,
    /// For the pyramids of the brightness or the colour, and of a filtered view.
    levels: [Vec<Plane>; 2],
    means: Plane,
}

/// One picture, seen in any number of views: by brightness, by colour, or a part of it enlarged.
///
/// Each view comes with `onto`, the map from its pixels to the coordinates that are reported. It
/// must not mirror.
pub(crate) struct Examination<'a> {
    settings: &'a Settings,
    buffers: &'a mut Buffers,
    effort: Effort,
    watch: Watch<'a>,
    tries: Tries,
    report: Report,
}

impl<'a> Examination<'a> {
    pub(super) fn new(settings: &'a Settings, buffers: &'a mut Buffers) -> Self {
        Self {
            settings,
            buffers,
            effort: settings.effort,
            watch: settings.stop.start(settings.stop.time_limit),
            tries: Tries::default(),
            report: Report::default(),
        }
    }

    /// Searches a view by brightness, and by colour if that is due.
    pub(crate) fn search(&mut self, view: &impl Picture, onto: Affine2) {
        self.search_brightness(view, onto);
        self.search_colour(view, onto);
    }

    pub(crate) fn search_brightness(&mut self, view: &impl Picture, onto: Affine2) {
        let mut grey = std::mem::take(&mut self.buffers.grey);
        self.search_grey(
            view.brightness(&mut grey),
            onto,
            self.effort,
            View::Brightness,
        );
        self.buffers.grey = grey;
    }

    /// Does nothing unless [`Self::colour_effort`] says that it is due.
    pub(crate) fn search_colour(&mut self, view: &impl Picture, onto: Affine2) {
        let Some(effort) = self.colour_effort() else {
            return;
        };
        let mut grey = std::mem::take(&mut self.buffers.grey);
        if let Some(chroma) = view.chroma(&mut grey) {
            self.search_grey(chroma, onto, effort, View::Colour);
        }
        self.buffers.grey = grey;
    }

    /// How hard the colours are worth searching, if at all. Once brightness has given a code,
    /// colour seldom holds another.
    pub(crate) fn colour_effort(&self) -> Option<Effort> {
        match (self.effort, self.report.found.is_empty()) {
            _ if self.is_done() => None,
            (Effort::Fast, _) | (Effort::Normal, false) => None,
            (Effort::Max, false) => Some(Effort::Normal),
            (effort, true) => Some(effort),
        }
    }

    /// Whether the caller wants no more.
    pub(crate) fn is_done(&self) -> bool {
        self.symbols_wanted() == 0 || self.watch.stops()
    }

    pub(crate) fn finish(self) -> Report {
        Report {
            is_cut_short: self.watch.has_stopped(),
            time_left: self.watch.time_left(),
            ..self.report
        }
    }

    fn symbols_wanted(&self) -> usize {
        let most = self.settings.max_symbols.unwrap_or(usize::MAX);
        most.saturating_sub(self.report.found.len())
    }

    /// A brightness that gives nothing is also searched through the filters.
    fn search_grey(&mut self, grey: Luma<'_>, onto: Affine2, effort: Effort, view: View) {
        if grey.width().min(grey.height()) < SMALLEST_SIDE || self.is_done() {
            return;
        }
        let mut levels =
            std::mem::take(&mut self.buffers.levels[usize::from(view == View::Filtered)]);
        let pyramid = &Pyramid::build(grey, &mut levels);
        let (wanted, context) = (
            self.symbols_wanted(),
            Context {
                pyramid,
                settings: self.settings,
                watch: &self.watch,
                onto,
            },
        );
        let search = Search::new(context, &mut self.tries, &mut self.buffers.means, wanted);
        let mut report = search.skipping(&self.report.found).run(effort);
        report
            .found
            .iter_mut()
            .for_each(|found| found.transform(onto));
        report
            .unread
            .iter_mut()
            .for_each(|unread| unread.transform(onto));
        self.report.found.append(&mut report.found);
        self.report.unread.append(&mut report.unread);
        tidy(&mut self.report);
        if view == View::Brightness && effort > Effort::Fast {
            self.search_filtered(pyramid, onto, effort);
        }
        self.buffers.levels[usize::from(view == View::Filtered)] = levels;
    }

    fn search_filtered(&mut self, pyramid: &Pyramid<'_>, onto: Affine2, effort: Effort) {
        let levels = pyramid.levels();
        let [coarse, fine] = FILTERED_PIXELS.map(|most| {
            levels
                .iter()
                .take_while(|level| level.width() * level.height() > most)
                .count()
        });
        let (at_max, faint) = (
            effort == Effort::Max,
            self.report.found.is_empty() && pyramid.is_faint(),
        );
        let steps = [
            (faint, Filter::Denoise, coarse),
            (at_max && (!faint || fine < coarse), Filter::Denoise, fine),
            (at_max, Filter::Relief, fine),
            (at_max, Filter::Relief, fine + 1),
        ];
        let mut plane = std::mem::take(&mut self.buffers.filtered);
        for (_, filter, level) in steps.into_iter().filter(|step| step.0) {
            if self.report.found.is_empty()
                && level < levels.len()
                && filter.apply(pyramid, level, &mut plane, &mut self.buffers.means)
            {
                let onto = onto * Affine2::from_scale(Vec2::splat((1 << level) as f32));
                self.search_grey(plane.luma(), onto, Effort::Normal, View::Filtered);
            }
        }
        self.buffers.filtered = plane;
    }
}

/// For files, whose pages have several views.
#[cfg(feature = "std")]
impl Examination<'_> {
    /// The effort that the caller asked for.
    pub(crate) fn effort(&self) -> Effort {
        self.settings.effort
    }

    /// Searches the views that follow at no more than this effort.
    pub(crate) fn cap_effort(&mut self, cap: Effort) {
        self.effort = self.settings.effort.min(cap);
    }

    /// Frees the working memory, to make way for a large view.
    #[cfg(feature = "jpeg")]
    pub(crate) fn release_buffers(&mut self) {
        *self.buffers = Buffers::default();
    }

    /// Takes back the symbols that a page does not show after all.
    #[cfg(any(feature = "pdf", feature = "svg"))]
    pub(crate) fn retain(&mut self, shows: impl FnMut(&crate::scan::Found) -> bool) {
        self.report.found.retain(shows);
    }

    /// What the views so far have given.
    pub(crate) fn report(&self) -> &Report {
        &self.report
    }
}
