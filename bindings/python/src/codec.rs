//! The Reed–Solomon codec.

use pyo3::prelude::*;
use qrmend::rs;

use crate::{call, errors};

#[pyclass(frozen, module = "qrmend._native")]
pub struct Codec(rs::Codec);

#[pymethods]
impl Codec {
    #[new]
    fn new(parity: usize) -> PyResult<Self> {
        rs::Codec::new(parity).map(Self).map_err(exception)
    }

    #[getter]
    fn parity(&self) -> usize {
        self.0.parity()
    }

    /// The parity alone.
    fn encode(&self, data: &[u8]) -> PyResult<Vec<u8>> {
        let mut parity = vec![0; self.0.parity()];
        call::shielded(|| self.0.encode(data, &mut parity))?.map_err(exception)?;
        Ok(parity)
    }

    fn is_valid(&self, block: &[u8]) -> PyResult<bool> {
        call::shielded(|| self.0.is_valid(block))
    }

    /// The corrected block, and the positions that changed.
    fn decode(&self, block: &[u8], erasures: Vec<usize>) -> PyResult<(Vec<u8>, Vec<usize>)> {
        let mut block = block.to_vec();
        let correction = call::shielded(|| self.0.decode(&mut block, &erasures))?;
        Ok((block, correction.map_err(exception)?.positions().collect()))
    }
}

fn exception(error: rs::Error) -> PyErr {
    match error {
        rs::Error::Uncorrectable => errors::of_reading(error),
        _ => errors::of_argument(error),
    }
}
