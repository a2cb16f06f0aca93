//! One message from several symbols.

use pyo3::prelude::*;
use qrmend::Charset;

use crate::arguments::Parsed;
use crate::reading::Reading;
use crate::results::Joined;
use crate::{call, errors};

#[pyfunction]
pub fn join(fragments: Vec<Vec<u8>>, charset: Option<Parsed<Charset>>) -> PyResult<Joined> {
    let charset = charset.map(|charset| charset.0);
    let joined = call::shielded(|| qrmend::join_fragments(&fragments, charset))?;
    joined.as_ref().map(Joined::new).map_err(errors::of_reading)
}

#[pyclass(module = "qrmend._native")]
#[derive(Default)]
pub struct Joiner {
    joiner: qrmend::Joiner,
    sets: Vec<qrmend::PartSet<()>>,
}

#[pymethods]
impl Joiner {
    #[new]
    fn new() -> Self {
        Self::default()
    }

    fn add(&mut self, reading: &Reading) -> PyResult<()> {
        let found = reading.report().found();
        call::shielded(|| self.sets.extend(self.joiner.add((), found)))
    }

    /// The messages that the parts make, and why the other parts make none.
    fn finish(&mut self) -> PyResult<(Vec<Joined>, Vec<String>)> {
        let Self { joiner, mut sets } = std::mem::take(self);
        sets.extend(call::shielded(|| joiner.finish())?);
        let messages = sets.iter().filter_map(|set| set.message().ok());
        let faults = sets.iter().filter_map(|set| set.message().err());
        Ok((
            messages.map(Joined::new).collect(),
            faults.map(ToString::to_string).collect(),
        ))
    }
}
