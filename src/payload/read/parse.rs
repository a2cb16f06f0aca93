//! The strict parser for corrected data.

use super::content::{Fnc1, Payload};
use super::stream::{Item, Malformed, Stream, groups, unpack};
use crate::payload::grammar::{GROUP_SEPARATOR, Mode};
use crate::symbol::Version;

/// Reads the message in the first `bits` bits of `data`. What follows the terminator is ignored.
///
/// The terminator may be missing only where a whole segment is followed by nothing but pad
/// codewords. Anything else there may be more of the message.
pub(crate) fn parse(data: &[u8], bits: usize, version: Version) -> Result<Payload, Malformed> {
    // All zeros is a valid Reed–Solomon block, but even an empty message is followed by padding.
    if data.iter().all(|&codeword| codeword == 0) {
        return Err(Malformed);
    }
    let start = Stream::new(data, bits, version);
    read(start.clone(), |_| false).or_else(|_| read(start, Stream::is_at_pad_codewords))
}

/// Reads up to the terminator, or to the end of a segment at which `is_end` holds.
fn read<'a>(mut stream: Stream<'a>, is_end: fn(&Stream<'a>) -> bool) -> Result<Payload, Malformed> {
    let mut payload = Payload::default();
    payload.model1 = stream.grammar.lead_bits > 0;
    while let Some(item) = stream.next_item()? {
        match item {
            Item::Segment { mode, count } => {
                let mut bytes = Vec::with_capacity(count);
                for group in groups(mode, count) {
                    let value = stream.number(mode.data_bits(group))?;
                    unpack(mode, group, value, &mut bytes)?;
                }
                if mode == Mode::Alphanumeric && payload.fnc1.is_some() {
                    bytes = unescape_gs1(&bytes);
                }
                payload.push(&bytes, mode, payload.last_eci);
                if is_end(&stream) {
                    break;
                }
            }
            Item::Eci(number) => payload.last_eci = Some(number),
            Item::Append(_) if payload.part.is_some() => return Err(Malformed),
            Item::Append(part) => payload.part = Some(part),
            Item::Fnc1First => payload.fnc1 = Some(Fnc1::First),
            Item::Fnc1Second(application) => {
                if !payload.bytes().is_empty() {
                    return Err(Malformed);
                }
                let bytes = application_indicator(application)?;
                payload.fnc1 = Some(Fnc1::Second {
                    indicator_len: bytes.len(),
                });
                payload.push(&bytes, Mode::Byte, payload.last_eci);
            }
        }
    }
    Ok(payload)
}

/// Two digits or a letter, which readers pass on before the data.
fn application_indicator(value: u8) -> Result<Vec<u8>, Malformed> {
    match value.checked_sub(100) {
        None => Ok(vec![b'0' + value / 10, b'0' + value % 10]),
        Some(letter) if letter.is_ascii_alphabetic() => Ok(vec![letter]),
        Some(_) => Err(Malformed),
    }
}

/// Under FNC1, `%` stands for the separator and `%%` for itself.
fn unescape_gs1(escaped: &[u8]) -> Vec<u8> {
    let mut bytes = escaped.iter().copied().peekable();
    std::iter::from_fn(|| match bytes.next()? {
        b'%' => Some(bytes.next_if_eq(&b'%').unwrap_or(GROUP_SEPARATOR)),
        byte => Some(byte),
    })
    .collect()
}
