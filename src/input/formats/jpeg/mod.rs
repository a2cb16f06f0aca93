//! JPEG, whose brightness can be decoded without its colours in half the time.

mod decoders;
mod segments;

use std::borrow::Cow;

use glam::Affine2;
use image::DynamicImage;
use zune_jpeg::zune_core::colorspace::ColorSpace;

use crate::input::page::{Content, Opened, check_room_to_search, single};
use crate::input::source::Source;
use crate::input::{Error, Limits, Page, Warning, guard, orientation};
use crate::scan::{Effort, Examination};
use segments::{CHANNELS_IN_FRAME, END_OF_IMAGE, Segments};

const PROGRESSIVE: u8 = 0xC2;
const LOSSLESS: u8 = 0xC3;

/// Real files have about ten. Each is a pass over the whole picture.
const MAX_SCANS: usize = 256;

/// How a file's channels are best got at.
#[derive(Clone, Copy, PartialEq)]
enum Plan {
    Grey,
    /// The brightness alone, and the colours only if they are needed.
    BrightnessFirst,
    /// Each channel alone. Decoding a progressive file with full colours takes six bytes a pixel,
    /// which leaves no room for three more.
    ChannelByChannel,
    Whole,
    /// Whole, by the slower decoder.
    Unusual,
}

struct Jpeg {
    segments: Segments,
    plan: Plan,
    size: (u32, u32),
    /// For each pixel, beside the picture itself.
    working_bytes: u64,
}

/// Pixels, and the fault after which some are missing.
pub type Decoded = (DynamicImage, Option<Warning>);

pub fn open(source: &mut Source, limits: Limits) -> Opened {
    let segments = Segments::take(source, limits)?;
    if segments.has_attachments {
        source.close();
    }
    single(move || {
        let (is_cut, dpi) = (segments.is_cut, segments.display.dpi());
        let jpeg = Jpeg::new(segments).map_err(|error| error.or_truncated(is_cut))?;
        let is_truncated = is_cut
            && jpeg
                .lacks_data()
                .map_err(|error| error.or_truncated(true))?;
        let mut page = Page::new(jpeg).with_dpi(dpi);
        page.is_truncated = is_truncated;
        if is_cut && !is_truncated {
            page.warnings.push(Warning::MissingEnd);
        }
        Ok(page)
    })
}

/// Decodes a JPEG that lies within another file, as it is stored, if it is hardly larger than its
/// place there.
pub fn embedded(bytes: Vec<u8>, place: (u32, u32)) -> Result<Decoded, Error> {
    let most_pixels = (u64::from(place.0) + 32).saturating_mul(u64::from(place.1) + 32);
    let unlimited = Limits::new().megapixels(u64::MAX).megabytes(u64::MAX);
    let jpeg = Jpeg::new(Segments::take(&mut Source::bytes(bytes), unlimited)?)?;
    if u64::from(jpeg.size.0) * u64::from(jpeg.size.1) > most_pixels {
        return Err(Error::corrupt("a JPEG in it is larger than its place"));
    }
    jpeg.decode(&jpeg.segments.bytes, jpeg.plan == Plan::Grey)
}

/// Checks the size in the header of a JPEG that another decoder will be given.
#[cfg(feature = "pdf")]
pub fn check_size(file: &[u8], limits: Limits) -> Result<(), Error> {
    if let Ok((_, (width, height))) = decoders::header(file) {
        limits.check_pixels(width, height)?;
        guard::check_memory(6 * u64::from(width) * u64::from(height))?;
    }
    Ok(())
}

/// Decodes a JPEG that the usual decoder would refuse or garble, and tells how many channels it
/// stores. `None` for any other.
#[cfg(feature = "pdf")]
pub fn mended(bytes: Vec<u8>, limits: Limits) -> Result<Option<(Decoded, usize)>, Error> {
    let jpeg = Jpeg::new(Segments::take(&mut Source::bytes(bytes), limits)?)?;
    let Segments {
        is_cut, is_mended, ..
    } = jpeg.segments;
    if jpeg.plan != Plan::Unusual && !is_cut && !is_mended {
        return Ok(None);
    }
    let channels = jpeg
        .segments
        .frame()
        .map_or(0, |frame| frame.channels.len());
    let (picture, mut loss) = jpeg.decode(&jpeg.segments.bytes, channels == 1)?;
    if is_cut && jpeg.lacks_data()? {
        loss = Some(Warning::PartLost("its JPEG data is cut short".into()));
    }
    Ok(Some(((picture, loss), channels)))
}

impl Jpeg {
    fn new(segments: Segments) -> Result<Self, Error> {
        let frame = segments.frame().filter(|_| segments.scans > 0);
        let frame = frame.ok_or_else(|| Error::corrupt("the JPEG has no picture in it"))?;
        match (frame.coding, frame.bits) {
            _ if segments.scans > MAX_SCANS => {
                return Err(Error::corrupt("the JPEG has too many scans"));
            }
            (LOSSLESS, _) | (0xC0..=PROGRESSIVE, 8) => {}
            (0xC0..=PROGRESSIVE, bits) => {
                return Err(Error::unsupported(format_args!(
                    "JPEG with {bits} bits a sample"
                )));
            }
            (0xC9..=0xCF, _) => return Err(Error::unsupported("JPEG with arithmetic coding")),
            (0xF7, _) => return Err(Error::unsupported("JPEG-LS")),
            _ => return Err(Error::unsupported("hierarchical JPEG")),
        }
        let is_progressive = frame.coding == PROGRESSIVE;
        let sampling = Vec::from_iter(frame.channels.iter().map(|&[_, sampling, _]| sampling));
        let is_usual = match sampling[..] {
            _ if frame.coding == LOSSLESS || !is_progressive && segments.scans > 1 => false,
            [_] => true,
            [0x11 | 0x21 | 0x12 | 0x22, ref colours @ ..] => {
                colours.iter().all(|&each| each == 0x11)
            }
            _ => false,
        };
        let stored_as = is_usual.then(|| {
            decoders::header(&segments.bytes)
                .ok()
                .map(|(colours, _)| colours)
        });
        let plan = match (stored_as.flatten(), sampling.first()) {
            (None, _) => Plan::Unusual,
            (Some(ColorSpace::Luma), _) => Plan::Grey,
            // The decoder garbles the brightness of progressive files whose colours are halved in
            // height only, as those of a photo turned losslessly can be.
            (Some(ColorSpace::YCbCr), Some(0x12)) => Plan::Whole,
            (Some(ColorSpace::YCbCr), Some(0x11)) if is_progressive => Plan::ChannelByChannel,
            (Some(ColorSpace::YCbCr), _) => Plan::BrightnessFirst,
            _ => Plan::Whole,
        };
        // Two bytes for each coefficient that is kept to the end, and one for each plane.
        let bytes_a_channel = 2 * u64::from(is_progressive) + 2 * u64::from(plan == Plan::Unusual);
        Ok(Self {
            size: frame.size,
            working_bytes: bytes_a_channel * sampling.len() as u64,
            plan,
            segments,
        })
    }

    /// Whether a file with no end marker lacks more than that. It does if its pixels depend on
    /// what would have come next.
    fn lacks_data(&self) -> Result<bool, Error> {
        let bytes = &self.segments.bytes;
        guard::check_memory(bytes.len() as u64)?;
        let data = bytes.strip_suffix(&END_OF_IMAGE).unwrap_or(bytes);
        let [a, b] = [0x00, 0xD7].map(|filler| {
            let file = [data, &[filler; 64], &END_OF_IMAGE].concat();
            self.decode(&file, self.plan == Plan::Grey)
                .map(|(picture, _)| picture)
        });
        let a = a?;
        Ok(!b.is_ok_and(|b| a == b))
    }

    fn decode(&self, file: &[u8], grey: bool) -> Result<Decoded, Error> {
        let pixels = u64::from(self.size.0) * u64::from(self.size.1);
        guard::check_memory(pixels * (self.working_bytes + if grey { 1 } else { 3 }))?;
        let first = match self.plan {
            Plan::Unusual => decoders::thorough(file),
            _ => decoders::fast(file, grey, true),
        };
        let fault = match first {
            Ok(picture) => return Ok((picture, None)),
            Err(fault) => fault,
        };
        match decoders::fast(file, grey, false) {
            Ok(picture) => Ok((
                picture,
                Some(Warning::PartLost("its JPEG data is corrupt".into())),
            )),
            Err(_) => Err(fault),
        }
    }

    fn upright(&self, grey: bool) -> Result<Decoded, Error> {
        let (stored, loss) = self.decode(&self.segments.bytes, grey)?;
        let picture = orientation::apply(stored, self.segments.display.orientation)?;
        Ok((picture, loss.filter(|_| !self.segments.is_cut)))
    }

    /// The decoder takes whichever channel the frame header lists first for the brightness.
    fn swap_with_first(&mut self, channel: usize) {
        if let Some(place) = self.segments.frame().map(|frame| frame.place) {
            let list = &mut self.segments.bytes[place + CHANNELS_IN_FRAME..];
            list.as_chunks_mut::<3>().0.swap(0, channel);
        }
    }

    fn search_colours(&mut self, examination: &mut Examination<'_>) -> Result<(), Error> {
        let (width, height) = self.segments.frame().map_or((0, 0), |frame| frame.size);
        let pixels = u64::from(width) * u64::from(height);
        if self.plan == Plan::BrightnessFirst {
            if examination.wants_colours(pixels) {
                // Decoding the colours is the peak of memory use, so the buffers make way for it.
                examination.release_buffers();
                let (picture, _) = self.upright(false)?;
                check_room_to_search(&picture)?;
                examination.search_colour(&picture, Affine2::IDENTITY);
            }
            return Ok(());
        }
        for channel in [1, 2] {
            if examination.wants_colours(pixels) {
                examination.release_buffers();
                self.swap_with_first(channel);
                let plane = self.upright(true);
                self.swap_with_first(channel);
                examination.search_brightness(&plane?.0, Affine2::IDENTITY);
            }
        }
        Ok(())
    }
}

impl Content for Jpeg {
    fn search(&mut self, examination: &mut Examination<'_>) -> Result<Option<Warning>, Error> {
        // The highest effort always looks at the colours.
        let in_parts = matches!(self.plan, Plan::BrightnessFirst | Plan::ChannelByChannel)
            && examination.effort() < Effort::Max;
        let (mut picture, loss) = self.upright(in_parts || self.plan == Plan::Grey)?;
        picture.search(examination)?;
        drop(picture);
        if in_parts {
            self.search_colours(examination)?;
        }
        Ok(loss)
    }

    fn picture(&self) -> Result<Cow<'_, DynamicImage>, Error> {
        Ok(Cow::Owned(self.upright(self.plan == Plan::Grey)?.0))
    }
}
