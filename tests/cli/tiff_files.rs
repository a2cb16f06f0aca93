//! TIFF in its many layouts, written here tag by tag.

use fax::{BitWriter, Bits, Color, VecWriter};
use qrmend::image::GrayImage;

use crate::support::{Folder, blank, picture};

const SIDE: u32 = 116;
const SUBFILE_TYPE: u16 = 254;
const WIDTH: u16 = 256;
const HEIGHT: u16 = 257;
const BITS: u16 = 258;
const COMPRESSION: u16 = 259;
const INTERPRETATION: u16 = 262;
const FILL_ORDER: u16 = 266;
const STRIP_OFFSETS: u16 = 273;
const CHANNELS: u16 = 277;
const STRIP_LENGTHS: u16 = 279;
const T4_OPTIONS: u16 = 292;
const PALETTE: u16 = 320;
const SAMPLE_FORMAT: u16 = 339;

#[derive(Clone)]
pub struct Page {
    tags: Vec<(u16, Vec<u16>)>,
    strip: Vec<u8>,
}

impl Page {
    fn new(strip: impl IntoIterator<Item = u8>, tags: &[(u16, u16)]) -> Self {
        let size = [(WIDTH, SIDE as u16), (HEIGHT, SIDE as u16)];
        let tags = size
            .iter()
            .chain(tags)
            .map(|&(tag, value)| (tag, vec![value]));
        Self {
            tags: tags.collect(),
            strip: strip.into_iter().collect(),
        }
    }

    pub fn grey(picture: GrayImage) -> Self {
        Self::new(picture.into_raw(), &[(BITS, 8), (INTERPRETATION, 1)])
    }

    fn with(mut self, tag: u16, values: &[u16]) -> Self {
        self.tags.retain(|&(other, _)| other != tag);
        self.tags.push((tag, values.into()));
        self
    }

    pub fn claiming_side(self, side: u16) -> Self {
        self.with(WIDTH, &[side]).with(HEIGHT, &[side])
    }
}

/// A big-endian file in which each page is its strip, its long values, and its directory.
pub fn tiff(pages: &[Page]) -> Vec<u8> {
    const SHORT: u16 = 3;
    let mut file = b"MM\0\x2A\0\0\0\0".to_vec();
    for page in pages {
        let link = file.len() - 4;
        let page = page.clone().with(STRIP_OFFSETS, &[file.len() as u16]);
        let length = page.strip.len() as u16;
        let mut page = page.with(STRIP_LENGTHS, &[length]);
        page.tags.sort();
        file.extend(&page.strip);
        let mut directory = (page.tags.len() as u16).to_be_bytes().to_vec();
        for (tag, values) in &page.tags {
            directory.extend(
                [*tag, SHORT, 0, values.len() as u16]
                    .map(u16::to_be_bytes)
                    .concat(),
            );
            if let [value] = values[..] {
                directory.extend([value, 0].map(u16::to_be_bytes).concat());
            } else {
                directory.extend((file.len() as u32).to_be_bytes());
                file.extend(values.iter().flat_map(|value| value.to_be_bytes()));
            }
        }
        let start = file.len() as u32;
        file[link..link + 4].copy_from_slice(&start.to_be_bytes());
        file.extend(directory);
        file.extend([0; 4]);
    }
    file
}

fn group_4(picture: &GrayImage) -> Vec<u8> {
    let mut encoder = fax::encoder::Encoder::new(VecWriter::new());
    for row in picture.chunks(SIDE as usize) {
        let colours = row.iter().map(|&pixel| {
            if pixel == 0 {
                Color::Black
            } else {
                Color::White
            }
        });
        encoder.encode_line(colours, SIDE as u16).unwrap();
    }
    encoder.finish().unwrap().finish()
}

/// Rows of run lengths, each after `opening`, or else starting on a whole byte.
fn run_lengths(picture: &GrayImage, opening: Option<Bits>) -> Vec<u8> {
    let mut writer = VecWriter::new();
    for row in picture.chunks(SIDE as usize) {
        match opening {
            Some(bits) => writer.write(bits).unwrap(),
            None => writer.pad(),
        }
        for run in row.chunk_by(|a, b| a == b) {
            let code = if run[0] == 0 {
                fax::maps::black::encode
            } else {
                fax::maps::white::encode
            };
            let length = run.len() as u16;
            if length >= 64 {
                writer.write(code(64).unwrap()).unwrap();
            }
            writer.write(code(length % 64).unwrap()).unwrap();
        }
    }
    writer.finish()
}

#[track_caller]
fn assert_reads(page: Page) {
    let run = Folder::new().pipe("decode --json -", tiff(&[page]));
    assert_eq!(run.pages(), ["1 hi"], "{}", run.stderr);
    assert_eq!(run.json()[0]["symbols"][0]["inverted"], false);
}

#[test]
fn every_fax_compression_is_read_in_either_bit_order() {
    let code = picture("hi");
    let end_of_line = Bits { data: 1, len: 12 };
    let end_of_line_and_flag = Bits { data: 3, len: 13 };
    for (compression, options, strip) in [
        (2, 0, run_lengths(&code, None)),
        (3, 0, run_lengths(&code, Some(end_of_line))),
        (3, 1, run_lengths(&code, Some(end_of_line_and_flag))),
        (4, 0, group_4(&code)),
    ] {
        let tags = [
            (COMPRESSION, compression),
            (T4_OPTIONS, options),
            (INTERPRETATION, 0),
        ];
        let reversed = strip.iter().map(|byte| byte.reverse_bits());
        assert_reads(Page::new(reversed, &tags).with(FILL_ORDER, &[2]));
        assert_reads(Page::new(strip, &tags));
    }
}

#[test]
fn a_palette_is_applied() {
    let indices = picture("hi").into_raw().into_iter().step_by(2);
    let nibbles = indices.map(|pixel| if pixel == 0 { 0x99 } else { 0x22 });
    let mut palette = [0; 3 * 16];
    for channel in 0..3 {
        palette[channel * 16 + 2] = u16::MAX;
    }
    assert_reads(Page::new(nibbles, &[(BITS, 4), (INTERPRETATION, 3)]).with(PALETTE, &palette));
}

#[test]
fn other_depths_and_inks_are_read() {
    let pixels = || picture("hi").into_raw().into_iter();
    let deep = pixels().flat_map(|pixel| (u16::from(pixel) * 16).to_be_bytes());
    assert_reads(Page::new(deep, &[(BITS, 16), (INTERPRETATION, 1)]));
    let real = pixels().flat_map(|pixel| (f32::from(pixel) * 9.0 - 40.0).to_be_bytes());
    assert_reads(Page::new(
        real,
        &[(BITS, 32), (SAMPLE_FORMAT, 3), (INTERPRETATION, 1)],
    ));
    let inks = pixels().flat_map(|pixel| [0, 0, 0, !pixel]);
    assert_reads(Page::new(inks, &[(CHANNELS, 4), (INTERPRETATION, 5)]).with(BITS, &[8; 4]));
}

#[test]
fn every_page_is_read_with_its_repeats_but_not_its_thumbnail() {
    let thumbnail = Page::grey(picture("a")).with(SUBFILE_TYPE, &[1]);
    let [a, blank] = [picture("a"), blank()].map(Page::grey);
    let run = Folder::new().pipe("decode --json -", tiff(&[a.clone(), thumbnail, blank, a]));
    assert_eq!(run.pages(), ["1 a", "3 a"]);
}

#[test]
fn pages_before_a_fault_are_still_read() {
    let file = tiff(&[picture("a"), picture("b")].map(Page::grey));
    let run = Folder::new().pipe("decode -", &file[..file.len() - 500]);
    assert_eq!(run.says(2, "page 2: the file is truncated").text(), "a\n");
}

#[test]
fn a_tag_that_claims_billions_of_values_is_refused() {
    let mut file = tiff(&[Page::grey(blank())
        .with(INTERPRETATION, &[3])
        .with(PALETTE, &[0; 768])]);
    // The palette is the last entry, followed by its place in the file and the link to no page.
    let count = file.len() - 12;
    file[count..count + 4].fill(0xFF);
    Folder::new().pipe("decode -", file).says(2, "corrupt");
}
