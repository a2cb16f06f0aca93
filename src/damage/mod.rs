//! Wears the code in a picture on purpose.
//!
//! A seed gives the same damage everywhere: the generator is our own, and the shapes use only
//! arithmetic that IEEE 754 defines exactly, so no sines or exponentials.

mod blur;
mod chance;
mod marks;
mod options;
mod outline;
mod patches;
mod surface;

pub use options::{Damage, DamageError};

#[cfg(test)]
mod tests;
