//! JPEG files that are valid, or nearly so, and unusual.

use jpeg_encoder::{ColorType, Encoder, PixelDensity, SamplingFactor};
use qrmend::image::DynamicImage;
use qrmend::input::{DataError, Error, Warning};

use crate::support::{SIDE, assert_says, first, picture, read};

pub fn jpeg(text: &str, configure: impl FnOnce(&mut Encoder<&mut Vec<u8>>)) -> Vec<u8> {
    let mut file = Vec::new();
    let mut encoder = Encoder::new(&mut file, 90);
    encoder.set_sampling_factor(SamplingFactor::F_2_2);
    configure(&mut encoder);
    let colour = DynamicImage::from(picture(text)).into_rgb8();
    encoder
        .encode(&colour, SIDE as u16, SIDE as u16, ColorType::Rgb)
        .unwrap();
    file
}

fn markers(file: &[u8], marker: u8) -> Vec<usize> {
    (0..file.len() - 1)
        .filter(|&at| file[at..at + 2] == [0xFF, marker])
        .collect()
}

#[test]
fn a_scan_for_each_channel_is_read() {
    let file = jpeg("hi", |encoder| encoder.set_optimized_huffman_tables(true));
    assert_eq!(
        (markers(&file, 0xC0).len(), markers(&file, 0xDA).len()),
        (1, 3)
    );
    assert_eq!(read(file), ["1 hi"]);
}

#[test]
fn a_frame_of_video_needs_no_huffman_tables() {
    let mut file = jpeg("hi", |_| {});
    file.drain(markers(&file, 0xC4)[0]..markers(&file, 0xDA)[0]);
    assert_eq!(read(file), ["1 hi"]);
}

#[test]
fn the_height_may_come_after_the_pixels() {
    let mut file = jpeg("hi", |_| {});
    let (frame, end) = (markers(&file, 0xC0)[0], file.len() - 2);
    file[frame + 6] = 0;
    file.splice(end..end, [0xFF, 0xDC, 0, 4, 0, SIDE as u8]);
    assert_eq!(read(file), ["1 hi"]);
}

#[test]
fn a_missing_end_is_a_warning_only_while_the_pixels_are_whole() {
    for progressive in [false, true] {
        let file = jpeg("hi", |encoder| encoder.set_progressive(progressive));
        let cut = &file[..file.len() - 2];
        assert_eq!(read(cut), ["1 hi"]);
        assert_eq!(first(cut).unwrap().page().warnings(), [Warning::MissingEnd]);
        assert!(
            read(&file[..file.len() / 2])
                .last()
                .unwrap()
                .contains("truncated")
        );
    }
}

#[test]
fn pixels_that_were_not_decoded_are_not_called_empty() {
    let mut file = jpeg("hi", |_| {});
    let scan = markers(&file, 0xDA)[0];
    file[scan + 200..scan + 240].copy_from_slice(&[0xFF, 0].repeat(20));
    assert!(matches!(
        first(file),
        Err(Error::Data(DataError::Incomplete(_)))
    ));
}

#[test]
fn what_is_not_read_is_named() {
    let file = jpeg("hi", |_| {});
    for (offset, byte, words) in [(1, 0xC9, "arithmetic coding"), (4, 12, "12 bits")] {
        let mut file = file.clone();
        let frame = markers(&file, 0xC0)[0];
        file[frame + offset] = byte;
        assert_says(file, words);
    }
}

#[test]
fn a_photos_attachments_are_not_frames() {
    let photo = jpeg("photo", |encoder| {
        encoder.add_app_segment(2, b"MPF\0".into()).unwrap()
    });
    assert_eq!(
        read([photo, jpeg("gain map", |_| {})].concat()),
        ["1 photo"]
    );
}

#[test]
fn the_resolution_is_given_where_it_is_stated() {
    let dpi = |file: Vec<u8>| first(file).unwrap().page().dpi();
    assert_eq!(
        dpi(jpeg("hi", |encoder| encoder.set_density(PixelDensity::dpi(200)))),
        Some(200.0)
    );
    assert_eq!(dpi(jpeg("hi", |_| {})), None);
}
