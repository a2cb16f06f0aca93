//! PBM, PGM, PPM and PAM.

use std::io::Read;

use image::codecs::pnm::PnmDecoder;

use crate::input::page::{Opened, single};
use crate::input::source::Source;
use crate::input::{Error, Limits, Page};

pub fn open(source: &mut Source, limits: Limits) -> Opened {
    let allowed = limits.max_bytes().saturating_add(1);
    let mut file = source.by_ref().take(allowed);
    let decoder = PnmDecoder::new(&mut file).map_err(Error::of_image);
    let picture = decoder.and_then(|decoder| super::decode(decoder, limits));
    limits.check_bytes(allowed - file.limit())?;
    let picture = picture.map_err(|error| error.or_truncated(source.is_exhausted()))?;
    single(|| Ok(Page::new(picture)))
}
