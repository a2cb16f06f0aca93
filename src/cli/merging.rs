//! `--merge`: every page and frame is a view of the same symbols.

use std::path::Path;
use std::sync::Arc;

use qrmend::image::{DynamicImage, RgbImage};
use qrmend::input::Reading;
use qrmend::{Found, Merged, Merger, Report, Scanner};

/// As many views as an explanation has room for.
const MAX_SHOWN: usize = 8;
/// The symbols that it counts are bounded too, since a stream may have no end.
const MAX_SYMBOLS: usize = 4096;

/// A page or frame of an input.
#[derive(Clone, Debug)]
pub struct View {
    pub file: Arc<Path>,
    pub page: usize,
}

pub struct Merging {
    merger: Merger<View>,
    explains: bool,
    shown: Vec<(Option<DynamicImage>, Report)>,
    views: usize,
    merged: Vec<Found>,
}

impl Merging {
    pub fn new(scanner: &Scanner, explains: bool) -> Self {
        Self {
            merger: Merger::new(scanner),
            explains,
            shown: Vec::new(),
            views: 0,
            merged: Vec::new(),
        }
    }

    /// The symbols that are new with this view.
    pub fn add(&mut self, file: &Path, reading: &Reading) -> Vec<Merged<View>> {
        let view = View {
            file: file.into(),
            page: reading.page().number(),
        };
        let new = self.merger.add(view, reading.report());
        if self.explains {
            self.views += 1;
            if self.shown.len() < MAX_SHOWN {
                let picture = reading
                    .page()
                    .picture()
                    .ok()
                    .map(|picture| picture.into_owned());
                self.shown.push((picture, reading.report_in_pixels()));
            }
            let found = new.iter().map(|merged| merged.found().clone());
            self.merged
                .extend(found.take(MAX_SYMBOLS - self.merged.len()));
        }
        new
    }

    pub fn is_cut_short(&self) -> bool {
        self.merger.is_cut_short()
    }

    pub fn explanation(&self) -> Option<RgbImage> {
        let unshown = Report::default();
        let shown = self.shown.iter();
        let mut views = Vec::from_iter(shown.map(|(picture, report)| (picture.as_ref(), report)));
        views.resize(self.views, (None, &unshown));
        (self.views > 0).then(|| qrmend::explain_merged(&views, &Vec::from_iter(&self.merged)))
    }
}
