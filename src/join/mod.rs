//! Puts structured-append messages back together.
//!
//! In: symbols that were read. Out: whole messages, or why there is none. [`join`] takes the parts
//! of one message, and a [`Joiner`] sorts them out of any number of pictures.

mod cut;
mod joiner;
mod message;
mod piece;
mod series;

pub use joiner::Joiner;
pub use message::{JoinError, Joined, join, join_fragments};
pub use series::PartSet;

#[cfg(test)]
mod tests;
