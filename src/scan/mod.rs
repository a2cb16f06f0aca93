//! From pixels to soft grids, and on through `recover` to messages.

mod blind;
mod candidate;
mod claims;
mod equaliser;
mod finder;
mod fitting;
mod frame;
mod grey;
mod homography;
mod join;
mod kernels;
mod lattice;
mod ledger;
mod lone;
mod mesh;
mod outline;
mod phase;
mod pyramid;
mod report;
mod runs;
mod samples;
mod scanner;
mod search;
mod survey;
mod threshold;
mod tilt;
mod triples;

pub use frame::{Frame, FrameError};
pub use join::{JoinError, Joined, join};
use pyramid::Pyramid;
pub use report::{Found, Report, Unread};
use scanner::Settings;
pub use scanner::{Effort, Scanner};
