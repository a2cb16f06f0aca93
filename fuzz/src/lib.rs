//! What the fuzz targets build their input from.

pub mod choice;
pub mod scene;
