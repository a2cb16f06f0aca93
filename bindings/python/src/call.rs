//! Calls into the library: without the GIL, stopped by Ctrl-C, and with panics as exceptions.

use std::cell::{Cell, RefCell};
use std::panic::{self, AssertUnwindSafe};
use std::time::{Duration, Instant};

use pyo3::prelude::*;
use qrmend::Cancel;

use crate::errors::InternalError;

/// Looking for signals takes the GIL, for which a busy thread may make us wait 5 ms.
const BETWEEN_LOOKS: Duration = Duration::from_millis(100);

thread_local! {
    static LAST_LOOK: Cell<Instant> = Cell::new(Instant::now());
    /// What Python code raised in the midst of this thread's call.
    static RAISED: RefCell<Option<PyErr>> = const { RefCell::new(None) };
    static LAST_PANIC: Cell<String> = const { Cell::new(String::new()) };
}

/// Keeps a panic's message for its exception, instead of printing it. The hook is this module's
/// alone, since each extension has its own copy of Rust's runtime.
pub fn record_panics() {
    panic::set_hook(Box::new(|panic| LAST_PANIC.set(panic.to_string())));
}

/// For work that is too short to be worth giving up the GIL.
pub fn shielded<T>(work: impl FnOnce() -> T) -> PyResult<T> {
    panic::catch_unwind(AssertUnwindSafe(work)).map_err(|_| {
        let panic = LAST_PANIC.take().replace('\n', " ");
        InternalError::new_err(format!("this is a bug in qrmend: it {panic}"))
    })
}

/// Lets other threads run meanwhile. The result of work that was interrupted is dropped.
pub fn detached<T: Send>(py: Python<'_>, work: impl FnOnce() -> T + Send) -> PyResult<T> {
    LAST_LOOK.set(Instant::now());
    let outcome = py.detach(|| shielded(work));
    RAISED.take().map_or(outcome, Err)
}

/// Ends this thread's [`detached`] call with an exception.
pub fn interrupt(error: PyErr) {
    RAISED.set(Some(error));
}

/// Stops a scan once a signal handler raises, as Python's own does for Ctrl-C.
pub fn on_interrupt() -> Cancel {
    Cancel::when(is_interrupted)
}

pub fn is_interrupted() -> bool {
    let has_raised = || RAISED.with_borrow(Option::is_some);
    if !has_raised() && LAST_LOOK.get().elapsed() >= BETWEEN_LOOKS {
        if let Some(Err(error)) = Python::try_attach(|py| py.check_signals()) {
            interrupt(error);
        }
        LAST_LOOK.set(Instant::now());
    }
    has_raised()
}

/// For the tests, as no input is known to cause a panic.
#[pyfunction]
pub fn provoke_panic(py: Python<'_>) -> PyResult<()> {
    detached(py, || panic!("as was asked"))
}
