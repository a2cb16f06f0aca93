//! One symbol from several views, and one message from several symbols.

use pyo3::prelude::*;
use qrmend::image::DynamicImage;
use qrmend::{Joiner, Scanner};

use crate::picture::Picture;
use crate::reader::Reader;
use crate::reading::Reading;
use crate::results::{Found, Joined};
use crate::symbol::Symbol;
use crate::{call, errors};

/// The number of a source, and a page of it.
type View = (usize, usize);

#[pyclass(module = "qrmend._native")]
pub struct Merger(qrmend::Merger<View>);

#[pymethods]
impl Merger {
    #[new]
    fn new(reader: &Reader) -> Self {
        Self(qrmend::Merger::new(&reader.scanner()))
    }

    /// The symbols that are new with this view, each with the views that gave it.
    fn add<'py>(
        &mut self,
        py: Python<'py>,
        source: usize,
        reading: &Reading,
    ) -> PyResult<Bound<'py, PyAny>> {
        let place = reading.place();
        let merged = call::detached(py, || self.0.add((source, place.page), reading.report()))?;
        let fields = merged.iter();
        let fields = fields.map(|it| (Found::new(it.found(), place), it.sources().to_vec()));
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
            views.push((reading.picture()?, report));
        }
        let views = views.iter();
        let views = Vec::from_iter(views.map(|(picture, report)| (picture.as_deref(), &**report)));
        let merged = merged.iter().filter(|merged| merged.sources().len() > 1);
        let merged = Vec::from_iter(merged.map(qrmend::Merged::found));
        Ok(DynamicImage::from(qrmend::explain_merged(&views, &merged)).into())
    })?
}

/// Parts are read anew from their modules, so that those which were pickled join too.
fn reread(scanner: &Scanner, parts: &[Py<Symbol>]) -> Vec<qrmend::Found> {
    let grids = parts.iter().map(|part| part.get().0.matrix().into());
    Vec::from_iter(grids.flat_map(|grid| scanner.examine_grid(&grid).into_found()))
}

#[pyfunction]
pub fn join(py: Python<'_>, reader: &Reader, parts: Vec<Py<Symbol>>) -> PyResult<Joined> {
    let joined = call::detached(py, || qrmend::join(&reread(&reader.scanner(), &parts)))?;
    joined.as_ref().map(Joined::new).map_err(errors::of_reading)
}

/// The messages that the parts on these pages make, and why the other parts make none.
#[pyfunction]
pub fn join_pages(
    py: Python<'_>,
    reader: &Reader,
    pages: Vec<Vec<Py<Symbol>>>,
) -> PyResult<(Vec<Joined>, Vec<String>)> {
    call::detached(py, || {
        let (scanner, mut joiner, mut sets) = (reader.scanner(), Joiner::new(), Vec::new());
        for parts in &pages {
            sets.extend(joiner.add((), &reread(&scanner, parts)));
        }
        sets.extend(joiner.finish());
        let messages = sets.iter().filter_map(|set| set.message().ok());
        let faults = sets.iter().filter_map(|set| set.message().err());
        (
            messages.map(Joined::new).collect(),
            faults.map(ToString::to_string).collect(),
        )
    })
}
