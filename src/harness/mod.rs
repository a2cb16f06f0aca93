//! Code that reaches into the crate to test it. Ordinary builds have none of it.

#[cfg(fuzzing)]
#[doc(hidden)]
pub mod fuzzing;
#[cfg(test)]
mod round_trip;
