//! One file in, its symbols out: the part that `decode` and `repair` share.

use std::path::Path;
use std::sync::{Arc, Mutex};

use qrmend::image::RgbImage;
use qrmend::input::{Options, Page, Reading};
use qrmend::{Report, Scanner};

use super::merging::Merging;
use super::report::{FileReport, Symbol};
use super::{open, streams};

#[derive(Clone)]
pub struct Reader {
    scanner: Scanner,
    options: Options,
    explains: bool,
    merging: Option<Arc<Mutex<Merging>>>,
}

impl Reader {
    pub fn new(scanner: Scanner, options: Options) -> Self {
        Self {
            scanner,
            options,
            explains: false,
            merging: None,
        }
    }

    pub fn explaining(self, explains: bool) -> Self {
        Self { explains, ..self }
    }

    /// Takes all that it and its clones read as views of the same symbols.
    pub fn merging(self, merges: bool) -> Self {
        let merging = || Arc::new(Mutex::new(Merging::new(&self.scanner, self.explains)));
        Self {
            merging: merges.then(merging),
            explains: self.explains && !merges,
            ..self
        }
    }

    /// The drawing of all the views so far, if it merges and explains.
    pub fn merged_explanation(&self) -> Option<RgbImage> {
        self.merging.as_ref()?.lock().ok()?.explanation()
    }

    pub fn read(&mut self, path: &Path) -> FileReport {
        self.read_while(path, |_, _| true)
    }

    /// Reads for as long as `go_on` says so. It sees the report after each page, and may take from it.
    pub fn read_while(
        &mut self,
        path: &Path,
        mut go_on: impl FnMut(&mut FileReport, &Page) -> bool,
    ) -> FileReport {
        let pages = match open::pages(path, &self.options) {
            Ok(pages) => pages,
            Err(error) => return FileReport::failed(error),
        };
        let (mut report, mut exhibit) = (FileReport::default(), None::<Reading>);
        let mut merging = self.merging.as_ref().and_then(|shared| shared.lock().ok());
        let mut readings = self.scanner.read(pages);
        if merging.is_some() {
            readings = readings.with_repeats();
        }
        for reading in readings {
            let reading = match reading {
                Ok(reading) => reading,
                Err(error) => {
                    report.add_error(error.page(), error.into_error());
                    continue;
                }
            };
            let steps = reading.report().trace().iter();
            let page = reading.page().number();
            steps.for_each(|step| {
                streams::say(format_args!(
                    "{}: {}",
                    path.display(),
                    open::on_page(page, step)
                ))
            });
            let symbols = match &mut merging {
                Some(merging) => merging
                    .add(path, &reading)
                    .into_iter()
                    .map(Symbol::from)
                    .collect(),
                None => reading.report().found().iter().map(Symbol::from).collect(),
            };
            report.add_page(reading.page(), symbols, reading.report().unread());
            let merger_ran_out = merging
                .as_ref()
                .is_some_and(|merging| merging.is_cut_short());
            if reading.report().is_cut_short() || merger_ran_out {
                report.cut_short(reading.page().number());
            }
            let goes_on = go_on(&mut report, reading.page());
            let best = exhibit.as_ref().map(|best| interest(best.report()));
            if self.explains && Some(interest(reading.report())) > best {
                exhibit = Some(reading);
            }
            if !goes_on {
                break;
            }
        }
        report.explanation = exhibit.map(|exhibit| {
            let picture = exhibit.page().picture().ok();
            qrmend::explain(picture.as_deref(), &exhibit.report_in_pixels())
        });
        report
    }
}

/// Ranks a read above a failed read, and that above nothing.
fn interest(report: &Report) -> (bool, bool) {
    (!report.found().is_empty(), !report.unread().is_empty())
}
