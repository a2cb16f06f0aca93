//! The Reed–Solomon codec.

use pyo3::prelude::*;
use qrmend::rs::{self, Convention};

use crate::{call, errors};

#[pyclass(frozen, module = "qrmend._native")]
pub struct Codec(rs::Codec);

#[pymethods]
impl Codec {
    #[new]
    fn new(parity: usize, convention: &Bound<'_, PyAny>) -> PyResult<Self> {
        let convention = match convention.extract::<&str>() {
            Ok(name) => named(name)?,
            Err(_) => {
                let (polynomial, first_root, root_step) = convention.extract()?;
                Convention::new(polynomial, first_root, root_step).map_err(exception)?
            }
        };
        let codec = rs::Codec::with_convention(parity, convention);
        codec.map(Self).map_err(exception)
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

fn named(name: &str) -> PyResult<Convention> {
    match name {
        "qr" => Ok(Convention::QR),
        "dvb" => Ok(Convention::DVB),
        "data_matrix" => Ok(Convention::DATA_MATRIX),
        "ccsds" => Ok(Convention::CCSDS),
        "ccsds_conventional" => Ok(Convention::CCSDS_CONVENTIONAL),
        _ => Err(errors::of_argument(format_args!(
            "a convention is qr, dvb, data_matrix, ccsds or ccsds_conventional, not '{name}'"
        ))),
    }
}

fn exception(error: rs::Error) -> PyErr {
    match error {
        rs::Error::Uncorrectable => errors::of_reading(error),
        _ => errors::of_argument(error),
    }
}
