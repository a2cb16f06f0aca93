//! Bytes that are lent to C.

use std::mem::MaybeUninit;

/// They end in a NUL that their length leaves out, so that text is also a C string.
#[derive(Debug)]
pub(crate) struct Bytes(Vec<u8>);

impl Bytes {
    pub(crate) fn new(bytes: impl Into<Vec<u8>>) -> Self {
        let mut bytes = bytes.into();
        bytes.push(0);
        Self(bytes)
    }
}

/// Where the bytes start, or null. Their length is stored if there is a place for it.
pub(crate) fn lend(bytes: Option<&Bytes>, length: Option<&mut MaybeUninit<usize>>) -> *const u8 {
    if let Some(length) = length {
        length.write(bytes.map_or(0, |bytes| bytes.0.len() - 1));
    }
    bytes.map_or(std::ptr::null(), |bytes| bytes.0.as_ptr())
}
