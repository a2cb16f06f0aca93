//! Each kind of picture file, apart from TIFF.

use jpeg_encoder::{ColorType, SamplingFactor};
use qrmend::image::codecs::gif::GifEncoder;
use qrmend::image::{
    DynamicImage, Frame, GrayImage, ImageBuffer, ImageFormat, Luma, LumaA, RgbImage, imageops,
};

use crate::support::{Folder, Run, blank, coloured, encoded, picture, png, side_by_side};

const NAVY: [u8; 3] = [20, 30, 110];
const CREAM: [u8; 3] = [255, 245, 215];

/// A red and a green that are the same shade of grey.
const RED: [u8; 3] = [230, 60, 60];
const GREEN: [u8; 3] = [20, 167, 60];

fn decode(file: impl AsRef<[u8]>) -> Run {
    Folder::new().pipe("decode --json -", file)
}

fn jpeg(
    picture: &RgbImage,
    configure: impl FnOnce(&mut jpeg_encoder::Encoder<&mut Vec<u8>>),
) -> Vec<u8> {
    let mut file = Vec::new();
    let mut encoder = jpeg_encoder::Encoder::new(&mut file, 90);
    configure(&mut encoder);
    let (width, height) = (picture.width() as u16, picture.height() as u16);
    encoder
        .encode(picture, width, height, ColorType::Rgb)
        .unwrap();
    file
}

pub fn gif(frames: &[GrayImage]) -> Vec<u8> {
    let mut file = Vec::new();
    let frames = frames
        .iter()
        .map(|frame| Frame::new(DynamicImage::from(frame.clone()).into()));
    GifEncoder::new(&mut file).encode_frames(frames).unwrap();
    file
}

pub fn animated_png(frames: &[GrayImage]) -> Vec<u8> {
    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(&mut file, frames[0].width(), frames[0].height());
    encoder.set_animated(frames.len() as u32, 0).unwrap();
    let mut writer = encoder.write_header().unwrap();
    for frame in frames {
        writer.write_image_data(frame).unwrap();
    }
    writer.finish().unwrap();
    file
}

pub fn animated_webp(frames: &[GrayImage]) -> Vec<u8> {
    const ANIMATED: [u8; 4] = [2, 0, 0, 0];
    const FILE_HEADER: usize = 12;
    let chunk = |name: &[u8], parts: &[&[u8]]| {
        let body = parts.concat();
        [name, &(body.len() as u32).to_le_bytes(), &body].concat()
    };
    let sides = [frames[0].width(), frames[0].height()].map(|side| (side - 1).to_le_bytes());
    let size = [&sides[0][..3], &sides[1][..3]].concat();
    let mut chunks = [
        chunk(b"VP8X", &[&ANIMATED, &size]),
        chunk(b"ANIM", &[&[0; 6]]),
    ]
    .concat();
    for frame in frames {
        let still = encoded(frame.clone(), ImageFormat::WebP);
        chunks.extend(chunk(
            b"ANMF",
            &[&[0; 6], &size, &[100, 0, 0, 2], &still[FILE_HEADER..]],
        ));
    }
    chunk(b"RIFF", &[b"WEBP", &chunks])
}

#[test]
fn the_type_is_told_by_content() {
    use ImageFormat::{Bmp, Gif, Jpeg, Png, Pnm, Tiff, WebP};
    let folder = Folder::new();
    for format in [Png, Jpeg, WebP, Gif, Bmp, Tiff, Pnm] {
        folder.write(
            "misnamed.txt",
            encoded(coloured(&picture("hi"), NAVY, CREAM), format),
        );
        folder.run("decode misnamed.txt").prints("hi\n");
    }
    let bits = String::from_iter(
        picture("hi")
            .iter()
            .map(|&pixel| if pixel == 0 { "1 " } else { "0 " }),
    );
    assert_eq!(
        decode(format!("P1\n# typed\n116 116\n{bits}")).pages(),
        ["1 hi"]
    );
}

#[test]
fn jpeg_is_read_in_any_sampling_even_where_only_colour_shows_the_code() {
    use SamplingFactor::{F_1_1, F_1_2, F_2_1, F_2_2, F_4_1};
    let large = imageops::resize(&picture("hi"), 348, 348, imageops::Nearest);
    for (dark, light) in [(NAVY, CREAM), (RED, GREEN)] {
        for sampling in [F_1_1, F_2_1, F_1_2, F_2_2, F_4_1] {
            for progressive in [false, true] {
                let file = jpeg(&coloured(&large, dark, light), |encoder| {
                    encoder.set_sampling_factor(sampling);
                    encoder.set_progressive(progressive);
                });
                assert_eq!(
                    decode(file).pages(),
                    ["1 hi"],
                    "{dark:?} {sampling:?} {progressive}"
                );
            }
        }
    }
}

#[test]
fn jpeg_is_read_in_printing_inks() {
    let inks = Vec::from_iter(picture("hi").iter().flat_map(|&pixel| [0, 0, 0, !pixel]));
    for stored_as in [ColorType::Cmyk, ColorType::CmykAsYcck] {
        let mut file = Vec::new();
        let encoder = jpeg_encoder::Encoder::new(&mut file, 90);
        encoder.encode(&inks, 116, 116, stored_as).unwrap();
        assert_eq!(decode(file).json()[0]["symbols"][0]["inverted"], false);
    }
}

#[test]
fn corners_are_those_of_the_picture_as_displayed() {
    let upright = coloured(&side_by_side(&blank(), &picture("hi")), NAVY, CREAM);
    for (orientation, stored) in [
        (2, imageops::flip_horizontal(&upright)),
        (3, imageops::rotate180(&upright)),
        (6, imageops::rotate270(&upright)),
        (8, imageops::rotate90(&upright)),
    ] {
        let entry = [0x01, 0x12, 0, 3, 0, 0, 0, 1, 0, orientation, 0, 0];
        let exif = [&b"Exif\0\0MM\0\x2A\0\0\0\x08\0\x01"[..], &entry, &[0; 4]].concat();
        let file = jpeg(&stored, |encoder| encoder.add_app_segment(1, exif).unwrap());
        let symbol = &decode(file).json()[0]["symbols"][0];
        let top_left = [0, 1].map(|axis| symbol["corners"][0][axis].as_i64().unwrap());
        assert_eq!((top_left, &symbol["mirrored"]), ([132, 16], &false.into()));
    }
}

#[test]
fn ink_on_transparency_and_part_of_a_deep_range_are_read() {
    let code = picture("hi");
    for ink in [0, 255] {
        let sticker = ImageBuffer::from_fn(116, 116, |x, y| LumaA([ink, !code[(x, y)].0[0]]));
        assert_eq!(decode(png(sticker)).pages(), ["1 hi"]);
    }
    let deep = ImageBuffer::from_fn(116, 116, |x, y| {
        Luma([300 + u16::from(code[(x, y)].0[0] / 2)])
    });
    assert_eq!(decode(png(deep)).pages(), ["1 hi"]);
}

#[test]
fn every_frame_is_read_and_a_code_that_stays_is_reported_once() {
    let frames = [
        blank(),
        picture("a"),
        picture("a"),
        picture("b"),
        picture("a"),
    ];
    for animate in [gif, animated_png, animated_webp] {
        assert_eq!(decode(animate(&frames)).pages(), ["2 a", "4 b"]);
    }
}

#[test]
fn copies_within_a_frame_all_count() {
    let one = side_by_side(&picture("a"), &blank());
    let two = side_by_side(&picture("a"), &picture("a"));
    assert_eq!(
        decode(gif(&[one, two.clone(), two])).pages(),
        ["1 a", "2 a"]
    );
}
