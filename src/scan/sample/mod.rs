//! Reads the modules off the picture.
//!
//! In: a pyramid and a mesh. Out: [`Samples`], and the soft grids that they give by themselves or
//! through the [`Equaliser`].

mod equaliser;
mod samples;

pub(crate) use equaliser::Equaliser;
pub(crate) use samples::Samples;
