//! Results in the form of the command line's `--json`.

use std::sync::Arc;

use pyo3::prelude::*;
use pyo3::types::{PyString, PyType};
use qrmend::input::Unit;
use serde::Serialize;

use crate::call;

pub fn text(result: &impl Serialize) -> String {
    serde_json::to_string(result).expect("plain structures always serialize")
}

/// Stands in for a symbol's JSON, which takes longer to write than a frame takes to read.
#[pyclass(frozen, module = "qrmend._native")]
pub struct Deferred {
    pub found: Arc<qrmend::Found>,
    pub page: usize,
    pub unit: Unit,
    pub views: Vec<(String, usize)>,
}

#[pymethods]
impl Deferred {
    fn __str__(&self) -> PyResult<String> {
        call::shielded(|| {
            let symbol = qrmend::json::Symbol::new(&self.found, self.page, self.unit);
            text(&symbol.merged(self.views.clone()))
        })
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> PyResult<(Bound<'py, PyType>, (String,))> {
        Ok((py.get_type::<PyString>(), (self.__str__()?,)))
    }
}
