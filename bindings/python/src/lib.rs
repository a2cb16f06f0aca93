//! `qrmend._native`: the library, in the few plain types that the Python half dresses up.
//!
//! `python/qrmend/_native.pyi` declares all of it, and CI checks that the two agree.

// Keyword arguments.
#![allow(clippy::too_many_arguments)]

mod arguments;
mod array;
mod backup;
mod call;
mod codec;
mod content;
mod errors;
mod file;
mod flaw;
mod joining;
mod json;
mod merging;
mod picture;
mod reader;
mod reading;
mod results;
mod sheet;
mod stop;
mod style;
mod symbol;

#[pyo3::pymodule]
mod _native {
    use std::ffi::OsString;

    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::{
        backup::{Restorer, backup},
        call::provoke_panic,
        codec::Codec,
        content::{transfer, vcard, wifi},
        joining::{Joiner, join},
        merging::{Merger, explain_merged},
        picture::{damage, to_png},
        reader::{Reader, Readings},
        reading::Reading,
        results::Repairs,
        sheet::sheet,
        style::{Logo, Style},
        symbol::{Encoder, Symbol},
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    #[pymodule_init]
    fn init(_module: &Bound<'_, PyModule>) -> PyResult<()> {
        crate::call::record_panics();
        Ok(())
    }

    /// Runs the `qrmend` command, and returns its exit status.
    #[pyfunction]
    fn run(py: Python<'_>, arguments: Vec<OsString>) -> u8 {
        // The command reports its own panics.
        drop(std::panic::take_hook());
        py.detach(|| qrmend::cli::run(arguments))
    }
}
