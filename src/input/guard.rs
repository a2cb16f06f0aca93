//! Keeps one file from ending the process: panics and a lack of memory become errors.

use std::io::{BufRead, Read};
use std::panic::{self, AssertUnwindSafe};

use super::{Error, LimitError};

/// Runs a decoder, which may panic on corrupt data.
pub fn shielded<T>(decode: impl FnOnce() -> Result<T, Error>) -> Result<T, Error> {
    let outcome = panic::catch_unwind(AssertUnwindSafe(decode));
    outcome.unwrap_or_else(|thrown| match thrown.downcast() {
        Ok(error) => Err(*error),
        Err(_) => Err(Error::corrupt("its data is inconsistent")),
    })
}

/// Takes an error from a callback that cannot return one up to the nearest [`shielded`]. No panic
/// hook runs.
#[cfg(feature = "pdf")]
pub fn or_throw(outcome: Result<(), Error>) {
    if let Err(error) = outcome {
        panic::resume_unwind(Box::new(error));
    }
}

/// How many bytes a decompressor gives before its end or a fault, if that is within the limit.
#[cfg(any(feature = "pdf", feature = "svg"))]
pub fn unpacked_length(decompressor: impl Read, limits: super::Limits) -> Result<u64, LimitError> {
    let allowed = limits.max_bytes().saturating_add(1);
    let mut decompressor = decompressor.take(allowed);
    let (mut scratch, mut next_check) = (vec![0; 1 << 16], 1 << 24);
    while decompressor.read(&mut scratch).is_ok_and(|count| count > 0) {
        // Where memory is short, there is no need to count on to the limit.
        if allowed - decompressor.limit() > next_check {
            check_memory(next_check)?;
            next_check *= 2;
        }
    }
    let length = allowed - decompressor.limit();
    limits.check_bytes(length).map(|()| length)
}

/// Makes room for so many more items.
pub fn reserve<T>(items: &mut Vec<T>, more: u64) -> Result<(), LimitError> {
    let count = usize::try_from(more).unwrap_or(usize::MAX);
    items.try_reserve(count).map_err(|_| LimitError::Memory {
        bytes: more.saturating_mul(size_of::<T>() as u64),
    })
}

/// Checks that so many bytes are to be had, before code that would abort without them.
pub fn check_memory(bytes: u64) -> Result<(), LimitError> {
    let mut probe = Vec::<u8>::new();
    reserve(&mut probe, bytes)?;
    // An allocation that is never used may be optimised away.
    std::hint::black_box(&mut probe);
    Ok(())
}

pub fn zeroed<T: Clone + Default>(count: u64) -> Result<Vec<T>, LimitError> {
    let mut items = Vec::new();
    reserve(&mut items, count)?;
    items.resize(count as usize, T::default());
    Ok(items)
}

pub fn append(bytes: &mut Vec<u8>, more: &[u8]) -> Result<(), LimitError> {
    reserve(bytes, more.len() as u64)?;
    bytes.extend_from_slice(more);
    Ok(())
}

/// Moves up to `count` bytes from a reader, and tells whether it had that many. Memory is taken
/// as they arrive, so a length that a header only claims costs nothing.
pub fn read_up_to(reader: impl BufRead, count: u64, bytes: &mut Vec<u8>) -> Result<bool, Error> {
    let mut reader = Read::take(reader, count);
    loop {
        let arrived = reader.fill_buf()?;
        let length = arrived.len();
        if length == 0 {
            return Ok(reader.limit() == 0);
        }
        append(bytes, arrived)?;
        reader.consume(length);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::input::DataError;

    #[test]
    fn a_panic_becomes_an_error() {
        let outcome = shielded::<()>(|| panic!("index out of bounds"));
        assert!(matches!(outcome, Err(Error::Data(DataError::Corrupt(_)))));
    }

    #[test]
    fn memory_that_is_not_there_is_an_error() {
        let bytes = 1 << 60;
        assert_eq!(check_memory(bytes), Err(LimitError::Memory { bytes }));
    }
}
