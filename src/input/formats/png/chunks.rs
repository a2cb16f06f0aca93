//! Takes one PNG file off a stream, chunk by chunk, and mends what the decoder would refuse.

use crate::input::exif::{CENTIMETRES_AN_INCH, Display};
use crate::input::formats::signatures;
use crate::input::source::Source;
use crate::input::{Error, Limits, guard};

const MAKE_PIXELS: [&[u8; 4]; 7] = [
    b"IHDR", b"PLTE", b"tRNS", b"IDAT", b"acTL", b"fcTL", b"fdAT",
];

const CHECKSUM: [u8; 4] = [0; 4];
const ZLIB_HEADER: [u8; 2] = [0x78, 0x9C];
const METRES: u8 = 1;

/// The chunks that make the pixels, as a file of their own, and what the others say.
#[derive(Default)]
pub struct Chunks {
    pub bytes: Vec<u8>,
    pub display: Display,
    /// Whether the input ended before the end marker.
    pub is_cut: bool,
    /// Apple's variant has blue first, and no zlib wrapper round its data.
    pub is_apples: bool,
}

impl Chunks {
    pub fn take(source: &mut Source, limits: Limits) -> Result<Self, Error> {
        let mut png = Self::default();
        guard::read_up_to(&mut *source, signatures::PNG.len() as u64, &mut png.bytes)?;
        let (mut passed, mut resolution, mut has_data) = (0, None, false);
        loop {
            let start = png.bytes.len();
            let Some(&[a, b, c, d, ref name @ ..]) = source.peek(8)?.first_chunk::<8>() else {
                png.is_cut = true;
                guard::read_up_to(&mut *source, 8, &mut Vec::new())?;
                break;
            };
            let (length, name) = (u64::from(u32::from_be_bytes([a, b, c, d])), *name);
            if !name.iter().all(u8::is_ascii_alphabetic) {
                // Something else follows a file that was cut short, or the file is corrupt.
                png.is_cut = has_data;
                break;
            }
            if png.is_apples && &name == b"IDAT" && !has_data {
                png.push(b"IDAT", &ZLIB_HEADER);
                has_data = true;
                continue;
            }
            has_data |= &name == b"IDAT";
            let allowed = limits.max_bytes().saturating_sub(passed).saturating_add(1);
            png.is_cut =
                !guard::read_up_to(&mut *source, allowed.min(12 + length), &mut png.bytes)?;
            passed += (png.bytes.len() - start) as u64;
            limits.check_bytes(passed)?;

            let data = &png.bytes[start + 8..];
            let data = &data[..data.len().min(length as usize)];
            let word = |at: usize| Some(u32::from_be_bytes(*data.get(at..)?.first_chunk()?));
            match (&name, word(0), word(4)) {
                (b"IHDR", Some(width), Some(height)) => limits.check_pixels(width, height)?,
                (b"pHYs", Some(across), Some(down)) if data.get(8) == Some(&METRES) => {
                    let to_inches = |dots| dots as f32 * CENTIMETRES_AN_INCH / 100.0;
                    resolution = Some([across, down].map(to_inches));
                }
                (b"eXIf", ..) => png.display = Display::of_exif(data),
                (b"CgBI", ..) => png.is_apples = true,
                _ => {}
            }
            let arrived = data.len();
            if !MAKE_PIXELS.contains(&&name) {
                png.bytes.truncate(start);
            } else if png.is_cut {
                png.bytes[start..start + 4].copy_from_slice(&(arrived as u32).to_be_bytes());
                png.bytes.resize(start + 12 + arrived, 0);
            }
            if png.is_cut || &name == b"IEND" {
                break;
            }
        }
        if png.is_apples {
            png.push(b"IDAT", &CHECKSUM);
        }
        guard::append(&mut png.bytes, b"\0\0\0\0IEND\xAE\x42\x60\x82")?;
        png.display.resolution = resolution.or(png.display.resolution);
        Ok(png)
    }

    fn push(&mut self, name: &[u8; 4], data: &[u8]) {
        let length = (data.len() as u32).to_be_bytes();
        self.bytes.extend([&length, name, data, &CHECKSUM].concat());
    }
}
