//! How a page's samples lie in the file.

use super::compression::Codec;
use super::{Tiff, tags};
use crate::input::ifd::Directory;
use crate::input::{Error, Limits};

/// Five channels of 32 bits. A file with more asks for memory that its pixels do not account for.
const MAX_BITS_A_PIXEL: u64 = 160;

/// Tiles may overhang the page, up to this many pixels or four times its own.
const OVERHANG: u64 = 1 << 24;

pub struct Layout {
    pub width: u32,
    pub height: u32,
    pub codec: Codec,
    /// The depth, channels and meaning of the samples as the codec gives them.
    pub bits: usize,
    pub channels: usize,
    pub photometric: u32,
    pub format: u32,
    /// Whether each channel has chunks of its own.
    pub is_planar: bool,
    pub predictor: u32,
    pub lowest_bit_first: bool,
    /// The size of a strip or a tile.
    pub chunk: (u32, u32),
    pub offsets: Vec<u64>,
    pub lengths: Vec<u64>,
}

impl Layout {
    pub fn read(file: &mut Tiff, directory: &Directory, limits: Limits) -> Result<Self, Error> {
        let codec = Codec::of(file, directory)?;
        let depths = file.numbers(directory, tags::BITS)?;
        let (offsets, lengths) = if directory.has(tags::TILE_OFFSETS) {
            (tags::TILE_OFFSETS, tags::TILE_LENGTHS)
        } else {
            (tags::STRIP_OFFSETS, tags::STRIP_LENGTHS)
        };
        let (offsets, lengths) = (
            file.numbers(directory, offsets)?,
            file.numbers(directory, lengths)?,
        );
        let mut number =
            |tag, default| Ok::<_, Error>(file.number(directory, tag)?.unwrap_or(default));

        let (width, height) = (number(tags::WIDTH, 0)?, number(tags::HEIGHT, 0)?);
        limits.check_pixels(width, height)?;
        let strip_rows =
            Some(number(tags::STRIP_ROWS, height)?).filter(|rows| (1..height).contains(rows));
        let chunk = (
            number(tags::TILE_WIDTH, width)?,
            number(tags::TILE_HEIGHT, strip_rows.unwrap_or(height))?,
        );
        let channels = number(tags::CHANNELS, 1)?;
        let bits = depths.first().copied().unwrap_or(1);
        let usual = match channels {
            3.. => tags::RGB,
            _ if bits == 1 => tags::WHITE_IS_ZERO,
            _ => tags::BLACK_IS_ZERO,
        };
        if [width, height, chunk.0, chunk.1, channels].contains(&0) || bits == 0 {
            return Err(Error::corrupt("a page has no size"));
        }
        if depths.iter().any(|&other| other != bits)
            || bits > 64
            || bits * u64::from(channels) > MAX_BITS_A_PIXEL
        {
            let depths = &depths[..depths.len().min(4)];
            return Err(Error::unsupported(format_args!(
                "TIFF with {channels} channels of {depths:?} bits"
            )));
        }
        let mut layout = Self {
            width,
            height,
            codec,
            bits: bits as usize,
            channels: channels as usize,
            photometric: number(tags::PHOTOMETRIC, usual)?,
            format: number(tags::SAMPLE_FORMAT, 1)?,
            is_planar: number(tags::PLANAR, 1)? == 2 && channels > 1,
            predictor: number(tags::PREDICTOR, 1)?,
            lowest_bit_first: number(tags::FILL_ORDER, 1)? == 2,
            chunk,
            offsets,
            lengths,
        };
        layout.check_overhang()?;
        layout.allow_for_codec();
        Ok(layout)
    }

    fn check_overhang(&self) -> Result<(), Error> {
        let covered = |side: u32, step: u32| u64::from(side).next_multiple_of(step.into());
        let pixels =
            covered(self.width, self.chunk.0).saturating_mul(covered(self.height, self.chunk.1));
        if pixels > OVERHANG.max(self.pixels().saturating_mul(4)) {
            return Err(Error::corrupt("its tiles are far larger than the page"));
        }
        Ok(())
    }

    /// The fax and JPEG codecs give whole bytes, and JPEG does its own colours.
    fn allow_for_codec(&mut self) {
        match self.codec {
            Codec::Fax { .. } => (self.bits, self.channels, self.is_planar) = (8, 1, false),
            Codec::Jpeg { .. } if self.is_planar => {}
            Codec::Jpeg { .. } if self.channels >= 3 => {
                (self.channels, self.photometric) = (3, tags::RGB)
            }
            Codec::Jpeg { .. } => self.channels = 1,
            Codec::Lzw | Codec::Deflate => return,
            Codec::None | Codec::PackBits => {}
        }
        self.predictor = 1;
        if let Codec::Jpeg { .. } = self.codec {
            (self.bits, self.lowest_bit_first) = (8, false);
        }
    }

    pub fn pixels(&self) -> u64 {
        u64::from(self.width) * u64::from(self.height)
    }

    pub fn channels_a_chunk(&self) -> usize {
        if self.is_planar { 1 } else { self.channels }
    }

    /// The bytes in a row of a chunk.
    pub fn row_bytes(&self) -> u64 {
        (u64::from(self.chunk.0) * (self.channels_a_chunk() * self.bits) as u64).div_ceil(8)
    }
}
