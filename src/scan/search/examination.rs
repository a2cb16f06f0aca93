//! The searches of one picture or page, which share one count of tries and one report.

use glam::Affine2;

use super::candidate::Context;
use super::read_areas::tidy;
use super::schedule::Search;
use super::settings::{Effort, Settings};
use crate::recover::Tries;
use crate::scan::image::{Luma, Picture, Plane, Pyramid};
use crate::scan::report::Report;

/// No symbol is narrower than this many modules, so no picture of one has fewer pixels.
pub(super) const SMALLEST_SIDE: usize = 7;

/// The working memory that a scanner keeps between pictures.
#[derive(Clone, Default)]
pub(crate) struct Buffers {
    grey: Plane,
    levels: Vec<Plane>,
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
    tries: Tries,
    report: Report,
}

impl<'a> Examination<'a> {
    pub(super) fn new(settings: &'a Settings, buffers: &'a mut Buffers) -> Self {
        Self {
            settings,
            buffers,
            effort: settings.effort,
            tries: Tries::default(),
            report: Report::default(),
        }
    }

    /// The effort that the caller asked for.
    #[allow(dead_code)]
    pub(crate) fn effort(&self) -> Effort {
        self.settings.effort
    }

    /// Searches the views that follow at no more than this effort.
    #[allow(dead_code)]
    pub(crate) fn cap_effort(&mut self, cap: Effort) {
        self.effort = self.settings.effort.min(cap);
    }

    /// Frees the working memory, to make way for a large view.
    #[allow(dead_code)]
    pub(crate) fn release_buffers(&mut self) {
        *self.buffers = Buffers::default();
    }

    /// Searches a view by brightness, and by colour if that is due.
    pub(crate) fn search(&mut self, view: &impl Picture, onto: Affine2) {
        self.search_brightness(view, onto);
        self.search_colour(view, onto);
    }

    pub(crate) fn search_brightness(&mut self, view: &impl Picture, onto: Affine2) {
        let mut grey = std::mem::take(&mut self.buffers.grey);
        self.search_grey(view.brightness(&mut grey), onto, self.effort);
        self.buffers.grey = grey;
    }

    /// Does nothing unless [`Self::colour_effort`] says that it is due.
    pub(crate) fn search_colour(&mut self, view: &impl Picture, onto: Affine2) {
        let Some(effort) = self.colour_effort() else {
            return;
        };
        let mut grey = std::mem::take(&mut self.buffers.grey);
        if let Some(chroma) = view.chroma(&mut grey) {
            self.search_grey(chroma, onto, effort);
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
        self.symbols_wanted() == 0 || self.settings.is_cancelled()
    }

    /// What the views so far have given.
    #[allow(dead_code)]
    pub(crate) fn report(&self) -> &Report {
        &self.report
    }

    pub(crate) fn finish(self) -> Report {
        self.report
    }

    fn symbols_wanted(&self) -> usize {
        let most = self.settings.max_symbols.unwrap_or(usize::MAX);
        most.saturating_sub(self.report.found.len())
    }

    fn search_grey(&mut self, grey: Luma<'_>, onto: Affine2, effort: Effort) {
        if grey.width().min(grey.height()) < SMALLEST_SIDE || self.is_done() {
            return;
        }
        let wanted = self.symbols_wanted();
        let context = Context {
            pyramid: &Pyramid::build(grey, &mut self.buffers.levels),
            settings: self.settings,
            onto,
        };
        let mut report = Search::new(context, &mut self.tries, &mut self.buffers.means, wanted)
            .skipping(&self.report.found)
            .run(effort);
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
    }
}
