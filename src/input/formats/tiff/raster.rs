//! Gathers a page's samples from its strips or tiles.

use super::layout::Layout;
use super::{Tiff, codecs};
use crate::input::ifd::integer;
use crate::input::{Error, Warning, guard};

const DIFFERENCES: u32 = 2;
const FLOAT_DIFFERENCES: u32 = 3;

/// No codec makes a chunk more than this many times larger, headers aside.
const WORST_GROWTH: u64 = 4;
const HEADER_BYTES: u64 = 1 << 16;

#[derive(Default)]
pub struct Faults {
    /// The rows that lack some of their samples.
    rows_lost: u32,
    pub is_truncated: bool,
}

impl Faults {
    pub fn warning(self, rows: u32) -> Option<Warning> {
        let lost = self.rows_lost;
        (lost > 0 && !self.is_truncated).then_some(Warning::RowsLost { lost, rows })
    }
}

/// The first `kept` channels of each pixel, side by side. What is lost is zero.
pub fn gather<T: Copy + Default>(
    file: &mut Tiff,
    layout: &Layout,
    kept: usize,
    convert: impl Fn(u64) -> T,
) -> Result<(Vec<T>, Faults), Error> {
    let mut samples: Vec<T> = guard::zeroed(layout.pixels() * kept as u64)?;
    let (width, (chunk_width, chunk_height)) = (layout.width as usize, layout.chunk);
    let across = layout.width.div_ceil(chunk_width) as usize;
    let down = layout.height.div_ceil(chunk_height) as usize;
    let (planes, taken) = if layout.is_planar {
        (kept, 1)
    } else {
        (1, kept)
    };
    let (mut faults, mut first_error, mut any_row) = (Faults::default(), None, false);
    let mut values = Vec::new();
    guard::reserve(&mut values, u64::from(chunk_width) * layout.channels as u64)?;

    for (band, target) in samples
        .chunks_mut(chunk_height as usize * width * kept)
        .enumerate()
    {
        let rows = target.len() / (width * kept);
        let mut whole_rows = rows;
        for (plane, column) in
            (0..planes).flat_map(|plane| (0..across).map(move |column| (plane, column)))
        {
            let index = (plane * down + band) * across + column;
            let mut bytes = match chunk(file, layout, index, rows as u32, &mut faults) {
                Ok(bytes) => bytes,
                Err(error @ Error::Data(_)) => {
                    first_error.get_or_insert(error);
                    Vec::new()
                }
                Err(error) => return Err(error),
            };
            let stored_rows = bytes.chunks_exact_mut(layout.row_bytes() as usize);
            whole_rows = whole_rows.min(stored_rows.len());
            for (stored, row) in stored_rows.zip(target.chunks_exact_mut(width * kept)) {
                any_row = true;
                unpack_row(stored, layout, file.big_endian, &mut values);
                let row = &mut row[column * chunk_width as usize * kept..];
                if kept == taken && taken == layout.channels {
                    row.iter_mut()
                        .zip(&values)
                        .for_each(|(sample, &value)| *sample = convert(value));
                    continue;
                }
                for (pixel, values) in row
                    .chunks_exact_mut(kept)
                    .zip(values.chunks_exact(layout.channels_a_chunk()))
                {
                    for (sample, &value) in pixel[plane..].iter_mut().zip(&values[..taken]) {
                        *sample = convert(value);
                    }
                }
            }
        }
        faults.rows_lost += (rows - whole_rows) as u32;
    }
    if !any_row {
        let error =
            first_error.unwrap_or_else(|| Error::corrupt("none of its rows can be decoded"));
        return Err(error.or_truncated(faults.is_truncated));
    }
    faults.is_truncated &= faults.rows_lost > 0;
    Ok((samples, faults))
}

fn chunk(
    file: &mut Tiff,
    layout: &Layout,
    index: usize,
    rows: u32,
    faults: &mut Faults,
) -> Result<Vec<u8>, Error> {
    let missing = || Error::corrupt("it has too few strips or tiles");
    let offset = *layout.offsets.get(index).ok_or_else(missing)?;
    let there = file.length.saturating_sub(offset);
    let length = layout.lengths.get(index).copied().unwrap_or(there);
    faults.is_truncated |= length > there;
    let most = layout.row_bytes() * u64::from(layout.chunk.1) * WORST_GROWTH + HEADER_BYTES;
    let data = file.bytes_at(offset, length.min(there).min(most))?;
    codecs::unpack(data, layout, rows)
}

/// The samples of a row, as the bits that were stored for each.
fn unpack_row(row: &mut [u8], layout: &Layout, big_endian: bool, values: &mut Vec<u64>) {
    let (bits, channels) = (layout.bits, layout.channels_a_chunk());
    let count = layout.chunk.0 as usize * channels;
    values.clear();
    if layout.predictor == FLOAT_DIFFERENCES && bits % 8 == 0 {
        // The row holds the highest byte of every sample, then the next, each as a difference.
        for index in channels..row.len() {
            row[index] = row[index].wrapping_add(row[index - channels]);
        }
        let bytes = |index: usize| row[index..].iter().step_by(count);
        values.extend(
            (0..count)
                .map(|index| bytes(index).fold(0, |value, &byte| value << 8 | u64::from(byte))),
        );
    } else if bits == 8 {
        values.extend(row.iter().map(|&byte| u64::from(byte)));
    } else if bits % 8 == 0 {
        values.extend(
            row.chunks_exact(bits / 8)
                .map(|bytes| integer(bytes, big_endian)),
        );
    } else {
        let (mut bytes, mut held, mut count_held) = (row.iter(), 0_u128, 0);
        values.extend((0..count).map(|_| {
            while count_held < bits {
                held = held << 8 | u128::from(*bytes.next().unwrap_or(&0));
                count_held += 8;
            }
            count_held -= bits;
            (held >> count_held) as u64 & mask(bits)
        }));
    }
    if layout.predictor == DIFFERENCES {
        for index in channels..values.len() {
            values[index] = values[index].wrapping_add(values[index - channels]) & mask(bits);
        }
    }
}

pub fn mask(bits: usize) -> u64 {
    u64::MAX >> (64 - bits)
}
