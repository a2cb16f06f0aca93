//! Writes QR codes, and reads the ones that other readers give up on.

#![cfg_attr(not(feature = "std"), no_std)]

extern crate alloc;
