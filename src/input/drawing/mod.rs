//! Pages that are drawn: what PDF and SVG share.
//!
//! In: all that is on a page, told to a [`Survey`], and a renderer. Out: its codes, or its picture.
//!
//! A renderer cannot be stopped, and knows nothing of codes. So the survey comes first. It weighs the
//! work (`load`), notes where to look closely (`details`), and keeps the pixels of a scan (`scan`).

// Some of it serves only one of the two formats.
#![cfg_attr(not(all(feature = "pdf", feature = "svg")), allow(dead_code))]

mod area;
mod details;
mod load;
mod omissions;
mod outline;
mod place;
mod scan;
mod search;
mod survey;
mod view;

pub use area::{Area, stretch};
pub use load::{Reach, Work};
pub use omissions::{Omissions, worth_telling};
pub use outline::Outline;
pub use place::{Place, Tiling};
pub use scan::{Layer, Plane};
pub use search::Drawing;
pub use survey::{Plan, Survey};
pub use view::{Resolution, View};
