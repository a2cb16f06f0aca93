//! Unpacks one strip or tile. After a fault, what came before it is kept.

use std::io::Read;

use super::compression::Codec;
use super::fax;
use super::layout::Layout;
use crate::input::formats::jpeg;
use crate::input::{Error, guard};

/// Up to so many rows of a chunk.
pub fn unpack(mut data: Vec<u8>, layout: &Layout, rows: u32) -> Result<Vec<u8>, Error> {
    if layout.lowest_bit_first {
        data.iter_mut().for_each(|byte| *byte = byte.reverse_bits());
    }
    if let Codec::None = layout.codec {
        return Ok(data);
    }
    let mut bytes = guard::zeroed(layout.row_bytes() * u64::from(rows))?;
    let length = match &layout.codec {
        Codec::None | Codec::PackBits => pack_bits(&data, &mut bytes),
        Codec::Lzw => lzw(&data, &mut bytes),
        Codec::Deflate => deflate(&data, &mut bytes),
        &Codec::Fax {
            mode,
            has_line_ends,
        } => fax::decode(&data, mode, has_line_ends, layout.chunk.0, &mut bytes),
        Codec::Jpeg { tables } => jpeg(tables, data, layout, &mut bytes)?,
    };
    bytes.truncate(length);
    Ok(bytes)
}

fn pack_bits(mut data: &[u8], bytes: &mut [u8]) -> usize {
    let mut length = 0;
    while let [code, next, ..] = *data {
        let room = &mut bytes[length..];
        let (made, used) = match usize::from(code) {
            128 => (0, 1),
            literal @ ..128 => {
                let count = (literal + 1).min(data.len() - 1);
                let made = count.min(room.len());
                room[..made].copy_from_slice(&data[1..=made]);
                (made, 1 + count)
            }
            repeat => {
                let made = (257 - repeat).min(room.len());
                room[..made].fill(next);
                (made, 2)
            }
        };
        length += made;
        data = &data[used..];
    }
    length
}

fn lzw(mut data: &[u8], bytes: &mut [u8]) -> usize {
    use weezl::{BitOrder, LzwStatus, decode::Configuration};
    let configuration = match data {
        // Before TIFF 5, codes were packed as in GIF.
        [0, second, ..] if second & 1 == 1 => Configuration::new(BitOrder::Lsb, 8),
        _ => Configuration::with_tiff_size_switch(BitOrder::Msb, 8),
    };
    let mut decoder = configuration.with_yield_on_full_buffer(true).build();
    let (mut length, mut stalls) = (0, 0);
    // The decoder may pause once with a word in hand.
    while length < bytes.len() && stalls < 2 {
        let step = decoder.decode_bytes(data, &mut bytes[length..]);
        data = &data[step.consumed_in..];
        length += step.consumed_out;
        match step.status {
            Ok(LzwStatus::Done) | Err(_) => break,
            _ if step.consumed_in + step.consumed_out == 0 => stalls += 1,
            _ => stalls = 0,
        }
    }
    length
}

fn deflate(data: &[u8], bytes: &mut [u8]) -> usize {
    let mut decoder = flate2::bufread::ZlibDecoder::new(data);
    // A fault only shortens what is decoded.
    let _ = decoder.read_exact(bytes);
    decoder.total_out() as usize
}

fn jpeg(tables: &[u8], data: Vec<u8>, layout: &Layout, bytes: &mut [u8]) -> Result<usize, Error> {
    let file = match (tables.strip_suffix(b"\xFF\xD9"), data.get(2..)) {
        (Some(tables), Some(rest)) => [tables, rest].concat(),
        _ => data,
    };
    let (picture, loss) = jpeg::embedded(file, layout.chunk)?;
    if loss.is_some() {
        return Err(Error::corrupt("its JPEG data is corrupt"));
    }
    let (channels, width) = (layout.channels_a_chunk(), picture.width() as usize);
    let samples = match channels {
        1 => picture.into_luma8().into_raw(),
        _ => picture.into_rgb8().into_raw(),
    };
    let mut length = 0;
    let rows = bytes.chunks_exact_mut(layout.row_bytes() as usize);
    for (row, decoded) in rows.zip(samples.chunks_exact(width.max(1) * channels)) {
        let shared = row.len().min(decoded.len());
        row[..shared].copy_from_slice(&decoded[..shared]);
        length += row.len();
    }
    Ok(length)
}
