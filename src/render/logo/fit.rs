//! Which modules a logo hides, and the symbol that can spare them.

use std::cmp::Reverse;
use std::ops::Range;

use glam::{Vec2, vec2};

use super::Logo;
use super::look::Look;
use crate::encode::{Code, EncodeError, Encoder, LogoTooLarge};
use crate::render::{Correction, RenderError, Style};
use crate::symbol::{Family, Layout, Level, Mask, Role, Version};

/// The least space between a logo and the modules round it, in modules.
const CLEARANCE: f32 = 0.25;
/// In QR, all that is not data and lies this far from the edges is an inner alignment pattern.
const BORDER: usize = 9;
/// How much wider a symbol may grow to be rid of a decoy. Past that, its finer modules do more harm.
const MOST_GROWTH: f32 = 1.4;

/// The modules that are left out for a logo.
pub(in crate::render) struct Cover {
    columns: Range<usize>,
    rows: Range<usize>,
}

impl Cover {
    pub fn hides(&self, x: usize, y: usize) -> bool {
        self.columns.contains(&x) && self.rows.contains(&y)
    }

    /// Whether it hides only data, and alignment patterns that readers can do without.
    fn spares_patterns(&self, version: Version) -> bool {
        let inner = BORDER..version.width().saturating_sub(BORDER);
        let may_hide = |x, y| {
            Layout::of(version).role(x, y) == Role::Data
                || version.family() == Family::Qr && inner.contains(&x) && inner.contains(&y)
        };
        self.rows
            .clone()
            .all(|y| self.columns.clone().all(|x| may_hide(x, y)))
    }
}

impl Logo {
    /// Its width and height in modules.
    pub(in crate::render) fn extent(&self, version: Version) -> Vec2 {
        let picture = vec2(
            self.largest().width() as f32,
            self.largest().height() as f32,
        );
        let side = version.height() as f32 * self.percent as f32 / 100.0;
        picture * side / picture.max_element()
    }

    /// The modules that it takes from a code that can spare them.
    pub(in crate::render) fn cover(&self, code: &Code) -> Result<Cover, RenderError> {
        let format = (code.version(), code.level());
        if self.fits(format) {
            Ok(self.cover_in(code.version()))
        } else {
            Err(RenderError::Logo(self.refusal(&[format])))
        }
    }

    pub(super) fn cover_in(&self, version: Version) -> Cover {
        let span = |length: usize, extent: f32| {
            let start = ((length as f32 - extent) / 2.0 - CLEARANCE) as usize;
            start..length - start
        };
        let extent = self.extent(version);
        Cover {
            columns: span(version.width(), extent.x),
            rows: span(version.height(), extent.y),
        }
    }

    /// Every codeword with a hidden module counts as wrong, since readers differ in what they make
    /// of a picture.
    fn fits(&self, (version, level): (Version, Level)) -> bool {
        let cover = self.cover_in(version);
        cover.spares_patterns(version)
            && Correction::after(version, level, |x, y| cover.hides(x, y))
                .is_some_and(Correction::is_ample)
    }

    fn refusal(&self, formats: &[(Version, Level)]) -> LogoTooLarge {
        let smaller = Vec::from_iter(1..self.percent.min(100));
        let fitting = smaller.partition_point(|&percent| {
            let logo = self.clone().size(percent);
            formats.iter().any(|&format| logo.fits(format))
        });
        LogoTooLarge {
            percent: self.percent,
            largest: smaller[..fitting].last().copied(),
        }
    }
}

impl Encoder {
    /// Like [`encode`](Self::encode), with room for the style's [`Logo`] if it has one.
    ///
    /// It takes the smallest version that can spare the logo's modules, or a somewhat larger one
    /// if the logo would there pass for an alignment pattern. Unless they were set, it
    /// takes the highest level, M or above, that fits that version, and the mask under which the
    /// logo spoils the fewest codewords.
    ///
    /// # Errors
    ///
    /// As [`encode`](Self::encode), and if no symbol allowed has room for the logo.
    pub fn encode_for(&self, data: impl AsRef<[u8]>, style: &Style) -> Result<Code, EncodeError> {
        let data = data.as_ref();
        let plain = self.encode(data)?;
        let Some(logo) = &style.logo else {
            return Ok(plain);
        };
        let exactly = |(version, level): (Version, Level)| {
            self.clone()
                .min_version(version)
                .strict_version(true)
                .level(level)
        };
        let formats = self.formats()?.into_iter();
        let formats = formats.filter(|&format| exactly(format).holds(data));
        let mut smallest: Option<Code> = None;
        for format in formats.clone().filter(|&format| logo.fits(format)) {
            let (version, limit) = (
                format.0,
                smallest.as_ref().map(|code| code.version().width()),
            );
            if limit.is_some_and(|width| version.width() as f32 > MOST_GROWTH * width as f32) {
                break;
            }
            // The standard's own choice comes first, and so wins among equals.
            let mut codes = vec![exactly(format).encode(data)?];
            for mask in Mask::all(version.family()).filter(|_| !self.has_mask()) {
                codes.push(exactly(format).mask(mask).encode(data)?);
            }
            let look = Look::new(logo, version, style);
            let mut best = codes
                .into_iter()
                .min_by_key(|code| Reverse(look.correction_left(code)));
            if let Some(code) = best.take_if(|code| !look.has_decoy(code)) {
                return Ok(code);
            }
            smallest = smallest.or(best);
        }
        smallest.ok_or_else(|| EncodeError::Logo(logo.refusal(&Vec::from_iter(formats))))
    }
}

impl Code {
    /// The correction that is certain to be left once the code is drawn in this style.
    ///
    /// # Errors
    ///
    /// If the style's logo does not fit.
    pub fn correction_left(&self, style: &Style) -> Result<Correction, RenderError> {
        let cover = style
            .logo
            .as_ref()
            .map(|logo| logo.cover(self))
            .transpose()?;
        let is_hidden = |x, y| cover.as_ref().is_some_and(|cover| cover.hides(x, y));
        let correction = Correction::after(self.version(), self.level(), is_hidden);
        Ok(correction.expect("a code's level is one that its version has"))
    }
}
