//! A folder of labelled pictures, and how a reader's answers are judged against it.
//!
//! Its `manifest.jsonl` has a line a picture:
//! `{"file": "a.jpg", "group": "glare", "codes": [{"text": "hi", "corners": [[0, 0], …]}]}`.
//! A code has `text` or `hex`, `corners`, or both, and may be `optional`.

use std::fs;
use std::ops::AddAssign;
use std::path::{Path, PathBuf};

use image::{DynamicImage, GrayImage, ImageDecoder, ImageReader, Luma};
use serde::Deserialize;

use crate::Result;

pub type Point = [f32; 2];

#[derive(Deserialize)]
pub struct Picture {
    file: PathBuf,
    pub group: String,
    codes: Vec<Label>,
}

#[derive(Deserialize)]
struct Label {
    text: Option<String>,
    hex: Option<String>,
    corners: Option<Vec<Point>>,
    #[serde(default)]
    optional: bool,
}

/// One symbol as a reader reports it.
pub struct Answer {
    pub text: Option<String>,
    pub bytes: Vec<u8>,
    pub corners: [Point; 4],
}

#[derive(Clone, Copy, Default)]
pub struct Tally {
    pub read: usize,
    pub wrong: usize,
    pub repeated: usize,
    /// Outside every outline: a phantom, or a code that the labels miss.
    pub unlabelled: usize,
}

impl AddAssign for Tally {
    fn add_assign(&mut self, other: Self) {
        self.read += other.read;
        self.wrong += other.wrong;
        self.repeated += other.repeated;
        self.unlabelled += other.unlabelled;
    }
}

/// The suite's pictures in these groups, or in all if none is named.
pub fn load(folder: &Path, groups: &[String]) -> Result<Vec<Picture>> {
    let path = folder.join("manifest.jsonl");
    let manifest = fs::read(&path).map_err(|error| format!("{}: {error}", path.display()))?;
    let mut pictures = Vec::new();
    for picture in serde_json::Deserializer::from_slice(&manifest).into_iter::<Picture>() {
        let picture = picture.map_err(|error| format!("{}: {error}", path.display()))?;
        if groups.is_empty() || groups.contains(&picture.group) {
            pictures.push(Picture {
                file: folder.join(&picture.file),
                ..picture
            });
        }
    }
    match groups
        .iter()
        .find(|&group| pictures.iter().all(|picture| picture.group != *group))
    {
        Some(group) => Err(format!("{} has no group {group}", path.display()).into()),
        None => Ok(pictures),
    }
}

impl Picture {
    /// The picture as displayed, in grey, on white where it is transparent.
    pub fn grey(&self) -> Result<GrayImage> {
        let open = || -> Result<DynamicImage> {
            let mut decoder = ImageReader::open(&self.file)?
                .with_guessed_format()?
                .into_decoder()?;
            let orientation = decoder.orientation()?;
            let mut image = DynamicImage::from_decoder(decoder)?;
            image.apply_orientation(orientation);
            Ok(image)
        };
        let image = open()
            .map_err(|error| format!("{}: {error}", self.file.display()))?
            .into_rgba8();
        Ok(GrayImage::from_fn(image.width(), image.height(), |x, y| {
            // JPEG's own luma weights, which give back the grey that the camera stored.
            let [red, green, blue, alpha] = image.get_pixel(x, y).0.map(u32::from);
            let luma = (299 * red + 587 * green + 114 * blue + 500) / 1000;
            Luma([(255 - (255 - luma) * alpha / 255) as u8])
        }))
    }

    /// How many codes there are to read.
    pub fn code_count(&self) -> usize {
        self.codes.iter().filter(|label| !label.optional).count()
    }

    /// Each label can be claimed once.
    pub fn judge(&self, answers: &[Answer]) -> Tally {
        let mut tally = Tally::default();
        let mut claimed = vec![false; self.codes.len()];
        for answer in answers {
            let here = (self.codes.iter().enumerate()).filter(|(_, label)| label.surrounds(answer));
            let agreeing = here.clone().filter(|(_, label)| label.agrees(answer));
            if let Some((index, label)) = agreeing.clone().find(|&(index, _)| !claimed[index]) {
                claimed[index] = true;
                tally.read += usize::from(!label.optional);
            } else if agreeing.count() > 0 {
                tally.repeated += 1;
            } else if here.count() == 0 && !self.codes.is_empty() {
                tally.unlabelled += 1;
            } else {
                tally.wrong += 1;
            }
        }
        tally
    }
}

impl Label {
    /// Whether the answer's centre lies on the same side of every edge of the outline, if any.
    fn surrounds(&self, answer: &Answer) -> bool {
        let Some(corners) = &self.corners else {
            return true;
        };
        let [x, y] = [0, 1].map(|axis| {
            answer
                .corners
                .iter()
                .map(|corner| corner[axis])
                .sum::<f32>()
                / 4.0
        });
        let edges = corners.iter().zip(corners.iter().cycle().skip(1));
        let to_the_right = edges
            .filter(|(a, b)| (b[0] - a[0]) * (y - a[1]) > (b[1] - a[1]) * (x - a[0]))
            .count();
        to_the_right == 0 || to_the_right == corners.len()
    }

    fn agrees(&self, answer: &Answer) -> bool {
        match &self.hex {
            Some(hex) => {
                *hex == String::from_iter(answer.bytes.iter().map(|byte| format!("{byte:02x}")))
            }
            None => self.text.is_none() || self.text == answer.text,
        }
    }
}
