//! From pixels to soft grids, and on through `recover` to messages.

// Pixels.
mod frame;
mod grey;
mod kernels;
mod pyramid;

// Geometry.
mod fitting;
mod homography;
mod mesh;

// Finding finders.
mod finder;
mod probe;
mod runs;
mod survey;
mod threshold;

// Finding where the modules lie.
mod lattice;
mod phase;
mod tilt;

// Sampling the modules.
mod equaliser;
mod samples;

// Making candidates from three finders, one, or none.
mod blind;
mod candidate;
mod lone;
mod outline;
mod triples;

// Ordering the attempts.
mod claims;
mod ledger;
mod search;

// The public face.
mod join;
mod report;
mod scanner;

pub use frame::{Frame, FrameError};
pub use join::{JoinError, Joined, join};
use pyramid::Pyramid;
pub use report::{Found, Report, Unread};
use scanner::Settings;
pub use scanner::{Effort, Scanner};
