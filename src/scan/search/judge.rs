//! The only caller of the acceptance rule, so that every try is counted and every read is kept once.

use glam::{Affine2, Vec2};

use super::meter::Meter;
use crate::recover::{Depth, SoftGrid, Tries};
use crate::scan::geometry::Quad;
use crate::scan::image::Enhancement;
use crate::scan::report::{Found, Reads, Record, Report};
use crate::scan::request::Settings;

/// One for all the views of a picture or page. It takes places in the pixels of the view in hand.
pub(super) struct Judge<'a> {
    pub settings: &'a Settings,
    pub meter: Meter<'a>,
    pub report: Report,
    /// From the view in hand to the coordinates that are reported. It does not mirror.
    pub onto: Affine2,
    /// The side there of the finest pixels that the view was made from.
    pub pixel: f32,
    /// What it was made by, if anything.
    pub filter: Option<Enhancement>,
    pub reads: Reads,
    tries: Tries,
    /// Where two symbols were found to show at once. More looks there could only err.
    mixtures: Vec<Quad>,
}

impl<'a> Judge<'a> {
    pub(super) fn new(settings: &'a Settings) -> Self {
        let watch = settings.stop.start(settings.stop.time_limit);
        Self {
            settings,
            meter: Meter::new(watch, settings.traces),
            report: Report::default(),
            onto: Affine2::IDENTITY,
            pixel: 1.0,
            filter: None,
            reads: Reads::default(),
            tries: Tries::default(),
            mixtures: Vec::new(),
        }
    }

    /// Tries a grid that was sampled in this outline, and returns whether it read.
    pub(super) fn decode(
        &mut self,
        record: &mut Record,
        grid: SoftGrid,
        outline: Quad,
        depth: Depth,
    ) -> bool {
        let (outline, before) = (outline.mapped(self.onto), record.recovery.progress());
        let stops = || self.meter.watch.stops();
        let terms = self.settings.terms(&stops);
        let attempt = |count: &mut _| record.recovery.attempt(&grid, depth, terms, count);
        let Some(recovered) = self.tries.at(outline.0, attempt) else {
            if record.recovery.is_spliced() && !self.is_mixture(&outline) {
                self.mixtures.push(outline);
            }
            if record.best.is_none() || record.recovery.progress() > before {
                record.pitch =
                    outline.side() / self.pixel / (grid.darkness.values.len() as f32).sqrt();
                record.best = Some((grid, outline));
            }
            return false;
        };
        let found = Found::new(recovered, record.placement(&outline), self.settings.charset);
        if self.reads.add(&found) && self.settings.wants(found.version().family()) {
            self.report.found.push(found);
        }
        true
    }

    /// Gives each symbol that every method has failed on its [last tries](crate::Unread::last_resort).
    pub(super) fn last_resort(&mut self) {
        for mut unread in std::mem::take(&mut self.report.unread) {
            let (start, outline) = (self.meter.now(), Quad::from(unread.corners()));
            let found = unread.last_resort(self.settings, &|| self.is_done());
            let gain = found.iter().len();
            self.meter
                .note(start, "unread", Some("guesses"), outline, gain);
            match found {
                Some(found) if self.reads.add(&found) => self.report.found.push(found),
                Some(_) => {}
                None => self.report.unread.push(unread),
            }
        }
    }

    /// In the coordinates that are reported.
    pub(super) fn is_mixture(&self, outline: &Quad) -> bool {
        let is_at = |mixture: &Quad| {
            mixture.reaches(outline.centre(), 0.0) && outline.side() > 0.4 * mixture.side()
        };
        self.mixtures.iter().any(is_at)
    }

    /// Whether to leave the next piece of work undone.
    pub(super) fn is_done(&self) -> bool {
        Some(self.report.found.len()) == self.settings.max_symbols || self.meter.watch.stops()
    }

    /// Whether something here with modules of this size is part of a symbol that was read.
    pub(super) fn explains(&self, point: Vec2, module: f32) -> bool {
        let scale = self.onto.matrix2.determinant().sqrt();
        self.reads
            .explain(self.onto.transform_point2(point), module * scale)
    }

    pub(super) fn accounts_for(&self, outline: &Quad) -> bool {
        self.reads.account_for(&outline.mapped(self.onto))
    }
}
