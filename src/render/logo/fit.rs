//! Which modules a logo hides, and the symbol that can spare them.

use std::cmp::Reverse;
use std::ops::Range;

use glam::{Vec2, vec2};

use super::Logo;
use super::look::Look;
use crate::encode::{Code, Data, EncodeError, Encoder, LogoTooLarge};
use crate::payload::Mode;
use crate::render::size::Grain;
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

/// A logo at its size in one version.
#[derive(Clone, Copy)]
pub(in crate::render) struct Placing<'a> {
    pub logo: &'a Logo,
    pub version: Version,
    /// The longer side, in modules.
    side: f32,
}

impl Logo {
    pub(in crate::render) fn placing(
        &self,
        version: Version,
        style: &Style,
        grain: Grain,
    ) -> Result<Placing<'_>, RenderError> {
        let measure = |length| style.modules_in(length, version, grain);
        Ok(Placing {
            logo: self,
            version,
            side: self.size.in_modules(version.height(), measure)?,
        })
    }

    /// As a PNG has it or as a vector drawing does, whichever hides more.
    fn widest_placing(&self, version: Version, style: &Style) -> Result<Placing<'_>, RenderError> {
        let [exact, whole] =
            [Grain::Exact, Grain::Pixels].map(|grain| self.placing(version, style, grain));
        let exact = exact?;
        Ok(whole
            .ok()
            .filter(|whole| whole.side > exact.side)
            .unwrap_or(exact))
    }
}

impl Placing<'_> {
    /// Its width and height in modules.
    pub fn extent(self) -> Vec2 {
        let (width, height) = self.logo.largest().dimensions();
        let picture = vec2(width as f32, height as f32);
        picture * self.side / picture.max_element()
    }

    /// The modules that it takes, if a code of this level can spare them.
    pub fn checked_cover(self, level: Level) -> Result<Cover, RenderError> {
        if self.fits(level) {
            Ok(self.cover())
        } else {
            Err(RenderError::Logo(self.refusal(&[(self.version, level)])))
        }
    }

    pub(super) fn cover(self) -> Cover {
        let span = |length: usize, extent: f32| {
            let start = ((length as f32 - extent) / 2.0 - CLEARANCE) as usize;
            start..length - start
        };
        Cover {
            columns: span(self.version.width(), self.extent().x),
            rows: span(self.version.height(), self.extent().y),
        }
    }

    /// Every codeword with a hidden module counts as wrong, since readers differ in what they make
    /// of a picture.
    fn fits(self, level: Level) -> bool {
        let cover = self.cover();
        cover.spares_patterns(self.version)
            && Correction::after(self.version, level, |x, y| cover.hides(x, y))
                .is_some_and(Correction::is_ample)
    }

    fn refusal(self, formats: &[(Version, Level)]) -> LogoTooLarge {
        let percent = (100.0 * self.side / self.version.height() as f32).round() as u32;
        let smaller = Vec::from_iter(1..percent.min(100));
        let fitting = smaller.partition_point(|&percent| {
            formats.iter().any(|&(version, level)| {
                let side = (version.height() * percent as usize) as f32 / 100.0;
                Placing {
                    version,
                    side,
                    ..self
                }
                .fits(level)
            })
        });
        LogoTooLarge {
            percent,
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
        self.write_for(&self.stored(data.as_ref())?, style)
    }

    /// Like [`encode_segments`](Self::encode_segments), with room for the style's [`Logo`] as
    /// [`encode_for`](Self::encode_for) makes it.
    ///
    /// # Errors
    ///
    /// As those two.
    pub fn encode_segments_for(
        &self,
        segments: &[(Mode, impl AsRef<[u8]>)],
        style: &Style,
    ) -> Result<Code, EncodeError> {
        self.write_for(&self.stored_segments(segments)?, style)
    }

    fn write_for(&self, data: &Data<'_>, style: &Style) -> Result<Code, EncodeError> {
        let plain = self.write(data)?;
        // A length that cannot be measured is for the drawing to refuse.
        let placing = |version| style.logo.as_ref()?.widest_placing(version, style).ok();
        let Some(asked) = placing(plain.version()) else {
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
        for format @ (version, level) in formats.clone() {
            let Some(placing) = placing(version).filter(|placing| placing.fits(level)) else {
                continue;
            };
            let limit = smallest.as_ref().map(|code| code.version().width());
            if limit.is_some_and(|width| version.width() as f32 > MOST_GROWTH * width as f32) {
                break;
            }
            // The standard's own choice comes first, and so wins among equals.
            let mut codes = vec![exactly(format).write(data)?];
            for mask in Mask::all(version.family()).filter(|_| !self.has_mask()) {
                codes.push(exactly(format).mask(mask).write(data)?);
            }
            let look = Look::new(placing, style);
            let mut best = codes
                .into_iter()
                .min_by_key(|code| Reverse(look.correction_left(code)));
            if let Some(code) = best.take_if(|code| !look.has_decoy(code)) {
                return Ok(code);
            }
            smallest = smallest.or(best);
        }
        smallest.ok_or_else(|| EncodeError::Logo(asked.refusal(&Vec::from_iter(formats))))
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
            .map(|logo| {
                logo.widest_placing(self.version(), style)?
                    .checked_cover(self.level())
            })
            .transpose()?;
        let is_hidden = |x, y| cover.as_ref().is_some_and(|cover| cover.hides(x, y));
        let correction = Correction::after(self.version(), self.level(), is_hidden);
        Ok(correction.expect("a code's level is one that its version has"))
    }
}
