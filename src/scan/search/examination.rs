//! The views of one picture or page, which share one judge and one report.

use glam::{Affine2, Vec2};

use super::board::Board;
use super::filtered;
use super::judge::Judge;
use super::order;
use super::ration::Ration;
use crate::scan::detect::Texture;
use crate::scan::geometry::Quad;
use crate::scan::image::{Enhancement, GreyPlane, Luma, Picture, Pyramid, SMALLEST_SIDE};
use crate::scan::report::{Cause, Report};
use crate::scan::request::{Effort, Settings};

/// The share of its size by which a symbol may have moved since the last frame.
const DRIFT: f32 = 0.3;

/// The working memory that a scanner keeps between pictures.
#[derive(Clone, Default)]
pub(crate) struct Buffers {
    grey: GreyPlane,
    filtered: GreyPlane,
    /// For the pyramids of the brightness or the colour, and of a filtered view.
    levels: [Vec<GreyPlane>; 2],
    means: GreyPlane,
    texture: Texture,
}

/// One picture, seen in any number of views: by brightness, by colour, or a part of it enlarged.
///
/// Each view comes with `onto`, the map from its pixels to the coordinates that are reported. It
/// must not mirror.
pub(crate) struct Examination<'a> {
    judge: Judge<'a>,
    buffers: &'a mut Buffers,
    effort: Effort,
    /// Where to look first.
    places: &'a [Quad],
}

impl<'a> Examination<'a> {
    pub(crate) fn new(settings: &'a Settings, buffers: &'a mut Buffers) -> Self {
        Self {
            judge: Judge::new(settings),
            buffers,
            effort: settings.effort,
            places: &[],
        }
    }

    /// For a frame of a stream, whose last frame had symbols in these places.
    pub(crate) fn in_stream(mut self, ration: &'a mut Ration, places: &'a [Quad]) -> Self {
        (self.judge.meter.ration, self.places) = (Some(ration), places);
        self
    }

    /// Searches a view by brightness, and by colour if that is due.
    pub(crate) fn search(&mut self, view: &impl Picture, onto: Affine2) {
        self.search_brightness(view, onto);
        self.search_colour(view, onto);
    }

    pub(crate) fn search_brightness(&mut self, view: &impl Picture, onto: Affine2) {
        let mut grey = std::mem::take(&mut self.buffers.grey);
        let brightness = view.brightness(&mut grey);
        // A drawing's view may be finer than its coordinates.
        self.judge.pixel = onto.matrix2.determinant().sqrt().min(1.0);
        for place in std::mem::take(&mut self.places) {
            let (low, high) = place.mapped(onto.inverse()).bounds();
            let (part, corner) =
                brightness.crop(low - DRIFT * (high - low), high + DRIFT * (high - low));
            let onto = onto * Affine2::from_translation(corner);
            self.search_grey(part, onto, Effort::Fast, true);
        }
        self.search_grey(brightness, onto, self.effort, true);
        self.buffers.grey = grey;
    }

    /// Does nothing unless [`Self::colour_effort`] says that it is due.
    pub(crate) fn search_colour(&mut self, view: &impl Picture, onto: Affine2) {
        let Some(effort) = self.colour_effort() else {
            return;
        };
        let mut grey = std::mem::take(&mut self.buffers.grey);
        if let Some(chroma) = view.chroma(&mut grey) {
            self.search_grey(chroma, onto, effort, false);
        }
        self.buffers.grey = grey;
    }

    /// How hard the colours are worth searching, if at all. Beside a code that shows in the
    /// brightness, one that shows only in colour is rare, and gets one effort less.
    fn colour_effort(&self) -> Option<Effort> {
        match (self.effort, self.judge.report.found.is_empty()) {
            _ if self.is_done() => None,
            (Effort::Fast, _) => None,
            (Effort::Normal, false) => Some(Effort::Fast),
            (Effort::Max, false) => Some(Effort::Normal),
            (effort, true) => Some(effort),
        }
    }

    /// Whether the caller wants no more.
    pub(crate) fn is_done(&self) -> bool {
        self.judge.is_done()
    }

    pub(crate) fn finish(mut self) -> Report {
        // A stream's next frame is a better hope than a guess.
        if self.judge.settings.effort > Effort::Fast && self.judge.meter.ration.is_none() {
            self.judge.last_resort();
        }
        let Judge {
            meter, mut report, ..
        } = self.judge;
        report.is_cut_short = meter.watch.has_stopped();
        report.time_left = meter.watch.time_left();
        report.trace = meter.trace.unwrap_or_default();
        report.mark_nests();
        report.sort();
        report
    }

    fn search_grey(&mut self, grey: Luma<'_>, onto: Affine2, effort: Effort, filters: bool) {
        if grey.width().min(grey.height()) < SMALLEST_SIDE || self.is_done() {
            return;
        }
        let mut levels = std::mem::take(&mut self.buffers.levels[usize::from(filters)]);
        let pyramid = &Pyramid::build(grey, &mut levels);
        let mut board = Board {
            means: std::mem::take(&mut self.buffers.means),
            texture: std::mem::take(&mut self.buffers.texture),
            ..Board::default()
        };
        board.texture.windows.clear();
        self.judge.onto = onto;
        let earlier = self.judge.report.unread.len();
        order::search(pyramid, effort, &mut board, &mut self.judge);
        let views = filters.then(|| filtered::views(pyramid, &board, &self.judge, effort));
        (self.buffers.means, self.buffers.texture) = (board.means, board.texture);
        let Judge { report, reads, .. } = &mut self.judge;
        if !filters {
            // Filters make look-alikes of finders, so there it takes a format word to be sure.
            report
                .unread
                .extract_if(earlier.., |unread| unread.cause() == Cause::NoFormat)
                .for_each(drop);
        }
        report
            .unread
            .retain(|unread| !reads.account_for(&unread.corners().into()));
        report.keep_best_unread();
        for (filter, level, area) in views.into_iter().flatten() {
            let onto = onto * Affine2::from_scale(Vec2::splat((1 << level) as f32));
            self.search_filtered(pyramid.levels()[level], filter, area, onto);
        }
        self.buffers.levels[usize::from(filters)] = levels;
    }

    fn search_filtered(&mut self, level: Luma<'_>, filter: Enhancement, area: Quad, onto: Affine2) {
        let (low, high) = area.bounds();
        let (part, corner) = level.crop(low, high);
        let mut plane = std::mem::take(&mut self.buffers.filtered);
        if part.width().min(part.height()) >= SMALLEST_SIDE
            && !self.is_done()
            && filter.apply(part, &mut plane, &mut self.buffers.means)
        {
            let part =
                Affine2::from_scale_angle_translation(Vec2::splat(filter.pixel()), 0.0, corner);
            let effort = match filter {
                Enhancement::Enlarge => self.effort,
                _ => Effort::Normal,
            };
            self.judge.filter = Some(filter);
            self.search_grey(plane.luma(), onto * part, effort, false);
            self.judge.filter = None;
        }
        self.buffers.filtered = plane;
    }
}

/// For files, whose pages have several views.
#[cfg(feature = "jpeg")]
impl Examination<'_> {
    /// The effort that the caller asked for.
    pub(crate) fn effort(&self) -> Effort {
        self.judge.settings.effort
    }

    /// Searches the views that follow at no more than this effort.
    #[cfg(any(feature = "pdf", feature = "svg"))]
    pub(crate) fn cap_effort(&mut self, cap: Effort) {
        self.effort = self.effort().min(cap);
    }

    /// Whether the colours of a picture of so many pixels are worth decoding it again for.
    pub(crate) fn wants_colours(&self, pixels: u64) -> bool {
        const CHEAP: u64 = 1_000_000;
        self.colour_effort()
            .is_some_and(|effort| effort > Effort::Fast || pixels <= CHEAP)
    }

    /// Takes back the reads that fail a test, so that a later view may give them again.
    #[cfg(any(feature = "pdf", feature = "svg"))]
    pub(crate) fn retain(&mut self, keeps: impl FnMut(&crate::Found) -> bool) {
        let Judge { report, reads, .. } = &mut self.judge;
        report.found.retain(keeps);
        *reads = Default::default();
        report.found.retain(|found| reads.add(found));
    }

    /// Frees the working memory, to make way for a large view.
    pub(crate) fn release_buffers(&mut self) {
        *self.buffers = Buffers::default();
    }

    /// What the views so far have given.
    #[cfg(any(feature = "pdf", feature = "svg"))]
    pub(crate) fn report(&self) -> &Report {
        &self.judge.report
    }
}
