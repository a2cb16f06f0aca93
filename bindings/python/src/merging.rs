//! One symbol from several views.

use pyo3::prelude::*;
use qrmend::image::DynamicImage;

use crate::call;
use crate::picture::Picture;
use crate::reader::Reader;
use crate::reading::Reading;
use crate::results::Found;
use crate::stop::CutShort;

/// The number of a source, its name, and a page of it.
type View = (usize, String, usize);

#[pyclass(module = "qrmend._native")]
pub struct Merger {
    merger: qrmend::Merger<View>,
    cut_short: CutShort,
}

#[pymethods]
impl Merger {
    #[new]
    fn new(reader: &Reader) -> Self {
        Self {
            merger: qrmend::Merger::new(&reader.scanner()),
            cut_short: reader.cut_short.clone(),
        }
    }

    /// The symbols that are new with this view, each with the views that gave it.
    fn add<'py>(
        &mut self,
        py: Python<'py>,
        source: usize,
        name: String,
        reading: &Reading,
    ) -> PyResult<Bound<'py, PyAny>> {
        let place = reading.place();
        let view = (source, name, place.page);
        let merged = call::detached(py, || self.merger.add(view, reading.report()))?;
        self.cut_short.note(self.merger.is_cut_short());
        let fields = merged.iter().map(|merged| {
            let views = || merged.sources().iter();
            let named = views().map(|(_, name, page)| (name.clone(), *page));
            let numbered = Vec::from_iter(views().map(|&(source, _, page)| (source, page)));
            (
                Found::merged(merged.found(), place, named.collect()),
                numbered,
            )
        });
        Vec::from_iter(fields).into_pyobject(py)
    }
}

#[pyfunction]
pub fn explain_merged(
    py: Python<'_>,
    reader: &Reader,
    readings: Vec<Py<Reading>>,
) -> PyResult<Picture> {
    call::detached(py, || {
        let mut merger = qrmend::Merger::new(&reader.scanner());
        let (mut views, mut merged) = (Vec::new(), Vec::new());
        for reading in readings.iter().map(Py::get) {
            let report = reading.report_in_pixels();
            merged.extend(merger.add((), &report));
            reader.cut_short.note(merger.is_cut_short());
            views.push((reading.picture()?, report));
        }
        let views = views.iter();
        let views = Vec::from_iter(views.map(|(picture, report)| (picture.as_deref(), &**report)));
        let merged = merged.iter().filter(|merged| merged.sources().len() > 1);
        let merged = Vec::from_iter(merged.map(qrmend::Merged::found));
        Ok(DynamicImage::from(qrmend::explain_merged(&views, &merged)).into())
    })?
}
