//! Takes one JPEG file off a stream, segment by segment, and mends what the decoders would refuse.

use std::io::BufRead;

use crate::input::exif::{CENTIMETRES_AN_INCH, Display};
use crate::input::source::Source;
use crate::input::{Error, Limits, guard};

pub const END_OF_IMAGE: [u8; 2] = [0xFF, EOI];

const DHT: u8 = 0xC4;
const DAC: u8 = 0xCC;
const SOI: u8 = 0xD8;
const EOI: u8 = 0xD9;
const SOS: u8 = 0xDA;
const DQT: u8 = 0xDB;
const DNL: u8 = 0xDC;
const DRI: u8 = 0xDD;
const APP0: u8 = 0xE0;
const APP1: u8 = 0xE1;
const APP2: u8 = 0xE2;
const ADOBE: u8 = 0xEE;
const COM: u8 = 0xFE;

/// Tells a decoder that this is a frame of video, which leaves out the standard Huffman tables.
const MOTION_JPEG: &[u8] = b"\xFF\xE0\0\x08AVI1\0\0";

/// Where a frame header's list of channels starts, at three bytes each.
pub const CHANNELS_IN_FRAME: usize = 10;

/// The segments that make the pixels, as a file of their own, and what the others say.
#[derive(Default)]
pub struct Segments {
    pub bytes: Vec<u8>,
    pub display: Display,
    /// Where the frame header is.
    frame: Option<usize>,
    pub scans: usize,
    has_tables: bool,
    density: Option<[f32; 2]>,
    /// Whether the input ended before the end marker.
    pub is_cut: bool,
    /// Whether junk was taken out, or tables or the height put in.
    pub is_mended: bool,
    /// Whether the pictures after this one are its own previews, depth maps or gain maps.
    pub has_attachments: bool,
}

/// What the frame header says.
pub struct Frame<'a> {
    pub place: usize,
    /// The marker, which names the kind of coding.
    pub coding: u8,
    pub bits: u8,
    pub size: (u32, u32),
    /// Each channel's name, sampling and table.
    pub channels: &'a [[u8; 3]],
}

impl Segments {
    pub fn take(source: &mut Source, limits: Limits) -> Result<Self, Error> {
        let mut jpeg = Self::default();
        guard::read_up_to(&mut *source, 2, &mut jpeg.bytes)?;
        let (mut passed, mut in_scan) = (0, false);
        jpeg.is_cut = loop {
            limits.check_bytes(passed)?;
            // The next frame of a stream may start before this one has ended.
            if source.peek(2)?.starts_with(&[0xFF, SOI]) && source.peek(3)?.get(2) == Some(&0xFF) {
                break true;
            }
            let head = source.peek(2)?;
            let length = match *head {
                [] => break true,
                [0xFF, EOI, ..] => {
                    source.consume(2);
                    break false;
                }
                [0xFF, marker, ..] if jpeg.starts_segment(marker) => {
                    in_scan = marker == SOS;
                    match jpeg.take_segment(source, marker, limits)? {
                        Some(length) => length,
                        None => break true,
                    }
                }
                [_, ref rest @ ..] => {
                    let length = 1 + memchr::memchr(0xFF, rest).unwrap_or(rest.len());
                    // Outside a scan, what lies between segments is junk.
                    if in_scan {
                        guard::append(&mut jpeg.bytes, &head[..length])?;
                    }
                    jpeg.is_mended |= !in_scan;
                    source.consume(length);
                    length
                }
            };
            passed += length as u64;
        };
        jpeg.finish()?;
        Ok(jpeg)
    }

    /// Once the scans have begun, a marker that does not belong among them is corrupt data.
    fn starts_segment(&self, marker: u8) -> bool {
        match marker {
            DHT | DAC | SOS | DQT | DNL | DRI | APP0..=0xEF | COM => true,
            0xC0..=0xCF | 0xDE | 0xF7 => self.scans == 0,
            _ => false,
        }
    }

    /// Takes a segment and gives its length, unless the input ends within it.
    fn take_segment(
        &mut self,
        source: &mut Source,
        marker: u8,
        limits: Limits,
    ) -> Result<Option<usize>, Error> {
        let start = self.bytes.len();
        let length = match *source.peek(4)? {
            [_, _, high, low, ..] => 2 + usize::from(u16::from_be_bytes([high, low])).max(2),
            _ => 4,
        };
        if !guard::read_up_to(source, length as u64, &mut self.bytes)? {
            self.bytes.truncate(start);
            return Ok(None);
        }
        let data = &self.bytes[start + 4..];
        match (marker, data) {
            (
                APP0,
                &[
                    b'J',
                    b'F',
                    b'I',
                    b'F',
                    0,
                    _,
                    _,
                    unit @ (1 | 2),
                    a,
                    b,
                    c,
                    d,
                    ..,
                ],
            ) => {
                let units_an_inch = if unit == 1 { 1.0 } else { CENTIMETRES_AN_INCH };
                let dots = [[a, b], [c, d]].map(u16::from_be_bytes);
                self.density = Some(dots.map(|dots| f32::from(dots) * units_an_inch));
            }
            (APP1, _) if data.starts_with(b"Exif\0\0") => self.display = Display::of_exif(data),
            (APP2, _) => self.has_attachments |= data.starts_with(b"MPF\0"),
            (DHT, _) => self.has_tables = true,
            (SOS, _) => self.scans += 1,
            // Some scanners learn the height only at the end of the page.
            (DNL, &[high, low]) => {
                if let Some(place) = self
                    .frame()
                    .filter(|frame| frame.size.1 == 0)
                    .map(|frame| frame.place)
                {
                    self.bytes[place + 5..place + 7].copy_from_slice(&[high, low]);
                    self.is_mended = true;
                }
            }
            (DQT | DRI | DAC | DNL | APP0..=0xEF | COM, _) => {}
            _ => self.frame = self.frame.or(Some(start)),
        }
        if let Some(Frame { size, .. }) = self.frame() {
            limits.check_pixels(size.0, size.1)?;
        }
        if matches!(marker, DNL | APP1..=0xEF | COM) && marker != ADOBE {
            self.bytes.truncate(start);
        }
        Ok(Some(length))
    }

    fn finish(&mut self) -> Result<(), Error> {
        guard::reserve(&mut self.bytes, MOTION_JPEG.len() as u64 + 2)?;
        if !self.has_tables {
            self.is_mended = true;
            self.bytes.splice(2..2, MOTION_JPEG.iter().copied());
            self.frame = self.frame.map(|place| place + MOTION_JPEG.len());
        }
        self.bytes.extend(END_OF_IMAGE);
        self.display.resolution = self.density.or(self.display.resolution);
        Ok(())
    }

    pub fn frame(&self) -> Option<Frame<'_>> {
        let place = self.frame?;
        let (header, rest) = self.bytes[place..].split_first_chunk::<CHANNELS_IN_FRAME>()?;
        let [_, coding, _, length, bits, a, b, c, d, count] = *header;
        let [width, height] = [[c, d], [a, b]].map(|side| u16::from_be_bytes(side).into());
        let channels = rest.as_chunks().0.get(..count.into())?;
        (usize::from(length) + 2 >= CHANNELS_IN_FRAME + 3 * channels.len()).then_some(Frame {
            place,
            coding,
            bits,
            size: (width, height),
            channels,
        })
    }
}
