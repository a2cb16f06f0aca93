//! Where the `--explain` picture goes.

use std::path::{Path, PathBuf};

use qrmend::image::{Rgb, RgbImage};
use qrmend::input::{self, DataError, Error};

use crate::cli::outcome::Stop;
use crate::cli::save::{self, Saver};
use crate::cli::streams;

pub struct Destination<'a> {
    path: &'a Path,
    saver: Saver,
}

impl<'a> Destination<'a> {
    /// Refuses a name that cannot be written, or that would cost the user a picture.
    pub fn new(path: &'a Path, inputs: &[PathBuf]) -> Result<Self, Stop> {
        if streams::is_standard(path) {
            return Err(Stop::trouble(
                "standard output carries the payload; give --explain a file name",
            ));
        }
        let saver = Saver::sparing_all(inputs);
        saver.check_png(path)?;
        if save::would_replace(path) && holds_another_picture(path) {
            return Err(Stop::trouble(format_args!(
                "cannot write {}: it is a picture that --explain did not draw; \
                 put a new name right after --explain",
                path.display()
            )));
        }
        Ok(Self { path, saver })
    }

    pub fn save(&self, explanation: &RgbImage) -> Result<(), Stop> {
        self.saver.save_png(self.path, explanation)
    }
}

fn holds_another_picture(path: &Path) -> bool {
    let page = match input::open(path) {
        Ok(mut pages) => pages.next().and_then(Result::ok),
        Err(Error::Data(DataError::Empty | DataError::Unrecognised)) => return false,
        Err(_) => None,
    };
    let picture = page.as_ref().and_then(|page| page.picture().ok());
    !picture.is_some_and(|picture| picture.as_rgb8().is_some_and(is_explanation))
}

/// An explanation has always been a page of one width, with white margins and a title in one ink.
fn is_explanation(picture: &RgbImage) -> bool {
    const WIDTH: u32 = 1200;
    const MARGIN: u32 = 32;
    const TITLE_ENDS: u32 = 88;
    const PAPER: Rgb<u8> = Rgb([255; 3]);
    const INK: Rgb<u8> = Rgb([28, 33, 42]);
    let pixels = || picture.enumerate_pixels();
    let in_margin = |x, y| y < MARGIN || !(MARGIN..WIDTH - MARGIN).contains(&x);
    picture.width() == WIDTH
        && pixels().all(|(x, y, &pixel)| pixel == PAPER || !in_margin(x, y))
        && pixels().any(|(_, y, &pixel)| y < TITLE_ENDS && pixel == INK)
}
