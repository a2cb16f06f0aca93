//! Reads the modules off the picture.
//!
//! In: a pyramid and a mesh. Out: [`Samples`], and the soft grids that they give by themselves or
//! through the [`Equaliser`].

mod cells;
mod centres;
mod equaliser;
mod outlined;
mod samples;
#[cfg(test)]
mod tests;
mod thumbnail;

pub(crate) use cells::by_cell_shape;
pub(crate) use centres::at_centres;
pub(crate) use equaliser::Equaliser;
pub(crate) use samples::Samples;
pub(crate) use thumbnail::Thumbnail;
