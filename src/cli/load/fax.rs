//! TIFF pages in the fax compressions, of which the `tiff` crate knows only part of group 4.

use std::io::{Read, Seek, SeekFrom};

use hayro_ccitt::{DecodeSettings, EncodingMode};
use qrmend::image::{GrayImage, Luma};
use tiff::decoder::{ChunkType, Decoder};
use tiff::tags::Tag;

use super::LoadError;

const MODIFIED_HUFFMAN: u16 = 2;
const GROUP_3: u16 = 3;
const GROUP_4: u16 = 4;

/// The tag whose lowest bit says that group 3 rows may refer to the row above.
const T4_OPTIONS: Tag = Tag::Unknown(292);
const LOWEST_BIT_FIRST: u16 = 2;
const BLACK_IS_ZERO: u16 = 1;

/// The current page, if it is strips of fax data.
pub fn page<R: Read + Seek>(tiff: &mut Decoder<R>) -> Result<Option<GrayImage>, LoadError> {
    let compression = tiff.find_tag_unsigned(Tag::Compression)?;
    let two_dimensional = tiff.find_tag_unsigned(T4_OPTIONS)?.unwrap_or(0u32) & 1 == 1;
    let encoding = match compression {
        _ if tiff.get_chunk_type() != ChunkType::Strip => return Ok(None),
        Some(GROUP_3) if two_dimensional => EncodingMode::Group3_2D,
        Some(GROUP_3 | MODIFIED_HUFFMAN) => EncodingMode::Group3_1D,
        Some(GROUP_4) => EncodingMode::Group4,
        _ => return Ok(None),
    };
    let reversed = tiff.find_tag_unsigned(Tag::FillOrder)? == Some(LOWEST_BIT_FIRST);
    let negative = tiff.find_tag_unsigned(Tag::PhotometricInterpretation)? == Some(BLACK_IS_ZERO);
    let offsets = tiff.get_tag_u64_vec(Tag::StripOffsets)?;
    let lengths = tiff.get_tag_u64_vec(Tag::StripByteCounts)?;
    let (width, height) = tiff.dimensions()?;
    let strip_rows = tiff.chunk_dimensions().1.clamp(1, height);

    let mut page = GrayImage::from_pixel(width, height, Luma([if negative { 0 } else { 255 }]));
    let strips = page.chunks_mut(width as usize * strip_rows as usize);
    for (strip, (offset, length)) in strips.zip(offsets.into_iter().zip(lengths)) {
        let mut data = Vec::new();
        tiff.inner().seek(SeekFrom::Start(offset))?;
        if (tiff.inner().take(length).read_to_end(&mut data)? as u64) < length {
            return Err(LoadError::Truncated);
        }
        if reversed {
            data.iter_mut().for_each(|byte| *byte = byte.reverse_bits());
        }
        let settings = DecodeSettings {
            columns: width,
            rows: (strip.len() / width as usize) as u32,
            end_of_block: true,
            end_of_line: compression == Some(GROUP_3),
            rows_are_byte_aligned: compression == Some(MODIFIED_HUFFMAN),
            encoding,
            // A noisy telephone line spoils rows, and the rest of the page is still of use.
            strict: false,
            cancel: None,
        };
        let mut rows = Rows(strip.chunks_exact_mut(width as usize));
        hayro_ccitt::decode(&data, &mut rows, &settings)
            .map_err(|error| LoadError::Corrupt(error.to_string()))?;
    }
    Ok(Some(page))
}

/// Blank rows, waiting for their ink.
struct Rows<'a>(std::slice::ChunksExactMut<'a, u8>);

impl hayro_ccitt::Decoder for Rows<'_> {
    fn push_row(&mut self, changes: &[u32]) {
        let Some(row) = self.0.next() else { return };
        for run in changes.chunks(2) {
            let end = run.get(1).map_or(row.len(), |&end| end as usize);
            for pixel in row.iter_mut().take(end).skip(run[0] as usize) {
                *pixel = !*pixel;
            }
        }
    }
}
