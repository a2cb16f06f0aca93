//! Decides what to try, where, and when to stop.
//!
//! In: a picture and the caller's settings. Out: a report.
//!
//! **What reads from a crop reads from the whole picture.** Detectors post sites on a board, methods
//! work on one site each, and nothing asks what has been read elsewhere. `order` has the two tables
//! and the loop. Each file uses only those in its own group and above.

// What may be spent.
mod meter;
mod policy;
mod ration;

// What is known of a picture so far.
mod board;
mod judge;
mod site;

// The attempts, and their order.
mod detectors;
mod filtered;
mod methods;
mod order;

// The views of one picture.
mod examination;

pub(crate) use examination::{Buffers, Examination};
pub(crate) use ration::Ration;
