//! TIFF in tiles, planes and odd depths, and with faults. Each page is compared with its pixels.

use std::collections::BTreeMap;

use fax::{Color, VecWriter};
use qrmend::image::{GrayImage, ImageFormat, imageops};
use qrmend::input::{DataError, Error, Limits, Options, Warning};

use crate::support::{SIDE, assert_says, blank, encoded, first, picture, read, read_with, zlib};

const HEIGHT: u16 = 257;
const BITS: u16 = 258;
const COMPRESSION: u16 = 259;
const PHOTOMETRIC: u16 = 262;
const FILL_ORDER: u16 = 266;
const CHANNELS: u16 = 277;
const STRIP_ROWS: u16 = 278;
const PLANAR: u16 = 284;
const PREDICTOR: u16 = 317;
const TILE_WIDTH: u16 = 322;
const TILE_HEIGHT: u16 = 323;
const SAMPLE_FORMAT: u16 = 339;

const TILE: u32 = 48;

/// Its tags, and its strips or tiles.
pub type Page = (Vec<(u16, u32)>, Vec<Vec<u8>>);

/// A little-endian file, classic or BigTIFF, in which each page is its chunks and then its directory.
pub fn tiff(pages: &[Page], is_big: bool) -> Vec<u8> {
    let word = if is_big { 8 } else { 4 };
    let sized = |number: usize, size: usize| (number as u64).to_le_bytes()[..size].to_vec();
    let mut file = if is_big {
        b"II\x2B\0\x08\0\0\0".to_vec()
    } else {
        b"II\x2A\0".to_vec()
    };
    file.extend(sized(0, word));
    for (tags, chunks) in pages {
        let link = file.len() - word;
        let all = [(256, SIDE), (HEIGHT, SIDE)]
            .into_iter()
            .chain(tags.iter().copied());
        let mut tags = BTreeMap::from_iter(all.map(|(tag, value)| (tag, vec![value as usize])));
        let [offsets, lengths] = if tags.contains_key(&TILE_WIDTH) {
            [324, 325]
        } else {
            [273, 279]
        };
        for chunk in chunks {
            tags.entry(offsets).or_default().push(file.len());
            tags.entry(lengths).or_default().push(chunk.len());
            file.extend(chunk);
        }
        let mut directory = sized(tags.len(), if is_big { 8 } else { 2 });
        for (tag, values) in tags {
            let bytes = Vec::from_iter(values.iter().flat_map(|&value| sized(value, 4)));
            let mut value = bytes.clone();
            if bytes.len() > word {
                value = sized(file.len(), word);
                file.extend(bytes);
            }
            value.resize(word, 0);
            directory.extend(
                [
                    sized(tag.into(), 2),
                    sized(4, 2),
                    sized(values.len(), word),
                    value,
                ]
                .concat(),
            );
        }
        let start = sized(file.len(), word);
        file[link..link + word].copy_from_slice(&start);
        file.extend([directory, sized(0, word)].concat());
    }
    file
}

pub fn grey(picture: GrayImage) -> Page {
    (vec![(BITS, 8), (PHOTOMETRIC, 1)], vec![picture.into_raw()])
}

fn tiles(picture: &GrayImage) -> impl Iterator<Item = GrayImage> + Clone {
    (0..9).map(|index| {
        let mut tile = GrayImage::new(TILE, TILE);
        imageops::replace(
            &mut tile,
            picture,
            -(index % 3) * i64::from(TILE),
            -(index / 3) * i64::from(TILE),
        );
        tile
    })
}

/// The highest bits of each pixel, in rows padded to whole bytes.
fn packed(picture: &GrayImage, bits: usize) -> Vec<u8> {
    let rows = picture.chunks(picture.width() as usize).flat_map(|row| {
        let all = Vec::from_iter(
            row.iter()
                .flat_map(|level| (0..bits).map(move |bit| level >> (7 - bit % 8) & 1)),
        );
        Vec::from_iter(all.chunks(8).map(|byte| {
            (0..8)
                .map(|bit| byte.get(bit).unwrap_or(&0) << (7 - bit))
                .sum::<u8>()
        }))
    });
    rows.collect()
}

fn lzw(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = weezl::encode::Encoder::with_tiff_size_switch(weezl::BitOrder::Msb, 8);
    encoder.encode(bytes).unwrap()
}

fn pack_bits(bytes: &[u8]) -> Vec<u8> {
    let runs = bytes
        .chunk_by(|a, b| a == b)
        .flat_map(|run| run.chunks(128));
    runs.flat_map(|run| [1_u8.wrapping_sub(run.len() as u8), run[0]])
        .collect()
}

fn differences(row: &[u8]) -> Vec<u8> {
    let before = [0].iter().chain(row);
    row.iter()
        .zip(before)
        .map(|(byte, before)| byte.wrapping_sub(*before))
        .collect()
}

fn group_4(picture: &GrayImage) -> Vec<u8> {
    let mut encoder = fax::encoder::Encoder::new(VecWriter::new());
    for row in picture.chunks(picture.width() as usize) {
        let colours = row.iter().map(|&level| {
            if level == 0 {
                Color::Black
            } else {
                Color::White
            }
        });
        encoder
            .encode_line(colours, picture.width() as u16)
            .unwrap();
    }
    encoder.finish().unwrap().finish()
}

/// The picture of "hi" in many layouts.
pub fn layouts() -> Vec<Page> {
    let code = picture("hi");
    let tiled = |tags: &[(u16, u32)], chunks| {
        (
            [&[(TILE_WIDTH, TILE), (TILE_HEIGHT, TILE)], tags].concat(),
            chunks,
        )
    };
    let rows = || code.chunks(SIDE as usize);
    let float_rows = rows().flat_map(|row| {
        let planes = (0..4).flat_map(|byte| {
            row.iter()
                .map(move |&level| f32::from(level).to_be_bytes()[byte])
        });
        differences(&Vec::from_iter(planes))
    });
    let reversed = packed(&code, 1).into_iter().map(u8::reverse_bits);
    vec![
        tiled(
            &[(COMPRESSION, 5), (PHOTOMETRIC, 1)],
            tiles(&code).map(|tile| lzw(&packed(&tile, 1))).collect(),
        ),
        tiled(
            &[(COMPRESSION, 4)],
            tiles(&code).map(|tile| group_4(&tile)).collect(),
        ),
        tiled(
            &[(BITS, 8), (CHANNELS, 3), (PLANAR, 2), (COMPRESSION, 8)],
            tiles(&code)
                .cycle()
                .take(27)
                .map(|tile| zlib(&tile))
                .collect(),
        ),
        tiled(
            &[(BITS, 8), (COMPRESSION, 7)],
            tiles(&code)
                .map(|tile| encoded(tile, ImageFormat::Jpeg))
                .collect(),
        ),
        (
            vec![(PHOTOMETRIC, 1), (FILL_ORDER, 2)],
            vec![reversed.collect()],
        ),
        (vec![(BITS, 2)], vec![packed(&code, 2)]),
        (vec![(BITS, 12)], vec![packed(&code, 12)]),
        (
            vec![(BITS, 8), (COMPRESSION, 32773), (STRIP_ROWS, 50)],
            code.chunks(50 * SIDE as usize).map(pack_bits).collect(),
        ),
        (
            vec![(BITS, 8), (COMPRESSION, 5), (PREDICTOR, 2)],
            vec![lzw(&Vec::from_iter(rows().flat_map(differences)))],
        ),
        (
            vec![
                (BITS, 32),
                (SAMPLE_FORMAT, 3),
                (COMPRESSION, 8),
                (PREDICTOR, 3),
            ],
            vec![zlib(&Vec::from_iter(float_rows))],
        ),
        (
            vec![(BITS, 8), (SAMPLE_FORMAT, 2)],
            vec![code.iter().map(|level| level ^ 0x80).collect()],
        ),
        (
            vec![(BITS, 8), (CHANNELS, 3), (PHOTOMETRIC, 8)],
            vec![code.iter().flat_map(|&level| [level, 9, 9]).collect()],
        ),
    ]
}

#[test]
fn every_layout_gives_the_same_pixels() {
    for (page, is_big) in layouts()
        .into_iter()
        .flat_map(|page| [(page.clone(), false), (page, true)])
    {
        let tags = page.0.clone();
        let reading =
            first(tiff(&[page], is_big)).unwrap_or_else(|error| panic!("{tags:?}: {error}"));
        let decoded = reading.page().picture().unwrap().to_luma8();
        assert_eq!(decoded.dimensions(), (SIDE, SIDE));
        assert!(
            decoded
                .iter()
                .zip(picture("hi").iter())
                .all(|(a, b)| a.abs_diff(*b) < 100),
            "{tags:?}"
        );
        assert!(reading.page().warnings().is_empty(), "{tags:?}");
    }
}

#[test]
fn a_page_that_cannot_be_opened_does_not_hide_the_next() {
    let zstd = (vec![(COMPRESSION, 50000)], vec![vec![0]]);
    let huge = (vec![(HEIGHT, u32::MAX)], vec![vec![0]]);
    let said = read(tiff(&[zstd, huge, grey(picture("c"))], false));
    assert!(
        said[0].contains("Zstandard")
            && said[1].starts_with("page 2: the picture is 116×4294967295"),
        "{said:?}"
    );
    assert_eq!(said[2..], ["3 c"]);
}

#[test]
fn a_fax_keeps_the_rows_before_a_fault_and_says_what_it_lost() {
    let spoiled = |top: GrayImage| {
        let mut page = imageops::resize(&blank(), SIDE, 2 * SIDE, imageops::Nearest);
        imageops::replace(&mut page, &top, 0, 0);
        imageops::replace(&mut page, &picture("lost"), 0, SIDE.into());
        let mut data = group_4(&page);
        let fault = group_4(&top).len() + 4;
        data[fault..fault + 2].fill(0);
        first(tiff(
            &[(vec![(COMPRESSION, 4), (HEIGHT, 2 * SIDE)], vec![data])],
            false,
        ))
    };
    let reading = spoiled(picture("kept")).unwrap();
    assert_eq!(reading.report().found()[0].text(), Some("kept"));
    assert!(matches!(
        reading.page().warnings(),
        [Warning::RowsLost {
            lost: 80..=116,
            rows: 232,
            ..
        }]
    ));
    assert!(matches!(
        spoiled(blank()),
        Err(Error::Data(DataError::Incomplete(_)))
    ));
}

#[test]
fn the_picture_below_a_thumbnail_is_the_page() {
    let with_pointer = |offset| {
        let mut thumbnail = grey(blank());
        thumbnail.0.extend([(254, 1), (330, offset)]);
        thumbnail
    };
    let length = tiff(&[with_pointer(0)], false).len();
    let mut file = tiff(
        &[
            with_pointer(length as u32 + SIDE * SIDE),
            grey(picture("hi")),
        ],
        false,
    );
    file[length - 4..length].fill(0);
    assert_eq!(read(file), ["1 hi"]);
}

#[test]
fn the_limit_counts_the_selected_pages_and_a_loop_ends() {
    let mut file = tiff(&["a", "b", "c"].map(|text| grey(picture(text))), false);
    let end = file.len() - 4;
    file.copy_within(4..8, end);
    assert_eq!(read(&file[..]), ["1 a", "2 b", "3 c"]);
    let one = Options::new().limits(Limits::new().pages(1));
    assert!(read_with(&one, &file[..])[0].contains("limit of 1"));
    assert_eq!(
        read_with(&one.select([3].into_iter().collect()), file),
        ["3 c"]
    );
}

#[test]
fn tiles_that_dwarf_the_page_are_refused() {
    let page = (
        vec![(TILE_WIDTH, 1 << 30), (TILE_HEIGHT, 16)],
        vec![vec![0]],
    );
    assert_says(tiff(&[page], false), "far larger than the page");
}

#[test]
fn old_style_jpeg_is_read_whole_or_with_its_headers_apart() {
    const FIRST_CHUNK: u32 = 8;
    let file = encoded(picture("hi"), ImageFormat::Jpeg);
    let (headers, scan) = file.split_at(200);
    let old = vec![(BITS, 8), (COMPRESSION, 6)];
    let apart = [&old[..], &[(513, FIRST_CHUNK), (514, 200)]].concat();
    for page in [
        (old, vec![file.clone()]),
        (apart, vec![headers.to_vec(), scan.to_vec()]),
    ] {
        assert_eq!(read(tiff(&[page], false)), ["1 hi"]);
    }
}

#[test]
fn inks_may_have_an_alpha_channel() {
    let pixels = picture("hi").into_raw().into_iter();
    let pixels = pixels.flat_map(|grey| [0, 0, 0, 255, !grey]).collect();
    let tags = vec![(BITS, 8), (CHANNELS, 5), (PHOTOMETRIC, 5), (338, 2)];
    assert_eq!(read(tiff(&[(tags, vec![pixels])], false)), ["1 hi"]);
}
