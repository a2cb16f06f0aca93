//! Decides what to try, in which order, and when to stop.
//!
//! In: a picture and the caller's settings. Out: a report.
//!
//! A [`Scanner`] opens an [`Examination`] for each picture, which runs the `schedule` on each grey
//! view of it. Each file uses only those in its own group and above.

// What is asked for, and what may be spent.
mod budget;
mod context;
mod settings;
mod stop;

// Ways to work on one supposed symbol.
mod blurred;
mod candidate;
mod first_look;

// What has been read and attempted.
mod attempts;
mod read_areas;
mod state;

// The steps, and their order.
mod by_finders;
mod by_outlines;
mod schedule;

// The public face.
mod examination;
mod outlined;
mod scanner;

#[cfg(feature = "std")]
pub(crate) use examination::Examination;
pub use scanner::Scanner;
pub(crate) use settings::Settings;
pub use settings::{Effort, ParseEffortError};
pub use stop::Cancel;
