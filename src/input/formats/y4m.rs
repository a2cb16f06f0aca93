//! YUV4MPEG2, the raw video that `ffmpeg -f yuv4mpegpipe` writes. Only its luma is read.

use std::io::{self, BufRead, Read};

use image::DynamicImage;

use crate::input::page::{Opened, until_failure};
use crate::input::source::Source;
use crate::input::{Error, Options, Page, guard, samples};

const MAX_LINE_BYTES: u64 = 1024;

/// Each layout's name, how many planes follow the luma, and how many pixels across and down share
/// a sample in them. A depth of more than 8 bits follows the name, as in `420p10` and `mono16`.
const LAYOUTS: [(&str, u64, [u32; 2]); 6] = [
    ("420", 2, [2, 2]),
    ("422", 2, [2, 1]),
    ("411", 2, [4, 1]),
    ("444alpha", 3, [1, 1]),
    ("444", 2, [1, 1]),
    ("mono", 0, [1, 1]),
];

struct Header {
    width: u32,
    height: u32,
    is_deep: bool,
    luma_bytes: u64,
    other_bytes: u64,
}

pub fn open(mut source: Source, options: &Options) -> Opened {
    let header = Header::parse(&line(&mut source)?, options)?;
    until_failure(move || {
        if source.peek(1)?.is_empty() {
            return Ok(None);
        }
        if !line(&mut source)?.starts_with("FRAME") {
            return Err(Error::corrupt("a frame of the video has no header"));
        }
        let mut frame = Page::frame(header.luma(&mut source)?);
        let passed = io::copy(
            &mut source.by_ref().take(header.other_bytes),
            &mut io::sink(),
        )?;
        frame.is_truncated = passed < header.other_bytes;
        frame.is_streamed = true;
        Ok(Some(frame))
    })
}

fn line(source: &mut Source) -> Result<String, Error> {
    let mut line = Vec::new();
    source.take(MAX_LINE_BYTES).read_until(b'\n', &mut line)?;
    if line.pop() != Some(b'\n') {
        let error = Error::corrupt("a header of the video has no end");
        return Err(error.or_truncated(source.is_exhausted()));
    }
    Ok(String::from_utf8_lossy(&line).into())
}

impl Header {
    fn parse(line: &str, options: &Options) -> Result<Self, Error> {
        let value = |key| line.split(' ').find_map(|word| word.strip_prefix(key));
        let side = |key| value(key)?.parse::<u32>().ok().filter(|&side| side > 0);
        let size = side('W').zip(side('H'));
        let (width, height) = size.ok_or_else(|| Error::corrupt("the video has no size"))?;
        options.limits.check_pixels(width, height)?;

        let colours = value('C').unwrap_or("420");
        let layout = LAYOUTS.iter().find(|(name, ..)| colours.starts_with(name));
        let unknown = || Error::unsupported(format_args!("Y4M colour space {colours:?}"));
        let &(name, planes, [across, down]) = layout.ok_or_else(unknown)?;
        let depth = colours[name.len()..].trim_start_matches('p').parse::<u32>();
        let is_deep = depth.is_ok_and(|bits| bits > 8);
        let bytes = |columns: u32, rows: u32| {
            (u64::from(columns) * u64::from(rows)).saturating_mul(1 + u64::from(is_deep))
        };
        let plane = bytes(width.div_ceil(across), height.div_ceil(down));
        let (luma_bytes, other_bytes) = (bytes(width, height), plane.saturating_mul(planes));
        options
            .limits
            .check_bytes(luma_bytes.saturating_add(other_bytes))?;
        Ok(Self {
            width,
            height,
            is_deep,
            luma_bytes,
            other_bytes,
        })
    }

    fn luma(&self, source: &mut Source) -> Result<DynamicImage, Error> {
        let mut bytes = Vec::new();
        guard::reserve(&mut bytes, self.luma_bytes)?;
        guard::read_up_to(source, self.luma_bytes, &mut bytes)?;
        let size = (self.width, self.height);
        if self.is_deep {
            samples::picture_16(size, 1, samples::pairs(&bytes, u16::from_le_bytes)?)
        } else {
            samples::picture_8(size, 1, bytes)
        }
    }
}
