//! Paper backups through the public API: pages are drawn at 300 dpi, spoilt, and scanned.

#![cfg(feature = "pdf")]

mod frozen;
mod losses;
mod printing;
mod sorting;
mod support;
