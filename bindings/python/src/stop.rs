//! The caller's ways to end a search early, and whether one was taken.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use pyo3::prelude::*;

use crate::{call, errors};

/// Asking takes the GIL, for which a busy thread may make us wait 5 ms.
const BETWEEN_QUESTIONS: Duration = Duration::from_millis(20);

pub fn time_limit(seconds: f64) -> PyResult<Duration> {
    let limit = Duration::try_from_secs_f64(seconds).ok();
    limit.filter(|_| seconds > 0.0).ok_or_else(|| {
        errors::of_argument(format_args!(
            "a timeout is a number of seconds above 0, not {seconds}"
        ))
    })
}

/// Whether any search has been cut short since it was last taken.
#[derive(Clone, Default)]
pub struct CutShort(Arc<AtomicBool>);

impl CutShort {
    pub fn note(&self, is_cut_short: bool) {
        self.0.fetch_or(is_cut_short, Ordering::Relaxed);
    }

    pub fn take(&self) -> bool {
        self.0.swap(false, Ordering::Relaxed)
    }
}

/// A Python function that tells when to stop.
pub struct Stop {
    function: Py<PyAny>,
    last_no: Mutex<Option<Instant>>,
    /// A stop between two pages shows in neither's report.
    cut_short: CutShort,
}

impl Stop {
    pub fn new(function: Bound<'_, PyAny>, cut_short: CutShort) -> PyResult<Self> {
        if !function.is_callable() {
            return Err(crate::arguments::wrong_type(
                "a function for stop",
                &function,
            ));
        }
        Ok(Self {
            function: function.unbind(),
            last_no: Mutex::new(None),
            cut_short,
        })
    }

    /// If the function raises, so does the call that it stops.
    pub fn is_asked(&self) -> bool {
        let last_no = || self.last_no.lock().unwrap_or_else(PoisonError::into_inner);
        if last_no().is_some_and(|last| last.elapsed() < BETWEEN_QUESTIONS) {
            return false;
        }
        let answer = Python::attach(|py| self.function.bind(py).call0()?.is_truthy());
        let stops = answer.map_err(call::interrupt).unwrap_or(true);
        *last_no() = (!stops).then(Instant::now);
        self.cut_short.note(stops);
        stops
    }
}
