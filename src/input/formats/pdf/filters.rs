//! The filters of PDF streams, as readers that can be measured without being stored.

use std::io::Read;

use flate2::bufread::{DeflateDecoder, ZlibDecoder};
use hayro::hayro_syntax::object::{Array, Dict, Name};

#[derive(Clone, Copy, PartialEq)]
pub enum Filter {
    AsciiHex,
    Ascii85,
    Lzw,
    Flate,
    RunLength,
    Jpeg,
    Jpeg2000,
    Fax,
    Jbig2,
}

impl Filter {
    /// A stream's filters, in the order in which they are undone.
    pub fn all_of(dictionary: &Dict<'_>) -> Vec<Self> {
        let keys = [&b"F"[..], b"Filter"];
        let names = match keys.iter().find_map(|key| dictionary.get::<Name<'_>>(key)) {
            Some(name) => vec![name],
            None => {
                let list = keys.iter().find_map(|key| dictionary.get::<Array<'_>>(key));
                list.iter().flat_map(Array::iter).collect()
            }
        };
        names.iter().filter_map(|name| Self::named(name)).collect()
    }

    fn named(name: &[u8]) -> Option<Self> {
        Some(match name {
            b"ASCIIHexDecode" | b"AHx" => Self::AsciiHex,
            b"ASCII85Decode" | b"A85" => Self::Ascii85,
            b"LZWDecode" | b"LZW" => Self::Lzw,
            b"FlateDecode" | b"Fl" => Self::Flate,
            b"RunLengthDecode" | b"RL" => Self::RunLength,
            b"DCTDecode" | b"DCT" => Self::Jpeg,
            b"JPXDecode" => Self::Jpeg2000,
            b"CCITTFaxDecode" | b"CCF" => Self::Fax,
            b"JBIG2Decode" => Self::Jbig2,
            _ => return None,
        })
    }
}

/// `None` for the filters of pictures, whose size is limited by their pixels.
pub fn unpacker<'a>(filter: Filter, data: &'a [u8]) -> Option<Box<dyn Read + 'a>> {
    let text = || {
        data.iter()
            .copied()
            .filter(|byte| !byte.is_ascii_whitespace())
    };
    Some(match filter {
        Filter::Flate => match data {
            [method, flags, ..]
                if method & 0xF == 8 && u16::from_be_bytes([*method, *flags]) % 31 == 0 =>
            {
                Box::new(ZlibDecoder::new(data))
            }
            _ => Box::new(DeflateDecoder::new(data)),
        },
        Filter::Lzw => Box::new(Lzw(
            weezl::decode::Decoder::with_tiff_size_switch(weezl::BitOrder::Msb, 8),
            data,
        )),
        Filter::RunLength => Box::new(Bytes(run_lengths(data))),
        Filter::AsciiHex => Box::new(Bytes(in_base::<2, 1>(
            text().map_while(|digit| char::from(digit).to_digit(16)),
            16,
        ))),
        Filter::Ascii85 => {
            let digits = text()
                .take_while(|&digit| digit != b'~')
                .flat_map(|digit| match digit {
                    b'z' => std::iter::repeat_n(0, 5),
                    digit => std::iter::repeat_n(digit.wrapping_sub(b'!').into(), 1),
                });
            Box::new(Bytes(in_base::<5, 4>(digits, 85)))
        }
        Filter::Jpeg | Filter::Jpeg2000 | Filter::Fax | Filter::Jbig2 => return None,
    })
}

/// So many bytes from each group of so many digits.
fn in_base<const DIGITS: usize, const BYTES: usize>(
    digits: impl Iterator<Item = u32>,
    base: u32,
) -> impl Iterator<Item = u8> {
    let mut digits = digits.fuse().peekable();
    let groups = std::iter::from_fn(move || {
        digits.peek()?;
        Some((0..DIGITS).fold(0_u32, |number, _| {
            number
                .wrapping_mul(base)
                .wrapping_add(digits.next().unwrap_or(base - 1))
        }))
    });
    groups.flat_map(|number| number.to_be_bytes().into_iter().skip(4 - BYTES))
}

fn run_lengths(mut data: &[u8]) -> impl Iterator<Item = u8> {
    let runs = std::iter::from_fn(move || {
        let (&code, rest) = data.split_first().filter(|(code, _)| **code != 128)?;
        let (stored, length) = match usize::from(code) {
            literal @ ..128 => (literal + 1, literal + 1),
            repeat => (1, 257 - repeat),
        };
        let run;
        (run, data) = rest.split_at_checked(stored)?;
        Some(run.iter().copied().cycle().take(length))
    });
    runs.flatten()
}

struct Bytes<I>(I);

impl<I: Iterator<Item = u8>> Read for Bytes<I> {
    fn read(&mut self, target: &mut [u8]) -> std::io::Result<usize> {
        let pairs = target.iter_mut().zip(&mut self.0);
        Ok(pairs.map(|(slot, byte)| *slot = byte).count())
    }
}

struct Lzw<'a>(weezl::decode::Decoder, &'a [u8]);

impl Read for Lzw<'_> {
    fn read(&mut self, target: &mut [u8]) -> std::io::Result<usize> {
        loop {
            let step = self.0.decode_bytes(self.1, target);
            self.1 = &self.1[step.consumed_in..];
            if step.consumed_out > 0 || !matches!(step.status, Ok(weezl::LzwStatus::Ok)) {
                return Ok(step.consumed_out);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn unpacked(filter: Filter, data: &[u8]) -> Vec<u8> {
        let mut bytes = Vec::new();
        unpacker(filter, data)
            .unwrap()
            .read_to_end(&mut bytes)
            .unwrap();
        bytes
    }

    #[test]
    fn each_filter_is_undone() {
        assert_eq!(unpacked(Filter::AsciiHex, b"71 7\n2>"), b"qr");
        assert_eq!(unpacked(Filter::Ascii85, b"9jqo^ z~>"), b"Man \0\0\0\0");
        assert_eq!(unpacked(Filter::RunLength, b"\x01ab\xFEc\x80d"), b"abccc");
        let mut encoder = weezl::encode::Encoder::with_tiff_size_switch(weezl::BitOrder::Msb, 8);
        assert_eq!(
            unpacked(Filter::Lzw, &encoder.encode(&[7; 9999]).unwrap()),
            [7; 9999]
        );
    }
}
