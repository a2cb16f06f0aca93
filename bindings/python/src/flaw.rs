//! What keeps other readers from a code, as a dictionary.

use pyo3::prelude::*;

#[derive(IntoPyObject)]
pub struct Flaw {
    name: &'static str,
    reason: String,
    fatal: bool,
}

impl Flaw {
    pub fn all(flaws: &[qrmend::Flaw]) -> Vec<Self> {
        Vec::from_iter(flaws.iter().map(|flaw| Self {
            name: flaw.name(),
            reason: flaw.to_string(),
            fatal: flaw.is_fatal(),
        }))
    }
}
