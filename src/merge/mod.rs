//! Reads a symbol from several views, none of which shows enough of it.
//!
//! In: the [`Report`](crate::Report) of each view. Out: each symbol once, as a [`Merged`].

mod merger;
mod stack;
#[cfg(test)]
mod tests;
mod view;

pub use merger::{Merged, Merger};
