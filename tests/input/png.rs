//! PNG files that are valid, or nearly so, and unusual.

use std::io::Write;

use qrmend::image::{ImageFormat, imageops};
use qrmend::input::Warning;

use crate::support::{SIDE, assert_says, blank, encoded, exif, first, picture, read, top_left};

const END: usize = 12;

fn chunk(name: &[u8; 4], data: &[u8]) -> Vec<u8> {
    let mut crc = flate2::Crc::new();
    crc.update(&[name, data].concat());
    [
        &(data.len() as u32).to_be_bytes(),
        name,
        data,
        &crc.sum().to_be_bytes(),
    ]
    .concat()
}

fn with_late_chunk(file: &[u8], name: &[u8; 4], data: &[u8]) -> Vec<u8> {
    let (body, end) = file.split_at(file.len() - END);
    [body, &chunk(name, data), end].concat()
}

/// Sixteen bits deep, with a first picture that is no part of the animation.
pub fn animated() -> Vec<u8> {
    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(&mut file, SIDE, SIDE);
    encoder.set_depth(png::BitDepth::Sixteen);
    encoder.set_animated(2, 0).unwrap();
    encoder.set_sep_def_img(true).unwrap();
    let mut writer = encoder.write_header().unwrap();
    for frame in [picture("still"), blank(), picture("moving")] {
        writer
            .write_image_data(&Vec::from_iter(frame.iter().flat_map(|&level| [level; 2])))
            .unwrap();
    }
    writer.finish().unwrap();
    file
}

#[test]
fn the_still_picture_of_an_animation_is_read_too() {
    assert_eq!(read(animated()), ["1 still", "3 moving"]);
}

#[test]
fn a_missing_end_is_a_warning_only_while_the_pixels_are_whole() {
    let file = encoded(picture("hi"), ImageFormat::Png);
    for missing in [1, 7, END, END + 4] {
        let cut = &file[..file.len() - missing];
        assert_eq!(read(cut), ["1 hi"], "{missing}");
        assert_eq!(first(cut).unwrap().page().warnings(), [Warning::MissingEnd]);
    }
    assert_says(&file[..file.len() / 2], "truncated");
}

#[test]
fn orientation_and_resolution_count_after_the_pixels_too() {
    let stored = encoded(imageops::rotate270(&picture("hi")), ImageFormat::Png);
    let dots_a_metre = [&3937_u32.to_be_bytes()[..], &11811_u32.to_be_bytes(), &[1]].concat();
    let file = with_late_chunk(
        &with_late_chunk(&stored, b"eXIf", &exif(6)),
        b"pHYs",
        &dots_a_metre,
    );
    let reading = first(file).unwrap();
    assert_eq!(top_left(&reading), [16.0; 2]);
    assert_eq!(reading.page().dpi().map(f32::round), Some(300.0));
    assert_eq!(first(stored).unwrap().page().dpi(), None);
}

#[test]
fn apples_variant_is_read_in_its_own_colours() {
    let mut data = flate2::write::DeflateEncoder::new(Vec::new(), flate2::Compression::fast());
    for row in picture("hi").chunks(SIDE as usize) {
        let blue_first = row.iter().flat_map(|&level| [200, level, level, 255]);
        data.write_all(&Vec::from_iter([0].into_iter().chain(blue_first)))
            .unwrap();
    }
    let header = [
        &SIDE.to_be_bytes()[..],
        &SIDE.to_be_bytes(),
        &[8, 6, 0, 0, 0],
    ]
    .concat();
    let chunks = [
        chunk(b"CgBI", &[0x50, 0, 0x20, 2]),
        chunk(b"IHDR", &header),
        chunk(b"IDAT", &data.finish().unwrap()),
        chunk(b"IEND", &[]),
    ];
    let reading = first([&b"\x89PNG\r\n\x1a\n"[..], &chunks.concat()].concat()).unwrap();
    assert_eq!(reading.report().found()[0].text(), Some("hi"));
    assert_eq!(
        reading.page().picture().unwrap().as_bytes()[..4],
        [255, 255, 200, 255]
    );
}

#[test]
fn a_code_on_clear_is_read_whatever_else_is_drawn() {
    use qrmend::image::{ImageFormat, Rgba, RgbaImage, imageops};
    use qrmend::{Encoder, Logo, Style};

    let on_clear = |ink: u8| {
        Style::new()
            .foreground([ink, ink, ink, 255])
            .background([0; 4])
    };
    let drawn = |text: &str, style: Style| {
        let code = Encoder::new().encode_for(text, &style).unwrap();
        code.to_png(&style).unwrap()
    };
    let plain = |side, colour| RgbaImage::from_pixel(side, side, Rgba(colour));
    let logo = Logo::new(&plain(9, [120, 0, 0, 255]).into()).unwrap();
    assert_eq!(
        read(drawn("hi", on_clear(255).logo(logo.size(35)))),
        ["1 hi"]
    );

    let mut page = RgbaImage::new(600, 900);
    imageops::replace(&mut page, &plain(580, [240, 235, 230, 255]), 10, 10);
    for (text, ink, left) in [("black", 0, 0), ("white", 255, 300)] {
        let code = qrmend::image::load_from_memory(&drawn(text, on_clear(ink))).unwrap();
        imageops::replace(&mut page, &code.into_rgba8(), left, 640);
    }
    let file = crate::support::encoded(page, ImageFormat::Png);
    assert_eq!(read(file), ["1 black", "1 white"]);
}
