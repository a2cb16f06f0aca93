//! The encoder's options.

use alloc::borrow::Cow;
use alloc::vec::Vec;

use super::fit::{Fit, Room};
use super::{Code, EncodeError};
use crate::payload::{self, MAX_ECI, Message, Mode};
use crate::symbol::{Family, Format, Level, Mask, Version};

/// Turns text or bytes into a [`Code`].
///
/// By default it writes the smallest QR code at level M, in the shortest mix of numeric,
/// alphanumeric and byte segments, under the mask that the standard prefers.
///
/// ```
/// use qrmend::{Encoder, Family, Level};
///
/// let code = Encoder::new().level(Level::H).encode("https://example.org")?;
/// assert_eq!(code.version().to_string(), "3");
///
/// let strip = Encoder::new().family(Family::Rmqr).encode("0123456789")?;
/// assert_eq!(strip.version().to_string(), "R11x27");
/// # Ok::<(), qrmend::EncodeError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[must_use]
pub struct Encoder {
    level: Option<Level>,
    family: Option<Family>,
    min_version: Option<Version>,
    strict_version: bool,
    mask: Option<Mask>,
    eci: bool,
    declared: Option<u32>,
    kanji: bool,
    byte_mode: bool,
    gs1: bool,
}

/// Data as a symbol stores it.
pub(crate) struct Data<'a> {
    bytes: Cow<'a, [u8]>,
    /// The mode and length of each segment, if the caller named them.
    named: Vec<(Mode, usize)>,
}

impl Default for Encoder {
    fn default() -> Self {
        Self::new()
    }
}

impl Encoder {
    /// An encoder with the default options.
    pub const fn new() -> Self {
        Self {
            level: None,
            family: None,
            min_version: None,
            strict_version: false,
            mask: None,
            eci: true,
            declared: None,
            kanji: false,
            byte_mode: false,
            gs1: false,
        }
    }

    /// The error-correction level, M by default. It is never raised to fill spare room.
    pub const fn level(self, level: Level) -> Self {
        Self {
            level: Some(level),
            ..self
        }
    }

    /// The kind of symbol: by default that of the [minimum version](Self::min_version), or else QR.
    /// Of rMQR's sizes, the one with the least area that fits is taken.
    pub const fn family(self, family: Family) -> Self {
        Self {
            family: Some(family),
            ..self
        }
    }

    /// Writes nothing narrower or lower than this version.
    pub const fn min_version(self, version: Version) -> Self {
        Self {
            min_version: Some(version),
            ..self
        }
    }

    /// Writes exactly the [minimum version](Self::min_version), if one is set, or fails.
    pub const fn strict_version(self, strict_version: bool) -> Self {
        Self {
            strict_version,
            ..self
        }
    }

    /// Uses this mask, not the one with the best score.
    pub const fn mask(self, mask: Mask) -> Self {
        Self {
            mask: Some(mask),
            ..self
        }
    }

    /// Whether UTF-8 text beyond ASCII is marked as such with ECI 26; it is by default. ASCII and
    /// bytes that are not UTF-8 are never marked, nor is anything in Micro QR, which has no ECIs.
    pub const fn eci(self, eci: bool) -> Self {
        Self { eci, ..self }
    }

    /// Marks the data with this ECI, in place of [`eci`](Self::eci) and [`kanji`](Self::kanji).
    ///
    /// Where the number names a character set, UTF-8 text is converted to it. Any other data is
    /// taken to be in that set already.
    ///
    /// ```
    /// let latin2 = qrmend::Encoder::new().declare_eci(4);
    /// assert_eq!(latin2.encode("żółć")?, latin2.encode(b"\xBF\xF3\xB3\xE6")?);
    /// assert!(latin2.encode("€").is_err());
    /// # Ok::<(), qrmend::EncodeError>(())
    /// ```
    pub const fn declare_eci(self, eci: u32) -> Self {
        Self {
            declared: Some(eci),
            ..self
        }
    }

    /// Allows Kanji mode, at 13 bits a character, for Japanese text given as UTF-8 or Shift JIS.
    pub const fn kanji(self, kanji: bool) -> Self {
        Self { kanji, ..self }
    }

    /// Writes all data as one byte segment, even where other modes would be shorter.
    pub const fn byte_mode(self, byte_mode: bool) -> Self {
        Self { byte_mode, ..self }
    }

    /// Marks the data as GS1 element strings (FNC1 in first position), in which the byte 0x1D ends
    /// a field of variable length.
    pub const fn gs1(self, gs1: bool) -> Self {
        Self { gs1, ..self }
    }

    /// Writes `data` as one symbol.
    ///
    /// ```
    /// let code = qrmend::Encoder::new().encode([0xFF, 0x00, 0x7F])?;
    /// assert_eq!(code.matrix().width(), 21);
    /// # Ok::<(), qrmend::EncodeError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the data is too long, or the family or version lacks something that the options ask for.
    pub fn encode(&self, data: impl AsRef<[u8]>) -> Result<Code, EncodeError> {
        self.write(&self.stored(data.as_ref())?)
    }

    /// Writes one symbol with exactly these segments, for a profile that prescribes them. Empty ones
    /// are left out, and [`byte_mode`](Self::byte_mode) and [`kanji`](Self::kanji) have no say.
    ///
    /// ```
    /// use qrmend::{Encoder, Mode};
    ///
    /// // A chunk of a SMART Health Card.
    /// let chunk = [(Mode::Byte, "shc:/2/3/"), (Mode::Numeric, "5676290952432060346029243740")];
    /// let code = Encoder::new().encode_segments(&chunk)?;
    /// # Ok::<(), qrmend::EncodeError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As [`encode`](Self::encode), and if a segment's mode cannot hold its data.
    pub fn encode_segments(
        &self,
        segments: &[(Mode, impl AsRef<[u8]>)],
    ) -> Result<Code, EncodeError> {
        self.write(&self.stored_segments(segments)?)
    }

    pub(crate) fn write(&self, data: &Data<'_>) -> Result<Code, EncodeError> {
        let (room, message) = (self.room()?, self.message(data));
        match room.smallest(message) {
            Some(fit) => Ok(self.draw(&fit)),
            None => {
                room.check(message)?;
                Err(EncodeError::TooLong(room.too_long_for_one(message)))
            }
        }
    }

    /// Spreads `data` over up to 16 QR codes of one version (structured append).
    ///
    /// That version is the [minimum](Self::min_version), or if 16 of those are too few and it is not
    /// [strict](Self::strict_version), the first larger one that will do. With no minimum, the
    /// symbols are as few as possible. Data that fits one symbol gives one ordinary code.
    ///
    /// ```
    /// let encoder = qrmend::Encoder::new().min_version("2".parse()?);
    /// assert_eq!(encoder.encode_parts([b'x'; 100])?.len(), 5);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the data is too long even so, or the family is not QR.
    pub fn encode_parts(&self, data: impl AsRef<[u8]>) -> Result<Vec<Code>, EncodeError> {
        let (room, data) = (self.room()?, self.stored(data.as_ref())?);
        let message = self.message(&data);
        if room.family != Family::Qr {
            return Err(EncodeError::StructuredAppend);
        }
        match room.split(message) {
            Some(fits) => Ok(fits.iter().map(|fit| self.draw(fit)).collect()),
            None => Err(EncodeError::TooLong(room.too_long_for_parts(message))),
        }
    }

    /// The versions and levels that a logo may choose from: the smallest first, each from its
    /// highest level down.
    #[cfg(feature = "std")]
    pub(crate) fn formats(&self) -> Result<Vec<(Version, Level)>, EncodeError> {
        let levels = match &self.level {
            Some(level) => core::slice::from_ref(level),
            None => &[Level::H, Level::Q, Level::M],
        };
        let versions = self.room()?.versions().into_iter();
        let formats =
            versions.flat_map(|version| levels.iter().map(move |&level| (version, level)));
        Ok(formats.collect())
    }

    /// Whether [`Self::write`] would succeed, at less cost.
    #[cfg(feature = "std")]
    pub(crate) fn holds(&self, data: &Data<'_>) -> bool {
        self.room()
            .is_ok_and(|room| room.smallest(self.message(data)).is_some())
    }

    #[cfg(feature = "std")]
    pub(crate) fn has_mask(&self) -> bool {
        self.mask.is_some()
    }

    /// The data in the declared character set.
    pub(crate) fn stored<'a>(&self, data: &'a [u8]) -> Result<Data<'a>, EncodeError> {
        let bytes = match self.declared {
            None => Ok(Cow::Borrowed(data)),
            Some(eci @ ..=MAX_ECI) => payload::convert(data, eci)
                .map_err(|character| EncodeError::Unconvertible { eci, character }),
            Some(_) => Err(EncodeError::EciNumber),
        };
        Ok(Data {
            bytes: bytes?,
            named: Vec::new(),
        })
    }

    pub(crate) fn stored_segments(
        &self,
        segments: &[(Mode, impl AsRef<[u8]>)],
    ) -> Result<Data<'static>, EncodeError> {
        let mut all = self.stored(&[])?;
        for (number, &(mode, ref data)) in (1..).zip(segments) {
            let stored = match mode {
                Mode::Byte => self.stored(data.as_ref())?.bytes,
                _ => data.as_ref().into(),
            };
            let stored = payload::stored_in(mode, &stored, self.gs1)
                .ok_or(EncodeError::Segment { number, mode })?;
            let is_kanji = |other: &(Mode, _)| other.0 == Mode::Kanji;
            // Readers take the bytes beside Kanji for Shift JIS, so UTF-8 would be garbled.
            let is_utf8 = !stored.is_ascii() && str::from_utf8(&stored).is_ok();
            if mode == Mode::Byte
                && is_utf8
                && self.declared.is_none()
                && segments.iter().any(is_kanji)
            {
                return Err(EncodeError::Utf8BesideKanji);
            }
            all.named.push((mode, stored.len()));
            all.bytes.to_mut().extend(stored);
        }
        Ok(all)
    }

    fn room(&self) -> Result<Room, EncodeError> {
        let family = self
            .family
            .or(self.min_version.map(Version::family))
            .unwrap_or_default();
        if let Some(version) = self
            .min_version
            .filter(|version| version.family() != family)
        {
            return Err(EncodeError::FamilyMismatch { family, version });
        }
        if family == Family::Model1 {
            return Err(EncodeError::Model1);
        }
        if let Some(mask) = self
            .mask
            .filter(|&mask| !Mask::all(family).any(|own| own == mask))
        {
            return Err(EncodeError::Mask { family, mask });
        }
        Ok(Room {
            family,
            min_version: self.min_version,
            strict: self.strict_version,
            level: self.level.unwrap_or_default(),
        })
    }

    fn message<'a>(&self, data: &'a Data<'_>) -> Message<'a> {
        let has_kanji = data.named.iter().any(|&(mode, _)| mode == Mode::Kanji);
        Message {
            data: &data.bytes,
            named: &data.named,
            eci: self.eci && !has_kanji,
            declared: self.declared,
            kanji: self.kanji && self.declared.is_none() && data.named.is_empty(),
            byte_only: self.byte_mode || self.declared.is_some_and(payload::is_multibyte),
            gs1: self.gs1,
            part: None,
        }
    }

    fn draw(&self, fit: &Fit<'_>) -> Code {
        let (version, level, data) = (fit.version, self.level.unwrap_or_default(), fit.codewords());
        match self.mask {
            Some(mask) => Code::assemble(
                Format {
                    version,
                    level,
                    mask,
                },
                &data,
            ),
            None => Code::with_best_mask(version, level, &data),
        }
    }
}
