//! Opens a path, bytes or a Python file object.

use std::io::{self, Read};
use std::path::PathBuf;

use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use pyo3::types::{PyBytes, PyString};
use qrmend::input::{Options, Pages};

use crate::arguments::wrong_type;
use crate::{call, errors};

pub fn open(file: &Bound<'_, PyAny>, options: &Options) -> PyResult<Pages> {
    let py = file.py();
    let pages = if file.is_instance_of::<PyString>() {
        let path: PathBuf = file.extract()?;
        call::detached(py, || options.open(path))
    } else if let Ok(bytes) = file.cast::<PyBytes>() {
        let bytes = bytes.as_bytes();
        call::detached(py, || options.open_bytes(bytes))
    } else {
        let stream = Stream(file.clone().unbind());
        call::detached(py, || options.open_reader(stream))
    };
    pages?.map_err(errors::of_file)
}

/// A Python function that gives up to so many bytes.
struct Stream(Py<PyAny>);

impl Stream {
    fn fill(&self, py: Python<'_>, room: &mut [u8]) -> PyResult<usize> {
        let arrived = self.0.bind(py).call1((room.len(),))?;
        let bytes: Result<PyBackedBytes, _> = arrived.extract();
        let bytes = bytes.map_err(|_| wrong_type("bytes from the file's read()", &arrived))?;
        let surplus = || errors::of_argument("the file's read() gave more than was asked for");
        let filled = room.get_mut(..bytes.len()).ok_or_else(surplus)?;
        filled.copy_from_slice(&bytes);
        Ok(bytes.len())
    }
}

impl Read for Stream {
    fn read(&mut self, room: &mut [u8]) -> io::Result<usize> {
        let stopped = || io::Error::other("the read was stopped");
        if call::is_interrupted() {
            return Err(stopped());
        }
        // A decoder might take the error for a broken file, so the exception goes round it.
        Python::attach(|py| self.fill(py, room)).map_err(|error| {
            call::interrupt(error);
            stopped()
        })
    }
}
