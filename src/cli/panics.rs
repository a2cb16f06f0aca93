//! Keeps quiet about the panics of picture decoders, which the library turns into errors.

use std::backtrace::{Backtrace, BacktraceStatus};
use std::io::{self, Write};
use std::panic::{self, AssertUnwindSafe};
use std::sync::Mutex;

/// The latest panics. One that ends a worker is followed by another in the thread that joins it.
static LATEST: Mutex<[String; 2]> = Mutex::new([String::new(), String::new()]);

/// `None` if a panic ended the work, and only then is it printed.
pub fn unless_fatal<T>(work: impl FnOnce() -> T) -> Option<T> {
    let usual = panic::take_hook();
    panic::set_hook(Box::new(|panic| {
        let backtrace = Backtrace::capture();
        if let Ok(mut latest) = LATEST.lock() {
            latest.rotate_left(1);
            latest[1] = match backtrace.status() {
                BacktraceStatus::Captured => format!("qrmend {panic}\n{backtrace}"),
                _ => format!("qrmend {panic}\n"),
            };
        }
    }));
    let outcome = panic::catch_unwind(AssertUnwindSafe(work)).ok();
    panic::set_hook(usual);
    if let (None, Ok(latest)) = (&outcome, LATEST.lock()) {
        // With standard error gone there is nowhere left to complain.
        let _ = io::stderr().write_all(latest.concat().as_bytes());
    }
    outcome
}
