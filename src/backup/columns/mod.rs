//! The Reed–Solomon code that runs through all the symbols of a backup.
//!
//! A column has one word from each symbol. These are the values of one polynomial over GF(2¹⁶), of
//! degree below the number of data symbols, at the symbols' numbers. A block of [`rs`](crate::rs)
//! ends at 255, and with a backup cut into several such, some losses would hurt more than others.

mod decoder;
mod field;
mod locator;
mod transform;

#[cfg(test)]
mod tests;

pub(super) use decoder::Decoder;
