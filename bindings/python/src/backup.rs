//! A file on paper, and back.

use std::ops::ControlFlow;

use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use qrmend::backup::{Backup, BackupError, RestoreError};
use qrmend::{Length, Paper};

use crate::arguments::{Builder, Parsed};
use crate::call;
use crate::errors::{self, InternalError};
use crate::reading::Reading;

/// The pages, as a PDF file.
#[pyfunction]
#[pyo3(signature = (data, *, name, paper, module, redundancy))]
pub fn backup(
    py: Python<'_>,
    data: PyBackedBytes,
    name: &str,
    paper: Parsed<Paper>,
    module: Option<Parsed<Length>>,
    redundancy: Option<u32>,
) -> PyResult<Vec<u8>> {
    let backup = Backup::new()
        .name(name)
        .paper(paper.0)
        .parsed(module, Backup::module)
        .given(redundancy, Backup::redundancy);
    let goes_on = |_, _| match call::is_interrupted() {
        true => ControlFlow::Break(()),
        false => ControlFlow::Continue(()),
    };
    match call::detached(py, || backup.print_with_progress(&data, goes_on))? {
        Ok(printout) => Ok(printout.into_pdf()),
        Err(error @ BackupError::ReadBack(_)) => Err(InternalError::new_err(error.to_string())),
        Err(error) => Err(errors::of_writing(error)),
    }
}

#[pyclass(module = "qrmend._native")]
pub struct Restorer(qrmend::backup::Restorer);

/// The fields of the dataclass in `_backup.py`.
#[derive(IntoPyObject)]
struct Restored {
    id: String,
    name: Option<String>,
    date: Option<String>,
    codes: usize,
    codes_needed: usize,
    codes_read: usize,
    data: Vec<u8>,
}

#[pymethods]
impl Restorer {
    #[new]
    fn new() -> Self {
        Self(qrmend::backup::Restorer::new())
    }

    fn add(&mut self, py: Python<'_>, reading: &Reading) -> PyResult<()> {
        call::detached(py, || self.0.add(reading.report()))
    }

    fn restore(&self, py: Python<'_>, choice: Option<&str>) -> PyResult<Restored> {
        let restored = call::detached(py, || self.0.restore(choice))?.map_err(refusal)?;
        let summary = restored.summary();
        Ok(Restored {
            id: summary.id(),
            name: summary.name().map(String::from),
            date: summary.date(),
            codes: summary.symbols(),
            codes_needed: summary.needed(),
            codes_read: summary.read(),
            data: restored.into_bytes(),
        })
    }
}

fn refusal(error: RestoreError) -> PyErr {
    match error {
        RestoreError::Several(_) | RestoreError::NoSuchBackup(_) => {
            errors::of_argument(format_args!("{error}; choose one with backup=ID"))
        }
        _ => errors::of_reading(error),
    }
}
