//! The sizes within CCITT and JBIG2 data, which need not be those of their picture.

use hayro::hayro_syntax::object::{Array, Dict, Object, Stream};
use memchr::memmem;

use crate::input::{Error, LimitError, Limits, guard};

const PAGE_INFORMATION: u8 = 48;
const END_OF_STRIPE: u8 = 50;
/// Text, halftone, generic and refinement regions. Each begins with its size.
const REGIONS: [u8; 12] = [4, 6, 7, 20, 22, 23, 36, 38, 39, 40, 42, 43];
const UNKNOWN: u32 = u32::MAX;

/// A page is put together from regions that may overlap, up to so many times its pixels.
const OVERLAP: u64 = 4;

/// The parameters of each of a stream's filters.
fn parameters<'a>(dictionary: &Dict<'a>) -> Vec<Dict<'a>> {
    let of_key = |key: &[u8]| {
        let several = dictionary.get::<Array<'_>>(key);
        let several = several.iter().flat_map(Array::iter::<Object<'_>>);
        let several = several.filter_map(Object::into_dict);
        Vec::from_iter(several.chain(dictionary.get(key)))
    };
    [of_key(b"DP"), of_key(b"DecodeParms")].concat()
}

pub fn check_fax(dictionary: &Dict<'_>, limits: Limits) -> Result<(), Error> {
    let rows = dictionary
        .get(b"H")
        .or(dictionary.get(b"Height"))
        .unwrap_or(0);
    let columns = parameters(dictionary)
        .into_iter()
        .filter_map(|each| each.get::<u32>(b"Columns"));
    check(columns.max().unwrap_or(1728), rows, limits)
}

/// The streams of segments that a JBIG2 picture shares with others.
pub fn globals<'a>(dictionary: &Dict<'a>) -> Vec<Stream<'a>> {
    let parameters = parameters(dictionary).into_iter();
    parameters
        .filter_map(|each| each.get(b"JBIG2Globals"))
        .collect()
}

fn check(width: u32, height: u32, limits: Limits) -> Result<(), Error> {
    limits.check_pixels(width, height)?;
    Ok(guard::check_memory(
        2 * u64::from(width) * u64::from(height),
    )?)
}

pub fn check_jbig2(mut data: &[u8], limits: Limits) -> Result<(), Error> {
    let (mut page_width, mut in_regions) = (0, 0_u64);
    while let Some((kind, segment)) = take_segment(&mut data) {
        let [first, second] = [0, 4].map(|at| number(segment, at).unwrap_or(0));
        match kind {
            PAGE_INFORMATION => {
                page_width = first;
                check(first, if second == UNKNOWN { 0 } else { second }, limits)?;
            }
            END_OF_STRIPE => check(page_width, first, limits)?,
            _ if REGIONS.contains(&kind) => {
                check(first, second, limits)?;
                in_regions += u64::from(first) * u64::from(second);
                if in_regions / OVERLAP > limits.max_pixels() {
                    return Err(LimitError::TooIntricate.into());
                }
            }
            _ => {}
        }
    }
    Ok(())
}

fn number(bytes: &[u8], at: usize) -> Option<u32> {
    Some(u32::from_be_bytes(*bytes.get(at..)?.first_chunk()?))
}

/// The type and the data of the next segment, by clause 7.2 of ITU-T T.88.
fn take_segment<'a>(data: &mut &'a [u8]) -> Option<(u8, &'a [u8])> {
    let (own_number, flags) = (number(data, 0)?, *data.get(4)?);
    let (referred, count_bytes) = match data.get(5)? >> 5 {
        7 => {
            let count = (number(data, 5)? & 0x1FFF_FFFF) as usize;
            (count, 4 + (count + 1).div_ceil(8))
        }
        count => (count.into(), 1),
    };
    let bytes_a_reference = match own_number {
        ..=256 => 1,
        257..=65_536 => 2,
        _ => 4,
    };
    let page_bytes = if flags & 0x40 == 0 { 1 } else { 4 };
    let at = 5 + count_bytes + referred * bytes_a_reference + page_bytes;
    let (stated, rest) = (number(data, at)?, &data[at + 4..]);
    let length = match stated {
        // A generic region of unknown length ends with a marker and a count of rows.
        UNKNOWN => {
            let marker = if rest.get(17)? & 1 == 1 {
                [0, 0]
            } else {
                [0xFF, 0xAC]
            };
            memmem::find(&rest[18..], &marker).map_or(rest.len(), |end| 18 + end + 6)
        }
        stated => stated as usize,
    };
    let segment;
    (segment, *data) = rest.split_at(length.min(rest.len()));
    Some((flags & 0x3F, segment))
}
