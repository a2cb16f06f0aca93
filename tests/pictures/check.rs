//! Codes to photograph, and what is asked of the pictures.

use fastrand::Rng;
use qrmend::image::{DynamicImage, GrayImage};
use qrmend::{Code, Effort, Encoder, Found, Level, Scanner};

use crate::print::Print;

/// Pictures of each kind, each with its own message, pose and noise.
const TAKES: u64 = 3;

/// A code of this version, such as `7` or `M3`, so full that padding cannot help to read it.
pub fn full_code(version: &str, level: Level, rng: &mut Rng) -> Code {
    let encoder = Encoder::new().level(level).strict_version(true);
    let encoder = encoder.min_version(version.parse().unwrap());
    let digits = Vec::from_iter((0..7089).map(|_| rng.u8(b'0'..=b'9')));
    let lengths = Vec::from_iter(1..=digits.len());
    let fitting = lengths.partition_point(|&len| encoder.encode(&digits[..len]).is_ok());
    encoder.encode(&digits[..fitting]).unwrap()
}

pub fn scan(picture: impl Into<DynamicImage>) -> Vec<Found> {
    Scanner::new().scan(&picture.into())
}

#[track_caller]
pub fn assert_only<'a>(found: &'a [Found], code: &Code, case: &str) -> &'a Found {
    assert_eq!(found.len(), 1, "symbols read in {case}");
    assert!(found[0].code() == code, "another symbol was read in {case}");
    &found[0]
}

/// Pictures that were all read, for checking that this was no easy thing.
pub struct Reads(Vec<(GrayImage, Found)>);

/// Asserts that every take of a scene gives its code, module for module, and nothing else.
#[track_caller]
pub fn assert_read(
    version: &str,
    level: Level,
    scene: impl Fn(Print, &mut Rng) -> GrayImage,
) -> Reads {
    assert_read_at(Effort::Normal, version, level, scene)
}

#[track_caller]
pub fn assert_read_at(
    effort: Effort,
    version: &str,
    level: Level,
    scene: impl Fn(Print, &mut Rng) -> GrayImage,
) -> Reads {
    let mut reads = Vec::new();
    for seed in 0..TAKES {
        let rng = &mut Rng::with_seed(seed);
        let code = full_code(version, level, rng);
        let picture = scene(Print::of(&code), rng);
        let found = Scanner::new().effort(effort).scan_frame((&picture).into());
        let case = format!("version {version}, seed {seed}");
        reads.push((picture, assert_only(&found, &code, &case).clone()));
    }
    Reads(reads)
}

impl Reads {
    /// Asserts that a conventional reader fails on most of the pictures.
    #[track_caller]
    pub fn where_rqrr_fails(self) {
        let read = self.0.iter().filter(|(picture, _)| rqrr_reads(picture));
        assert!(2 * read.count() <= self.0.len(), "the scene is too easy");
    }

    /// Asserts that every picture lost more codewords than this.
    #[track_caller]
    pub fn restoring_over(self, codewords: usize) {
        for (_, found) in self.0 {
            let repairs = found.repairs();
            assert!(repairs.total() > codewords, "too easy: {repairs:?}");
        }
    }
}

fn rqrr_reads(picture: &GrayImage) -> bool {
    let (width, height) = (picture.width() as usize, picture.height() as usize);
    let pixel = |x, y| picture.as_raw()[y * width + x];
    let mut prepared = rqrr::PreparedImage::prepare_from_greyscale(width, height, pixel);
    let grids = prepared.detect_grids();
    grids.iter().any(|grid| grid.decode().is_ok())
}
