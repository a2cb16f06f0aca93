//! JPEG 2000.

use qrmend::Encoder;
use qrmend::image::GrayImage;
use qrmend::input::{Error, LimitError, Limits, Options};

use crate::support::{first, first_with, read};

fn modules() -> GrayImage {
    Encoder::new().encode("hi").unwrap().to_image(1)
}

/// One bit a pixel and a tile for each, so that there are only two packets and no coder is needed.
pub fn codestream() -> Vec<u8> {
    const WHITE: &[u8] = &[0];
    const BLACK: &[u8] = &[0xE1, 0x07];
    let (picture, mut file) = (modules(), b"\xFF\x4F\xFF\x51\0\x29\0\0".to_vec());
    let sizes = [picture.width(), picture.height(), 0, 0, 1, 1, 0, 0];
    file.extend(sizes.map(u32::to_be_bytes).concat());
    file.extend(b"\0\x01\0\x01\x01");
    file.extend(b"\xFF\x52\0\x0C\0\0\0\x01\0\0\x04\x04\0\x01");
    file.extend(b"\xFF\x5C\0\x04\x20\x08");
    for (tile, &grey) in (0_u16..).zip(picture.iter()) {
        let packet = if grey == 0 { BLACK } else { WHITE };
        file.extend(b"\xFF\x90\0\x0A");
        file.extend(tile.to_be_bytes());
        file.extend((14 + packet.len() as u32).to_be_bytes());
        file.extend([b"\0\x01\xFF\x93", packet].concat());
    }
    [&file[..], b"\xFF\xD9"].concat()
}

fn jp2(codestream: &[u8]) -> Vec<u8> {
    let boxed =
        |name: &[u8], data: &[u8]| [&(8 + data.len() as u32).to_be_bytes(), name, data].concat();
    let side = modules().width().to_be_bytes();
    let header = [
        boxed(b"ihdr", &[&side[..], &side, b"\0\x01\0\x07\0\0"].concat()),
        boxed(b"colr", b"\x01\0\0\0\0\0\x11"),
    ];
    [
        boxed(b"jP  ", b"\r\n\x87\n"),
        boxed(b"ftyp", b"jp2 \0\0\0\0jp2 "),
        boxed(b"jp2h", &header.concat()),
        boxed(b"jp2c", codestream),
    ]
    .concat()
}

#[test]
fn a_file_and_a_bare_codestream_give_their_pixels() {
    for file in [jp2(&codestream()), codestream()] {
        let reading = first(&file[..]).unwrap();
        assert_eq!(reading.page().picture().unwrap().to_luma8(), modules());
        assert_eq!(read(&file[..]), ["1 hi"]);
        let said = read(&file[..file.len() / 2]);
        assert!(said.last().unwrap().contains("truncated"), "{said:?}");
    }
}

#[test]
fn the_size_is_checked_first() {
    let none = Options::new().limits(Limits::new().megapixels(0));
    assert!(matches!(
        first_with(&none, codestream()),
        Err(Error::Limit(LimitError::Pixels { width: 29, .. }))
    ));
}
