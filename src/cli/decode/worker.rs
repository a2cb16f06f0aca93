//! Reads one input, and decides when what it gave is handed on.

use std::io;
use std::path::Path;
use std::sync::Arc;

use qrmend::input::{DataError, Error, LimitError, Page, Unit};
use qrmend::{Cancel, Joiner};

use super::inputs::Input;
use crate::cli::reader::Reader;
use crate::cli::report::FileReport;
use crate::cli::streams;

/// What an input gives. It ends with `End` or `PassedOver`.
pub enum Delivery {
    /// The new codes in a stream that goes on.
    SoFar(Arc<Path>, FileReport),
    End(Arc<Path>, FileReport),
    /// A file in a folder that is no picture.
    PassedOver,
}

impl Delivery {
    pub fn report(&mut self) -> Option<&mut FileReport> {
        match self {
            Self::SoFar(_, report) | Self::End(_, report) => Some(report),
            Self::PassedOver => None,
        }
    }
}

#[derive(Clone)]
pub struct Worker {
    pub reader: Reader,
    /// Whether a report is a line of JSON, of which only a pipe of frames may have several.
    pub json: bool,
    /// Whether one payload is all that is wanted of an input.
    pub oneshot: bool,
    /// Set once nobody takes deliveries any more.
    pub cancel: Cancel,
}

impl Worker {
    pub fn read(&mut self, input: Input, deliver: &mut dyn FnMut(Delivery)) {
        let (file, mut is_stray): (Arc<Path>, _) = match input {
            Input::Named(file) => (file.into(), false),
            Input::Stray(file) => (file.into(), true),
            Input::Broken(place, fault) => {
                let report = FileReport::failed(Error::Io(io::Error::other(fault)));
                return deliver(Delivery::End(place.into(), report));
            }
        };
        let (is_live, mut joiner) = (streams::is_live(&file), Joiner::new());
        let report = self.reader.read_while(&file, |report, page| {
            if self.oneshot && has_payload(report, page, &mut joiner) {
                return false;
            }
            if is_due(page, is_live, self.json) && report.found().next().is_some() {
                is_stray = false;
                deliver(Delivery::SoFar(file.clone(), std::mem::take(report)));
            }
            !self.cancel.is_cancelled()
        });
        deliver(if is_stray && is_no_picture(&file, &report) {
            Delivery::PassedOver
        } else {
            Delivery::End(file, report)
        });
    }
}

/// Whether the codes up to this page should not wait for an end that may never come.
fn is_due(page: &Page, is_live: bool, json: bool) -> bool {
    if json {
        return is_live && page.is_streamed();
    }
    // Only the second picture in a pipe shows that it is a stream.
    page.is_streamed() || is_live && page.number() == 1 && page.unit() == Unit::Pixel
}

/// Whether this page gave a whole message. If it gave several, only the first is kept.
fn has_payload(report: &mut FileReport, page: &Page, joiner: &mut Joiner) -> bool {
    let latest = report.pages.last_mut();
    let Some(latest) = latest.filter(|latest| latest.number == page.number()) else {
        return false;
    };
    let whole = latest.found().position(|found| found.part().is_none());
    if let Some(whole) = whole {
        latest.symbols = vec![latest.symbols.swap_remove(whole)];
        return true;
    }
    let sets = [joiner.add((), latest.found()), joiner.flush()];
    sets.iter().flatten().any(|set| set.message().is_ok())
}

/// Some other file may look like a grid, or start as a picture does, or be closed to us.
fn is_no_picture(file: &Path, report: &FileReport) -> bool {
    match report.errors.first() {
        Some((_, error)) if !report.opened => match error {
            Error::Data(DataError::Empty | DataError::Unrecognised | DataError::Grid(_))
            | Error::Limit(LimitError::GridTooLong) => true,
            Error::Data(_) | Error::Io(_) => file.extension().is_some(),
            _ => false,
        },
        _ => false,
    }
}
