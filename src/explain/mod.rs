//! Draws what the reader saw and what it repaired, for someone who knows nothing of error correction.

mod budget;
mod modules;
mod page;
mod photo;
mod sheet;
mod subject;

pub use sheet::{explain, explain_merged};

#[cfg(test)]
mod tests;
