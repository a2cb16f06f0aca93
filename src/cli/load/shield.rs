//! Turns a panic in a picture decoder into an error, so that one corrupt file cannot end a run.

use std::cell::Cell;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;

use super::LoadError;

thread_local! {
    static DECODING: Cell<bool> = const { Cell::new(false) };
}

pub fn shielded<T>(decode: impl FnOnce() -> Result<T, LoadError>) -> Result<T, LoadError> {
    static SILENCE: Once = Once::new();
    SILENCE.call_once(|| {
        let report = panic::take_hook();
        panic::set_hook(Box::new(move |panic| {
            if !DECODING.get() {
                report(panic);
            }
        }));
    });

    let was_decoding = DECODING.replace(true);
    let outcome = panic::catch_unwind(AssertUnwindSafe(decode));
    DECODING.set(was_decoding);
    outcome.unwrap_or_else(|_| Err(LoadError::Corrupt("its data is inconsistent".into())))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_becomes_an_error() {
        let outcome = shielded::<()>(|| panic!("index out of bounds"));
        assert!(matches!(outcome, Err(LoadError::Corrupt(_))));
    }
}
