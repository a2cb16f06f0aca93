//! What a renderer leaves out of a page.

use std::sync::{Mutex, OnceLock, PoisonError};

use crate::input::Warning;
use crate::scan::Examination;

/// So many are named, each in at most so many characters.
const MOST: usize = 4;
const LONGEST: usize = 80;

/// It is shared with the renderers' callbacks.
#[derive(Default)]
pub struct Omissions {
    lost: OnceLock<&'static str>,
    undrawn: Mutex<Vec<String>>,
}

impl Omissions {
    /// For a fault of the file.
    pub fn lose(&self, what: &'static str) {
        self.lost.get_or_init(|| what);
    }

    /// For what a sound file may hold, and is not drawn. The words may quote the file.
    pub fn leave_out(&self, what: &str) {
        let what =
            String::from_iter(what.chars().take(LONGEST)).replace(char::is_control, "\u{FFFD}");
        let mut undrawn = self.undrawn.lock().unwrap_or_else(PoisonError::into_inner);
        if undrawn.len() < MOST && !undrawn.contains(&what) {
            undrawn.push(what);
        }
    }

    pub fn worst(&self) -> Option<Warning> {
        let undrawn = self.undrawn.lock().unwrap_or_else(PoisonError::into_inner);
        match self.lost.get() {
            Some(&lost) => Some(Warning::PartLost(lost.into())),
            None => (!undrawn.is_empty()).then(|| Warning::NotDrawn(undrawn.join("; "))),
        }
    }
}

/// Few pages are drawn to the last detail, which matters only if they gave no code.
pub fn worth_telling(warning: Option<Warning>, examination: &Examination<'_>) -> Option<Warning> {
    let gave_none = examination.report().found().is_empty();
    warning.filter(|warning| gave_none || !matches!(warning, Warning::NotDrawn(_)))
}
