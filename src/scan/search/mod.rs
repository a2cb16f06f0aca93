//! Decides what to try, in which order, and when to stop.
//!
//! In: a picture and the caller's settings. Out: a report.
//!
//! A [`Scanner`] opens an `Examination` for each picture, which runs the `schedule` on each grey
//! view of it. That turns proposals into `candidate`s and works on them while the `budget` lasts.

mod attempts;
mod blurred;
mod budget;
mod candidate;
mod examination;
mod first_look;
mod outlined;
mod read_areas;
mod scanner;
mod schedule;
mod settings;

pub(crate) use examination::Examination;
pub use scanner::Scanner;
pub use settings::{Cancel, Effort};
