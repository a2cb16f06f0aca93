//! HEIC.

use qrmend::image::{DynamicImage, GrayImage, Luma, imageops};
use qrmend::input::{Error, LimitError};

use crate::support::{assert_says, first, picture, top_left};

pub fn heic(picture: GrayImage) -> Vec<u8> {
    let colour = DynamicImage::from(picture).into_rgb8();
    heifer::encode_rgb8(
        colour.width(),
        colour.height(),
        &colour,
        &Default::default(),
    )
    .unwrap()
}

#[test]
fn a_code_is_read_across_tiles() {
    let mut photo = GrayImage::from_pixel(1100, 600, Luma([255]));
    imageops::replace(&mut photo, &picture("hi"), 460, 460);
    let file = heic(photo);
    assert!(file.windows(4).any(|name| name == b"grid"));
    assert_eq!(top_left(&first(file).unwrap()), [476.0; 2]);
}

#[test]
fn a_cut_or_huge_file_is_called_so() {
    let mut file = heic(picture("hi"));
    assert_says(&file[..file.len() - 100], "truncated");
    assert_says(&file[..100], "truncated");
    let size = file.windows(4).position(|name| name == b"ispe").unwrap() + 8;
    file[size..size + 8].copy_from_slice(&30_000_u32.to_be_bytes().repeat(2));
    assert!(matches!(
        first(file),
        Err(Error::Limit(LimitError::Pixels { needed: 900, .. }))
    ));
}
