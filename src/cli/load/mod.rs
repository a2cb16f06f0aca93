//! Files to pictures: tells a file's type by its content and keeps it within the limits.

mod common;
mod error;
mod fax;
mod jpeg;
mod kind;
mod limits;
mod orientation;
mod palette;
mod shield;
mod source;
mod tiff;

use std::io::Read;
use std::path::Path;

use qrmend::image::{DynamicImage, ImageFormat};

pub use error::LoadError;
pub use jpeg::{Jpeg, View};
pub use limits::Limits;

use super::lines;
use kind::Kind;
use shield::shielded;
use source::Source;

/// The largest symbol, typed in UTF-16 with a space after each module, is an eighth of this.
const MAX_GRID_BYTES: u64 = 1_000_000;

/// What a file holds.
pub enum Content {
    /// The text of a typed grid.
    Grid(String),
    /// Kept apart because its brightness is much cheaper to decode than its colours.
    Jpeg(Jpeg),
    /// One picture, or the pages of a document.
    Pages(Pictures),
    /// The frames of an animation.
    Frames(Pictures),
}

/// Pictures as they are displayed, decoded one at a time.
pub type Pictures = Box<dyn Iterator<Item = Result<DynamicImage, LoadError>>>;

/// Opens a file, or standard input for `-`, and checks its headers against the limits.
pub fn open(path: &Path, limits: Limits) -> Result<Content, LoadError> {
    let source = Source::open(path)?;
    match kind::of(source.head())? {
        Kind::Grid => {
            let mut bytes = Vec::new();
            let mut stream = source.into_stream().take(MAX_GRID_BYTES + 1);
            if stream.read_to_end(&mut bytes)? as u64 > MAX_GRID_BYTES {
                return Err(LoadError::GridTooLong);
            }
            Ok(Content::Grid(lines::decode(&bytes)))
        }
        Kind::Picture(format) => {
            let file = source.into_seekable(limits)?;
            shielded(|| match format {
                ImageFormat::Jpeg => Jpeg::open(file, limits).map(Content::Jpeg),
                ImageFormat::Tiff => tiff::pages(file, limits).map(Content::Pages),
                _ => common::open(file, format, limits),
            })
        }
    }
}

/// Pictures from `next`, until it has no more or first fails.
fn pictures(
    mut next: impl FnMut() -> Result<Option<DynamicImage>, LoadError> + 'static,
) -> Pictures {
    let mut failed = false;
    Box::new(std::iter::from_fn(move || {
        if failed {
            return None;
        }
        let picture = shielded(&mut next);
        failed = picture.is_err();
        picture.transpose()
    }))
}
